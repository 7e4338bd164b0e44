;;;; The condition for a JavaScript exception.

(in-package :cleat-core)

(define-condition js:error (error)
  ((value :initarg :value :reader js:error-value :documentation "What JavaScript threw.")
   (message :initarg :message :reader javascript-error-message))
  (:report (lambda (condition stream)
             (write-string (javascript-error-message condition) stream)))
  (:documentation "An exception thrown by JavaScript code that Lisp called."))

(defun make-javascript-error (value message)
  (make-condition 'js:error :value (javascript-to-lisp value) :message message))
