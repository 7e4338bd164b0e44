;;;; The operators of the symbolic syntax.

(in-package #:clsql-sys)

(defclass sql-relational-exp (%sql-expression)
  ((operator :initarg :operator :documentation "A symbol, or a string of SQL.")
   (sub-expressions :initarg :sub-expressions :initform '()))
  (:documentation "An operator between its operands, in parentheses."))

(defclass sql-assignment-exp (sql-relational-exp) ()
  (:documentation "An operator between its operands, with no parentheses."))

(defclass sql-upcase-like (sql-relational-exp) ()
  (:documentation "An operator between its operands, each of which is put in upper case."))

(defclass sql-membership-exp (sql-relational-exp) ())

(defclass sql-function-exp (%sql-expression)
  ((name :initarg :name)
   (args :initarg :args :initform '()))
  (:documentation "A call of a function."))

(defclass sql-between-exp (sql-function-exp) ()
  (:documentation "A test that the first argument lies between the other two."))

(defclass sql-set-exp (%sql-expression)
  ((operator :initarg :operator)
   (sub-expressions :initarg :sub-expressions :initform '()))
  (:documentation "Queries joined by an operator such as UNION."))

(defclass sql-value-exp (%sql-expression)
  ((modifier :initarg :modifier :initform nil)
   (components :initarg :components :initform '()))
  (:documentation "An operator before its operands, in parentheses."))

(defclass sql-typecast-exp (sql-value-exp) ()
  (:documentation "An expression, with the type as which SELECT reads it for its modifier."))

(defclass sql-query-modifier-exp (%sql-expression)
  ((modifier :initarg :modifier)
   (components :initarg :components :initform '()))
  (:documentation "The words that open a clause, and its items. A first that is a string is SQL."))

(defclass sql-alias-exp (%sql-expression)
  ((expression :initarg :expression)
   (alias :initarg :alias)))

(defclass sql-escape-string-exp (%sql-expression)
  ((text :initarg :string)))

(defun expression-operands (expression)
  "The operands of EXPRESSION, unless it is a query or joins queries."
  (typecase expression
    (sql-relational-exp (slot-value expression 'sub-expressions))
    (sql-function-exp (slot-value expression 'args))
    ((or sql-value-exp sql-query-modifier-exp) (as-list (slot-value expression 'components)))
    (sql-alias-exp (list (slot-value expression 'expression)))))

(defun output-operand (expression database)
  "Writes EXPRESSION as a part of another, where a query needs parentheses."
  (cond ((typep expression '(or sql-query sql-set-exp))
         (emit "(")
         (output-sql expression database)
         (emit ")"))
        (t (output-sql expression database))))

(defun output-operands (operands separator database)
  (do-separated (operand operands separator)
    (output-operand operand database)))

(defun empty-junction-p (expression)
  "True of an AND or an OR of nothing, which is written as nothing."
  (and (typep expression 'sql-relational-exp)
       (null (slot-value expression 'sub-expressions))))

(defun output-infix (operator operands function database)
  (loop for (operand . more) on operands
        do (funcall function operand database)
           (when more
             (emit " ")
             (emit (string operator))
             (emit " "))))

(defun plain-test-p (test)
  "True of a conjunction, and of a column compared with a value. Only there does SQLite choose the
plan for a parameter that it would for the literal, and so give the rows in the same order. Anything
else may match an index on an expression, or a partial one."
  (and (typep test 'sql-relational-exp)
       (with-slots (operator sub-expressions) test
         (case operator
           ((and) t)
           ((= < <= > >= <>)
            (and (typep sub-expressions '(cons sql-ident (cons (not %sql-expression) null)))
                 (atom (second sub-expressions))
                 (not (small-integer-p (second sub-expressions)))))))))

(defun output-test (test database)
  (if (and *binding-stream* (not (plain-test-p test)))
      (with-literal-values (output-operand test database))
      (output-operand test database)))

(defmethod output-sql ((expression sql-relational-exp) database)
  (with-slots (operator sub-expressions) expression
    (let ((output (if (member operator '(and is)) #'output-test #'output-operand)))
      (cond ((rest sub-expressions)
             (emit "(")
             (output-infix operator sub-expressions output database)
             (emit ")"))
            (sub-expressions (funcall output (first sub-expressions) database))))))

(defmethod output-sql ((expression sql-assignment-exp) database)
  (with-slots (operator sub-expressions) expression
    (output-infix operator sub-expressions #'output-operand database)))

(defmethod output-sql ((expression sql-upcase-like) database)
  (with-slots (operator sub-expressions) expression
    (emit "(")
    (output-infix operator sub-expressions
                  (lambda (operand database)
                    (emit "upper")
                    (output-list (list operand) database))
                  database)
    (emit ")")))

(defmethod output-sql ((expression sql-membership-exp) database)
  (destructuring-bind (item set) (slot-value expression 'sub-expressions)
    (let ((set (if (typep set '(and vector (not string) (not octets))) (coerce set 'list) set)))
      (cond ((null set) (emit "(1 = 0)"))
            (t (emit "(")
               (output-operand item database)
               (emit " IN ")
               (output-operand (if (typep set '(or cons %sql-expression symbol)) set (list set))
                               database)
               (emit ")"))))))

(defmethod output-sql ((expression sql-function-exp) database)
  (with-slots (name args) expression
    (emit (if (stringp name) name (identifier-text name)))
    (cond ((and (member name '(any some all exists))
                (typep args '(cons (or sql-query sql-set-exp) null)))
           (output-operand (first args) database))
          ;; Some functions want a constant, and an index on a call serves only a call like it.
          (args (with-literal-values (output-list args database))))))

(defmethod output-sql ((expression sql-between-exp) database)
  (with-slots (name args) expression
    (output-operand (first args) database)
    (emit (concatenate 'string " " (string name) " "))
    (output-operands (rest args) " AND " database)))

(defmethod output-sql ((expression sql-set-exp) database)
  (with-slots (operator sub-expressions) expression
    (unless (rest sub-expressions)
      (emit (concatenate 'string (string operator) " ")))
    (output-infix operator sub-expressions #'output-sql database)))

(defmethod output-sql ((expression sql-value-exp) database)
  (with-slots (modifier components) expression
    (cond ((null modifier) (output-operand components database))
          (t (emit (concatenate 'string "(" (string modifier) " "))
             ;; A sign joins its literal, and so may give another number than it does a parameter.
             (with-literal-values (output-list (as-list components) database))
             (emit ")")))))

(defmethod output-sql ((expression sql-typecast-exp) database)
  (output-operand (slot-value expression 'components) database))

(defmethod output-sql ((expression sql-query-modifier-exp) database)
  (with-slots (modifier components) expression
    (emit (string modifier))
    (when components
      (emit " ")
      (let ((items (if (stringp (first components))
                       (cons (sql-expression :string (first components)) (rest components))
                       components)))
        (if (string= modifier "ORDER BY")
            (output-order items ", " database)
            (with-literal-values (output-operands items ", " database)))))))

(defmethod output-sql ((expression sql-alias-exp) database)
  (output-operand (slot-value expression 'expression) database)
  (emit " AS ")
  (output-name (slot-value expression 'alias) database))

(defmethod output-sql ((expression sql-escape-string-exp) database)
  (declare (ignore database))
  (emit (escape-string-literal (slot-value expression 'text))))

;;; Making expressions

(defvar *sql-op-table* (make-hash-table :test 'equal)
  "The name of the function for each operator, by the operator's name in upper case.")

(defmacro defsql (function (&key (symbol (symbol-name function))) lambda-list &body body)
  "Defines FUNCTION, and makes it the meaning of brackets that begin with the name SYMBOL."
  `(progn
     (eval-when (:compile-toplevel :load-toplevel :execute)
       (setf (gethash ,(string-upcase symbol) *sql-op-table*) ',function))
     (defun ,function ,lambda-list ,@body)))

(defun check-operand-count (name operands least most)
  (unless (<= least (length operands) (or most (length operands)))
    (user-error "~a takes ~:[at least ~;~]~r operand~:p, and was given ~d."
                name (eql least most) least (length operands))))

(defmacro define-operators ((class operator-key operands-key) &body entries)
  "Each entry is (function operator [least [most]]), where the last two limit the operands."
  `(progn
     ,@(loop for (name operator least most) in entries
             collect `(defun ,name (&rest operands)
                        ,(format nil "The SQL expression for ~a of OPERANDS."
                                 (subseq (symbol-name name) (length "SQL-")))
                        ,@(and least `((check-operand-count ',name operands ,least ,most)))
                        (make-instance ',class ,operator-key ',operator ,operands-key operands)))))

(define-operators (sql-relational-exp :operator :sub-expressions)
  (sql-= = 1) (sql-<> <> 1) (sql-< < 1) (sql-<= <= 1) (sql-> > 1) (sql->= >= 1) (sql-/ / 1)
  (sql-like like 1) (sql-concat-op \|\| 1) (sql-is is 2 2))

(define-operators (sql-assignment-exp :operator :sub-expressions) (sql-== = 1))
(define-operators (sql-upcase-like :operator :sub-expressions) (sql-uplike like 2 2))
(define-operators (sql-membership-exp :operator :sub-expressions) (sql-in in 2 2))
(define-operators (sql-between-exp :name :args) (sql-between between 3 3))
(define-operators (sql-value-exp :modifier :components) (sql-not not 1))

(define-operators (sql-function-exp :name :args)
  (sql-avg avg) (sql-count count) (sql-max max) (sql-min min) (sql-sum sum) (sql-coalesce coalesce)
  (sql-nvl coalesce) (sql-concat concat) (sql-userenv userenv) (sql-substr substr 3 3)
  (sql-substring substring 3 3) (sql-upper upper 1 1) (sql-lower lower 1 1) (sql-any any 1)
  (sql-some some 1) (sql-all all 1) (sql-exists exists 1))

(define-operators (sql-set-exp :operator :sub-expressions)
  (sql-union union 1) (sql-intersect intersect 1) (sql-except except 1) (sql-minus minus 1))

(define-operators (sql-query-modifier-exp :modifier :components)
  (sql-order-by "ORDER BY" 1) (sql-distinct "DISTINCT") (sql-group-by "GROUP BY")
  (sql-having "HAVING") (sql-limit "LIMIT"))

(defun sql-the (&rest operands)
  "The SQL expression for the second of OPERANDS, which SELECT reads as the type that is the first."
  (check-operand-count 'sql-the operands 2 2)
  (make-instance 'sql-typecast-exp :modifier (first operands) :components (second operands)))

(defun sql-as (&rest operands)
  "The SQL expression that gives the first of OPERANDS, a column, table or query, a name."
  (check-operand-count 'sql-as operands 2 2)
  (make-instance 'sql-alias-exp :expression (first operands) :alias (second operands)))

(defun sql-e-string (&rest operands)
  "The SQL expression for a string in the form E'...'."
  (unless (typep operands '(cons string null))
    (user-error "[E ...] takes one string."))
  (make-instance 'sql-escape-string-exp :string (first operands)))

(defun junction (operator operands)
  (make-instance 'sql-relational-exp
                 :operator operator :sub-expressions (remove-if #'empty-junction-p operands)))

(defun sql-and (&rest operands)
  "The SQL expression for AND of OPERANDS. With none it is empty, and counts as no condition."
  (junction 'and operands))

(defun sql-or (&rest operands)
  "The SQL expression for OR of OPERANDS. With none it is empty, and counts as no condition."
  (junction 'or operands))

(defun signed-operation (sign operands)
  (check-operand-count sign operands 1 nil)
  (if (rest operands)
      (make-instance 'sql-relational-exp :operator sign :sub-expressions operands)
      (make-instance 'sql-value-exp :modifier sign :components operands)))

(defun sql-+ (&rest operands)
  "The SQL expression for the sum of OPERANDS."
  (signed-operation '+ operands))

(defun sql-- (&rest operands)
  "The SQL expression for the difference of OPERANDS, or the negation of one."
  (signed-operation '- operands))

(defun sql-* (&rest operands)
  "The SQL expression for the product of OPERANDS, or with none for every column."
  (if operands
      (make-instance 'sql-relational-exp :operator '* :sub-expressions operands)
      (sql-expression :attribute '*)))

(defun null-test (words operand operand-p)
  (let ((test (sql-expression :string words)))
    (if operand-p (sql-is operand test) test)))

(defun sql-null (&optional (operand nil operand-p))
  "The SQL expression for OPERAND IS NULL, or for NULL itself."
  (null-test "NULL" operand operand-p))

(defun sql-not-null (&optional (operand nil operand-p))
  "The SQL expression for OPERAND IS NOT NULL, or for NOT NULL itself."
  (null-test "NOT NULL" operand operand-p))

(defun sql-function (name &rest arguments)
  "The SQL expression for a call. A NAME that is a string is SQL, and is written as it stands."
  (make-instance 'sql-function-exp
                 :name (if (stringp name) (sql-escape name) (identifier-text name))
                 :args arguments))

(dolist (name '("*" "+" "-" "/" "<" "<=" "<>" "=" "==" ">" ">=" "ALL" "AND" "ANY" "AS" "AVG"
                "BETWEEN" "COALESCE" "CONCAT" "CONCAT-OP" "COUNT" "DISTINCT" "EXCEPT" "EXISTS"
                "FUNCTION" "GROUP-BY" "HAVING" "IN" "INTERSECT" "IS" "LIKE" "LIMIT" "LOWER" "MAX"
                "MIN" "MINUS" "NOT" "NOT-NULL" "NULL" "NVL" "OR" "ORDER-BY" "SLOT-VALUE" "SOME"
                "SUBSTR" "SUBSTRING" "SUM" "THE" "UNION" "UPLIKE" "UPPER" "USERENV" "VIEW-CLASS"))
  (setf (gethash name *sql-op-table*) (intern (concatenate 'string "SQL-" name) '#:clsql-sys)))

(setf (gethash "" *sql-op-table*) 'sql-concat-op
      (gethash "||" *sql-op-table*) 'sql-concat-op
      (gethash "E" *sql-op-table*) 'sql-e-string
      (gethash "SELECT" *sql-op-table*) 'sql-query)

(defun sql-operator (operator)
  "The name of the function for the SQL operator that the symbol OPERATOR names, or NIL."
  (and (symbolp operator) (values (gethash (string-upcase operator) *sql-op-table*))))

(defun sql-operation (operator &rest operands)
  "The SQL expression that [OPERATOR OPERANDS...] stands for."
  (apply (or (sql-operator operator) (user-error "~s is not an SQL operator." operator))
         operands))
