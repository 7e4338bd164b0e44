/** The external symbols of EXT. Each is a promise to users: it stays in every later release. */
export const EXTENSION_NAMES: readonly string[] = [
  // The process
  "*ARGS*",
  "GETENV",
  "PROCESS-COMMAND-ARGS",
  "QUIT",
  "RUN-PROGRAM",

  // Packages
  "ADD-PACKAGE-LOCAL-NICKNAME",
  "LOCK-PACKAGE",
  "PACKAGE-LOCAL-NICKNAMES",
  "PACKAGE-LOCALLY-NICKNAMED-BY-LIST",
  "PACKAGE-LOCKED-P",
  "REMOVE-PACKAGE-LOCAL-NICKNAME",
  "UNLOCK-PACKAGE",
  "WITH-UNLOCKED-PACKAGES",
  "WITHOUT-PACKAGE-LOCKS",

  // Limits and memory
  "GET-LIMIT",
  "SET-LIMIT",

  // LOOP
  "DEFINE-LOOP-PATH",

  // Conditions
  "INTERACTIVE-INTERRUPT",
  "STACK-OVERFLOW",

  // Streams and files

  // Numbers

  // Tables
];
