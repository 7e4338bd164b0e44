/** Compiling the Lisp modules, each in a fresh instance that can load those before it. */
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Kernel, LIBRARY_FILE, startInstance } from "../interpreter/embedding/instance.ts";
import type { Library } from "../interpreter/kernel.ts";
import { codeCachePath } from "../interpreter/runtime/code-cache.ts";
import { bundlePlugin } from "./bundles.ts";
import { hashFiles } from "./hashing.ts";
import { checkLispNames } from "./lisp-names.ts";
import { manifest, type ModuleEntry } from "./manifest/index.ts";

type Compiled = ReturnType<Kernel["compileModule"]>;

/** What is kept of a module's last compilation. `own` hashes its sources, and `all` what it rests on too. */
interface Record extends Omit<Compiled, "text"> {
  readonly own: string;
  readonly all: string;
}

const RECORDS = ".cache/modules";

function sourcesOf({ folder, files }: ModuleEntry): string[] {
  return files.map((file) => resolve(folder, `${file}.lisp`));
}

function compile(distribution: string, library: Library, entry: ModuleEntry): Compiled {
  const kernel = startInstance(distribution, library);
  const run = (): Compiled =>
    kernel.compileModule(entry.name, sourcesOf(entry), entry.plugin !== undefined);
  const outcome = kernel.attempt(run);
  kernel.streams.flushStandardStreams();
  if ("result" in outcome) return outcome.result;
  const { location, report, frames } = outcome.failure;
  const trace = frames.map(
    (frame) => `\n  ${frame.name ?? "top level"} ${kernel.frameLocation(frame) ?? ""}`,
  );
  throw new Error(`${location ?? entry.name}: ${report}${trace.join("")}`);
}

function addToLibrary(library: Library, entry: ModuleEntry, record: Record): void {
  library.modules.push(entry.name);
  if (entry.plugin !== undefined) library.plugins.push(entry.name);
  for (const name of record.packages) library.packages[name] = entry.name;
  for (const [namespace, home, name] of record.definitions) {
    const groups = ((library.symbols[home] ??= {})[namespace] ??= {});
    const lines = groups[name[0]] ?? "";
    const other = `\n${lines}`.split(`\n${name}\t`).at(1)?.split("\n")[0];
    if (other !== undefined)
      throw new Error(`The modules ${other} and ${entry.name} both define ${name} (${namespace})`);
    groups[name[0]] = `${lines}${name}\t${entry.name}\n`;
  }
}

/** With `quick`, a module is compiled again only if its own Lisp has changed, and one that fails is left out. */
export async function buildLibrary(
  distribution: string,
  kernelHash: string,
  quick: boolean,
): Promise<void> {
  const library: Library = { symbols: {}, packages: {}, modules: [], plugins: [] };
  mkdirSync(RECORDS, { recursive: true });
  let all = kernelHash;
  for (const entry of manifest.filter(({ files, plugin }) => files.length > 0 || plugin)) {
    const output = join(distribution, "modules", `${entry.name}.js`);
    const plugin = join(distribution, "modules", `${entry.name}.plugin.js`);
    if (entry.plugin !== undefined) await bundlePlugin(entry.plugin, plugin);
    // V8 tells a stale cache only by the length of the source.
    for (const script of [output, plugin]) rmSync(codeCachePath(script), { force: true });
    const own = hashFiles([...sourcesOf(entry), ...(entry.plugin ? [plugin] : [])]);
    all = hashFiles([], all + own);
    const recordPath = join(RECORDS, `${entry.name}.json`);
    const known = existsSync(recordPath) && existsSync(output);
    let record = known ? (JSON.parse(readFileSync(recordPath, "utf8")) as Record) : undefined;
    if (record === undefined || (quick ? record.own !== own : record.all !== all)) {
      rmSync(recordPath, { force: true });
      let compiled: Compiled;
      try {
        compiled = compile(distribution, library, entry);
      } catch (error) {
        if (!quick) throw error;
        console.error(
          `Left out ${entry.name}: ${error instanceof Error ? error.stack?.slice(0, 1500) : error}`,
        );
        process.exitCode = 1;
        continue;
      }
      const { text, ...rest } = compiled;
      record = { ...rest, own, all: quick ? "" : all };
      writeFileSync(output, text);
      writeFileSync(recordPath, JSON.stringify(record));
    }
    addToLibrary(library, entry, record);
    writeFileSync(join(distribution, LIBRARY_FILE), JSON.stringify(library));
  }
  if (!quick) checkLispNames(startInstance(distribution, library));
}
