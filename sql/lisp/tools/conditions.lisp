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

;;; 2003

(define-condition clsql-condition (condition) ())
(define-condition clsql-error (error clsql-condition) ())
(define-condition clsql-warning (warning clsql-condition) ())

(define-condition clsql-simple-error (simple-condition clsql-error) ()
  (:report report-simply))

(define-condition clsql-simple-warning (simple-condition clsql-warning) ()
  (:report report-simply))

(define-condition clsql-invalid-spec-error (clsql-error)
  ((connection-spec :initarg :connection-spec :initform nil)
   (database-type :initarg :database-type :initform nil
                  :reader clsql-invalid-spec-error-database-type)
   (template :initarg :template :initform nil :reader clsql-invalid-spec-error-template))
  (:report report-invalid-spec))

(define-condition clsql-connect-error (clsql-error)
  ((database-type :initarg :database-type :initform nil :reader clsql-connect-error-database-type)
   (connection-spec :initarg :connection-spec :initform nil)
   (error-id :initarg :errno :initform nil :reader clsql-connect-error-errno)
   (message :initarg :error :initform nil :reader clsql-connect-error-error))
  (:report report-fault))

(define-condition clsql-sql-error (clsql-error)
  ((database :initarg :database :initform nil :reader clsql-sql-error-database)
   (expression :initarg :expression :initform nil :reader clsql-sql-error-expression
               :reader sql-error-expression)
   (error-id :initarg :errno :initform nil :reader clsql-sql-error-errno)
   (message :initarg :error :initform nil :reader clsql-sql-error-error))
  (:report report-fault))

(define-condition clsql-exists-condition (clsql-condition)
  ((old-db :initarg :old-db :initform nil :reader clsql-exists-condition-old-db)
   (new-db :initarg :new-db :initform nil :reader clsql-exists-condition-new-db))
  (:report report-exists))

(define-condition clsql-exists-warning (clsql-exists-condition clsql-warning) ())
(define-condition clsql-exists-error (clsql-exists-condition clsql-error) ())

(define-condition clsql-closed-error (clsql-error)
  ((database :initarg :database :initform nil :reader clsql-closed-error-database))
  (:report report-closed))

;;; 6.7

(define-condition sql-condition (clsql-condition) ())

(define-condition sql-error (simple-error clsql-error sql-condition) ()
  (:default-initargs :format-control nil :format-arguments '()))

(define-condition sql-database-error (sql-error)
  ((database :initarg :database :initform nil :reader sql-error-database)
   (error-id :initarg :error-id :initform nil :reader sql-error-error-id)
   (secondary-error-id :initarg :secondary-error-id :initform nil
                       :reader sql-error-secondary-error-id)
   (message :initarg :message :initform nil :reader sql-error-database-message))
  (:report report-fault))

(define-condition sql-connection-error (sql-database-error)
  ((database-type :initarg :database-type :initform nil :reader sql-error-database-type)
   (connection-spec :initarg :connection-spec :initform nil)))

(define-condition sql-database-data-error (sql-database-error clsql-sql-error) ())
(define-condition sql-temporary-error (sql-database-error clsql-sql-error) ())
(define-condition sql-timeout-error (sql-connection-error clsql-sql-error) ())
(define-condition sql-fatal-error (sql-connection-error) ())

(define-condition sql-user-error (sql-error clsql-simple-error)
  ((message :initarg :message :initform nil))
  (:report (lambda (condition stream)
             (princ (sql-user-error-message condition) stream))))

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
                 (report-simply condition stream)))))

(define-condition sql-database-warning (sql-warning)
  ((database :initarg :database :initform nil :reader sql-warning-database)))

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
