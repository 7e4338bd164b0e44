/** The part of libmariadb, or else of libmysqlclient, that the MySQL driver calls. */
import type { LibraryHandle, TypeObject } from "koffi";
import { type ColumnKind, type Columns, Fault } from "./driver.ts";
import { type Koffi, loadClientLibrary, loadKoffi, type Pointer } from "./libraries.ts";

/** A C string that stays where it is while a call that was given it is suspended. */
type Text = Uint8Array | null;

/**
 * A call that may wait for the server. `start` and `resume` give 0 once it is over, with its value
 * in `outcome`, and otherwise the bits of `WAIT` for what it needs.
 */
export interface SlowCall<Rest extends unknown[]> {
  start(outcome: Uint8Array, subject: Pointer, ...rest: Rest): number;
  resume(outcome: Uint8Array, subject: Pointer, ready: number): number;
}

export const WAIT = { read: 1, write: 2, timeout: 8 };

/** What only libmariadb has. */
interface Mariadb {
  socket(connection: Pointer): number;
  timeoutMs(connection: Pointer): number;
  information(connection: Pointer, subject: number, value: Uint32Array): number;
  shutDown(connection: Pointer): number;
}

export interface Libmysql {
  readonly koffi: Koffi;
  /** The start of MYSQL_FIELD. */
  readonly field: TypeObject;
  readonly mariadb: Mariadb | undefined;
  init(nothing: null): Pointer | null;
  setOption(connection: Pointer, option: number, value: Uint8Array | null): number;
  readonly connect: SlowCall<
    [host: Text, user: Text, password: Text, name: Text, port: number, socket: Text, flags: number]
  >;
  readonly query: SlowCall<[text: Uint8Array, length: number]>;
  readonly nextResult: SlowCall<[]>;
  readonly fetchRow: SlowCall<[]>;
  close(connection: Pointer): void;
  errorNumber(connection: Pointer): number;
  errorMessage(connection: Pointer): string;
  sqlState(connection: Pointer): string;
  warningCount(connection: Pointer): number;
  affectedRows(connection: Pointer): number | bigint;
  threadId(connection: Pointer): number | bigint;
  useResult(connection: Pointer): Pointer | null;
  moreResults(connection: Pointer): number;
  fetchLengths(result: Pointer): Pointer;
  fieldCount(result: Pointer): number;
  fetchField(result: Pointer, index: number): Pointer;
  freeResult(result: Pointer): void;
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

function mariadbFunctions(library: LibraryHandle): Mariadb | undefined {
  try {
    return {
      socket: library.func("int mysql_get_socket(void *)"),
      timeoutMs: library.func("unsigned int mysql_get_timeout_value_ms(void *)"),
      information: library.func("uint8_t mariadb_get_info(void *, int, void *)"),
      shutDown: library.func("int mariadb_cancel(void *)"),
    };
  } catch {
    return undefined;
  }
}

let loaded: Libmysql | undefined;

export function loadLibmysql(folders: readonly string[]): Libmysql {
  if (loaded !== undefined) return loaded;
  const koffi = loadKoffi();
  const library = loadClientLibrary(koffi, LIBRARY, folders);
  const mariadb = mariadbFunctions(library);
  // libmysqlclient cannot suspend these calls, so there each is over when it returns.
  const slow = <Rest extends unknown[]>(
    type: string,
    name: string,
    ...rest: string[]
  ): SlowCall<Rest> => {
    if (mariadb !== undefined) {
      return {
        start: library.func(`${name}_start`, "int", ["void *", "void *", ...rest]),
        resume: library.func(`${name}_cont`, "int", ["void *", "void *", "int"]),
      };
    }
    const call = library.func(name, type, ["void *", ...rest]);
    const start = (outcome: Uint8Array, ...all: unknown[]): number => {
      koffi.encode(outcome, type, call(...all));
      return 0;
    };
    return { start, resume: () => 0 };
  };
  const texts = ["void *", "void *", "void *", "void *"];
  return (loaded = {
    koffi,
    mariadb,
    field: structure(koffi, [
      ["const char *", "name"],
      ["void *", "originalName table originalTable database catalog defaultValue"],
      ["unsigned long", "length maximumLength"],
      ["unsigned int", "length1 length2 length3 length4 length5 length6 length7"],
      ["unsigned int", "flags decimals characterSet type"],
    ]),
    init: library.func("void *mysql_init(void *)"),
    setOption: library.func("int mysql_options(void *, int, void *)"),
    connect: slow("void *", "mysql_real_connect", ...texts, "uint", "void *", "ulong"),
    query: slow("int", "mysql_real_query", "void *", "ulong"),
    nextResult: slow("int", "mysql_next_result"),
    fetchRow: slow("void *", "mysql_fetch_row"),
    close: library.func("void mysql_close(void *)"),
    errorNumber: library.func("unsigned int mysql_errno(void *)"),
    errorMessage: library.func("const char *mysql_error(void *)"),
    sqlState: library.func("const char *mysql_sqlstate(void *)"),
    warningCount: library.func("unsigned int mysql_warning_count(void *)"),
    affectedRows: library.func("int64_t mysql_affected_rows(void *)"),
    threadId: library.func("unsigned long mysql_thread_id(void *)"),
    useResult: library.func("void *mysql_use_result(void *)"),
    moreResults: library.func("uint8_t mysql_more_results(void *)"),
    fetchLengths: library.func("void *mysql_fetch_lengths(void *)"),
    fieldCount: library.func("unsigned int mysql_num_fields(void *)"),
    fetchField: library.func("void *mysql_fetch_field_direct(void *, unsigned int)"),
    freeResult: library.func("void mysql_free_result(void *)"),
  });
}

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

/** A row changed since it was read, a lock's time-out and a deadlock. */
const CONFLICTS = [1020, 1205, 1213];
const STATEMENT_TIMEOUTS = [1969, 3024];
/** Shutdown, packet too large, killed, gone, lost (twice) and idle for too long. */
const CONNECTION_LOSSES = [1053, 1153, 1927, 2006, 2013, 2055, 4031];

export function mysqlFault(code: number, state: string, message: string): Fault {
  const details = { code, secondaryCode: state };
  if (CONNECTION_LOSSES.includes(code)) return new Fault("lost", message, details);
  if (STATEMENT_TIMEOUTS.includes(code)) return new Fault("timeout", message, details);
  return new Fault(CONFLICTS.includes(code) ? "temporary" : "data", message, details);
}
