;;;; What the options of an embedded instance need of Lisp: CLSQL's times, and warnings.

(in-package :cleat-core)

(defun call-clsql (name &rest arguments)
  (apply (find-symbol name "CLSQL-SYS") arguments))

(defconstant +modified-julian-day-of-1970+ 40587)

(defun time-of-milliseconds (milliseconds)
  "The wall time in UTC, that long after the start of 1970."
  (call-clsql "MAKE-TIME" :year 1970 :usec (* 1000 milliseconds)))

(defun milliseconds-of-time (object)
  "The inverse of TIME-OF-MILLISECONDS for a wall time or a date, and NIL for another structure."
  (let* ((type (type-of object))
         (package (symbol-package type))
         (time (and package
                    (string= (package-name package) "CLSQL-SYS")
                    (cond ((string= type "WALL-TIME") object)
                          ((string= type "DATE") (call-clsql "DATE-TIME" object))))))
    (and time
         (+ (* 86400000 (- (call-clsql "TIME-MJD" time) +modified-julian-day-of-1970+))
            (* 1000 (call-clsql "TIME-SECOND" time))
            (floor (call-clsql "TIME-USEC" time) 1000)))))

(defun divert-warning (condition function)
  "If CONDITION is a warning that would be printed, give it to FUNCTION instead."
  (let ((muffle (and (typep condition 'warning) (find-restart 'muffle-warning condition))))
    (when muffle
      (funcall function condition)
      (invoke-restart muffle))))
