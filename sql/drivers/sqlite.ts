/** SQLite, through better-sqlite3. */
import type BetterSqlite from "better-sqlite3";
import { sleepMilliseconds } from "../../interpreter/api.ts";
import { pollBetweenRows } from "./cancelling.ts";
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
  type TextCoding,
  type TransactionState,
} from "./driver.ts";
import { splitStatements } from "./lexer.ts";
import { Batches, inBatches, type Run, runSingly, type Statement } from "./sqlite-batches.ts";
import { absoluteName, loadSqlite, openDatabase, withFileResolved } from "./sqlite-files.ts";
import { asLookUp } from "./sqlite-look-ups.ts";
import { refusedWord, requoted, storedQuotesMessage } from "./sqlite-quotes.ts";
import { SchemaWatch } from "./sqlite-schema.ts";
import {
  decodeRow,
  encodeLiterals,
  isDoubtful,
  NOT_ASCII,
  UTF_8,
  withTextInHex,
} from "./sqlite-text.ts";

/** Some other statements, such as pragmas, do their work while they are compiled. */
const REUSABLE = /^\s*(select|insert|update|delete|replace|with|values|begin|commit)\b/i;
const MANY_ROWS = 200;
const LONGEST_CACHED_TEXT = 20_000;
const CACHED_STATEMENTS = 200;
/** How long SQLite itself waits for a lock, during which no other thread runs. */
const OWN_WAIT_MS = 1;
const LONGEST_PAUSE_MS = 25;

/** SQLite's primary result codes, from 1 up. */
const RESULT_CODES = (
  "ERROR INTERNAL PERM ABORT BUSY LOCKED NOMEM READONLY INTERRUPT IOERR CORRUPT NOTFOUND FULL " +
  "CANTOPEN PROTOCOL EMPTY SCHEMA TOOBIG CONSTRAINT MISMATCH MISUSE NOLFS AUTH FORMAT RANGE NOTADB"
).split(" ");

interface Prepared {
  readonly statement: Statement;
  readonly returnsRows: boolean;
  readonly onlyReads: boolean;
  /** If parameters could decide its plan, the changes of schema so far. See sqlite-schema.ts. */
  readonly plannedAfter: number | undefined;
  /** Whether it is likely to give many rows. */
  large: boolean;
  /** Asking for them takes longer than a look-up by key. */
  known?: { columns: Columns; schemaChanges: number; until: number };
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

function isBusy(thrown: unknown): boolean {
  return thrown instanceof Error && RESULT_CODES[resultCodes(thrown).code - 1] === "BUSY";
}

/** Goes up with each statement, on any connection, that may have changed a schema. */
let schemaChanges = 0;
/** How long the names of columns that a statement spells out are trusted against other processes. */
const NAMES_LIFE_MS = 20;

function seemsLarge(text: string): boolean {
  return /\bfrom\b/i.test(text) && !/\b(where|limit|count|sum|min|max|avg)\b/i.test(text);
}

/** The result of a query that found nothing, for which CLSQL gives no field names on SQLite. */
const EMPTY: RowSource = { ...NO_ROWS };

class SqliteConnection implements Connection {
  readonly notices: Notice[] = [];
  private readonly database: BetterSqlite.Database;
  private readonly coding: TextCoding;
  private readonly surroundings: Surroundings;
  private readonly cursors: CursorRegistry;
  private readonly batches: Batches;
  private readonly schema: SchemaWatch;
  /** By their text. When it is full, the oldest makes room. */
  private readonly cache = new Map<string, Prepared>();
  /** What PRAGMA busy_timeout says. The waiting is done here, so that the lock's holder can run. */
  private busyTimeoutMs = 5000;

  constructor(database: BetterSqlite.Database, coding: TextCoding, surroundings: Surroundings) {
    this.database = database;
    this.coding = coding;
    this.surroundings = surroundings;
    this.cursors = new CursorRegistry(surroundings);
    this.batches = new Batches(database);
    this.schema = new SchemaWatch(database);
  }

  execute(text: string, parameters: Row): void {
    const kept = parameters.length > 0 || text === "BEGIN" || text === "COMMIT";
    if (kept) return this.query(text, parameters).close();
    for (const statement of this.statementsOf(text)) {
      this.cursors.detachAll();
      // Unlike a prepared statement, this leaves nothing for the collector.
      this.attempt(statement, (final) => void this.database.exec(final));
    }
  }

