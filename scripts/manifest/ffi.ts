/** C libraries. */
import type { ModuleEntry } from "./entry.ts";

export const ffi: readonly ModuleEntry[] = [
  // UFFI and the FFI package.
  {
    name: "uffi",
    plugin: "ffi/index.ts",
    folder: "ffi/lisp",
    files: ["packages", "types", "floats", "objects", "strings", "functions", "libraries"],
  },
  // CFFI's back end.
  { name: "cffi-sys", folder: "stdlib-lisp/ports", files: ["cffi"] },
];
