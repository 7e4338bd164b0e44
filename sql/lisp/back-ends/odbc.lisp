;;;; The half of an ODBC back end that CLSQL itself has. The system CLSQL-ODBC is the other half: it
;;;; connects, and names the package whose functions reach the driver manager.

(in-package #:clsql-sys)

(defclass generic-odbc-database (database)
  ((dbi-package :initarg :dbi-package :reader dbi-package)
   (odbc-conn :initarg :odbc-conn :initform nil :accessor odbc-conn)
   (odbc-db-type :initarg :odbc-db-type :initform nil :accessor database-odbc-db-type))
  (:documentation "A connection through ODBC."))

(defun call-dbi (database name &rest arguments)
  (apply (find-symbol (symbol-name name) (dbi-package database)) arguments))

(defun run-through-odbc (database text &rest options)
  (handler-bind ((error (lambda (condition)
                          (unless (typep condition 'sql-error)
                            (error 'sql-database-data-error
                                   :database database :expression text
                                   :message (princ-to-string condition))))))
    (apply #'call-dbi database '#:sql text :db (odbc-conn database) options)))

(defmethod database-disconnect ((database generic-odbc-database))
  (call-dbi database '#:disconnect (shiftf (odbc-conn database) nil))
  t)

(defmethod database-execute-command (text (database generic-odbc-database))
  (run-through-odbc database text)
  t)

(defmethod database-query (text (database generic-odbc-database) result-types field-names)
  (run-through-odbc database text :result-types result-types :column-names field-names))

(defun odbc-table-names (database kind)
  (loop for (nil schema name type) in (call-dbi database '#:list-all-database-tables
                                                :db (odbc-conn database))
        when (and (string-equal type kind)
                  (not (member schema '("information_schema" "pg_catalog" "sys") :test #'equalp)))
          collect name))

(defmethod database-list-tables-and-sequences ((database generic-odbc-database) &key owner)
  (declare (ignore owner))
  (odbc-table-names database "TABLE"))

(defmethod database-list-views ((database generic-odbc-database) &key owner)
  (declare (ignore owner))
  (odbc-table-names database "VIEW"))

(defun odbc-columns (table database)
  "For each column, the result of SQLColumns from COLUMN_NAME on."
  (mapcar #'cdddr (call-dbi database '#:list-all-table-columns (plain-name table)
                            :db (odbc-conn database))))

(defmethod database-list-attributes (table (database generic-odbc-database) &key owner)
  (declare (ignore owner))
  (mapcar #'first (odbc-columns table database)))

(defmethod database-attribute-type (attribute table (database generic-odbc-database) &key owner)
  (declare (ignore owner))
  (let ((column (assoc (plain-name attribute) (odbc-columns table database) :test #'string-equal)))
    (flet ((number-at (position)
             (let ((field (nth position column)))
               (if (stringp field) (parse-integer field :junk-allowed t) field))))
      (and column
           (values (ensure-keyword (third column)) (number-at 3) (number-at 5) (number-at 7))))))
