import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { afterAll, describe, expect, test } from "vitest";
import { ROOT } from "../../support/lisp.ts";

const { createLisp, LispError } = createRequire(import.meta.url)(ROOT);
const folder = mkdtempSync(join(tmpdir(), "cleat-embed-"));
afterAll(() => rmSync(folder, { recursive: true }));

const lisp = createLisp();

function errorOf(body) {
  try {
    body();
  } catch (error) {
    expect(error).toBeInstanceOf(LispError);
    return error;
  }
  return expect.fail("Nothing was thrown");
}

describe("conversions", () => {
  test.each([
    ["nil", null],
    ["t", true],
    ["(expt 2 53)", 2n ** 53n],
    ['(list 1 1.5 2.5d0 "é😀" \'(2) (vector 3))', [1, 1.5, 2.5, "é😀", [2], [3]]],
    [
      "(make-array 3 :element-type '(unsigned-byte 8) :fill-pointer 2 :initial-element 7)",
      Uint8Array.of(7, 7),
    ],
    ["(let ((table (make-hash-table))) (setf (gethash 1 table) '(2)) table)", new Map([[1, [2]]])],
    ["(let ((part (list 1))) (list part part))", [[1], [1]]],
  ])("%s to JavaScript", (source, expected) => expect(lisp.eval(source)).toStrictEqual(expected));

  test.each([
    [[undefined, false, true, []], "(NIL NIL T NIL)"],
    [[-0, 5n, 1e21, 0.1, "a"], '(0 5 1000000000000000000000 0.1d0 "a")'],
    [Buffer.of(1, 2), "#(1 2)"],
  ])("%s to Lisp", (value, printed) => expect(lisp.call("prin1-to-string", value)).toBe(printed));

  test("a Map is an EQUAL table", () =>
    expect(lisp.call("gethash", ["k"], new Map([[["k"], 2]]))).toBe(2));

  test.each([
    [":key", ":KEY"],
    ["1/2", "1/2"],
    ["'(1 . 2)", "(1 . 2)"],
    ["'#1=(1 . #1#)", "#1=(1 . #1#)"],
    ["'#1=(1 (#1#))", "#1=(1 (#1#))"],
  ])("%s is a handle that comes back the same", (source, printed) => {
    const handle = lisp.eval(`(defparameter *kept* ${source}) *kept*`);
    expect(String(handle)).toBe(printed);
    expect(lisp.eval("(lambda (object) (eq object *kept*))")(handle)).toBe(true);
  });

  test("other JavaScript values come back the same", () => {
    const circular = [];
    circular.push(circular);
    for (const value of [{}, circular, Math.max, Symbol.iterator])
      expect(lisp.call("identity", value)).toBe(value);
  });

  test("functions cross both ways", () => {
    expect(lisp.call("mapcar", (x) => x + 1, [1, 2])).toEqual([2, 3]);
    expect([1, 2].map(lisp.eval("(lambda (x) (* x x))"))).toEqual([1, 4]);
    expect(lisp.evalValues("(floor 7 2)")).toEqual([3, 1]);
  });

  test("a function's name is never evaluated", () => {
    expect(errorOf(() => lisp.call("#.(defvar *ran* t)")).message).toMatch(/not the name/);
    expect(lisp.eval("(boundp '*ran*)")).toBe(null);
  });
});

describe("errors and exits", () => {
  lisp.define("host-call", (fn) => fn());
  lisp.define("host-eval", (source) => lisp.eval(source));
  lisp.define("host-try", (source) => errorOf(() => lisp.eval(source)).type);
  lisp.define("host-throw", () => JSON.parse("{"));

  test("an unhandled condition is a LispError, after cleanups", () => {
    lisp.eval("(defvar *cleaned* nil) (defun divide (x) (1+ (/ 1 x)))");
    const error = errorOf(() => lisp.eval("(unwind-protect (divide 0) (setq *cleaned* t))"));
    expect([error.type, error.backtrace[0], lisp.eval("*cleaned*")]).toEqual([
      "DIVISION-BY-ZERO",
      "DIVIDE",
      true,
    ]);
  });

  test.each([
    ["(handler-case (host-throw) (js:error (c) (js:get (js:error-value c) :name)))", "SyntaxError"],
    ['(handler-case (host-eval "(car 1)") (type-error (c) (type-error-datum c)))', 1],
    ['(ignore-errors (host-try "(car 1)"))', "TYPE-ERROR"],
    ["(block out (host-call (lambda () (return-from out 1))) 2)", 1],
    [
      '(let (log) (catch :out (unwind-protect (host-eval "(throw :out 0)") (push 1 log))) log)',
      [1],
    ],
    [
      "(handler-bind ((unbound-variable (lambda (c) (use-value 3 c)))) (host-call (lambda () absent)))",
      3,
    ],
  ])("%s", (source, expected) => expect(lisp.eval(source)).toEqual(expected));

  test.each([
    ["(labels ((f () (1+ (f)))) (f))", "STACK-OVERFLOW"],
    ["(labels ((f () (host-call #'f))) (f))", "STACK-OVERFLOW"],
    ["(ext:quit 3)", "QUIT"],
    ["(host-call (lambda () (ext:quit)))", "QUIT"],
  ])("%s leaves the instance working", (source, type) => {
    expect(errorOf(() => lisp.eval(source)).type).toBe(type);
    expect(lisp.eval("(+ 1 2)")).toBe(3);
  });

  test("a report that fails still gives a message", () => {
    const source =
      "(define-condition mute (error) () (:report (lambda (c s) (car c) s))) (error 'mute)";
    expect(errorOf(() => lisp.eval(source)).message).toMatch(/MUTE/);
  });
});

