/** MySQL's prepared statements, whose values travel in MYSQL_BIND structures. */
import { type Cell, Fault, NO_ROWS, type Row, type RowSource } from "./driver.ts";
import { FIELD_TYPE, type Libmysql, mysqlFault, shapeOf } from "./libmysql.ts";
import type { Pointer } from "./libraries.ts";

const NO_MORE_ROWS = 100;
const FETCH_FAILED = 1;

/** Each value has a cell: its length, its NULL flag, and then its data. */
const NULL_AT = 8;
const DATA_AT = 16;
/** Enough for any number or time as text. A longer value is fetched apart. */
const RESULT_DATA_SIZE = 496;

/** An array of MYSQL_BIND, with the cells that it points to. It must outlive C's use of it. */
class Bindings {
  readonly binds: Buffer;
  readonly cells: Buffer[] = [];

  constructor(mysql: Libmysql, values: readonly { type: number; size: number }[]) {
    const { koffi, bind } = mysql;
    const spans = values.map(({ size }) => DATA_AT + 8 * Math.ceil((size + 1) / 8));
    // A buffer of its own, as V8 may move a small one that lives in its heap.
    const memory = Buffer.from(new ArrayBuffer(spans.reduce((sum, span) => sum + span, 0)));
    this.binds = Buffer.from(new ArrayBuffer(bind.size * values.length));
    let offset = 0;
    values.forEach(({ type, size }, index) => {
      const cell = koffi.address(memory) + BigInt(offset);
      koffi.encode(this.binds, index * bind.size, bind, {
        length: cell,
        isNull: cell + BigInt(NULL_AT),
        buffer: cell + BigInt(DATA_AT),
        bufferLength: size,
        bufferType: type,
      });
      this.cells.push(memory.subarray(offset, (offset += spans[index])));
    });
  }
}

function describeParameter(cell: Cell): { type: number; size: number } {
  if (cell === null) return { type: FIELD_TYPE.null, size: 0 };
  if (typeof cell === "bigint") return { type: FIELD_TYPE.longLong, size: 8 };
  if (typeof cell === "string") return { type: FIELD_TYPE.string, size: Buffer.byteLength(cell) };
  if (typeof cell !== "number") return { type: FIELD_TYPE.blob, size: cell.length };
  if (Number.isFinite(cell)) return { type: FIELD_TYPE.double, size: 8 };
  throw new Fault("data", `MySQL cannot hold the number ${cell}.`);
}

function bindParameters(mysql: Libmysql, parameters: Row): Bindings {
  const descriptions = parameters.map(describeParameter);
  const bindings = new Bindings(mysql, descriptions);
  parameters.forEach((value, index) => {
    const cell = bindings.cells[index];
    cell.writeUInt32LE(descriptions[index].size);
    if (value === null) cell[NULL_AT] = 1;
    else if (typeof value === "bigint") cell.writeBigInt64LE(value, DATA_AT);
    else if (typeof value === "number") cell.writeDoubleLE(value, DATA_AT);
    else if (typeof value === "string") cell.write(value, DATA_AT);
    else cell.set(value, DATA_AT);
  });
  return bindings;
}

export class MysqlStatement {
  private readonly mysql: Libmysql;
  private readonly handle: Pointer;
  /** What the library has pointers into. */
  private parameters: Bindings | undefined;
  private results: Bindings | undefined;

  constructor(mysql: Libmysql, connection: Pointer, text: string) {
    const handle = mysql.statementInit(connection);
    if (handle === null) throw new Fault("data", "The MySQL client has no memory for a statement.");
    this.mysql = mysql;
    this.handle = handle;
    const bytes = Buffer.from(text);
    if (mysql.statementPrepare(handle, bytes, bytes.length) === 0) return;
    const fault = this.fault();
    this.close();
    throw fault;
  }

  run(parameters: Row): RowSource {
    const { mysql, handle } = this;
    if (mysql.statementParameterCount(handle) !== parameters.length) {
      throw new Fault("data", "The statement has a placeholder for which there is no value.");
    }
    this.parameters = bindParameters(mysql, parameters);
    this.check(mysql.statementBindParameters(handle, this.parameters.binds));
    this.check(mysql.statementExecute(handle));
    const metadata = mysql.statementMetadata(handle);
    if (metadata === null) {
      this.finish();
      return NO_ROWS;
    }
    const columns = shapeOf(mysql, metadata);
    mysql.freeResult(metadata);
    // The library turns every type into text, as the server does for a plain query.
    const asText = { type: FIELD_TYPE.string, size: RESULT_DATA_SIZE };
    if (this.results?.cells.length !== columns.names.length) {
      this.results = new Bindings(mysql, Array(columns.names.length).fill(asText));
    }
    const { binds, cells } = this.results;
    this.check(mysql.statementBindResult(handle, binds));
    let ended = false;
    const next = (): Row | undefined => {
      if (ended) return undefined;
      const status = mysql.statementFetch(handle);
      if (status !== NO_MORE_ROWS && status !== FETCH_FAILED) {
        return cells.map((cell, index) => this.readCell(cell, index, columns.binary[index]));
      }
      ended = true;
      this.check(status === FETCH_FAILED ? 1 : 0);
      this.finish();
      return undefined;
    };
    const close = (): void => {
      if (!ended) this.skipResults();
      ended = true;
    };
    return { columns, next, close };
  }

  close(): void {
    this.mysql.statementClose(this.handle);
  }

  private readCell(cell: Buffer, column: number, binary: boolean): Cell {
    if (cell[NULL_AT] !== 0) return null;
    const size = cell.readUInt32LE();
    if (size > RESULT_DATA_SIZE) {
      const whole = new Bindings(this.mysql, [{ type: FIELD_TYPE.string, size }]);
      this.check(this.mysql.statementFetchColumn(this.handle, whole.binds, column, 0));
      cell = whole.cells[0];
    }
    const end = DATA_AT + size;
    return binary
      ? new Uint8Array(cell.subarray(DATA_AT, end))
      : cell.toString("utf8", DATA_AT, end);
  }

  /** Passes over unread rows, and the further results of a CALL. Says whether all were sound. */
  private skipResults(): boolean {
    let status: number;
    do {
      this.mysql.statementFreeResult(this.handle);
      status = this.mysql.statementNextResult(this.handle);
    } while (status === 0);
    return status < 0;
  }

  private finish(): void {
    if (!this.skipResults()) throw this.fault();
  }

  private check(status: number): void {
    if (status !== 0) throw this.fault();
  }

  private fault(): Fault {
    const { mysql, handle } = this;
    const message = mysql.statementErrorMessage(handle);
    return mysqlFault(mysql.statementErrorNumber(handle), mysql.statementSqlState(handle), message);
  }
}
