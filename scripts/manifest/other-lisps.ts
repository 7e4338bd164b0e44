/** What programs and libraries that were written for other Lisps expect. */
import type { ModuleEntry } from "./entry.ts";

const folder = "stdlib-lisp/extensions/other-lisps";

export const otherLisps: readonly ModuleEntry[] = [
  { name: "float-traps", folder: "stdlib-lisp/extensions", files: ["float-traps"] },
  {
    name: "environments",
    folder: "stdlib-lisp/extensions/environments",
    files: ["information", "walker"],
  },
  { name: "aliases", folder, files: ["aliases"] },
  { name: "clos-names", folder, files: ["clos"] },
  { name: "gray-names", folder, files: ["gray"] },
  { name: "ecl-names", folder, files: ["ecl"] },
  // TRACE has the options of ECL, whose forms see a variable in SYS.
  { name: "trace", folder: "stdlib-lisp/standard/environment", files: ["trace"] },
  { name: "sbcl-names", folder, files: ["sbcl", "sbcl-advice"] },
  { name: "bsd-sockets", folder, files: ["bsd-sockets"] },
  { name: "sbcl-threads", folder, files: ["sbcl-threads", "sbcl-timers"] },
  { name: "sbcl-concurrency", folder, files: ["sbcl-concurrency"] },
  { name: "sbcl-posix", folder, files: ["sbcl-posix"] },
];
