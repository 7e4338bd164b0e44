import { lispCases, signals } from "../../../support/lisp.ts";

const DOUBLES = "(make-array 2 :element-type '(complex double-float))";

lispCases("arrays of complex floats", [
  ["(upgraded-array-element-type '(complex single-float))", "(COMPLEX SINGLE-FLOAT)"],
  ["(upgraded-array-element-type '(complex (double-float 0d0)))", "(COMPLEX DOUBLE-FLOAT)"],
  [
    "(mapcar #'upgraded-array-element-type '(complex (complex float) (complex integer)))",
    "(T T T)",
  ],
  [DOUBLES, "#(#C(0.0d0 0.0d0) #C(0.0d0 0.0d0))"],
  [`(type-of ${DOUBLES})`, "(SIMPLE-ARRAY (COMPLEX DOUBLE-FLOAT) (2))"],
  [
    `(let ((v (make-array 3 :element-type '(complex double-float)
                            :initial-contents '(#c(1d0 2d0) #c(3d0 4d0) #c(5d0 6d0)))))
       (list (subseq v 1) (reverse v) (equalp v (substitute #c(5d0 7d0) #c(5d0 6d0) v))))`,
    "(#(#C(3.0d0 4.0d0) #C(5.0d0 6.0d0)) #(#C(5.0d0 6.0d0) #C(3.0d0 4.0d0) #C(1.0d0 2.0d0)) NIL)",
  ],
  [`(setf (aref ${DOUBLES} 0) 1d0)`, signals("type-error")],
  [`(setf (aref ${DOUBLES} 0) #c(1.0 2.0))`, signals("type-error")],
  [
    `(funcall (lambda (grid row)
                (declare (type (simple-array (complex single-float) (* *)) grid))
                (setf (aref grid row 1) (* (aref grid 0 0) #c(0.0 1.0)))
                grid)
              (make-array '(2 2) :element-type '(complex single-float) :initial-element #c(1.0 2.0))
              1)`,
    "#2A((#C(1.0 2.0) #C(1.0 2.0)) (#C(1.0 2.0) #C(-2.0 1.0)))",
  ],
  [
    `(funcall (lambda (v i) (declare (type (simple-array (complex double-float) (*)) v)) (aref v i))
              ${DOUBLES} 2)`,
    signals("type-error"),
  ],
]);
