;;;; Asking a database what it holds. OWNER matters only on PostgreSQL: NIL is whatever is not the
;;;; system's, :ALL is everything, and a string is what that user owns.

(in-package #:clsql-sys)

(defvar *cache-table-queries-default* nil
  "Whether the column types of a table are cached, unless CACHE-TABLE-QUERIES says otherwise.")

(defun postgresql-owner-test (owner)
  (case owner
    ((nil) (sql-template "n.nspname !~ '^(pg_catalog|pg_toast|information_schema$)'"))
    (:all (sql-template "TRUE"))
    (t (sql-template "pg_get_userbyid(c.relowner) = " (string owner) ""))))

(defun catalog-query (kind dialect owner)
  "A query for the name, the schema and the table of each :TABLE, :VIEW, :INDEX or :SEQUENCE."
  (ecase dialect
    (:sqlite3
     (sql-template "SELECT name, schema, tbl_name
                    FROM (SELECT *, 'main' AS schema FROM sqlite_master
                          UNION ALL SELECT *, 'temp' FROM sqlite_temp_master) WHERE type = "
                   (string-downcase kind) " ORDER BY name"))
    (:postgresql
     (sql-template "SELECT c.relname, n.nspname, t.relname FROM pg_class c
                    JOIN pg_namespace n ON n.oid = c.relnamespace
                    LEFT JOIN pg_index i ON i.indexrelid = c.oid
                    LEFT JOIN pg_class t ON t.oid = i.indrelid WHERE c.relkind IN "
                   (getf '(:table ("r" "p") :view ("v") :index ("i" "I") :sequence ("S")) kind)
                   " AND " (postgresql-owner-test owner) " ORDER BY c.oid"))
    (:mysql
     (if (eq kind :index)
         "SELECT DISTINCT index_name, table_schema, table_name FROM information_schema.statistics
          WHERE table_schema = DATABASE() ORDER BY 3, 1"
         (sql-template "SELECT table_name, table_schema, table_name FROM information_schema.tables
                        WHERE table_schema = DATABASE() AND table_type = "
                       (if (eq kind :view) "VIEW" "BASE TABLE") " ORDER BY 1")))))

(defun catalog-entries (kind database &optional owner)
  (values (fetch-rows (catalog-query kind (database-dialect database) owner) database)))

(defun catalog-names (kind database &optional owner)
  (mapcar #'first (catalog-entries kind database owner)))

(defun find-catalog-entry (name kind database &optional owner)
  "Case is ignored, as in CLSQL."
  (multiple-value-bind (schema text) (name-parts name)
    (find-if (lambda (entry)
               (and (string-equal text (first entry))
                    (or (null schema) (string-equal schema (second entry)))))
             (catalog-entries kind database owner))))

(defun list-tables (&key owner (database *default-database*))
  "The names of the tables of DATABASE."
  (with-open-database (database)
    (remove-if #'old-sequence-table-p (catalog-names :table database owner))))

(defun list-views (&key owner (database *default-database*))
  "The names of the views of DATABASE."
  (with-open-database (database)
    (catalog-names :view database owner)))

(defun list-indexes (&key owner on (database *default-database*))
  "The names of the indexes of DATABASE, or of the table or list of tables ON."
  (with-open-database (database)
    (loop with tables = (mapcar #'plain-name (as-list on))
          for (name nil table) in (catalog-entries :index database owner)
          when (or (null on) (member table tables :test #'string-equal))
            collect name)))

(macrolet ((define-test (name kind)
             `(defun ,name (name &key owner (database *default-database*))
                ,(format nil "True if DATABASE has the ~(~a~) NAME." kind)
                (with-open-database (database)
                  (and (find-catalog-entry name ,kind database owner) t)))))
  (define-test table-exists-p :table)
  (define-test view-exists-p :view)
  (define-test index-exists-p :index))

(defun table-of-index (name database)
  (or (third (find-catalog-entry name :index database))
      (error 'sql-database-data-error
             :database database
             :message (format nil "There is no index ~a." (plain-name name)))))

;;; Columns

(defun columns-query (table dialect owner)
  "A query for the name, the declared type, the size in bytes and the nullability of each column."
  (multiple-value-bind (schema name quoted-p) (name-parts table)
    (ecase dialect
      (:sqlite3 (sql-template "SELECT name, type, NULL, 1 - \"notnull\" FROM pragma_table_info"
                              (if schema (list name schema) (list name)) ""))
      (:postgresql
       (sql-template "SELECT a.attname,
                        t.typname || COALESCE(substring(format_type(t.oid, a.atttypmod)
                                                        from '[(].*[)]'), ''),
                        NULLIF(GREATEST(a.attlen, 0), 0), CASE WHEN a.attnotnull THEN 0 ELSE 1 END
                      FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid
                      JOIN pg_class c ON c.oid = a.attrelid
                      JOIN pg_namespace n ON n.oid = c.relnamespace
                      WHERE a.attnum > 0 AND NOT a.attisdropped AND c.oid = COALESCE(to_regclass("
                     (derived-name table "" "") "), to_regclass("
                     (and quoted-p (quote-identifier (string-downcase name))) ")) AND "
                     (postgresql-owner-test owner) " ORDER BY a.attnum"))
      (:mysql (sql-template "SELECT column_name, CAST(column_type AS CHAR), NULL,
                               is_nullable = 'YES'
                             FROM information_schema.columns WHERE table_schema = COALESCE("
                            schema ", DATABASE()) AND table_name = " name
                            " ORDER BY ordinal_position")))))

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

(defun fetch-attribute-types (table database owner)
  (mapcar #'describe-column
          (fetch-rows (columns-query table (database-dialect database) owner) database)))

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
    (mapcar #'first (fetch-attribute-types name database owner))))

(defun attribute-type (attribute table &key owner (database *default-database*))
  "The SQL type of a column as a keyword, its precision, its scale, and 1 if it may be NULL or 0."
  (let ((description (assoc (plain-name attribute)
                            (list-attribute-types table :owner owner :database database)
                            :test #'string-equal)))
    (and description (values-list (rest description)))))
