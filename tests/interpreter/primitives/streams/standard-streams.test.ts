import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { CLEAT } from "../../../support/lisp.ts";

/** Runs a shell command in which `lisp` evaluates the forms. */
function shell(command: string, forms: string, input?: string | Buffer) {
  const script = `node=$1 cleat=$2 forms=$3; lisp() { "$node" "$cleat" -e "$forms"; }; ${command}`;
  const args = ["-c", script, "sh", process.execPath, CLEAT, forms];
  return spawnSync("sh", args, { input, encoding: "latin1", maxBuffer: 1 << 26, timeout: 60000 });
}

const SLOW = 70000;

test("output and error output stay in order", { timeout: SLOW }, () => {
  const forms =
    '(princ 1) (princ 2 *error-output*) (princ 3) (ext:run-program "printf" \'("4") :output t)';
  expect(shell("lisp 2>&1", forms).stdout).toBe("1234");
});

test("a closed pipe ends the program quietly, after its cleanups", { timeout: SLOW }, () => {
  const forms = '(unwind-protect (loop (write-line "y")) (write-line "cleaned" *error-output*))';
  const { stdout, stderr } = shell("{ lisp; echo $? >&2; } | head -1", forms);
  expect([stdout, stderr]).toEqual(["y\n", "cleaned\n141\n"]);
});

test("octets pass through slow pipes unchanged", { timeout: SLOW }, () => {
  const octets = Buffer.from(Array.from({ length: 300000 }, (_, index) => (index * 7) % 256));
  const forms = `(do ((b (read-byte *standard-input* nil) (read-byte *standard-input* nil)))
                     ((null b))
                   (write-byte b *standard-output*))`;
  const { stdout } = shell("cat | lisp | { sleep 0.3; cat; }", forms, octets);
  expect(stdout === octets.toString("latin1")).toBe(true);
});

test("input loses its byte-order mark, and may lack its last newline", { timeout: SLOW }, () => {
  const forms = "(prin1 (list (read-line) (read-line) (read-line nil nil :end)))";
  expect(shell("cat | lisp", forms, Buffer.from("\ufeffa\nb")).stdout).toBe('("a" "b" :END)');
});

test.runIf(existsSync("/dev/full"))("a full disk is a condition", { timeout: SLOW }, () => {
  const forms = `(handler-case (progn (princ 1) (finish-output))
                   (stream-error (e) (princ e *error-output*)))`;
  expect(shell("lisp >/dev/full", forms).stderr).toBe(
    "Cannot write to standard output: no space left on device.",
  );
});
