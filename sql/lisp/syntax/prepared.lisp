;;;; Prepared statements. The driver keeps the real one, by its text, and remakes it as needed.

(in-package #:clsql-sys)

(defstruct (prepared-statement (:conc-name prepared-) (:copier nil) (:predicate nil))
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

(defun prepared-template (statement values)
  "The expression that STATEMENT is with the vector VALUES in its placeholders."
  (let ((postgresql-p (eq (database-dialect (prepared-database statement)) :postgresql)))
    (flet ((parameter (index)
             (if (and postgresql-p (eq (svref (prepared-types statement) index) :double))
                 (sql-template "CAST(" (svref values index) " AS FLOAT8)")
                 (svref values index))))
      (make-instance 'sql-template
                     :parts (loop for part in (prepared-parts statement)
                                  collect (if (stringp part) part (parameter (1- part))))))))

(defun check-prepared (statement)
  "Has the database compile STATEMENT now, so that a mistake in it shows at once."
  (let* ((database (prepared-database statement))
         (samples (map 'vector (lambda (kind) (getf '(:int 0 :double 0d0 :string "") kind))
                       (prepared-types statement))))
    (multiple-value-bind (text parameters)
        (prepare-to-send (prepared-template statement samples) database)
      (sql-driver-prepare (database-handle database) text text parameters))))

(defun prepare-sql (sql-stmt types &key (database *default-database*) (result-types :auto)
                                     field-names)
  "Prepares a statement that has a ? for each parameter. TYPES has one of :INT, :DOUBLE, :NULL,
(:STRING n) and :BLOB for each. RESULT-TYPES and FIELD-NAMES are as for QUERY."
  (with-open-database (database)
    (let* ((parts (sql-split-at-placeholders
                   (statement-sql sql-stmt database)
                   (database-dialect database)
                   (sql-driver-backslash-escapes-p (database-handle database))))
           (positions (remove-if #'stringp parts))
           (count (reduce #'max positions :initial-value 0))
           (statement (make-prepared-statement
                       :database database :parts parts :types (map 'vector #'parameter-kind types)
                       :result-types result-types :field-names field-names)))
      (when (or (/= count (length types)) (member 0 positions))
        (user-error "The statement has ~d parameter~:p, numbered from 1, and ~d type~:p."
                    count (length types)))
      (setf (prepared-values statement)
            (substitute-if :unbound #'identity (substitute nil :null (prepared-types statement))))
      (check-prepared statement)
      statement)))

(defun check-not-freed (statement)
  (unless (prepared-parts statement)
    (user-error "The prepared statement has been freed.")))

(defun bind-parameter (prepared-stmt position value)
  "Gives VALUE to the parameter at POSITION, counted from 1, and returns it. NIL is NULL."
  (check-not-freed prepared-stmt)
  (let ((types (prepared-types prepared-stmt)))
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
      (setf (svref (prepared-values prepared-stmt) (1- position))
            (cond ((vectorp value) (copy-seq value))
                  ((and (eq kind :double) (rationalp value)) (coerce value 'double-float))
                  (t value)))))
  value)

(defun run-prepared-sql (prepared-stmt)
  "Runs the statement with the values that it has been given, and returns its rows as QUERY does."
  (check-not-freed prepared-stmt)
  (let ((unbound (position :unbound (prepared-values prepared-stmt))))
    (when unbound
      (user-error "Parameter ~d of the prepared statement has no value." (1+ unbound))))
  (query (prepared-template prepared-stmt (prepared-values prepared-stmt))
         :database (prepared-database prepared-stmt)
         :result-types (prepared-result-types prepared-stmt)
         :field-names (prepared-field-names prepared-stmt)))

(defun free-prepared-sql (prepared-stmt)
  "Ends the use of a prepared statement."
  (setf (prepared-parts prepared-stmt) nil
        (prepared-values prepared-stmt) nil))
