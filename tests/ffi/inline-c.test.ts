import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { CLEAT, evaluate, lispCases, signals } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";
import { needingCompiler, runCleat } from "./support.ts";

const folder = scratchFolder();
process.env.XDG_CACHE_HOME = folder;

function write(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const TRIPLE = '(princ (ffi:c-inline (14) (:int) :int "3 * #0" :one-liner t))';

test("a missing compiler is a condition that names it", () => {
  const { status, stderr } = runCleat(["-e", TRIPLE], { CC: "absent-compiler" });
  expect(status).toBe(1);
  expect(stderr).toMatch(/needs the C compiler "absent-compiler".*ENOENT/);
});

needingCompiler("inline C", () => {
  lispCases("at the REPL", [
    [
      '(ffi:c-inline ("héllo" #\\a) (:cstring :char) :cstring "#0 + (#1 == 97) * 3" :one-liner t)',
      '"llo"',
    ],
    [
      '(ffi:c-inline (5) (:double) (values :bool :double :cstring) "@(return) = #0 > 1; @(return 1) = #0 / 2; @(return 2) = \\"x\\";")',
      'T, 2.5d0, "x"',
    ],
    ['(ffi:c-inline () () :void "getenv(\\"A\\")" :one-liner t)', "NIL"],
    ['(ffi:c-inline (1) (:int) :int "@(return 1) = #0;")', signals("error", /sets value 1/)],
    ['(ffi:c-inline (1) () :int "1")', signals("program-error")],
    [
      `(let ((kept (list 1 2)))
         (flet ((swap (new)
                  (ffi:c-inline (new) (:object) :object
                    "static cl_object held = ECL_NIL; @(return) = held; held = #0;")))
           (list (swap kept) (eq (swap 2.5) kept) (swap nil))))`,
      "(NIL T 2.5)",
    ],
    [`(ffi:c-inline ('a 'a) (t t) t "#0 == #1 ? ECL_T : ECL_NIL" :one-liner t)`, "T"],
    ['(ffi:c-inline () () :object "(cl_object) 99999" :one-liner t)', signals("error", /never/)],
    ['(ffi:c-inline (1.5) (:int) :int "#0" :one-liner t)', signals("type-error")],
    [
      `(defun faulty () (ffi:c-inline () () :int "undeclared_name" :one-liner t))
       (ffi:c-inline () () :int "6" :one-liner t)`,
      "6",
    ],
    ["(faulty)", signals("error", /undeclared_name.* undeclared/)],
    [
      '(ffi:clines "int broken = ;") (ffi:c-inline () () :int "7" :one-liner t)',
      signals("error", /expected expression/),
    ],
    // Each of these forms is built apart from the others, and all must share the state.
    [
      `(ffi:clines "static int step = 10; static int next(void) { static int calls; return step += ++calls; }")
       (ffi:c-inline () () :int "next()" :one-liner t)`,
      "11",
    ],
    ['(ffi:c-inline () () :int "next() + 0" :one-liner t)', "13"],
    ['(ffi:def-foreign-var ("step" *step*) :int nil) (incf *step* 100)', "113"],
    ['(ffi:def-function "next" () :returning :int) (list (next) *step*)', "(116 116)"],
    [
      `(ffi:clines "#define TWICE(x) (2 * (x))" "static inline int later(void) { return step; }")
       (ffi:def-function "TWICE" ((x :double)) :returning :double)
       (ffi:def-function "later" () :returning :int)
       (list (twice 1.25d0) (later))`,
      "(2.5d0 116)",
    ],
    [
      `(ffi:defcallback square :double ((x :double)) (* x x))
       (ffi:c-inline ((ffi:callback 'square)) (:pointer-void) :double
                     "((double (*)(double)) #0)(3)" :one-liner t)`,
      "9.0d0",
    ],
  ]);

  const counter = (name, start) => `
    (ffi:clines "int total = ${start};" "static int bump(void) { return ++total; }")
    (defun ${name} () (ffi:c-inline () () :int "bump()" :one-liner t))`;

  test("files have their own definitions, from source or compiled, and may be edited", () => {
    const [one, two] = [
      write("one.lisp", counter("one", 10)),
      write("two.lisp", counter("two", 20)),
    ];
    const load = (form) => evaluate(`(load ${form})`);
    load(JSON.stringify(one));
    load(`(compile-file ${JSON.stringify(two)})`);
    expect(evaluate("(list (one) (two) (one))")).toBe("(11 21 12)");
    load(JSON.stringify(write("one.lisp", counter("one", 30))));
    expect(evaluate("(one)")).toBe("31");
    const fresh = ["-e", `(load (compile-file-pathname ${JSON.stringify(two)}))`, "-p", "(two)"];
    expect(runCleat(fresh, { PATH: "" }).stdout).toBe("21\n");
  });

  test("file names stay text, and a changed header is seen", () => {
    const strange = `-a b; touch x $(touch x) 'q' "r"`;
    mkdirSync(join(folder, strange));
    const script = write(
      `${strange}/main.lisp`,
      '(ffi:clines "#include \\"own.h\\"") (princ (ffi:c-inline () () :int "VALUE" :one-liner t))',
    );
    for (const value of ["1", "2"]) {
      write(`${strange}/own.h`, `#define VALUE ${value}`);
      const env = { XDG_CACHE_HOME: join(folder, strange) };
      expect(runCleat([script], env, folder)).toEqual({ status: 0, stdout: value, stderr: "" });
    }
    expect(existsSync(join(folder, "x"))).toBe(false);
  });

  test("several processes may fill the cache at once", async () => {
    const env = { ...process.env, XDG_CACHE_HOME: join(folder, "crowded") };
    const runs = [1, 2, 3, 4].map(() =>
      promisify(execFile)(process.execPath, [CLEAT, "-e", TRIPLE], { env }),
    );
    expect((await Promise.all(runs)).map(({ stdout }) => stdout)).toEqual(["42", "42", "42", "42"]);
    const left = readdirSync(join(folder, "crowded/cleat/inline-c"));
    expect(left).toEqual([expect.stringMatching(/\.so$/)]);
  });
});
