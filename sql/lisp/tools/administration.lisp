;;;; Creating, probing, listing and destroying whole databases.

(in-package #:clsql-sys)

(macrolet ((define-operation (name protocol-name operation documentation)
             `(progn
                (defgeneric ,protocol-name (connection-spec type)
                  (:documentation ,(format nil "What a back end does for ~a." name))
                  (:method (connection-spec type)
                    (funcall (or (getf (dialect-administration (find-dialect type)) ,operation)
                                 (database-error nil "The back end ~s has no method for ~s."
                                                 type ',protocol-name))
                             connection-spec type)))
                (defun ,name (connection-spec &key (database-type *default-database-type*))
                  ,documentation
                  (initialize-database-type :database-type database-type)
                  (let ((result (,protocol-name connection-spec database-type)))
                    ,(if (eq operation :probe) '(and result t) 'result))))))
  (define-operation create-database database-create :create
    "Creates the database that CONNECTION-SPEC names, and returns T.")
  (define-operation destroy-database database-destroy :destroy
    "Deletes the database that CONNECTION-SPEC names. For SQLite it returns NIL if there was none.")
  (define-operation list-databases database-list :list
    "The names of the databases on the server of CONNECTION-SPEC. For SQLite it is NIL.")
  (define-operation probe-database database-probe :probe
    "True if the database that CONNECTION-SPEC names exists."))
