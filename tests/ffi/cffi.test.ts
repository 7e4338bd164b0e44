import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-files.ts";
import { HAS_COMPILER, needing, runCleat } from "./support.ts";

const here = (file: string) => join(import.meta.dirname, file);
const env = { XDG_CACHE_HOME: scratchFolder() };
const [suiteFolder, caseFolder] = [scratchFolder(), scratchFolder()];
const PATIENCE_MS = 600_000;

const has = (...names: string[]) =>
  HAS_COMPILER && names.every((name) => existsSync(`/usr/share/common-lisp/source/${name}`));

/** The first four pass 127 arguments. The suite itself expects the others to fail. */
const FAILURES =
  "DEFCFUN.BFF.1 DEFCFUN.BFF.2 CALLBACKS.BFF.1 CALLBACKS.BFF.2 FSBV.WFO FSBV.MAKEPAIR.1 FSBV.MAKEPAIR.2";

needing("cc, and Debian's cl-cffi and cl-rt", has("cl-cffi", "rt"), "CFFI's own suite", () => {
  test("fails only where that is known", { timeout: PATIENCE_MS }, () => {
    const { stdout, stderr } = runCleat([here("cffi-suite.lisp")], env, suiteFolder);
    const [failed, total] = stdout.trim().split("\n").slice(-2);
    expect(failed, stderr).toBe(`Failed: (${FAILURES})`);
    expect(parseInt(total)).toBeGreaterThanOrEqual(320);
  });
});

const bindings = has("sqlite", "osicat", "cl-fftw3");
needing("cc, and Debian's cl-sqlite, cl-osicat and cl-fftw3", bindings, "bindings on CFFI", () => {
  test("give the expected lines", { timeout: PATIENCE_MS }, () => {
    const args = ["--load", here("../sql/cases/show.lisp"), here("cases/cffi-libraries.lisp")];
    const { stdout, stderr } = runCleat(args, env, caseFolder);
    const lines = stdout.match(/^\S+ => .*\n/gm)?.join("");
    expect(lines, stderr).toBe(readFileSync(here("cases/cffi-libraries.out"), "utf8"));
  });
});
