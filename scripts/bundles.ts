/** Bundling the TypeScript. */
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { PACKED_NAME } from "../interpreter/runtime/archive.ts";

const COMMON: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  packages: "external",
  // An ES module, which Node 20 cannot `require`, so it is bundled.
  alias: { "get-east-asian-width": "./node_modules/get-east-asian-width/index.js" },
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

/** An application's bundle that is an ES module has no `require` for Node's own modules. */
const builtInsWithoutRequire: Plugin = {
  name: "built-ins",
  setup(builder) {
    builder.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: "built-in" }));
    builder.onLoad({ filter: /./, namespace: "built-in" }, ({ path }) => ({
      contents: `const name = "${path}"; module.exports = process.getBuiltinModule?.(name) ?? require(name);`,
    }));
  },
};

/**
 * esbuild declares every top-level name with `var`. V8 folds only a `const` into optimised code, so
 * this restores that for all names but those that a source declares with `let`.
 */
function withConstants(code: string, inputs: readonly string[]): string {
  const sources = inputs.map((path) => readFileSync(path, "utf8")).join("\n");
  const variables = new Set(sources.match(/(?<=^(?:export )?let )\w+/gm));
  // A name that two files share gets a number.
  const isVariable = (name: string): boolean =>
    variables.has(name) || variables.has(name.replace(/\d+$/, ""));
  return code.replace(/^var (\w+) = /gm, (line, name: string) =>
    isVariable(name) ? line : `const ${name} = `,
  );
}

/** A script whose value is a function of `require`, which runs the code afresh at each call. */
async function bundleAsFunction(
  entry: string,
  outfile: string,
  options: BuildOptions,
): Promise<void> {
  const { outputFiles, metafile } = await build({
    ...COMMON,
    ...options,
    entryPoints: [entry],
    write: false,
    metafile: true,
  });
  const opening = '(function (require) { "use strict"; var module = { exports: {} };';
  writeFileSync(
    outfile,
    `${opening}\n${withConstants(outputFiles[0].text, Object.keys(metafile.inputs))}\nreturn module.exports; })\n`,
  );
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
    installation: "scripts/installation.ts",
    program: "repl/program.ts",
    installer: "interpreter/extensions/systems/installer/main.ts",
  };
  await build({ ...COMMON, entryPoints, outdir: distribution });
  await build({
    ...COMMON,
    entryPoints: ["interpreter/embedding/index.ts"],
    outdir: distribution,
    external: [`./${PACKED_NAME}`],
    plugins: [builtInsWithoutRequire],
  });
  // One copy of the code serves both kinds of module, so `instanceof LispError` holds across them.
  writeFileSync(
    join(distribution, "index.mjs"),
    'export { createLisp, keyword, LispError } from "./index.js";\n',
  );
  copyFileSync("interpreter/embedding/public.d.ts", join(distribution, "index.d.ts"));
  writeFileSync(join(distribution, "index.d.mts"), 'export * from "./index.js";\n');
}
