/** V8's code caches. Each holds the functions that had run when it was saved. */
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  KERNEL_FILE,
  type Kernel,
  kernelScript,
  LIBRARY_FILE,
  startInstance,
} from "../interpreter/embedding/instance.ts";
import { codeCachePath, createCodeCache } from "../interpreter/runtime/code-cache.ts";

/** A program that does what most scripts do. */
export const WARM_UP_FILE = "warm-up.lisp";

function loadEverything(kernel: Kernel, distribution: string): void {
  const { modules }: { modules: string[] } = JSON.parse(
    readFileSync(join(distribution, LIBRARY_FILE), "utf8"),
  );
  kernel.load(kernel.api.pathnameFromNative(join(distribution, WARM_UP_FILE)));
  for (const name of modules)
    if (existsSync(join(distribution, "modules", `${name}.js`))) kernel.requireModule(name);
}

export function saveCodeCaches(distribution: string): void {
  const kernel = startInstance(distribution);
  kernel.api.host.stdout = (): void => undefined;
  const outcome = kernel.attempt(() => loadEverything(kernel, distribution));
  if ("failure" in outcome)
    throw new Error(`Loading the library failed: ${outcome.failure.report}`);
  const scripts = [
    ...kernel.loadedScripts,
    [KERNEL_FILE, kernelScript(kernel.api.host.distribution)] as const,
  ];
  for (const [name, script] of scripts) {
    // A package manager may share the old file with other installations.
    const path = join(distribution, codeCachePath(name));
    writeFileSync(`${path}.new`, createCodeCache(script));
    renameSync(`${path}.new`, path);
  }
}
