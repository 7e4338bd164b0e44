;;;; Queries of objects, and the cache of their results.

(in-package #:clsql-sys)

(defvar *default-caching* t
  "Whether SELECT gives the same objects again for the same query, unless :CACHING says otherwise.")

(document-readers
  (select-list list "The SQL expressions of a SELECT-LIST.")
  (slot-list list "The slot definitions of a SELECT-LIST, one for each expression.")
  (joins list "The SELECT-LIST of each immediate join of a SELECT-LIST.")
  (join-slots list "The slot definitions of the immediate joins of a SELECT-LIST."))

(defclass select-list ()
  ((view-class :initarg :view-class :initform nil :accessor view-class)
   (select-list :initarg :select-list :initform '() :accessor select-list)
   (slot-list :initarg :slot-list :initform '() :accessor slot-list)
   (joins :initarg :joins :initform '() :accessor joins)
   (join-slots :initarg :join-slots :initform '() :accessor join-slots))
  (:documentation "What a query fetches for one view class: an SQL expression in SELECT-LIST for
each slot definition in SLOT-LIST, and a SELECT-LIST in JOINS for each one in JOIN-SLOTS."))

(defgeneric filter-select-list (object select-list database)
  (:documentation "Called before each query of a view class, with an instance of it that is only for
dispatch. A method may change SELECT-LIST.")
  (:method ((object standard-db-object) (select-list select-list) database)
    (declare (ignore database))
    select-list))

(note-own-methods 'filter-select-list)

;;; A plan is a SELECT-LIST in the form that filling objects needs.
(defstruct (plan (:copier nil) (:predicate nil))
  mapping expressions columns
  ;; A list of (join . plan), for the joins that the same statement fetches.
  joins
  ;; True if the objects will be cached, and so may be compared with their rows again.
  (cached-p nil)
  ;; See TAKE-SHORTCUT.
  (shortcut nil))

(defun mapping-tables (mapping)
  (mapcar #'part-table (mapping-parts mapping)))

(defun same-table-p (table other)
  (or (eq table other) (string-equal (plain-name table) (plain-name other))))

(defun default-plan (mapping &optional (joins (mapping-joins mapping))
                     &aux (columns (storable-columns (mapping-class mapping) mapping nil)))
  "An immediate join shares the statement unless that would need one of the tables twice."
  (make-plan :mapping mapping
             :columns columns
             :expressions (mapcar #'column-attribute columns)
             :joins (loop with tables = (mapping-tables mapping)
                          for join in joins
                          for other = (and (join-immediate-p join)
                                           (not (join-target-slot join))
                                           (join-mapping join))
                          when (and other (not (intersection (mapping-tables other) tables
                                                             :test #'same-table-p)))
                            do (setf tables (append (mapping-tables other) tables))
                            and collect (cons join (default-plan other '())))))

(defun filtered-plan (plan database)
  (labels ((to-select-list (plan)
             (let ((list (make-instance
                          'select-list
                          :view-class (mapping-class (plan-mapping plan))
                          :select-list (copy-list (plan-expressions plan))
                          :slot-list (mapcar #'column-slot (plan-columns plan))
                          :joins (mapcar #'to-select-list (mapcar #'cdr (plan-joins plan)))
                          :join-slots (mapcar #'join-slot (mapcar #'car (plan-joins plan))))))
               (filter-select-list (class-prototype (view-class list)) list database)
               list))
           (to-plan (list)
             (let ((mapping (class-mapping (view-class list))))
               (make-plan :mapping mapping
                          :expressions (select-list list)
                          :columns (loop for slot in (slot-list list)
                                         collect (column-of-slot slot mapping))
                          :joins (loop for slot in (join-slots list)
                                       for joined in (joins list)
                                       collect (cons (find-join slot mapping) (to-plan joined)))))))
    (to-plan (to-select-list plan))))

(defun query-plans (query database)
  (loop for name in (slot-value query 'targets)
        for plan = (default-plan (stored-mapping name))
        collect (if (extended-p 'filter-select-list)
                    (filtered-plan plan database)
                    plan)))

;;; The statement

(defgeneric collect-table-refs (expression)
  (:documentation "The tables whose columns EXPRESSION names, outside any subquery.")
  (:method (expression)
    (typecase expression
      (sql-ident-attribute (let ((table (slot-value expression 'qualifier)))
                             (and table (list (sql-expression :table table)))))
      (%sql-expression (collect-table-refs (expression-operands expression)))
      (cons (loop for item in expression append (collect-table-refs item))))))

(defun qualify-order (order mapping)
  "A bare column of the first class is its own, although a joined table may have one of that name."
  (flet ((qualify (expression)
           (let ((column (and (typep expression 'sql-ident-attribute)
                              (null (name-parts expression))
                              (find (plain-name expression) (mapping-columns mapping)
                                    :key (lambda (column) (plain-name (column-name column)))
                                    :test #'string-equal))))
             (if column (column-attribute column) expression))))
    (loop for item in (order-items order)
          collect (if (consp item) (cons (qualify (first item)) (rest item)) (qualify item)))))

(defun join-links (join mapping)
  (mapcar (lambda (home foreign)
            (sql-== (column-attribute (find-column foreign (join-mapping join)))
                    (column-attribute (find-column home mapping))))
          (join-home-keys join) (join-foreign-keys join)))

(defun object-tests (where)
  "The :WHERE of a query of objects may be a list of tests, and there a string is SQL."
  (loop for test in (as-list where)
        unless (or (null test) (equal test ""))
          collect (if (stringp test) (sql-expression :string (format nil "(~a)" test)) test)))

(defun plans-statement (plans options)
  (let ((targets '()) (tables '()) (tests '()))
    (labels ((add (plan)
               (let ((mapping (plan-mapping plan)))
                 (setf targets (append targets (plan-expressions plan))
                       tables (append tables (mapping-tables mapping))
                       tests (append tests (part-links mapping)))
                 (loop for (join . joined) in (plan-joins plan)
                       do (setf tests (append tests (join-links join mapping)))
                          (add joined)))))
      (mapc #'add plans))
    (destructuring-bind (&key where order-by inner-join &allow-other-keys) options
      (let ((joined (and inner-join
                         (list (or (and (typep inner-join 'sql-ident-table)
                                        (slot-value inner-join 'alias))
                                   inner-join)))))
        (dolist (table (collect-table-refs where))
          (unless (member table (append tables joined) :test #'same-table-p)
            (setf tables (append tables (list table))))))
      (make-instance 'sql-query
                     :targets targets
                     :options (list* :from tables
                                     :where (apply #'sql-and (append (object-tests where) tests))
                                     :order-by (qualify-order order-by (plan-mapping (first plans)))
                                     options)))))

(defun object-statement (plans query)
  (let ((statement (plans-statement plans (slot-value query 'options)))
        (parameters (query-option query :parameters)))
    (if parameters (command-object statement parameters) statement)))

(defun object-query-statement (query database)
  (plans-statement (query-plans query database) (slot-value query 'options)))

;;; The cache

(defconstant +cached-queries+ 1000
  "The cache holds between this many of the latest queries and twice as many.")

(defstruct (cached-result (:conc-name cached-) (:copier nil) (:predicate nil))
  write-count rows
  ;; Under the values of a join, the entry of the query that they stand for.
  target)

(defun cache-entry (key database)
  "The CACHED-RESULT for KEY, which is new and empty if there was none."
  (destructuring-bind (&optional recent older) (record-caches database)
    (or (and recent (gethash key recent))
        (let ((entry (or (and older (gethash key older)) (make-cached-result))))
          (when (or (null recent) (>= (hash-table-count recent) +cached-queries+))
            (setf (record-caches database) (list (make-hash-table :test 'equal) recent)))
          (setf (gethash key (first (record-caches database))) entry)))))

(defun cache-key (query statement flatp database)
  (list (literal-sql statement database) (and flatp t) (slot-value query 'targets)))

(defun comparable (value)
  "A copy of a stored value that is EQUAL to the copy of any like it."
  (typecase value
    (string (copy-seq value))
    (vector (coerce value 'list))
    (t value)))

(defun current-entry-p (entry database)
  (and entry (eql (cached-write-count entry) (slot-value database 'write-count))))

(defun object-rows (query database flatp)
  "A list of objects for each row, which is the cache's own, and the CACHED-RESULT if there is one."
  (let* ((plans (query-plans query database))
         (statement (object-statement plans query))
         (refresh (query-option query :refresh))
         (entry (and (query-option query :caching *default-caching*)
                     (cache-entry (cache-key query statement flatp database) database)))
         (write-count (slot-value database 'write-count))
         (rows (if (and (not refresh) (current-entry-p entry database))
                   (cached-rows entry)
                   (fetch-objects plans statement database entry refresh))))
    (when entry
      (setf (cached-rows entry) rows
            (cached-write-count entry) write-count))
    (values rows entry)))

(defun select-objects (query database flatp)
  (with-open-database (database)
    (multiple-value-bind (rows entry) (object-rows query database flatp)
      (cond ((and flatp (null (rest (first rows)))) (mapcar #'first rows))
            (entry (copy-list rows))
            (t rows)))))

(defun open-object-cursor (query database)
  "Objects that are not to be cached are made one row at a time."
  (if (query-option query :caching *default-caching*)
      (make-cursor :rows (select-objects query database nil))
      (let ((plans (query-plans query database)))
        (open-row-cursor (object-statement plans query) database :auto
                         (lambda (row)
                           (let ((objects (load-row plans row database)))
                             (load-remaining-joins plans (list objects))
                             objects))))))
