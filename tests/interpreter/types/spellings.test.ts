import { lispCases } from "../../support/lisp.ts";

lispCases("specifiers that are built afresh", [
  [
    "(loop repeat 300 for n in '#1=(255 256 . #1#) count (subtypep (list 'integer 0 n) '(unsigned-byte 8)))",
    "150",
  ],
  [
    `(loop for type in '((array t (2)) (array t 2) (array t (2 2)) (or (array t (2)) null))
           collect (typep #(1 2) (copy-tree type)))`,
    "(T NIL NIL T)",
  ],
  [
    `(let ((type (list 'mod 5)))
       (list (typep 7 type) (progn (setf (second type) 9) (typep 7 type)) (typep 7 (list 'mod 5))))`,
    "(NIL T NIL)",
  ],
  [
    "(let ((a (list 1)) (b (list 1))) (list (typep a `(or (eql ,a))) (typep a `(or (eql ,b)))))",
    "(T NIL)",
  ],
  [
    `(flet ((test () (typep 5 (list 'or 'null 'spelt-small))))
       (deftype spelt-small () '(mod 3))
       (list (test) (progn (deftype spelt-small () '(mod 9)) (test))))`,
    "(NIL T)",
  ],
]);
