;;;; The database types, their systems and their connection specifications.

(in-package #:clsql-sys)

(defvar *initialized-database-types* '()
  "The database types whose client libraries have been loaded.")

(defvar *foreign-library-search-paths* '()
  "Folders in which to look for a client library, before the system's own.")

(defun push-library-path (path)
  "Adds the folder PATH to *FOREIGN-LIBRARY-SEARCH-PATHS*."
  (pushnew path *foreign-library-search-paths* :test #'equal))

(defun type-dialect (type)
  "The driver behind a database type."
  (case type
    ((:sqlite3 :sqlite) :sqlite3)
    ((:postgresql :postgresql-socket) :postgresql)
    (:mysql :mysql)
    ((nil) (database-error nil "No database type is given. Pass :DATABASE-TYPE as :SQLITE3, ~
                                :POSTGRESQL or :MYSQL, or set CLSQL:*DEFAULT-DATABASE-TYPE*."))
    (t (database-error nil "The database type ~s is not one of :SQLITE3, :POSTGRESQL and :MYSQL."
                       type))))

(defun initialize-database-type (&key (database-type *default-database-type*))
  "Loads the client library of DATABASE-TYPE, which becomes the default type if there is none."
  (unless (member database-type *initialized-database-types*)
    (sql-driver-load (type-dialect database-type) *foreign-library-search-paths*)
    (push database-type *initialized-database-types*)
    (unless *default-database-type*
      (setf *default-database-type* database-type)))
  t)

(flet ((define-system (name type)
         (setf (definition name :built-in-system)
               (lambda ()
                 (when type
                   (setf *default-database-type* type))))))
  (define-system :clsql nil)
  (define-system :clsql-uffi nil)
  (define-system :clsql-cffi nil)
  (define-system :clsql-sqlite3 :sqlite3)
  (define-system :clsql-sqlite :sqlite)
  (define-system :clsql-postgresql :postgresql)
  (define-system :clsql-postgresql-socket :postgresql-socket)
  (define-system :clsql-mysql :mysql))

(defun invalid-spec (spec type template)
  (error 'invalid-spec-error :connection-spec spec :database-type type :template template))

(defun sqlite-spec-fields (spec type)
  "The file name and the initialization function."
  (let ((fields (if (listp spec) spec (list spec))))
    (unless (and (typep (first fields) '(or string pathname))
                 (listp (cdr fields))
                 (typep (second fields) '(or symbol function))
                 (null (cddr fields)))
      (invalid-spec spec type '(filename &optional init-function)))
    (destructuring-bind (file &optional function) fields
      (values (if (stringp file) file (sql-native-path file))
              function))))

(defun database-name-from-spec (connection-spec database-type)
  "The name that a database connected with these arguments has. It never holds the password."
  (if (eq (type-dialect database-type) :sqlite3)
      (values (sqlite-spec-fields connection-spec database-type))
      (server-database-name connection-spec database-type)))
