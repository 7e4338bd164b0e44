import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { interruptCleat, runCleat } from "../support/command.ts";
import { CLEAT } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";

const folder = scratchFolder();
const cleat = (...args: string[]) => runCleat(folder, args);
const prints = (stdout: string, status = 0) => ({ status, stdout, stderr: "" });

function file(name: string, contents: string | Buffer) {
  writeFileSync(join(folder, name), contents);
  return name;
}

describe("options", () => {
  test("run in order, before the file, whose arguments are untouched", () => {
    const loaded = file("loaded.lisp", "(princ 2)");
    const script = file("script.lisp", "#!/usr/bin/env cleat\n(prin1 ext:*args*)");
    const options = ["-e", "(princ 1)", "-l", loaded, "--print", '0 (values "a" 4)'];
    expect(cleat(...options, script, "--help", "-e", "", "--", "é")).toEqual(
      prints('12\n"a"\n4\n("--help" "-e" "" "--" "é")'),
    );
    expect(cleat(script, "--version", "--heap-size")).toEqual(
      prints('("--version" "--heap-size")'),
    );
  });

  test("help and the version", () => {
    expect(cleat("--help").stdout).toMatch(/^Usage: cleat [^]*--no-init/);
    expect(cleat("--version").stdout).toMatch(/^Cleat \d+\.\d+\.\d+\n$/);
  });

  test.each([["--bogus"], ["-e"], ["--heap-size", "lots"], ["--stack-size", "0"]])(
    "%s is a usage error",
    (...args) => {
      const stderr = expect.stringContaining("cleat --help");
      expect(cleat(...args)).toEqual({ status: 2, stdout: "", stderr });
    },
  );

  test("sizes", () => {
    const limits = "(list (ext:get-limit 'ext:c-stack) (< (ext:get-limit 'ext:heap-size) 2e8))";
    expect(cleat("--stack-size", "8", "--heap-size=100", "-p", limits)).toEqual(
      prints("(8388608 T)\n"),
    );
    expect(cleat("-p", "(defun f (n) (if (= n 0) 0 (1+ (f (1- n))))) (f 500000)")).toEqual(
      prints("500000\n"),
    );
  });

  test("only the REPL reads ~/.cleatrc, and prints prettily", () => {
    const home = join(folder, "home");
    mkdirSync(home);
    writeFileSync(join(home, ".cleatrc"), "(defvar *mine* 1)");
    const form = "(list (boundp '*mine*) *print-pretty*)";
    expect(runCleat(home, ["-p", form]).stdout).toBe("(NIL NIL)\n");
    expect(runCleat(home, ["-i"], form).stdout).toBe("CL-USER> \n(T T)\nCL-USER> \n");
    expect(runCleat(home, ["-i", "--no-init"], form).stdout).toContain("(NIL T)");
  });
});

describe("source", () => {
  const source = '#!/bin/cleat\n(prin1 (list "é\nb" (length "λ😀")))\n';
  const utf16 = Buffer.from(`\ufeff${source}`, "utf16le");
  test.each([
    ["clean", source],
    ["marked", `\ufeff${source}`],
    ["CRLF", source.replaceAll("\n", "\r\n")],
    ["UTF-16LE", utf16],
    ["UTF-16BE", Buffer.from(utf16).swap16()],
    ["unended", source.trimEnd()],
  ])("%s runs from a file and from a pipe", (name, contents) => {
    const expected = prints('("é\nb" 2)');
    expect(runCleat(folder, [file(`${name} é[*].lisp`, contents)], "", { LC_ALL: "C" })).toEqual(
      expected,
    );
    expect(runCleat(folder, [], contents)).toEqual(expected);
  });

  test("a script can read standard input, and - names that", () => {
    expect(runCleat(folder, ["-p", "(read-line)"], "data\n")).toEqual(prints('"data"\nNIL\n'));
    expect(runCleat(folder, ["-", "a"], "(prin1 ext:*args*)")).toEqual(prints('("a")'));
  });
});

