import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("destinations", [
  ['(with-output-to-string (*standard-output*) (format t "~a" 1))', '"1"'],
  [
    `(let ((text (make-array 0 :element-type 'character :adjustable t :fill-pointer 0))) (list (format text "a") (format text "~3tb") text))`,
    '(NIL NIL "a  b")',
  ],
  ['(format 3 "a")', signals("type-error")],
  ["(format nil 3)", signals("type-error")],
]);

lispCases("control strings that are not literals", [
  [
    '(let ((control (copy-seq "~a"))) (list (format nil control "x") (progn (setf (char control 1) #\\s) (format nil control "x"))))',
    '("x" "\\"x\\"")',
  ],
  [
    '(loop for n below 3000 count (string= (format nil (format nil "~d~~a" n) 1) (format nil "~d1" n)))',
    "3000",
  ],
  ['(funcall (lambda (x) (if x (format nil "~q") :unused)) nil)', ":UNUSED"],
]);

lispCases("FORMATTER", [
  [
    '(let (rest) (list (with-output-to-string (out) (setf rest (funcall (formatter "~a-") out 1 2 3))) rest))',
    '("1-" (2 3))',
  ],
  ['(format nil (formatter "~a~^ ~a") 1)', '"1"'],
  [`(macroexpand '(formatter "~q"))`, signals("error")],
]);
