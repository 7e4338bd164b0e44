/** PostgreSQL, through libpq's calls that never block. */
import { waitForDescriptor, withoutInterrupts } from "../../interpreter/api.ts";
import { Cancellation, type Direction, pollBetweenRows } from "./cancelling.ts";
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
  type TransactionState,
} from "./driver.ts";
import {
  CONNECTION,
  ERROR_FIELD,
  type Libpq,
  loadLibpq,
  POLLING,
  RESULT,
  TRANSACTION,
} from "./libpq.ts";
import type { Pointer } from "./libraries.ts";
import { readRow, type ResultShape, shapeOf } from "./postgresql-values.ts";

const NO_COPY = "COPY to or from the client is not supported.";
/** While a long statement goes out, the server may be waiting for us to read its notices. */
const WRITE_WAIT_MS = 50;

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
  private cancellation: Cancellation | undefined;
  private finished = false;

  constructor(pq: Libpq, handle: Pointer, surroundings: Surroundings) {
    this.pq = pq;
    this.handle = handle;
    this.cursors = new CursorRegistry(surroundings);
    listenForNotices(pq, handle, this.notices);
  }

  execute(text: string): void {
    this.send(text);
    this.finish();
  }

  query(text: string): RowSource {
    this.send(text);
    let last = NO_ROWS;
    this.finish((result) => {
      const columns = shapeOf(this.pq, result);
      const read = (_: unknown, row: number): Row => {
        this.cancelIfLeft(pollBetweenRows);
        return this.read(result, row, columns);
      };
      last = sourceOf(columns, Array.from({ length: this.pq.rowCount(result) }, read));
    });
    return last;
  }

  openCursor(text: string): Cursor {
    const { pq } = this;
    this.send(text);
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
      let row: Row | undefined;
      try {
        this.cancelIfLeft(pollBetweenRows);
        if (pq.rowCount(current) === 1) row = this.read(current, 0, columns);
      } finally {
        pq.clear(current);
      }
      if (row === undefined) this.finish();
      else ended = false;
      return row;
    };
    const close = (): void => {
      if (result !== null) pq.clear(result);
      result = null;
      const unread = !ended && !this.finished;
      ended = true;
      // Cancelling would be quicker, but would undo what the statement or its transaction wrote.
      if (unread) this.discardResults();
    };
    return this.cursors.add({ columns, next, close });
  }

  check(text: string): void {
    this.makeReady();
    this.checkSent(this.pq.sendPrepare(this.handle, "", text, 0, null));
    this.finish();
  }

  transactionState(): TransactionState {
    this.cursors.detachAll();
    if (this.isLost()) return "none";
    const status = this.pq.transactionStatus(this.handle);
    if (status === TRANSACTION.idle) return "none";
    return status === TRANSACTION.failed ? "failed" : "open";
  }

  backslashEscapes(): boolean {
    this.makeReady();
    return this.pq.parameterStatus(this.handle, "standard_conforming_strings") !== "on";
  }

  close(): void {
    if (!this.finished) {
      this.pq.finish(this.handle);
      stopListening(this.pq, this.handle);
    }
    this.finished = true;
    this.cursors.abandonAll();
  }

  private isLost(): boolean {
    return this.finished || this.pq.status(this.handle) !== CONNECTION.ok;
  }

  private makeReady(): void {
    const { pq, handle } = this;
    this.cursors.detachAll();
    if (this.finished) throw this.fault("The server did not answer a request to cancel.", null);
    // What we send is UTF-8, whatever a program or a dump has told the server.
    if (pq.parameterStatus(handle, "client_encoding") === "UTF8") return;
    if (this.transactionState() === "failed") return;
    this.checkSent(pq.sendQuery(handle, "SET client_encoding = 'UTF8'"));
    this.finish();
  }

  private send(text: string): void {
    this.makeReady();
    this.checkSent(this.pq.sendQuery(this.handle, text));
  }

  private checkSent(sent: number): void {
    if (sent !== 1) throw this.fault(this.pq.errorMessage(this.handle), null);
  }

  /** Sends what is left to send, and reads what has come. False if the connection has failed. */
  private exchange(): boolean {
    const { pq, handle } = this;
    const unsent = pq.flush(handle);
    if (unsent < 0 || pq.socket(handle) < 0) return false;
    this.wait(unsent > 0 ? "write" : "read");
    return !this.finished && pq.consumeInput(handle) === 1;
  }

  private wait(direction: Direction): void {
    const socket = this.pq.socket(this.handle);
    if (this.cancellation !== undefined) {
      if (!this.cancellation.wait(socket, direction)) this.close();
      return;
    }
    const limit = direction === "write" ? WRITE_WAIT_MS : Infinity;
    this.cancelIfLeft(() => waitForDescriptor(socket, direction, limit));
  }

  private read(result: Pointer, row: number, columns: ResultShape): Row {
    try {
      return readRow(this.pq, result, row, columns);
    } catch (thrown) {
      this.discardResults();
      throw thrown;
    }
  }

  private cancelIfLeft(pause: () => void): void {
    try {
      pause();
    } catch (thrown) {
      withoutInterrupts(() => this.cancel());
      throw thrown;
    }
  }

  private cancel(): void {
    const { pq } = this;
    const request = pq.makeCancellation(this.handle);
    if (request === null) return this.close();
    const complaint = Buffer.alloc(256);
    this.cancellation = new Cancellation(() => pq.cancel(request, complaint, complaint.length));
    try {
      this.discardResults();
    } finally {
      this.cancellation = undefined;
      pq.freeCancellation(request);
    }
  }

  private nextResult(): Pointer | null {
    const { pq, handle } = this;
    while (!this.finished && pq.isBusy(handle) === 1 && this.exchange());
    return this.finished ? null : pq.getResult(handle);
  }

  /** The next result that has columns, for the caller to clear, or `null` after the last. */
  private nextRows(): Pointer | null {
    const { pq } = this;
    for (let result = this.nextResult(); result !== null; result = this.nextResult()) {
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
    for (let result = this.nextResult(); result !== null; result = this.nextResult()) {
      const status = pq.resultStatus(result);
      pq.clear(result);
      if (this.cancellation === undefined) this.cancelIfLeft(pollBetweenRows);
      else if (!this.cancellation.insist()) this.close();
      if (this.finished) break;
      if (status === RESULT.copyIn) pq.putCopyEnd(handle, NO_COPY);
      else if (status === RESULT.copyOut) this.discardCopiedRows();
      if (this.isLost() && status !== RESULT.singleRow) break;
    }
  }

  private discardCopiedRows(): void {
    const data: [Pointer | null] = [null];
    for (;;) {
      const size = this.pq.getCopyData(this.handle, data, 1);
      if (size > 0) this.pq.freeMemory(data[0]);
      else if (size < 0 || !this.exchange()) return;
    }
  }

  private fault(report: string, state: string | null): Fault {
    const message = report.replace(/^(ERROR|FATAL|PANIC): +/, "").trimEnd();
    const code = state ?? undefined;
    if (this.isLost()) return new Fault("lost", message, { code: code ?? "08006" });
    return new Fault(kindOfState(state ?? ""), message, { code });
  }
}

