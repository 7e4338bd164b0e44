import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCleat } from "../../../support/command.ts";
import { evaluate } from "../../../support/lisp.ts";
import { scratchFolder } from "../../../support/scratch-files.ts";

const folder = scratchFolder();
let files = 0;

function file(source: string) {
  const path = join(folder, `w${++files}.lisp`);
  writeFileSync(path, source);
  return path;
}

/** What COMPILE-FILE signals, each as "LINE:COLUMN SEVERITY report". */
function warningsOf(source: string) {
  const text = evaluate(`
    (let ((*package* (make-package (gensym) :use '(:cl))))
      (intern (with-output-to-string (out)
        (handler-bind ((warning (lambda (warning)
                                  (format out "~{~*~d:~d~} ~a ~a;;"
                                          (multiple-value-list (cleat-core::warning-place warning))
                                          (cleat-core::warning-severity warning) warning)
                                  (muffle-warning warning))))
          (compile-file ${JSON.stringify(file(source))}))) :keyword))`);
  return text.slice(2, -1).split(";;").slice(0, -1);
}

describe("a warning is at the form or name itself", () => {
  test.each([
    ["(defun f (a\n b) a)", "2:2 STYLE-WARNING The variable B is never used."],
    [
      "(defun f ()\n (let ((x 1)) (setq x 2) 3))",
      "2:8 STYLE-WARNING The variable X is assigned, but",
    ],
    [
      "(defun f (l)\n (destructuring-bind (a b) l a))",
      "2:25 STYLE-WARNING The variable B is never",
    ],
    ["(defmacro m (a &key k) a)", "1:21 STYLE-WARNING The variable K is never used."],
    ["(defun f () (handler-case (f) (error (c) 1)))", "1:38 STYLE-WARNING The variable C is"],
    [
      "(defun f (x) (declare (ignore x))\n (list x))",
      "2:8 STYLE-WARNING The variable X is declared",
    ],
    ["(defun f ()\n (let ((*x* 1)) *x*))", "2:8 STYLE-WARNING *X* is bound lexically"],
    ["(defun f ()\n (print 1)\n y)", "3:2 WARNING The variable Y is undefined."],
    ["(defmacro m ()\n `(list ,y))", "2:10 WARNING The variable Y is undefined."],
    ["(defclass c () ((a :reader a)))\n(defun f () (a))", "2:13 STYLE-WARNING A is called with 0"],
    [
      "(defmethod m :after ((a t) b) b)\n(defun f () (m 1))",
      "2:13 STYLE-WARNING M is called with 1",
    ],
    ["(declaim (fixnum *v*)) (defvar *v*) (defun f () (let ((*v* :k))))", "1:49 WARNING The value"],
    ["(defun f ()\n (g))", "2:2 STYLE-WARNING The function G is undefined."],
    ["(defun f (l)\n (mapcar\n  #'g l))", "3:3 STYLE-WARNING The function G is undefined."],
    ["(defun f (l)\n (map 'lst #'1+ l))", "2:2 STYLE-WARNING The type LST is undefined."],
    ["(defun f (x) (let ((y (list x))) (1+ y)))", "1:34 WARNING The argument of 1+ must be of"],
    ["(defun f () (car (make-hash-table)))", "1:13 WARNING The argument of CAR must be of"],
    ["(defun f (b &optinal) b)", "1:13 STYLE-WARNING The variable &OPTINAL is never used. It is"],
    [
      "(defmacro m (x) (1+ x))\n(defun f (y) (m y))",
      "2:14 ERROR This form signals an error when it runs, as the macro M failed: The value Y",
    ],
    ["(defun f () (m))\n(defmacro m ())", "1:13 STYLE-WARNING M is a macro, but is used here"],
    [
      '(defun f (x)\n (+ x "a"))',
      '2:2 WARNING Argument 2 of + must be of type NUMBER, but is "a".',
    ],
    ["(defun f (x) (declare (string x)) (car x))", "1:35 WARNING The argument of CAR must be of"],
    ["(defun f (x) (when x (car (length x))))", "1:22 WARNING The argument of CAR must be of type"],
    ['(defun f () (let ((s "a")) (1+ s)))', "1:28 WARNING The argument of 1+ must be of type"],
    ["(defun f () (let ((n nil)) (declare (fixnum n)) n))", "1:13 WARNING The value of N must be"],
    ["(defun f () (the (integer 0 5) 7))", "1:13 WARNING The value must be of type (INTEGER 0 5)"],
    [
      "(declaim (ftype (function (string) t) g)) (defun f () (g 1))",
      "1:55 WARNING The argument of G",
    ],
    [
      "(defun f (x)\n (declare (type intger x)) x)",
      "2:17 STYLE-WARNING The type INTGER is undefined.",
    ],
    ["(defun f (x) (declare (ignor x)) x)", "1:23 STYLE-WARNING IGNOR is neither a type nor"],
    ["(defun f (x) (typep x '(mod 5 6)))", "1:14 WARNING (MOD 5 6) is not a valid type specifier."],
    ['(defun f (x)\n (format t "~a ~a" x))', "2:2 WARNING FORMAT is given 1 argument for"],
    ['(defun f (x) (error "no" x))', "1:14 STYLE-WARNING ERROR is given 1 argument for"],
    ['(defun f (x) (format t "~{~a" x))', "1:14 WARNING Error in FORMAT: ~{ has no matching ~}."],
    ['(defun f (x) (format "~a" x))', "1:14 WARNING FORMAT needs a destination"],
    ["(defun f (x) (concatenate 'string x 1))", "1:14 WARNING Argument 3 of CONCATENATE must"],
    ["(defun f (x)\n (declare (ignore y)) x)", "2:19 STYLE-WARNING Y is declared ignored, but no"],
    ["(defun f ())\n\n(defun f ())", "3:1 WARNING F is defined twice in this file. The first"],
    ["(defun f () (let ((x 1) (x 2)) (declare (ignorable x))))", "1:13 WARNING LET binds X twice."],
    ["(defun f (x) (case x (1) (1)))", "1:14 STYLE-WARNING The key 1 is in an earlier clause"],
    ["(defgeneric g (a))\n(defun f () (g))", "2:13 STYLE-WARNING G is called with 0 arguments"],
    ["(defun f (x)\n (let (1) x))", "2:2 ERROR This form signals an error when it runs: 1 is not"],
    ['(defmacro m () (warn "Mine"))\n(defun f ()\n (m))', "3:2 WARNING Mine"],
  ])("%s", (source, start) => {
    expect(warningsOf(source).map((line) => line.slice(0, start.length))).toEqual([start]);
  });
});

