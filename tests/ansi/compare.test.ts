import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-files.ts";

const folder = scratchFolder();

function compare(log: string) {
  const files = [join(folder, "log"), join(folder, "list")];
  writeFileSync(files[0], log);
  writeFileSync(files[1], "# A comment\nA.1\nB.2\n");
  const command = [join(import.meta.dirname, "compare.mjs"), ...files];
  const { status, stdout } = spawnSync(process.execPath, command, { encoding: "utf8" });
  return [status, stdout.split("\n")[0]];
}

const logOf = (names: string[], total = 21796) =>
  `Doing ${total} pending tests of ${total} tests total.\n A.0\n` +
  `${names.length} out of ${total} total tests failed: \n(${names.join("\n")})\n`;

test.each([
  [logOf(["A.1", "B.2"]), 0, "2 of 21796 tests failed, and 2 were expected to."],
  [logOf(["A.1", "C.3", "B.2"]), 1, "New failure: C.3"],
  [logOf(["A.1"]), 1, "Passes now, so take it off the list: B.2"],
  [logOf(["A.1", "B.2"], 900), 1, "Only 900 tests ran, of at least 21700."],
  ["Doing 21796 pending tests", 1, expect.stringContaining("did not reach its end")],
])("a log is compared with the list (%#)", (log, status, line) => {
  expect(compare(log)).toEqual([status, line]);
});

test("the list is no longer than the manual says", () => {
  const read = (name: string) => readFileSync(join(import.meta.dirname, name), "utf8");
  const claimed = Number(/Cleat fails (\d+) of/.exec(read("../../docs/conformance.md"))[1]);
  expect(read("expected-failures.txt").match(/^[^#\s]/gm)).toHaveLength(claimed);
  expect(claimed).toBeLessThanOrEqual(35);
});
