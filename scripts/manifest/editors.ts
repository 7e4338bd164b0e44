/** The back end for Swank and Slynk, the servers of SLIME and SLY. */
import type { ModuleEntry } from "./entry.ts";

const folder = "stdlib-lisp/ports/swank";

export const editors: readonly ModuleEntry[] = [
  { name: "swank-loading", folder, files: ["loading"] },
  {
    name: "swank-back-end",
    folder,
    files: ["interface", "sockets", "threads", "places", "compiling", "debugging", "definitions"],
  },
];
