;;;; MySQL and MariaDB.

(in-package #:clsql-sys)

(defpackage #:clsql-mysql
  (:use #:common-lisp #:clsql-sys)
  (:export #:mysql-database))

(defclass clsql-mysql:mysql-database (driver-database) ()
  (:documentation "A connection to MySQL or MariaDB."))

(defun mysql-option (option)
  "OPTION is a name, (name value) or (name . value). Gives two strings in a cons, or NIL."
  (let ((name (if (consp option) (car option) option))
        (value (cond ((atom option) t)
                     ((consp (cdr option)) (cadr option))
                     (t (cdr option)))))
    (and (symbolp name)
         (typep value '(or boolean integer string))
         (cons (string-downcase name)
               (typecase value
                 (boolean (if value "1" "0"))
                 (integer (format nil "~d" value))
                 (t value))))))

(defun mysql-spec-fields (connection-spec type)
  (server-spec-fields connection-spec type
                      (lambda (more)
                        (let ((options (first more)))
                          (if (and (null (rest more))
                                   (listp options)
                                   (every #'mysql-option options))
                              (mapcar #'mysql-option options)
                              :invalid)))))

(defun mysql-string-literal (string)
  "What a backslash means depends on sql_mode, which a procedure can change unseen. Digits do not."
  (and (or (find #\\ string) (find (code-char 0) string))
       (format nil "_utf8mb4 X'~a'" (sql-octets-hex (sql-text-octets string)))))

(defun mysql-reads-inexactly-p (value)
  "A FLOAT is read with six digits, and a TIMESTAMP in local time, which repeats an hour each year.
A date of zeros may be one that the session would refuse, and an empty string one that it takes for
NULL. Some character sets have two codes for a character, and codes that are read as a ?."
  (or (floatp value)
      (and (stringp value)
           (or (string= value "")
               (and (<= 10 (length value) 26) (char= #\- (char value 4) (char value 7)))
               (find-if (lambda (character) (or (char> character #\}) (find character "?\\")))
                        value)))))

(define-dialect (:mysql)
  :features '(:auto-increment :boolean-where :prepared)
  :classes '(:mysql clsql-mysql:mysql-database)
  :spec-name (lambda (connection-spec type)
               (server-database-name (mysql-spec-fields connection-spec type) "localhost"))
  :spec-target #'mysql-spec-fields
  :responding-p #'server-responding-p
  :administration (server-administration (constantly nil) "SHOW DATABASES")

  :true 1
  :false 0
  :string-literal #'mysql-string-literal
  :double-literal "(~a + 0e0)"
  :reads-inexactly-p #'mysql-reads-inexactly-p

  :no-limit " LIMIT 18446744073709551615"
  :empty-row " VALUES ()"
  :generated-key (constantly "SELECT LAST_INSERT_ID()")

  ;; A definition commits, and a deadlock rolls back. With autocommit off, what follows either in
  ;; the same text is still not committed by itself.
  :begin "SET @clsql_autocommit = @@autocommit, autocommit = 0; BEGIN"
  :after-transaction "SET autocommit = IF(@clsql_autocommit <=> 0, 0, 1), @clsql_autocommit = NULL"
  :savepoints-p t
  :implicit-transaction-query "SELECT NOT @@autocommit"
  :rollback-count-query
  "SHOW SESSION STATUS WHERE variable_name IN ('Handler_rollback', 'Com_rollback')"

  :column-type (lambda (type sizes)
                 (case type
                   ((tinyint smallint mediumint) (symbol-name type))
                   (number (sized (if sizes "DECIMAL" "DOUBLE") sizes))
                   (wall-time "DATETIME")
                   (duration (varchar-type sizes))
                   ((boolean generalized-boolean) "TINYINT(1)")
                   (blob "LONGBLOB")))
  :auto-increment "AUTO_INCREMENT"
  :table-options (lambda (transactions) (if transactions " ENGINE=InnoDB" " ENGINE=MyISAM"))
  :names-primary-key-p nil
  :drop-index-needs-table-p t
  :foreign-key-switch '("SELECT @@foreign_key_checks" "SET foreign_key_checks = ~d")

  :catalog-query
  (lambda (kind owner)
    (declare (ignore owner))
    (if (eq kind :index)
        "SELECT DISTINCT index_name, table_schema, table_name FROM information_schema.statistics
         WHERE table_schema = DATABASE() ORDER BY 3, 1"
        (sql-template "SELECT table_name, table_schema, table_name FROM information_schema.tables
                       WHERE table_schema = DATABASE() AND table_type = "
                      (if (eq kind :view) "VIEW" "BASE TABLE") " ORDER BY 1")))
  :columns-query
  (lambda (table owner)
    (declare (ignore owner))
    (multiple-value-bind (schema name) (name-parts table)
      (sql-template "SELECT column_name, CAST(column_type AS CHAR), NULL, is_nullable = 'YES'
                     FROM information_schema.columns WHERE table_schema = COALESCE("
                    schema ", DATABASE()) AND table_name = " name " ORDER BY ordinal_position")))
  :computed-columns-query
  (lambda (table)
    (multiple-value-bind (schema name) (name-parts table)
      (sql-template "SELECT column_name FROM information_schema.columns
                     WHERE generation_expression <> '' AND table_schema = COALESCE("
                    schema ", DATABASE()) AND table_name = " name "")))

  :sequences '(:create ("CREATE TABLE ~a (id bigint NOT NULL PRIMARY KEY)"
                        "INSERT INTO ~a VALUES (0)")
               :next ("UPDATE ~a SET id = LAST_INSERT_ID(id + 1)" "SELECT LAST_INSERT_ID()")
               :last ("SELECT id FROM ~a")
               :set ("UPDATE ~a SET id = ~*~d")))
