/**
 * CLSQL's plug-in: the primitives through which sql/lisp/ reaches the drivers. `statement` is
 * always what the user gave, for conditions to show; `text` and `parameters` are what is sent.
 */
import { resolve } from "node:path";
import {
  arrayToList,
  checkCons,
  checkRange,
  checkString,
  checkSymbol,
  Cons,
  defineFunction,
  definePredicate,
  defineValuesFunction,
  elementKinds,
  host,
  isFloat,
  type List,
  listToArray,
  makeString,
  nativePath,
  pathnameFromNative,
  requireCapability,
  T,
  twoValues,
  typedVector,
  typeError,
  type Value,
} from "../interpreter/api.ts";
import type { Connection, ServerAddress, Surroundings } from "./drivers/driver.ts";
import { Fault } from "./drivers/driver.ts";
import { type Dialect, splitAtPlaceholders } from "./drivers/lexer.ts";
import { loadLibmysql } from "./drivers/libmysql.ts";
import { loadLibpq } from "./drivers/libpq.ts";
import { connectToMysql } from "./drivers/mysql.ts";
import { connectToPostgresql } from "./drivers/postgresql.ts";
import { connectToSqlite, loadSqlite } from "./drivers/sqlite.ts";
import {
  checkConnection,
  checkCursor,
  ConnectionHandle,
  CursorHandle,
  signalFault,
} from "./handles.ts";
import {
  checkResultTypes,
  encodableText,
  floatText,
  floatValue,
  RowConverter,
  toParameters,
} from "./rows.ts";

function checkDialect(value: Value): Dialect {
  const name = checkSymbol(value).name.toLowerCase();
  if (name === "sqlite3" || name === "postgresql" || name === "mysql") return name;
  return typeError(value, "(member :sqlite3 :postgresql :mysql)");
}

