/** Bundling the TypeScript. */
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";

const COMMON: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  packages: "external",
  logLevel: "warning",
};

/** A plug-in gets the kernel of the instance that loads it, and no copy of its own. */
const kernelAsExternal: Plugin = {
  name: "kernel-api",
  setup(builder) {
    builder.onResolve({ filter: /interpreter\/api\.ts$/ }, () => ({
      path: "cleat:api",
      external: true,
    }));
  },
};

/** A script whose value is a function of `require`, which runs the code afresh at each call. */
async function bundleAsFunction(
  entry: string,
  outfile: string,
  options: BuildOptions,
): Promise<void> {
  const { outputFiles } = await build({
    ...COMMON,
    ...options,
    entryPoints: [entry],
    write: false,
  });
  const opening = '(function (require) { "use strict"; var module = { exports: {} };';
  writeFileSync(outfile, `${opening}\n${outputFiles[0].text}\nreturn module.exports; })\n`);
}

export function bundleKernel(outfile: string, stamp: string): Promise<void> {
  return bundleAsFunction("interpreter/kernel.ts", outfile, {
    define: { BUILD_STAMP: JSON.stringify(stamp) },
  });
}

export function bundlePlugin(entry: string, outfile: string): Promise<void> {
  return bundleAsFunction(entry, outfile, { plugins: [kernelAsExternal] });
}

/** What Node runs directly: the command, and the package's entry. */
export async function bundlePrograms(distribution: string): Promise<void> {
  const entryPoints = {
    cleat: "repl/main.ts",
    worker: "repl/worker.ts",
    index: "interpreter/embedding/index.ts",
  };
  await build({ ...COMMON, entryPoints, outdir: distribution });
  // One copy of the code serves both kinds of module, so `instanceof LispError` holds across them.
  writeFileSync(
    join(distribution, "index.mjs"),
    'export { createLisp, LispError } from "./index.js";\n',
  );
  copyFileSync("interpreter/embedding/public.d.ts", join(distribution, "index.d.ts"));
  writeFileSync(join(distribution, "index.d.mts"), 'export * from "./index.js";\n');
}
