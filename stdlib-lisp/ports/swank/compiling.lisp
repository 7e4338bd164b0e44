;;;; Compiling for the editor.

(in-package :cleat-core)

(defun signal-editor-note (server condition severity place)
  (signal (server-symbol server 'compiler-condition)
          :original-condition condition :severity severity
          :message (princ-to-string condition) :location (editor-location place)))

(defun call-noting-for-editor (server function)
  (handler-bind ((warning (lambda (warning)
                            (signal-editor-note server warning (warning-severity warning)
                                                (multiple-value-list (warning-place warning))))))
    (funcall function)))

(defun noting-expansion-errors (hook)
  "A value for *MACROEXPAND-HOOK* under which a top-level form that cannot be expanded is a note.
The compiler's own handler, which SIGNAL reaches, already makes one of any other form."
  (lambda (expander form environment)
    (block expansion
      (handler-bind ((error (lambda (condition)
                              (signal condition)
                              (compiler-warn :error (compilation-place)
                                             "This form cannot be expanded, and is left out: ~a"
                                             (list (princ-to-string condition)))
                              (return-from expansion nil))))
        (funcall hook expander form environment)))))

(defun compile-for-editor (server file function)
  "Calls FUNCTION, which compiles FILE. If that cannot be read, returns as for a failure."
  (handler-bind (((or reader-error end-of-file)
                   (lambda (condition)
                     (let ((position (position-of-reading-fault condition)))
                       (when position
                         (signal-editor-note server condition :read-error (cons file position))
                         (return-from compile-for-editor (values nil t t)))))))
    (let ((*macroexpand-hook* (noting-expansion-errors *macroexpand-hook*)))
      (call-noting-for-editor server function))))

(define-back-end call-with-compilation-hooks (function)
  (call-noting-for-editor server function))

(define-back-end (swank-compile-file slynk-compile-file)
    (input output load-p external-format &key policy)
  (declare (ignore policy))
  (multiple-value-bind (compiled warnings-p failure-p)
      (compile-for-editor server (ext:native-namestring (merge-pathnames input))
                          (lambda ()
                            (compile-file input :output-file output
                                                :external-format (or external-format :default))))
    (when (and compiled load-p)
      (load compiled))
    (values compiled warnings-p failure-p)))

(define-back-end (swank-compile-string slynk-compile-string)
    (text &key buffer position filename &allow-other-keys)
  (let ((name (remember-buffer-text text buffer filename position)))
    (multiple-value-bind (load warnings-p failure-p)
        (compile-for-editor server name
                            (lambda ()
                              (call-noting-warnings
                               (lambda () (with-compilation-unit () (compile-text text name))))))
      (declare (ignore warnings-p))
      (when load
        (funcall load))
      (not failure-p))))

(define-back-end macroexpand-all (form &optional environment)
  (funcall (find-symbol "MACROEXPAND-ALL" "CLEAT-CLTL2") form environment))
