;;;; TIME.

(in-package :cleat-core)

(defun call-timed (function)
  (let ((real (get-internal-real-time))
        (run (get-internal-run-time)))
    (flet ((seconds (units) (/ units (float internal-time-units-per-second 1d0))))
      (unwind-protect (funcall function)
        (let ((real (seconds (- (get-internal-real-time) real)))
              (run (seconds (- (get-internal-run-time) run))))
          (format *trace-output* "~&Evaluation took:~%  ~,3f seconds of real time~%  ~
                                  ~,3f seconds of processor time~%"
                  real run))))))

(defmacro time (form)
  "Returns the values of FORM, and prints the time that it took to *TRACE-OUTPUT*."
  `(call-timed (lambda () ,form)))
