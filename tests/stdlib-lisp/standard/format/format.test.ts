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

lispCases(
  "a plain literal control string does what the same string does at run time",
  [
    '"" ',
    '"text~%"',
    '"~a ~S ~d" "one" "two" 3',
    '"~&~a~&~&~D~%~&" #\\x 1/2',
    '"~d ~a ~d" 255 255 (list 255 "s" \'|b|)',
    '"~a~%~s" (loop for n below 60 collect n) (vector :k 1.5 (expt 2 70))',
    '"column ~a~a" (make-tabber) (make-tabber)',
    '"~a" 1 2',
    `"~x ~B ~o ~5d|~2,'0X ~8,'0b ~1,'*d" -255 5 (expt 2 70) -12 10 -5 123`,
    '"~4x~c~C" (list 255) #\\a #\\Space',
    `"~{~a~^, ~}.~{<~S>~%~}~{~a~}~{(~a)~^~%~}" '(1 "b" #\\c) '("x" 20) nil '(1 2)`,
    '"~~%~a" 1',
  ].flatMap((operands) =>
    ["", "(*print-base* 16) (*print-radix* t)", "(*print-pretty* t) (*print-circle* t)"].map(
      (bindings) => [
        `(let (${bindings})
           (flet ((everywhere (function)
                    (let ((string (make-array 0 :element-type 'character :adjustable t :fill-pointer 0)))
                      (list (funcall function nil) (funcall function string) string
                            (with-output-to-string (out) (princ "x" out) (funcall function out))
                            (with-output-to-string (*standard-output*) (funcall function t))))))
             (equal (everywhere (lambda (to) (format to ${operands})))
                    (everywhere (lambda (to) (declare (notinline format)) (format to ${operands}))))))`,
        "T",
      ],
    ),
  ),
  `(defstruct (tabber (:print-object (lambda (self out) (declare (ignore self)) (format out "~0,9t|")))))`,
);
