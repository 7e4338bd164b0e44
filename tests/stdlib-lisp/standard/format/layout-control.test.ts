import { lispCases, signals } from "../../../support/lisp.ts";

const setup = `
  (defmacro narrow (width form)
    \`(let ((*print-pretty* t) (*print-right-margin* ,width) (*print-miser-width* nil)) ,form))
  (defun show-call (stream &rest arguments) (prin1 arguments stream))`;

lispCases(
  "justification",
  [
    [
      '(format nil "~10<a~>|~10@<a~>|~10:@<a~>|~10<a~;b~;c~>|~10:<a~;b~>")',
      '"         a|a         |    a     |a   b    c|    a    b"',
    ],
    [`(format nil "~5,3,1,'.<abcd~;efgh~>")`, '"abcd...efgh"'],
    ['(format nil "~9<~a~;~^~a~;~^~a~>" 1 2)', '"1       2"'],
    [`(format nil "~{~<~%;~1,12:; ~a~>~}" '(aaa bbb ccc ddd eee))`, '" AAA BBB\n; CCC DDD\n; EEE"'],
    ['(format nil "~<~w~>" 1)', signals("error")],
    ['(format nil "~<a~:;b~>~_")', signals("error")],
  ],
  setup,
);

lispCases("logical blocks", [
  [`(narrow 12 (format nil "~:<~a ~:i~a ~_~a~:>" '(f aaaaa bbbbb)))`, '"(F AAAAA\n   BBBBB)"'],
  ['(narrow 12 (format nil "~@<;; ~@;one two three four~:@>"))', '";; one two\n;; three\n;; four"'],
  [
    `(narrow 12 (format nil "~<[~;~@{~a~^ ~:_~}~;]~:>" '(aaa bbb ccc ddd)))`,
    '"[AAA BBB\n CCC DDD]"',
  ],
  [`(narrow 40 (format nil "~<~a~:> ~:<~@{~a~^ ~}~:>" 5 '(1 2 . 3)))`, '"5 (1 2 . 3)"'],
  [`(let ((*print-length* 2)) (format nil "~:<~@{~a~^ ~}~:>" '(1 2 3)))`, '"(1 2 ...)"'],
  ['(format nil "~<~a~;b~:>" nil)', signals("error")],
  [
    `(let ((*print-circle* t)) (narrow 80 (format nil "~:<~@{~a~^ ~}~:>" '#1=(0 . #1#))))`,
    '"#1=(0 . #1#)"',
  ],
]);

lispCases("calling a function", [
  [
    `(format nil "~1,'x,v:/show-call/ ~@/cl-user::show-call/" 7 'a 'b)`,
    '"(A T NIL 1 #\\\\x 7) (B NIL T)"',
  ],
  ['(format nil "~/no-such-package:f/" 1)', signals("error")],
]);
