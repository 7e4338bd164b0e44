/** Builds `dist/`. With `--quick`, Lisp modules are compiled again only if they have changed. */
import { chmodSync, copyFileSync, cpSync, mkdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { KERNEL_FILE } from "../interpreter/embedding/instance.ts";
import { codeCachePath } from "../interpreter/runtime/code-cache.ts";
import { buildAddon } from "./addon.ts";
import { bundleKernel, bundlePrograms } from "./bundles.ts";
import { saveCodeCaches, WARM_UP_FILE } from "./code-caches.ts";
import { hashFiles, sourcesUnder } from "./hashing.ts";
import { buildLibrary } from "./library.ts";
import { manifest } from "./manifest/index.ts";
import { packFiles } from "./packed.ts";

async function main(quick: boolean): Promise<void> {
  const distribution = resolve("dist");
  mkdirSync(join(distribution, "modules"), { recursive: true });
  const kernel = join(distribution, KERNEL_FILE);
  rmSync(codeCachePath(kernel), { force: true });
  const kernelHash = hashFiles(sourcesUnder("interpreter"));
  const stamp = hashFiles(
    sourcesUnder(
      ...new Set(manifest.filter(({ files }) => files.length > 0).map(({ folder }) => folder)),
    ),
    kernelHash,
  );
  await Promise.all([
    bundleKernel(kernel, stamp),
    bundlePrograms(distribution),
    buildAddon(distribution),
  ]);
  copyFileSync(
    "interpreter/primitives/characters/unicode-names.br",
    join(distribution, "unicode-names.br"),
  );
  cpSync("stdlib-lisp/ports/back-ends", join(distribution, "ports"), {
    recursive: true,
    preserveTimestamps: true,
  });
  copyFileSync(join("scripts", WARM_UP_FILE), join(distribution, WARM_UP_FILE));
  chmodSync(join(distribution, "cleat.js"), 0o755);
  await buildLibrary(distribution, kernelHash, quick);
  packFiles(distribution);
  // A quick build goes on without a module that fails, and the library then cannot be loaded whole.
  if (!process.exitCode) saveCodeCaches(distribution);
}

main(process.argv.includes("--quick")).catch((error: unknown) => {
  console.error(error instanceof Error ? error.stack : error);
  process.exit(1);
});
