;;;; Creating, probing, listing and destroying whole databases.

(in-package #:clsql-sys)

(defun call-with-connection (spec type function)
  "The connection is private: it is neither listed nor the default."
  (let ((database (make-open-database spec type)))
    (unwind-protect (funcall function database)
      (close-connection database))))

(defun call-with-server (spec type function)
  "Calls FUNCTION with a connection to the server of SPEC, and the name of SPEC's own database."
  (let ((name (second (server-spec-fields spec type)))
        (fields (if (stringp spec) (string-to-list-connection-spec spec) spec)))
    (call-with-connection
     (list* (first fields)
            (cond ((eq type :mysql) nil)
                  ((equal name "postgres") "template1")
                  (t "postgres"))
            (cddr fields))
     type
     (lambda (database) (funcall function database name)))))

(defun administer (command spec type)
  (call-with-server spec type
                    (lambda (database name)
                      (unless name
                        (user-error "The connection specification names no database."))
                      (send-command (concatenate 'string command " " (quote-identifier name))
                                    database)))
  t)

(defun sqlite-file (spec type &optional (suffix ""))
  "The pathname of an SQLite database, or NIL for one in memory."
  (let ((name (sqlite-spec-fields spec type)))
    (and (string/= name ":memory:")
         (string/= name "")
         (sql-native-pathname (concatenate 'string name suffix)))))

(defun sqlite-type-p (type)
  (initialize-database-type :database-type type)
  (eq (type-dialect type) :sqlite3))

(defun create-database (connection-spec &key (database-type *default-database-type*))
  "Creates the database that CONNECTION-SPEC names, and returns T."
  (if (sqlite-type-p database-type)
      (call-with-connection connection-spec database-type (constantly t))
      (administer "CREATE DATABASE" connection-spec database-type)))

(defun destroy-database (connection-spec &key (database-type *default-database-type*))
  "Deletes the database that CONNECTION-SPEC names. For SQLite it returns NIL if there was none."
  (if (sqlite-type-p database-type)
      (flet ((delete-if-present (suffix)
               (let ((file (sqlite-file connection-spec database-type suffix)))
                 (and file (probe-file file) (delete-file file)))))
        (prog1 (delete-if-present "")
          (mapc #'delete-if-present '("-journal" "-wal" "-shm"))))
      (administer "DROP DATABASE" connection-spec database-type)))

(defun list-databases (connection-spec &key (database-type *default-database-type*))
  "The names of the databases on the server of CONNECTION-SPEC. For SQLite it is NIL."
  (unless (sqlite-type-p database-type)
    (call-with-server connection-spec database-type
                      (lambda (database name)
                        (declare (ignore name))
                        (values (fetch-rows (if (eq database-type :mysql)
                                                "SHOW DATABASES"
                                                "SELECT datname FROM pg_database")
                                            database :flatp t))))))

(defun probe-database (connection-spec &key (database-type *default-database-type*))
  "True if the database that CONNECTION-SPEC names exists."
  (and (if (sqlite-type-p database-type)
           (let ((file (sqlite-file connection-spec database-type)))
             (or (null file) (probe-file file)))
           (member (second (server-spec-fields connection-spec database-type))
                   (list-databases connection-spec :database-type database-type)
                   :test #'equal))
       t))
