/** Starts an instance from the built kernel. This file is outside that bundle, and runs it. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Script } from "node:vm";
import type * as KernelModule from "../kernel.ts";
import { compileCached } from "../runtime/code-cache.ts";

export type Kernel = typeof KernelModule;
type KernelFunction = (require: NodeJS.Require) => Kernel;

const scripts = new Map<string, Script>();

export function kernelPath(distribution: string): string {
  return join(distribution, "kernel.js");
}

export function libraryPath(distribution: string): string {
  return join(distribution, "modules", "index.json");
}

export function kernelScript(distribution: string): Script {
  const path = kernelPath(distribution);
  let script = scripts.get(path);
  if (script === undefined)
    scripts.set(path, (script = compileCached(path, readFileSync(path, "utf8"), path)));
  return script;
}

/** The build passes the part of the library that it has compiled so far. */
export function startInstance(distribution: string, library?: KernelModule.Library): Kernel {
  const run = kernelScript(distribution).runInThisContext() as KernelFunction;
  const kernel = run(createRequire(kernelPath(distribution)));
  const index =
    library ??
    (JSON.parse(readFileSync(libraryPath(distribution), "utf8")) as KernelModule.Library);
  kernel.start(distribution, index);
  return kernel;
}
