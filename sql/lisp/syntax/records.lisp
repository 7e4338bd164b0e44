;;;; INSERT, UPDATE and DELETE.

(in-package #:clsql-sys)

(defclass sql-insert (%sql-expression)
  ((table :initarg :into)
   (attributes :initarg :attributes :initform '())
   (row :initarg :values :initform '())
   (query :initarg :query :initform nil)
   (returning :initarg :returning :initform nil)))

(defclass sql-update (%sql-expression)
  ((table :initarg :table)
   (attributes :initarg :attributes)
   (row :initarg :values)
   (where :initarg :where :initform nil)))

(defclass sql-delete (%sql-expression)
  ((table :initarg :from)
   (where :initarg :where :initform nil)))

(defun output-stored (value database)
  "Here NULL is bound too, or each pattern of missing values would be a statement of its own."
  (or (and (null value) (output-placeholder value))
      (output-operand value database)))

(defmethod output-sql ((statement sql-insert) database)
  (with-slots (table attributes row query returning) statement
    (emit "INSERT INTO ")
    (output-name table database)
    (when attributes
      (emit " (")
      (do-separated (attribute attributes ",")
        (output-name attribute database))
      (emit ")"))
    (cond (query (emit " ")
                 (if (stringp query) (emit query) (output-sql query database)))
          (row (emit " VALUES (")
               (do-separated (value row ",")
                 (output-stored value database))
               (emit ")"))
          (t (emit (dialect-empty-row (database-dialect database)))))
    (when returning
      (emit " RETURNING ")
      (output-name returning database))))

(defmethod output-sql ((statement sql-update) database)
  (with-slots (table attributes row where) statement
    (emit "UPDATE ")
    (output-name table database)
    (emit " SET ")
    (let ((remaining row))
      (do-separated (attribute attributes ",")
        (output-name attribute database)
        (emit " = ")
        (output-stored (pop remaining) database)))
    (output-condition " WHERE " where database)))

(defmethod output-sql ((statement sql-delete) database)
  (with-slots (table where) statement
    (emit "DELETE FROM ")
    (output-name table database)
    (output-condition " WHERE " where database)))

(defun attributes-and-values (attributes values av-pairs)
  (cond ((and av-pairs (or attributes values))
         (user-error ":AV-PAIRS cannot be given together with :ATTRIBUTES or :VALUES."))
        (av-pairs (values (mapcar #'first av-pairs) (mapcar #'second av-pairs)))
        ((and attributes values (/= (length attributes) (length values)))
         (user-error "There are ~d attributes and ~d values." (length attributes) (length values)))
        (t (values attributes values))))

(defun insert-records (&key into attributes values av-pairs query (database *default-database*))
  "Inserts into the table INTO one row, of VALUES or of AV-PAIRS, a list of (attribute value), or
else the rows of QUERY. ATTRIBUTES names the columns, unless they are all given in order."
  (multiple-value-bind (attributes values) (attributes-and-values attributes values av-pairs)
    (unless (and into (if query (null values) values))
      (user-error "INSERT-RECORDS needs :INTO, and one of :VALUES, :AV-PAIRS and :QUERY."))
    (execute-command (make-instance 'sql-insert :into into :attributes attributes :values values
                                                :query query)
                     :database database)))

(defun update-records (table &key attributes values av-pairs where (database *default-database*))
  "Sets columns in the rows of TABLE that satisfy WHERE: those of AV-PAIRS, a list of
(attribute value), or ATTRIBUTES to VALUES. With VALUES alone it sets every column, in order."
  (with-open-database (database)
    (multiple-value-bind (attributes values)
        (attributes-and-values (or attributes
                                   (and values (list-attributes table :database database)))
                               values av-pairs)
      (unless (and attributes values)
        (user-error "UPDATE-RECORDS needs :AV-PAIRS, or :VALUES for the columns of a table."))
      (execute-command (make-instance 'sql-update :table table :attributes attributes
                                                  :values values :where where)
                       :database database))))

(defun delete-records (&key from where (database *default-database*))
  "Deletes the rows of the table FROM that satisfy WHERE."
  (execute-command (make-instance 'sql-delete :from from :where where) :database database))
