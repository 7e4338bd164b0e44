/** The reference pages are what the docstrings say today. */
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCleat } from "../support/command.ts";
import { ROOT } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";

const folder = scratchFolder();
const SCRIPT = join(ROOT, "scripts/reference.lisp");
const pagesIn = (path) => readdirSync(path).filter((name) => name.startsWith("reference-"));

test("every exported name is documented, and no page is stale", () => {
  const { status, stderr } = runCleat(folder, [SCRIPT, "."]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(pagesIn(folder)).toHaveLength(6);
  expect(pagesIn(join(ROOT, "docs"))).toEqual(pagesIn(folder));
  for (const name of pagesIn(folder)) {
    const [kept, fresh] = [join(ROOT, "docs"), folder].map((path) =>
      readFileSync(join(path, name), "utf8"),
    );
    expect(kept, `${name} is stale: run "npm run reference"`).toBe(fresh);
  }
});

test("a name without a docstring is a failure", () => {
  mkdirSync(join(folder, "other"));
  const add = `(ext:without-package-locks (export (eval \`(defun ,(intern "BARE" :js) ())) :js))`;
  const { status, stderr } = runCleat(folder, ["-e", add, SCRIPT, "other"]);
  expect([status, stderr]).toEqual([1, "JS:BARE has no documentation as a function.\n"]);
});
