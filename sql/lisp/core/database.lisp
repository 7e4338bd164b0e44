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

(defstruct (session (:constructor make-session (database)) (:copier nil) (:predicate nil))
  "The transactions of one connection. A database that stands in for others, one for each thread,
forwards its slot TRANSACTION, and so reaches the session of the right one."
  database
  ;; A thread has the turn for one statement, or from the start of a transaction to its end.
  (turn (sql-make-turn))
  ;; Innermost first.
  (transactions '())
  ;; :ABORTED once the database has undone them by itself, or :SUSPENDED once a statement has said
  ;; COMMIT or ROLLBACK inside WITH-TRANSACTION.
  (trouble nil)
  ;; True if a statement has committed part of their work.
  (committed-p nil)
  ;; True while a transaction that the program began with a statement of its own is open.
  (begun-p nil))

(defmacro document-readers (&body entries)
  "Each entry is (name parameter docstring), for a reader that a later definition gives its method."
  `(progn ,@(loop for (name parameter text) in entries
                  collect `(defgeneric ,name (,parameter) (:documentation ,text)))))

(document-readers
  (database-name database "The name by which FIND-DATABASE knows DATABASE.")
  (database-type database "The :DATABASE-TYPE with which DATABASE was connected.")
  (database-state database "Whether DATABASE is :OPEN or :CLOSED.")
  (database-autocommit database "The flag that SET-AUTOCOMMIT sets.")
  (conn-pool database "The pool that DATABASE came from, or NIL.")
  (command-recording-stream database "The broadcast stream that records statements, or NIL.")
  (result-recording-stream database "The broadcast stream that records results, or NIL.")
  (record-caches database "The results that SELECT has cached. Setting this to NIL forgets them."))