describe("time limits", () => {
  const limited = createLisp({ timeoutMs: 100 });
  limited.define("host-call", (fn) => fn());
  test.each([
    "(loop)",
    "(labels ((f (n) (if (< n 2) n (+ (f (- n 1)) (f (- n 2)))))) (f 99))",
    "(sleep 1000)",
    "(loop (handler-case (loop) (condition ())))",
    "(loop (block nil (unwind-protect (loop) (return))))",
    "(block nil (unwind-protect (loop) (return 1)))",
    "(host-call (lambda () (loop)))",
  ])("%s", (source) => {
    expect(errorOf(() => limited.eval(source)).type).toBe("TIMEOUT");
    expect(limited.eval("1")).toBe(1);
  });

  test("cleanups run", () => {
    errorOf(() =>
      limited.eval(
        "(defvar *cleaned* nil) (unwind-protect (loop) (dotimes (i 9) (setq *cleaned* i)))",
      ),
    );
    expect(limited.eval("*cleaned*")).toBe(8);
  });
});

describe("instances", () => {
  test("share nothing", () => {
    const output = ["", ""];
    const [first, second] = [0, 1].map((index) =>
      createLisp({ stdout: (text) => (output[index] += text) }),
    );
    first.eval("(defclass mine () ()) (defun f ()) (setq *print-base* 2) (princ 5)");
    expect(second.eval("(princ 5) (list (find-class 'mine nil) (fboundp 'f))")).toEqual([
      null,
      null,
    ]);
    expect(output).toEqual(["101", "5"]);
  });

  test("load files, and close their own on disposal", () => {
    const [rules, log] = [join(folder, "rules.lisp"), join(folder, "log")];
    writeFileSync(rules, `(write-string "kept" (open ${JSON.stringify(log)} :direction :output))`);
    const instance = createLisp();
    instance.load(rules);
    instance.dispose();
    expect(readFileSync(log, "utf8")).toBe("kept");
    expect(errorOf(() => instance.eval("1")).type).toBe("DISPOSED");
  });

  const path = JSON.stringify(join(folder, "forbidden"));
  test.each([
    ["files", `(open ${path} :direction :output)`],
    ["files", `(load ${path})`],
    ["files", `(compile-file ${path})`],
    ["files", `(ext:run-program "touch" (list ${path}))`],
    ["js", '(js:require "node:fs")'],
    ["js", '(js:global "process")'],
  ])("allow.%s stops %s", (capability, source) => {
    const instance = createLisp({ allow: { [capability]: false } });
    expect(errorOf(() => instance.eval(source)).message).toContain(`allow.${capability}`);
    expect(existsSync(JSON.parse(path))).toBe(false);
  });

  test("refuse a misspelt switch", () =>
    expect(() => createLisp({ allow: { file: false } })).toThrow(/"file"/));

  test("recurse deeply in a Worker with a larger stack", async () => {
    const code = `require("node:worker_threads").parentPort.postMessage(require(${JSON.stringify(ROOT)}).createLisp()
      .eval("(defun depth (n) (if (zerop n) 0 (1+ (depth (1- n))))) (depth 100000)"))`;
    const worker = new Worker(code, { eval: true, resourceLimits: { stackSizeMb: 64 } });
    expect(
      await new Promise((resolve, reject) => worker.on("message", resolve).on("error", reject)),
    ).toBe(100000);
  });
});
