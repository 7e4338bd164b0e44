/** The standard language. */
import type { ModuleEntry } from "./entry.ts";

export const standard: readonly ModuleEntry[] = [
  // Control, iteration and definition macros, and SETF. Nearly every program loads this.
  {
    name: "macros",
    folder: "stdlib-lisp/standard",
    files: [
      "evaluation/bootstrap",
      "control/iteration",
      "control/setf",
      "control/modify",
      "control/variables",
      "control/places",
      "control/selection",
    ],
  },

  // DEFSTRUCT.
  {
    name: "structures",
    folder: "stdlib-lisp/standard/structures",
    files: ["description", "constructors", "defstruct"],
  },

  // Establishing handlers and restarts, which needs no CLOS.
  {
    name: "handlers",
    folder: "stdlib-lisp/standard/conditions",
    files: ["handlers", "restarts", "assertions"],
  },

  // DEFTYPE.
  { name: "types", folder: "stdlib-lisp/standard/types", files: ["deftype"] },

  // Compiler macros that turn mapping and searching over a literal lambda into loops.
  {
    name: "sequence-loops",
    folder: "interpreter/compiler/optimise/lisp",
    files: ["loops", "mapping", "searching", "bits"],
  },

  // WITH-HASH-TABLE-ITERATOR.
  { name: "hash-tables", folder: "stdlib-lisp/standard/hash-tables", files: ["iterator"] },

  // Macros over packages, the reader and the printer.
  {
    name: "packages",
    folder: "stdlib-lisp",
    files: [
      "standard/packages/defpackage",
      "standard/packages/iteration",
      "extensions/package-locks",
      "standard/printer/macros",
      "standard/reader/standard-syntax",
    ],
  },

  // WITH-OPEN-FILE and its kin.
  {
    name: "streams",
    folder: "stdlib-lisp/standard/streams",
    files: ["macros", "specializable", "queries"],
  },

  // LOOP.
  {
    name: "loop",
    folder: "stdlib-lisp/standard/loop",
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
  { name: "format-definers", folder: "stdlib-lisp/standard/format", files: ["directives"] },
  {
    name: "format",
    folder: "stdlib-lisp/standard/format",
    files: ["syntax", "arguments", "basic-output", "radix-control", "format"],
  },
  {
    name: "format-control",
    folder: "stdlib-lisp/standard/format",
    files: ["brackets", "control-flow"],
  },
  { name: "format-errors", folder: "stdlib-lisp/standard/format", files: ["errors"] },
  { name: "format-floats", folder: "stdlib-lisp/standard/format", files: ["floating-point"] },
  { name: "format-numerals", folder: "stdlib-lisp/standard/format", files: ["numerals"] },
  { name: "format-layout", folder: "stdlib-lisp/standard/format", files: ["layout-control"] },

  // The package MOP, and the macros with which CLOS itself is written.
  { name: "mop-package", folder: "stdlib-lisp/standard/clos/support", files: ["package"] },
  { name: "clos-support", folder: "stdlib-lisp/standard/clos/support", files: ["metaobjects"] },

  // Classes, instances and generic functions: what signalling an error needs of CLOS.
  {
    name: "clos",
    folder: "stdlib-lisp/standard/clos",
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
    folder: "stdlib-lisp/standard/clos/definition",
    files: ["classes", "generic-functions", "methods"],
  },

  // DEFCLASS, DEFMETHOD and the other macros of CLOS.
  {
    name: "clos-syntax",
    folder: "stdlib-lisp/standard/clos/syntax",
    files: ["defclass", "defmethod", "access"],
  },

  // Condition classes, ERROR and SIGNAL.
  {
    name: "conditions",
    folder: "stdlib-lisp/standard/conditions",
    files: ["classes", "signalling", "correctable", "selection"],
  },

  // What the reports of undefined names add.
  { name: "spelling", folder: "stdlib-lisp/standard/conditions", files: ["spelling"] },

  // The parts of CLOS that most programs never reach.
  { name: "redefinition", folder: "stdlib-lisp/standard/clos", files: ["redefinition"] },
  {
    name: "combination",
    folder: "stdlib-lisp/standard/clos",
    files: ["combination", "define-combination"],
  },
  {
    name: "mop",
    folder: "stdlib-lisp/standard/clos/protocol",
    files: ["readers", "classes", "generic-functions"],
  },
  { name: "documentation", folder: "stdlib-lisp/standard/clos", files: ["documentation"] },
  { name: "load-forms", folder: "stdlib-lisp/standard/clos", files: ["load-forms"] },

  // The conditions that the reader signals.
  { name: "reader-errors", folder: "stdlib-lisp/standard/reader", files: ["conditions"] },

  // The pretty printer.
  {
    name: "pretty",
    folder: "stdlib-lisp/standard/pretty",
    files: ["logical-blocks", "data", "code", "dispatch"],
  },

  // The conditions for text that an external format cannot decode or encode.
  { name: "coding-errors", folder: "stdlib-lisp/standard/streams", files: ["coding-errors"] },

  // The compiler's warnings, and its check of FORMAT's arguments.
  { name: "warnings", folder: "stdlib-lisp/standard/evaluation", files: ["warnings"] },
  { name: "format-checks", folder: "stdlib-lisp/standard/evaluation", files: ["control-strings"] },

  // COMPILE, COMPILE-FILE and compilation units.
  { name: "compilation", folder: "stdlib-lisp/standard/evaluation", files: ["compile"] },
  // PROVIDE and REQUIRE.
  { name: "require", folder: "stdlib-lisp/standard/evaluation", files: ["require"] },

  // DESCRIBE, TRACE, TIME and the other tools of a session.
  {
    name: "apropos",
    folder: "stdlib-lisp/standard/environment",
    files: ["apropos", "lambda-lists"],
  },
  {
    name: "frames",
    folder: "stdlib-lisp/standard/environment",
    files: ["frames", "source-text"],
  },
  { name: "definitions", folder: "stdlib-lisp/standard/environment", files: ["definitions"] },
  {
    name: "docstrings",
    folder: "stdlib-lisp/standard/environment/docstrings",
    files: ["table", "control", "numbers", "collections", "input-output"],
  },
  {
    name: "variable-docstrings",
    folder: "stdlib-lisp/standard/environment/docstrings",
    files: ["variables"],
  },
  {
    name: "extension-docstrings",
    folder: "stdlib-lisp/standard/environment/docstrings",
    files: ["extensions"],
  },
  { name: "describe", folder: "stdlib-lisp/standard/environment", files: ["describe"] },
  { name: "time", folder: "stdlib-lisp/standard/environment", files: ["time"] },
  {
    name: "environment",
    folder: "stdlib-lisp/standard/environment",
    files: ["tools"],
  },
];
