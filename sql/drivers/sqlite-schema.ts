/**
 * SQLite compiles a kept statement again when the schema changes, but goes on believing what it first
 * found about whether the plan depends on the parameters. So a plan made for one value, through a new
 * partial index, would serve every later value and miss rows. The run that meets the change is right.
 * This notices the change by then, so that such statements are not used again.
 */
import type BetterSqlite from "better-sqlite3";

export class SchemaWatch {
  /** Goes up when another connection may have changed the schema. */
  changes = 0;
  private readonly database: BetterSqlite.Database;
  private shared: boolean;
  private attached = false;
  private query: BetterSqlite.Statement<[], number> | undefined;
  private version: number | undefined;

  constructor(database: BetterSqlite.Database) {
    this.database = database;
    this.shared = !database.memory;
  }

  /** Whether another connection could change the schema. */
  get isShared(): boolean {
    return this.shared;
  }

  /** Only the main file is watched, so from now on every run counts as a change. */
  noteAttachment(): void {
    this.shared = this.attached = true;
  }

  around<Result>(onlyReads: boolean, run: () => Result): Result {
    if (!this.shared) return run();
    // One lock serves both readings. In a transaction, to read first would keep a write from waiting.
    const held = onlyReads && !this.database.inTransaction ? this.versions().iterate() : undefined;
    try {
      const seen = held?.next().value;
      const result = run();
      this.compare(seen);
      return result;
    } catch (thrown) {
      // To ask now might take a lock that the statement was refused.
      this.changes++;
      throw thrown;
    } finally {
      held?.return?.();
    }
  }

  private versions(): BetterSqlite.Statement<[], number> {
    return (this.query ??= this.database.prepare<[], number>("PRAGMA schema_version").pluck());
  }

  private compare(seen: number | undefined): void {
    try {
      const version = seen ?? this.versions().get();
      if (version === this.version && !this.attached) return;
      // This has SQLite read the schema, so that what is compiled next is compiled for it.
      if (!this.attached) this.database.exec("SELECT 1 FROM sqlite_schema LIMIT 1");
      this.version = version;
    } catch {
      this.version = undefined;
    }
    this.changes++;
  }
}
