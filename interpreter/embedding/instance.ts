/** Starts an instance from the built kernel. This file is outside that bundle, and runs it. */
import type { Script } from "node:vm";
import type * as KernelModule from "../kernel.ts";
import { compileCached } from "../runtime/code-cache.ts";
import { type Distribution, readText } from "../runtime/distribution.ts";
import { folderDistribution } from "./folder.ts";

export type Kernel = typeof KernelModule;
type KernelFunction = (require: NodeJS.Require) => Kernel;

export const KERNEL_FILE = "kernel.js";
export const LIBRARY_FILE = "modules/index.json";

const scripts = new Map<string, Script>();

export function kernelScript(distribution: Distribution): Script {
  let script = scripts.get(distribution.root);
  if (script === undefined) {
    script = compileCached(distribution, KERNEL_FILE, readText(distribution, KERNEL_FILE));
    scripts.set(distribution.root, script);
  }
  return script;
}

/** A string names a folder. The build passes the part of the library that it has compiled so far. */
export function startInstance(
  files: Distribution | string,
  library?: KernelModule.Library,
): Kernel {
  const distribution = typeof files === "string" ? folderDistribution(files) : files;
  const run = kernelScript(distribution).runInThisContext() as KernelFunction;
  const kernel = run(distribution.require);
  kernel.start(distribution, library ?? JSON.parse(readText(distribution, LIBRARY_FILE)));
  return kernel;
}
