;;;; Sending statements. A statement is a string, or an expression of the symbolic syntax.

(in-package #:clsql-sys)

(defun prepare-to-send (statement database)
  "The text of STATEMENT and the values of its placeholders."
  (when (slot-value database 'aborted-p)
    (signal-aborted database statement))
  (if (stringp statement)
      (values statement '())
      (render-statement statement database)))

(defun note-write (database)
  "Outdates the objects that SELECT has cached."
  (incf (slot-value database 'write-count)))

(defun note-query (text database)
  "A query can write too, as INSERT ... RETURNING does."
  (unless (sql-select-text-p text)
    (note-write database)))

;;; These two leave no trace on the recording streams.

(defun send-command (statement database)
  (multiple-value-bind (text parameters) (prepare-to-send statement database)
    (note-write database)
    (sql-driver-execute (database-handle database) statement text parameters)))

(defun fetch-rows (statement database &key (result-types :auto) flatp field-names)
  (multiple-value-bind (text parameters) (prepare-to-send statement database)
    (note-query text database)
    (sql-driver-query (database-handle database) statement text parameters
                      result-types flatp field-names)))

(declaim (inline record-command record-result))

(defun record-command (statement database)
  (let ((stream (slot-value database 'command-stream)))
    (when stream
      (write-record stream database "=>" (statement-sql statement database)))))

(defun record-result (result database)
  (let ((stream (slot-value database 'result-stream)))
    (when stream
      (write-record stream database "<=" result))))

(defun statement-sql (statement database)
  "STATEMENT as SQL with its values written out, for people to read."
  (if (typep statement '(or string null))
      statement
      (literal-sql statement database)))

(defgeneric execute-command (expression &key database)
  (:documentation "Runs every statement in EXPRESSION, a string or a symbolic expression.")
  (:method (expression &key (database *default-database*))
    (with-open-database (database)
      (record-command expression database)
      (send-command expression database)
      (record-result t database)
      (values))))

(defgeneric query (query-expression &key database result-types flatp field-names types)
  (:documentation "The rows of a query, as lists, and unless FIELD-NAMES is false its column names.
RESULT-TYPES (or TYPES) is :AUTO, NIL for strings, or a list with :INT, :DOUBLE or T for each
column. With FLATP, rows of one column are given as their values.")
  (:method (expression &key (database *default-database*) (types :auto) (result-types types)
                         flatp (field-names t))
    (with-open-database (database)
      (record-command expression database)
      (multiple-value-bind (rows names)
          (fetch-rows expression database
                      :result-types result-types :flatp flatp :field-names field-names)
        (record-result rows database)
        (if field-names
            (values rows names)
            rows)))))
