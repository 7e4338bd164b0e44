;;;; The back-end protocol, as far as connecting and running statements go. A back end is a subclass
;;;; of DATABASE, and methods on these functions. Those for cursors, transactions, the catalogue,
;;;; sequences and prepared statements stand with their subjects, and by default work through these.

(in-package #:clsql-sys)

(defvar *initialized-database-types* '()
  "The database types that are ready for use.")

(defvar *loaded-database-types* '()
  "The database types whose client libraries have been loaded.")

(defvar *foreign-library-search-paths* '()
  "Folders in which to look for a client library, before the system's own.")

(defun push-library-path (path)
  "Adds the folder PATH to *FOREIGN-LIBRARY-SEARCH-PATHS*."
  (sql-require-ffi)
  (pushnew path *foreign-library-search-paths* :test #'equal))

(defun driver-dialect (type)
  "The dialect of TYPE, for which Cleat must have a driver."
  (let ((dialect (find-dialect type)))
    (cond ((dialect-classes dialect) dialect)
          ((null type)
           (database-error nil "No database type is given. Pass :DATABASE-TYPE as :SQLITE3, ~
                                :POSTGRESQL or :MYSQL, or set CLSQL:*DEFAULT-DATABASE-TYPE*."))
          (t (database-error nil "The database type ~s is not one of :SQLITE3, :POSTGRESQL and ~
                                  :MYSQL, and no back end for it has been loaded."
                             type)))))

(defgeneric database-type-library-loaded (database-type)
  (:documentation "True if the client library of DATABASE-TYPE is loaded.")
  (:method (type)
    (and (member type *loaded-database-types*) t)))

(defgeneric database-type-load-foreign (database-type)
  (:documentation "Loads the client library of DATABASE-TYPE.")
  (:method (type)
    (when (dialect-classes (find-dialect type))
      (sql-driver-load (dialect-type (find-dialect type)) *foreign-library-search-paths*)))
  (:method :after (type)
    (pushnew type *loaded-database-types*)))

(defgeneric database-initialize-database-type (database-type)
  (:documentation "Makes DATABASE-TYPE ready for use, and returns true if it is.")
  (:method (type)
    (or (not (dialect-classes (find-dialect type)))
        (database-type-load-foreign type))))

(defgeneric database-name-from-spec (connection-spec database-type)
  (:documentation "The name of a database connected with these arguments. It holds no password.")
  (:method (connection-spec type)
    (funcall (dialect-spec-name (driver-dialect type)) connection-spec type)))

(defgeneric database-connect (connection-spec database-type)
  (:documentation "Opens a connection, and returns a new instance of a subclass of DATABASE.")
  (:method (connection-spec type)
    (connect-driver connection-spec type)))

(defgeneric database-disconnect (database)
  (:documentation "Closes the connection of DATABASE."))

(defgeneric database-reconnect (database)
  (:documentation "Gives DATABASE, which has been closed, a new connection.")
  (:method (database)
    (let ((new (database-connect (connection-spec database) (database-type database)))
          (common (mapcar #'slot-definition-name (class-direct-slots (find-class 'database)))))
      (dolist (name (mapcar #'slot-definition-name (class-slots (class-of new))) database)
        (when (and (not (member name common)) (slot-boundp new name))
          (setf (slot-value database name) (slot-value new name)))))))

(defgeneric database-execute-command (sql-expression database)
  (:documentation "Runs the SQL in a string, and returns T."))

(defgeneric database-query (query-expression database result-types field-names)
  (:documentation "The rows of the SQL in a string and, if FIELD-NAMES, the names of its columns."))

(defun back-end-p (type)
  (or (dialect-classes (find-dialect type))
      (rest (compute-applicable-methods #'database-connect (list nil type)))
      (rest (compute-applicable-methods #'database-connect (list '(nil) type)))))

(defun ensure-back-end (type)
  "The back end of another type is the system CLSQL-type, if that is installed."
  (unless (back-end-p type)
    (when (and type (symbolp type))
      (load-back-end type))
    (unless (back-end-p type)
      (driver-dialect type))))

(defun initialize-database-type (&key (database-type *default-database-type*))
  "Loads the back end of DATABASE-TYPE, which becomes the default type if there is none."
  (when (or (member database-type *initialized-database-types*)
            (progn (ensure-back-end database-type)
                   (database-initialize-database-type database-type)))
    (pushnew database-type *initialized-database-types*)
    (unless *default-database-type*
      (setf *default-database-type* database-type))
    t))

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
  (define-system :clsql-postgresql-socket3 :postgresql-socket3)
  (define-system :clsql-mysql :mysql))

(defun invalid-spec (connection-spec type template)
  (error 'invalid-spec-error :connection-spec connection-spec :database-type type
                             :template template))
