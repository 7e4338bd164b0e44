;;;; Pools of connections. Any thread may use any pool.

(in-package #:clsql-sys)

(defvar *db-pool-max-free-connections* 4
  "How many unused connections a pool keeps open. NIL is no limit.")

(defvar *pools* '())

(defclass conn-pool ()
  ((connection-spec :initarg :connection-spec :documentation "See CONCEAL.")
   (database-type :initarg :pool-database-type :accessor pool-database-type)
   (variant :initarg :variant :initform nil :documentation "The location and the encoding.")
   (all-connections :initform '() :accessor all-connections)
   (free-connections :initform '() :accessor free-connections))
  (:documentation "The connections that CONNECT with :POOL has made for one specification."))

(defgeneric database-acquire-from-conn-pool (database)
  (:documentation "Called as DATABASE leaves its pool. If it signals an SQL-DATABASE-ERROR, the
connection is closed and another is tried.")
  (:method (database)
    (funcall (dialect-responding-p (database-dialect database)) database)))

(defgeneric database-release-to-conn-pool (database)
  (:documentation "Called as DATABASE goes back to its pool, with no transaction open.")
  (:method (database)
    (declare (ignore database))
    nil))

(defun find-or-create-connection-pool (connection-spec type &optional (encoding *default-encoding*))
  (let ((variant (list (spec-location connection-spec type) encoding)))
    (without-interrupts
      (or (find-if (lambda (pool)
                     (and (eq type (pool-database-type pool))
                          (equal connection-spec (connection-spec pool))
                          (equal variant (slot-value pool 'variant))))
                   *pools*)
          (first (push (make-instance 'conn-pool
                                      :connection-spec (conceal (copy-tree connection-spec))
                                      :pool-database-type type :variant variant)
                       *pools*))))))

(defun discard-from-pool (database pool)
  (without-interrupts
    (setf (all-connections pool) (remove database (all-connections pool))
          (free-connections pool) (remove database (free-connections pool))))
  (close-connection database))

(defun take-free-connection (pool)
  "A server may have dropped a connection while it lay in the pool."
  (loop for database = (without-interrupts (pop (free-connections pool)))
        while database
        do (let ((usable nil))
             (unwind-protect (handler-case (progn (database-acquire-from-conn-pool database)
                                                  (setf usable t))
                               (sql-database-error ()))
               (unless usable
                 (discard-from-pool database pool)))
             (when usable
               (return database)))))

(defun acquire-from-pool (connection-spec type &optional pool (encoding *default-encoding*))
  (let* ((pool (if (typep pool 'conn-pool)
                   pool
                   (find-or-create-connection-pool connection-spec type encoding)))
         (database (or (take-free-connection pool)
                       (make-open-database (connection-spec pool) (pool-database-type pool)
                                           (or (second (slot-value pool 'variant)) encoding)))))
    (lend-from-pool database pool)))

(defun lend-from-pool (database pool)
  (without-interrupts
    (pushnew database (all-connections pool))
    (setf (free-connections pool) (remove database (free-connections pool))
          (conn-pool database) pool
          (slot-value database 'borrower) (current-thread)))
  database)

(defun release-to-pool (database &optional (pool (conn-pool database)))
  "Keeps DATABASE for its next user, with no open transaction and no cached objects."
  (when (without-interrupts (shiftf (slot-value database 'borrower) nil))
    (let ((kept nil))
      (unwind-protect
           (when (sql-call-in-turn (session-turn (session database))
                                   (lambda (orphaned)
                                     (declare (ignore orphaned))
                                     (prog1 (reset-connection database)
                                       (abandon-transactions database))))
             (database-release-to-conn-pool database)
             (setf (record-caches database) nil)
             (without-interrupts
               (when (and (is-database-open database)
                          (< (length (free-connections pool))
                             (or *db-pool-max-free-connections* most-positive-fixnum)))
                 (setf kept (push database (free-connections pool))))))
        (unless kept
          (discard-from-pool database pool))))))

(defun clear-conn-pool (pool)
  (dolist (database (all-connections pool))
    (forget-database database)
    (discard-from-pool database pool)
    (abandon-transactions database)))

(defun disconnect-pooled (&optional clear)
  "Closes every pooled connection, in use or not. CLEAR forgets the pools too."
  (mapc #'clear-conn-pool (if clear (shiftf *pools* '()) *pools*))
  t)

(defun disconnect-pool (&optional clear)
  "The earlier name of DISCONNECT-POOLED."
  (disconnect-pooled clear))
