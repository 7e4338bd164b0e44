import { lispCases, signals } from "../../../support/lisp.ts";

const grown = (type: string, first: string, steps: string) =>
  `(let ((v (make-array 4 :element-type '${type} :adjustable t :initial-element ${first})))
     ${steps})`;

lispCases("a vector that grows into its spare room", [
  [
    grown(
      "t",
      "1",
      "(adjust-array v 5 :initial-element 2) (adjust-array v 6) (adjust-array v 7 :initial-element 3)",
    ),
    "#(1 1 1 1 2 0 3)",
  ],
  [grown("bit", "1", "(adjust-array v 5) (adjust-array v 7 :initial-element 1)"), "#*1111011"],
  [
    grown("double-float", "1d0", "(adjust-array v 5) (nreverse v)"),
    "#(0.0d0 1.0d0 1.0d0 1.0d0 1.0d0)",
  ],
  [
    grown("(unsigned-byte 8)", "1", "(adjust-array v 5) (list (copy-seq v) (sort v #'<))"),
    "(#(1 1 1 1 0) #(0 1 1 1 1))",
  ],
  [grown("t", "1", "(adjust-array v 5) (aref v 5)"), signals("type-error")],
  [grown("character", "#\\a", "(ignore-errors (adjust-array v 5 :initial-element 0)) v"), '"aaaa"'],
]);

lispCases("output to a string with a fill pointer", [
  [
    `(let ((s (make-array 0 :element-type 'character :adjustable t :fill-pointer 0)))
       (format s "x~%ab") (format s "c~5t|~&") (format s "~&d") (substitute #\\/ #\\Newline s))`,
    '"x/abc  |/d"',
  ],
]);

const long = (steps: string) =>
  `(let ((s (make-string 20000 :initial-element #\\a)) (other (make-string 20001 :initial-element #\\z)))
     (declare (ignorable other))
     ${steps})`;

lispCases("a long string that is changed as a whole", [
  [long("(fill s #\\b) (setf (char s 1) #\\c) (subseq s 0 3)"), '"bcb"'],
  [
    long("(replace s other :start2 1) (fill other #\\y) (list (count #\\z s) (length s))"),
    "(20000 20000)",
  ],
  [long("(replace s other :start1 1) (subseq s 0 2)"), '"az"'],
  [
    long("(let ((copy (copy-seq s))) (nstring-upcase s) (list (char s 19999) (char copy 0)))"),
    "(#\\A #\\a)",
  ],
  [long("(fill s (code-char 233)) (char-code (char (nstring-upcase s) 5))"), "201"],
  [long("(fill s (code-char 128512)) (char-code (char s 19999))"), "128512"],
  [long("(sxhash s) (fill s #\\z) (= (sxhash s) (sxhash (subseq other 1)))"), "T"],
  [
    long(
      `(let ((view (make-array 2 :element-type 'character :displaced-to s))) (fill s #\\q) (copy-seq view))`,
    ),
    '"qq"',
  ],
  [long("(fill s 1)"), signals("type-error")],
]);

lispCases(
  "compiled code stores nothing in a string of NILs",
  ["aref", "elt"].map((accessor) => [
    `(mapc (lambda (s) (setf (${accessor} s 0) #\\a)) (list (make-array 1 :element-type nil)))`,
    signals("type-error"),
  ]),
);
