;;;; Giving Swank (SLIME's server) and Slynk (SLY's) a back end as they load, unchanged.
;;;;
;;;; Each has a file that declares its interface to the Lisp, and a loader that picks a back end by
;;;; *FEATURES*. LOAD and COMPILE-FILE tell us of both files, by name, whoever asked for them.

(in-package :cleat-core)

(defconstant +stand-in-feature+ :mkcl
  "A loader is not even well formed without the feature of a Lisp that it knows. All that it does
for this one is to name a back end, which is then taken out again.")

(defun call-as-known-lisp (function)
  (push +stand-in-feature+ *features*)
  (unwind-protect (funcall function)
    (setf *features* (remove +stand-in-feature+ *features* :count 1))))

(defun adapt-server-loader (package)
  "Teaches the loader in PACKAGE about Cleat. Its compiled files get a folder for each build."
  (flet ((named (name) (find-symbol name package))
         (stand-in-p (file) (and (consp file) (string= (second file) +stand-in-feature+))))
    (let* ((folder (named "*FASL-DIRECTORY*"))
           (default (named "DEFAULT-FASL-DIR"))
           (chosen-p (not (equal (symbol-value folder) (call-as-known-lisp default)))))
      (dolist (files (mapcar #'named '("*SYSDEP-FILES*" "*SWANK-FILES*" "*SLYNK-FILES*")))
        (when files
          (set files (remove-if #'stand-in-p (symbol-value files)))))
      ;; This one reaches into ASDF's internals. It is still loaded if the editor asks for it.
      (let ((contribs (named "*CONTRIBS*")))
        (when contribs
          (set contribs (remove "SWANK-ASDF" (symbol-value contribs) :test #'string=))))
      (pushnew :cleat (symbol-value (named "*IMPLEMENTATION-FEATURES*")))
      (setf (fdefinition (named "LISP-VERSION-STRING"))
            (constantly (format nil "~a-~a"
                                (lisp-implementation-version) (subseq (build-stamp) 0 12))))
      (unless chosen-p
        (set folder (funcall default))))))

(defun process-server-file (name loading-p function)
  "Calls FUNCTION, which compiles or loads a file called NAME that may be one of a server's."
  (flet ((adapt (adapter package symbol)
           (when (and loading-p (find-package package) (find-symbol symbol package))
             (funcall adapter (find-package package)))))
    (cond ((search "-loader" name)
           (let ((ext:*borrow-branches* nil))
             (call-as-known-lisp function))
           (adapt 'adapt-server-loader (string-upcase name) "*IMPLEMENTATION-FEATURES*"))
          (t (funcall function)
             (adapt 'install-back-end (if (string= name "backend") "SWANK/BACKEND" "SLYNK-BACKEND")
                    "*UNIMPLEMENTED-INTERFACES*")))))

(defun start-swank-for-command (port)
  "For `cleat --swank PORT`. Returns once the server is listening."
  (require :asdf)
  (unless (find-package "SWANK")
    (unless (funcall (find-symbol "FIND-SYSTEM" "ASDF") "swank" nil)
      (error "Swank, which comes with SLIME, was not found. Install your system's package of it, ~
              or run `cleat --install swank`, or name SLIME's folder in CL_SOURCE_REGISTRY."))
    (funcall (find-symbol "LOAD-SYSTEM" "ASDF") "swank"))
  (funcall (find-symbol "CREATE-SERVER" "SWANK") :port (parse-integer port) :dont-close t))

(defun serve-for-ever ()
  (finish-output)
  (loop (sleep 3600)))
