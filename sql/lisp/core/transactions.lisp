;;;; Transactions. The outermost is the database's own, and each inner one is a savepoint. The
;;;; database is asked before and after each statement whether its transaction is still open.

(in-package #:clsql-sys)

(defstruct (transaction (:copier nil) (:predicate nil))
  "An open transaction, with its hooks."
  ;; NIL for the outermost, and :NONE for an inner one where there are no savepoints.
  (savepoint nil)
  ;; True if WITH-TRANSACTION opened it, whose body must not run on outside it.
  (scoped-p nil)
  ;; True if its connection was closed under it.
  (abandoned-p nil)
  ;; See MARK-TRANSACTION-COMMITTED.
  (status nil)
  ;; What COMPUTED-COLUMNS has found out.
  (computed-columns '())
  (commit-hooks '())
  (rollback-hooks '()))

(defun own-transactions (database)
  "This thread's transactions on DATABASE, innermost first."
  (let ((session (session database)))
    (and (sql-my-turn-p (session-turn session)) (session-transactions session))))

(defun (setf own-transactions) (transactions database)
  (let ((session (session database)))
    (setf (session-transactions session) transactions)
    (unless transactions
      (setf (session-trouble session) nil
            (session-committed-p session) nil))
    (sql-keep-turn (session-turn session) (or transactions (session-begun-p session)))
    transactions))

(defmacro trouble (database)
  `(session-trouble (session ,database)))

(defun transaction (database)
  "This thread's innermost transaction on DATABASE, or NIL."
  (first (own-transactions database)))

(defun transaction-level (database)
  "How many transactions this thread has open on DATABASE, one inside another."
  (length (own-transactions database)))

(defun in-transaction-p (&key (database *default-database*))
  "True if this thread has an open transaction on DATABASE."
  (let ((database (designated-database database t)))
    (and database (own-transactions database) t)))

;;; What the back end does

(defun send-control (database control &rest arguments)
  "A handler for the server's warnings must not make a finished COMMIT look like a failed one."
  (let ((*backend-warning-behavior* (and (warnings-wanted-p) :print)))
    (database-execute-command (if arguments (apply #'format nil control arguments) control)
                              database)))

(defun send-ending (database command)
  (let ((after (dialect-after-transaction (database-dialect database))))
    (cond ((and command after) (send-control database "~a; ~a" command after))
          ((or command after) (send-control database (or command after))))))

(defvar *in-step-p* nil
  "True while this file calls one of the next three. A program that calls one itself means
START-TRANSACTION, COMMIT or ROLLBACK.")

(defun take-step (function database)
  (let ((*in-step-p* t))
    (funcall function database)))

(defgeneric database-start-transaction (database)
  (:documentation "Has the database begin a transaction.")
  (:method (database)
    (if *in-step-p*
        (send-control database (dialect-begin (database-dialect database)))
        (start-transaction :database database))))

(defgeneric database-commit-transaction (database)
  (:documentation "Has the database commit its transaction.")
  (:method (database)
    (if *in-step-p*
        (send-ending database "COMMIT")
        (commit :database database))))

(defgeneric database-abort-transaction (database)
  (:documentation "Has the database roll its transaction back.")
  (:method (database)
    (if *in-step-p*
        (send-ending database (and (not (eq (transaction-state database) :none)) "ROLLBACK"))
        (rollback :database database))))

(defun send-savepoint (database command transaction)
  (let ((savepoint (transaction-savepoint transaction)))
    (when (stringp savepoint)
      (let ((text (concatenate 'string command " " savepoint)))
        (record-sql-command text database)
        (send-control database text)))))

(defun reset-connection (database)
  "Rolls back whatever the connection has open, and says whether it is still usable."
  (and (is-database-open database)
       (without-interrupts
         (handler-case (progn (when (or (session-transactions (session database))
                                        (transaction-state database))
                                (take-step #'database-abort-transaction database))
                              t)
           (sql-fatal-error () nil)))))

;;; Keeping up with the database

(defun check-transaction (database statement)
  "Before a statement, which must not run outside the transaction that the program believes in."
  (when (and (null (trouble database)) (member (transaction-state database) '(:none :renewed)))
    (setf (trouble database) :aborted))
  (when (eq (trouble database) :aborted)
    (signal-aborted database statement)))

(defun resume-transactions (database begin-p)
  (when begin-p
    (send-control database "BEGIN"))
  (dolist (transaction (reverse (own-transactions database)))
    (send-savepoint database "SAVEPOINT" transaction))
  (transaction-state database)
  (setf (trouble database) nil))

(defun rollback-count (database)
  (let ((query (dialect-rollback-count-query (database-dialect database)))
        (*backend-warning-behavior* nil))
    (and query (database-query query database nil nil))))

(defun call-following-begin (database function)
  "FUNCTION runs text that may say BEGIN, or end what that began. Meanwhile other threads wait."
  (unwind-protect (funcall function)
    (let ((session (session database)))
      (setf (session-begun-p session)
            (and (is-database-open database)
                 (member (transaction-state database) '(:open :renewed :failed))
                 t))
      (sql-keep-turn (session-turn session) (session-begun-p session)))))

(defun follow-failure (database rollbacks)
  "A definition commits before it runs, so one that fails may have ended the transaction too."
  (handler-case (when (and (null (trouble database))
                           (eq (transaction-state database) :none)
                           (equal rollbacks (rollback-count database)))
                  (resume-transactions database t)
                  (setf (session-committed-p (session database)) t))
    (sql-fatal-error ())))

(defun call-following-transaction (database text function)
  "FUNCTION runs TEXT, which may end the transaction and still succeed."
  (let ((rollbacks (and (dialect-rollback-count-query (database-dialect database))
                        (sql-may-commit-p text)
                        (rollback-count database))))
    (multiple-value-prog1 (if rollbacks
                              (handler-bind ((sql-database-data-error
                                               (lambda (condition)
                                                 (declare (ignore condition))
                                                 (follow-failure database rollbacks))))
                                (funcall function))
                              (funcall function))
      (let ((state (transaction-state database)))
        (cond ((eq (trouble database) :suspended)
               (unless (eq state :none)
                 (resume-transactions database nil)))
              ((member state '(:none :renewed)) (follow-ending database text state rollbacks)))))))

(defun follow-ending (database text state rollbacks)
  (let* ((words (sql-leading-words text (dialect-type (database-dialect database))))
         (ending (find-if (lambda (word) (member word '(:commit :end :rollback :abort))) words
                          :from-end t))
         (undone-p (member ending '(:rollback :abort))))
    (unless undone-p
      (setf (session-committed-p (session database)) t))
    (cond ((and ending (eq state :none))
           ;; The program has taken over.
           (send-ending database nil)
           (setf (session-begun-p (session database)) nil)
           (if (some #'transaction-scoped-p (own-transactions database))
               (setf (trouble database) :suspended)
               (dolist (transaction (shiftf (own-transactions database) '()))
                 (mapc #'funcall (if undone-p
                                     (transaction-rollback-hooks transaction)
                                     (transaction-commit-hooks transaction))))))
          ((if (intersection words '(:call :execute))
               ;; A procedure may have committed, or have hushed up a rollback.
               (and rollbacks (equal rollbacks (rollback-count database)))
               ;; Some databases commit at these.
               (intersection words '(:commit :rollback :create :alter :drop :rename :truncate :lock
                                     :unlock :grant :revoke :analyze :check :optimize :repair
                                     :flush :set)))
           (resume-transactions database (eq state :none)))
          (t (setf (trouble database) :aborted
                   (session-committed-p (session database)) nil)))))

(defun abandon-transactions (database)
  "Ends the transactions that closing or resetting the connection has rolled back."
  (let ((abandoned (session-transactions (session database))))
    (setf (session-begun-p (session database)) nil
          (own-transactions database) '())
    (dolist (transaction abandoned)
      (setf (transaction-abandoned-p transaction) t))
    (dolist (transaction abandoned)
      (mapc #'funcall (transaction-rollback-hooks transaction)))))

(defun interrupt-transactions (database)
  "For RECONNECT. The rest of a WITH-TRANSACTION body must not be committed by itself."
  (setf (session-begun-p (session database)) nil)
  (if (some #'transaction-scoped-p (session-transactions (session database)))
      (setf (trouble database) :aborted)
      (abandon-transactions database)))

(defun signal-orphaned (database)
  (note-write database)
  (reset-connection database)
  (abandon-transactions database)
  (database-error database "A thread ended with its transaction open, so that has been rolled ~
                            back. This statement has not run."))

;;; Beginning and ending

(defun inside-own-begin-p (database)
  "True if the program has said BEGIN as a statement."
  (and (member (transaction-state database) '(:open :renewed :failed))
       (let ((query (dialect-implicit-transaction-query (database-dialect database))))
         (not (and query (eql 1 (caar (fetch-rows query database))))))))

(defun begin-transaction (database scoped-p)
  (let* ((outer (own-transactions database))
         (transaction (make-transaction :scoped-p scoped-p)))
    (when (eq (trouble database) :suspended)
      (resume-transactions database t))
    (when outer
      (check-transaction database "SAVEPOINT"))
    (when (or outer (inside-own-begin-p database))
      (setf (transaction-savepoint transaction)
            (if (dialect-savepoints-p (database-dialect database))
                (format nil "clsql_~d" (length outer))
                :none)))
    (unless (transaction-savepoint transaction)
      (record-sql-command "BEGIN" database))
    (completing (lambda ()
                  (if (transaction-savepoint transaction)
                      (send-savepoint database "SAVEPOINT" transaction)
                      (take-step #'database-start-transaction database))
                  (transaction-state database)
                  (push transaction (own-transactions database))))
    transaction))

(defun completing (function)
  "Calls FUNCTION with no interrupt, so that what the database did and what we know of it agree."
  (let ((fault (without-interrupts (handler-case (progn (funcall function) nil)
                                     (error (condition) condition)))))
    (when fault
      (error fault))))

(defun undo-savepoint (transaction database)
  "If this fails, nothing around the savepoint may be committed."
  (unless (trouble database)
    (setf (trouble database) :aborted)
    (handler-case (when (and (stringp (transaction-savepoint transaction))
                             (not (member (transaction-state database) '(:none :renewed))))
                    (send-savepoint database "ROLLBACK TO SAVEPOINT" transaction)
                    (send-savepoint database "RELEASE SAVEPOINT" transaction)
                    (setf (trouble database) nil))
      (sql-fatal-error ()))))

(defun roll-back-innermost (database)
  (let ((transaction (transaction database))
        (committed-p (session-committed-p (session database))))
    (note-write database)
    (completing (lambda ()
                  (unwind-protect (cond ((transaction-savepoint transaction)
                                         (undo-savepoint transaction database))
                                        (t (reset-connection database)
                                           (record-sql-command "ROLLBACK" database)))
                    (pop (own-transactions database)))))
    (mapc #'funcall (transaction-rollback-hooks transaction))
    (when committed-p
      (report-notice database
                     "A statement committed the transaction, so only what came later is undone."
                     nil))))

(defun commit-innermost (database)
  (let ((transaction (transaction database)))
    (flet ((commit ()
             (cond ((eq (trouble database) :suspended))
                   ((transaction-savepoint transaction)
                    (send-savepoint database "RELEASE SAVEPOINT" transaction))
                   (t (record-sql-command "COMMIT" database)
                      (take-step #'database-commit-transaction database)))
             (pop (own-transactions database))))
      (unwind-protect (progn (check-transaction database "COMMIT")
                             ;; PostgreSQL would answer COMMIT by rolling back, and report success.
                             (when (eq (transaction-state database) :failed)
                               (signal-aborted database "COMMIT"))
                             (completing #'commit))
        (when (eq transaction (transaction database))
          (roll-back-innermost database))))
    (let ((outer (transaction database)))
      (if outer
          (setf (transaction-commit-hooks outer)
                (append (transaction-commit-hooks transaction) (transaction-commit-hooks outer))
                (transaction-rollback-hooks outer)
                (append (transaction-rollback-hooks transaction)
                        (transaction-rollback-hooks outer)))
          (mapc #'funcall (transaction-commit-hooks transaction))))))

(defun start-transaction (&key (database *default-database*))
  "Opens a transaction, which lasts until COMMIT or ROLLBACK. Inside another it is a savepoint.
Until then, other threads that use DATABASE wait."
  (with-open-database (database)
    (in-turn (database)
      (begin-transaction database nil)
      nil)))

(defun end-transaction (database function verb)
  (with-open-database (database)
    (if (own-transactions database)
        (in-turn (database)
          (funcall function database))
        (warn 'sql-database-warning
              :database database
              :format-control "There is no transaction to ~a on ~a."
              :format-arguments (list verb (database-name database))))
    nil))

(defun commit (&key (database *default-database*))
  "Commits the innermost transaction. If that fails, it is rolled back."
  (end-transaction database #'commit-innermost "commit"))

(defun rollback (&key (database *default-database*))
  "Undoes the innermost transaction."
  (end-transaction database #'roll-back-innermost "roll back"))

(defun call-with-transaction (database function)
  (with-open-database (database)
    (in-turn (database)
      (let ((depth (transaction-level database))
            (finished nil))
        ;; The body may end its transaction and begin others, so the depth says what is left to end.
        (flet ((end-each (end)
                 (loop repeat (- (transaction-level database) depth)
                       do (funcall end database))))
          (unwind-protect
               (let ((transaction (begin-transaction database t)))
                 (multiple-value-prog1 (funcall function)
                   (when (transaction-abandoned-p transaction)
                     (signal-aborted database "COMMIT"))
                   (end-each #'commit-innermost)
                   (setf finished t)))
            (unless finished
              (end-each #'roll-back-innermost))))))))

(defmacro with-transaction ((&key (database '*default-database*)) &body body)
  "Runs BODY in a transaction, which is committed if BODY returns and otherwise rolled back."
  `(call-with-transaction ,database (lambda () ,@body)))

(defun add-transaction-commit-hook (commit-hook &key (database *default-database*))
  "Has COMMIT-HOOK called once the open transaction, and all around it, have been committed."
  (with-open-database (database)
    (let ((transaction (transaction database)))
      (and transaction (push commit-hook (transaction-commit-hooks transaction))))))

(defun add-transaction-rollback-hook (rollback-hook &key (database *default-database*))
  "Has ROLLBACK-HOOK called if the work of the open transaction is undone."
  (with-open-database (database)
    (let ((transaction (transaction database)))
      (and transaction (push rollback-hook (transaction-rollback-hooks transaction))))))

(defun set-autocommit (value &key (database *default-database*))
  "Sets a flag and returns its old value. These databases commit each statement outside a
transaction whatever it says."
  (with-open-database (database)
    (shiftf (database-autocommit database) value)))
