/** SQLite, through better-sqlite3. */
import type BetterSqlite from "better-sqlite3";
import { loadAddon } from "../../interpreter/api.ts";
import { type Cursor, CursorRegistry } from "./cursor.ts";
import {
  type Columns,
  type Connection,
  Fault,
  NO_ROWS,
  type Notice,
  type Row,
  type RowSource,
  sourceOf,
  type Surroundings,
} from "./driver.ts";
import { splitStatements, tokens } from "./lexer.ts";
import { libraryFault } from "./libraries.ts";
import { StatementCache } from "./statement-cache.ts";

const BUSY_TIMEOUT_MS = 5000;
const MANY_ROWS = 2000;
const LONGEST_CACHED_TEXT = 20_000;

/** SQLite's primary result codes, from 1 up. */
const RESULT_CODES = (
  "ERROR INTERNAL PERM ABORT BUSY LOCKED NOMEM READONLY INTERRUPT IOERR CORRUPT NOTFOUND FULL " +
  "CANTOPEN PROTOCOL EMPTY SCHEMA TOOBIG CONSTRAINT MISMATCH MISUSE NOLFS AUTH FORMAT RANGE NOTADB"
).split(" ");

interface Prepared {
  readonly statement: BetterSqlite.Statement<[Row], Row>;
  readonly returnsRows: boolean;
  readonly onlyReads: boolean;
  /** Without a `*`, the columns are the same on every run. */
  readonly fixedColumns: boolean;
  columns: Columns | undefined;
  /** Whether it has given many rows. Taken one by one, they die before the collector copies them. */
  large: boolean;
}

let constructor: typeof BetterSqlite | undefined;

export function loadSqlite(): typeof BetterSqlite {
  return (constructor ??= loadAddon(
    "better-sqlite3",
    () => {
      // eslint-disable-next-line @typescript-eslint/no-require-imports
      const Database: typeof BetterSqlite = require("better-sqlite3");
      // The addon itself loads with the first database.
      new Database(":memory:").close();
      return Database;
    },
    libraryFault,
  ));
}

const STATEMENTS_PER_BALLAST = 128;
const BYTES_PER_STATEMENT = 4096;
const ballast = new WeakMap<object, ArrayBuffer>();
let statementCount = 0;

/**
 * Only a full collection frees a statement, and V8 cannot see how much memory SQLite holds for it.
 * An untouched buffer that lives as long stands in for that, so that collections come in time.
 */
function accountFor(statement: object): void {
  if (++statementCount % STATEMENTS_PER_BALLAST !== 0) return;
  ballast.set(statement, new ArrayBuffer(STATEMENTS_PER_BALLAST * BYTES_PER_STATEMENT));
}

function resultCodes(error: Error): { code: number; secondaryCode?: string } {
  if (!("code" in error) || typeof error.code !== "string") return { code: 1 };
  const code = RESULT_CODES.indexOf(error.code.split("_")[1]) + 1;
  return { code: code || 1, secondaryCode: error.code };
}

/**
 * A system SQLite takes a double-quoted word that names no column for a string, and programs rely
 * on it. This build refuses, while it compiles the statement, so the word is requoted and retried.
 */
function withQuotedStrings<Result>(text: string, compile: (text: string) => Result): Result {
  for (;;) {
    try {
      return compile(text);
    } catch (thrown) {
      const message = thrown instanceof Error ? thrown.message : "";
      const word = /^no such column: "(.*)" - should this be a string/s.exec(message)?.[1];
      if (word === undefined) throw thrown;
      const quoted = `"${word.replaceAll('"', '""')}"`;
      const places = [...tokens(text, "sqlite3")].filter((token) => token.text === quoted);
      if (places.length === 0) throw thrown;
      for (const { start } of places.reverse()) {
        const literal = `'${word.replaceAll("'", "''")}'`;
        text = text.slice(0, start) + literal + text.slice(start + quoted.length);
      }
    }
  }
}

function namesFile(statement: string): boolean {
  if (!/attach|vacuum/i.test(statement)) return false;
  const words = Array.from(tokens(statement, "sqlite3"), (token) => token.text);
  const first = words[0]?.toUpperCase();
  if (first === "VACUUM") return words.some((word) => word.toUpperCase() === "INTO");
  if (first !== "ATTACH") return false;
  const [target, following] = words.slice(words[1]?.toUpperCase() === "DATABASE" ? 2 : 1);
  return target !== "':memory:'" || following?.toUpperCase() !== "AS";
}

function columnsOf(prepared: Prepared): Columns {
  if (prepared.columns !== undefined) return prepared.columns;
  const columns = { names: prepared.statement.columns().map((column) => column.name), kinds: [] };
  if (prepared.fixedColumns) prepared.columns = columns;
  return columns;
}

/** The result of a query that found nothing, for which CLSQL gives no field names on SQLite. */
const EMPTY: RowSource = { ...NO_ROWS };

class SqliteConnection implements Connection {
  readonly notices: Notice[] = [];
  private readonly database: BetterSqlite.Database;
  private readonly surroundings: Surroundings;
  private readonly cursors: CursorRegistry;
  private readonly cache = new StatementCache<Prepared>(() => undefined);

  constructor(database: BetterSqlite.Database, surroundings: Surroundings) {
    this.database = database;
    this.surroundings = surroundings;
    this.cursors = new CursorRegistry(surroundings);
  }

  execute(text: string, parameters: Row): void {
    if (parameters.length > 0) return this.query(text, parameters).close();
    this.cache.heed(text);
    for (const statement of this.statementsOf(text)) {
      this.cursors.detachAll();
      this.attempt(() => withQuotedStrings(statement, (final) => this.database.exec(final)));
    }
  }

