;;;; Both generations of conditions. Those of 2003 are the superclasses of those of 6.7, or are
;;;; joined with them in an internal class, so that each fault is of both. Slots of the same name
;;;; are one slot.

(in-package #:clsql-sys)

(defun report-simply (condition stream)
  (apply #'format stream
         (or (simple-condition-format-control condition) "CLSQL has met a problem.")
         (simple-condition-format-arguments condition)))

(defun describe-database (database)
  (if (typep database 'database) (database-name database) database))

(defun report-fault (condition stream)
  (flet ((part (name)
           (and (slot-exists-p condition name) (slot-value condition name))))
    (let ((expression (and (part 'expression) (princ-to-string (part 'expression)))))
      (cond ((part 'message) (princ (part 'message) stream))
            ((and (typep condition 'simple-condition) (simple-condition-format-control condition))
             (report-simply condition stream))
            (t (write-string "The database reported an error." stream)))
      (format stream "~@[~%  Database: ~a~]~@[~%  Code: ~a~]~@[ (~a)~]"
              (describe-database (part 'database)) (part 'error-id) (part 'secondary-error-id))
      (when expression
        (format stream "~%  Statement: ~a~:[~;...~]"
                (subseq expression 0 (min 500 (length expression)))
                (> (length expression) 500))))))

(defun report-exists (condition stream)
  (format stream "There is a connection to ~a already."
          (describe-database (clsql-exists-condition-old-db condition))))

(defun report-invalid-spec (condition stream)
  "The specification is left out, as it may hold a password."
  (format stream "A connection specification for ~s must have the form ~a."
          (clsql-invalid-spec-error-database-type condition)
          (clsql-invalid-spec-error-template condition)))

(defun report-closed (condition stream)
  (format stream "The database ~a has been disconnected."
          (describe-database (clsql-closed-error-database condition))))

(document-readers
  (sql-error-database condition "The database on which the fault arose, or NIL.")
  (sql-error-database-message condition "What the database said.")
  (sql-error-database-type condition "The :DATABASE-TYPE of the connection that failed.")
  (sql-error-error-id condition "SQLite's result code, PostgreSQL's SQLSTATE or MySQL's number.")
  (sql-error-secondary-error-id condition "SQLite's extended code, or MySQL's SQLSTATE.")
  (sql-error-expression condition "The text of the statement that failed.")
  (sql-warning-database condition "The database that the warning is about.")
  (database condition "The database whose stored value could not be read.")
  (bad-component condition "The part of a time, such as :MONTH, that could not be read.")
  (clsql-closed-error-database condition "The database that has been disconnected.")
  (clsql-connect-error-database-type condition "The earlier name of SQL-ERROR-DATABASE-TYPE.")
  (clsql-connect-error-errno condition "The code of a failure to connect.")
  (clsql-connect-error-error condition "The message of a failure to connect.")
  (clsql-exists-condition-new-db condition "The connection that CONNECT returns, or NIL.")
  (clsql-exists-condition-old-db condition "The connection that was open already.")
  (clsql-invalid-spec-error-database-type condition "The type that the specification was for.")
  (clsql-invalid-spec-error-template condition "The form that the specification should have had.")
  (clsql-sql-error-database condition "The earlier name of SQL-ERROR-DATABASE.")
  (clsql-sql-error-errno condition "The earlier name of SQL-ERROR-ERROR-ID.")
  (clsql-sql-error-error condition "The earlier name of SQL-ERROR-DATABASE-MESSAGE.")
  (clsql-sql-error-expression condition "The earlier name of SQL-ERROR-EXPRESSION."))

;;; 2003

(define-condition clsql-condition (condition) ()
  (:documentation "Any condition of CLSQL's, by its name of 2003."))

(define-condition clsql-error (error clsql-condition) ()
  (:documentation "Any error of CLSQL's, by its name of 2003."))

(define-condition clsql-warning (warning clsql-condition) ()
  (:documentation "Any warning of CLSQL's, by its name of 2003."))

(define-condition clsql-simple-error (simple-condition clsql-error) ()
  (:report report-simply)
  (:documentation "A CLSQL-ERROR with a format string."))

(define-condition clsql-simple-warning (simple-condition clsql-warning) ()
  (:report report-simply)
  (:documentation "A CLSQL-WARNING with a format string."))

(define-condition clsql-invalid-spec-error (clsql-error)
  ((connection-spec :initarg :connection-spec :initform nil)
   (database-type :initarg :database-type :initform nil
                  :reader clsql-invalid-spec-error-database-type)
   (template :initarg :template :initform nil :reader clsql-invalid-spec-error-template))
  (:report report-invalid-spec)
  (:documentation "A connection specification has the wrong form."))

(define-condition clsql-connect-error (clsql-error)
  ((database-type :initarg :database-type :initform nil :reader clsql-connect-error-database-type)
   (connection-spec :initarg :connection-spec :initform nil)
   (error-id :initarg :errno :initform nil :reader clsql-connect-error-errno)
   (message :initarg :error :initform nil :reader clsql-connect-error-error))
  (:report report-fault)
  (:documentation "No connection could be made."))

(define-condition clsql-sql-error (clsql-error)
  ((database :initarg :database :initform nil :reader clsql-sql-error-database)
   (expression :initarg :expression :initform nil :reader clsql-sql-error-expression
               :reader sql-error-expression)
   (error-id :initarg :errno :initform nil :reader clsql-sql-error-errno)
   (message :initarg :error :initform nil :reader clsql-sql-error-error))
  (:report report-fault)
  (:documentation "A statement failed."))

(define-condition clsql-exists-condition (clsql-condition)
  ((old-db :initarg :old-db :initform nil :reader clsql-exists-condition-old-db)
   (new-db :initarg :new-db :initform nil :reader clsql-exists-condition-new-db))
  (:report report-exists)
  (:documentation "CONNECT found the database open already."))

(define-condition clsql-exists-warning (clsql-exists-condition clsql-warning) ()
  (:documentation "The database is open already, and :IF-EXISTS asks for a warning."))

(define-condition clsql-exists-error (clsql-exists-condition clsql-error) ()
  (:documentation "The database is open already. The restarts are CREATE-NEW and USE-OLD."))

(define-condition clsql-closed-error (clsql-error)
  ((database :initarg :database :initform nil :reader clsql-closed-error-database))
  (:report report-closed)
  (:documentation "The database has been disconnected. The restart CONTINUE returns NIL."))

;;; 6.7

(define-condition sql-condition (clsql-condition) ()
  (:documentation "Any condition of CLSQL's."))

(define-condition sql-error (simple-error clsql-error sql-condition) ()
  (:default-initargs :format-control nil :format-arguments '())
  (:documentation "Any error of CLSQL's."))

(define-condition sql-database-error (sql-error)
  ((database :initarg :database :initform nil :reader sql-error-database)
   (error-id :initarg :error-id :initform nil :reader sql-error-error-id)
   (secondary-error-id :initarg :secondary-error-id :initform nil
                       :reader sql-error-secondary-error-id)
   (message :initarg :message :initform nil :reader sql-error-database-message))
  (:report report-fault)
  (:documentation "A fault that the database or its client library reports."))

(define-condition sql-connection-error (sql-database-error)
  ((database-type :initarg :database-type :initform nil :reader sql-error-database-type)
   (connection-spec :initarg :connection-spec :initform nil))
  (:documentation "A connection could not be made, or has failed."))

(define-condition sql-database-data-error (sql-database-error clsql-sql-error) ()
  (:documentation "The database refused a statement, as for its syntax or a constraint."))

(define-condition sql-temporary-error (sql-database-error clsql-sql-error) ()
  (:documentation "A lock or a conflict stopped a statement, which may succeed later."))

(define-condition sql-timeout-error (sql-connection-error clsql-sql-error) ()
  (:documentation "The server stopped a statement that took too long."))

(define-condition sql-fatal-error (sql-connection-error) ()
  (:documentation "The connection is lost or closed. RECONNECT opens it again."))

(define-condition sql-user-error (sql-error clsql-simple-error)
  ((message :initarg :message :initform nil))
  (:report (lambda (condition stream)
             (princ (sql-user-error-message condition) stream)))
  (:documentation "The program has called CLSQL wrongly."))

(defun sql-user-error-message (condition)
  "What the program did wrong, as a string."
  (or (slot-value condition 'message)
      (with-output-to-string (stream)
        (report-simply condition stream))))

(define-condition sql-warning (clsql-simple-warning sql-condition)
  ((message :initarg :message :initform nil))
  (:default-initargs :format-control nil :format-arguments '())
  (:report (lambda (condition stream)
             (if (slot-value condition 'message)
                 (princ (slot-value condition 'message) stream)
                 (report-simply condition stream))))
  (:documentation "Any warning of CLSQL's."))

(define-condition sql-database-warning (sql-warning)
  ((database :initarg :database :initform nil :reader sql-warning-database))
  (:documentation "A warning from or about a database."))

(define-condition sql-value-conversion-error (sql-user-error)
  ((database :initarg :database :initform nil :accessor database)))

(define-condition time-syntax-error (sql-user-error parse-error)
  ((bad-component :initarg :bad-component :initform nil :reader bad-component)))

(define-condition unmatched-bracket-error (sql-user-error reader-error) ())

;;; Both at once

(define-condition invalid-spec-error (sql-user-error clsql-invalid-spec-error) ()
  (:report report-invalid-spec))

(define-condition connect-error (sql-connection-error clsql-connect-error) ())

(define-condition connection-lost-error (sql-fatal-error clsql-sql-error) ())

(define-condition closed-error (sql-fatal-error clsql-closed-error) ()
  (:report report-closed))

(define-condition exists-error (sql-connection-error clsql-exists-error) ()
  (:report report-exists))

(define-condition exists-warning (clsql-exists-warning sql-database-warning) ()
  (:report report-exists))

(defmethod initialize-instance :after ((condition invalid-spec-error) &key)
  (setf (slot-value condition 'message) (princ-to-string condition)))

;;; A specification may hold a password, so DESCRIBE must not find it.

(macrolet ((define-readers (&rest entries)
             `(progn
                ,@(loop for (type reader) in entries
                        collect `(defmethod initialize-instance :after ((condition ,type) &key)
                                   (with-slots (connection-spec) condition
                                     (setf connection-spec (conceal connection-spec))))
                        collect `(defgeneric ,reader (condition)
                                   (:documentation "The specification that CONNECT was given.")
                                   (:method ((condition ,type))
                                     (connection-spec condition)))))))
  (define-readers (clsql-invalid-spec-error clsql-invalid-spec-error-connection-spec)
                  (clsql-connect-error clsql-connect-error-connection-spec)
                  (sql-connection-error sql-error-connection-spec)))

;;; Signalling

(defun connection-initargs (database)
  (and database
       (list :database-type (database-type database)
             :connection-spec (slot-value database 'connection-spec))))

(defun signal-closed (database)
  (with-simple-restart (continue "Return NIL.")
    (apply #'error 'closed-error :database database (connection-initargs database)))
  nil)

(defun signal-aborted (database statement)
  (error 'sql-database-data-error
         :database database
         :expression (statement-sql statement database)
         :message "An earlier fault has ended the transaction, which can only be rolled back."))

(defun signal-driver-fault (kind database statement message code secondary-code)
  "Called by the primitives. KIND is a `FaultKind' of sql/drivers/driver.ts."
  (let ((common (list :database database :message message
                      :error-id code :secondary-error-id secondary-code))
        (expression (list :expression (statement-sql statement database)))
        (connection (connection-initargs database)))
    (flet ((signal-as (type &rest initargs)
             (apply #'error type (apply #'append common initargs))))
      (ecase kind
        (:data (signal-as 'sql-database-data-error expression))
        (:temporary (signal-as 'sql-temporary-error expression))
        (:timeout (signal-as 'sql-timeout-error expression connection))
        (:lost (signal-as 'connection-lost-error expression connection))
        ((:connect :library) (signal-as 'connect-error connection))))))

(defun report-notice (database message warning-p)
  "Called by the primitives with a remark of the server's. One that is no warning is only printed."
  (case (and *backend-warning-behavior*
             (if (or warning-p (eq *backend-warning-behavior* :ignore))
                 *backend-warning-behavior*
                 :print))
    (:warn (warn 'sql-database-warning :database database :message message))
    (:error (error 'sql-database-error :database database :message message))
    (:print (format *error-output* "~&~a~%" message))))
