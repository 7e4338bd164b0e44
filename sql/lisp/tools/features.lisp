;;;; What programs written for several databases ask about a database type.

(in-package #:clsql-sys)

(macrolet ((define-features (&rest entries)
             `(progn
                ,@(loop for (name subject feature) in entries
                        collect `(defgeneric ,name (db-type)
                                   (:documentation
                                    ,(format nil "True if CLSQL counts on ~a in DB-TYPE." subject))
                                   (:method (db-type)
                                     (declare (ignorable db-type))
                                     ,(or (null feature)
                                          `(and (member ,feature
                                                        (dialect-features (find-dialect db-type)))
                                                t))))))))
  (define-features
    (db-backend-has-create/destroy-db? "CREATE-DATABASE and DESTROY-DATABASE")
    (db-type-has-bigint? "integers of 64 bits")
    (db-type-has-union? "UNION")
    (db-type-has-views? "views")
    (db-type-has-subqueries? "subqueries")
    (db-type-has-auto-increment? "generated keys" :auto-increment)
    (db-type-has-boolean-where? "a Boolean column as a condition" :boolean-where)
    (db-type-has-fancy-math? "functions such as TRUNC" :fancy-math)
    (db-type-has-intersect? "INTERSECT" :intersect)
    (db-type-has-except? "EXCEPT" :except)
    (db-type-has-prepared-stmt? "prepared statements" :prepared)))

(defgeneric db-type-transaction-capable? (db-type database)
  (:documentation "True if DATABASE, of DB-TYPE, has transactions.")
  (:method (db-type database)
    (declare (ignore db-type database))
    t))

(defgeneric db-type-use-column-on-drop-index? (db-type)
  (:documentation "True if DROP INDEX must be followed by ON and the table.")
  (:method (db-type)
    (dialect-drop-index-needs-table-p (find-dialect db-type))))

(defgeneric db-type-use-fully-qualified-column-on-drop-index? (db-type)
  (:documentation "True if DROP INDEX must name the index as table.index.")
  (:method (db-type)
    (declare (ignore db-type))
    nil))

(defgeneric db-type-default-case (db-type)
  (:documentation "The case, :UPPER or :LOWER, that DB-TYPE gives to a name that is not quoted.")
  (:method (db-type)
    (dialect-default-case (find-dialect db-type))))

(defun convert-to-db-default-case (string database)
  "STRING in the case that DATABASE gives to a name written as a symbol."
  (case (db-type-default-case (database-underlying-type database))
    (:lower (string-downcase string))
    (:upper (string-upcase string))
    (t string)))
