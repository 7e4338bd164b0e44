;;;; The conditions that the reader signals.

(in-package :cleat-core)

(define-condition reader-fault (simple-condition)
  ((line :initarg :line :initform nil :reader reader-fault-line)
   (column :initarg :column :initform nil :reader reader-fault-column))
  (:report (lambda (condition stream)
             (apply #'format stream
                    (simple-condition-format-control condition)
                    (simple-condition-format-arguments condition)))))

(define-condition simple-reader-error (reader-fault reader-error) ())

(define-condition reader-package-error (reader-fault reader-error package-error) ())

(define-condition reader-end-of-file (reader-fault end-of-file) ())

(defun reader-error-position (condition)
  "The line and column, both from 1, of the text that CONDITION is about, or NIL.
For input that ends too soon, that is where the unfinished form, string or comment began."
  (if (typep condition 'reader-fault)
      (values (reader-fault-line condition) (reader-fault-column condition))
      (values nil nil)))
