/** What Cleat supplies to outside libraries. */
import type { ModuleEntry } from "./entry.ts";

export const ports: readonly ModuleEntry[] = [
  // Built-in systems in place of portability layers that cannot know Cleat.
  { name: "trivial-garbage", folder: "stdlib-lisp/ports", files: ["trivial-garbage"] },
  { name: "cl-fad", folder: "stdlib-lisp/ports", files: ["cl-fad"] },
  { name: "closer-mop", folder: "stdlib-lisp/ports", files: ["closer-mop"] },
  {
    name: "trivial-gray-streams",
    folder: "stdlib-lisp/ports",
    files: ["trivial-gray-streams"],
  },
];
