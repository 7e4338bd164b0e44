/** Node's own modules that are slow to load, and that most programs never need. */
import { createRequire } from "node:module";

interface NodeModules {
  "node:child_process": typeof import("node:child_process");
  "node:crypto": typeof import("node:crypto");
  "node:inspector": typeof import("node:inspector");
  "node:os": typeof import("node:os");
  "node:tty": typeof import("node:tty");
  "node:v8": typeof import("node:v8");
  "node:vm": typeof import("node:vm");
  "node:worker_threads": typeof import("node:worker_threads");
}

export type NodeModuleLoader = <Name extends keyof NodeModules>(name: Name) => NodeModules[Name];

export const nodeModule: NodeModuleLoader = (name) => createRequire(process.execPath)(name);
