import { lispCases, signals } from "../../../support/lisp.ts";

const setup = `
(defvar *made* 0)
(defstruct (span (:constructor span (from &optional (to (1+ from)) step &rest notes))
                 (:constructor keyed (&key ((:start from) 0 given) step &aux (notes given) to))
                 (:constructor make-span))
  from (to 100 :type integer) (step 1) (notes :none) (serial (incf *made*)))
(defvar size 3)
(defstruct box (size 1) (double (* 2 size)))`;

lispCases(
  "constructors",
  [
    ["(span 1)", "#S(SPAN :FROM 1 :TO 2 :STEP 1 :NOTES NIL :SERIAL 1)"],
    ["(span 1 5 2 :a :b)", "#S(SPAN :FROM 1 :TO 5 :STEP 2 :NOTES (:A :B) :SERIAL 2)"],
    ["(let ((s (keyed :start 4))) (list (span-from s) (span-step s) (span-notes s)))", "(4 1 T)"],
    ["(span-to (keyed))", signals("type-error")],
    ["(let ((s (keyed))) (setf (span-to s) 3) (span-to s))", "3"],
    ["(let ((before *made*)) (make-span :serial 0) (- *made* before))", "0"],
    ["(make-box :size 10)", "#S(BOX :SIZE 10 :DOUBLE 6)"],
    ["(funcall 'span)", signals("program-error")],
  ],
  setup,
);
