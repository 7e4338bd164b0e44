;;;; Prepared statements. One is checked once, and then runs as its text with the values in place.

(in-package #:clsql-sys)

(defstruct (prepared-statement (:conc-name statement-) (:copier nil) (:predicate nil))
  database
  ;; SQL text and the numbers of placeholders, by turns. NIL once the statement is freed.
  parts
  types
  values
  result-types
  field-names)

(defmethod print-object ((statement prepared-statement) stream)
  (print-unreadable-object (statement stream :type t :identity t)))

(defun parameter-kind (type)
  (let ((head (if (consp type) (first type) type)))
    (case (and (symbolp head) (find-symbol (symbol-name head) '#:keyword))
      ((:int :integer :bigint :smallint :tinyint) :int)
      ((:double :float) :double)
      ((:string :varchar :text) :string)
      (:blob :blob)
      (:null :null)
      (t (user-error "The parameter type ~s is not :INT, :DOUBLE, :NULL, (:STRING n) or :BLOB."
                     type)))))

(defclass filled-statement (%sql-expression)
  ((statement :initarg :statement)
   (given :initarg :given :documentation "A vector of the values.")))

(defmethod output-sql ((filled filled-statement) database)
  (with-slots (statement given) filled
    (let ((double (dialect-double-literal (database-dialect database))))
      (output-parts (statement-parts statement)
                    (map 'vector (lambda (value kind)
                                   (if (and (eq kind :double) (string/= double "~a"))
                                       (sql-template
                                        (format nil double (literal-sql value database)))
                                       value))
                         given (statement-types statement))
                    database))))

(note-added-methods 'output-sql 2)

(defun check-prepared (statement)
  "Has the database compile STATEMENT now, so that a mistake in it shows at once."
  (let* ((database (statement-database statement))
         (samples (map 'vector (lambda (kind)
                                 (ecase (dialect-checks-with (database-dialect database))
                                   (:samples (getf '(:int 1 :double 1d0) kind))
                                   (:placeholders (sql-template "?"))))
                       (statement-types statement))))
    (when (typep database 'driver-database)
      (sending (text (literal-sql (make-instance 'filled-statement :statement statement
                                                                   :given samples)
                                  database)
                     database)
        (sql-driver-check (database-handle database) text)))))

(defgeneric database-prepare (sql-stmt types database result-types field-names)
  (:documentation "What a back end does for PREPARE-SQL. SQL-STMT is a string.")
  (:method (text types database result-types field-names)
    (let* ((parts (split-at-placeholders text database))
           (kinds (map 'vector #'parameter-kind types))
           (statement (make-prepared-statement
                       :database database :parts parts :types kinds
                       :values (substitute-if :unbound #'identity (substitute nil :null kinds))
                       :result-types result-types :field-names field-names)))
      (unless (= (placeholder-count parts) (length types))
        (user-error "The statement has ~d parameter~:p, numbered from 1, and ~d type~:p."
                    (placeholder-count parts) (length types)))
      (check-prepared statement)
      statement)))

(defun check-not-freed (statement)
  (unless (statement-parts statement)
    (user-error "The prepared statement has been freed.")))

(defgeneric database-bind-parameter (prepared-stmt position value)
  (:documentation "What a back end does for BIND-PARAMETER.")
  (:method ((statement prepared-statement) position value)
    (check-not-freed statement)
    (let ((types (statement-types statement)))
      (unless (and (integerp position) (<= 1 position (length types)))
        (user-error "The statement has ~d parameter~:p, and none at position ~s."
                    (length types) position))
      (let ((kind (svref types (1- position))))
        (unless (or (null value)
                    (case kind
                      (:int (integerp value))
                      (:double (realp value))
                      (:string (stringp value))
                      (:blob (typep value 'octets))))
          (user-error "Parameter ~d is of type ~s, which ~s is not." position kind value))
        (setf (svref (statement-values statement) (1- position))
              (cond ((vectorp value) (copy-seq value))
                    ((and (eq kind :double) (rationalp value)) (coerce value 'double-float))
                    (t value)))))))

(defgeneric database-run-prepared (prepared-stmt)
  (:documentation "What a back end does for RUN-PREPARED-SQL.")
  (:method ((statement prepared-statement))
    (check-not-freed statement)
    (let ((unbound (position :unbound (statement-values statement))))
      (when unbound
        (user-error "Parameter ~d of the prepared statement has no value." (1+ unbound))))
    (query (make-instance 'filled-statement :statement statement
                                            :given (copy-seq (statement-values statement)))
           :database (statement-database statement)
           :result-types (statement-result-types statement)
           :field-names (statement-field-names statement))))

(defgeneric database-free-prepared (prepared-stmt)
  (:documentation "What a back end does for FREE-PREPARED-SQL.")
  (:method (statement)
    (when (typep statement 'prepared-statement)
      (setf (statement-parts statement) nil
            (statement-values statement) nil))))

(defun prepare-sql (sql-stmt types &key (database *default-database*) (result-types :auto)
                                     field-names)
  "Prepares a statement that has a ? for each parameter. TYPES has one of :INT, :DOUBLE, :NULL,
(:STRING n) and :BLOB for each. RESULT-TYPES and FIELD-NAMES are as for QUERY."
  (with-open-database (database)
    (database-prepare (statement-sql sql-stmt database) types database result-types field-names)))

(defun bind-parameter (prepared-stmt position value)
  "Gives VALUE to the parameter at POSITION, counted from 1, and returns it. NIL is NULL."
  (database-bind-parameter prepared-stmt position value)
  value)

(defun run-prepared-sql (prepared-stmt)
  "Runs the statement with the values that it has been given, and returns its rows as QUERY does."
  (database-run-prepared prepared-stmt))

(defun free-prepared-sql (prepared-stmt)
  "Ends the use of a prepared statement."
  (database-free-prepared prepared-stmt))
