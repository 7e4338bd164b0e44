import { lispCases, signals } from "../../../support/lisp.ts";

const setup = `
  (defmacro narrow (width form)
    \`(let ((*print-pretty* t) (*print-right-margin* ,width) (*print-miser-width* nil)) ,form))
  (defmacro block-text (options &body body)
    \`(with-output-to-string (*standard-output*) (pprint-logical-block (nil ,@options) ,@body)))
  (defun words (kind)
    (block-text ('(aaa bbb ccc ddd) :prefix "(" :suffix ")")
      (loop (princ (pprint-pop)) (pprint-exit-if-list-exhausted) (princ " ") (pprint-newline kind))))
  (defstruct pair left right)`;

lispCases(
  "kinds of newline",
  [
    ["(narrow 20 (words :linear))", '"(AAA BBB CCC DDD)"'],
    ["(narrow 12 (words :linear))", '"(AAA\n BBB\n CCC\n DDD)"'],
    ["(narrow 12 (words :fill))", '"(AAA BBB\n CCC DDD)"'],
    ["(narrow 12 (words :miser))", '"(AAA BBB CCC DDD)"'],
    ["(narrow 12 (let ((*print-miser-width* 20)) (words :miser)))", '"(AAA\n BBB\n CCC\n DDD)"'],
    ["(narrow 80 (words :mandatory))", '"(AAA\n BBB\n CCC\n DDD)"'],
    ["(let ((*print-pretty* nil)) (words :mandatory))", '"(AAA BBB CCC DDD)"'],
    ["(pprint-newline :other)", signals("type-error")],
    ["*print-miser-width*", "NIL"],
  ],
  setup,
);

lispCases("indentation, prefixes and tabs", [
  [
    '(narrow 80 (block-text (nil :prefix "<<") (princ "ab") (pprint-indent :current 1) (pprint-newline :mandatory) (princ "c") (pprint-indent :block -1) (pprint-newline :mandatory) (princ "d")))',
    '"<<ab\n     c\n d"',
  ],
  [
    '(narrow 80 (block-text (nil :per-line-prefix "; ") (princ "a ") (pprint-logical-block (nil nil :per-line-prefix "> ") (format t "b~%c"))))',
    '"; a > b\n;   > c"',
  ],
  [
    '(narrow 80 (block-text (nil :prefix "((") (princ "a") (pprint-tab :section 4 1) (princ "b") (pprint-tab :line 10 1) (princ "c") (pprint-tab :line-relative 1 4) (princ "d")))',
    '"((a   b   c d"',
  ],
  [
    "(narrow 20 (with-output-to-string (out) (pprint-tabular out '(a bb ccc dddd e f) t nil 6)))",
    '"(A     BB    CCC\n DDDD  E     F)"',
  ],
  ["(block-text (nil :prefix 3))", signals("type-error")],
  ["(macroexpand '(pprint-pop))", signals("program-error")],
]);

lispCases("abbreviation", [
  ["(narrow 12 (write-to-string '(aaa (bbb ccc ddd eee) fff) :lines 2))", '"(AAA\n (BBB CCC ..))"'],
  ["(narrow 12 (write-to-string '#1=(aaa . #1#) :lines 2))", '"(AAA AAA\n AAA AAA ..)"'],
  ["(narrow 12 (write-to-string '(aaaa bbbbb) :lines 1))", '"(AAAA BBBBB)"'],
  [
    "(narrow 80 (write-to-string '(1 (2 (3)) #(4 5 6 7) 8) :level 2 :length 3))",
    '"(1 (2 #) #(4 5 6 ...) ...)"',
  ],
  ["(narrow 80 (write-to-string '#2=(#3=(a) #3# . #2#) :circle t))", '"#1=(#2=(A) #2# . #1#)"'],
  [
    '(narrow 80 (let ((*print-circle* t) (shared (list 1))) (block-text ((list shared shared) :prefix "[" :suffix "]") (write (pprint-pop)) (write (pprint-pop)))))',
    '"[#1=(1)#1#]"',
  ],
  ['(narrow 80 (block-text (7 :prefix "[")))', '"7"'],
]);

lispCases("arrays and structures", [
  [
    "(narrow 14 (prin1-to-string (make-array 9 :initial-element 10)))",
    '"#(10 10 10 10\n  10 10 10 10\n  10)"',
  ],
  [
    `(narrow 14 (format nil "~8:/pprint-tabular/" '(a bb ccc dddd e)))`,
    '"(A       BB\n CCC     DDDD\n E)"',
  ],
  ["(narrow 14 (prin1-to-string #2a((1 2 3) (4 5 6))))", '"#2A((1 2 3)\n    (4 5 6))"'],
  [
    `(narrow 24 (prin1-to-string (make-pair :left '(1 2 3) :right "r")))`,
    '"#S(PAIR\n   :LEFT (1 2 3)\n   :RIGHT \\"r\\")"',
  ],
]);

lispCases("long output", [
  ["(narrow most-positive-fixnum (length (prin1-to-string (make-list 20000))))", "80001"],
]);
