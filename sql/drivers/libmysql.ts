/** The part of the client API that libmariadb and libmysqlclient have in common. */
import type { TypeObject } from "koffi";
import { type ColumnKind, type Columns, Fault } from "./driver.ts";
import { type Koffi, loadClientLibrary, loadKoffi, type Pointer } from "./libraries.ts";

type Text = string | null;

export interface Libmysql {
  readonly koffi: Koffi;
  /** The start of MYSQL_FIELD, and the whole of MYSQL_BIND. */
  readonly field: TypeObject;
  readonly bind: TypeObject;
  init(nothing: null): Pointer | null;
  setOption(connection: Pointer, option: number, value: Uint8Array): number;
  connect(
    connection: Pointer,
    host: Text,
    user: Text,
    password: Text,
    database: Text,
    port: number,
    socket: Text,
    flags: number,
  ): Pointer | null;
  close(connection: Pointer): void;
  errorNumber(connection: Pointer): number;
  errorMessage(connection: Pointer): string;
  sqlState(connection: Pointer): string;
  escape(connection: Pointer, to: Uint8Array, from: string, length: number): number | bigint;
  query(connection: Pointer, text: Uint8Array, length: number): number;
  useResult(connection: Pointer): Pointer | null;
  nextResult(connection: Pointer): number;
  fetchRow(result: Pointer): Pointer | null;
  fetchLengths(result: Pointer): Pointer;
  fieldCount(result: Pointer): number;
  fetchField(result: Pointer, index: number): Pointer;
  freeResult(result: Pointer): void;
  statementInit(connection: Pointer): Pointer | null;
  statementPrepare(statement: Pointer, text: Uint8Array, length: number): number;
  statementParameterCount(statement: Pointer): number;
  statementBindParameters(statement: Pointer, binds: Uint8Array): number;
  statementExecute(statement: Pointer): number;
  statementMetadata(statement: Pointer): Pointer | null;
  statementBindResult(statement: Pointer, binds: Uint8Array): number;
  statementFetch(statement: Pointer): number;
  statementFetchColumn(statement: Pointer, bind: Uint8Array, column: number, offset: 0): number;
  statementFreeResult(statement: Pointer): number;
  statementNextResult(statement: Pointer): number;
  statementClose(statement: Pointer): number;
  statementErrorNumber(statement: Pointer): number;
  statementErrorMessage(statement: Pointer): string;
  statementSqlState(statement: Pointer): string;
}

const LIBRARY = {
  title: "MySQL",
  files: {
    linux: [
      "libmariadb.so.3",
      "libmariadb.so",
      ...[24, 23, 22, 21, 20].map((version) => `libmysqlclient.so.${version}`),
      "libmysqlclient.so",
    ],
    darwin: [
      "libmariadb.3.dylib",
      "libmysqlclient.dylib",
      "/opt/homebrew/opt/mariadb-connector-c/lib/libmariadb.3.dylib",
      "/usr/local/opt/mariadb-connector-c/lib/libmariadb.3.dylib",
    ],
    win32: ["libmariadb.dll", "libmysql.dll"],
  },
  packages: "libmariadb3 (Debian, Ubuntu) or mariadb-connector-c (Fedora, Alpine, Homebrew)",
};

function structure(koffi: Koffi, members: readonly [type: string, names: string][]): TypeObject {
  const entries = members.flatMap(([type, names]) => names.split(" ").map((name) => [name, type]));
  return koffi.struct(Object.fromEntries(entries));
}

let loaded: Libmysql | undefined;

