;;;; The debugger, and the commands of the REPL.

(in-package :cleat-core)

(defun restart-description (restart)
  (handler-case (princ-to-string restart)
    (error () "(Its report failed.)")))

(defun print-restarts (level)
  (let* ((restarts (debug-level-restarts level))
         (names (mapcar (lambda (restart) (format nil "[~@[~a~]]" (restart-name restart)))
                        restarts))
         (width (reduce #'max names :key #'length :initial-value 0))
         (type (type-of (debug-level-condition level)))
         (*print-circle* t)
         (*print-pretty* nil))
    (format t "~&~{~a~%~}   [Condition of type ~:[~s~;~a~]]~2%~
               Restarts (type a number; :backtrace and :help tell more):~%"
            (debug-level-heading level)
            (and (symbolp type) (eq (symbol-package type) (find-package :cleat-core)))
            type)
    (loop for restart in restarts
          for name in names
          for number from 0
          do (format t "~3d: ~va ~a~%" number width name (restart-description restart)))))

(defun make-level-for (condition)
  (let ((boundary (symbol-name 'call-at-level)))
    (multiple-value-bind (frames backtrace) (current-frames :limit 2000 :inside boundary)
      (make-debug-level :number (if *debug-level* (1+ (debug-level-number *debug-level*)) 1)
                        :condition condition :restarts (compute-restarts condition)
                        :heading (let ((*print-pretty* nil))
                                   (present-condition condition boundary))
                        :frames frames :backtrace backtrace
                        :way-out *level-restart* :outer *debug-level*))))

(defun open-debugger (condition)
  "The value of *DEBUGGER* in the REPL. The program's handlers and redirections do not apply in it."
  (progv *stream-variables* *entry-streams*
    (let* ((*handler-clusters* '())
           (*read-suppress* nil)
           (*print-readably* nil)
           (way-out *level-restart*)
           ;; An error in the debugger itself must not open it again and again.
           (*debugger* (lambda (condition)
                         (format *terminal-io* "~&The debugger was stopped by ~s.~%"
                                 (type-of condition))
                         (invoke-restart way-out)))
           (*debug-level* (make-level-for condition)))
      (when (typep condition 'ext:interactive-interrupt)
        (terpri))
      (print-restarts *debug-level*)
      (loop with unread = ""
            for entry = (read-entry (prompt-text) unread)
            do (if (eq entry :end)
                   (invoke-restart way-out)
                   (setf unread (run-entry entry)))))))

(defun open-thread-debugger (condition)
  "The value of *DEBUGGER* in the other threads, where leaving the debugger ends the thread."
  (call-with-console
   (lambda ()
     (format *terminal-io* "~&~%The thread ~s has entered the debugger.~%"
             (thread-name (current-thread)))
     (let ((*level-restart* (find 'abort *restarts* :key #'restart-name :from-end t))
           (*entry-streams* (mapcar (constantly *terminal-io*) *stream-variables*)))
       (open-debugger condition)))))

;;; Commands

(defun print-help (level)
  (format t "~&~@{~a~%~}"
          "Type Lisp forms. *, ** and *** hold the last results, and +, ++ and +++ the last forms."
          "DESCRIBE, DOCUMENTATION, APROPOS, INSPECT, TRACE, STEP and TIME help you look around."
          ""
          "  Tab              complete a symbol or a file name, or indent"
          "  Enter            evaluate if every form is closed, and otherwise add a line"
          "  Alt-Enter        add a line in any case"
          "  Up, Down, Ctrl-R recall and search earlier entries"
          "  Ctrl-C           clear the entry, or interrupt the running program"
          "  :quit, (quit)    leave Cleat, as Ctrl-D does at the top level"
          ""
          (if level "In the debugger:" "After an error, in the debugger:")
          "  0, 1, ...        take that restart; so does its name"
          "  :backtrace [N]   show the frames, at most N (:bt)"
          "  :frame N         choose a frame, where forms are then evaluated (:f; :up, :down)"
          "  :locals          list its variables (:l)"
          "  :source          show its source (:s)"
          "  :abort           go up a level (:a, or Ctrl-D)"
          "  :top             go to the top level"
          "  :continue        take the CONTINUE restart (:c)"
          "  :restarts        show the error and the restarts again (:r)"
          "  :condition       return the condition, so that it is in *"))

(defun chosen-restart (text level)
  "The restart whose number TEXT is, or whose name, if that is no variable's."
  (let ((restarts (debug-level-restarts level))
        (symbol (find-symbol (string-upcase text))))
    (cond ((string= text "") nil)
          ((every #'digit-char-p text)
           (and (< (parse-integer text) (length restarts)) (nth (parse-integer text) restarts)))
          ((and symbol (boundp symbol)) nil)
          (t (find text (remove nil restarts :key #'restart-name)
                   :key #'restart-name :test #'string-equal)))))

(defun take-restart (restart)
  (if restart
      (print-results (multiple-value-list (invoke-restart-interactively restart)))
      (format t "~&There is no such restart. :restarts lists them.~%")))

(defun run-command (text)
  "Carries out TEXT if it is a command at this level, and says whether it was."
  (let* ((level *debug-level*)
         (restart (and level (chosen-restart text level))))
    (flet ((is (&rest names)
             (member text names :test #'string-equal)))
      (cond ((is ":help" ":h" ":?") (print-help level))
            ((is ":quit" ":q" ":exit") (ext:quit))
            ((null level) (return-from run-command nil))
            (restart (take-restart restart))
            ((run-frame-command text level))
            ((is ":abort" ":a") (invoke-restart (debug-level-way-out level)))
            ((is ":top")
             (loop while (debug-level-outer level)
                   do (setf level (debug-level-outer level)))
             (invoke-restart (debug-level-way-out level)))
            ((is ":continue" ":c")
             (take-restart (find 'continue (debug-level-restarts level) :key #'restart-name)))
            ((is ":restarts" ":r") (print-restarts level))
            ((is ":condition") (evaluate-and-print `',(debug-level-condition level)))
            (t (return-from run-command nil))))
    t))
