/** What Cleat has beyond the standard. */
import type { ModuleEntry } from "./entry.ts";

export const extensions: readonly ModuleEntry[] = [
  // EXT:PROCESS-COMMAND-ARGS.
  { name: "command-arguments", folder: "stdlib-lisp/extensions", files: ["command-arguments"] },

  // The conditions of EXT:SET-LIMIT.
  { name: "limits", folder: "stdlib-lisp/extensions", files: ["limits"] },

  // What EXT:FINALIZE needs.
  { name: "finalizers", folder: "stdlib-lisp/extensions", files: ["finalizers"] },

  // Gray streams.
  {
    name: "gray",
    folder: "stdlib-lisp/extensions/gray",
    files: ["package", "classes", "input", "output"],
  },

  // Threads: the MP package.
  { name: "mp", folder: "stdlib-lisp/extensions/mp", files: ["package", "processes", "locks"] },
  { name: "mp-class", folder: "stdlib-lisp/extensions/mp", files: ["class"] },
  { name: "mp-deadlock", folder: "stdlib-lisp/extensions/mp", files: ["deadlock"] },
  { name: "mp-counting", folder: "stdlib-lisp/extensions/mp", files: ["counting"] },
  { name: "mp-atomics", folder: "stdlib-lisp/extensions/mp", files: ["atomics"] },

  { name: "sockets", folder: "stdlib-lisp/extensions", files: ["sockets"] },

  // The JS package.
  { name: "js", folder: "stdlib-lisp/extensions/js", files: ["js"] },
  { name: "js-host", folder: "stdlib-lisp/extensions/js", files: ["host"] },
  { name: "js-errors", folder: "stdlib-lisp/extensions/js", files: ["errors"] },
];
