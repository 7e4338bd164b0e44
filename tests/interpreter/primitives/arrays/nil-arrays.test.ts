import { lispCases, signals } from "../../../support/lisp.ts";

const TYPES = `(string simple-string base-string (simple-array character (*)) (vector character)
                (vector nil) (array nil) bit-vector)`;

lispCases(
  "arrays of element type NIL",
  [
    [
      "(mapcar #'upgraded-array-element-type '(nil (integer 2 1) (and cons atom)))",
      "(NIL NIL NIL)",
    ],
    ["(kinds (make-array 2 :element-type nil))", "(T T NIL NIL NIL T T NIL)"],
    ["(kinds (make-array 2 :element-type nil :adjustable t))", "(T NIL NIL NIL NIL T T NIL)"],
    ["(kinds (make-array '(2 2) :element-type nil))", "(NIL NIL NIL NIL NIL NIL T NIL)"],
    ['(kinds "ab")', "(T T T T T NIL NIL NIL)"],
    ["(type-of (make-string 2 :element-type nil))", "(SIMPLE-ARRAY NIL (2))"],
    ['(let ((s (make-array 0 :element-type nil))) (list s (equal s "")))', '("" T)'],
    ["(setf (aref (make-array 1 :element-type nil) 0) #\\a)", signals("type-error")],
    ["(setf (aref (make-array '(1 1) :element-type nil) 0 0) #\\a)", signals("type-error")],
    ["(fill (make-array 1 :element-type nil) #\\a)", signals("type-error")],
    ["(vector-push #\\a (make-array 1 :element-type nil :fill-pointer 0))", signals("type-error")],
    ["(subtypep 'string '(vector character))", "NIL, T"],
    ["(coerce '(#\\a #\\b) '(string 2))", '"ab"'],
  ],
  `(defmacro compiled-tests (x) (cons 'list (mapcar (lambda (type) \`(typep ,x ',type)) '${TYPES})))
   (defun kinds (x)
     (let ((compiled (compiled-tests x)))
       (assert (equal compiled (mapcar (lambda (type) (typep x type)) '${TYPES})))
       compiled))`,
);

lispCases(
  "printing a displaced array that has lost its storage",
  [
    ["(subseq (prin1-to-string (stranded t)) 0 14)", '"#<(VECTOR T 4)"'],
    ["(subseq (write-to-string (stranded t) :pretty t) 0 14)", '"#<(VECTOR T 4)"'],
    ["(subseq (princ-to-string (stranded 'character)) 0 2)", '"#<"'],
  ],
  `(defun stranded (type)
     (let* ((target (make-array 5 :element-type type :adjustable t))
            (view (make-array 4 :element-type type :displaced-to target)))
       (adjust-array target 1 :displaced-to (make-array 1 :element-type type))
       view))`,
);
