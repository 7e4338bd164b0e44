/**
 * CLSQL's plug-in: the primitives through which sql/lisp/ reaches the drivers. `statement` is
 * always what the user gave, for conditions to show; `text` and `parameters` are what is sent.
 */
import { isAbsolute, resolve } from "node:path";
import {
  arrayToList,
  callLisp,
  checkCons,
  checkRange,
  checkString,
  Cons,
  defineFunction,
  definePredicate,
  defineValuesFunction,
  host,
  keyword,
  type List,
  listToArray,
  makeString,
  nativePath,
  pathnameFromNative,
  requireCapability,
  toFunction,
  toLispBoolean,
  twoValues,
  type Value,
} from "../interpreter/api.ts";
import "./attachments.ts";
import type { Connection, ServerAddress, Surroundings } from "./drivers/driver.ts";
import { Fault } from "./drivers/driver.ts";
import { loadLibmysql } from "./drivers/libmysql.ts";
import { loadLibpq } from "./drivers/libpq.ts";
import { loadedFiles } from "./drivers/libraries.ts";
import { connectToMysql } from "./drivers/mysql.ts";
import { connectToPostgresql } from "./drivers/postgresql.ts";
import { absoluteName, fileOf, loadSqlite } from "./drivers/sqlite-files.ts";
import { connectToSqlite } from "./drivers/sqlite.ts";
import {
  checkConnection,
  checkCursor,
  ConnectionHandle,
  CursorHandle,
  signalFault,
} from "./handles.ts";
import { checkResultTypes, encodableText, RowConverter, toParameters } from "./rows.ts";
import { codingOf, dialectOf } from "./text.ts";
import { checkTurn, Turn } from "./turns.ts";

/** `..` is left to the system, as it means something else after a symbolic link. */
function absolutePath(path: string): string {
  if (isAbsolute(path)) return path;
  return `${resolve(checkString(callLisp("clsql-sys::working-directory")))}/${path}`;
}

function surroundings(folders: Value): Surroundings {
  return {
    requireFiles: () => requireCapability("files"),
    filesAllowed: () => host.allow.files,
    // A library from a folder of the program's choice is as powerful as any foreign code.
    libraryFolders: host.allow.ffi ? listToArray(folders).map((folder) => nativePath(folder)) : [],
    warningsWanted: () => callLisp("clsql-sys::warnings-wanted-p") !== null,
    resolve: absolutePath,
  };
}

/** From the list (host database user password port options), whose options are an alist. */
function serverAddress(fields: Value): ServerAddress {
  const text = (field: Value): string | null => {
    const string = field === null ? null : checkString(field);
    if (string?.includes("\0"))
      throw new Fault("connect", "The specification has a NUL character.");
    return string;
  };
  const [server, database, user, password, port, options] = listToArray(fields);
  const pairs = listToArray(options).map(checkCons);
  return {
    host: text(server),
    database: text(database),
    user: text(user),
    password: text(password),
    port: port === null ? null : checkRange(port, 0, 65535),
    options: new Map(pairs.map(({ car, cdr }) => [checkString(car), text(cdr) ?? ""])),
  };
}

function connect(type: Value, target: Value, encoding: Value, around: Surroundings): Connection {
  const dialect = dialectOf(type);
  if (dialect === "sqlite3")
    return connectToSqlite(checkString(target), codingOf(encoding), around);
  const address = serverAddress(target);
  return (dialect === "mysql" ? connectToMysql : connectToPostgresql)(address, around);
}

/** C would stop reading at a NUL, and run only what stands before it. */
function statementText(value: Value): string {
  const text = encodableText(value);
  if (text.includes("\0")) throw new Fault("data", "The text of a statement has a NUL character.");
  return text;
}

// Gives the name of what it has loaded.
defineFunction("sql-driver-load", "type folders", (type: Value, folders: Value) => {
  requireCapability("sql");
  const load = { sqlite3: loadSqlite, postgresql: loadLibpq, mysql: loadLibmysql };
  try {
    load[dialectOf(type)](surroundings(folders).libraryFolders);
  } catch (thrown) {
    signalFault(thrown, null, null);
  }
  const title = { sqlite3: "SQLite", postgresql: "PostgreSQL", mysql: "MySQL" }[dialectOf(type)];
  return makeString(loadedFiles.get(title) ?? "better-sqlite3");
});

defineFunction(
  "sql-driver-connect",
  "database type target encoding folders",
  (database: Value, type: Value, target: Value, encoding: Value, folders: Value) => {
    requireCapability("sql");
    try {
      return new ConnectionHandle(database, connect(type, target, encoding, surroundings(folders)));
    } catch (thrown) {
      return signalFault(thrown, database, null);
    }
  },
);

