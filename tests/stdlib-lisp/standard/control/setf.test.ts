import { lispCases, signals } from "../../../support/lisp.ts";

const setup = `
(defvar *trail*)
(defun note (x) (push x *trail*) x)
(defmacro traced (form) \`(let ((*trail* '())) (list ,form (reverse *trail*))))`;

lispCases(
  "SETF",
  [
    ["(setf)", "NIL"],
    ["(let ((a 1) (b (list 1))) (list (setf a 2 (car b) (1+ a)) a b))", "(3 2 (3))"],
    ["(traced (let ((v (vector 0 0))) (setf (aref v (note 1)) (note 2)) v))", "(#(0 2) (1 2))"],
    [
      "(let* ((a (list 1)) (b a)) (setf (car a) (progn (setq a (list 5)) 2)) (list a b))",
      "((5) (2))",
    ],
    ["(let ((x (list 1 2))) (macrolet ((two (x) `(cadr ,x))) (setf (two x) 3)) x)", "(1 3)"],
    ["(let ((x (list 1))) (symbol-macrolet ((y (car x))) (setf y 3)) x)", "(3)"],
    ["(flet (((setf pair) (new a b) (list new a b))) (setf (pair 1 2) 3))", "(3 1 2)"],
    ["(macroexpand '(setf a))", signals("program-error")],
    ["(macroexpand '(setf 1 2))", signals("program-error")],
    ["(length (multiple-value-list (get-setf-expansion '(car x))))", "5"],
  ],
  setup,
);

lispCases("parallel assignment", [
  ["(let ((a 1) (b 2)) (list (psetq a b b a) a b))", "(NIL 2 1)"],
  ["(let ((x (list 1 2))) (psetf (first x) (second x) (second x) (first x)) x)", "(2 1)"],
  ["(let (a b c) (psetf (values a b) (floor 7 2) c a) (list a b c))", "(3 1 NIL)"],
  ["(macroexpand '(psetq (car x) 1))", signals("program-error")],
  ["(let (a b (c 1)) (list (multiple-value-setq (a b c) (floor 7 2)) a b c))", "(3 3 1 NIL)"],
  ["(multiple-value-setq () (values 1 2))", "1"],
  ["(let ((a 1) (b 2)) (list (shiftf a b 3) a b))", "(1 2 3)"],
  ["(let ((a 1) (b 2)) (shiftf (values a b) (values 3 4)))", "1, 2"],
  [
    `(traced (let ((v (vector 1 2 3)))
       (rotatef (aref v (note 0)) (aref v (note 1)) (aref v 2)) v))`,
    "(#(2 3 1) (0 1))",
  ],
  ["(let ((a 1)) (list (rotatef) (rotatef a) a))", "(NIL NIL 1)"],
]);
