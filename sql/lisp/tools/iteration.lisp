;;;; Going through a query row by row: DO-QUERY, MAP-QUERY, FOR-EACH-ROW and the LOOP clause.

(in-package #:clsql-sys)

(defmacro do-rows ((row query database result-types) &body body)
  "Runs BODY on each row, with no block of its own around it."
  (let ((cursor (gensym "CURSOR"))
        (again (gensym "AGAIN")))
    `(let ((,cursor (open-cursor ,query ,database ,result-types)))
       (unwind-protect (tagbody ,again
                          (let ((,row (next-row ,cursor)))
                            (when ,row
                              ,@body
                              (go ,again))))
         (close-cursor ,cursor)))))

(defmacro do-query (((&rest variables) query-expression
                     &key (database '*default-database*) (types :auto) (result-types types))
                    &body body)
  "Runs BODY, in a block named NIL, with VARIABLES bound to the columns of each row in turn.
Returns the last value of BODY, or NIL for a query of objects."
  (let ((query (gensym "QUERY"))
        (row (gensym "ROW"))
        (result (gensym "RESULT")))
    `(block nil
       (let ((,query ,query-expression)
             (,result nil))
         (do-rows (,row ,query ,database ,result-types)
           (setf ,result (destructuring-bind ,variables ,row ,@body)))
         (and (or (stringp ,query) (not (object-query-p ,query))) ,result)))))

(defun row-caller (function query)
  "A function of a row that calls FUNCTION in the way that MAP-QUERY promises."
  (let ((required (function-arity function))
        (flatp (and (not (stringp query)) (query-option query :flatp))))
    (if (and (not (stringp query)) (object-query-p query))
        (lambda (row) (apply function row))
        (lambda (row)
          (cond ((and (> required 1) (= required (length row))) (apply function row))
                ((and flatp (null (rest row))) (funcall function (first row)))
                (t (funcall function row)))))))

(defun map-query (output-type-spec function query-expression
                  &key (database *default-database*) (types :auto) (result-types types))
  "Calls FUNCTION on each row, and returns the results as a sequence of OUTPUT-TYPE-SPEC, or NIL.
FUNCTION gets the row as one list. It gets the columns as separate arguments if it requires exactly
that many and more than one, if they are objects, or if the query is :FLATP and has one."
  (unless (or (subtypep output-type-spec 'list) (subtypep output-type-spec 'vector))
    (error 'type-error :datum output-type-spec :expected-type '(member nil list vector)))
  (with-open-database (database)
    (let ((caller (row-caller (coerce function 'function) query-expression))
          (results '()))
      (do-rows (row query-expression database result-types)
        (let ((result (funcall caller row)))
          (when output-type-spec
            (push result results))))
      (and output-type-spec (coerce (nreverse results) output-type-spec)))))

(ext:define-loop-path (tuple tuples record records)
    (variable (query :of :in) &optional (database :from))
  "The rows of a query. A variable that is no list takes the first column."
  (let ((cursor (gensym "CURSOR"))
        (row (gensym "ROW")))
    (list :bindings `((,cursor (open-cursor ,query ,(or database '*default-database*) :auto))
                      (,row nil))
          :cleanup `(close-cursor ,cursor)
          :next `(setq ,row (next-row ,cursor))
          :value (if (consp variable) row `(first ,row)))))

;;; FOR-EACH-ROW

(defun early-test (test)
  "TEST may be (operator column value), as in 2003, or join such tests with AND, OR or NOT."
  (cond ((atom test) test)
        ((member (sql-operator (first test)) '(sql-and sql-or sql-not))
         (apply #'sql-operation (first test) (mapcar #'early-test (rest test))))
        (t (apply #'sql-operation (first test) (as-attribute (second test)) (cddr test)))))

(defun early-query (columns &key from where order-by distinct limit)
  (apply #'sql-query
         (append (mapcar #'as-attribute columns)
                 (list :from from :where (early-test where) :order-by order-by
                       :distinct distinct :limit limit))))

(defmacro for-each-row (((&rest fields) &rest clauses &key from where order-by distinct limit)
                        &body body)
  "Collects the value of BODY for each row. A field is (variable) or (variable column)."
  (declare (ignore from where order-by distinct limit))
  (let ((fields (loop for field in fields collect (if (consp field) field (list field))))
        (results (gensym "RESULTS"))
        (row (gensym "ROW")))
    (flet ((column-form (field)
             (let ((column (first (last field))))
               (if (symbolp column) `',column column))))
      `(block nil
         (let ((,results '()))
           (do-rows (,row (early-query (list ,@(mapcar #'column-form fields)) ,@clauses)
                          *default-database* :auto)
             (push (destructuring-bind ,(mapcar #'first fields) ,row ,@body) ,results))
           (nreverse ,results))))))
