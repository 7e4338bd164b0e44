;;;; SQLite.

(in-package #:clsql-sys)

(defpackage #:clsql-sqlite3
  (:use #:common-lisp #:clsql-sys)
  (:nicknames #:clsql-sqlite)
  (:export #:sqlite3-database))

(defclass clsql-sqlite3:sqlite3-database (driver-database) ()
  (:documentation "A connection to an SQLite database."))

(defun sqlite-spec-fields (connection-spec type)
  "The file name and the initialization function."
  (let ((fields (if (listp connection-spec) connection-spec (list connection-spec))))
    (unless (and (typep (first fields) '(or string pathname))
                 (listp (cdr fields))
                 (typep (second fields) '(or symbol function))
                 (null (cddr fields)))
      (invalid-spec connection-spec type '(filename &optional init-function)))
    (destructuring-bind (file &optional function) fields
      (values (if (stringp file) file (sql-native-path file))
              function))))

(defun sqlite-name (spec type)
  (values (sqlite-spec-fields spec type)))

(defun sqlite-file (spec type &optional (suffix ""))
  "The pathname of the database, or NIL for one in memory."
  (let ((path (sql-database-file (sqlite-name spec type))))
    (and path (sql-native-pathname (concatenate 'string path suffix)))))

(defun destroy-sqlite-database (spec type)
  (flet ((delete-if-present (suffix)
           (let ((file (sqlite-file spec type suffix)))
             (and file (probe-file file) (delete-file file)))))
    (prog1 (delete-if-present "")
      (mapc #'delete-if-present '("-journal" "-wal" "-shm")))))

(defun sqlite-string-literal (string)
  "A statement ends at a NUL. Unlike a CAST, this has no affinity, and suits a file in UTF-16."
  (and (find (code-char 0) string)
       (let ((marker (loop for code from 1
                           unless (or (= code (char-code #\')) (find (code-char code) string))
                             return (code-char code))))
         (format nil "replace(~a,'~a',char(0))"
                 (quote-string (substitute marker (code-char 0) string)) marker))))

(defun sqlite-float-literal (float digits)
  (declare (ignore float))
  (cond ((string= digits "Infinity") "9e999")
        ((string= digits "-Infinity") "-9e999")))

(define-dialect (:sqlite3 :sqlite)
  :features '(:auto-increment :except :intersect :prepared)
  :classes '(:sqlite3 clsql-sqlite3:sqlite3-database :sqlite clsql-sqlite3:sqlite3-database)
  :spec-name #'sqlite-name
  :spec-location (lambda (spec type) (sql-database-file (sqlite-name spec type)))
  :spec-target (lambda (spec type) (sql-absolute-database-name (sqlite-name spec type)))
  :set-up (lambda (database)
            (let ((function (nth-value 1 (sqlite-spec-fields (connection-spec database) :sqlite3))))
              (when function
                (funcall function database))))
  :administration (list :create (lambda (spec type)
                                  (database-disconnect (make-open-database spec type)))
                        :destroy #'destroy-sqlite-database
                        :probe (lambda (spec type)
                                 (let ((file (sqlite-file spec type)))
                                   (or (null file) (probe-file file))))
                        :list (constantly '()))

  ;; The driver encodes only literals.
  :binds-p (lambda (database) (eq (slot-value database 'encoding) :utf-8))
  :string-literal #'sqlite-string-literal
  :float-literal #'sqlite-float-literal

  :no-limit " LIMIT -1"
  :for-update ""
  :generated-key (constantly "SELECT LAST_INSERT_ROWID()")
  :savepoints-p t

  :column-type (lambda (type sizes)
                 (case type
                   (integer (sized "INTEGER" (and (null (rest sizes)) sizes)))
                   (number (sized "NUMBER" sizes))))
  :auto-increment "PRIMARY KEY AUTOINCREMENT"
  ;; SQLite counts only in a column of exactly this type, which has 64 bits.
  :counter-type "INTEGER"
  :foreign-key-switch '("PRAGMA foreign_keys" "PRAGMA foreign_keys = ~d")
  :system-table-p (lambda (name) (eql (search "sqlite_" name) 0))

  :catalog-query
  (lambda (kind owner)
    (declare (ignore owner))
    (sql-template "SELECT name, schema, tbl_name
                   FROM (SELECT *, 'main' AS schema FROM sqlite_master
                         UNION ALL SELECT *, 'temp' FROM sqlite_temp_master) WHERE type = "
                  (string-downcase kind) " ORDER BY name"))
  :columns-query
  (lambda (table owner)
    (declare (ignore owner))
    (multiple-value-bind (schema name) (name-parts table)
      (sql-template "SELECT name, type, NULL, 1 - \"notnull\" FROM pragma_table_info"
                    (if schema (list name schema) (list name)) "")))
  :computed-columns-query
  (lambda (table)
    (multiple-value-bind (schema name) (name-parts table)
      (sql-template "SELECT name FROM pragma_table_xinfo" (if schema (list name schema) (list name))
                    " WHERE hidden > 1")))

  :sequences '(:next ("UPDATE ~a SET last_value = last_value + (is_called <> 'f'), ~
                       is_called = 't' RETURNING last_value")))
