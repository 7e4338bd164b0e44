;;;; The backtrace that LIFT keeps for a test that signals an error.

(in-package #:lift)

(defun get-backtrace-as-string (error)
  (declare (ignore error))
  (with-output-to-string (stream)
    (uiop:print-backtrace :stream stream)))
