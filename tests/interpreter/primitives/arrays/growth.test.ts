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
