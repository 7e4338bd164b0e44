/** V8's code caches. Each holds the functions that had run when it was saved. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { KERNEL_FILE, kernelScript, startInstance } from "../interpreter/embedding/instance.ts";
import { codeCachePath } from "../interpreter/runtime/code-cache.ts";

/** A program that does what most scripts do. */
const WARM_UP = "scripts/warm-up.lisp";

export function saveCodeCaches(distribution: string, modules: readonly string[]): void {
  const kernel = startInstance(distribution);
  kernel.api.host.stdout = (): void => undefined;
  const outcome = kernel.attempt(() => {
    kernel.load(kernel.api.pathnameFromNative(WARM_UP));
    for (const name of modules) kernel.requireModule(name);
  });
  if ("failure" in outcome)
    throw new Error(`Loading the library failed: ${outcome.failure.report}`);
  const scripts = [
    [KERNEL_FILE, kernelScript(kernel.api.host.distribution)] as const,
    ...kernel.loadedScripts,
  ];
  for (const [name, script] of scripts)
    writeFileSync(join(distribution, codeCachePath(name)), script.createCachedData());
}
