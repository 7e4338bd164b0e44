/** The command line's Lisp half. */
import type { ModuleEntry } from "./entry.ts";

export const repl: readonly ModuleEntry[] = [
  // What the command line adds: suggestions for undefined names, and the REPL with its debugger.
  { name: "suggestions", folder: "repl/lisp", files: ["suggestions"] },
  { name: "repl", folder: "repl/lisp", files: ["results", "entries", "frames", "debugger"] },
];
