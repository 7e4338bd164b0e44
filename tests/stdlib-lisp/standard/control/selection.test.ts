import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("CASE and TYPECASE", [
  [
    `(mapcar (lambda (x) (case x (1 :one) ((2 nil) :two) (() :no) (otherwise :other)))
       '(1 nil 3))`,
    "(:ONE :TWO :OTHER)",
  ],
  ["(eval (macroexpand-1 '(case 'b ((a b) (values 1 2)) (t 3))))", "1, 2"],
  ["(eval (macroexpand-1 '(case 1 (1) (t 3))))", "NIL"],
  ["(macroexpand-1 '(case 1 (t 1) (2 2)))", signals("program-error")],
  [
    `(mapcar (lambda (x) (typecase x (integer 1) ((or string symbol) 2) (otherwise 3)))
       '(1 a 2.0))`,
    "(1 2 3)",
  ],
  ["(typecase 1 (integer) (t 2))", "NIL"],
]);

lispCases("exhaustive selection", [
  [
    "(list (ecase t (t 1)) (ecase 'otherwise (otherwise 2)) (etypecase 1 (string 1) (t 2)))",
    "(1 2 2)",
  ],
  [
    "(handler-case (ecase 4 (1 1) ((2 3) 2)) (type-error (e) (type-error-expected-type e)))",
    "(MEMBER 1 2 3)",
  ],
  ["(handler-case (etypecase 4 (string 1) (cons 2)) (type-error (e) (type-error-datum e)))", "4"],
  ["(ecase nil (nil 1))", signals("type-error")],
  [
    `(let ((x (list 5))) (handler-bind ((type-error (lambda (e) (store-value 1 e))))
       (list (ccase (car x) (1 :one)) x)))`,
    "(:ONE (1))",
  ],
  [
    `(let ((x 5)) (handler-bind ((type-error (lambda (e) (store-value "s" e))))
       (ctypecase x (string (values x 2)))))`,
    '"s", 2',
  ],
]);
