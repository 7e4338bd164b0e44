;;;; The database object, and the checks that every operation on one begins with.

(in-package #:clsql-sys)

(defvar *default-database* nil
  "The database that an operation uses when it is given none.")

(defvar *default-database-type* nil
  "The database type that CONNECT uses when it is given none. Loading a back end sets it.")

(defvar *backend-warning-behavior* :warn
  "What a warning from the server becomes: :WARN, :ERROR, or :IGNORE or NIL for nothing.")

(defvar *connected-databases* '()
  "The open databases, newest first.")

(defclass database ()
  ((name :initarg :name :reader database-name)
   (database-type :initarg :database-type :reader database-type)
   (connection-spec :initarg :connection-spec)
   (dialect :initarg :dialect :documentation "The driver: :SQLITE3, :POSTGRESQL or :MYSQL.")
   (handle :initform nil :documentation "The driver's connection, or NIL while this is closed.")
   (pool :initform nil)
   (transactions :initform '() :documentation "The open transactions, innermost first.")
   (aborted-p :initform nil :documentation "True once the database has undone those by itself.")
   (autocommit :initform t)
   (command-stream :initform nil)
   (result-stream :initform nil)
   (write-count :initform 0 :documentation "Goes up with each statement that may change a row.")
   (record-caches :initform nil)
   (attribute-cache :initform nil)
   (view-classes :initform '()))
  (:documentation "A connection to a database."))

(defclass clsql-sqlite3:sqlite3-database (database) ())

(defmethod print-object ((database database) stream)
  (print-unreadable-object (database stream :type t :identity t)
    (format stream "~a ~:[CLOSED~;OPEN~]" (database-name database) (is-database-open database))))

(declaim (inline database-handle database-dialect))

(defun database-handle (database)
  (slot-value database 'handle))

(defun database-dialect (database)
  "SQL that is written for no database in particular is written as for SQLite."
  (if database (slot-value database 'dialect) :sqlite3))

(defun database-underlying-type (database)
  "The kind of DATABASE, whichever of its names connected it: :SQLITE3, :POSTGRESQL or :MYSQL."
  (database-dialect database))

(defun connection-spec (database)
  "The specification with which DATABASE was connected."
  (slot-value database 'connection-spec))

(defun is-database-open (database)
  "True unless DATABASE has been disconnected."
  (and (database-handle database) t))

(defun closed-database-p (object)
  (and (typep object 'database) (not (database-handle object))))

(deftype closed-database ()
  "A database that has been disconnected."
  '(satisfies closed-database-p))

(defun user-error (control &rest arguments)
  (error 'sql-user-error :format-control control :format-arguments arguments))

(defun database-error (database control &rest arguments)
  (error 'sql-database-error :database database :message (apply #'format nil control arguments)))

(defun connected-databases ()
  "The open databases, newest first."
  (copy-list *connected-databases*))

(defun databases-named (name type)
  (loop for database in *connected-databases*
        when (and (string= name (database-name database))
                  (or (null type) (eq (type-dialect type) (database-dialect database))))
          collect database))

(defun find-database (database &rest options)
  "The open database whose name is DATABASE, and the number that have that name.
OPTIONS are :ERRORP and :DB-TYPE, or ERRORP alone. Unless ERRORP is false, it is an error if there
is not exactly one."
  (destructuring-bind (&key (errorp t) db-type)
      (if (oddp (length options)) (cons :errorp options) options)
    (etypecase database
      (database (values database 1))
      (string (let* ((matches (databases-named database db-type))
                     (count (length matches)))
                (when (and errorp (/= count 1))
                  (with-simple-restart (continue "Return ~:[NIL~;the newest~]." matches)
                    (database-error nil "~:[No open database is~;Several open databases are~] ~
                                         named ~s."
                                    matches database)))
                (values (first matches) count))))))

(defun open-database (designator)
  "The open database that DESIGNATOR stands for, or NIL if the user continues from its closure."
  (typecase designator
    (database (if (database-handle designator) designator (signal-closed designator)))
    (string (let ((database (find-database designator)))
              (and database (open-database database))))
    (null (database-error nil "There is no database. Call CLSQL:CONNECT first, or give :DATABASE."))
    (t (database-error nil "An object of type ~s is not a database." (type-of designator)))))

(defmacro with-open-database ((variable) &body body)
  "Runs BODY with VARIABLE, a database designator, rebound to the open database."
  `(let ((,variable (open-database ,variable)))
     (when ,variable ,@body)))

(defmacro with-default-database ((database) &body body)
  "Runs BODY with *DEFAULT-DATABASE* bound to DATABASE."
  `(let ((*default-database* ,database))
     ,@body))