export function loadLibmysql(folders: readonly string[]): Libmysql {
  if (loaded !== undefined) return loaded;
  const koffi = loadKoffi();
  const library = loadClientLibrary(koffi, LIBRARY, folders);
  return (loaded = {
    koffi,
    field: structure(koffi, [
      ["const char *", "name"],
      ["void *", "originalName table originalTable database catalog defaultValue"],
      ["unsigned long", "length maximumLength"],
      ["unsigned int", "length1 length2 length3 length4 length5 length6 length7"],
      ["unsigned int", "flags decimals characterSet type"],
    ]),
    bind: structure(koffi, [
      ["void *", "length isNull buffer error row store fetch skip"],
      ["unsigned long", "bufferLength offset lengthValue"],
      ["unsigned int", "flags packLength bufferType"],
      ["uint8_t", "errorValue isUnsigned longDataUsed isNullValue"],
      ["void *", "extension"],
    ]),
    init: library.func("void *mysql_init(void *)"),
    setOption: library.func("int mysql_options(void *, int, void *)"),
    connect: library.func(
      "void *mysql_real_connect(void *, str, str, str, str, unsigned int, str, unsigned long)",
    ),
    close: library.func("void mysql_close(void *)"),
    errorNumber: library.func("unsigned int mysql_errno(void *)"),
    errorMessage: library.func("const char *mysql_error(void *)"),
    sqlState: library.func("const char *mysql_sqlstate(void *)"),
    escape: library.func("long mysql_real_escape_string(void *, void *, str, unsigned long)"),
    query: library.func("int mysql_real_query(void *, void *, unsigned long)"),
    useResult: library.func("void *mysql_use_result(void *)"),
    nextResult: library.func("int mysql_next_result(void *)"),
    fetchRow: library.func("void *mysql_fetch_row(void *)"),
    fetchLengths: library.func("void *mysql_fetch_lengths(void *)"),
    fieldCount: library.func("unsigned int mysql_num_fields(void *)"),
    fetchField: library.func("void *mysql_fetch_field_direct(void *, unsigned int)"),
    freeResult: library.func("void mysql_free_result(void *)"),
    statementInit: library.func("void *mysql_stmt_init(void *)"),
    statementPrepare: library.func("int mysql_stmt_prepare(void *, void *, unsigned long)"),
    statementParameterCount: library.func("unsigned long mysql_stmt_param_count(void *)"),
    statementBindParameters: library.func("uint8_t mysql_stmt_bind_param(void *, void *)"),
    statementExecute: library.func("int mysql_stmt_execute(void *)"),
    statementMetadata: library.func("void *mysql_stmt_result_metadata(void *)"),
    statementBindResult: library.func("uint8_t mysql_stmt_bind_result(void *, void *)"),
    statementFetch: library.func("int mysql_stmt_fetch(void *)"),
    statementFetchColumn: library.func(
      "int mysql_stmt_fetch_column(void *, void *, unsigned int, unsigned long)",
    ),
    statementFreeResult: library.func("uint8_t mysql_stmt_free_result(void *)"),
    statementNextResult: library.func("int mysql_stmt_next_result(void *)"),
    statementClose: library.func("uint8_t mysql_stmt_close(void *)"),
    statementErrorNumber: library.func("unsigned int mysql_stmt_errno(void *)"),
    statementErrorMessage: library.func("const char *mysql_stmt_error(void *)"),
    statementSqlState: library.func("const char *mysql_stmt_sqlstate(void *)"),
  });
}

export const FIELD_TYPE = { double: 5, null: 6, longLong: 8, blob: 252, string: 254 };
const INTEGER_TYPES = [1, 2, 3, 8, 9];
const FLOAT_TYPES = [4, 5];
/** VARCHAR, BIT, the four BLOBs, VAR_STRING, STRING and GEOMETRY. */
const STRING_TYPES = [15, 16, 249, 250, 251, 252, 253, 254, 255];
const BINARY_CHARACTER_SET = 63;

export interface ResultShape extends Columns {
  /** Which columns hold octets rather than text. */
  readonly binary: readonly boolean[];
}

interface Field {
  name: string;
  type: number;
  characterSet: number;
}

function kindOf({ type }: Field): ColumnKind {
  if (INTEGER_TYPES.includes(type)) return "integer";
  return FLOAT_TYPES.includes(type) ? "float" : "other";
}

export function shapeOf(mysql: Libmysql, result: Pointer): ResultShape {
  const fields = Array.from({ length: mysql.fieldCount(result) }, (_, index): Field =>
    mysql.koffi.decode(mysql.fetchField(result, index), mysql.field),
  );
  return {
    names: fields.map((field) => field.name),
    kinds: fields.map(kindOf),
    binary: fields.map(
      (field) => field.characterSet === BINARY_CHARACTER_SET && STRING_TYPES.includes(field.type),
    ),
  };
}

const DEADLOCK = 1213;
const LOCK_WAIT_TIMEOUT = 1205;
const STATEMENT_TIMEOUTS = [1969, 3024];
/** Shutdown, packet too large, killed, gone, lost (twice) and idle for too long. */
const CONNECTION_LOSSES = [1053, 1153, 1927, 2006, 2013, 2055, 4031];

export function mysqlFault(code: number, state: string, message: string): Fault {
  const lost = CONNECTION_LOSSES.includes(code);
  const details = { code, secondaryCode: state, endedTransaction: lost || code === DEADLOCK };
  if (lost) return new Fault("lost", message, details);
  if (STATEMENT_TIMEOUTS.includes(code)) return new Fault("timeout", message, details);
  const temporary = code === DEADLOCK || code === LOCK_WAIT_TIMEOUT;
  return new Fault(temporary ? "temporary" : "data", message, details);
}
