import { lispCases, signals } from "../../../support/lisp.ts";

const setup = `
(defvar *table* (make-hash-table))
(setf (gethash :a *table*) '(1 2))
(export (intern "OUT" (make-package "PATHS" :use '())) "PATHS")
(intern "IN" "PATHS")

(defvar *log* '())
(defvar *depth* 0)
(ext:define-loop-path (digit digits) (variable (number :of :in) &optional (base :base))
  "The digits of a number, from the lowest."
  (let ((rest (gensym)) (digit (gensym)))
    (list :bindings \`((,rest ,number) (,digit nil))
          :cleanup '(push :cleanup *log*)
          :wrapper '(let ((*depth* (1+ *depth*))))
          :next \`(and (plusp ,rest) (setf (values ,rest ,digit) (floor ,rest ,(or base 10))))
          :value digit
          :using \`((remainder ,rest)))))
(defmacro logged (form) \`(let ((*log* '())) (list ,form (reverse *log*))))`;

lispCases(
  "hash tables and packages",
  [
    [
      "(loop for k being the hash-keys of *table* using (hash-value (a b)) collect (list k a b))",
      "((:A 1 2))",
    ],
    [
      "(loop for v being each hash-value in *table* using (hash-key k) collect (cons k v))",
      "((:A 1 2))",
    ],
    ["(loop for s being the external-symbols of :paths collect (string s))", '("OUT")'],
    ['(loop for s being the present-symbols in "PATHS" count s)', "2"],
    ["(let ((*package* (find-package :paths))) (loop for s being each symbol count s))", "2"],
    ['(loop for s being the symbols of "NO SUCH PACKAGE" count s)', signals("package-error")],
    ["(loop for k being the hash-keys of 5 collect k)", signals("type-error")],
  ],
  setup,
);

lispCases("a user's path", [
  ["(loop for d being the digits of 123 collect d)", "(3 2 1)"],
  ["(loop for d being each #:digit in 6 base 2 and i from 0 collect (* d i))", "(0 1 2)"],
  ["(loop for nil being the digits of 123 using (remainder r) collect r)", "(12 1 0)"],
  ["(loop for d being the digits of 1 return (values d *depth*))", "1, 1"],
  ["(let ((n 1)) (loop for d being the digits base (incf n) of (incf n) collect d))", "(1 1)"],
  [
    "(logged (loop for d being the digits of 1 sum d finally (push :finally *log*)))",
    "(1 (:FINALLY :CLEANUP))",
  ],
  ["(logged (catch 1 (loop for d being the digits of 5 do (throw 1 d))))", "(5 (:CLEANUP))"],
]);

lispCases("malformed paths", [
  ["(macroexpand '(loop for d being the digits base 2))", signals("program-error")],
  ["(macroexpand '(loop for d being the digits of 1 in 2))", signals("program-error")],
  ["(macroexpand '(loop for d being the digits of 1 using (index i)))", signals("program-error")],
  ["(macroexpand '(loop for d being the nothings of 1))", signals("program-error")],
  ["(macroexpand '(ext:define-loop-path odd (variable source)))", signals("program-error")],
]);

lispCases("the elements of any sequence", [
  [
    `(loop for x being the elements of "ab" using (index i) collect (list i x))`,
    "((0 #\\a) (1 #\\b))",
  ],
  [`(loop for (x) being each element in '((1) (2)) collect x)`, "(1 2)"],
]);