function surroundings(folders: Value): Surroundings {
  return {
    requireFiles: () => requireCapability("files"),
    filesAllowed: () => host.allow.files,
    libraryFolders: listToArray(folders).map((folder) => nativePath(folder)),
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

function connect(dialect: Dialect, target: Value, around: Surroundings): Connection {
  if (dialect === "sqlite3") return connectToSqlite(checkString(target), around);
  const address = serverAddress(target);
  return (dialect === "mysql" ? connectToMysql : connectToPostgresql)(address, around);
}

/** SQLite would stop reading at a NUL, and run only what stands before it. */
function statementText(value: Value): string {
  const text = encodableText(value);
  if (text.includes("\0")) throw new Fault("data", "The text of a statement has a NUL character.");
  return text;
}

/** Runs `action` on an open connection, with its faults and notices passed on to Lisp. */
function using<Result>(
  value: Value,
  statement: Value,
  action: (connection: Connection) => Result,
): Result {
  const handle = checkConnection(value);
  let result: Result;
  try {
    result = action(handle.open);
  } catch (thrown) {
    handle.reportNotices(true);
    signalFault(thrown, handle.database, statement);
  }
  handle.reportNotices();
  return result;
}

defineFunction("sql-driver-load", "dialect folders", (dialect: Value, folders: Value) => {
  requireCapability("sql");
  const load = { sqlite3: loadSqlite, postgresql: loadLibpq, mysql: loadLibmysql };
  try {
    load[checkDialect(dialect)](surroundings(folders).libraryFolders);
  } catch (thrown) {
    signalFault(thrown, null, null);
  }
  return T;
});

defineFunction(
  "sql-driver-connect",
  "database dialect target folders",
  (database: Value, dialect: Value, target: Value, folders: Value) => {
    requireCapability("sql");
    try {
      const connection = connect(checkDialect(dialect), target, surroundings(folders));
      return new ConnectionHandle(database, connection);
    } catch (thrown) {
      return signalFault(thrown, database, null);
    }
  },
);

defineFunction("sql-driver-close", "handle", (handle: Value) => {
  checkConnection(handle).close();
  return null;
});

for (const action of ["execute", "prepare"] as const) {
  defineFunction(
    `sql-driver-${action}`,
    "handle statement text parameters",
    (handle: Value, statement: Value, text: Value, parameters: Value) => {
      using(handle, statement, (connection) =>
        connection[action](statementText(text), toParameters(parameters)),
      );
      return null;
    },
  );
}

defineValuesFunction(
  "sql-driver-query",
  "handle statement text parameters result-types flatp names-p",
  (
    handle: Value,
    statement: Value,
    text: Value,
    parameters: Value,
    resultTypes: Value,
    flat: Value,
    wantNames: Value,
  ) => {
    const types = checkResultTypes(resultTypes);
    let names: List = null;
    const result = using(handle, statement, (connection) => {
      const source = connection.query(statementText(text), toParameters(parameters));
      if (wantNames !== null) names = arrayToList(source.columns.names.map(makeString));
      return new RowConverter(source.columns, types).all(source, flat !== null);
    });
    return twoValues(result, names);
  },
);

defineFunction(
  "sql-driver-open-cursor",
  "handle statement text parameters result-types",
  (value: Value, statement: Value, text: Value, parameters: Value, resultTypes: Value) => {
    const handle = checkConnection(value);
    const types = checkResultTypes(resultTypes);
    try {
      const cursor = handle.open.openCursor(statementText(text), toParameters(parameters));
      const converter = new RowConverter(cursor.columns, types);
      return new CursorHandle(handle, statement, cursor, converter);
    } catch (thrown) {
      return signalFault(thrown, handle.database, statement);
    }
  },
);

// The next row as a list, or NIL after the last.
defineFunction("sql-driver-next-row", "cursor", (value: Value) => {
  const handle = checkCursor(value);
  try {
    const row = handle.cursor.next();
    if (row !== undefined) return handle.converter.row(row);
  } catch (thrown) {
    signalFault(thrown, handle.owner.database, handle.statement);
  }
  handle.owner.reportNotices();
  return null;
});

defineFunction("sql-driver-close-cursor", "cursor", (value: Value) => {
  checkCursor(value).cursor.close();
  return null;
});

defineFunction("sql-driver-reset", "handle", (handle: Value) => {
  using(handle, null, (connection) => connection.reset());
  return null;
});

definePredicate("sql-driver-transaction-failed-p", "handle", (handle: Value) =>
  using(handle, null, (connection) => connection.transactionFailed()),
);

definePredicate("sql-driver-backslash-escapes-p", "handle", (handle: Value) =>
  using(handle, null, (connection) => connection.backslashEscapes()),
);

defineFunction(
  "sql-split-at-placeholders",
  "text dialect backslashes-p",
  (text: Value, dialect: Value, backslashes: Value) => {
    const parts = splitAtPlaceholders(
      checkString(text),
      checkDialect(dialect),
      backslashes !== null,
    );
    return arrayToList(parts.map((part) => (typeof part === "string" ? makeString(part) : part)));
  },
);

definePredicate("sql-select-text-p", "text", (text: Value) =>
  /^[\s(]*select\b/i.test(checkString(text)),
);

defineFunction("sql-join-reversed", "strings", (strings: Value) => {
  let text = "";
  for (let rest = strings; rest instanceof Cons; rest = rest.cdr)
    text = checkString(rest.car) + text;
  return makeString(text);
});

// As Lisp prints it, with E for every exponent marker, whatever the printer's variables say.
defineFunction("sql-float-text", "float", (float: Value) =>
  isFloat(float) ? makeString(floatText(floatValue(float), -3, 7, "")) : typeError(float, "float"),
);

defineFunction("sql-native-path", "pathname", (pathname: Value) =>
  makeString(nativePath(pathname)),
);

defineFunction("sql-native-pathname", "path", (path: Value) =>
  pathnameFromNative(resolve(checkString(path))),
);

defineFunction("sql-text-octets", "string", (string: Value) =>
  typedVector(elementKinds.u8, new TextEncoder().encode(checkString(string))),
);
