;;;; Telling ASDF of the systems that a standalone program holds.

(in-package :asdf)

(defun register-program-system (name version file)
  (register-immutable-system name :version version)
  (setf (slot-value (registered-system name) 'source-file) file))

(dolist (description cleat-core::*program-systems*)
  (apply #'register-program-system description))
