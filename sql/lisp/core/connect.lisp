;;;; Opening and closing connections, and pooling them.

(in-package #:clsql-sys)

(defvar *connect-if-exists* :error
  "The default for CONNECT's :IF-EXISTS.")

(defvar *db-pool-max-free-connections* 4
  "How many unused connections a pool keeps open. NIL is no limit.")

(defun open-connection (database)
  (with-slots (connection-spec database-type dialect handle) database
    (flet ((open-handle (target)
             (setf handle (sql-driver-connect database dialect target
                                              *foreign-library-search-paths*))))
      (if (eq dialect :sqlite3)
          (multiple-value-bind (file function) (sqlite-spec-fields connection-spec database-type)
            (open-handle file)
            (when function
              (let ((done nil))
                (unwind-protect (progn (funcall function database)
                                       (setf done t))
                  (unless done
                    (close-connection database))))))
          (open-handle (server-spec-fields connection-spec database-type)))))
  database)

(defun close-connection (database)
  (with-slots (handle record-caches) database
    (when handle
      (sql-driver-close (shiftf handle nil))
      (setf record-caches nil))))

(defun make-open-database (spec type)
  (let ((name (database-name-from-spec spec type))
        (dialect (type-dialect type)))
    (initialize-database-type :database-type type)
    (open-connection
     (make-instance (if (eq dialect :sqlite3) 'clsql-sqlite3:sqlite3-database (server-class type))
                    :name name :database-type type :dialect dialect :connection-spec spec))))

(defun forget-database (database)
  (setf *connected-databases* (remove database *connected-databases*))
  (when (eq database *default-database*)
    (setf *default-database* (first *connected-databases*))))

;;; Pools

(defstruct (pool (:copier nil) (:predicate nil))
  key
  (members '())
  (free '()))

(defvar *pools* '())

(defun discard-from-pool (database pool)
  (setf (pool-members pool) (remove database (pool-members pool))
        (pool-free pool) (remove database (pool-free pool)))
  (close-connection database))

(defun responding-p (database)
  "A server may have dropped a connection while it lay in the pool."
  (or (eq (database-dialect database) :sqlite3)
      (handler-case (progn (fetch-rows "SELECT 1" database) t)
        (sql-database-error () nil))))

(defun acquire-from-pool (spec type)
  (let* ((key (list type spec))
         (pool (or (find key *pools* :key #'pool-key :test #'equal)
                   (first (push (make-pool :key (copy-tree key)) *pools*)))))
    (loop for database = (pop (pool-free pool))
          while database
          do (if (responding-p database)
                 (return database)
                 (discard-from-pool database pool))
          finally (let ((database (make-open-database spec type)))
                    (setf (slot-value database 'pool) pool)
                    (push database (pool-members pool))
                    (return database)))))

(defun release-to-pool (database pool)
  "Keeps DATABASE for its next user, with no open transaction and no cached objects."
  (cond ((member database (pool-free pool)))
        ((and (or (null *db-pool-max-free-connections*)
                  (< (length (pool-free pool)) *db-pool-max-free-connections*))
              (reset-connection database))
         (setf (slot-value database 'record-caches) nil)
         (push database (pool-free pool)))
        (t (discard-from-pool database pool))))

(defun disconnect-pooled (&optional clear)
  "Closes every pooled connection, in use or not. CLEAR forgets the pools too."
  (dolist (pool *pools*)
    (dolist (database (pool-members pool))
      (forget-database database)
      (discard-from-pool database pool)
      (abandon-transactions database)))
  (when clear
    (setf *pools* '()))
  t)

(defun disconnect-pool (&optional clear)
  "The earlier name of DISCONNECT-POOLED."
  (disconnect-pooled clear))

;;; Connecting

(defun connect-again (old spec type if-exists)
  (flet ((warn-about (new)
           (warn 'exists-warning :old-db old :new-db new :database old)
           new)
         (connect-anew ()
           (first (push (make-open-database spec type) *connected-databases*))))
    (ecase if-exists
      (:new (connect-anew))
      (:old old)
      (:warn-new (warn-about (connect-anew)))
      (:warn-old (warn-about old))
      (:error (restart-case (error 'exists-error :old-db old :database old
                                                 :connection-spec spec :database-type type)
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
already. POOL takes a connection from a pool. Text travels as UTF-8, whatever ENCODING says."
  (declare (ignore encoding))
  (unless (member if-exists '(:new :warn-new :error :warn-old :old))
    (user-error ":IF-EXISTS is ~s, and not :NEW, :WARN-NEW, :ERROR, :WARN-OLD or :OLD." if-exists))
  (let* ((name (database-name-from-spec connection-spec database-type))
         (old (first (databases-named name database-type)))
         (database (cond (pool (acquire-from-pool connection-spec database-type))
                         (old (connect-again old connection-spec database-type if-exists))
                         (t (make-open-database connection-spec database-type)))))
    (pushnew database *connected-databases*)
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
    (when (and database (database-handle database))
      (forget-database database)
      (let ((pool (slot-value database 'pool)))
        (if pool
            (release-to-pool database pool)
            (close-connection database)))
      (abandon-transactions database)
      t)))

(defun reconnect (&key (database *default-database*) error (force t))
  "Closes DATABASE if it is open, opens it again, makes it *DEFAULT-DATABASE* and returns it.
Closing cannot fail, so FORCE changes nothing."
  (declare (ignore force))
  (let ((database (designated-database database error)))
    (when database
      (close-connection database)
      (setf *connected-databases* (remove database *connected-databases*))
      (let ((pool (slot-value database 'pool)))
        (when pool
          (setf (pool-free pool) (remove database (pool-free pool)))
          (pushnew database (pool-members pool))))
      (interrupt-transactions database)
      (push (open-connection database) *connected-databases*)
      (setf *default-database* database))))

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
