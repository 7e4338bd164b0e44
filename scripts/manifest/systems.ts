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
  { name: "uiop-symbols", folder: "stdlib-lisp/systems/uiop", files: ["symbols"] },
  { name: "uiop-timestamps", folder: "stdlib-lisp/systems/uiop", files: ["timestamps"] },
  { name: "uiop-deprecation", folder: "stdlib-lisp/systems/uiop", files: ["deprecation"] },
  { name: "uiop-configuration", folder: "stdlib-lisp/systems/uiop", files: ["configuration"] },
  {
    name: "uiop-pathname-components",
    folder: "stdlib-lisp/systems/uiop",
    files: ["pathname-components"],
  },
  { name: "uiop-images", folder: "stdlib-lisp/systems/uiop", files: ["images"] },
  { name: "uiop-text", folder: "stdlib-lisp/systems/uiop", files: ["text"] },
  { name: "uiop-build-settings", folder: "stdlib-lisp/systems/uiop", files: ["build-settings"] },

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
      "asdf/lisp-actions",
      "asdf/plan",
      "asdf/stamps",
      "asdf/operate",
      "programs/held-systems",
      "quicklisp/install",
      "quicklisp/quickload",
    ],
  },
  {
    name: "asdf-bundles",
    folder: "stdlib-lisp/systems",
    files: ["asdf/bundles", "programs/program-op"],
  },
  { name: "asdf-older-names", folder: "stdlib-lisp/systems/asdf", files: ["older-names"] },
];
