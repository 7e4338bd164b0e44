;;;; PostgreSQL. Nothing is kept on the server between statements, so a pooler may stand before it.

(in-package #:clsql-sys)

(defpackage #:clsql-postgresql
  (:use #:common-lisp #:clsql-sys)
  (:export #:postgresql-database))

(defpackage #:clsql-postgresql-socket
  (:use #:common-lisp #:clsql-sys)
  (:export #:postgresql-socket-database))

(defclass generic-postgresql-database (database) ()
  (:documentation "A connection to PostgreSQL, by whatever means."))

(defmethod database-underlying-type ((database generic-postgresql-database))
  :postgresql)

(defclass clsql-postgresql:postgresql-database (driver-database generic-postgresql-database) ()
  (:documentation "A connection of the type :POSTGRESQL."))

(defclass clsql-postgresql-socket:postgresql-socket-database
    (driver-database generic-postgresql-database)
  ()
  (:documentation "A connection of the type :POSTGRESQL-SOCKET or :POSTGRESQL-SOCKET3."))

(defun postgresql-spec-fields (connection-spec type)
  (server-spec-fields connection-spec type
                      (lambda (more)
                        ;; The options, and a terminal that libpq has long ignored.
                        (cond ((or (cddr more)
                                   (notevery (lambda (field) (typep field '(or null string))) more))
                               :invalid)
                              ((first more) (list (cons "options" (first more))))))))

(defun postgresql-owner-test (owner)
  "NIL is whatever is not the system's, :ALL is everything, and a string is what that user owns."
  (case owner
    ((nil) (sql-template "n.nspname !~ '^(pg_catalog|pg_toast|information_schema$)'"))
    (:all (sql-template "TRUE"))
    (t (sql-template "pg_get_userbyid(c.relowner) = " (string owner) ""))))

(defun postgresql-reads-inexactly-p (value)
  "A low extra_float_digits rounds floats, also within arrays and shapes. Every DateStyle but ISO
names a time's zone by letters, which may be read back as another zone."
  (or (floatp value)
      (and (stringp value)
           (plusp (length value))
           (if (find (char value 0) "({[<")
               (find-if #'digit-char-p value)
               (and (< (length value) 50)
                    (find #\: value)
                    (upper-case-p (char value (1- (length value)))))))))

(define-dialect (:postgresql :postgresql-socket :postgresql-socket3)
  :features '(:auto-increment :boolean-where :except :fancy-math :intersect :prepared)
  :default-case :lower
  :classes '(:postgresql clsql-postgresql:postgresql-database
             :postgresql-socket clsql-postgresql-socket:postgresql-socket-database
             :postgresql-socket3 clsql-postgresql-socket:postgresql-socket-database)
  :spec-name (lambda (connection-spec type)
               (server-database-name (postgresql-spec-fields connection-spec type) ""))
  :spec-target #'postgresql-spec-fields
  :responding-p #'server-responding-p
  :administration (server-administration
                   (lambda (name) (if (equal name "postgres") "template1" "postgres"))
                   "SELECT datname FROM pg_database")

  ;; This form means the same whatever standard_conforming_strings says.
  :string-literal (lambda (string) (and (find #\\ string) (escape-string-literal string)))
  :float-literal (lambda (float digits)
                   (declare (ignore float))
                   (and (member digits '("-0.0" "Infinity" "-Infinity" "NaN") :test #'string=)
                        (format nil "CAST('~a' AS FLOAT8)" digits)))
  :octets-literal "decode('~a','hex')"
  :double-literal "CAST(~a AS FLOAT8)"
  :reads-inexactly-p #'postgresql-reads-inexactly-p

  :generated-key (lambda (table column)
                   (let ((suffix (format nil "_~(~a~)_seq" (plain-name column))))
                     (sql-template "SELECT currval(" (derived-name table "" suffix) ")")))
  :returning-p t
  :checks-with :samples
  :savepoints-p t
  :fault-aborts-p t

  :column-type (lambda (type sizes)
                 (case type
                   (string (if sizes (sized "CHAR" sizes) "VARCHAR"))
                   (integer "INT")
                   ((tinyint smallint) "INT2")
                   (wall-time "TIMESTAMP WITHOUT TIME ZONE")
                   (blob "BYTEA")))
  :drop-options " CASCADE"

  :catalog-query
  (lambda (kind owner)
    (sql-template "SELECT c.relname, n.nspname, t.relname FROM pg_class c
                   JOIN pg_namespace n ON n.oid = c.relnamespace
                   LEFT JOIN pg_index i ON i.indexrelid = c.oid
                   LEFT JOIN pg_class t ON t.oid = i.indrelid WHERE c.relkind IN "
                  (getf '(:table ("r" "p") :view ("v") :index ("i" "I") :sequence ("S")) kind)
                  " AND " (postgresql-owner-test owner) " ORDER BY c.oid"))
  :columns-query
  (lambda (table owner)
    (multiple-value-bind (schema name quoted-p) (name-parts table)
      (declare (ignore schema))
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
                    (postgresql-owner-test owner) " ORDER BY a.attnum")))
  :computed-columns-query
  (lambda (table)
    ;; An old server has neither of these columns.
    (sql-template "SELECT attname FROM pg_attribute a WHERE attnum > 0
                   AND (to_jsonb(a) ->> 'attgenerated' <> '' OR to_jsonb(a) ->> 'attidentity' = 'a')
                   AND attrelid = to_regclass(" (derived-name table "" "") ")"))

  :native-sequences-p t
  :sequences '(:create ("CREATE SEQUENCE ~a")
               :drop ("DROP SEQUENCE ~a")
               :next ("SELECT nextval(~*~a)")
               :last ("SELECT last_value FROM ~a")
               :set ("SELECT setval(~*~a, ~d)"))

  :large-objects '(:create "SELECT CAST(lo_create(0) AS INT8)"
                   :write "SELECT lo_put($1, 0, $2)"
                   :read "SELECT lo_get($1)"
                   :delete "SELECT lo_unlink($1)"))