/** libpq leaves its time-out to a caller that does the waiting. */
function awaitConnection(pq: Libpq, handle: Pointer): void {
  const seconds = Number(process.env.PGCONNECT_TIMEOUT);
  const deadline = seconds > 0 ? performance.now() + seconds * 1000 : Infinity;
  let state = pq.status(handle) === CONNECTION.bad ? POLLING.failed : POLLING.writing;
  while (state === POLLING.reading || state === POLLING.writing) {
    const left = deadline - performance.now();
    if (left <= 0) throw new Fault("connect", "The time to connect ran out.", { code: "08001" });
    const direction = state === POLLING.reading ? "read" : "write";
    if (waitForDescriptor(pq.socket(handle), direction, left)) state = pq.goOnConnecting(handle);
  }
  if (state === POLLING.done) return;
  throw new Fault("connect", pq.errorMessage(handle).trimEnd(), { code: "08001" });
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
  const handle = pq.startConnecting(keywords, [...Object.values(settings), null], 0);
  if (handle === null) throw new Fault("connect", "libpq has no memory for a connection.");
  try {
    awaitConnection(pq, handle);
  } catch (thrown) {
    pq.finish(handle);
    throw thrown;
  }
  pq.setNonBlocking(handle, 1);
  return new PostgresqlConnection(pq, handle, surroundings);
}
