import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("accumulation", [
  ["(loop for x in '(1 2) collect x append (list x x) nconc (list 0))", "(1 1 1 0 2 2 2 0)"],
  ["(let ((part (list 1))) (loop repeat 2 append part) part)", "(1)"],
  ["(loop for x in '((1) () (2 . 3)) append x)", "(1 2 . 3)"],
  ["(loop for x in '(1 2) collect x into all collect (length all))", "(1 2)"],
  ["(loop for x in '(1 nil 2) count x sum 10)", "32"],
  [
    `(loop for x in '(3 9 2) maximize x into high minimize x into low finally
       (return (list low high)))`,
    "(2 9)",
  ],
  ["(loop for x in '(-3 -9) maximize x fixnum)", "-3"],
  ["(loop for x in '() sum x of-type double-float)", "0.0d0"],
  ["(loop for x in '(2 3) minimize x of-type (integer 1 9))", "2"],
  ['(loop for x in (read-from-string "(a)") maximize x)', signals("type-error")],
]);
