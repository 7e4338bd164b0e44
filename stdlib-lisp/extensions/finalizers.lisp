;;;; Running the functions that EXT:FINALIZE was given.

(in-package :cleat-core)

(defun call-finalizer (function)
  "An error is no fault of the code that happens to be running, so it becomes a warning."
  (handler-case (funcall function)
    (error (condition)
      (warn "A finalizer failed: ~a" condition))))