  query(text: string, parameters: Row): RowSource {
    if (this.cache.has(text)) return this.rowsOf(text, parameters, false);
    const found = parameters.length === 0 ? this.lookUp(text) : undefined;
    if (found !== undefined) return found;
    const statements = this.statementsOf(text);
    if (statements.length === 1) return this.rowsOf(statements[0], parameters, false);
    const results = statements.map((each) => this.rowsOf(each, parameters, false, true));
    return results.find((result) => result !== NO_ROWS) ?? NO_ROWS;
  }

  openCursor(text: string, parameters: Row): Cursor {
    const statements = this.statementsOf(text);
    if (statements.length === 1) {
      return this.cursors.add(this.rowsOf(statements[0], parameters, true));
    }
    return this.cursors.add(this.query(text, parameters));
  }

  check(text: string): void {
    const statements = this.statementsOf(text);
    if (statements.length !== 1) throw new Fault("data", "Exactly one statement can be prepared.");
    this.attempt(statements[0], (final) => this.compile(final));
  }

  transactionState(): TransactionState {
    return this.database.inTransaction ? "open" : "none";
  }

  backslashEscapes(): boolean {
    return false;
  }

  close(): void {
    this.cursors.abandonAll();
    this.cache.clear();
    this.database.close();
  }

  /** The result of `text`, unless only its own statement can give that. Any fault is left to that. */
  private lookUp(text: string): RowSource | undefined {
    const [kept, parameters] = (this.coding === UTF_8 && asLookUp(text)) || [];
    if (kept === undefined || parameters === undefined) return undefined;
    try {
      const prepared = this.compile(kept);
      if (prepared.large) return undefined;
      const rows = this.watching(prepared, () => prepared.statement.all(...parameters));
      if (rows.length === 0) return EMPTY;
      prepared.large = rows.length > 1;
      if (prepared.large || isDoubtful(rows[0], UTF_8)) return undefined;
      return sourceOf(this.columnsOf(prepared, rows[0].length), rows);
    } catch (thrown) {
      if (!(thrown instanceof Error)) throw thrown;
      return undefined;
    }
  }

  private statementsOf(text: string): string[] {
    const plain = !text.includes(";") && /^\s*[a-z]/i.test(text);
    if (plain && REUSABLE.test(text)) return [this.encoded(text)];
    return (plain ? [text] : splitStatements(text)).map((statement) => {
      // Until the schema is read again, the virtual tables that a dump has restored are unknown.
      if (/^pragma\s+writable_schema\s*=\s*off\s*$/i.test(statement))
        statement = "PRAGMA writable_schema = RESET";
      const resolved = withFileResolved(statement, this.surroundings, (expression) =>
        this.attempt(`SELECT ${expression}`, (final) => this.compile(final).statement.get()?.[0]),
      );
      if (/^\s*(create|alter|drop|attach|detach|rollback|pragma|analyze|vacuum)\b/i.test(statement))
        schemaChanges++;
      if (/^\s*attach\b/i.test(statement)) this.schema.noteAttachment();
      return resolved === statement ? this.encoded(statement) : resolved;
    });
  }

  /** SQLite converts the text of a UTF-16 database itself, so there `coding` has no part. */
  private storesOctets(): boolean {
    const length = (text: string): unknown => this.compile(text).statement.get()?.[0];
    return (
      this.attempt(
        "SELECT length(CAST('a' AS BLOB)) FROM (SELECT count(*) FROM sqlite_schema)",
        length,
      ) === 1n
    );
  }

  private encoded(statement: string): string {
    const matters = this.coding !== UTF_8 && NOT_ASCII.test(statement) && this.storesOctets();
    return matters ? encodeLiterals(statement, this.coding) : statement;
  }

  private compile(text: string): Prepared {
    const cached = this.cache.get(text);
    const changes = schemaChanges + this.schema.changes;
    const current = cached !== undefined && (cached.plannedAfter ?? changes) === changes;
    if (current && !cached.statement.busy) return cached;
    const statement = this.database.prepare<Row, Row>(text);
    accountFor(statement);
    const returnsRows = statement.reader;
    if (returnsRows) statement.raw().safeIntegers();
    const onlyReads = returnsRows && statement.readonly;
    const plannedAfter = text.includes("?") && /\b(where|on)\b/i.test(text) ? changes : undefined;
    const large = cached?.large ?? seemsLarge(text);
    const prepared = { statement, returnsRows, onlyReads, plannedAfter, large };
    if (REUSABLE.test(text) && text.length <= LONGEST_CACHED_TEXT) {
      const [oldest] = this.cache.keys();
      if (cached === undefined && this.cache.size >= CACHED_STATEMENTS) this.cache.delete(oldest);
      this.cache.set(text, prepared);
    }
    return prepared;
  }

