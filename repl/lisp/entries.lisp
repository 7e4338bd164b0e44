;;;; What the REPL does with an entry, at the top level and in the debugger alike.
;;;; READ-ENTRY, TERMINAL-WIDTH and PRESENT-CONDITION are primitives of repl/session/repl.ts.

(in-package :cleat-core)

(defstruct (debug-level (:copier nil) (:predicate nil))
  "One open debugger. WAY-OUT is the restart that returns to the prompt of OUTER.
BACKTRACE is a function that gives the lines of FRAMES, and CHOSEN the number of one, or NIL."
  number condition restarts heading frames backtrace chosen way-out outer)

(defvar *debug-level* nil
  "The innermost open debugger, or NIL at the top level.")

(defvar *level-restart* nil
  "The restart that gives up the entry that is running.")

(defvar *entry-streams* '()
  "The values that the standard stream variables had when that entry began.")

(defparameter *stream-variables*
  '(*standard-input* *standard-output* *error-output* *trace-output* *query-io* *debug-io*))

(defun prompt-text ()
  (unless (and (packagep *package*) (package-name *package*))
    (setf *package* (find-package :cl-user)))
  (format nil "~a~@[[~d]~]> "
          (first (stable-sort (cons (package-name *package*)
                                    (copy-list (package-nicknames *package*)))
                              #'< :key #'length))
          (and *debug-level* (debug-level-number *debug-level*))))

(defun call-at-level (function)
  "Calls FUNCTION with the debugger at hand, and a restart that returns NIL from here."
  (let ((level *debug-level*))
    (restart-case (let ((*level-restart* (first *restarts*))
                        (*entry-streams* (mapcar #'symbol-value *stream-variables*))
                        (*debugger* #'open-debugger))
                    (call-guarded function))
      (abort ()
        :report (lambda (stream)
                  (format stream "Return to ~:[the top level~;~:*level ~d of the debugger~]."
                          (and level (debug-level-number level))))
        nil))))

(defun farewellp (form)
  "Whether FORM is QUIT or EXIT, bare or called, and has no other meaning."
  (let ((name (if (consp form) (first form) form)))
    (and (symbolp name)
         (member name '("QUIT" "EXIT") :test #'string=)
         (not (if (consp form) (fboundp name) (boundp name))))))

(defun evaluate-typed-form (form)
  (cond ((farewellp form)
         (eval `(exit-as-any-lisp ,@(and (consp form) (rest form)))))
        ((and (frame-for-evaluation)
              (not (typep form '(cons (member defun defmacro defmethod defgeneric)))))
         (evaluate-in-frame form (frame-for-evaluation)))
        (t (eval-reviewing form))))

(defun evaluate-and-print (form)
  (setf - form)
  (let ((results (unwind-protect (multiple-value-list (evaluate-typed-form form))
                   (shiftf +++ ++ + form))))
    (shiftf /// // / results)
    (shiftf *** ** * (first results))
    (print-results results)))

(defun evaluate-forms (text)
  "Returns the text of a last form that the reader finds unfinished, or NIL."
  (let ((stream (make-string-input-stream text)))
    (loop (let* ((start (file-position stream))
                 (form (handler-bind ((end-of-file
                                        (lambda (condition)
                                          (when (eq (stream-error-stream condition) stream)
                                            (return (format nil "~a~%" (string-left-trim
                                                                        '(#\Space #\Newline)
                                                                        (subseq text start))))))))
                         (read-with-positions stream))))
            (when (eq form stream)
              (return nil))
            (evaluate-and-print form)))))

(defun run-entry (text)
  "Acts on TEXT, or on :CANCELLED, and returns the text with which the next entry starts."
  (or (and (stringp text)
           (call-at-level
            (lambda ()
              (when (and (module-loaded-p "environment") (symbol-value '*dribble-stream*))
                (format (symbol-value '*dribble-stream*) "~&~a~a~%" (prompt-text) text))
              (and (not (run-command (string-trim '(#\Space #\Tab #\Newline #\Return) text)))
                   (call-without-source (lambda () (evaluate-forms text)))))))
      ""))
