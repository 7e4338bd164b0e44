/** A script that used only Lisp ends at once. What others have left for the end must still happen. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCleat } from "../support/command.ts";
import { CLEAT } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";

const folder = scratchFolder();

test("C's own buffers are written", () => {
  const define = '(uffi:def-function "putchar" ((code :int)) :returning :int)';
  const { stdout } = runCleat(folder, [
    "-e",
    "(require :uffi)",
    "-e",
    define,
    "-e",
    "(putchar 65)",
  ]);
  expect(stdout).toBe("A");
});

test("a preloaded module hears of the exit", () => {
  const hook = join(folder, "hook.cjs");
  const onExit = 'process.on("exit", (code) => require("fs").writeSync(1, `ended ${code}`))';
  writeFileSync(hook, `if (require("worker_threads").isMainThread) ${onExit}`);
  const ending = runCleat(folder, ["-e", "(ext:quit 3)"], "", { NODE_OPTIONS: `-r ${hook}` });
  expect([ending.stdout, ending.status]).toEqual(["ended 3", 3]);
});

test.runIf(process.platform === "linux")("a socket on standard input is left as it was", () => {
  const flags = "grep flags /proc/self/fdinfo/0";
  const script = `${flags}; "$0" "$1" -e '(+ 1 2)'; ${flags}`;
  const { stdout } = spawnSync("sh", ["-c", script, process.execPath, CLEAT], { encoding: "utf8" });
  const [before, after] = stdout.split("\n");
  expect(before).toMatch(/^flags/);
  expect(after).toBe(before);
});
