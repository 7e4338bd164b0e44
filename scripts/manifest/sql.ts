/** Databases. */
import type { ModuleEntry } from "./entry.ts";

export const sql: readonly ModuleEntry[] = [
  // CLSQL.
  {
    name: "clsql",
    plugin: "sql/index.ts",
    folder: "sql/lisp/core",
    files: ["packages", "database", "back-ends", "statements", "transactions", "connect"],
  },
  { name: "clsql-conditions", folder: "sql/lisp/tools", files: ["conditions"] },
  {
    name: "clsql-servers",
    folder: "sql/lisp/tools",
    files: ["servers", "administration", "features"],
  },
  {
    name: "clsql-syntax",
    folder: "sql/lisp/syntax",
    files: ["output", "identifiers", "operators", "select", "records", "prepared", "reader"],
  },
  { name: "clsql-iteration", folder: "sql/lisp/tools", files: ["iteration", "recording"] },
  {
    name: "clsql-time",
    folder: "sql/lisp/time",
    files: ["calendar", "printing", "parsing", "intervals"],
  },
  {
    name: "clsql-schema",
    folder: "sql/lisp/schema",
    files: ["column-types", "definitions", "catalog", "sequences"],
  },
  {
    name: "clsql-objects",
    folder: "sql/lisp/objects",
    files: ["metaclass", "mapping", "tables", "storing", "selecting", "loading", "joins"],
  },
];
