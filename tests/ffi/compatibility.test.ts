import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";
import { needing, needingCompiler, runCleat } from "./support.ts";

const here = (file: string) => join(import.meta.dirname, file);
const [cache, folder] = [scratchFolder(), scratchFolder()];

function expectCase(name: string) {
  const args = ["--load", here("../sql/cases/show.lisp"), here(`cases/${name}.lisp`)];
  expect(runCleat(args, { XDG_CACHE_HOME: cache }, folder)).toEqual({
    status: 0,
    stdout: readFileSync(here(`cases/${name}.out`), "utf8"),
    stderr: "",
  });
}

const hasSuite = existsSync("/usr/lib/uffi/uffi-c-test.so");
needing("Debian's cl-uffi-tests", hasSuite, "UFFI's own suite", () => {
  test("passes whole", () => {
    const { status, stdout } = runCleat([here("uffi-suite.lisp")]);
    expect([status, stdout.trim().split("\n").at(-1)]).toEqual([0, "81 passed, 0 failed"]);
  });
});

test("UFFI against the C library and zlib gives the expected lines", () => expectCase("uffi"));

test.each(["c-and-system"])("%s gives the expected lines", expectCase);

needingCompiler("ECL's extensions", () => {
  test("give the expected lines", () => expectCase("ecl-extensions"));
});

test("the zlib example restores what it compresses", () => {
  expect(runCleat([join(ROOT, "examples/zlib.lisp")]).stdout).toMatch(
    /^4500 octets became \d\d, and came back whole\.\nTheir CRC-32 is [\dA-F]{8}\.\nDamaged data: zlib reports a data error\.\n$/,
  );
});

test("the qsort example sorts a Lisp vector and an array of structures", () => {
  expect(runCleat([join(ROOT, "examples/qsort.lisp")]).stdout).toBe(
    "#(-7 1 3 12 40)\nMercury 0.39\nEarth 1.00\nMars 1.52\nJupiter 5.20\n",
  );
});
