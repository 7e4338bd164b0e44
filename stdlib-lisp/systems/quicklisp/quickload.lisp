;;;; QL:QUICKLOAD, for the systems that are on this machine.

(in-package :quicklisp-client)

(defvar *quickload-verbose* nil "Whether QUICKLOAD shows style warnings.")

(defun quickload (systems &key (verbose *quickload-verbose*) silent prompt explain
                  &allow-other-keys)
  "Load a system or a list of systems, and return the list. A missing system is an error,
whose restart QL:INSTALL downloads it."
  (declare (ignore silent prompt explain))
  (let ((systems (uiop:ensure-list systems)))
    (uiop:with-muffled-conditions ((if verbose '() '(style-warning)))
      (call-offering-to-install (lambda () (asdf:load-systems* systems))))
    systems))

(defun setup ()
  "Search the installation of Quicklisp whose setup.lisp is being loaded, which calls this."
  (let ((home (uiop:find-symbol* '#:*quicklisp-home* '#:ql-setup nil)))
    (when home
      (setf *quicklisp-home* (symbol-value home))
      (pushnew (uiop:subpathname *quicklisp-home* "local-projects/") *local-project-directories*
               :test #'equal)))
  (pushnew :quicklisp *features*)
  t)

(defun register-local-projects ()
  "Look afresh for .asd files."
  (asdf:clear-source-registry)
  nil)

(defun where-is-system (name)
  "The directory of the system NAME, or NIL."
  (let ((system (asdf:find-system name nil)))
    (and system (asdf:system-source-directory system))))
