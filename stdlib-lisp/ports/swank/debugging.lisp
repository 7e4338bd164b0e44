;;;; The back end's debugger and tracing.

(in-package :cleat-core)

(defvar *editor-frames* '()
  "The frames that the editor's debugger is showing.")

(defvar *debugger-without-editor* nil
  "What *DEBUGGER* was before the editor's hook was put in front of it.")

(defun hooked-debugger (hook debugger)
  "BREAK does not call *DEBUGGER-HOOK*, and must reach the editor too."
  (if hook
      (lambda (condition)
        (funcall hook condition hook)
        (funcall debugger condition))
      debugger))

(defun typed-in-editor-p (form)
  "The server gives EVAL both the editor's requests and the forms that the user has typed."
  (let ((home (and (consp form) (symbolp (first form)) (symbol-package (first form)))))
    (not (or *load-truename*
             *compile-file-truename*
             (and home (or (search "SWANK" (package-name home))
                           (search "SLYNK" (package-name home))))))))

(define-back-end call-with-debugger-hook (hook function)
  (let* ((*typed-form-test* #'typed-in-editor-p)
         (*debugger-without-editor* (or *debugger-without-editor* *debugger*))
         (*debugger* (hooked-debugger hook *debugger-without-editor*))
         (*debugger-hook* hook))
    (funcall function)))

(defvar *thread-debugger-without-editor* *thread-debugger*)

(define-back-end install-debugger-globally (hook)
  (setf *debugger-hook* hook
        *thread-debugger* (hooked-debugger hook (or *thread-debugger-without-editor* *debugger*))))

(defun server-folders (server)
  "Those of the server's sources, and of its optional parts."
  (let* ((file (first (second (first (recorded-origins (server-symbol server 'label-value-line))))))
         (end (and file (or (search "swank/backend.lisp" file)
                            (search "slynk/slynk-backend.lisp" file)))))
    (and end (loop for part in '("swank" "slynk" "contrib/")
                   collect (concatenate 'string (subseq file 0 end) part)))))

(defun frames-of-program (frames folders)
  "FRAMES without those by which the server in FOLDERS entered its debugger."
  (flet ((servers-p (frame)
           (let ((file (first (frame-place frame))))
             (and file (some (lambda (folder) (eql (search folder file) 0)) folders)))))
    (or (member-if-not #'servers-p frames) frames)))

(define-back-end call-with-debugging-environment (function)
  (let ((*editor-frames* (frames-of-program (current-frames :limit 1000) (server-folders server)))
        (*typed-form-test* #'typed-in-editor-p))
    (call-without-source function)))

(defun editor-frame (number)
  (or (nth number *editor-frames*) (error "There is no frame ~d." number)))

(define-back-end compute-backtrace (start end)
  (let ((count (length *editor-frames*)))
    (subseq *editor-frames* (min start count) (min (or end count) count))))

(define-back-end print-frame (frame stream)
  (write-string (frame-text frame) stream))

(define-back-end frame-call (number)
  (let ((frame (editor-frame number)))
    (if (listp (frame-arguments frame))
        (format nil "(~s~{ '~s~})" (frame-name frame) (frame-arguments frame))
        (error "The arguments of this frame are not known."))))

(define-back-end frame-arguments (number)
  (let ((arguments (frame-arguments (editor-frame number))))
    (and (listp arguments) (values-list arguments))))

(define-back-end frame-source-location (number)
  (editor-location (frame-place (editor-frame number))))

(define-back-end frame-package (number)
  (frame-home-package (editor-frame number)))

(define-back-end frame-locals (number)
  (loop for (name . value) in (frame-variables (editor-frame number))
        collect (list :name name :id 0 :value value)))

(define-back-end frame-var-value (number index)
  (cdr (nth index (frame-variables (editor-frame number)))))

(define-back-end eval-in-frame (form number)
  (evaluate-in-frame form (editor-frame number)))

(define-back-end disassemble-frame (number)
  (print-indented-code (or (frame-code (editor-frame number)) "Its code is not known.")))

(define-back-end toggle-trace (specification)
  (let ((name (case (first specification)
                (setf specification)
                (:defgeneric (second specification))
                (t (error "Cleat traces whole functions and generic functions, so not ~s."
                          specification)))))
    (cond ((member name (eval '(trace)) :test #'equal)
           (eval `(untrace ,name))
           (format nil "~s is now untraced." name))
          (t (eval `(trace ,name))
             (format nil "~s is now traced." name)))))
