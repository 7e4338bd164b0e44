/** CLSQL. */
import type { ModuleEntry } from "./entry.ts";

function part(name: string, folder: string, ...files: string[]): ModuleEntry {
  return { name: `clsql-${name}`, folder: `sql/lisp/${folder}`, files };
}

export const sql: readonly ModuleEntry[] = [
  {
    name: "clsql",
    plugin: "sql/index.ts",
    folder: "sql/lisp/core",
    files: ["packages", "dialect", "database", "back-ends", "drivers", "statements", "connect"],
  },
  part("transactions", "core", "transactions"),
  part("conditions", "tools", "conditions"),
  part("pools", "tools", "pools"),
  part("servers", "tools", "servers"),
  part("administration", "tools", "administration", "features", "large-objects"),
  part(
    "syntax",
    "syntax",
    ...["output", "identifiers", "operators", "select", "records", "shapes", "reader"],
  ),
  part("parameters", "syntax", "parameters", "prepared"),
  part("iteration", "tools", "cursors", "iteration", "recording"),
  part("time", "time", "calendar", "printing", "parsing", "intervals", "accessors"),
  part("schema", "schema", "column-types", "definitions", "catalog", "sequences"),
  part(
    "objects",
    "objects",
    ...["metaclass", "mapping", "records", "tables", "storing", "selecting", "loading", "joins"],
  ),
  part("sqlite", "dialects", "sqlite"),
  part("postgresql", "dialects", "postgresql"),
  part("mysql", "dialects", "mysql"),
  part("utilities", "back-ends", "utilities"),
  part("odbc", "back-ends", "odbc"),
  part("foreign", "back-ends", "foreign"),
  part("internals", "tools", "internals"),
  part("unused", "tools", "unused"),
];
