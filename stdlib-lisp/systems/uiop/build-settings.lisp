;;;; What surrounds a compilation: its settings and its warnings.

(in-package :uiop)

(defvar *optimization-settings* '() "What PROCLAIM-OPTIMIZATION-SETTINGS proclaims.")
(defvar *previous-optimization-settings* '())
(defvar *usual-uninteresting-conditions* '())
(defvar *base-build-directory* nil)
(defvar *warnings-file-type* nil "NIL, as Cleat keeps no files of deferred warnings.")

(define-condition sb-grovel-unknown-constant-condition (condition) ())

(defun get-optimization-settings ()
  (symbol-call :cleat-cltl2 '#:declaration-information 'optimize))

(defun proclaim-optimization-settings ()
  (proclaim `(optimize ,@*optimization-settings*))
  (setf *previous-optimization-settings* (get-optimization-settings)))

(defmacro with-optimization-settings ((&optional (settings '*optimization-settings*)) &body body)
  (let ((before (gensym "SETTINGS")))
    `(let ((,before (get-optimization-settings)))
       (proclaim (cons 'optimize ,settings))
       (unwind-protect (progn ,@body)
         (proclaim (cons 'optimize ,before))))))

(defun call-with-muffled-compiler-conditions (function)
  (call-with-muffled-conditions function (append *uninteresting-conditions*
                                                 *uninteresting-compiler-conditions*)))

(defun call-with-muffled-loader-conditions (function)
  (call-with-muffled-conditions function (append *uninteresting-conditions*
                                                 *uninteresting-loader-conditions*)))

(defmacro with-muffled-compiler-conditions ((&optional) &body body)
  `(call-with-muffled-compiler-conditions (lambda () ,@body)))

(defmacro with-muffled-loader-conditions ((&optional) &body body)
  `(call-with-muffled-loader-conditions (lambda () ,@body)))

(defun check-lisp-compile-warnings (warnings-p failure-p &optional control arguments)
  (check-lisp-compile-results t warnings-p failure-p control arguments))

(defun call-around-hook (hook function)
  (call-function (or hook 'funcall) function))

(defun disable-deferred-warnings-check ()
  (setf *warnings-file-type* nil))

(defun warnings-file-type (&optional implementation-type)
  (declare (ignore implementation-type))
  *warnings-file-type*)

(defun warnings-file-p (file &optional implementation-type)
  (if-let (type (warnings-file-type implementation-type))
    (equal (pathname-type file) type)))

(defmacro with-saved-deferred-warnings ((file &key source-namestring) &body body)
  (declare (ignore source-namestring))
  `(multiple-value-prog1 (progn ,@body)
     (if-let (file ,file)
       (save-deferred-warnings file))))
