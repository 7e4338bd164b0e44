;;;; Making a standalone program of a system.

(in-package :asdf)

(defmethod component-depends-on ((operation program-op) (system system))
  `((load-op ,system) ,@(call-next-method)))

(defmethod output-files ((operation program-op) (system system))
  (let ((name (or (component-build-pathname system) (substitute #\- #\/ (component-name system)))))
    (values (list (merge-pathnames* (parse-unix-namestring name) (component-pathname system)))
            (and (component-build-pathname system) t))))

(defmethod operation-done-p ((operation program-op) (system system))
  nil)

(defun program-forms (system)
  "A script that finds the systems where this Lisp found them, and calls the entry point."
  `(,@(loop for name in (already-loaded-systems)
            for file = (system-source-file (registered-system name))
            when file
              collect `(pushnew ,(pathname-directory-pathname file) *central-registry*
                                :test #'equal))
    (load-system ,(component-name system))
    (cleat-core::call-entry-point ',(component-entry-point system))))

;;; A build must see each file being loaded, so another process makes it.
(defmethod perform ((operation program-op) (system system))
  (unless (component-entry-point system)
    (definition-error "~a has no :ENTRY-POINT for its program to call." system))
  (with-temporary-file (:stream stream :pathname script :type "lisp")
    (with-standard-io-syntax
      (let ((*print-readably* nil))
        (format stream "~{~s~%~}" (program-forms system))))
    (finish-output stream)
    (run-program `(,@(cleat-core::own-command) "--build"
                   ,(native-namestring (first (output-files operation system)))
                   ,(native-namestring script))
                 :output t :error-output t)))
