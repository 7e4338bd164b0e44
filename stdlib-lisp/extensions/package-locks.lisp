;;;; Suspending package locks.

(in-package :cleat-core)

(defmacro ext:without-package-locks (&body body)
  "Runs BODY with every package lock ignored."
  `(let ((*ignore-package-locks* t))
     ,@body))

(defun call-with-unlocked-packages (packages function)
  (let ((locked (remove-if-not #'ext:package-locked-p (mapcar #'find-live-package packages))))
    (unwind-protect (progn (mapc #'ext:unlock-package locked)
                           (funcall function))
      (dolist (package locked)
        (when (package-name package)
          (ext:lock-package package))))))

(defmacro ext:with-unlocked-packages ((&rest packages) &body body)
  "Runs BODY with PACKAGES, which are not evaluated, unlocked."
  `(call-with-unlocked-packages ',packages (lambda () ,@body)))