defineFunction("sql-driver-close", "handle", (handle: Value) => {
  checkConnection(handle).close();
  return null;
});

defineFunction(
  "sql-driver-execute",
  "handle statement text parameters",
  (handle: Value, statement: Value, text: Value, parameters: Value) => {
    checkConnection(handle).use(statement, (connection) =>
      connection.execute(statementText(text), toParameters(parameters)),
    );
    return null;
  },
);

defineFunction("sql-driver-check", "handle text", (handle: Value, text: Value) => {
  checkConnection(handle).use(text, (connection) => connection.check(statementText(text)));
  return null;
});

defineValuesFunction(
  "sql-driver-query",
  "handle statement text parameters result-types names-p",
  (
    handle: Value,
    statement: Value,
    text: Value,
    parameters: Value,
    resultTypes: Value,
    wantNames: Value,
  ) => {
    const types = checkResultTypes(resultTypes);
    let names: List = null;
    const result = checkConnection(handle).use(statement, (connection) => {
      const source = connection.query(statementText(text), toParameters(parameters));
      if (wantNames !== null) names = arrayToList(source.columns.names.map(makeString));
      return new RowConverter(source.columns, types).all(source);
    });
    return twoValues(result, names);
  },
);

// The second value is the number of columns. Notices wait for the first rows, as a handler that
// left now would leave the cursor open.
defineValuesFunction(
  "sql-driver-open-cursor",
  "handle statement text parameters result-types",
  (value: Value, statement: Value, text: Value, parameters: Value, resultTypes: Value) => {
    const handle = checkConnection(value);
    const types = checkResultTypes(resultTypes);
    const cursor = handle.useQuietly(statement, (connection) =>
      connection.openCursor(statementText(text), toParameters(parameters)),
    );
    const converter = new RowConverter(cursor.columns, types);
    const opened = new CursorHandle(handle, statement, cursor, converter);
    return twoValues(opened, cursor.columns.names.length);
  },
);

// A list of the next rows, which is empty after the last.
defineFunction("sql-driver-next-rows", "cursor", (value: Value) => {
  const { owner, statement, cursor, converter } = checkCursor(value);
  const head = new Cons(null, null);
  let last = head;
  owner.use(statement, () =>
    cursor.nextBatch((row) => (last = last.cdr = new Cons(converter.row(row), null))),
  );
  return head.cdr;
});

defineFunction("sql-driver-close-cursor", "cursor", (value: Value) => {
  const { owner, statement, cursor } = checkCursor(value);
  if (owner.isOpen) owner.useQuietly(statement, () => cursor.close());
  return null;
});

const STATES = {
  none: keyword("NONE"),
  open: keyword("OPEN"),
  failed: keyword("FAILED"),
  renewed: keyword("RENEWED"),
};

defineFunction("sql-driver-transaction-state", "handle", (handle: Value) =>
  checkConnection(handle).useQuietly(null, (connection) => STATES[connection.transactionState()]),
);

definePredicate("sql-driver-backslash-escapes-p", "handle", (handle: Value) =>
  checkConnection(handle).use(null, (connection) => connection.backslashEscapes()),
);

defineFunction("sql-require-ffi", "", () => {
  requireCapability("ffi");
  return null;
});

defineFunction("sql-native-path", "pathname", (pathname: Value) =>
  makeString(nativePath(pathname)),
);

definePredicate(
  "sql-process-directory-p",
  "pathname",
  (pathname: Value) => resolve(nativePath(pathname)) === resolve(),
);

// The absolute path of the file of an SQLite database, or NIL if it has none.
defineFunction("sql-database-file", "name", (name: Value) => {
  const file = fileOf(checkString(name));
  return file === undefined ? null : makeString(absolutePath(file));
});

// A name that stays right when the current directory changes.
defineFunction("sql-absolute-database-name", "name", (name: Value) =>
  makeString(absoluteName(checkString(name), surroundings(null))),
);

defineFunction("sql-native-pathname", "path", (path: Value) =>
  pathnameFromNative(checkString(path)),
);

// Threads

defineFunction("sql-make-turn", "", () => new Turn());

// FUNCTION is told whether the thread that last had the turn ended while keeping it.
defineValuesFunction("sql-call-in-turn", "turn function", (value: Value, body: Value) => {
  const turn = checkTurn(value);
  const orphaned = turn.enter();
  try {
    return toFunction(body)(toLispBoolean(orphaned));
  } finally {
    turn.leave();
  }
});

defineFunction("sql-keep-turn", "turn keep-p", (turn: Value, keep: Value) => {
  checkTurn(turn).keep(keep !== null);
  return null;
});

definePredicate("sql-my-turn-p", "turn", (turn: Value) => checkTurn(turn).isMine);
