import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCleat } from "../support/command.ts";
import { CLEAT } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";

const folder = scratchFolder();
const READY = '(write-line "ready") (finish-output)';
const PROCESS = '(js:global "process")';

/** Sends the signal once the program is ready. Its input stays open. */
async function signalled(signal, forms, env = {}, options = []) {
  const child = spawn(process.execPath, [CLEAT, ...options, "-e", forms], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  child.stdout.on("data", (data) => String(data).includes("ready") && child.kill(signal));
  const [status, cause] = await once(child, "close");
  return [output, status ?? cause];
}

describe.each(["1", "0"])("with CLEAT_THREADS=%s", (CLEAT_THREADS) => {
  test.each([
    ["SIGTERM", "(loop)"],
    ["SIGTERM", "(read-line)"],
    ["SIGHUP", "(handler-case (sleep 100) (condition () (sleep 100)))"],
  ])("%s during %s runs the cleanups, and then ends the process", async (signal, form) => {
    const forms = `(unwind-protect (progn ${READY} ${form}) (princ "clean"))`;
    expect(await signalled(signal, forms, { CLEAT_THREADS })).toEqual(["ready\nclean", signal]);
  });

  test.each(["SIGTERM", "SIGINT", "SIGUSR2"])(
    "a handler of %s is called instead",
    async (signal) => {
      const forms = `(let ((timer (funcall (js:global "setInterval") #'values 1000)))
      (js:call ${PROCESS} :on "${signal}" (lambda (name) (princ name) (funcall (js:global "clearInterval") timer)))
      ${READY})`;
      expect(await signalled(signal, forms, { CLEAT_THREADS })).toEqual([`ready\n${signal}`, 0]);
    },
  );
});

test("a handler is called while the script is busy", async () => {
  const forms = `(defvar *stop* nil)
    (js:call ${PROCESS} :on "SIGTERM" (lambda (name) (setq *stop* name)))
    ${READY} (loop until *stop*) (princ *stop*)`;
  expect(await signalled("SIGTERM", forms)).toEqual(["ready\nSIGTERM", 0]);
});

test("SIGTERM ends a script that waits for callbacks, and keeps a file's old contents", async () => {
  writeFileSync(join(folder, "kept"), "old");
  const forms = `(princ "new" (open "kept" :direction :output :if-exists :supersede))
    (funcall (js:global "setTimeout") (lambda () ${READY}) 1) (funcall (js:global "setInterval") #'values 1000)`;
  expect(await signalled("SIGTERM", forms)).toEqual(["ready\n", "SIGTERM"]);
  expect(readFileSync(join(folder, "kept"), "utf8")).toBe("old");
});

test("SIGTERM runs the cleanups of other threads, and ends a program that is inside C", async () => {
  const thread = `(mp:process-run-function "t" (lambda () (unwind-protect (progn ${READY} (sleep 100)) (princ "clean"))))`;
  expect(await signalled("SIGTERM", `(mp:process-join ${thread})`)).toEqual([
    "ready\nclean",
    "SIGTERM",
  ]);
  const forms = `(uffi:def-function ("sleep" c-sleep) ((n :int)) :returning :int) ${READY} (c-sleep 1000)`;
  expect(await signalled("SIGTERM", forms)).toEqual(["ready\n", "SIGTERM"]);
});

test("process.argv is the script's", () => {
  writeFileSync(join(folder, "s.lisp"), '(prin1 (rest (js:global "process" "argv")))');
  expect(runCleat(folder, ["s.lisp", "a", "-b"]).stdout).toBe(`("${folder}/s.lisp" "a" "-b")`);
});

test("process.stdin goes on where Lisp has stopped reading", () => {
  const forms = `(js:get ${PROCESS} :stdin :is-tty) (princ (read-line))
    (prin1 (js:await (js:call (js:require "node:stream/consumers") :text (js:get ${PROCESS} :stdin))))`;
  const rest = "two\n".repeat(50_000);
  expect(runCleat(folder, ["-e", forms], `one\n${rest}`).stdout).toBe(`one"${rest}"`);
});

test("a paused process.stdin does not keep the script alive", async () => {
  const forms = `(let ((lines (js:call (js:require "node:readline") :create-interface (js:get ${PROCESS} :stdin))))
    (js:call lines :on "line" (lambda (line) (princ line) (js:call lines :close))))`;
  const child = spawn(process.execPath, [CLEAT, "-e", forms]);
  child.stdin.write("first\n");
  const [[output], [status]] = await Promise.all([once(child.stdout, "data"), once(child, "exit")]);
  expect([String(output), status]).toEqual(["first", 0]);
});
