;;;; Opening and closing connections.

(in-package #:clsql-sys)

(defvar *connect-if-exists* :error
  "The default for CONNECT's :IF-EXISTS.")

(defun spec-location (connection-spec type)
  (funcall (dialect-spec-location (find-dialect type)) connection-spec type))

(defun make-open-database (connection-spec type &optional (encoding *default-encoding*))
  (initialize-database-type :database-type type)
  (let ((database (let ((*default-encoding* encoding))
                    (database-connect connection-spec type))))
    (with-slots (name database-type location dialect state) database
      (when (eq database-type :unknown)
        (setf database-type type))
      (unless (connection-spec database)
        (setf (connection-spec database) connection-spec))
      (setf name (or name (database-name-from-spec connection-spec type))
            location (spec-location connection-spec type)
            (encoding database) encoding
            dialect (database-dialect database)
            state :open))
    database))

(defvar *closed-classes* '()
  "For each class of database that has been closed, its subclass that is a CLOSED-DATABASE too.")

(defun closed-class (class)
  (or (getf *closed-classes* class)
      (setf (getf *closed-classes* class)
            (make-instance 'standard-class
                           :name 'closed-database
                           :direct-superclasses (list (find-class 'closed-database) class)))))

(defun close-connection (database)
  (when (is-database-open database)
    (let ((class (class-of database)))
      (unwind-protect (database-disconnect database)
        (setf (record-caches database) nil)
        ;; Under a metaclass of its own, the slots may be another database's.
        (when (eq (class-of class) (find-class 'standard-class))
          (setf (slot-value database 'state) :closed
                (slot-value database 'open-class) class)
          (change-class database (closed-class class)))))))

(defun reopen-connection (database)
  (let ((class (shiftf (slot-value database 'open-class) nil))
        (done nil))
    (when class
      (change-class database class))
    (unwind-protect (progn (database-reconnect database)
                           (setf (slot-value database 'state) :open
                                 done t))
      (when (and class (not done))
        (setf (slot-value database 'open-class) class)
        (change-class database (closed-class class))))))

(defun remember-database (database)
  (without-interrupts (pushnew database *connected-databases*))
  database)

(defun forget-database (database)
  (without-interrupts
    (setf *connected-databases* (remove database *connected-databases*))
    (when (eq database *default-database*)
      (setf *default-database* (find-if #'usable-here-p *connected-databases*)))))

(defun usable-here-p (database)
  "False of a connection that lies in its pool, or that another thread has taken from there."
  (or (null (conn-pool database))
      (eql (slot-value database 'borrower) (current-thread))))

(defun connect-again (old connection-spec type encoding if-exists)
  (flet ((warn-about (new)
           (warn 'exists-warning :old-db old :new-db new :database old)
           new)
         (connect-anew ()
           (remember-database (make-open-database connection-spec type encoding))))
    (ecase if-exists
      (:new (connect-anew))
      (:old old)
      (:warn-new (warn-about (connect-anew)))
      (:warn-old (warn-about old))
      (:error (restart-case (error 'exists-error :old-db old :database old
                                                 :connection-spec connection-spec
                                                 :database-type type)
                (create-new ()
                  :report "Make a new connection."
                  (connect-anew))
                (use-old ()
                  :report "Use the existing connection."
                  old))))))

(defun connect (connection-spec &key (if-exists *connect-if-exists*) (make-default t) pool
                                  (database-type *default-database-type*) encoding)
  "Opens a database, and makes it *DEFAULT-DATABASE* unless MAKE-DEFAULT is false.
CONNECTION-SPEC is (filename) for :SQLITE3, and (host database user password [port]) for :POSTGRESQL
and :MYSQL. IF-EXISTS is :NEW, :WARN-NEW, :ERROR, :WARN-OLD or :OLD, for when that database is open
already. POOL takes a connection from a pool. ENCODING is that of the text in an SQLite file; a
server converts its own."
  (unless (member if-exists '(:new :warn-new :error :warn-old :old))
    (user-error ":IF-EXISTS is ~s, and not :NEW, :WARN-NEW, :ERROR, :WARN-OLD or :OLD." if-exists))
  (ensure-back-end database-type)
  (let* ((encoding (or encoding *default-encoding*))
         (old (find (spec-location connection-spec database-type)
                    (databases-named (database-name-from-spec connection-spec database-type)
                                     database-type)
                    :key (lambda (database) (slot-value database 'location)) :test #'equal))
         (database (cond (pool (acquire-from-pool connection-spec database-type pool encoding))
                         (old (connect-again old connection-spec database-type encoding if-exists))
                         (t (make-open-database connection-spec database-type encoding)))))
    (remember-database database)
    (when make-default
      (setf *default-database* database))
    database))

(defun designated-database (designator errorp)
  (and designator (values (find-database designator :errorp errorp))))

(defun disconnect (&key (database *default-database*) error pool)
  "Closes DATABASE, or returns it to the pool that it came from. An open transaction is rolled back.
Returns T if it was open. With ERROR, a name that no database has is an error."
  (declare (ignore pool))
  (let ((database (designated-database database error)))
    (when (and database (is-database-open database))
      (forget-database database)
      (cond ((conn-pool database) (release-to-pool database))
            (t (let ((real (session-database (session database))))
                 (close-connection database)
                 (abandon-transactions real))))
      t)))

(defun reconnect (&key (database *default-database*) error (force t))
  "Closes DATABASE if it is open, opens it again, makes it *DEFAULT-DATABASE* and returns it.
Closing cannot fail, so FORCE changes nothing."
  (declare (ignore force))
  (let ((database (designated-database database error)))
    (when database
      (close-connection database)
      (without-interrupts (setf *connected-databases* (remove database *connected-databases*)))
      (when (conn-pool database)
        (lend-from-pool database (conn-pool database)))
      (interrupt-transactions database)
      (reopen-connection database)
      (setf *default-database* (remember-database database)))))

(defmacro with-database ((variable connection-spec &rest options &key &allow-other-keys)
                         &body body)
  "Runs BODY with VARIABLE bound to a connection, which is closed afterwards.
OPTIONS are CONNECT's, except that :MAKE-DEFAULT is false unless it is given."
  (let ((database (gensym "DATABASE")))
    `(let ((,database (connect ,connection-spec ,@options :make-default nil)))
       (unwind-protect (let ((,variable ,database))
                         (declare (ignorable ,variable))
                         ,@body)
         (disconnect :database ,database)))))
