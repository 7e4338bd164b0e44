/** Connections and cursors as Lisp objects, and a driver's faults as Lisp conditions. */
import {
  BuiltInObject,
  callLisp,
  defineBuiltInType,
  keyword,
  makeString,
  onShutdown,
  toLispBoolean,
  typeError,
  type Value,
} from "../interpreter/api.ts";
import type { Cursor } from "./drivers/cursor.ts";
import { type Connection, Fault } from "./drivers/driver.ts";
import type { RowConverter } from "./rows.ts";
import { Turn } from "./turns.ts";

export class ConnectionHandle extends BuiltInObject {
  /** The CLSQL database object, for conditions. */
  readonly database: Value;
  private connection: Connection | undefined;
  private closed = false;
  private readonly turn = new Turn();
  private readonly cancelShutdown: () => void;

  constructor(database: Value, connection: Connection) {
    super();
    this.database = database;
    this.connection = connection;
    this.cancelShutdown = onShutdown(() => this.close());
  }

  get className(): string {
    return "SQL-DRIVER-CONNECTION";
  }

  /**
   * Gives `action` the connection, which serves one call at a time. Its faults and notices go on to
   * Lisp. `statement` is what the user gave, for conditions to show.
   */
  use<Result>(statement: Value, action: (connection: Connection) => Result): Result {
    const result = this.useQuietly(statement, action);
    this.reportNotices();
    return result;
  }

  /** Unless there is a fault, this leaves the notices for a later call. */
  useQuietly<Result>(statement: Value, action: (connection: Connection) => Result): Result {
    try {
      return this.exclusively(action);
    } catch (thrown) {
      if (thrown instanceof Fault) this.reportNotices(true);
      return signalFault(thrown, this.database, statement);
    }
  }

  /** C must never see a connection that it has freed, so a call that is under way ends first. */
  close(): void {
    this.closed = true;
    this.cancelShutdown();
    if (this.turn.isInUse) return;
    const connection = this.connection;
    this.connection = undefined;
    connection?.close();
  }

  get isOpen(): boolean {
    return !this.closed;
  }

  private exclusively<Result>(action: (connection: Connection) => Result): Result {
    if (this.turn.isMine) {
      throw new Fault("data", "The connection is busy with a statement that was interrupted.");
    }
    this.turn.enter();
    try {
      if (this.connection === undefined) throw new Fault("lost", "The connection is closed.");
      return action(this.connection);
    } finally {
      this.turn.leave();
      if (this.closed) this.close();
    }
  }

  /** Passes the server's remarks on to Lisp. Before a fault, no warning may take its place. */
  private reportNotices(failing = false): void {
    const notices = this.connection?.notices;
    if (notices === undefined || notices.length === 0) return;
    for (const { warning, message } of notices.splice(0)) {
      const signalled = toLispBoolean(warning && !failing);
      callLisp("clsql-sys::report-notice", this.database, message, signalled);
    }
  }
}

export class CursorHandle extends BuiltInObject {
  readonly owner: ConnectionHandle;
  readonly statement: Value;
  readonly cursor: Cursor;
  readonly converter: RowConverter;

  constructor(owner: ConnectionHandle, statement: Value, cursor: Cursor, converter: RowConverter) {
    super();
    this.owner = owner;
    this.statement = statement;
    this.cursor = cursor;
    this.converter = converter;
  }

  get className(): string {
    return "SQL-DRIVER-CURSOR";
  }
}

defineBuiltInType("sql-driver-connection");
defineBuiltInType("sql-driver-cursor");

export function checkConnection(value: Value): ConnectionHandle {
  return value instanceof ConnectionHandle ? value : typeError(value, "sql-driver-connection");
}

export function checkCursor(value: Value): CursorHandle {
  return value instanceof CursorHandle ? value : typeError(value, "sql-driver-cursor");
}

function codeToLisp(code: number | string | undefined): Value {
  return typeof code === "string" ? makeString(code) : (code ?? null);
}

/** Signals the condition for a `Fault`, and lets anything else that was thrown go on its way. */
export function signalFault(thrown: unknown, database: Value, statement: Value): never {
  if (thrown instanceof Fault) {
    const { code, secondaryCode } = thrown.details;
    callLisp(
      "clsql-sys::signal-driver-fault",
      keyword(thrown.kind.toUpperCase()),
      database,
      statement,
      thrown.message,
      codeToLisp(code),
      codeToLisp(secondaryCode),
    );
  }
  throw thrown;
}
