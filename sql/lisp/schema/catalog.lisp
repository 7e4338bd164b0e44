;;;; Asking a database what it holds. OWNER matters only on PostgreSQL: NIL is whatever is not the
;;;; system's, :ALL is everything, and a string is what that user owns.

(in-package #:clsql-sys)

(defvar *cache-table-queries-default* nil
  "Whether the column types of a table are cached, unless CACHE-TABLE-QUERIES says otherwise.")

(defun catalog-entries (kind database &optional owner)
  "The name, the schema and the table of each :TABLE, :VIEW, :INDEX or :SEQUENCE."
  (let ((query (or (dialect-catalog-query (database-dialect database))
                   (unsupported database (ecase kind
                                           (:table 'database-list-tables)
                                           (:view 'database-list-views)
                                           (:index 'database-list-indexes))))))
    (values (fetch-rows (funcall query kind owner) database))))

(defun catalog-names (kind database &optional owner)
  (mapcar #'first (catalog-entries kind database owner)))

(defun find-catalog-entry (name kind database &optional owner)
  "Case is ignored, as in CLSQL."
  (multiple-value-bind (schema text) (name-parts name)
    (find-if (lambda (entry)
               (and (string-equal text (first entry))
                    (or (null schema) (string-equal schema (second entry)))))
             (catalog-entries kind database owner))))

(defgeneric database-list-tables-and-sequences (database &key owner)
  (:documentation "The names of all tables, with those that hold sequences.")
  (:method (database &key owner)
    (if (or (dialect-catalog-query (database-dialect database))
            (null (rest (compute-applicable-methods #'database-list-tables (list database)))))
        (catalog-names :table database owner)
        (database-list-tables database :owner owner))))

(defgeneric database-list-tables (database &key owner)
  (:documentation "What a back end does for LIST-TABLES.")
  (:method (database &key owner)
    (remove-if #'old-sequence-table-p (database-list-tables-and-sequences database :owner owner))))

(defgeneric database-list-views (database &key owner)
  (:documentation "What a back end does for LIST-VIEWS.")
  (:method (database &key owner)
    (catalog-names :view database owner)))

(defgeneric database-list-indexes (database &key owner)
  (:documentation "What a back end does for LIST-INDEXES.")
  (:method (database &key owner)
    (catalog-names :index database owner)))

(defgeneric database-list-table-indexes (table database &key owner)
  (:documentation "What a back end does for LIST-INDEXES with :ON.")
  (:method (table database &key owner)
    (loop for (name nil indexed) in (catalog-entries :index database owner)
          when (string-equal indexed (plain-name table))
            collect name)))

(defun list-tables (&key owner (database *default-database*))
  "The names of the tables of DATABASE."
  (with-open-database (database)
    (database-list-tables database :owner owner)))

(defun list-views (&key owner (database *default-database*))
  "The names of the views of DATABASE."
  (with-open-database (database)
    (database-list-views database :owner owner)))

(defun list-indexes (&key owner on (database *default-database*))
  "The names of the indexes of DATABASE, or of the table or list of tables ON."
  (with-open-database (database)
    (if on
        (loop for table in (as-list on)
              append (database-list-table-indexes (database-identifier table) database
                                                  :owner owner))
        (database-list-indexes database :owner owner))))

(defun listed-p (name kind lister database owner)
  (and (if (and (name-parts name) (dialect-catalog-query (database-dialect database)))
           (find-catalog-entry name kind database owner)
           (member (plain-name name) (funcall lister database :owner owner) :test #'string-equal))
       t))

(macrolet ((define-test (name kind lister)
             `(defun ,name (name &key owner (database *default-database*))
                ,(format nil "True if DATABASE has the ~(~a~) NAME." kind)
                (with-open-database (database)
                  (listed-p name ,kind #',lister database owner)))))
  (define-test table-exists-p :table database-list-tables-and-sequences)
  (define-test view-exists-p :view database-list-views)
  (define-test index-exists-p :index database-list-indexes))

(defun table-of-index (name database)
  (or (third (find-catalog-entry name :index database))
      (error 'sql-database-data-error
             :database database
             :message (format nil "There is no index ~a." (plain-name name)))))

;;; Columns

(defun describe-column (row)
  (destructuring-bind (name declared size nullable) row
    (let* ((open (position #\( declared))
           (comma (and open (position #\, declared :start open))))
      (flet ((number-after (position)
               (and position (parse-integer declared :start (1+ position) :junk-allowed t))))
        (list name
              (intern (string-upcase (string-trim " " (subseq declared 0 open))) '#:keyword)
              (or (number-after open) size)
              (number-after comma)
              nullable)))))

(defun catalog-columns (table database owner operation)
  (let ((query (or (dialect-columns-query (database-dialect database))
                   (unsupported database operation))))
    (mapcar #'describe-column (fetch-rows (funcall query table owner) database))))

(defgeneric database-list-attributes (table database &key owner)
  (:documentation "What a back end does for LIST-ATTRIBUTES.")
  (:method (table database &key owner)
    (mapcar #'first (catalog-columns table database owner 'database-list-attributes))))

(defgeneric database-attribute-type (attribute table database &key owner)
  (:documentation "What a back end does for ATTRIBUTE-TYPE.")
  (:method (attribute table database &key owner)
    (values-list (rest (assoc (plain-name attribute)
                              (catalog-columns table database owner 'database-attribute-type)
                              :test #'string-equal)))))

(note-own-methods 'database-list-attributes 'database-attribute-type)

(defun fetch-attribute-types (table database owner)
  (if (or (extended-p 'database-list-attributes) (extended-p 'database-attribute-type))
      (loop with table = (database-identifier table)
            for name in (database-list-attributes table database :owner owner)
            collect (multiple-value-bind (type precision scale nullable)
                        (database-attribute-type (database-identifier name) table database
                                                 :owner owner)
                      (list name type precision scale nullable)))
      (catalog-columns table database owner 'database-attribute-type)))

(defun attribute-cache (database)
  "A table from the name of each table to (cached-p types)."
  (with-slots (attribute-cache) database
    (or attribute-cache (setf attribute-cache (make-hash-table :test 'equalp)))))

(defun forget-attribute-types (table database)
  (let ((entry (gethash (plain-name table) (attribute-cache database))))
    (when entry
      (setf (gethash (plain-name table) (attribute-cache database)) (list (first entry) nil)))))

(defun cache-table-queries (table &key action (database *default-database*))
  "Sets whether the column types of TABLE are cached. ACTION is T, NIL, or :FLUSH to forget them and
go on caching. TABLE may be T for all tables, or :DEFAULT for those that have had no action."
  (with-open-database (database)
    (let ((cache (attribute-cache database)))
      (flet ((act (name)
               (let ((entry (gethash name cache)))
                 (setf (gethash name cache)
                       (ecase action
                         ((t) (list t (second entry)))
                         ((nil) (list nil nil))
                         (:flush (list (if entry (first entry) t) nil)))))))
        (case table
          ((t) (mapc #'act (union (loop for name being the hash-keys of cache collect name)
                                  (and (not (eq action :flush)) (list-tables :database database))
                                  :test #'string-equal)))
          (:default (maphash (lambda (name entry)
                               (when (eq (first entry) :unspecified)
                                 (remhash name cache)))
                             cache))
          (otherwise (act (plain-name table))))))
    (values)))

(defun list-attribute-types (table &key owner (database *default-database*))
  "For each column of TABLE, its name and the four values of ATTRIBUTE-TYPE."
  (with-open-database (database)
    (destructuring-bind (&optional (setting :unspecified) types)
        (gethash (plain-name table) (attribute-cache database))
      (if (and (null owner)
               (null (name-parts table))
               (if (eq setting :unspecified) *cache-table-queries-default* setting))
          (let ((types (or types (fetch-attribute-types table database nil))))
            (setf (gethash (plain-name table) (attribute-cache database)) (list setting types))
            (copy-tree types))
          (fetch-attribute-types table database owner)))))

(defun list-attributes (name &key owner (database *default-database*))
  "The names of the columns of the table NAME."
  (with-open-database (database)
    (database-list-attributes (database-identifier name) database :owner owner)))

(defun attribute-type (attribute table &key owner (database *default-database*))
  "The SQL type of a column as a keyword, its precision, its scale, and 1 if it may be NULL or 0."
  (let ((description (assoc (plain-name attribute)
                            (list-attribute-types table :owner owner :database database)
                            :test #'string-equal)))
    (and description (values-list (rest description)))))
