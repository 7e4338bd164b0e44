;;;; Advice to SBCL's compiler and collector, which changes no result and which Cleat's ignore.

(in-package :cleat-core)

(declaim (declaration sb-ext:muffle-conditions sb-ext:unmuffle-conditions sb-ext:freeze-type
                      sb-ext:maybe-inline sb-ext:disable-package-locks sb-ext:enable-package-locks
                      sb-ext:always-bound sb-ext:deprecated sb-ext:global sb-ext:start-block
                      sb-ext:end-block sb-int:truly-dynamic-extent))

;; Cleat signals none of these.
(define-condition sb-ext:compiler-note (condition) ())
(define-condition sb-ext:code-deletion-note (sb-ext:compiler-note) ())
(define-condition sb-ext:implicit-generic-function-warning (style-warning) ())
(define-condition sb-int:package-at-variance (warning) ())
(define-condition sb-kernel:parse-unknown-type (condition) ())
(define-condition sb-kernel:redefinition-warning (style-warning) ())

(defvar sb-ext:*derive-function-types* nil)
(defvar sb-ext:*evaluator-mode* :compile)
(defvar sb-ext:*inline-expansion-limit* 50)

;; No image is ever saved or restored, so these never run.
(defvar sb-ext:*init-hooks* '())
(defvar sb-ext:*save-hooks* '())

(defvar sb-ext:*default-external-format* :utf-8
  "For programs to read. Cleat's default is UTF-8, whatever this is set to.")

(defun sb-ext:restrict-compiler-policy (&optional quality least most)
  (declare (ignore quality least most))
  '())

(defvar *advised-nursery-size* (* 50 1024 1024))

(defun sb-ext:bytes-consed-between-gcs () *advised-nursery-size*)
(defun (setf sb-ext:bytes-consed-between-gcs) (bytes) (setf *advised-nursery-size* bytes))

(defun sb-ext:spin-loop-hint ()
  (mp:process-yield)
  (values))

(defmacro sb-sys:with-pinned-objects ((&rest objects) &body body)
  `(progn ,@objects (locally ,@body)))
