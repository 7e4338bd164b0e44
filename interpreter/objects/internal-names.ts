/**
 * What CLEAT-INTERNALS exports: the names of CLEAT-CORE that `sql/` and `ffi/` may use. The package
 * is unstable, so unlike a name in EXT, one of these may change or go in any release.
 */
export const INTERNAL_NAMES: readonly string[] = [
  // Definitions and errors
  "DEFINITION",
  "ERROR-OF-TYPE",
  "FUNCTION-ARITY",
  "METHODS-OF",

  // The stack
  "CURRENT-FRAMES",
  "EVALUATE-IN-FRAME",
  "FRAME-ARGUMENTS",
  "FRAME-NAME",
  "FRAME-PLACE",
  "FRAME-TEXT",
  "FRAME-VARIABLES",
  "NOTE-SECRET",
  "PRINT-FRAMES",

  // Threads
  "CALL-ATOMICALLY",
  "CURRENT-THREAD",
  // Waiting
  "AWAIT-DESCRIPTOR",

  // The compiler
  "KNOWN-THE",

  // Types that plug-ins define
  "FOREIGN-POINTER",
];
