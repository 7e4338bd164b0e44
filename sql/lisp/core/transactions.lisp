;;;; Transactions. The outermost is the database's own, and each inner one is a savepoint.

(in-package #:clsql-sys)

(defstruct (transaction (:copier nil) (:predicate nil))
  (savepoint nil)
  ;; True if WITH-TRANSACTION opened it, whose body must not run on outside it.
  (scoped-p nil)
  ;; True if its connection was closed under it.
  (abandoned-p nil)
  (commit-hooks '())
  (rollback-hooks '()))

(defun in-transaction-p (&key (database *default-database*))
  "True if DATABASE has an open transaction."
  (let ((database (designated-database database t)))
    (and database (slot-value database 'transactions) t)))

(defun transaction-depth (database)
  (length (slot-value database 'transactions)))

(defun send-control (database command &optional savepoint)
  "A handler for the server's warnings must not make a finished COMMIT look like a failed one."
  (let ((text (if savepoint (concatenate 'string command " " savepoint) command))
        (*backend-warning-behavior* (and (member *backend-warning-behavior* '(:warn :error))
                                         :print)))
    (record-command text database)
    (prepare-to-send text database)
    (sql-driver-execute (database-handle database) text text '())))

(defun begin-transaction (database scoped-p)
  (let* ((depth (transaction-depth database))
         (savepoint (and (plusp depth) (format nil "clsql_~d" depth)))
         (transaction (make-transaction :savepoint savepoint :scoped-p scoped-p)))
    (send-control database (if savepoint "SAVEPOINT" "BEGIN") savepoint)
    (push transaction (slot-value database 'transactions))
    transaction))

(defun pop-transaction (database)
  (with-slots (transactions aborted-p) database
    (prog1 (pop transactions)
      (unless transactions
        (setf aborted-p nil)))))

(defun reset-connection (database)
  "Rolls back whatever the connection has open, and says whether it is still usable."
  (and (database-handle database)
       (handler-case (progn (sql-driver-reset (database-handle database)) t)
         (sql-fatal-error () nil))))

(defun undo-savepoint (savepoint database)
  "If this fails, nothing around the savepoint may be committed."
  (unless (slot-value database 'aborted-p)
    (let ((undone nil))
      (unwind-protect (handler-case (progn (send-control database "ROLLBACK TO SAVEPOINT" savepoint)
                                           (send-control database "RELEASE SAVEPOINT" savepoint)
                                           (setf undone t))
                        (sql-fatal-error ()))
        (unless undone
          (setf (slot-value database 'aborted-p) t))))))

(defun roll-back-innermost (database)
  (let* ((transaction (first (slot-value database 'transactions)))
         (savepoint (transaction-savepoint transaction)))
    (note-write database)
    (unwind-protect (cond (savepoint (undo-savepoint savepoint database))
                          (t (reset-connection database)
                             (record-command "ROLLBACK" database)))
      (pop-transaction database))
    (mapc #'funcall (transaction-rollback-hooks transaction))))

(defun release-savepoint (savepoint database)
  (block release
    ;; MySQL commits before it changes a table's definition, and forgets its savepoints.
    (handler-bind ((sql-database-error (lambda (condition)
                                         (when (eql (sql-error-error-id condition) 1305)
                                           (return-from release)))))
      (send-control database "RELEASE SAVEPOINT" savepoint))))

(defun commit-innermost (database)
  (let* ((transaction (first (slot-value database 'transactions)))
         (savepoint (transaction-savepoint transaction))
         (committed nil))
    (unwind-protect
         (progn
           ;; PostgreSQL would answer COMMIT by rolling back, and report success.
           (when (sql-driver-transaction-failed-p (database-handle database))
             (signal-aborted database "COMMIT"))
           (if savepoint
               (release-savepoint savepoint database)
               (send-control database "COMMIT"))
           (setf committed t))
      (cond (committed (pop-transaction database))
            ((eq transaction (first (slot-value database 'transactions)))
             (roll-back-innermost database))))
    (let ((outer (first (slot-value database 'transactions))))
      (if outer
          (setf (transaction-commit-hooks outer)
                (append (transaction-commit-hooks transaction) (transaction-commit-hooks outer))
                (transaction-rollback-hooks outer)
                (append (transaction-rollback-hooks transaction)
                        (transaction-rollback-hooks outer)))
          (mapc #'funcall (transaction-commit-hooks transaction))))))

(defun abandon-transactions (database)
  "Ends the transactions that closing or resetting the connection has rolled back."
  (with-slots (transactions aborted-p) database
    (setf aborted-p nil)
    (let ((abandoned (shiftf transactions '())))
      (dolist (transaction abandoned)
        (setf (transaction-abandoned-p transaction) t))
      (dolist (transaction abandoned)
        (mapc #'funcall (transaction-rollback-hooks transaction))))))

(defun interrupt-transactions (database)
  "For RECONNECT. The rest of a WITH-TRANSACTION body must not be committed by itself."
  (if (some #'transaction-scoped-p (slot-value database 'transactions))
      (setf (slot-value database 'aborted-p) t)
      (abandon-transactions database)))

(defun start-transaction (&key (database *default-database*))
  "Opens a transaction, which lasts until COMMIT or ROLLBACK. Inside another it is a savepoint."
  (with-open-database (database)
    (begin-transaction database nil)
    nil))

(defun end-transaction (database function verb)
  (with-open-database (database)
    (if (slot-value database 'transactions)
        (funcall function database)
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
    (let ((depth (transaction-depth database)))
      ;; The body may end its transaction and begin others, so the depth says what is left to end.
      (flet ((end-each (end)
               (loop repeat (- (transaction-depth database) depth)
                     do (funcall end database))))
        (let ((finished nil))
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
    (let ((transaction (first (slot-value database 'transactions))))
      (and transaction (push commit-hook (transaction-commit-hooks transaction))))))

(defun add-transaction-rollback-hook (rollback-hook &key (database *default-database*))
  "Has ROLLBACK-HOOK called if the work of the open transaction is undone."
  (with-open-database (database)
    (let ((transaction (first (slot-value database 'transactions))))
      (and transaction (push rollback-hook (transaction-rollback-hooks transaction))))))

(defun set-autocommit (value &key (database *default-database*))
  "Sets a flag and returns its old value. These databases commit each statement outside a
transaction whatever it says."
  (with-open-database (database)
    (shiftf (slot-value database 'autocommit) value)))
