/** UIOP, ASDF and Quicklisp. */
import type { ModuleEntry } from "./entry.ts";

export const systems: readonly ModuleEntry[] = [
  // UIOP. A script that only wants its arguments loads the first of these.
  {
    name: "uiop",
    folder: "stdlib-lisp/systems/uiop",
    files: ["package", "utilities", "strings", "process"],
  },
  { name: "uiop-errors", folder: "stdlib-lisp/systems/uiop", files: ["errors"] },
  { name: "uiop-packages", folder: "stdlib-lisp/systems/uiop", files: ["define-package"] },
  {
    name: "uiop-files",
    folder: "stdlib-lisp/systems/uiop",
    files: ["pathnames", "files", "streams", "temporary-files"],
  },
  { name: "uiop-programs", folder: "stdlib-lisp/systems/uiop", files: ["programs"] },
  { name: "uiop-building", folder: "stdlib-lisp/systems/uiop", files: ["building"] },

  // ASDF, and QL:QUICKLOAD.
  {
    name: "asdf",
    folder: "stdlib-lisp/systems",
    files: [
      "asdf/package",
      "asdf/components",
      "asdf/conditions",
      "asdf/ports",
      "../ports/table",
      "asdf/output-translations",
      "asdf/source-registry",
      "asdf/find-system",
      "asdf/defsystem",
      "asdf/inferred-systems",
      "asdf/operations",
      "asdf/bundles",
      "asdf/lisp-actions",
      "asdf/plan",
      "asdf/stamps",
      "asdf/operate",
      "quicklisp/install",
      "quicklisp/quickload",
    ],
  },
];
