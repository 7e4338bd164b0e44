;;;; SELECT, as an expression and as a function.

(in-package #:clsql-sys)

(defclass sql-query (%sql-expression)
  ((targets :initarg :targets)
   (options :initarg :options :documentation "The keyword arguments, as they were given."))
  (:documentation "A SELECT that has not been run."))

(defclass sql-object-query (sql-query) ()
  (:documentation "A query whose targets are the names of view classes."))

(defun object-query-p (query)
  (typep query 'sql-object-query))

(defun query-option (query option &optional default)
  (if (typep query 'sql-query)
      (getf (slot-value query 'options) option default)
      default))

(defmethod slot-missing (class (query sql-query) name operation &optional value)
  "In 6.7 each clause is a slot, which programs read and set."
  (declare (ignorable class))
  (let ((option (find name '(:all :distinct :flatp :from :group-by :having :inner-join :limit
                             :offset :on :order-by :set-operation :where :selections)
                      :test #'string=)))
    (with-slots (targets options) query
      (case (and option operation)
        (slot-boundp t)
        (slot-value (if (eq option :selections) targets (getf options option)))
        (setf (if (eq option :selections)
                  (setf targets value)
                  (setf options (list* option value options))))
        (t (call-next-method))))))

(defun as-list (object)
  (if (listp object) object (list object)))

(defun check-query-keywords (options)
  (loop for keyword in options by #'cddr
        unless (or (member keyword '(:all :allow-other-keys :caching :database :distinct
                                     :field-names :flatp :for-update :from :group-by :having
                                     :inner-join :instances :limit :offset :on :order-by :parameters
                                     :refresh :result-types :set-operation :types :where))
                   (getf options :allow-other-keys))
          do (warn 'sql-warning :format-control "~s is not a keyword of SELECT, and is ignored."
                                :format-arguments (list keyword))))

(defun sql-query (&rest arguments)
  "The SQL expression for a query. ARGUMENTS are those of SELECT."
  (let* ((options (member-if #'keywordp arguments))
         (targets (ldiff arguments options)))
    (unless targets
      (user-error "A query needs at least one column or view class."))
    (when (oddp (length options))
      (user-error "The keywords of a query and their values do not pair up: ~s." options))
    (check-query-keywords options)
    (if (every (lambda (target)
                 (and (symbolp target) (find-class target nil) (view-class-name-p target)))
               targets)
        (make-instance 'sql-object-query :targets targets :options options)
        (make-instance 'sql-query :targets targets :options options))))

(defun direction-text (direction)
  "The SQL for a direction of sorting, such as :DESC or \"asc nulls last\", or else NIL."
  (and (typep direction '(or string symbol))
       (let ((text (substitute #\Space #\- (string-upcase direction))))
         (find text '("ASC" "DESC" "NULLS FIRST" "NULLS LAST" "ASC NULLS FIRST" "ASC NULLS LAST"
                      "DESC NULLS FIRST" "DESC NULLS LAST")
               :test #'string=))))

(defun order-items (order)
  "ORDER as a list whose items are each an expression or (expression direction...)."
  (if (and (consp order) (keywordp (second order)) (direction-text (second order)))
      (list order)
      (as-list order)))

(defun output-order (items separator database)
  (with-literal-values
    (do-separated (item items separator)
      (destructuring-bind (expression &rest directions) (or (as-list item) '(nil))
        (output-operand expression database)
        (dolist (direction (remove nil directions))
          (emit " ")
          (emit (or (direction-text direction)
                    (user-error "~s is not a direction such as :ASC or :DESC." direction))))))))

(defun output-condition (keyword condition database)
  (when (and condition (not (empty-junction-p condition)))
    (emit keyword)
    (output-test condition database)))

(defun output-tables (tables database)
  (flet ((text (table)
           (with-sql-output (output-name table database))))
    (do-separated (table (if (rest tables)
                             (remove-duplicates tables :key #'text :test #'string= :from-end t)
                             tables)
                         ",")
      (output-name table database))))

(defun output-limits (limit offset database)
  (cond (limit (emit " LIMIT ")
               (with-literal-values (output-operand limit database)))
        (offset (emit (dialect-no-limit (database-dialect database)))))
  (when offset
    (emit " OFFSET ")
    (output-operand offset database)))

;;; Values in the targets, GROUP BY, HAVING, ORDER BY and LIMIT are literals. A placeholder there
;;; would change a column's name or the plan, or be no column number.
(defmethod output-sql ((query sql-query) database)
  (destructuring-bind (&key all distinct from inner-join on where group-by having set-operation
                         order-by limit offset for-update &allow-other-keys)
      (slot-value query 'options)
    (emit "SELECT ")
    (with-literal-values
      (cond (all (emit " ALL "))
            (distinct (emit " DISTINCT ")
                      (unless (eq distinct t)
                        (emit " ON ")
                        (output-list (as-list distinct) database)
                        (emit " "))))
      (output-operands (slot-value query 'targets) "," database))
    (when from
      (emit " FROM ")
      (output-tables (as-list from) database))
    (when inner-join
      (emit " INNER JOIN ")
      (output-name inner-join database))
    (output-condition " ON " on database)
    (output-condition " WHERE " where database)
    (with-literal-values
      (when group-by
        (emit " GROUP BY ")
        (output-operands (as-list group-by) "," database))
      (output-condition " HAVING " having database))
    (when set-operation
      (emit " ")
      (output-sql set-operation database))
    (when order-by
      (emit " ORDER BY ")
      (output-order (order-items order-by) "," database))
    (output-limits limit offset database)
    (when for-update
      (emit (dialect-for-update (database-dialect database))))))

(defmethod output-sql ((query sql-object-query) database)
  (output-sql (object-query-statement query database) database))

(defun target-type (target)
  (typecase target
    (sql-ident-attribute (slot-value target 'type))
    (sql-typecast-exp (slot-value target 'modifier))
    (sql-alias-exp (target-type (slot-value target 'expression)))))

(defun query-result-types (query result-types)
  "A column such as [id :string] has a type of its own, and then those without one are strings."
  (let ((result-types (query-option query :result-types (query-option query :types result-types))))
    (if (and (eq result-types :auto)
             (typep query 'sql-query)
             (some #'target-type (slot-value query 'targets)))
        (mapcar #'target-type (slot-value query 'targets))
        result-types)))

(defmethod query ((query sql-object-query) &key (database *default-database*) flatp
                  &allow-other-keys)
  (select-objects query (query-option query :database database) (query-option query :flatp flatp)))

(note-added-methods 'query 1)

(defun select (&rest arguments)
  "Runs a query. ARGUMENTS are columns or the names of view classes, and then keywords:
:FROM, :WHERE, :GROUP-BY, :HAVING, :ORDER-BY, :LIMIT, :OFFSET, :DISTINCT, :ALL, :SET-OPERATION,
:INNER-JOIN, :ON and :FOR-UPDATE for the SQL; :DATABASE, :FLATP, :RESULT-TYPES, :FIELD-NAMES and
:PARAMETERS as for QUERY; and for objects :CACHING and :REFRESH."
  (let ((query (apply #'sql-query arguments)))
    (apply #'query query :database (or (query-option query :database) *default-database*)
                         :result-types (query-result-types query :auto)
                         :flatp (query-option query :flatp)
                         :field-names (query-option query :field-names t)
                         (and (query-option query :parameters)
                              (list :parameters (query-option query :parameters))))))
