;;;; The back end of the databases for which Cleat has a driver, in sql/drivers/.

(in-package #:clsql-sys)

(defvar *default-encoding* :utf-8
  "The default for CONNECT's :ENCODING.")

(defclass driver-database (database)
  ((target :initarg :target :documentation "What the driver connects to. See CONCEAL.")
   (library :initarg :library :documentation "The file of the client library, for DESCRIBE.")
   (handle :initform nil :documentation "The driver's connection, or NIL while this is closed.")))

(defun connect-driver (connection-spec type)
  (let* ((dialect (driver-dialect type))
         (target (funcall (dialect-spec-target dialect) connection-spec type))
         (database (make-instance
                    (getf (dialect-classes dialect) type)
                    :name (database-name-from-spec connection-spec type)
                    :database-type type
                    :connection-spec connection-spec
                    :library (sql-driver-load (dialect-type dialect) *foreign-library-search-paths*)
                    :encoding *default-encoding*
                    :target (conceal target))))
    (setf (slot-value database 'dialect) dialect)
    (database-reconnect database)))

(defmethod database-reconnect ((database driver-database))
  (database-disconnect database)
  (with-slots (dialect target encoding handle state) database
    (setf handle (sql-driver-connect database (dialect-type dialect) (reveal target) encoding
                                     *foreign-library-search-paths*)
          state :open)
    (let ((done nil))
      (unwind-protect (progn (funcall (dialect-set-up dialect) database)
                             (setf done t))
        (unless done
          (database-disconnect database)))))
  database)

(defmethod database-disconnect ((database driver-database))
  (with-slots (handle state) database
    (setf state :closed)
    (when handle
      (sql-driver-close (shiftf handle nil))))
  t)

(declaim (inline database-handle))
(defun database-handle (database)
  (or (slot-value database 'handle)
      (error 'closed-error :database database)))

(defun working-directory ()
  "Called by the primitives, for a relative file name. UIOP has a current directory of its own, and
binds the default pathname with it."
  (if (sql-process-directory-p (make-pathname :name nil :type nil
                                              :defaults *default-pathname-defaults*))
      "."
      (sql-native-path (funcall (find-symbol "GETCWD" "UIOP")))))

(defun warnings-wanted-p ()
  "Called by the primitives."
  (not (member *backend-warning-behavior* '(nil :ignore))))

(defstruct (bound-statement (:constructor bind-statement (source text parameters))
                            (:conc-name bound-)
                            (:copier nil))
  "An expression as text with placeholders. Only the drivers' own methods are ever given one."
  source text parameters)

(defun binds-values-p (database cursor-p)
  (and (funcall (dialect-binds-p (database-dialect database)) database)
       (typep database 'driver-database)
       (not (if cursor-p
                (extended-p 'database-query-result-set)
                (or (extended-p 'database-execute-command) (extended-p 'database-query))))))

(defmacro call-driver (function statement database &rest arguments)
  `(if (bound-statement-p ,statement)
       (,function (database-handle ,database) (bound-source ,statement) (bound-text ,statement)
                  (bound-parameters ,statement) ,@arguments)
       (,function (database-handle ,database) ,statement (statement-sql ,statement ,database) '()
                  ,@arguments)))

(defmethod database-execute-command (statement (database driver-database))
  (call-driver sql-driver-execute statement database)
  t)

(defmethod database-query (statement (database driver-database) result-types field-names)
  (call-driver sql-driver-query statement database result-types field-names))

(note-own-methods 'database-execute-command 'database-query)

(defun transaction-state (database)
  "What the database says: a `TransactionState' of sql/drivers/driver.ts, or NIL if it cannot."
  (let ((database (session-database (session database))))
    (and (typep database 'driver-database)
         (sql-driver-transaction-state (database-handle database)))))
