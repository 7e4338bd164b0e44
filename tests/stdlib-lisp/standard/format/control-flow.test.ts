import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("going to arguments", [
  ['(format nil "~a~*~a~2:*~a~0@*~a~3@*~a" 1 2 3 4)', '"13214"'],
  [`(format nil "~{~a~:*~a~}" '(1 2))`, '"1122"'],
  ['(format nil "~:*")', signals("error")],
  ['(format nil "~2@*" 1)', signals("error")],
]);

lispCases("conditionals", [
  ['(format nil "~[a~;b~]~[a~;b~]~[a~:;z~]~1[a~;b~]" 1 5 -1)', '"bzb"'],
  ['(format nil "~:[no~;yes~] ~:[no~;yes~]" nil 0)', '"no yes"'],
  ['(format nil "~@[x=~a~]~@[y=~a~]" nil 2)', '"y=2"'],
  [`(format nil "~{~a~#[~; and ~:;, ~]~}" '(1 2 3 4))`, '"1, 2, 3 and 4"'],
  [`(format nil "~[a~]" 'x)`, signals("type-error")],
]);

lispCases("iteration", [
  [`(format nil "~{~a~^, ~}|~2{~a~}|~{x~:}|~0{x~:}" '(1 2 3) '(1 2 3) nil nil)`, '"1, 2, 3|12|x|"'],
  [`(format nil "~:{(~a ~a)~}~@{~a~}" '((1 2) (3 4 5)) 6 7)`, '"(1 2)(3 4)67"'],
  [`(format nil "~:@{~a~^-~a~:^, ~}" '(1 2) '(3) '(4 5))`, '"1-2, 34-5"'],
  ['(format nil "~1@{~a~}-~a" 1 2)', '"1-2"'],
  [`(format nil "~{~}|~{~}" "<~a>" '(1 2) (formatter "[~a]") '(3 4))`, '"<1><2>|[3][4]"'],
  [`(format nil "~{~a~}" 'a)`, signals("type-error")],
  [`(format nil "~{~a~}" '(1 . 2))`, signals("type-error")],
  [`(format nil "~{x~}" '(1))`, signals("error")],
]);

lispCases("escapes", [
  ['(format nil "a~^b")', '"a"'],
  [`(format nil "a~1^b~1,2^c~1,3,2^d~'a,'a^e")`, '"abcd"'],
  ['(format nil "~(A~^B~)C")', '"a"'],
  ['(format nil "~?|~a" "a~^b" nil 1)', '"a|1"'],
  ['(format nil "~:^")', signals("error")],
]);

lispCases("recursion", [
  [`(format nil "~? ~a" "<~a>" '(1 2) 3)`, '"<1> 3"'],
  ['(format nil "~@? ~a" "<~a>" 1 2)', '"<1> 2"'],
]);

lispCases("case conversion", [
  [
    '(format nil "~(~a~) ~:@(~a~) ~:(~a~a~) ~@(~a ~a~)" "AB" "ab" "ab c" "D-e" " aB" "CD")',
    '"ab AB Ab Cd-E  Ab cd"',
  ],
  ['(format nil "~:@(a~(B~)~)")', '"AB"'],
  ['(format nil "ab~(~5tC~&~)")', '"ab   c\n"'],
]);