(defclass database ()
  ((name :initarg :name :initform nil :reader database-name)
   (database-type :initarg :database-type :initform :unknown :reader database-type)
   (connection-spec :initarg :connection-spec :initform nil :documentation "See CONCEAL.")
   (encoding :initarg :encoding :initform :utf-8)
   (location :initform nil :documentation "What tells it from another of its name, if anything.")
   (dialect :initform nil)
   (state :initform :closed :reader database-state)
   (open-class :initform nil :documentation "While this is closed, the class that it had.")
   (conn-pool :initarg :conn-pool :initform nil :accessor conn-pool)
   (borrower :initform nil :documentation "The thread that took it from its pool.")
   (transaction :documentation "A SESSION.")
   (autocommit :initform t :accessor database-autocommit)
   (command-recording-stream :initform nil :accessor command-recording-stream)
   (result-recording-stream :initform nil :accessor result-recording-stream)
   (write-count :initform 0 :documentation "Goes up with each statement that may change a row.")
   (record-caches :initform nil :accessor record-caches)
   (attribute-cache :initform nil)
   (view-classes :initform '() :accessor database-view-classes))
  (:documentation "A connection to a database. Each back end has a subclass."))

(defclass closed-database (database) ()
  (:documentation "A database is also of this class from DISCONNECT until RECONNECT."))

(defun conceal (spec)
  "Wraps SPEC, which may hold a password, so that DESCRIBE and INSPECT do not show it."
  (if (functionp spec) spec (lambda () spec)))

(defun reveal (concealed)
  (if (functionp concealed) (funcall concealed) concealed))

(defmethod initialize-instance :after ((database database) &key)
  (with-slots (connection-spec transaction) database
    (setf connection-spec (conceal connection-spec)
          transaction (make-session database))))

(defmethod print-object ((database database) stream)
  (print-unreadable-object (database stream :identity t)
    (format stream "~s ~a ~:[CLOSED~;OPEN~]"
            (class-name (or (slot-value database 'open-class) (class-of database)))
            (database-name database) (is-database-open database))))

(declaim (inline session database-dialect))

(defun session (database)
  (slot-value database 'transaction))

(defun database-dialect (database)
  "SQL that is written for no database in particular is written as for SQLite."
  (cond ((null database) (find-dialect :sqlite3))
        ((slot-value database 'dialect))
        (t (find-dialect (database-underlying-type database)))))

(defgeneric database-underlying-type (database)
  (:documentation "The kind of DATABASE, however it is reached: :SQLITE3, :POSTGRESQL, :MYSQL or a
back end's own. It chooses the dialect of SQL.")
  (:method (database)
    (dialect-type (if database (find-dialect (database-type database)) (database-dialect nil)))))

(defgeneric connection-spec (object)
  (:documentation "The specification with which a database or a pool connects.")
  (:method (object)
    (reveal (slot-value object 'connection-spec))))

(defun (setf connection-spec) (spec object)
  (setf (slot-value object 'connection-spec) (conceal spec))
  spec)

(defun encoding (database)
  "The :ENCODING with which DATABASE was connected."
  (slot-value database 'encoding))

(defun (setf encoding) (encoding database)
  (setf (slot-value database 'encoding) encoding))

(defun is-database-open (database)
  "True unless DATABASE has been disconnected."
  (eq (slot-value database 'state) :open))

(defun user-error (control &rest arguments)
  (error 'sql-user-error :format-control control :format-arguments arguments))

(defun database-error (database control &rest arguments)
  (error 'sql-database-error :database database :message (apply #'format nil control arguments)))

(defun unsupported (database operation)
  (database-error database "The back end ~s has no method for ~s."
                  (database-type database) operation))

(defun note-own-methods (&rest names)
  "Follows the last of CLSQL's own methods on the generic functions that EXTENDED-P is asked about."
  (dolist (name names)
    (let ((function (symbol-function name)))
      (setf (get name 'own-methods) (cons function (methods-of function))))))

(defun note-added-methods (name count)
  "Follows COUNT methods that a later module adds. A program's may have come before them."
  (destructuring-bind (function . methods) (get name 'own-methods)
    (when (equal (nthcdr count (methods-of function)) methods)
      (setf (get name 'own-methods) (cons function (methods-of function))))))

(defun extended-p (name)
  "True if a program has added or replaced a method, which a shortcut past NAME would miss."
  (let ((function (symbol-function name))
        (own (get name 'own-methods)))
    (not (and (eq function (car own)) (equal (methods-of function) (cdr own))))))

(defmacro without-interrupts (&body body)
  "Runs BODY with no interrupt, and with no other thread running except while BODY waits."
  `(call-atomically (lambda () ,@body)))

(defun connected-databases ()
  "The open databases, newest first."
  (copy-list *connected-databases*))

(defun databases-named (name type)
  (loop for database in *connected-databases*
        when (and (equal name (database-name database))
                  (or (null type)
                      (eq (find-dialect type) (find-dialect (database-type database)))))
          collect database))

(defun find-database (database &rest options)
  "The open database whose name is DATABASE, and the number that have that name.
OPTIONS are :ERRORP and :DB-TYPE, or ERRORP alone. Unless ERRORP is false, it is an error if there
is not exactly one."
  (destructuring-bind (&key (errorp t) db-type)
      (if (oddp (length options)) (cons :errorp options) options)
    (typecase database
      (database (values database 1))
      (string (let* ((matches (databases-named database db-type))
                     (count (length matches)))
                (when (and errorp (/= count 1))
                  (with-simple-restart (continue "Return ~:[NIL~;the newest~]." matches)
                    (database-error nil "~:[No open database is~;Several open databases are~] ~
                                         named ~s."
                                    matches database)))
                (values (first matches) count)))
      ;; It may be a specification, whose password a report would show.
      (t (error 'simple-type-error
                :datum (if (consp database) (conceal database) database)
                :expected-type '(or database string)
                :format-control "An object of type ~s is neither a database nor the name of one."
                :format-arguments (list (type-of database)))))))

(defun open-database (designator)
  "The open database that DESIGNATOR stands for, or NIL if the user continues from its closure."
  (typecase designator
    (database (if (is-database-open designator) designator (signal-closed designator)))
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
