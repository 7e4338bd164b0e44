import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "vitest";
import { CLEAT } from "../support/lisp.ts";

export const HAS_COMPILER = spawnSync("cc", ["--version"]).status === 0;

/** Runs the tests if `present`. If not it skips them and says why, or under CLEAT_TEST_ALL fails. */
export function needing(what: string, present: boolean, title: string, body: () => void) {
  if (present) return describe(title, body);
  if (!process.env.CLEAT_TEST_ALL) return test.skip(`${title}: needs ${what}`);
  test(title, () => {
    throw new Error(`This needs ${what}.`);
  });
}

export function needingCompiler(title: string, body: () => void) {
  return needing("a C compiler, as cc", HAS_COMPILER, title, body);
}

/** Builds a shared library in the folder, and gives its path. */
export function buildLibrary(folder: string, name: string, source: string) {
  const [input, output] = [join(folder, `${name}.c`), join(folder, `${name}.so`)];
  writeFileSync(input, source);
  const { status, stderr } = spawnSync("cc", ["-shared", "-fPIC", "-o", output, input]);
  if (status !== 0) throw new Error(String(stderr));
  return output;
}

export function runCleat(args: string[], env = {}, cwd?: string) {
  const options = { encoding: "utf8", env: { ...process.env, ...env }, cwd };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLEAT, ...args], options);
  return { status, stdout, stderr };
}
