import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("ranges", [
  ["(loop for i from 1 to 3 collect i)", "(1 2 3)"],
  ["(loop for i below 7 by 3 collect i)", "(0 3 6)"],
  ["(loop for i from 3 above 0 collect i)", "(3 2 1)"],
  ["(loop for i downfrom 1 to 0 by 1/2 collect i)", "(1 1/2 0)"],
  ["(loop for i from 1 to 3 finally (return i))", "4"],
  ["(let ((n 0)) (loop for i to (+ 4 (incf n)) by (incf n) from (incf n) collect i))", "(3 5)"],
  [
    "(loop for i from 9007199254740990 repeat 3 collect i)",
    "(9007199254740990 9007199254740991 9007199254740992)",
  ],
  ["(loop for nil from 1 to 2 collect 0)", "(0 0)"],
  ["(loop for x of-type double-float from 0d0 to 1 by 0.5d0 collect x)", "(0.0d0 0.5d0 1.0d0)"],
  ["(loop for i of-type (integer 0 2) from 2 downto 0 collect i)", "(2 1 0)"],
  ['(loop for i from 1 to 2 by (read-from-string "0") repeat 3 collect i)', signals("type-error")],
]);

lispCases("lists and vectors", [
  ["(loop for x in '(1 2 3) by #'cddr collect x)", "(1 3)"],
  ["(loop for x in '(1 2 3) by (lambda (tail) (cddr tail)) collect x)", "(1 3)"],
  ["(loop for x in (cons 1 2) collect x)", signals("type-error")],
  ["(loop for x on '(1 2 . 3) collect x)", "((1 2 . 3) (2 . 3))"],
  ["(loop for x on (list 1 2 3 4) collect (pop x))", "(1 3)"],
  ["(loop for (key value) on '(:a 1 :b) by #'cddr collect (cons key value))", "((:A . 1) (:B))"],
  ['(loop for c across "ab" for i from 0 collect (cons i c))', "((0 . #\\a) (1 . #\\b))"],
  ["(loop for x across (make-array 3 :initial-element 1 :fill-pointer 2) collect x)", "(1 1)"],
  ['(loop for x across (read-from-string "(1)") collect x)', signals("type-error")],
]);

lispCases("stepping", [
  [
    '(loop for j below 2 and x in \'(a b c) and c across "abc" finally (return (list x c)))',
    "(C #\\c)",
  ],
  ["(let ((work (list 1))) (loop for x in work do (nconc work (list 2)) collect x))", "(1)"],
  ["(loop for a = 0 then b and b = 1 then (+ a b) repeat 6 collect a)", "(0 1 1 2 3 5)"],
  ["(loop for a = 0 then b for b = 1 then (+ a b) repeat 6 collect a)", "(0 1 2 4 8 16)"],
  [
    "(loop for x in '(1 2 3) and before = nil then x collect (list before x))",
    "((NIL 1) (1 2) (2 3))",
  ],
  ["(loop for x in '(a b) for i from 0 finally (return i))", "1"],
  ["(loop for x in '(a b) and i from 0 finally (return i))", "1"],
  ["(loop for x in '(1 2 nil 3) while x for y = (* x x) collect y)", "(1 4)"],
  [
    "(list (loop repeat 0 collect 1) (loop repeat -1 collect 1) (loop collect 1 repeat 2))",
    "(NIL NIL (1 1))",
  ],
]);
