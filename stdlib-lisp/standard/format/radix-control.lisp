;;;; Radix control (22.3.2).

(in-package :cleat-core)

(defun write-integer-field (object radix width pad-character comma interval sign-p stream)
  "COMMA is NIL for digits without groups. Anything but an integer is written as by ~A."
  (if (integerp object)
      (let ((text (integer-field-text object radix sign-p comma interval)))
        (write-repeated pad-character (- width (length text)) stream)
        (write-string text stream))
      (let ((*print-base* radix)
            (*print-radix* nil))
        (princ object stream)))
  nil)

(defun compile-integer-directive (directive radix)
  (directive-step (directive :colon :at :both)
      ((width 0 integer) (pad-character #\Space character) (comma #\, character)
       (interval 3 (integer 1)))
    (write-integer-field (next) radix width pad-character (and colon-p comma) interval at-p
                         stream)))

(define-directive compile-radix-directive (:colon :at :both)
    ((radix nil (integer 2 36)) (width 0 integer) (pad-character #\Space character)
     (comma #\, character) (interval 3 (integer 1)))
  (cond (radix (write-integer-field (next) radix width pad-character (and colon-p comma) interval
                                    at-p stream))
        (at-p (write-roman-numeral (next integer) colon-p stream directive))
        (t (write-english-number (next integer) colon-p stream directive))))
