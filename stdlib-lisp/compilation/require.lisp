;;;; PROVIDE and REQUIRE.

(in-package :cleat-core)

(defun provide (module-name)
  "Add MODULE-NAME to *MODULES*."
  (pushnew (string module-name) *modules* :test #'string=)
  t)

(defun load-built-in-system (name)
  "Load what Cleat itself supplies under the string NAME, and return whether there is such a thing.
A system that is not simply a module has a function as its keyword's :BUILT-IN-SYSTEM definition."
  (let ((loader (definition (intern (string-upcase name) :keyword) :built-in-system)))
    (if loader
        (progn (funcall loader) t)
        (load-module (string-downcase name)))))

;;; Package locks are always there.
(setf (definition :package-locks :built-in-system) #'values)

(defun require (module-name &optional pathnames)
  "Unless MODULE-NAME has been provided, load PATHNAMES or else the system of that name."
  (let ((name (string module-name))
        (before *modules*))
    (cond ((member name *modules* :test #'string=))
          (pathnames (mapc #'load (if (listp pathnames) pathnames (list pathnames))))
          ((load-built-in-system name) (provide name))
          (t (require-system name)
             (provide name)))
    (ldiff *modules* before)))
