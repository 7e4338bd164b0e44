import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { evaluate, expectLisp, kernel, signals, tryLisp } from "../../../support/lisp.ts";

const folder = mkdtempSync(join(tmpdir(), "cleat-compile-"));
afterAll(() => rmSync(folder, { recursive: true }));

let warnings = "";
kernel().api.host.stderr = (text) => void (warnings += text);

function source(name, text) {
  writeFileSync(join(folder, `${name}.lisp`), text);
  return JSON.stringify(join(folder, `${name}.lisp`));
}

function compileAndLoad(name, text) {
  evaluate(`(load (compile-file ${source(name, text)}))`);
}

test("literals come back similar", () => {
  const literals = `(1 -1180591620717411303424 2/3 -0.0 1.5d0 #C(1 2) #\\😀 "é" :k #(1 (2)) #*101 #2A((1) (2)) #P"/a/b.c" . end)`;
  compileAndLoad("literals", `(defparameter *literals* '${literals})`);
  expect(evaluate("*literals*")).toBe(evaluate(`'${literals}`));
});

test("sharing, cycles and uninterned symbols keep their identity", () => {
  compileAndLoad("shared", "(defparameter *shared* '#1=(#2=#:g #2# #3=(a) #3# #(#1#) . #1#))");
  expectLisp(
    "(let ((*print-circle* t)) (prin1-to-string *shared*))",
    '"#1=(#2=#:G #2# #3=(A) #3# #(#1#) . #1#)"',
  );
});

test("a list of a million items can be a literal", () => {
  compileAndLoad("long", "(defparameter *long* '#.(make-list 1000000 :initial-element 7))");
  expectLisp("(reduce #'+ *long*)", "7000000");
});

test("tables and objects with load forms are rebuilt, even when they refer to each other", () => {
  evaluate(`(defclass twin () ((other :accessor other)))
            (defmethod make-load-form ((twin twin) &optional env) (make-load-form-saving-slots twin :environment env))`);
  compileAndLoad(
    "objects",
    `(defparameter *table* #.(let ((table (make-hash-table :test 'equal))) (setf (gethash "k" table) 1) table))
     (defparameter *twin* #.(let ((a (make-instance 'twin)) (b (make-instance 'twin))) (setf (other a) b (other b) a)))`,
  );
  expectLisp('(list (gethash "k" *table*) (eq *twin* (other (other *twin*))))', "(1 T)");
});

test("EVAL-WHEN and LOAD-TIME-VALUE run at their times", () => {
  const file = source(
    "times",
    `(eval-when (:compile-toplevel) (push :compile *log*))
     (macrolet ((both () '(eval-when (:compile-toplevel :load-toplevel) (push :both *log*)))) (both))
     (eval-when (:execute) (push :execute *log*))
     (defun later () (load-time-value (push :value *log*)))`,
  );
  expectLisp(`(defvar *log* '()) (defvar *file* (compile-file ${file})) *log*`, "(:BOTH :COMPILE)");
  expectLisp("(setq *log* '()) (load *file*) *log*", "(:VALUE :BOTH)");
});

test("undefined names draw warnings at the end, with their places", () => {
  const file = source(
    "undefined",
    "(defun first-one () (second-one)\n  (missing absent))\n(defun second-one ())",
  );
  expectLisp(`(rest (multiple-value-list (compile-file ${file})))`, "(T T)");
  expect(warnings).toMatch(/undefined.lisp:2:3: .*MISSING is undefined/);
  expect(warnings).toMatch(/ABSENT is undefined/);
  expect(warnings).not.toMatch(/SECOND-ONE/);
});

test("a malformed form fails the compilation, and signals when it runs", () => {
  const file = source("malformed", "(defun broken () (let ((1 2)) 3))");
  expectLisp(
    `(multiple-value-bind (file warned failed) (compile-file ${file}) (load file) (list warned failed))`,
    "(T T)",
  );
  expectLisp("(broken)", signals("program-error"));
});

test("a file from another build is refused", () => {
  const path = JSON.parse(evaluate(`(namestring (compile-file ${source("stale", "(print 1)")}))`));
  writeFileSync(path, readFileSync(path, "utf8").replace(/\w+\n/, "0123\n"));
  expectLisp(`(load ${JSON.stringify(path)})`, signals("file-error", /another build/));
});

test.each(["(load ~)", "(load (compile-file ~))"])(
  "%s gives backtraces with names and places",
  (loader) => {
    const file = source(
      "frames",
      "(defun inner (x)\n  (list 1\n    (car x)))\n(defun outer () (1+ (inner 5)))",
    );
    evaluate(loader.replace("~", file));
    const { frames, location } = tryLisp("(outer)").failure;
    expect(location).toMatch(/frames.lisp:3:5$/);
    const own = frames.filter(({ library, name }) => !library && name);
    expect(own.map(({ name, position }) => [name, position.line])).toEqual([
      ["INNER", 3],
      ["OUTER", 4],
    ]);
  },
);
