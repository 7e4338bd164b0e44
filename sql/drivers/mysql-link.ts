/** One conversation with a MySQL server: statements out, and their results back, in turn. */
import { isUtf8 } from "node:buffer";
import { waitForDescriptor, withoutInterrupts } from "../../interpreter/api.ts";
import { Cancellation, pollBetweenRows } from "./cancelling.ts";
import {
  type Cell,
  Fault,
  NO_ROWS,
  notUtf8,
  type Row,
  type RowSource,
  type ServerAddress,
  type Surroundings,
} from "./driver.ts";
import { type Libmysql, mysqlFault, shapeOf, type SlowCall, WAIT } from "./libmysql.ts";
import type { Pointer } from "./libraries.ts";

const CLIENT_MULTI_STATEMENTS = 1 << 16;
const CLIENT_MULTI_RESULTS = 1 << 17;
const OPTION_NON_BLOCKING = 6000;
const CONNECT_TIMEOUT = 0;

/** The options whose numbers are the same in both libraries. */
const OPTIONS = new Map<string, [number: number, type: "number" | "text" | "file"]>([
  ["connect-timeout", [0, "number"]],
  ["compress", [1, "number"]],
  ["init-command", [3, "text"]],
  ["read-default-file", [4, "file"]],
  ["read-default-group", [5, "file"]],
  ["set-charset-dir", [6, "file"]],
  ["set-charset-name", [7, "text"]],
  ["local-infile", [8, "number"]],
  ["protocol", [9, "number"]],
  ["read-timeout", [11, "number"]],
  ["write-timeout", [12, "number"]],
]);

export function encodeOptions(
  address: ServerAddress,
  surroundings: Surroundings,
): [number, Buffer][] {
  // Text is always UTF-8 here, and a server may ask for a local file only if the user agrees.
  const options = [["local-infile", "0"], ...address.options, ["set-charset-name", "utf8mb4"]];
  return options.map(([name, value]) => {
    const option = OPTIONS.get(name);
    if (option === undefined) {
      const known = [...OPTIONS.keys()].join(", ");
      throw new Fault("connect", `The MySQL option ${name} is not one of ${known}.`);
    }
    const [number, type] = option;
    if (type === "file" || (name === "local-infile" && value !== "0")) surroundings.requireFiles();
    if (type !== "number") return [number, Buffer.from(`${value}\0`)];
    if (!/^\d{1,9}$/.test(value)) throw new Fault("connect", `The option ${name} takes a number.`);
    return [number, Buffer.from(Uint32Array.of(Number(value)).buffer)];
  });
}

export interface Destination {
  readonly mysql: Libmysql;
  readonly address: ServerAddress;
  readonly options: readonly (readonly [number, Buffer])[];
}

export class MysqlLink {
  readonly handle: Pointer;
  /** Called as each statement succeeds, while the library holds its status and its counts. */
  onSuccess: () => void = () => undefined;
  onMisencoded: () => void = () => undefined;
  /** Whether the last text failed, after which the library's status is out of date. */
  failed = false;
  private readonly destination: Destination;
  private readonly mysql: Libmysql;
  private readonly outcome = Buffer.from(new ArrayBuffer(8));
  /** The result whose rows are arriving. */
  private result: Pointer | null = null;
  private fault: Fault | undefined;
  private connected = false;
  private cancellation: Cancellation | undefined;
  /** What interrupted a wait. It goes on its way once the server has fallen silent. */
  private interruption: { thrown: unknown } | undefined;

  constructor(destination: Destination) {
    const { mysql, address, options } = destination;
    const handle = mysql.init(null);
    if (handle === null) throw new Fault("connect", "The MySQL client has no memory to connect.");
    this.destination = destination;
    this.mysql = mysql;
    this.handle = handle;
    for (const [number, value] of options) mysql.setOption(handle, number, value);
    if (mysql.mariadb !== undefined) mysql.setOption(handle, OPTION_NON_BLOCKING, null);
    const local = address.host?.startsWith("/") === true;
    const [host, user, password, name] = [
      address.host,
      address.user,
      address.password,
      address.database,
    ].map((text) => (text === null ? null : Buffer.from(`${text}\0`)));
    const [server, socket] = local ? [null, host] : [host, null];
    const flags = CLIENT_MULTI_STATEMENTS | CLIENT_MULTI_RESULTS;
    const port = address.port ?? 0;
    this.perform(mysql.connect, handle, server, user, password, name, port, socket, flags);
    this.connected = this.outcome.readBigUInt64LE() !== 0n;
    if (this.connected && this.interruption === undefined) return;
    const { message, details } = this.lastFault();
    mysql.close(handle);
    throw this.interruption?.thrown ?? new Fault("connect", message, details);
  }

  /** The first result that has columns. Reading it to its end runs whatever follows it. */
  run(text: string): RowSource {
    const bytes = Buffer.from(text);
    this.failed = false;
    this.perform(this.mysql.query, this.handle, bytes, bytes.length);
    this.takeResult();
    while (this.result === null && this.advance());
    if (this.result !== null && this.interruption === undefined) return this.rowsOf(this.result);
    this.settle();
    return NO_ROWS;
  }

  all(text: string): Row[] {
    const source = this.run(text);
    const rows: Row[] = [];
    for (let row = source.next(); row !== undefined; row = source.next()) rows.push(row);
    return rows;
  }

  close(): void {
    if (this.result !== null) {
      // Freeing the result reads the rest of it, which a closed socket cuts short.
      this.mysql.mariadb?.shutDown(this.handle);
      this.mysql.freeResult(this.result);
      this.result = null;
    }
    this.connected = false;
    this.mysql.close(this.handle);
  }