  private watching<Result>(prepared: Prepared, run: () => Result): Result {
    return prepared.plannedAfter === undefined
      ? run()
      : this.schema.around(prepared.onlyReads, run);
  }

  private rowsOf(text: string, parameters: Row, lazily: boolean, atOnce = false): RowSource {
    return this.attempt(text, (final) => {
      const prepared = this.compile(final);
      const streams = prepared.onlyReads && (lazily || (prepared.large && !atOnce));
      if (!prepared.onlyReads) this.cursors.detachAll();
      return this.watching(prepared, () =>
        streams ? this.stream(prepared, parameters) : this.runWhole(prepared, parameters),
      );
    });
  }

  private runWhole(prepared: Prepared, parameters: Row): RowSource {
    if (!prepared.returnsRows) {
      prepared.statement.run(...parameters);
      return NO_ROWS;
    }
    let rows = prepared.statement.all(...parameters);
    if (rows.length === 0) return EMPTY;
    prepared.large = rows.length > MANY_ROWS;
    if (rows.some((row) => isDoubtful(row, this.coding))) {
      const exact = this.exactly(prepared, parameters, rows[0].length);
      rows = exact?.statement.all(...parameters).map((row) => decodeRow(row, this.coding)) ?? rows;
    }
    return sourceOf(this.columnsOf(prepared, rows[0].length), rows);
  }

  /** `prepared` has just run, unless `idle`, and so has been compiled for the schema as it is. */
  private columnsOf(prepared: Prepared, width: number, idle = false): Columns {
    const { known, statement } = prepared;
    const fresh = known?.schemaChanges === schemaChanges && known.columns.names.length === width;
    if (fresh && (known.until === Infinity || performance.now() < known.until))
      return known.columns;
    const { source } = statement;
    const current = idle ? this.database.prepare(source) : statement;
    if (idle) accountFor(current);
    const columns = { names: current.columns().map((column) => column.name), kinds: [] };
    const life = source.replaceAll("(*)", "").includes("*") ? 0 : NAMES_LIFE_MS;
    const until = this.schema.isShared ? performance.now() + life : Infinity;
    prepared.known = { columns, schemaChanges, until };
    return columns;
  }

  /** Starts a query and takes its first row, in batches if it can. */
  private begin(prepared: Prepared, parameters: Row): [Run, Row | undefined, batched: boolean] {
    const { statement, known } = prepared;
    const text = inBatches(statement.source, (known?.columns.names ?? statement.columns()).length);
    try {
      const run = text && this.batches.run(this.compile(text).statement, parameters);
      if (run) return [run, run.next(), true];
    } catch (thrown) {
      // The number of columns may have changed. Any other fault comes again, in the query's own terms.
      if (isBusy(thrown)) throw thrown;
    }
    const run = runSingly(statement, parameters);
    return [run, run.next(), false];
  }

  private stream(prepared: Prepared, parameters: Row): RowSource {
    const [begun, first, batched] = this.begin(prepared, parameters);
    if (first === undefined) return EMPTY;
    let run = begun;
    let waiting: Row | undefined = first;
    let count = 0;
    let inHex = false;
    const step = (): Row | undefined => {
      const row = waiting ?? run.next();
      waiting = undefined;
      if (row === undefined) return void (prepared.large = count > MANY_ROWS || inHex);
      if (inHex) return decodeRow(row, this.coding);
      count++;
      if (!isDoubtful(row, this.coding)) return row;
      const exact = this.exactly(prepared, parameters, row.length);
      if (exact === undefined) return row;
      const again = runSingly(exact.statement, parameters);
      while (count-- > 0) waiting = again.next();
      run.close();
      run = again;
      inHex = true;
      return step();
    };
    const next = (): Row | undefined => {
      try {
        pollBetweenRows();
        return step();
      } catch (thrown) {
        run.close();
        throw this.fault(thrown);
      }
    };
    const columns = this.columnsOf(prepared, first.length, batched);
    return { columns, next, close: () => run.close() };
  }

