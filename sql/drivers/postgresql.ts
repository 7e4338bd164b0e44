/** PostgreSQL, through libpq. */
import { type Cursor, CursorRegistry } from "./cursor.ts";
import {
  type Connection,
  Fault,
  type FaultKind,
  NO_ROWS,
  type Notice,
  type Row,
  type RowSource,
  type ServerAddress,
  sourceOf,
  type Surroundings,
} from "./driver.ts";
import { CONNECTION_OK, ERROR_FIELD, type Libpq, loadLibpq, RESULT, TRANSACTION } from "./libpq.ts";
import type { Pointer } from "./libraries.ts";
import {
  checkedText,
  parameterText,
  parameterType,
  readRow,
  shapeOf,
} from "./postgresql-values.ts";
import { StatementCache } from "./statement-cache.ts";

/** The SQLSTATEs of a prepared statement whose result has changed its type, or that is gone. */
const STALE_STATEMENT = ["0A000", "26000"];

function kindOfState(state: string): FaultKind {
  if (state === "57014") return "timeout";
  return /^(40001|40P01|55P03|55006|53300)$/.test(state) ? "temporary" : "data";
}

/** Callbacks are scarce, so all connections share one, for as long as any is open. */
const listeners = new Map<Pointer, Notice[]>();
let receiver: Pointer | undefined;
let receiverType: ReturnType<Libpq["koffi"]["pointer"]> | undefined;

function listenForNotices(pq: Libpq, handle: Pointer, notices: Notice[]): void {
  const receive = (connection: Pointer, result: Pointer): void => {
    const warning = pq.resultErrorField(result, ERROR_FIELD.severity) === "WARNING";
    const message = pq.resultErrorMessage(result).trimEnd();
    listeners.get(connection)?.push({ warning, message });
  };
  receiverType ??= pq.koffi.pointer(pq.koffi.proto("void", ["void *", "void *"]));
  receiver ??= pq.koffi.register(receive, receiverType);
  listeners.set(handle, notices);
  pq.setNoticeReceiver(handle, receiver, handle);
}

function stopListening(pq: Libpq, handle: Pointer): void {
  listeners.delete(handle);
  if (listeners.size > 0 || receiver === undefined) return;
  pq.koffi.unregister(receiver);
  receiver = undefined;
}

class PostgresqlConnection implements Connection {
  readonly notices: Notice[] = [];
  private readonly pq: Libpq;
  private readonly handle: Pointer;
  private readonly cursors: CursorRegistry;
  /** Names of statements that the server still holds, and that we no longer want. */
  private readonly unwanted: string[] = [];
  private readonly cache = new StatementCache<string>((name) => this.unwanted.push(name));
  private statementCount = 0;
  private closing = false;

  constructor(pq: Libpq, handle: Pointer, surroundings: Surroundings) {
    this.pq = pq;
    this.handle = handle;
    this.cursors = new CursorRegistry(surroundings);
    listenForNotices(pq, handle, this.notices);
  }

  execute(text: string, parameters: Row): void {
    this.submit(text, parameters, () => this.finish());
  }

  query(text: string, parameters: Row): RowSource {
    return this.submit(text, parameters, () => {
      let last = NO_ROWS;
      this.finish((result) => {
        const columns = shapeOf(this.pq, result);
        const read = (_: unknown, row: number): Row => readRow(this.pq, result, row, columns);
        last = sourceOf(columns, Array.from({ length: this.pq.rowCount(result) }, read));
      });
      return last;
    });
  }

  openCursor(text: string, parameters: Row): Cursor {
    return this.submit(text, parameters, () => {
      const { pq } = this;
      pq.setSingleRowMode(this.handle);
      let result = this.nextRows();
      if (result === null) return this.cursors.add(NO_ROWS);
      const columns = shapeOf(pq, result);
      let ended = false;
      const next = (): Row | undefined => {
        if (ended) return undefined;
        ended = true;
        const current = result ?? this.nextRows();
        result = null;
        if (current === null) return undefined;
        const row = pq.rowCount(current) === 1 ? readRow(pq, current, 0, columns) : undefined;
        pq.clear(current);
        if (row === undefined) this.finish();
        else ended = false;
        return row;
      };
      const close = (): void => {
        if (result !== null) pq.clear(result);
        result = null;
        // Cancelling would be quicker, but would abort the transaction around the cursor.
        if (!ended && !this.closing) this.discardResults();
        ended = true;
      };
      return this.cursors.add({ columns, next, close });
    });
  }

  prepare(text: string, parameters: Row): void {
    this.cursors.detachAll();
    this.statementName(text, parameters);
  }

  transactionFailed(): boolean {
    this.cursors.detachAll();
    return this.pq.transactionStatus(this.handle) === TRANSACTION.failed;
  }

  reset(): void {
    this.cursors.detachAll();
    if (this.pq.transactionStatus(this.handle) !== TRANSACTION.idle) this.execute("ROLLBACK", []);
  }

  backslashEscapes(): boolean {
    return this.pq.parameterStatus(this.handle, "standard_conforming_strings") !== "on";
  }

  close(): void {
    this.closing = true;
    this.cursors.abandonAll();
    this.pq.finish(this.handle);
    stopListening(this.pq, this.handle);
  }

