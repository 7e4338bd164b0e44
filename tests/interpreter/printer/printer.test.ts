import { lispCases, signals } from "../../support/lisp.ts";

const raw = String.raw;

/** Each row is the arguments of WRITE-TO-STRING, and the text. */
function writes(title: string, rows: [string, string][], setup?: string) {
  const quote = (text: string) => `"${text.replace(/["\\]/g, "\\$&")}"`;
  lispCases(
    title,
    rows.map(([args, text]) => [`(write-to-string ${args})`, quote(text)]),
    setup,
  );
}

writes("numbers", [
  ["-255 :base 16", "-FF"],
  ["'(1 1/2) :radix t", "(1. #10r1/2)"],
  ["'(-5 1/2) :radix t :base 2", "(#b-101 #b1/10)"],
  ["(expt 36 20) :base 36 :radix t", "#36r100000000000000000000"],
  ["'(0.1 100.0 9999999.0 1e7 0.001 9.9e-4 -0.0)", "(0.1 100.0 9999999.0 1.0e7 0.001 9.9e-4 -0.0)"],
  ["'(0.1d0 1d7 1d23 123456.789d0)", "(0.1d0 1.0d7 1.0d23 123456.789d0)"],
  ["(/ 1.0 3)", "0.33333334"],
  ["most-positive-single-float", "3.4028235e38"],
  ["least-positive-normalized-single-float", "1.1754944e-38"],
  ["(scale-float 1.0 90)", "1.2379401e27"],
  ["#c(1/2 -3)", "#C(1/2 -3)"],
]);

writes(
  "symbols",
  [
    [
      raw`'(|a| |1| |1E5| |.| |A B| |A:B| |A\|B| |#A| 1+ -)`,
      raw`(|a| |1| |1E5| |.| |A B| |A:B| |A\|B| |#A| 1+ -)`,
    ],
    ["'(face facts) :base 16", "(|FACE| FACTS)"],
    ["'(foo-bar2x :key nil |a|) :case :capitalize", "(Foo-Bar2x :Key Nil |a|)"],
    ["'(foo far:out far::in) :case :downcase", "(foo far:out far::in)"],
    ["'(:a far::in #:g |b c|) :escape nil", "(A IN G b c)"],
    ["'#:g :gensym nil", "G"],
    ["'#:g :gensym nil :escape nil :readably t", "#:G"],
  ],
  "(defpackage :far (:use) (:export #:out))",
);

writes(
  "compound objects",
  [
    ["'(1 (2 (3)) #(4 (5))) :level 2", "(1 (2 #) #(4 #))"],
    ["'((1 2 3) (1 2 . 3) #(1 2 3)) :length 2", "((1 2 ...) (1 2 . 3) ...)"],
    ["'(1) :length 0", "(...)"],
    [`'("abc" #*101) :length 2 :level 1`, `("abc" #*101)`],
    ["'(1 (2)) :length 1 :level 1 :readably t", "(1 (2))"],
    ["#2a((1 2) (3 4)) :level 1", "#2A(# #)"],
    ["(make-array 3 :fill-pointer 2 :initial-element 0)", "#(0 0)"],
    ["(make-pair :left 'a) :escape nil", "#S(PAIR :LEFT A :RIGHT NIL)"],
    ["(make-pair) :length 1", "#S(PAIR :LEFT NIL ...)"],
    ["(list (make-pair)) :level 1", "(#)"],
    ["(list (make-instance 'box :item '(1 (2)))) :level 2", "([(1 #)])"],
    ["(find-package :cl)", '#<PACKAGE "COMMON-LISP">'],
    ["#'car", "#<FUNCTION CAR>"],
  ],
  `(defstruct pair left right)
   (defclass box () ((item :initarg :item :accessor item)))
   (defmethod print-object ((box box) stream) (format stream "[~s]" (item box)))`,
);

writes("*print-circle*", [
  ["'#1=(a b . #1#) :circle t", "#1=(A B . #1#)"],
  ["'(a . #1=(b #1#)) :circle t", "(A . #1=(B #1#))"],
  [`'(#1=#:g #2="s" #1# #2# a a 1.5 1.5) :circle t`, `(#1=#:G #2="s" #1# #2# A A 1.5 1.5)`],
  ["'#1=#(#1#) :circle t", "#1=#(#1#)"],
  ["'(#1=(a) b #1#) :circle t :length 2", "((A) B ...)"],
  ["(let ((box (make-instance 'box))) (setf (item box) (list box))) :circle t", "#1=([#1#])"],
]);

lispCases("the printing functions", [
  ["(with-output-to-string (s) (print :a s) (princ :b s) (write :c :stream s))", '"\n:A B:C"'],
  ["(let ((*print-readably* t)) (princ-to-string #'car))", '"#<FUNCTION CAR>"'],
  ["(write-to-string #'car :readably t)", signals("print-not-readable")],
  ["(write-to-string 1 :base 1)", signals("type-error")],
  ["(write-to-string '(1) :length -1)", signals("type-error")],
  [
    "(let ((*read-default-float-format* 'double-float)) (prin1-to-string '(1f0 1d0 1f10 1d10)))",
    '"(1.0f0 1.0 1.0f10 1.0e10)"',
  ],
  [
    `(with-output-to-string (s) (print-unreadable-object ((make-pair) s :type t) (princ 1 s)))`,
    '"#<PAIR 1>"',
  ],
  [
    `(let ((*print-base* 2) (*package* (find-package :keyword)))
       (with-standard-io-syntax (values (prin1-to-string '(5 car)) *print-readably*)))`,
    '"(5 CAR)", T',
  ],
  [
    `(let ((*readtable* (copy-readtable nil)))
       (setf (readtable-case *readtable*) :invert)
       (values (prin1-to-string '(abc |abc| |aBc| far:out)) (write-to-string 'abc :readably t)))`,
    '"(abc ABC aBc far:out)", "|ABC|"',
  ],
]);

lispCases(
  "*print-readably*",
  [
    [
      "(array-element-type (copy (make-array 2 :element-type '(unsigned-byte 8))))",
      "(UNSIGNED-BYTE 8)",
    ],
    ["(array-dimensions (copy (make-array '(0 2))))", "(0 2)"],
    [
      `(let ((table (make-hash-table :test 'equal)))
         (setf (gethash "k" table) '(v))
         (gethash "k" (copy table)))`,
      "(V), T",
    ],
    ["(let* ((a (make-random-state t)) (b (copy a))) (= (random 1d0 a) (random 1d0 b)))", "T"],
    [
      "(let ((*read-eval* nil)) (write-to-string (make-hash-table) :readably t))",
      signals("print-not-readable"),
    ],
  ],
  "(defun copy (object) (with-standard-io-syntax (read-from-string (prin1-to-string object))))",
);
