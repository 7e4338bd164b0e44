;;;; This process: its arguments, environment, features and end.

(in-package :uiop)

(defvar *command-line-arguments* ext:*args* "The arguments after the script's name.")

(defun command-line-arguments (&optional (arguments nil arguments-p))
  "The arguments after the script's name, or those after the first of a raw list of ARGUMENTS."
  (if arguments-p (rest arguments) ext:*args*))

(defun raw-command-line-arguments ()
  "The name of the command, and then the arguments after the script's name."
  (cons (or (argv0) "cleat") ext:*args*))

(defun argv0 ()
  "The path of the standalone program that is running, or NIL."
  (cleat-core::running-program))

(defun getenv (name)
  "The value of an environment variable, or NIL."
  (ext:getenv name))

(defun (setf getenv) (value name)
  (setf (ext:getenv name) value))

(defun getenvp (name)
  "The value of an environment variable, unless it is unset or empty."
  (let ((value (getenv name)))
    (and (not (emptyp value)) value)))

;;; The machine

(defun featurep (expression &optional (features *features*))
  "Whether a feature expression holds. Its operators are :AND, :OR and :NOT."
  (flet ((holds (part) (featurep part features)))
    (typecase expression
      (atom (and (member expression features) t))
      ((cons (eql :and)) (every #'holds (rest expression)))
      ((cons (eql :or)) (some #'holds (rest expression)))
      ((cons (eql :not) (cons t null)) (not (holds (second expression))))
      (t (error "~s is not a feature expression." expression)))))

(defun os-unix-p () "Whether this is a kind of Unix." (featurep :unix))
(defun os-macosx-p () "Whether this is macOS." (featurep :darwin))
(defun os-windows-p () "Whether this is Windows." (featurep :windows))

(defun os-genera-p () "Whether this is a Lisp machine." (featurep :genera))
(defun detect-os () "The feature for the kind of system." (if (os-windows-p) :os-windows :os-unix))

(defmacro os-cond (&rest clauses)
  "Like COND, for tests of the operating system."
  `(cond ,@clauses))

(defun hostname () "The name of this machine." (machine-instance))
(defvar *implementation-type* :cleat "A keyword for this Lisp.")
(defun implementation-type () "A keyword for this Lisp." *implementation-type*)
(defun lisp-version-string () "The version of this Lisp." (lisp-implementation-version))

(defun operating-system ()
  "A keyword for the operating system."
  (cond ((os-windows-p) :win)
        ((os-macosx-p) :macosx)
        (t (find-if #'featurep '(:linux :bsd :unix)))))

(defun architecture ()
  "A keyword for the processor."
  (if (featurep :x86-64) :x64 (find-if #'featurep '(:x86 :arm64 :arm))))

(defun implementation-identifier ()
  "A name for a directory, which is the same only for Lisps that can share compiled files."
  (format nil "~(cleat-~a-~a-~a-~a~)"
          (lisp-version-string) (cleat-core::build-stamp) (operating-system) (architecture)))

;;; Ending

(defvar *lisp-interaction* t "Whether a fatal condition enters the debugger, rather than exits.")

(defun quit (&optional (code 0) (finish-output t))
  "Run cleanups, flush the standard streams and exit with CODE."
  (declare (ignore finish-output))
  (ext:quit code))

(defun die (code control &rest arguments)
  "Print a message on the error output, and exit with CODE."
  (format *error-output* "~&~?~&" control arguments)
  (quit code))

(defun shell-boolean-exit (success)
  "Exit with 0 if SUCCESS is true, and otherwise with 1."
  (quit (if success 0 1)))

(defun print-backtrace (&key (stream *debug-io*) count condition)
  "Print the innermost COUNT calls."
  (declare (ignore condition))
  (loop for (name file line) in (cleat-core::backtrace-frames (or count 100))
        for index from 0
        do (format stream "~&~d: ~a~@[ ~a~]~@[:~d~]~%" index (or name "top level") file line)))

(defun print-condition-backtrace (condition &key (stream *error-output*) count)
  "Print a backtrace, and then CONDITION."
  (print-backtrace :stream stream :count count)
  (when condition
    (format stream "~&The calls above led to this condition:~%~a~&" condition)))

(deftype fatal-condition () 'serious-condition)

(defun handle-fatal-condition (condition)
  "With *LISP-INTERACTION* enter the debugger. Otherwise report CONDITION and exit with 99."
  (when *lisp-interaction*
    (invoke-debugger condition))
  (print-condition-backtrace condition)
  (quit 99))

(defun call-with-fatal-condition-handler (function)
  "Call FUNCTION, and give any serious condition to HANDLE-FATAL-CONDITION."
  (handler-bind ((serious-condition #'handle-fatal-condition))
    (funcall function)))

(defmacro with-fatal-condition-handler ((&optional) &body body)
  "Run BODY, and give any serious condition to HANDLE-FATAL-CONDITION."
  `(call-with-fatal-condition-handler (lambda () ,@body)))

;;; Images. Libraries register hooks as they load, though Cleat cannot save an image.

(defvar *image-dumped-p* nil "Whether this is a saved image, which it never is.")
(defvar *image-dump-hook* '() "What would be called before an image is saved.")
(defvar *image-restore-hook* '() "What would be called when a saved image starts.")

(defun register-image-dump-hook (hook &optional call-now-p)
  "Add HOOK to *IMAGE-DUMP-HOOK*."
  (register-hook-function '*image-dump-hook* hook call-now-p))

(defun register-image-restore-hook (hook &optional (call-now-p t))
  "Add HOOK to *IMAGE-RESTORE-HOOK*, and by default call it now."
  (register-hook-function '*image-restore-hook* hook call-now-p))

(defun dump-image (file &key &allow-other-keys)
  "Signal an error: Cleat cannot save an image."
  (not-implemented-error 'dump-image "Run a script instead of saving ~a." file))
