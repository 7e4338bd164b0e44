import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("function names", [
  [
    "(defun twice (x) (* 2 x)) (list (fboundp 'twice) (fboundp '(setf twice)) (fboundp 'when))",
    "(T NIL T)",
  ],
  ["(defmacro both () 1) (defun both () 2) (list (both) (macro-function 'both))", "(2 NIL)"],
  ["(defun gone ()) (fmakunbound 'gone) (gone)", signals("undefined-function")],
  ["(setf (fdefinition '(setf put)) #'list) (setf (put 1) 2)", "(2 1)"],
  ["(compile 'made '(lambda (x) (1+ x))) (made 1)", "2"],
  ["(rest (multiple-value-list (compile nil '(lambda () 1))))", "(NIL NIL)"],
  ["(nth-value 2 (function-lambda-expression #'car))", "CAR"],
  ["(defun car (x) x)", signals("package-error", /locked/)],
  ["(fboundp 1)", signals("type-error")],
  ["(mapcar #'special-operator-p '(if case car))", "(T NIL NIL)"],
  [
    "(multiple-value-list (cleat-core::function-arity (lambda (a &optional b) (list a b))))",
    "(1 2)",
  ],
]);

lispCases("variables and constants", [
  ["(defconstant +names+ '(a b)) (defconstant +names+ (list 'a 'b)) +names+", "(A B)"],
  ["(defconstant +one+ 1) (defconstant +one+ 2)", signals("error", /being changed/)],
  ["(set :key 1)", signals("error", /constant/)],
  ["(declaim (type fixnum *count*)) (defvar *count* 0) (setq *count* 'a)", signals("type-error")],
  ["(mapcar #'constantp '(1 'a pi a (f)))", "(T T T NIL NIL)"],
]);

lispCases("macro expansion", [
  ["(defmacro one () '(two)) (defmacro two () 2) (macroexpand-1 '(one))", "(TWO), T"],
  ["(macroexpand '(one))", "2, T"],
  ["(macroexpand '(car x))", "(CAR X), NIL"],
  [
    "(let ((*macroexpand-hook* (lambda (f form env) (list (funcall f form env))))) (macroexpand-1 '(two)))",
    "(2), T",
  ],
]);

lispCases("LOAD and REQUIRE", [
  [
    '(with-input-from-string (s "(in-package :keyword)") (load s)) (package-name *package*)',
    '"COMMON-LISP-USER"',
  ],
  ['(load "no-such-file" :if-does-not-exist nil)', "NIL"],
  ['(load "no-such-file")', signals("file-error")],
  ['(provide :mine) (require :mine "no-such-file")', "NIL"],
]);
