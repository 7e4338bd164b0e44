/** Standalone programs. */
import type { ModuleEntry } from "./entry.ts";

const folder = "stdlib-lisp/systems/programs";

export const programs: readonly ModuleEntry[] = [
  { name: "program-running", folder, files: ["running"] },
  { name: "program-building", folder, files: ["forms", "recording", "building"] },
];
