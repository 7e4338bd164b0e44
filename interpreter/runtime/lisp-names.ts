/**
 * Every Lisp function that TypeScript calls by name, with the arguments that it is given. A final
 * `...` stands for any further ones. `tsc` checks each `callLisp` against its row, and the build
 * checks that each function exists and takes that many arguments.
 */
export const LISP_FUNCTIONS = {
  // The standard's own functions
  character: "object",
  complex: "real imaginary",
  equal: "x y",
  eval: "form",
  "file-namestring": "pathname",
  "find-package": "name",
  format: "destination control ...",
  "fresh-line": "",
  "make-array": "dimensions ...",
  "make-broadcast-stream": "",
  "make-pathname": "...",
  "parse-namestring": "text",
  "pathname-directory": "pathname",
  pathnamep: "object",
  prin1: "object",
  "print-object": "object stream",
  "stream-error-stream": "condition",
  subtypep: "type supertype",
  terpri: "",
  "type-of": "object",
  "vector-push-extend": "element vector",

  // Conditions
  "cerror-of-type": "remedy type initargs control ...",
  error: "datum ...",
  "error-of-type": "type initargs control ...",
  "host-error": "message",
  "invoke-debugger": "condition",
  "reader-error-position": "condition",
  "sbcl-namesake": "symbol",
  "stack-overflow-error": "",
  "unbound-variable-error": "name",
  "undefined-function-error": "name",
  warn: "datum ...",

  // The compiler
  "compiler-warn": "severity place control arguments",
  "format-argument-range": "control",
  "function-arity": "function",
  "literal-load-forms": "object",
  "type-predicate": "specifier",

  // CLOS
  "ensure-built-in-class": "name stream-p",
  "look-up-and-set-slot": "value object name",
  "look-up-slot-boundp": "object name",
  "look-up-slot-value": "object name",
  "make-structure-class": "name layout parent",
  "slot-unbound": "class instance name",
  "update-obsolete-instance": "instance",

  // The printer
  "output-pretty-object": "object stream",
  "output-pretty-structure": "structure stream",
  "rebuilding-form": "object",

  // Streams
  "signal-decoding-error": "stream place encoding octets",
  "signal-encoding-error": "stream place encoding character",

  // Interrupts, threads and memory
  "call-finalizer": "function",
  "report-thread-failure": "name report location",
  "signal-deadlock": "waits caller",
  "signal-binding-overflow": "size",
  "signal-heap-exhausted": "size setter can-grow-p",
  "signal-interrupt": "",
  "signal-socket-error": "socket action code reason",
  "signal-socket-timeout": "socket action",

  // Systems and programs
  "build-for-command": "output",
  "install-for-command": "",

  // JavaScript
  "divert-warning": "condition function",
  "milliseconds-of-time": "structure",
  "time-of-milliseconds": "milliseconds",
  "install-function": "name function lambda-list documentation",
  "make-javascript-error": "thrown message",

  // The REPL
  "call-at-level": "function",
  "call-keywords": "operator argument outer-operator",
  "operator-parameters": "name",
  "prompt-text": "",
  "run-entry": "text",
  "suggestion-for": "condition",

  // Editors
  "process-server-file": "name loading-p function",
  "serve-for-ever": "",
  "start-swank-for-command": "port",

  // CLSQL
  "clsql-sys::report-notice": "database message signalled-p",
  "clsql-sys::signal-driver-fault": "kind database statement message code secondary-code",
  "clsql-sys::warnings-wanted-p": "",
  "clsql-sys::working-directory": "",
} as const;

export type LispName = keyof typeof LISP_FUNCTIONS;

type Each<Words extends string, Item> = Words extends ""
  ? []
  : Words extends "..."
    ? Item[]
    : Words extends `${string} ${infer Rest}`
      ? [Item, ...Each<Rest, Item>]
      : [Item];

/** A tuple of one `Item` for each argument in the function's row. */
export type ArgumentsOf<Name extends LispName, Item> = Each<(typeof LISP_FUNCTIONS)[Name], Item>;
