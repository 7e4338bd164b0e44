;;;; What programs written for several databases ask about a database type.

(in-package #:clsql-sys)

(macrolet ((define-features (&rest entries)
             `(progn
                ,@(loop for (name . lacking) in entries
                        collect `(defun ,name (database-type)
                                   "True if CLSQL counts on this feature in DATABASE-TYPE."
                                   (not (member (type-dialect database-type) ',lacking)))))))
  (define-features
    (db-backend-has-create/destroy-db?)
    (db-type-has-auto-increment?)
    (db-type-has-bigint?)
    (db-type-has-union?)
    (db-type-has-views?)
    (db-type-has-subqueries?)
    (db-type-has-boolean-where? :sqlite3)
    (db-type-has-fancy-math? :sqlite3 :mysql)
    (db-type-has-intersect? :mysql)
    (db-type-has-except? :mysql)))

(defun db-type-transaction-capable? (database-type database)
  "True, as all three databases have transactions."
  (declare (ignore database))
  (and (type-dialect database-type) t))

(defun convert-to-db-default-case (string database)
  "STRING in the case that DATABASE gives to a name written as a symbol."
  (if (eq (database-dialect database) :postgresql)
      (string-downcase string)
      (string-upcase string)))

(defmacro in (object &rest choices)
  "True if OBJECT is EQL to one of CHOICES, which are evaluated until one is."
  (let ((value (gensym "OBJECT")))
    `(let ((,value ,object))
       (or ,@(loop for choice in choices collect `(eql ,value ,choice))))))
