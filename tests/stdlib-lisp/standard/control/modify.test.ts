import { lispCases, signals } from "../../../support/lisp.ts";

const setup = `
(define-modify-macro appendf (&rest lists) append)
(define-modify-macro scalef (&optional (factor 2)) *)`;

lispCases(
  "reading and writing a place",
  [
    ["(let ((x 1)) (list (incf x) (decf x 5) (incf x 1/2)))", "(2 -3 -5/2)"],
    ["(let ((x 1)) (incf x (setq x 10)))", "20"],
    ["(let ((x (list 1))) (incf (car x) (setf (car x) 10)))", "20"],
    ["(let ((i -1) (v (vector 1 2))) (incf (aref v (incf i))) (list i v))", "(0 #(2 2))"],
    ["(let ((x (list 1))) (push (progn (setq x (list 2)) 3) x))", "(3 2)"],
    [
      "(let ((i 0) (v (vector nil nil nil))) (push (incf i) (aref v (incf i))) v)",
      "#(NIL NIL (1))",
    ],
    [
      '(let ((x (list "a"))) (pushnew "A" x :test #\'equalp) (pushnew "b" x :test #\'equal) x)',
      '("b" "a")',
    ],
    ["(let ((x (list (list 1 2)))) (list (pop (car x)) (pop x) (pop x) x))", "(1 (2) NIL NIL)"],
    ["(let ((x (list :a 1 :b 2))) (list (not (remf x :a)) (remf x :c) x))", "(NIL NIL (:B 2))"],
    [
      "(let ((x (list 1)) (n 3)) (list (appendf x '(2) '(3)) (scalef n) (scalef n 10)))",
      "((1 2 3) 6 60)",
    ],
    ["(macroexpand '(define-modify-macro keyed (&key a) list))", signals("program-error")],
  ],
  setup,
);
