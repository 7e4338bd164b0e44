import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("destructuring", [
  [
    "(loop for (a nil (b) . c) in '((1 2 (3) 4) (5)) collect (list a b c))",
    "((1 3 (4)) (5 NIL NIL))",
  ],
  ['(loop for (a b) of-type (fixnum string) in \'((1 "x")) collect (list a b))', '((1 "x"))'],
  ["(loop with (a . b) = '(1 2) and c = 3 return (list a b c))", "(1 (2) 3)"],
  ["(let ((a 1)) (loop with a = 2 and b = a with c = a return (list b c)))", "(1 2)"],
]);

lispCases("types", [
  [
    "(loop with a fixnum and b float and c of-type double-float and d return (list a b c d))",
    "(0 0.0 0.0d0 NIL)",
  ],
  ["(loop with (a b) of-type (fixnum t) return (list a b))", "(0 NIL)"],
  ["(loop for x of-type (integer 1 5) in '(1 5) sum x)", "6"],
  ["(loop for x of-type simple-vector in '(#(1)) collect x)", "(#(1))"],
  ['(loop for x of-type character across "ab" collect x)', "(#\\a #\\b)"],
  ['(loop for x fixnum in (read-from-string "(1 a)") collect x)', signals("type-error")],
]);
