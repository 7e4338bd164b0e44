;;;; PROVIDE and REQUIRE.

(in-package :cleat-core)

(defun provide (module-name)
  "Add MODULE-NAME to *MODULES*."
  (pushnew (string module-name) *modules* :test #'string=)
  t)

(defun built-in-system-loader (name)
  "A system that Cleat supplies is a function, as the :BUILT-IN-SYSTEM definition of a keyword.
Asking for it loads the module that defines it."
  (definition (intern (string-upcase name) :keyword) :built-in-system))

(defun load-built-in-system (name)
  "Load what Cleat itself supplies under the string NAME, and return whether there is such a thing."
  (let ((loader (built-in-system-loader name)))
    (when loader
      (funcall loader)
      t)))

;;; Package locks are always there, and *FEATURES* already has the names that portable code tests.
(setf (definition :package-locks :built-in-system) #'values)
(setf (definition :trivial-features :built-in-system) #'values)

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
