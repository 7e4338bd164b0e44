import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("conditionals", [
  ["(list (when 1 2 3) (when nil 2) (when 1) (unless nil 2 3) (unless 1 2))", "(3 NIL NIL 3 NIL)"],
  ["(list (and) (and 1 2) (and 1 nil 2) (or) (or nil 2) (or nil nil))", "(T 2 NIL NIL 2 NIL)"],
  ["(and 1 (values 2 3))", "2, 3"],
  ["(or nil (values 2 3))", "2, 3"],
  ["(or (values 2 3) 4)", "2"],
  ["(cond (nil 1) ((values 2 3)))", "2"],
  ["(cond (nil 1) (t (values 2 3)))", "2, 3"],
  ["(cond)", "NIL"],
  ["(macroexpand '(cond x))", signals("program-error")],
]);

lispCases("sequencing and values", [
  ["(let ((x 1)) (list (prog1 x (setq x 2)) (prog2 (setq x 3) x (setq x 4)) x))", "(1 3 4)"],
  ["(prog1 (values 1 2))", "1"],
  ["(multiple-value-bind (a b c) (values 1 2) (list a b c))", "(1 2 NIL)"],
  ["(multiple-value-bind (a) (values) a)", "NIL"],
  ["(multiple-value-bind () (values 1 2) 3)", "3"],
  [
    "(multiple-value-bind (a b) (values 1 2) (declare (special a)) (list (symbol-value 'a) b))",
    "(1 2)",
  ],
  [
    "(list (nth-value 1 (floor 7 2)) (nth-value 3 (floor 7 2)) (nth-value (+ 0 1) (floor 7 2)))",
    "(1 NIL 1)",
  ],
  ["(multiple-value-list (values))", "NIL"],
  ["(macroexpand '(multiple-value-bind (a 1) x))", signals("program-error")],
]);
