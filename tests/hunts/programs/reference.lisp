;;;; Makes SBCL a sound reference. Version 2.2.9 does not always give the nearest float for a ratio
;;;; (-3893879263/3 is one), so the operators that convert ratios are shadowed by ones that do.

(defun nearest-float (number other)
  "NUMBER, unless it is a ratio that contagion with OTHER would make a float."
  (if (and (typep number 'ratio) (floatp (realpart other)))
      (let* ((guess (float number (realpart other)))
             (exponent (nth-value 1 (integer-decode-float guess))))
        (if (< (abs guess) 1e-37)
            guess
            (scale-float (float (round number (expt 2 exponent)) guess) exponent)))
      number))

(shadow '(+ - * / float coerce incf decf))

(macrolet ((define (name standard)
             `(defun ,name (&rest numbers)
                (if (rest numbers)
                    (reduce (lambda (left right)
                              (,standard (nearest-float left right) (nearest-float right left)))
                            numbers)
                    (apply #',standard numbers)))))
  (define + cl:+)
  (define - cl:-)
  (define * cl:*)
  (define / cl:/))

(defun float (number &optional (prototype (if (floatp number) number 1.0)))
  (cl:float (nearest-float number prototype) prototype))

(defun coerce (number type)
  (float number (cl:coerce 1 type)))

(define-modify-macro incf (delta) +)
(define-modify-macro decf (delta) -)

;;; The interpreter is many times quicker here than the compiler, and deletes no call that fails.
(setf sb-ext:*evaluator-mode* :interpret)
