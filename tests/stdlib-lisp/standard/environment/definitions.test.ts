import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { evaluate } from "../../../support/lisp.ts";
import { scratchFolder } from "../../../support/scratch-files.ts";

const folder = scratchFolder();

const SOURCE = `(defpackage :NAME (:use :cl)) (in-package :NAME)
(defvar *rate* 1)
(defconstant +limit+ 3)
(defmacro twice (x) \`(* 2 ,x))
(declaim (inline small)) (defun small (x) x)
(defun user (x)
  (let ((*rate* +limit+))
    (twice (small x))))
(defun (setf user) (new) (setq *rate* new))
(defstruct point x)
(defclass shape () ((side :accessor side)))
(define-condition trouble (error) ())
(deftype size () 'integer)
(defgeneric area (shape))
(defmethod area :around ((shape shape)) (mapcar #'user (list *rate*)))
(progn (define-symbol-macro here 1)
       (define-compiler-macro user (&whole form x) (declare (ignore x)) form))
(defsetf small identity)
(define-method-combination all)
(defmethod implied ((x (eql 1))) x)`;

describe.each([
  ["source", (file) => `(load "${file}")`],
  ["compiled", (file) => `(load (compile-file "${file}"))`],
])("from a %s file", (name, load) => {
  const file = join(folder, `${name}.lisp`);
  beforeAll(() => {
    writeFileSync(file, SOURCE.replaceAll("NAME", name));
    evaluate(load(file));
  });
  const found = (form) =>
    evaluate(`(let ((*package* (find-package :${name})))
      (format nil "~(~{~{~a ~a~}~^, ~}~)"
        (mapcar (lambda (each) (list (cleat-core::definition-heading each)
                                     (rest (cleat-core::definition-place each))))
                (eval (read-from-string "(cleat-core::${form})")))))`).slice(1, -1);

  test.each([
    ["*rate*", "(defvar *rate*) (2 1)"],
    ["+limit+", "(defconstant +limit+) (3 1)"],
    ["twice", "(defmacro twice) (4 1)"],
    ["small", "(defun small) (5 26), (define-setf-expander small) (18 1)"],
    ["user", "(defun user) (6 1), (defun (setf user)) (9 1), (define-compiler-macro user) (17 8)"],
    ["point", "(defstruct point) (10 1)"],
    ["point-x", "(defun point-x) (10 1)"],
    ["shape", "(defclass shape) (11 1)"],
    ["side", "(defgeneric side) (11 1)"],
    ["trouble", "(define-condition trouble) (12 1)"],
    ["size", "(deftype size) (13 1)"],
    ["area", "(defgeneric area) (14 1), (defmethod area around (shape)) (15 1)"],
    ["here", "(define-symbol-macro here) (16 8)"],
    ["all", "(define-method-combination all) (19 1)"],
    ["implied", "(defmethod implied ((eql 1))) (20 1)"],
    [`:${name}`, `(defpackage ${name}) (1 1)`],
  ])("%s has its place", (symbol, expected) => {
    const all = found(`definitions-of '${symbol}`).split(", ");
    expect(all).toEqual(expect.arrayContaining(expected.split(", ")));
    expect(all.filter((each) => each.endsWith("nil"))).toEqual([]);
  });

  test.each([
    ["'small :calls", "(defun user) (8 12)"],
    ["'user :calls", "(defmethod area around (shape)) (15 41)"],
    ["'twice :expands", "(defun user) (8 5)"],
    ["'*rate* :binds", "(defun user) (7 3)"],
    ["'*rate* :sets", "(defun (setf user)) (9 26)"],
    ["'+limit+ :reads", "(defun user) (7 3)"],
  ])("the users of %s", (use, expected) => {
    const line = (text) => text.replace(/ \d+\)$/, "");
    expect(line(found(`users-of ${use}`))).toBe(line(expected));
  });

  test("a redefinition forgets what the old one used", () => {
    evaluate(`(defun ${name}::user (x) x)`);
    expect(found("users-of 'small :calls")).toBe("");
  });
});