  /** Sends a statement, and leaves its results to `receive`. */
  private submit<Result>(text: string, parameters: Row, receive: () => Result): Result {
    const { pq, handle } = this;
    this.cursors.detachAll();
    this.releaseUnwanted();
    if (parameters.length === 0) {
      this.cache.heed(text);
      this.checkSent(pq.sendQuery(handle, checkedText(text)));
      return receive();
    }
    const values = parameters.map(parameterText);
    const run = (): Result => {
      const name = this.statementName(text, parameters);
      this.checkSent(pq.sendPrepared(handle, name, values.length, values, null, null, 0));
      return receive();
    };
    const reused = this.cache.get(cacheKey(text, parameters)) !== undefined;
    try {
      return run();
    } catch (thrown) {
      if (!(thrown instanceof Fault) || !reused) throw thrown;
      if (!STALE_STATEMENT.includes(String(thrown.details.code))) throw thrown;
      this.cache.clear();
      // Another connection changed a table. The statement did not run, so it can be made afresh.
      if (pq.transactionStatus(handle) !== TRANSACTION.idle) throw thrown;
      return run();
    }
  }

  private statementName(text: string, parameters: Row): string {
    const key = cacheKey(text, parameters);
    const cached = this.cache.get(key);
    if (cached !== undefined) return cached;
    const name = `cleat_${++this.statementCount}`;
    const types = Uint32Array.from(parameters, parameterType);
    this.checkSent(this.pq.sendPrepare(this.handle, name, checkedText(text), types.length, types));
    this.finish();
    return this.cache.add(key, name);
  }

  /** The user may have deallocated them already, and an error must not spoil a transaction. */
  private releaseUnwanted(): void {
    const { pq, handle } = this;
    if (this.unwanted.length === 0 || pq.transactionStatus(handle) !== TRANSACTION.idle) return;
    for (const name of this.unwanted.splice(0)) {
      this.checkSent(pq.sendQuery(handle, `DEALLOCATE ${name}`));
      this.discardResults();
    }
  }

  private checkSent(sent: number): void {
    if (sent !== 1) throw this.fault(this.pq.errorMessage(this.handle), null);
  }

  /** The next result that has columns, for the caller to clear, or `null` after the last. */
  private nextRows(): Pointer | null {
    const { pq, handle } = this;
    for (let result = pq.getResult(handle); result !== null; result = pq.getResult(handle)) {
      const status = pq.resultStatus(result);
      if (status === RESULT.singleRow || status === RESULT.rows) return result;
      if (status !== RESULT.command && status !== RESULT.empty) this.fail(result, status);
      pq.clear(result);
    }
    return null;
  }

  private finish(take?: (result: Pointer) => void): void {
    for (let result = this.nextRows(); result !== null; result = this.nextRows()) {
      try {
        take?.(result);
      } finally {
        this.pq.clear(result);
      }
    }
  }

  private fail(result: Pointer, status: number): never {
    const copying = status === RESULT.copyIn || status === RESULT.copyOut;
    const message = copying ? NO_COPY : this.pq.resultErrorMessage(result);
    const state = this.pq.resultErrorField(result, ERROR_FIELD.state);
    this.pq.clear(result);
    this.discardResults();
    throw this.fault(message, state);
  }

  private discardResults(): void {
    const { pq, handle } = this;
    for (let result = pq.getResult(handle); result !== null; result = pq.getResult(handle)) {
      const status = pq.resultStatus(result);
      pq.clear(result);
      if (status === RESULT.copyIn) pq.putCopyEnd(handle, NO_COPY);
      else if (status === RESULT.copyOut) {
        const data: [Pointer | null] = [null];
        while (pq.getCopyData(handle, data, 0) > 0) pq.freeMemory(data[0]);
      }
      if (pq.status(handle) !== CONNECTION_OK && status !== RESULT.singleRow) break;
    }
  }

  private fault(report: string, state: string | null): Fault {
    const message = report.replace(/^(ERROR|FATAL|PANIC): +/, "").trimEnd();
    const code = state ?? undefined;
    if (this.pq.status(this.handle) !== CONNECTION_OK) {
      return new Fault("lost", message, { code: code ?? "08006", endedTransaction: true });
    }
    return new Fault(kindOfState(state ?? ""), message, { code });
  }
}

const NO_COPY = "COPY to or from the client is not supported.";

function cacheKey(text: string, parameters: Row): string {
  return `${parameters.map(parameterType).join()} ${text}`;
}

export function connectToPostgresql(
  address: ServerAddress,
  surroundings: Surroundings,
): Connection {
  const pq = loadLibpq(surroundings.libraryFolders);
  const settings = {
    host: address.host,
    port: address.port?.toString() ?? null,
    dbname: address.database,
    user: address.user,
    password: address.password,
    options: address.options.get("options") ?? null,
    client_encoding: "UTF8",
    fallback_application_name: "cleat",
  };
  const keywords = [...Object.keys(settings), null];
  const handle = pq.connect(keywords, [...Object.values(settings), null], 0);
  if (handle === null) throw new Fault("connect", "libpq has no memory for a connection.");
  if (pq.status(handle) !== CONNECTION_OK) {
    const message = pq.errorMessage(handle).trimEnd();
    pq.finish(handle);
    throw new Fault("connect", message, { code: "08001" });
  }
  return new PostgresqlConnection(pq, handle, surroundings);
}
