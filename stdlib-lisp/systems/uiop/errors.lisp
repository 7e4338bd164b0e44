;;;; Errors that libraries signal through UIOP.

(in-package :uiop)

(define-condition not-implemented-error (simple-error) ())
(define-condition parameter-error (simple-error) ())

(defun not-implemented-error (functionality &optional control &rest arguments)
  "Signal that FUNCTIONALITY is missing from this implementation."
  (error 'not-implemented-error :format-control "~s is not implemented in Cleat.~@[ ~?~]"
                                :format-arguments (list functionality control arguments)))

(defun parameter-error (control functionality &rest arguments)
  "Signal that FUNCTIONALITY, which is CONTROL's first argument, was called wrongly."
  (error 'parameter-error :format-control control
                          :format-arguments (cons functionality arguments)))