  query(text: string, parameters: Row): RowSource {
    const cached = this.cache.get(text);
    if (cached !== undefined && !cached.statement.busy) {
      return cached.large ? this.stream(cached, parameters) : this.run(cached, parameters);
    }
    const results = this.statementsOf(text).map((each) => this.run(this.compile(each), parameters));
    return results.find((result) => result !== NO_ROWS) ?? NO_ROWS;
  }

  openCursor(text: string, parameters: Row): Cursor {
    const statements = this.statementsOf(text);
    const prepared = statements.length === 1 ? this.compile(statements[0]) : undefined;
    if (prepared === undefined) return this.cursors.add(this.query(text, parameters));
    return this.cursors.add(this.stream(prepared, parameters));
  }

  prepare(text: string): void {
    const statements = this.statementsOf(text);
    if (statements.length !== 1) throw new Fault("data", "Exactly one statement can be prepared.");
    this.compile(statements[0]);
  }

  transactionFailed(): boolean {
    return false;
  }

  reset(): void {
    if (this.database.inTransaction) this.execute("ROLLBACK", []);
  }

  backslashEscapes(): boolean {
    return false;
  }

  close(): void {
    this.cursors.abandonAll();
    this.cache.clear();
    this.database.close();
  }

  private statementsOf(text: string): string[] {
    const plain = !text.includes(";") && /^\s*[a-z]/i.test(text);
    const statements = plain ? [text] : splitStatements(text);
    if (statements.some(namesFile)) this.surroundings.requireFiles();
    return statements;
  }

  private compile(text: string): Prepared {
    const cached = this.cache.get(text);
    if (cached !== undefined && !cached.statement.busy) return cached;
    const statement = this.attempt(() =>
      withQuotedStrings(text, (final) => this.database.prepare<[Row], Row>(final)),
    );
    accountFor(statement);
    const returnsRows = statement.reader;
    if (returnsRows) statement.raw().safeIntegers();
    const prepared = {
      statement,
      returnsRows,
      onlyReads: returnsRows && statement.readonly,
      fixedColumns: !text.replaceAll("(*)", "").includes("*"),
      columns: undefined,
      large: false,
    };
    // Some other statements, such as pragmas, do their work while they are compiled.
    const reusable = /^\s*(select|insert|update|delete|replace|with|values)\b/i.test(text);
    if (!reusable) this.cache.heed(text);
    else if (text.length <= LONGEST_CACHED_TEXT) this.cache.add(text, prepared);
    return prepared;
  }

  private stream(prepared: Prepared, parameters: Row): RowSource {
    if (!prepared.onlyReads) return this.run(prepared, parameters);
    const iterator = this.attempt(() => prepared.statement.iterate(parameters));
    const step = (): Row | undefined => {
      try {
        return iterator.next().value;
      } catch (thrown) {
        throw this.fault(thrown);
      }
    };
    // SQLite compiles the statement again, if the schema has changed, as it takes the first step.
    const first = step();
    let count = 0;
    const next = (): Row | undefined => (count++ === 0 ? first : step());
    const close = (): void => void iterator.return?.();
    return first === undefined ? EMPTY : { columns: columnsOf(prepared), next, close };
  }

  private run(prepared: Prepared, parameters: Row): RowSource {
    if (!prepared.onlyReads) this.cursors.detachAll();
    try {
      if (!prepared.returnsRows) {
        prepared.statement.run(parameters);
        return NO_ROWS;
      }
      const rows = prepared.statement.all(parameters);
      prepared.large = rows.length > MANY_ROWS;
      return rows.length === 0 ? EMPTY : sourceOf(columnsOf(prepared), rows);
    } catch (thrown) {
      throw this.fault(thrown);
    }
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (thrown) {
      throw this.fault(thrown);
    }
  }

  private fault(thrown: unknown): unknown {
    if (!(thrown instanceof Error) || /call stack size/.test(thrown.message)) return thrown;
    const codes = resultCodes(thrown);
    const locked = ["BUSY", "LOCKED"].includes(RESULT_CODES[codes.code - 1]);
    const details = { ...codes, endedTransaction: !this.database.inTransaction };
    return new Fault(locked ? "temporary" : "data", thrown.message, details);
  }
}

/** Gives the connection the settings of a system SQLite, which CLSQL's programs were written for. */
function configure(database: BetterSqlite.Database): void {
  database.exec("PRAGMA foreign_keys = OFF");
  try {
    database.exec("PRAGMA synchronous = FULL");
  } catch {
    // This reads the file. If that is locked or damaged, the first statement will say so.
  }
  database.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
}

export function connectToSqlite(file: string, surroundings: Surroundings): Connection {
  if (file !== ":memory:") surroundings.requireFiles();
  if (file !== file.trimEnd() || file.includes("\0")) {
    throw new Fault("connect", "The file name has a NUL character, or ends in white space.");
  }
  const Database = loadSqlite();
  try {
    // The addon trims the name.
    const database = new Database(/^\s/.test(file) ? `./${file}` : file, { timeout: 0 });
    configure(database);
    return new SqliteConnection(database, surroundings);
  } catch (thrown) {
    if (!(thrown instanceof Error)) throw thrown;
    const cannotOpen = { code: RESULT_CODES.indexOf("CANTOPEN") + 1 };
    throw new Fault("connect", thrown.message, "code" in thrown ? resultCodes(thrown) : cannotOpen);
  }
}
