import { lispCases, signals } from "../../../support/lisp.ts";

lispCases(
  "a proclaimed FTYPE",
  [
    ["(half 3d0)", "1.5d0, :MORE"],
    ["(funcall (lambda (x) (+ (half x) (half x 1))) 4d0)", "5.0d0"],
    ["(funcall (lambda () (multiple-value-list (half 1d0))))", "(0.5d0 :MORE)"],
    ['(half (read-from-string "3"))', signals("type-error")],
    ["(reassigned 1d0)", "(1.0d0)"],
    ['(low-bits (read-from-string "-1"))', "255"],
    ['(octet (read-from-string "-1"))', signals("type-error")],
    ["(funcall (lambda () (list (liar))))", signals("type-error")],
    ["(funcall (lambda () (list (later 1))))", "(1)"],
    ['(shift (read-from-string "32"))', "32"],
    ['(shift (read-from-string "33"))', signals("type-error")],
    ["(documentation 'half 'function)", '"Halves."'],
  ],
  `(declaim (ftype (function (double-float &optional t) (values double-float symbol)) half)
            (ftype (function (double-float) list) reassigned)
            (ftype (function ((unsigned-byte 8)) (unsigned-byte 8)) low-bits octet)
            (ftype (function ((unsigned-byte 5)) t) shift)
            (ftype (function () single-float) liar)
            (ftype (function (not-yet-a-type) *) later))
   (defun half (x &optional (more 0)) "Halves." (values (+ (/ x 2) more) :more))
   (defun reassigned (x) (setf x (list x)) x)
   (defun low-bits (n) (declare (optimize (safety 0))) (logand n 255))
   (defun shift (n) (declare (type (integer 0 32) n)) n)
   (defun octet (n) n)
   (defun liar () (read-from-string "1"))
   (defun later (x) x)`,
);

lispCases("a tail call stays one", [
  [
    `(defun count-down (n)
       (declare (fixnum n) (optimize (safety 0)))
       (the fixnum (if (zerop n) 0 (count-down (1- n)))))
     (count-down 10000000)`,
    "0",
  ],
  [
    `(declaim (ftype (function (fixnum double-float) double-float) sum-down))
     (defun sum-down (n sum) (if (zerop n) sum (sum-down (1- n) (+ sum 1))))
     (sum-down 10000000 0d0)`,
    "1.0d7",
  ],
]);
