;;;; What a program does as it starts, and the parts of UIOP that need images or Windows.

(in-package :uiop)

(defvar *image-prelude* nil "What RESTORE-IMAGE evaluates before the entry point.")
(defvar *image-postlude* nil)
(defvar *image-entry-point* nil "The function that RESTORE-IMAGE calls.")

(defun call-image-dump-hook () (call-functions *image-dump-hook*))
(defun call-image-restore-hook () (call-functions (reverse *image-restore-hook*)))

(defun setup-command-line-arguments ()
  (setf *command-line-arguments* (command-line-arguments)))

(defun setup-stdin () (setf *stdin* cleat-core::*process-input*))
(defun setup-stdout () (setf *stdout* cleat-core::*process-output*))
(defun setup-stderr () (setf *stderr* cleat-core::*process-error*))
(defun setup-temporary-directory () (setf *temporary-directory* (default-temporary-directory)))

(defun fatal-condition-p (condition)
  (typep condition 'fatal-condition))

(defun raw-print-backtrace (&rest options &key stream count condition)
  (declare (ignore stream count condition))
  (apply #'print-backtrace options))

(defun restore-image (&key ((:lisp-interaction *lisp-interaction*) *lisp-interaction*)
                        ((:restore-hook *image-restore-hook*) *image-restore-hook*)
                        (prelude *image-prelude*) (entry-point *image-entry-point*)
                        if-already-restored)
  "Run the hooks, PRELUDE and ENTRY-POINT. Without interaction, then exit by the result."
  (declare (ignore if-already-restored))
  (with-fatal-condition-handler ()
    (call-image-restore-hook)
    (standard-eval-thunk prelude)
    (let ((results (multiple-value-list (if entry-point (call-function entry-point) t))))
      (if *lisp-interaction* (values-list results) (shell-boolean-exit (first results))))))

(macrolet ((define-missing (&rest names)
             `(progn ,@(loop for name in names
                             collect `(defun ,name (&rest arguments)
                                        "Signal an error: Cleat does not have this."
                                        (declare (ignore arguments))
                                        (not-implemented-error ',name))))))
  (define-missing create-image combine-fasls parse-windows-shortcut parse-file-location-info
                  load-uiop-debug-utility enable-deferred-warnings-check check-deferred-warnings
                  save-deferred-warnings reify-deferred-warnings unreify-deferred-warnings
                  reset-deferred-warnings))

(defvar *uiop-debug-utility* nil)

(defmacro uiop-debug (&rest options)
  `(eval-when (:compile-toplevel :load-toplevel :execute) (load-uiop-debug-utility ,@options)))
