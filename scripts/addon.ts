/** Puts the addon's sources and their builder in `dist/`, and builds it where that is possible. */
import { execFile } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { NATIVE_BUILDER, NATIVE_FILE } from "../interpreter/runtime/native.ts";

const SOURCES = "interpreter/extensions/threads/addon";

/** Says whether any had changed. */
function copySources(folder: string): boolean {
  mkdirSync(folder, { recursive: true });
  const changed = readdirSync(SOURCES)
    .filter((name) => /\.(cc|h)$/.test(name))
    .map((name) => [join(SOURCES, name), join(folder, name)])
    .filter(([from, to]) => !existsSync(to) || !readFileSync(from).equals(readFileSync(to)));
  for (const [from, to] of changed) copyFileSync(from, to);
  return changed.length > 0;
}

export async function buildAddon(distribution: string): Promise<void> {
  const builder = join(distribution, NATIVE_BUILDER);
  const entryPoints = [join(SOURCES, "build.ts")];
  buildSync({ entryPoints, outfile: builder, bundle: true, platform: "node" });
  if (copySources(join(distribution, "addon"))) {
    for (const name of readdirSync(distribution))
      if (/^threads-.*\.node$/.test(name)) rmSync(join(distribution, name));
  }
  if (existsSync(join(distribution, NATIVE_FILE))) return;
  const { stderr } = await promisify(execFile)(process.execPath, [builder, "--optional"]);
  process.stderr.write(stderr);
}