describe("sound code draws none", () => {
  test.each([
    "(defun f (l) (dolist (x l) (print 1)) (dotimes (i 2)) (do ((j 0)) (t)) (do-symbols (s)))",
    "(defun f (l) (loop for (a b) in l for c = 1 with d = 2 for e across l repeat 2 count t))",
    "(defun f (h) (loop for k being the hash-keys of h using (hash-value v) count t))",
    '(defun f (o) (with-slots (a) o 1) (with-output-to-string (s)) (with-input-from-string (s "")))',
    "(defun f (a &optional (b a)) (declare (ignorable b)) (let ((#1=#:g 1)) 2))",
    "(defmethod m ((a t) &optional b) (declare (ignore a b)) (call-next-method))",
    "(defun f (x) (declare (type later x)) (g x)) (defclass later () ()) (defun g (x) x)",
    "(defun f () (handler-case (f) (mine () 1))) (define-condition mine (error) ())",
    "(defstruct (node (:constructor node (a b))) a (next nil :type (or null node)))",
    "(declaim (declaration mine)) (defun f (x) (declare (mine x) (dynamic-extent x)) x)",
    "(declaim (inline g)) (defun g (x) (if (consp x) (car x) x)) (defun f () (g 1))",
    "(defmacro m (x) `(if (listp ,x) (car ,x) (1+ ,x))) (defun f () (list (m 1) (m '(1))))",
    "(defun f (x) (declare (fixnum x)) (typecase x (list (car x)) (t x)))",
    "(defun f () (let ((x nil)) (setq x 1) (1+ x)))",
    "(defun f (x) (declare (string x)) (unless (listp x) (return-from f)) (car x))",
    "(defun f (a) #+sbcl (print a)) #-sbcl (defun g (b) nil)",
    "(defun f () (when nil (car 1)))",
    "(defun f (a) (let ((*x* a)) (declare (special *x*)) (f 1)))",
    "(if (find-package :a) (defun f ()) (defun f ())) (eval-when (:compile-toplevel) (defun f ()))",
    '(defun f (a) (format t "~d cat~:p ~:[~a~;~] ~@[~a~] ~v@a ~{~a~^, ~}" a a a a a a a))',
    '(defun f (a) (format t "~a~^ ~a" a) (format t "~@{~a~}" a a a) (format t "~#[x~;~a~]" a))',
    '(defun f (a) (format t "~a ~:*~a" a) (format t "~?" a a) (cerror "~a ~a" "~a" a a))',
  ])("%s", (source) => expect(warningsOf(source)).toEqual([]));
});

test("EVAL says nothing, and COMPILE counts what it says", () => {
  const form = "(lambda (unused) (car 1))";
  expect(evaluate(`(handler-case (functionp (eval '${form})) (warning () :warned))`)).toBe("T");
  expect(evaluate(`(rest (multiple-value-list (compile nil '${form})))`)).toBe("(T T)");
  expect(evaluate("(rest (multiple-value-list (compile nil '(lambda (x) 1))))")).toBe("(T NIL)");
});

test("COMPILE-FILE prints the form's place first, not its caller's", () => {
  const path = file("(defun f ()\n  (list missing))");
  const { stderr } = runCleat(folder, [file(`\n\n(compile-file ${JSON.stringify(path)})`)]);
  expect(stderr).toBe(`${path}:2:9: warning: The variable MISSING is undefined.\n`);
});

test("a script hears of errors to come, but not of style or of functions defined later", () => {
  const source = "(defun f (unused) (g) y)\n(defun g () (f) (car 1 2))\n(princ 'done)";
  const { status, stdout, stderr } = runCleat(folder, [file(source)]);
  expect([status, stdout]).toEqual([0, "DONE"]);
  expect(stderr.replace(/^\S*\.lisp:/gm, "").split("\n")).toEqual([
    "1:23: warning: The variable Y is undefined.",
    "2:13: style warning: F is called with 0 arguments, but takes 1.",
    "2:17: warning: CAR is called with 2 arguments, but takes 1.",
    "2:17: warning: Argument 1 of CAR must be of type LIST, but is 1.",
    "",
  ]);
});

test("the REPL gives the line and column in the entry", () => {
  expect(runCleat(folder, ["-i"], "(defun f (a)\n  (g))\n").stderr).toBe(
    "1:10: style warning: The variable A is never used.\n" +
      "2:3: style warning: The function G is undefined.\n",
  );
});

test("a mistake that may never run does not stop a system from building", () => {
  const build = (source: string) =>
    evaluate(`(nth-value 2 (uiop:compile-file* ${JSON.stringify(file(source))}))`);
  expect(build('(defun never () (format t "~a") (car 1 2))')).toBe("NIL");
  expect(build("(defun broken () (let (1)))")).toBe("T");
});
