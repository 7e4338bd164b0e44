;;;; Large objects, which PostgreSQL has.

(in-package #:clsql-sys)

(defun ask-about-large-object (operation protocol-name database &rest parameters)
  (let ((text (or (getf (dialect-large-objects (database-dialect database)) operation)
                  (unsupported database protocol-name))))
    (caar (fetch-rows (command-object text parameters) database))))

(defgeneric database-create-large-object (database)
  (:documentation "What a back end does for CREATE-LARGE-OBJECT.")
  (:method (database)
    (ask-about-large-object :create 'database-create-large-object database)))

(defgeneric database-write-large-object (object-id data database)
  (:documentation "What a back end does for WRITE-LARGE-OBJECT.")
  (:method (object-id data database)
    (ask-about-large-object :write 'database-write-large-object database
                            object-id (if (stringp data) (sql-text-octets data) data))
    t))

(defgeneric database-read-large-object (object-id database)
  (:documentation "What a back end does for READ-LARGE-OBJECT.")
  (:method (object-id database)
    (sql-octets-text
     (ask-about-large-object :read 'database-read-large-object database object-id))))

(defgeneric database-delete-large-object (object-id database)
  (:documentation "What a back end does for DELETE-LARGE-OBJECT.")
  (:method (object-id database)
    (ask-about-large-object :delete 'database-delete-large-object database object-id)))

(defun create-large-object (&key (database *default-database*))
  "Makes an empty large object, and returns its number."
  (with-open-database (database)
    (database-create-large-object database)))

(defun write-large-object (object-id data &key (database *default-database*))
  "Writes DATA, a string or octets, at the start of a large object."
  (with-open-database (database)
    (database-write-large-object object-id data database)))

(defun read-large-object (object-id &key (database *default-database*))
  "A large object as a string: its text if it is UTF-8, and otherwise a character for each octet."
  (with-open-database (database)
    (database-read-large-object object-id database)))

(defun delete-large-object (object-id &key (database *default-database*))
  "Deletes a large object."
  (with-open-database (database)
    (database-delete-large-object object-id database)))