  /** The query that gives the octets of another's text, or `undefined` if its strings are right. */
  private exactly(
    { statement, onlyReads }: Prepared,
    parameters: Row,
    width: number,
  ): Prepared | undefined {
    const { source } = statement;
    // Names are always UTF-8.
    if (/^\s*(pragma|explain)\b/i.test(source) || !this.storesOctets()) return undefined;
    if (onlyReads) return this.compile(withTextInHex(source, width));
    if (this.coding === UTF_8 && [source, ...parameters].join().includes("\ufffd"))
      return undefined;
    throw new Fault(
      "data",
      `The statement has run, but RETURNING gave text that cannot be read as ${this.coding.name}. ` +
        "Return CAST(column AS BLOB), or read the row with SELECT.",
    );
  }

  /** Calls `action` on the text that means to this SQLite what `text` means to a system one. */
  private attempt<Result>(text: string, action: (text: string) => Result): Result {
    try {
      return this.patiently(text, action);
    } catch (thrown) {
      if (refusedWord(thrown) === undefined) throw this.fault(thrown);
    }
    try {
      const final = requoted(text, (each) => accountFor(this.database.prepare(each)));
      return this.patiently(this.encoded(final), action);
    } catch (thrown) {
      throw this.fault(thrown);
    }
  }

  /** Tries again while another connection holds the lock. A refused statement has done nothing. */
  private patiently<Result>(text: string, action: (text: string) => Result): Result {
    if (text.length < 200 && /^\s*pragma\b.*busy_timeout/is.test(text)) {
      return this.withOwnWait(this.busyTimeoutMs, () => {
        const result = action(text);
        this.busyTimeoutMs = Number(this.database.pragma("busy_timeout", { simple: true }));
        return result;
      });
    }
    const start = performance.now();
    try {
      return action(text);
    } catch (thrown) {
      // SQLite does not wait where that would be a deadlock, and then neither do we.
      if (!isBusy(thrown) || performance.now() - start < OWN_WAIT_MS) throw thrown;
    }
    return this.withOwnWait(0, () => {
      for (let pause = 1; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
        const left = start + this.busyTimeoutMs - performance.now();
        if (left > 0) sleepMilliseconds(Math.min(pause * (0.5 + Math.random()), left));
        try {
          return action(text);
        } catch (thrown) {
          if (!isBusy(thrown) || left <= 0) throw thrown;
        }
      }
    });
  }

  private withOwnWait<Result>(milliseconds: number, action: () => Result): Result {
    this.database.exec(`PRAGMA busy_timeout = ${milliseconds}`);
    try {
      return action();
    } finally {
      this.database.exec(`PRAGMA busy_timeout = ${OWN_WAIT_MS}`);
    }
  }

  private fault(thrown: unknown): unknown {
    if (!(thrown instanceof Error) || thrown instanceof Fault) return thrown;
    if (/call stack size/.test(thrown.message)) return thrown;
    // It may have rolled a definition back.
    if (!this.database.inTransaction) schemaChanges++;
    const codes = resultCodes(thrown);
    const locked = ["BUSY", "LOCKED"].includes(RESULT_CODES[codes.code - 1]);
    const word = refusedWord(thrown);
    const message = word === undefined ? thrown.message : storedQuotesMessage(word);
    return new Fault(locked ? "temporary" : "data", message, codes);
  }
}

/** Gives the connection the settings of a system SQLite, which CLSQL's programs were written for. */
function configure(database: BetterSqlite.Database): void {
  // This only turns the defensive mode off, under which a dump cannot restore a virtual table.
  database.unsafeMode(true);
  database.exec("PRAGMA foreign_keys = OFF");
  try {
    database.exec("PRAGMA synchronous = FULL");
  } catch {
    // This reads the file. If that is locked or damaged, the first statement will say so.
  }
  database.exec(`PRAGMA busy_timeout = ${OWN_WAIT_MS}`);
}

export function connectToSqlite(
  name: string,
  coding: TextCoding | undefined,
  surroundings: Surroundings,
): Connection {
  if (name !== ":memory:") surroundings.requireFiles();
  // The addon trims the name.
  if (name !== name.trimEnd() || name.includes("\0")) {
    throw new Fault("connect", "The file name has a NUL character, or ends in white space.");
  }
  loadSqlite();
  const absolute = absoluteName(name, surroundings);
  try {
    const database = openDatabase(absolute);
    configure(database);
    return new SqliteConnection(database, coding ?? UTF_8, surroundings);
  } catch (thrown) {
    if (!(thrown instanceof Error) || thrown instanceof Fault) throw thrown;
    const cannotOpen = { code: RESULT_CODES.indexOf("CANTOPEN") + 1 };
    throw new Fault("connect", thrown.message, "code" in thrown ? resultCodes(thrown) : cannotOpen);
  }
}
