import { lispCases, signals } from "../../support/lisp.ts";

lispCases(
  "forms that run without generated code",
  [
    ["(let ((a 1) (b 2)) (setq a (+ a b)) (values a (or nil b) (if nil 1)))", "3, 2, NIL"],
    ["(multiple-value-call #'list (floor 7 2) (values) (apply #'values 1 '(2)))", "(3 1 1 2)"],
    ["(position 2 '(1 2 2) :from-end t :start 0)", "2"],
    ["(list (values) (values 1 2) (eq 1 1))", "(NIL 1 T)"],
    ["(eval (list 'floor (list '+ '*print-base* ''1) 2))", "5, 1"],
    ["(eval (list 'quote 1 2))", signals("program-error")],
    ["(eval (list* 'list 1 2))", signals("program-error")],
    ["(eval (list 'list 'no-such-variable))", signals("unbound-variable")],
    ["(eval (list 'list (list 'no-such-function)))", signals("undefined-function")],
    ["(eval (list 'list 'three (list 'when t 4) (list 'rewritten)))", "(3 4 :EXPANSION)"],
  ],
  `(define-symbol-macro three 3)
   (defun rewritten () :function)
   (define-compiler-macro rewritten () :expansion)`,
);
