;;;; Sending statements. A statement is a string, or an expression of the symbolic syntax, which
;;;; means just what its text does.

(in-package #:clsql-sys)

(defmacro in-turn ((database) &body body)
  "Runs BODY once no other thread has a statement or a transaction on DATABASE."
  (let ((orphaned (gensym "ORPHANED")))
    `(sql-call-in-turn (session-turn (session ,database))
                       (lambda (,orphaned)
                         (when ,orphaned
                           (signal-orphaned ,database))
                         ,@body))))

(defun statement-sql (statement database)
  "STATEMENT as SQL with its values written out."
  (if (typep statement '(or string null))
      statement
      (literal-sql statement database)))

(defun sendable (statement database cursor-p)
  "What the back end is given for STATEMENT."
  (cond ((stringp statement) statement)
        ((not (typep statement '%sql-expression))
         (user-error "~s is neither a string nor an SQL expression." statement))
        ((binds-values-p database cursor-p)
         (multiple-value-call #'bind-statement statement (bound-sql statement database)))
        (t (literal-sql statement database))))

(defun sendable-text (sendable)
  (if (stringp sendable) sendable (bound-text sendable)))

(defun note-write (database)
  "Outdates the objects that SELECT has cached."
  (incf (slot-value database 'write-count)))

(defun call-sending (database statement text cursor-p function)
  (in-turn (database)
    (let ((session (session database))
          ;; A query can write too, as INSERT ... RETURNING does.
          (reads-p (sql-select-text-p text)))
      (unless reads-p
        (note-write database))
      (cond ((session-transactions session)
             (check-transaction database statement)
             ;; To ask about the transaction now would set all of a cursor's rows aside.
             (if (and cursor-p reads-p)
                 (funcall function)
                 (call-following-transaction database text function)))
            ((and (not reads-p) (or (session-begun-p session) (sql-may-begin-p text)))
             (call-following-begin database function))
            (t (funcall function))))))

(defmacro sending ((sendable statement database &key cursor-p) &body body)
  "Runs BODY, which gives SENDABLE to the back end, in keeping with DATABASE's transactions."
  `(let ((,sendable (sendable ,statement ,database ,cursor-p)))
     (call-sending ,database ,statement (sendable-text ,sendable) ,cursor-p (lambda () ,@body))))

;;; These two leave no trace on the recording streams.

(defun send-command (statement database)
  (sending (sendable statement database)
    (database-execute-command sendable database)))

(defun fetch-rows (statement database &key (result-types :auto) flatp field-names)
  (multiple-value-bind (rows names)
      (sending (sendable statement database)
        (database-query sendable database result-types field-names))
    (values (if (and flatp (null (rest (first rows)))) (mapcar #'first rows) rows)
            names)))

(defun record-sql-command (statement database)
  (let ((stream (slot-value database 'command-recording-stream)))
    (when stream
      (write-record stream database "=>" (statement-sql statement database)))))

(defun record-sql-result (result database)
  (let ((stream (slot-value database 'result-recording-stream)))
    (when stream
      (write-record stream database "<=" result))))

(defgeneric execute-command (expression &key database parameters)
  (:documentation "Runs every statement in EXPRESSION, a string or a symbolic expression.
PARAMETERS has a value for each ? in it.")
  (:method (expression &key (database *default-database*) parameters)
    (with-open-database (database)
      (when parameters
        (setf expression (command-object expression parameters)))
      (record-sql-command expression database)
      (send-command expression database)
      (record-sql-result t database)
      (values))))

(defgeneric query (query-expression &key database result-types flatp field-names types parameters)
  (:documentation "The rows of a query, as lists, and unless FIELD-NAMES is false its column names.
RESULT-TYPES (or TYPES) is :AUTO, NIL for strings, or a list with :INT, :DOUBLE or T for each
column. With FLATP, rows of one column are given as their values. PARAMETERS has a value for each ?
in the query.")
  (:method (expression &key (database *default-database*) (types :auto) (result-types types)
                         flatp (field-names t) parameters)
    (with-open-database (database)
      (when parameters
        (setf expression (command-object expression parameters)))
      (record-sql-command expression database)
      (multiple-value-bind (rows names)
          (fetch-rows expression database
                      :result-types result-types :flatp flatp :field-names field-names)
        (record-sql-result rows database)
        (if field-names
            (values rows names)
            rows)))))

(note-own-methods 'query)
