/**
 * The library, in the order in which it is compiled. At run time each module loads when something
 * that it defines is first needed. While a module compiles it can run only itself and those above
 * it, but its functions may call anything.
 */
export interface ModuleEntry {
  readonly name: string;
  /** A TypeScript entry that declares the module's primitives, and runs before its Lisp. */
  readonly plugin?: string;
  /** The folder of `files`, from the project's root. */
  readonly folder: string;
  /** Lisp sources, without `.lisp`. */
  readonly files: readonly string[];
}

export const manifest: readonly ModuleEntry[] = [
  // Control, iteration and definition macros, and SETF. Nearly every program loads this.
  {
    name: "macros",
    folder: "stdlib-lisp/macros",
    files: ["bootstrap", "iteration", "setf", "modify", "variables", "places", "selection"],
  },

  // DEFSTRUCT.
  {
    name: "structures",
    folder: "stdlib-lisp/structures",
    files: ["description", "constructors", "defstruct"],
  },

  // Establishing handlers and restarts, which needs no CLOS.
  {
    name: "handlers",
    folder: "stdlib-lisp/handlers",
    files: ["handlers", "restarts", "assertions"],
  },

  // DEFTYPE.
  { name: "types", folder: "stdlib-lisp/types", files: ["deftype"] },

  // Compiler macros that turn mapping and searching over a literal lambda into loops.
  {
    name: "open-coding",
    folder: "stdlib-lisp/open-coding",
    files: ["loops", "mapping", "searching", "bits"],
  },

  // WITH-HASH-TABLE-ITERATOR.
  { name: "hash-tables", folder: "stdlib-lisp/hash-tables", files: ["iterator"] },

  // Macros over packages, the reader and the printer.
  {
    name: "packages",
    folder: "stdlib-lisp/packages",
    files: ["defpackage", "iteration", "locks", "printing"],
  },

  // WITH-OPEN-FILE and its kin.
  { name: "streams", folder: "stdlib-lisp/streams", files: ["macros", "specializable", "queries"] },

  // LOOP.
  {
    name: "loop",
    folder: "stdlib-lisp/loop",
    files: [
      "clauses",
      "tokens",
      "variables",
      "drivers",
      "paths",
      "parser",
      "accumulation",
      "expansion",
    ],
  },

  // FORMAT. All but its commonest directives stand apart, as nearly every script loads it.
  { name: "format-definers", folder: "stdlib-lisp/format", files: ["directives"] },
  {
    name: "format",
    folder: "stdlib-lisp/format",
    files: ["syntax", "arguments", "basic-output", "radix-control", "format"],
  },
  { name: "format-control", folder: "stdlib-lisp/format", files: ["brackets", "control-flow"] },
  { name: "format-errors", folder: "stdlib-lisp/format", files: ["errors"] },
  { name: "format-floats", folder: "stdlib-lisp/format", files: ["floating-point"] },
  { name: "format-numerals", folder: "stdlib-lisp/format", files: ["numerals"] },
  { name: "format-layout", folder: "stdlib-lisp/format", files: ["layout-control"] },

  // The package MOP, and the macros with which CLOS itself is written.
  { name: "mop-package", folder: "stdlib-lisp/clos/support", files: ["package"] },
  { name: "clos-support", folder: "stdlib-lisp/clos/support", files: ["metaobjects"] },

  // Classes, instances and generic functions: what signalling an error needs of CLOS.
  {
    name: "clos",
    folder: "stdlib-lisp/clos",
    files: [
      "classes",
      "finalization",
      "slots",
      "generic-functions",
      "dispatch",
      "instances",
      "constructors",
      "printing",
    ],
  },

  // Defining classes, generic functions and methods.
  {
    name: "clos-definitions",
    folder: "stdlib-lisp/clos/definition",
    files: ["classes", "generic-functions", "methods"],
  },

  // DEFCLASS, DEFMETHOD and the other macros of CLOS.
  {
    name: "clos-syntax",
    folder: "stdlib-lisp/clos/syntax",
    files: ["defclass", "defmethod", "access"],
  },

  // Condition classes, ERROR and SIGNAL.
  {
    name: "conditions",
    folder: "stdlib-lisp/conditions",
    files: ["classes", "signalling", "correctable", "selection"],
  },

  // The parts of CLOS that most programs never reach.
  { name: "redefinition", folder: "stdlib-lisp/clos", files: ["redefinition"] },
  { name: "combination", folder: "stdlib-lisp/clos", files: ["combination", "define-combination"] },
  {
    name: "mop",
    folder: "stdlib-lisp/clos/protocol",
    files: ["readers", "classes", "generic-functions"],
  },
  { name: "documentation", folder: "stdlib-lisp/clos", files: ["documentation"] },
  { name: "load-forms", folder: "stdlib-lisp/clos", files: ["load-forms"] },

  // The conditions that the reader signals.
  { name: "reader-errors", folder: "stdlib-lisp/reader", files: ["conditions"] },

  // The pretty printer.
  {
    name: "pretty",
    folder: "stdlib-lisp/pretty",
    files: ["typesetter", "logical-blocks", "data", "code", "dispatch"],
  },

  // The conditions for text that an external format cannot decode or encode.
  { name: "coding-errors", folder: "stdlib-lisp/streams", files: ["coding-errors"] },

  // EXT:PROCESS-COMMAND-ARGS.
  { name: "command-arguments", folder: "stdlib-lisp/system", files: ["command-arguments"] },

  // What EXT:FINALIZE needs.
  { name: "finalizers", folder: "stdlib-lisp/system", files: ["finalizers"] },

  // Gray streams.
  { name: "gray", folder: "stdlib-lisp/gray", files: ["package", "classes", "input", "output"] },

  // COMPILE, COMPILE-FILE and compilation units.
  { name: "compilation", folder: "stdlib-lisp/compilation", files: ["units", "compile"] },
  // PROVIDE and REQUIRE.
  { name: "require", folder: "stdlib-lisp/compilation", files: ["require"] },

  // DESCRIBE, TRACE, TIME and the other tools of a session.
  { name: "apropos", folder: "stdlib-lisp/environment", files: ["apropos", "lambda-lists"] },
  { name: "describe", folder: "stdlib-lisp/environment", files: ["describe"] },
  { name: "trace", folder: "stdlib-lisp/environment", files: ["trace"] },
  { name: "time", folder: "stdlib-lisp/environment", files: ["time"] },
  {
    name: "environment",
    plugin: "repl/memory-plugin.ts",
    folder: "stdlib-lisp/environment",
    files: ["tools"],
  },

  // What the command line adds: suggestions for undefined names, and the REPL with its debugger.
  { name: "suggestions", folder: "stdlib-lisp/repl", files: ["suggestions"] },
  { name: "repl", folder: "stdlib-lisp/repl", files: ["results", "entries", "debugger"] },

  // UFFI and the FFI package.
  {
    name: "uffi",
    plugin: "ffi/index.ts",
    folder: "ffi/lisp",
    files: ["packages", "types", "floats", "objects", "strings", "functions", "libraries"],
  },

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

  // The JS package.
  { name: "js", folder: "stdlib-lisp/js", files: ["js"] },
  { name: "js-errors", folder: "stdlib-lisp/js", files: ["errors"] },

  // UIOP. A script that only wants its arguments loads the first of these.
  {
    name: "uiop",
    folder: "stdlib-lisp/uiop",
    files: ["package", "utilities", "strings", "process"],
  },
  { name: "uiop-errors", folder: "stdlib-lisp/uiop", files: ["errors"] },
  { name: "uiop-packages", folder: "stdlib-lisp/uiop", files: ["define-package"] },
  {
    name: "uiop-files",
    folder: "stdlib-lisp/uiop",
    files: ["pathnames", "files", "streams", "temporary-files"],
  },
  { name: "uiop-programs", folder: "stdlib-lisp/uiop", files: ["programs"] },
  { name: "uiop-building", folder: "stdlib-lisp/uiop", files: ["building"] },

  // ASDF, and QL:QUICKLOAD.
  {
    name: "asdf",
    folder: "stdlib-lisp/asdf",
    files: [
      "package",
      "components",
      "conditions",
      "output-translations",
      "source-registry",
      "find-system",
      "defsystem",
      "inferred-systems",
      "operations",
      "lisp-actions",
      "plan",
      "stamps",
      "operate",
      "quicklisp",
    ],
  },

  // Built-in systems in place of portability layers that cannot know Cleat.
  { name: "trivial-garbage", folder: "stdlib-lisp/portability", files: ["trivial-garbage"] },
  { name: "cl-fad", folder: "stdlib-lisp/portability", files: ["cl-fad"] },
  { name: "closer-mop", folder: "stdlib-lisp/portability", files: ["closer-mop"] },
  {
    name: "trivial-gray-streams",
    folder: "stdlib-lisp/portability",
    files: ["trivial-gray-streams"],
  },
];
