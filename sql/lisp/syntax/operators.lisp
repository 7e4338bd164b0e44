;;;; The operators of the symbolic syntax.

(in-package #:clsql-sys)

(defclass sql-operation-exp (%sql-expression)
  ((operator :initarg :operator)
   (operands :initarg :operands)))

(defclass sql-relational-exp (sql-operation-exp) ()
  (:documentation "An operator that stands between its operands."))

(defclass sql-function-exp (sql-operation-exp) ())

(defclass sql-set-exp (sql-operation-exp) ())

(defclass sql-value-exp (sql-operation-exp) ()
  (:documentation "Any other form. Its operator is a keyword, or the words that open a clause."))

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

(defmacro with-typed-operands ((database) &body body)
  "For places where PostgreSQL cannot work out the type of a parameter."
  `(let ((*parameters* (and (not (eq (database-dialect ,database) :postgresql)) *parameters*)))
     ,@body))

(defun empty-junction-p (expression)
  "True of an AND or an OR of nothing, which is written as nothing."
  (and (typep expression 'sql-relational-exp)
       (null (slot-value expression 'operands))))

(defmethod output-sql ((expression sql-relational-exp) database)
  (with-slots (operator operands) expression
    (cond ((rest operands)
           (emit "(")
           (output-operands operands operator database)
           (emit ")"))
          (operands (output-operand (first operands) database)))))

(defmethod output-sql ((expression sql-function-exp) database)
  (with-slots (operator operands) expression
    (emit operator)
    (when operands
      (with-typed-operands (database)
        (output-list operands database)))))

(defmethod output-sql ((expression sql-set-exp) database)
  (with-slots (operator operands) expression
    (unless (rest operands)
      (emit (string-left-trim " " operator)))
    (do-separated (operand operands operator)
      (output-sql operand database))))

(defun output-membership (item set database)
  (let ((set (if (typep set '(and vector (not string) (not octets))) (coerce set 'list) set)))
    (cond ((null set) (emit "(1 = 0)"))
          (t (emit "(")
             (output-operand item database)
             (emit " IN ")
             (output-operand (if (typep set '(or cons %sql-expression symbol)) set (list set))
                             database)
             (emit ")")))))

(defmethod output-sql ((expression sql-value-exp) database)
  (with-slots (operator operands) expression
    (flet ((interleave (&rest texts)
             (loop for text in texts
                   for remaining = operands then (rest remaining)
                   do (emit text)
                      (when remaining
                        (output-operand (first remaining) database)))))
      (destructuring-bind (&optional first second &rest more) operands
        (declare (ignore more))
        (case operator
          (:in (output-membership first second database))
          (:between (interleave "" " BETWEEN " " AND " ""))
          (:uplike (interleave "(upper(" ") LIKE upper(" "))"))
          (:is (with-literal-values (interleave "(" " IS " ")")))
          (:assignment (output-operands operands " = " database))
          (:the (output-operand second database))
          ((:not :- :+)
           (emit (concatenate 'string "(" (symbol-name operator) " "))
           (output-list operands database)
           (emit ")"))
          ((:any :some :all :exists)
           (emit (symbol-name operator))
           (if (typep first '(or sql-query sql-set-exp))
               (output-operand first database)
               (output-list operands database)))
          (:order-by (emit "ORDER BY ")
           (output-order operands ", " database))
          (t (emit operator)
             (when operands
               (emit " ")
               (with-literal-values (output-operands operands ", " database)))))))))

(defun check-operand-count (name operands least most)
  (unless (<= least (length operands) (or most (length operands)))
    (user-error "~a takes ~:[at least ~;~]~r operand~:p, and was given ~d."
                name (eql least most) least (length operands))))

(defmacro define-operators (class &body entries)
  "Each entry is (function operator [least [most]]), where the last two limit the operands."
  `(progn
     ,@(loop for (name operator least most) in entries
             collect `(defun ,name (&rest operands)
                        ,(format nil "The SQL expression for ~a of OPERANDS."
                                 (subseq (symbol-name name) (length "SQL-")))
                        ,@(and least `((check-operand-count ',name operands ,least ,most)))
                        (make-instance ',class :operator ,operator :operands operands)))))

(define-operators sql-relational-exp
  (sql-= " = " 1) (sql-<> " <> " 1) (sql-< " < " 1) (sql-<= " <= " 1) (sql-> " > " 1)
  (sql->= " >= " 1) (sql-/ " / " 1) (sql-like " LIKE " 1) (sql-concat-op " || " 1))

(define-operators sql-function-exp
  (sql-avg "AVG") (sql-count "COUNT") (sql-max "MAX") (sql-min "MIN") (sql-sum "SUM")
  (sql-coalesce "COALESCE") (sql-nvl "COALESCE") (sql-concat "CONCAT") (sql-userenv "USERENV")
  (sql-substr "SUBSTR" 3 3) (sql-substring "SUBSTRING" 3 3))

(define-operators sql-set-exp
  (sql-union " UNION " 1) (sql-intersect " INTERSECT " 1) (sql-except " EXCEPT " 1)
  (sql-minus " MINUS " 1))

(define-operators sql-value-exp
  (sql-in :in 2 2) (sql-between :between 3 3) (sql-uplike :uplike 2 2) (sql-is :is 2 2)
  (sql-== :assignment 2) (sql-the :the 2 2) (sql-not :not 1) (sql-any :any 1) (sql-some :some 1)
  (sql-all :all 1) (sql-exists :exists 1) (sql-order-by :order-by 1) (sql-distinct "DISTINCT")
  (sql-group-by "GROUP BY") (sql-having "HAVING") (sql-limit "LIMIT"))

(defun junction (operator operands)
  (make-instance 'sql-relational-exp
                 :operator operator :operands (remove-if #'empty-junction-p operands)))

(defun sql-and (&rest operands)
  "The SQL expression for AND of OPERANDS. With none it is empty, and counts as no condition."
  (junction " AND " operands))

(defun sql-or (&rest operands)
  "The SQL expression for OR of OPERANDS. With none it is empty, and counts as no condition."
  (junction " OR " operands))

(defun signed-operation (sign operator operands)
  (check-operand-count sign operands 1 nil)
  (if (rest operands)
      (make-instance 'sql-relational-exp :operator operator :operands operands)
      (make-instance 'sql-value-exp :operator sign :operands operands)))

(defun sql-+ (&rest operands)
  "The SQL expression for the sum of OPERANDS."
  (signed-operation :+ " + " operands))

(defun sql-- (&rest operands)
  "The SQL expression for the difference of OPERANDS, or the negation of one."
  (signed-operation :- " - " operands))

(defun sql-* (&rest operands)
  "The SQL expression for the product of OPERANDS, or with none for every column."
  (if operands
      (make-instance 'sql-relational-exp :operator " * " :operands operands)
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
                 :operator (if (stringp name) (sql-escape name) (identifier-text name))
                 :operands arguments))

(defun sql-operator (operator)
  "The name of the function for the SQL operator that the symbol OPERATOR names, or NIL."
  (and (symbolp operator)
       (let ((name (string-upcase operator)))
         (cond ((member name '("" "||") :test #'string=) 'sql-concat-op)
               ((string= name "SELECT") 'sql-query)
               ((member name '("*" "+" "-" "/" "<" "<=" "<>" "=" "==" ">" ">=" "ALL" "AND" "ANY"
                               "AVG" "BETWEEN" "COALESCE" "CONCAT" "COUNT" "DISTINCT" "EXCEPT"
                               "EXISTS" "FUNCTION" "GROUP-BY" "HAVING" "IN" "INTERSECT" "IS" "LIKE"
                               "LIMIT" "MAX" "MIN" "MINUS" "NOT" "NOT-NULL" "NULL" "NVL" "OR"
                               "ORDER-BY" "SLOT-VALUE" "SOME" "SUBSTR" "SUBSTRING" "SUM" "THE"
                               "UNION" "UPLIKE" "USERENV" "VIEW-CLASS")
                        :test #'string=)
                (values (find-symbol (concatenate 'string "SQL-" name) '#:clsql-sys)))))))

(defun sql-operation (operator &rest operands)
  "The SQL expression that [OPERATOR OPERANDS...] stands for."
  (apply (or (sql-operator operator) (user-error "~s is not an SQL operator." operator))
         operands))
