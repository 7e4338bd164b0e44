/** MySQL and MariaDB, through libmariadb or libmysqlclient. */
import { type Cursor, CursorRegistry } from "./cursor.ts";
import {
  type Cell,
  type Connection,
  Fault,
  NO_ROWS,
  type Notice,
  type Row,
  type RowSource,
  type ServerAddress,
  type Surroundings,
} from "./driver.ts";
import { type Libmysql, loadLibmysql, mysqlFault, shapeOf } from "./libmysql.ts";
import type { Pointer } from "./libraries.ts";
import { MysqlStatement } from "./mysql-statement.ts";
import { StatementCache } from "./statement-cache.ts";

const CLIENT_MULTI_STATEMENTS = 1 << 16;
const CLIENT_MULTI_RESULTS = 1 << 17;
const NEW_STATEMENT_METADATA = 2057;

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

class MysqlConnection implements Connection {
  readonly notices: Notice[] = [];
  private readonly mysql: Libmysql;
  private readonly handle: Pointer;
  private readonly cursors: CursorRegistry;
  private readonly cache = new StatementCache<MysqlStatement>((statement) => statement.close());

  constructor(mysql: Libmysql, handle: Pointer, surroundings: Surroundings) {
    this.mysql = mysql;
    this.handle = handle;
    this.cursors = new CursorRegistry(surroundings);
  }

  execute(text: string, parameters: Row): void {
    const source = this.submit(text, parameters);
    while (source.next() !== undefined);
  }

  query(text: string, parameters: Row): RowSource {
    return this.submit(text, parameters);
  }

  openCursor(text: string, parameters: Row): Cursor {
    return this.cursors.add(this.submit(text, parameters));
  }

  prepare(text: string): void {
    this.cursors.detachAll();
    this.statement(text);
  }

  transactionFailed(): boolean {
    return false;
  }

  reset(): void {
    this.cursors.detachAll();
    this.runText("ROLLBACK");
  }

  backslashEscapes(): boolean {
    // The library knows the session's NO_BACKSLASH_ESCAPES, and tells only by how it escapes.
    return this.mysql.escape(this.handle, Buffer.alloc(4), "\\", 1) === 2;
  }

  close(): void {
    this.cursors.abandonAll();
    this.cache.clear();
    this.mysql.close(this.handle);
  }

  private statement(text: string): MysqlStatement {
    return (
      this.cache.get(text) ??
      this.cache.add(text, new MysqlStatement(this.mysql, this.handle, text))
    );
  }

  /** The first result that has columns. Reading it to its end runs whatever follows it. */
  private submit(text: string, parameters: Row): RowSource {
    this.cursors.detachAll();
    if (parameters.length === 0) {
      this.cache.heed(text);
      return this.runText(text);
    }
    try {
      return this.statement(text).run(parameters);
    } catch (thrown) {
      this.cache.delete(text);
      // Another connection changed the columns of a table. Only a SELECT is safe to repeat.
      const stale = thrown instanceof Fault && thrown.details.code === NEW_STATEMENT_METADATA;
      if (!stale || !/^select\b/i.test(text)) throw thrown;
      return this.statement(text).run(parameters);
    }
  }

  private runText(text: string): RowSource {
    const { mysql, handle } = this;
    const bytes = Buffer.from(text);
    if (mysql.query(handle, bytes, bytes.length) !== 0) throw this.fault();
    for (;;) {
      const result = mysql.useResult(handle);
      if (result !== null) return this.rowsOf(result);
      if (mysql.errorNumber(handle) !== 0) throw this.fault();
      const status = mysql.nextResult(handle);
      if (status > 0) throw this.fault();
      if (status < 0) return NO_ROWS;
    }
  }

  private rowsOf(result: Pointer): RowSource {
    const { mysql, handle } = this;
    const { decode } = mysql.koffi;
    const columns = shapeOf(mysql, result);
    // Decoding a whole row at once would make koffi keep a new array type for each.
    const pointer = mysql.koffi.type("void *");
    const longSize = mysql.koffi.sizeof("unsigned long");
    let ended = false;
    const next = (): Row | undefined => {
      if (ended) return undefined;
      const row = mysql.fetchRow(result);
      if (row !== null) {
        const lengths = mysql.fetchLengths(result);
        return columns.binary.map((binary, index) => {
          const size = decode.ulong(lengths + BigInt(index * longSize));
          return this.readCell(decode(row, index * pointer.size, pointer), Number(size), binary);
        });
      }
      ended = true;
      const fault = mysql.errorNumber(handle) === 0 ? undefined : this.fault();
      const sound = this.skipResults(result);
      if (fault !== undefined || !sound) throw fault ?? this.fault();
      return undefined;
    };
    const close = (): void => {
      if (!ended) this.skipResults(result);
      ended = true;
    };
    return { columns, next, close };
  }

  private readCell(cell: Pointer | null, size: number, binary: boolean): Cell {
    const { koffi } = this.mysql;
    if (cell === null) return null;
    if (size === 0) return binary ? new Uint8Array(0) : "";
    return binary
      ? new Uint8Array(koffi.view(cell, size).slice(0))
      : koffi.decode.string(cell, size);
  }

  /** Frees `result` and all that follow it, and says whether their statements succeeded. */
  private skipResults(result: Pointer | null): boolean {
    const { mysql, handle } = this;
    for (; ; result = mysql.useResult(handle)) {
      if (result !== null) mysql.freeResult(result);
      const status = mysql.nextResult(handle);
      if (status !== 0) return status < 0 && mysql.errorNumber(handle) === 0;
    }
  }

  private fault(): Fault {
    const { mysql, handle } = this;
    const message = mysql.errorMessage(handle);
    return mysqlFault(mysql.errorNumber(handle), mysql.sqlState(handle), message);
  }
}

function encodeOptions(address: ServerAddress, surroundings: Surroundings): [number, Buffer][] {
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

export function connectToMysql(address: ServerAddress, surroundings: Surroundings): Connection {
  const mysql = loadLibmysql(surroundings.libraryFolders);
  const options = encodeOptions(address, surroundings);
  const handle = mysql.init(null);
  if (handle === null) throw new Fault("connect", "The MySQL client has no memory to connect.");
  for (const [number, value] of options) mysql.setOption(handle, number, value);
  const { user, password, database, port } = address;
  const [host, socket] = address.host?.startsWith("/")
    ? [null, address.host]
    : [address.host, null];
  const flags = CLIENT_MULTI_STATEMENTS | CLIENT_MULTI_RESULTS;
  if (mysql.connect(handle, host, user, password, database, port ?? 0, socket, flags) === null) {
    const details = { code: mysql.errorNumber(handle), secondaryCode: mysql.sqlState(handle) };
    const fault = new Fault("connect", mysql.errorMessage(handle), details);
    mysql.close(handle);
    throw fault;
  }
  const connection = new MysqlConnection(mysql, handle, surroundings);
  try {
    // CLSQL quotes names with double quotes on every database.
    const mode = "CONCAT_WS(',', NULLIF(@@sql_mode, ''), 'ANSI_QUOTES')";
    connection.execute(`SET SESSION sql_mode = ${mode}, autocommit = 1`, []);
  } catch (thrown) {
    connection.close();
    throw thrown;
  }
  return connection;
}
