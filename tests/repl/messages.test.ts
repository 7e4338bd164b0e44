/** A beginner's mistake gets a message that names its cause. */
import { expect, test } from "vitest";
import { kernel, tryLisp } from "../support/lisp.ts";

/** The report, and the advice that the command prints after it. */
function messageOf(source: string) {
  const { api } = kernel();
  const { report, condition } = tryLisp(source).failure;
  const advice = api.callLisp("suggestion-for", condition);
  return advice === null ? report : `${report} ${api.checkString(advice)}`;
}

test.each([
  ["(funcall 'when 1)", /^WHEN is a macro, not a function\. Only a function/],
  ["(apply 'if '(1 2))", /^IF is a special operator, not a function/],
  ["(defun early () (late 1)) (defmacro late (x) x) (early)", /must be defined before/],
  ["(print [a])", /\[A\] is unbound\. Brackets are SQL only after/],
  ["(+ 1\u00a02)", /invisible character U\+00A0/],
  ["(print “a”)", /typographic character “ where Lisp needs "/],
  ["(dolist x (list 1) x)", /lambda list \(VARIABLE LIST &OPTIONAL RESULT\): it is not a list/],
  ["(let (x 1) x)", /1 is not a binding\. Each has its own parentheses/],
  ["(flet (f (x) x) 1)", /F is not a definition/],
  ["(let ((x 1) (y x)) y)", /LET\* binds in turn/],
  ["(let ((f #'car)) (f '(1)))", /\(FUNCALL F \.\.\.\)/],
  ["(mapcar car '((1)))", /passed as #'CAR/],
  ["(mapcar '(lambda (x) x) '(1))", /Without the quote it is a function/],
  ["(typep 1 integer)", /written 'INTEGER/],
  ["(define (twice n) n)", /argument of DEFINE, which is undefined too\. Common Lisp has DEFUN/],
  ["(cond (nil 1) (else 2))", /Common Lisp has T for that/],
  ["(print #t)", /True is T/],
  ["(print n+1)", /N\+1 is one name/],
  ["(1 + 2)", /The operator comes first/],
  ["((print 1))", /one pair of parentheses too many/],
  ["(1 2 3)", /needs a quote/],
  ["(if 1 2 3 4)", /PROGN makes one branch/],
  ["(defun f x x)", /X is not a lambda list/],
  ["(defun (f x) x)", /The parameters follow it/],
  ["(setq (car x) 1)", /SETF, not SETQ/],
  ["(setf (length '(1)) 2)", /not a place that SETF can set/],
  ["(push 1 '(2))", /is not a place/],
  ["(return 1)", /RETURN leaves a loop/],
  ["(print 'a')", /Nothing follows this quote/],
  ['(format "~a" 1)', /FORMAT takes a destination/],
  ["(funcall nil 1)", /NIL was given where a function is needed/],
  ["(flet ((down (n) (down n))) (down 1))", /Those of LABELS can/],
  ["(defmacro next (x) (+ x 1)) (let ((y 1)) (next y))", /in expanding the macro NEXT/],
  ["(dolist (x #(1)) x)", /A vector or string is not a list/],
  ["(aref '(1) 0)", /A list is not an array/],
  ["(typep 1 'integr)", /Did you mean INTEGER/],
  ["(defmethod kind ((x strng)) x)", /Did you mean STRING/],
  ["(nowhere:iota 3)", /loading a library, as by \(require "nowhere"\)/],
  ["(loop for i below 3 (print i))", /Forms follow DO/],
  ["(loop for i = 1 to 3 collect i)", /Counting is FOR I FROM/],
  ["(defvar *unset*) *unset*", /special, but has been given no value/],
  ["*q*", /is unbound\.$/],
  ['(concatenate "a" "b")', /first take the type of their result/],
  ["(dolist (x (make-hash-table)) x)", /MAPHASH/],
  ['(char= "a" #\\a)', /A string is not a character/],
  [
    '(defpackage :bare (:use)) (eval (list (intern "DEFUN" :bare) (intern "F" :bare)))',
    /BARE uses no other.*\(:USE :CL\)/,
  ],
  ["# a remark", /A comment begins with a semicolon/],
  ["#\\ab", /no character named AB\. A string takes double quotes/],
  ["(define-modify-macro m (a a) +)", /A occurs twice in the lambda list \(A A\)/],
  ["(defmethod m ((a t) &rest) a)", /lambda list \(\(A T\) &REST\)/],
  ["(defgeneric g (a &optional (b 1)))", /\(B 1\) has a default/],
  ["(defstruct (s (:constructor s (a &key &rest))) a)", /lambda list \(A &KEY &REST\)/],
])("%s", (source, pattern) => expect(messageOf(source)).toMatch(pattern));

test.each(["(pair 1)", "(pair 1 2 3)", "(pair 1 2 :other 3)"])(
  "%s is the caller's fault",
  (call) => {
    const { attempt, evaluateStream, streams } = kernel();
    const source = `(defun pair (a b &key c) (list a b c))\n(defun use (f)\n  (funcall f ${call.slice(6)})\n(use 'pair)`;
    const { failure } = attempt(() => evaluateStream(streams.stringInputStream(source), "a.lisp"));
    expect(failure.location).toBe("a.lisp:3:3");
  },
);

test("an unbound variable is reported where it is written", () => {
  const { attempt, evaluateStream, streams } = kernel();
  const source = "(defun indented ()\n  (list 1)\n\u00a0 (list 2))\n(indented)";
  const { failure } = attempt(() => evaluateStream(streams.stringInputStream(source), "a.lisp"));
  expect(failure.location).toBe("a.lisp:3:1");
});