describe("errors", () => {
  test("show the place, the line, a suggestion and the program's frames", () => {
    const source = `(defun inner (total)
  (list totl))
(defmethod outer ((x t)) (list (inner x)))
(unwind-protect (outer 5) (princ "cleaned"))
(princ "never")`;
    expect(cleat(file("fault.lisp", source))).toEqual({
      status: 1,
      stdout: "cleaned",
      stderr: `fault.lisp:2:9: warning: The variable TOTL is undefined.
fault.lisp:2:9: The variable TOTL is unbound.
  2 |   (list totl))
    |         ^
Did you mean TOTAL?
Backtrace:
  (INNER 5) at fault.lisp:2:9
  ((METHOD OUTER (T)) 5) at fault.lisp:3:32
  top level at fault.lisp:4:17
`,
    });
  });

  test.each([
    [
      "(print 1)\n  (defun f (x)\n (list x)\n",
      /^bad.lisp:2:3: The input ends .*\n {2}2 \| {3}\(defun/,
    ],
    ["1\n (list nowhere:x)", /^bad.lisp:2:8: .*NOWHERE/],
    ["1\n\n  unbound", /^bad.lisp:3:3: The variable UNBOUND/],
    ['(read-from-string "(")', /^bad.lisp:1:1: The input ends/],
    ["(lenght nil)", /Did you mean LENGTH\?/],
    ["(defvar *count* 1) (print count*)", /Did you mean \*COUNT\*\?/],
    ["(getenv 1)", /Did you mean EXT:GETENV\?/],
    ["(break)", /^bad.lisp:1:1: Break/],
    ["(let ((*error-output* (make-broadcast-stream))) (error '#1=(1 . #1#)))", /#1=\(1 \. #1#\)/],
    [Buffer.from('1\n"caf\xe9"', "latin1"), /^bad.lisp:2:5: .*:external-format/],
  ])("%s", (source, report) => {
    const stderr = expect.stringMatching(report);
    expect(cleat("-l", file("bad.lisp", source))).toMatchObject({ status: 1, stderr });
  });

  test("in an option, on standard input, and for a missing file", () => {
    expect(cleat("-e", "1", "-e", "2 (car 1)").stderr).toMatch(
      /^<eval-2>:1:3: .*\n {2}1 \| 2 \(car/,
    );
    expect(runCleat(folder, [], "1\n(").stderr).toMatch(/^<stdin>:2:1: /);
    expect(cleat("absent.lisp")).toMatchObject({ status: 1, stderr: /^cleat: .*no such file/ });
  });

  test("recursion is folded, and a full stack shows what filled it", () => {
    const deep = '(defun f (n) (if (= n 0) (error "x") (1+ (f (1- n))))) (f 20)';
    expect(cleat("-e", deep).stderr).toContain(
      "  (F 1) at <eval>:1:42\n  ... (the frame above, 19 more",
    );
    const endless = cleat(
      "--stack-size",
      "4",
      "-e",
      "(defun a () (1+ (b))) (defun b () (1+ (a))) (a)",
    );
    expect(endless.status).toBe(1);
    expect(endless.stderr).toMatch(/stack is exhausted[^]*B at[^]*2 frames above, many more times/);
  });

  test("a full heap is a message, after the output so far", () => {
    const greedy =
      "(defvar *all* nil) (princ 1234) (finish-output) (princ 5) (loop (push 1 *all*))";
    expect(cleat("--heap-size", "40", "-e", greedy)).toEqual({
      status: 1,
      stdout: "12345",
      stderr: "cleat: The heap is full, at its limit of 40 MB. --heap-size sets another.\n",
    });
  });

  test("a file that was being replaced keeps its contents", () => {
    const open = '(open "kept.txt" :direction :output :if-exists :supersede)';
    file("kept.txt", "old");
    expect(cleat("-e", `(princ "new" ${open}) (error "x")`).status).toBe(1);
    expect(readFileSync(join(folder, "kept.txt"), "utf8")).toBe("old");
  });

  test("COMPILE-FILE warns of undefined names on standard error", () => {
    const result = cleat("-e", `(compile-file "${file("warns.lisp", "(defun f () (g x))")}")`);
    expect(result).toMatchObject({ status: 0, stdout: "" });
    expect(result.stderr).toMatch(/function G is undefined/);
    expect(result.stderr).toMatch(/variable X is undefined/);
  });

  test("*DEBUGGER-HOOK* runs first", () => {
    const hook = "(setf *debugger-hook* (lambda (c h) (princ c) (ext:quit 7)))";
    expect(cleat("-e", `${hook} (error "mine")`)).toEqual(prints("mine", 7));
  });
});

describe("ending", () => {
  const ready = '(princ "ready") (finish-output)';

  test("EXT:QUIT cleans up and flushes", () => {
    expect(cleat("-e", "(unwind-protect (ext:quit 3) (princ 1)) (princ 2)")).toEqual(
      prints("1", 3),
    );
  });

  test.each(["(loop)", "(sleep 100)", "(read-line)"])("SIGINT in %s cleans up", async (form) => {
    const source = `(unwind-protect (ignore-errors ${ready} ${form}) (princ " done"))`;
    expect(await interruptCleat(folder, ["-e", source])).toEqual(prints("ready done", 130));
  });

  test("a program can handle SIGINT", async () => {
    const source = `(handler-case (progn ${ready} (loop)) (ext:interactive-interrupt () (princ 1)))`;
    expect(await interruptCleat(folder, ["-e", source])).toEqual(prints("ready1"));
  });

  test("a closed pipe ends it quietly", () => {
    const pipeline = '"$0" "$1" -e "(loop (write-line \\"y\\"))" | head -1';
    const result = spawnSync("sh", ["-c", pipeline, process.execPath, CLEAT], { encoding: "utf8" });
    expect(result).toMatchObject(prints("y\n"));
  });
});

describe("JavaScript", () => {
  const later = (body: string, wait = 10) =>
    `(funcall (js:global "setTimeout") (lambda () ${body}) ${wait})`;
  const exit = '(js:call (js:global "process") "exit" 4)';

  test("callbacks run before the end, and output keeps its order", () => {
    const log = '(js:call (js:global "console") "log" "b")';
    const write = '(js:call (js:global "process" "stdout") "write" "d")';
    expect(
      cleat("-e", `${later('(format t "~&e")')} (princ "a") ${log} (princ "c") ${write}`),
    ).toEqual(prints("ab\ncd\ne"));
  });

  test.each([
    [later('(error "late")'), /^<eval>:1:\d+: late\n/],
    ['(js:then 1 (lambda (x) (error "in ~a" x)))', /^<eval>:1:\d+: in 1\n/],
    ['(js:call (js:global "Promise") "reject" 4)', /^cleat: Unhandled promise rejection: 4\n$/],
    [
      '(funcall (js:global "setTimeout") (js:global "JSON" "parse") 1)',
      /^cleat: Uncaught JavaScript exception: SyntaxError[^\n]*\n$/,
    ],
  ])("%s fails", (source, report) => {
    const stderr = expect.stringMatching(report);
    expect(cleat("-e", later("(print 1)", 60000) + source)).toEqual({
      status: 1,
      stdout: "",
      stderr,
    });
  });

  test("quitting does not wait for callbacks", () => {
    const pending = later("(print 1)", 60000);
    expect(cleat("-e", `${pending} ${later("(ext:quit 5)")}`)).toEqual(prints("", 5));
    expect(cleat("-e", `${pending} (unwind-protect ${exit} (princ 1))`)).toEqual(prints("1", 4));
  });

  test("SIGINT ends the wait", async () => {
    const source = later("", 60000) + later('(princ "ready")');
    expect(await interruptCleat(folder, ["-e", source])).toEqual(prints("ready", 130));
  });
});