  private rowsOf(result: Pointer): RowSource {
    const { mysql } = this;
    const { decode } = mysql.koffi;
    const columns = shapeOf(mysql, result);
    // Decoding a whole row at once would make koffi keep a new array type for each.
    const pointer = mysql.koffi.type("void *");
    const longSize = mysql.koffi.sizeof("unsigned long");
    let ended = false;
    const close = (): void => {
      const unread = !ended && this.connected;
      ended = true;
      if (unread) this.settle();
    };
    const next = (): Row | undefined => {
      const row = ended ? 0n : this.fetch(result);
      if (row === 0n || this.interruption !== undefined) return void close();
      const lengths = mysql.fetchLengths(result);
      const cells = columns.binary.map((binary, index) => {
        const size = decode.ulong(lengths + BigInt(index * longSize));
        return this.readCell(decode(row, index * pointer.size, pointer), Number(size), binary);
      });
      return this.fault === undefined ? cells : void close();
    };
    return { columns, next, close };
  }

  private readCell(cell: Pointer | null, size: number, binary: boolean): Cell {
    const { koffi } = this.mysql;
    if (cell === null) return null;
    if (size === 0) return binary ? new Uint8Array(0) : "";
    if (binary) return new Uint8Array(koffi.view(cell, size).slice(0));
    const text = koffi.decode.string(cell, size);
    if (text.includes("\ufffd") && !isUtf8(koffi.view(cell, size).slice(0))) {
      this.fault = notUtf8();
      this.onMisencoded();
    }
    return text;
  }

  /** The address of the next row. After the last it is 0, and the result has been freed. */
  private fetch(result: Pointer): Pointer {
    const { mysql, handle } = this;
    this.attend();
    this.perform(mysql.fetchRow, result);
    const row = this.outcome.readBigUInt64LE();
    if (row !== 0n) return row;
    this.conclude(mysql.errorNumber(handle) === 0);
    mysql.freeResult(result);
    this.result = null;
    return row;
  }

  private attend(): void {
    try {
      if (this.interruption === undefined) pollBetweenRows();
    } catch (thrown) {
      this.interruption = { thrown };
    }
    if (this.interruption === undefined) return;
    const cancellation = (this.cancellation ??= new Cancellation(() => this.kill()));
    if (!withoutInterrupts(() => cancellation.insist())) this.mysql.mariadb?.shutDown(this.handle);
  }

  /** After a call that has read the start of a statement's answer. */
  private takeResult(): void {
    const { mysql, handle } = this;
    if (this.outcome.readInt32LE() !== 0) return this.conclude(false);
    this.result = mysql.useResult(handle);
    if (this.result === null) this.conclude(mysql.errorNumber(handle) === 0);
  }

  private conclude(succeeded: boolean): void {
    if (succeeded) return this.onSuccess();
    this.failed = true;
    this.fault = this.lastFault();
  }

  /** Goes on to the next statement's answer, if there is one. */
  private advance(): boolean {
    if (this.failed || this.mysql.moreResults(this.handle) === 0) return false;
    this.perform(this.mysql.nextResult, this.handle);
    this.takeResult();
    return true;
  }

  /** Reads all that the server has still to say, and then throws whatever has gone wrong. */
  private settle(): void {
    do while (this.result !== null) this.fetch(this.result);
    while (this.advance());
    const { fault, interruption } = this;
    this.fault = this.interruption = this.cancellation = undefined;
    if (interruption !== undefined) throw interruption.thrown;
    if (fault !== undefined) throw fault;
  }

  private perform<Rest extends unknown[]>(
    call: SlowCall<Rest>,
    subject: Pointer,
    ...rest: Rest
  ): void {
    this.outcome.fill(0);
    let needs = call.start(this.outcome, subject, ...rest);
    while (needs !== 0) needs = call.resume(this.outcome, subject, this.wait(needs));
    // The library has pointers into these until the call is over.
    rest.length = 0;
  }

  /** Gives the bits of what has happened. */
  private wait(needs: number): number {
    const { handle } = this;
    const { mariadb } = this.mysql;
    if (mariadb === undefined) return needs;
    const socket = mariadb.socket(handle);
    const direction = needs & WAIT.write ? "write" : "read";
    if (this.interruption === undefined) {
      try {
        const limit = needs & WAIT.timeout ? mariadb.timeoutMs(handle) : Infinity;
        return waitForDescriptor(socket, direction, limit) ? WAIT[direction] : WAIT.timeout;
      } catch (thrown) {
        this.interruption = { thrown };
      }
    }
    if (!this.connected) return WAIT.timeout;
    const cancellation = (this.cancellation ??= new Cancellation(() => this.kill()));
    if (!withoutInterrupts(() => cancellation.wait(socket, direction))) mariadb.shutDown(handle);
    return WAIT[direction];
  }

  /** Only another connection can stop a statement. */
  private kill(): void {
    const brief = [CONNECT_TIMEOUT, Buffer.from(Uint32Array.of(1).buffer)] as const;
    let other: MysqlLink | undefined;
    try {
      other = new MysqlLink({ ...this.destination, options: [...this.destination.options, brief] });
      other.all(`KILL QUERY ${this.mysql.threadId(this.handle)}`);
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
    } finally {
      other?.close();
    }
  }

  private lastFault(): Fault {
    const { mysql, handle } = this;
    const message = mysql.errorMessage(handle);
    return mysqlFault(mysql.errorNumber(handle), mysql.sqlState(handle), message);
  }
}
