import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("global definitions", [
  ['(progn (defvar *once* 1) (defvar *once* (error "evaluated")) *once*)', "1"],
  [
    '(progn (defparameter *twice* 1) (defparameter *twice* 2 "Twice.") (symbol-value \'*twice*))',
    "2",
  ],
  ["(documentation '*twice* 'variable)", '"Twice."'],
  ["(list (defvar *empty*) (boundp '*empty*))", "(*EMPTY* NIL)"],
  ["(list (defconstant +three+ 3) (symbol-value '+three+) (constantp '+three+))", "(+THREE+ 3 T)"],
  ["(progn (defvar *cell* (list 1)) (define-symbol-macro head (car *cell*)))", "HEAD"],
  ["(progn (incf head) (setq head (* head 5)) *cell*)", "(10)"],
  ["(define-symbol-macro *cell* 1)", signals("program-error")],
  ['(macroexpand \'(defvar "name"))', signals("program-error")],
  ["(macroexpand '(defvar *x* 1 2))", signals("program-error")],
]);
