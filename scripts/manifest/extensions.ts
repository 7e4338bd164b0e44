/** What Cleat has beyond the standard. */
import type { ModuleEntry } from "./entry.ts";

export const extensions: readonly ModuleEntry[] = [
  // EXT:PROCESS-COMMAND-ARGS.
  { name: "command-arguments", folder: "stdlib-lisp/extensions", files: ["command-arguments"] },

  // What EXT:FINALIZE needs.
  { name: "finalizers", folder: "stdlib-lisp/extensions", files: ["finalizers"] },

  // Gray streams.
  {
    name: "gray",
    folder: "stdlib-lisp/extensions/gray",
    files: ["package", "classes", "input", "output"],
  },

  // The JS package.
  { name: "js", folder: "stdlib-lisp/extensions/js", files: ["js"] },
  { name: "js-host", folder: "stdlib-lisp/extensions/js", files: ["host"] },
  { name: "js-errors", folder: "stdlib-lisp/extensions/js", files: ["errors"] },
];
