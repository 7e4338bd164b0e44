import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCleat } from "../../../support/command.ts";
import { evaluate } from "../../../support/lisp.ts";
import { scratchFolder } from "../../../support/scratch-files.ts";

const folder = scratchFolder();
const SUM = "(defun sum-below (n) (let ((*print-base* 10)) (loop for i below n sum i)))";

test("the command and an embedded instance share a compiled file, but not V8's code for it", () => {
  writeFileSync(join(folder, "sum.lisp"), `${SUM} (sum-below 2)`);
  const compiled = join(folder, "sum.cleat-fasl");
  const use = `(let ((cleat-core::*keeps-code* t)) (load ${JSON.stringify(compiled)}) (sum-below 5))`;
  expect(runCleat(folder, ["-e", '(compile-file "sum.lisp")', "-p", use]).stdout).toBe("10\n");
  expect(existsSync(`${compiled}.cache`)).toBe(true);
  expect(evaluate(use)).toBe("10");
  expect(runCleat(folder, ["-p", use]).stdout).toBe("10\n");
});

test("a program's JavaScript may have globals with the names that generated code uses", () => {
  const declare = "var registers = 1, specials = 2; let interruptFlag = 3; registers + specials";
  const run = `(js:call (js:require "node:vm") "runInThisContext" "${declare}")`;
  const { stdout } = runCleat(folder, ["-e", SUM, "-p", `(list ${run} (sum-below 4))`]);
  expect(stdout).toBe("(3 6)\n");
});
