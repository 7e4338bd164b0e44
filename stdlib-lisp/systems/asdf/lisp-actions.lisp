;;;; Compiling and loading Lisp files, and loading the systems that have none.

(in-package :asdf)

(defgeneric call-with-around-compile-hook (component function)
  (:documentation "A hook that is a string or a lambda expression is read or compiled only now, as it
may need what the system's earlier files define.")
  (:method ((component component) function)
    (if-let (hook (around-compile-hook component))
      (funcall (ensure-function hook :package :asdf-user) function)
      (funcall function))))

(defmethod output-files ((operation compile-op) (file cl-source-file))
  (list (compile-file-pathname (or (first (input-files operation file))
                                   (component-pathname file)))))

(defun perform-lisp-compilation (operation file)
  (let ((input (first (input-files operation file)))
        (output (first (output-files operation file))))
    (multiple-value-bind (written warnings-p failure-p)
        (call-with-around-compile-hook
         file
         (lambda (&rest options)
           (apply #'compile-file* input :output-file output
                                        :external-format (component-external-format file) options)))
      (check-lisp-compile-results written warnings-p failure-p
                                  "~a" (list (action-description operation file))))))

(defun perform-lisp-load-fasl (operation file)
  (if-let (compiled (first (input-files operation file)))
    (let ((cleat-core::*keeps-code* (subpathp compiled *user-cache*)))
      (load* compiled))))

(defmethod perform-with-restarts ((operation load-op) (file cl-source-file))
  (loop (with-simple-restart (try-recompiling "Compile and load ~a again." (component-name file))
          (return (call-next-method)))
        (perform (make-operation 'compile-op) file)))

(defun perform-lisp-load-source (operation file)
  (call-with-around-compile-hook
   file
   (lambda (&rest options)
     (declare (ignore options))
     (load* (first (input-files operation file))
            :external-format (component-external-format file)))))

(defmethod perform ((operation compile-op) (file cl-source-file))
  (perform-lisp-compilation operation file))

(defmethod perform ((operation load-op) (file cl-source-file))
  (perform-lisp-load-fasl operation file))

(defmethod perform ((operation load-source-op) (file cl-source-file))
  (perform-lisp-load-source operation file))

(defmethod perform ((operation operation) (system built-in-system))
  (when (typep operation '(or load-op load-source-op))
    (cleat-core::load-built-in-system (component-name system))))

(defmethod perform ((operation operation) (system require-system))
  (when (typep operation '(or load-op load-source-op))
    (require (component-name system))))
