;;;; How a view class lies in the database, worked out once from its slots.

(in-package #:clsql-sys)

(defstruct (column (:copier nil) (:predicate nil))
  slot slot-name
  ;; The identifier alone, and with its table.
  name attribute
  type type-head key-p constraints reader writer void-value
  ;; True if the column is text although the slot holds floats.
  textual-p
  ;; True if a value that is loaded as it came is also stored as it is.
  plain-p)

(defstruct (part (:copier nil) (:predicate nil))
  "One table of a class. A normalized class has its parent's parts, and then one of its own.
The keys of all the parts of an object are equal."
  class table columns keys)

(defstruct (join (:copier nil) (:predicate nil))
  slot slot-name class-name home-keys foreign-keys target-slot set-p immediate-p)

(defstruct (mapping (:copier nil) (:predicate nil))
  class generation slots parts columns joins)

(defun slot-function (designator)
  "The function for a :DB-READER or a :DB-WRITER, which as a slot option is not evaluated."
  (typecase designator
    (string (lambda (value) (format nil designator value)))
    ((cons (member quote function)) (slot-function (second designator)))
    (cons (coerce designator 'function))
    (t designator)))

(defun slot-column (slot table)
  (let ((name (slot-column-name slot))
        (type (or (specified-type slot) t)))
    (make-column :slot slot
                 :slot-name (slot-definition-name slot)
                 :name (sql-expression :attribute name)
                 :attribute (sql-expression :table table :attribute name)
                 :type type
                 :type-head (type-head type)
                 :key-p (eq (view-class-slot-db-kind slot) :key)
                 :constraints (normalize-constraints (view-class-slot-db-constraints slot))
                 :reader (slot-function (view-class-slot-db-reader slot))
                 :writer (slot-function (view-class-slot-db-writer slot))
                 :void-value (view-class-slot-void-value slot)
                 :plain-p (and (member (type-head type)
                                       '(t integer bigint smallint tinyint mediumint string varchar
                                         text longchar float number))
                               t)
                 :textual-p (and (null (view-class-slot-db-type slot))
                                 (member (type-head type)
                                         '(double-float single-float short-float real rational
                                           ratio))))))

(defun slot-join (slot)
  (flet ((option (key)
           (join-slot-info-value slot key)))
    (make-join :slot slot :slot-name (slot-definition-name slot) :class-name (option :join-class)
               :home-keys (as-list (option :home-key)) :foreign-keys (as-list (option :foreign-key))
               :target-slot (option :target-slot) :set-p (option :set)
               :immediate-p (eq (option :retrieval) :immediate))))

(defun ordered-class-slots (class)
  "The slots of CLASS in the order of its columns: its own first, and then the inherited."
  (unless (class-finalized-p class)
    (finalize-inheritance class))
  (class-slots class))

(defun inherited-parts (class slots)
  "The parts that a normalized class has from its parents, over its own slot definitions."
  (when (slot-value class 'normalized-p)
    (flet ((adopt (part)
             (slots-part (part-class part)
                         (loop for column in (part-columns part)
                               collect (find (column-slot-name column) slots
                                             :key #'slot-definition-name)))))
      (remove-duplicates (loop for parent in (class-direct-superclasses class)
                               when (typep parent 'standard-db-class)
                                 append (mapcar #'adopt (mapping-parts (class-mapping parent))))
                         :key #'part-table :test #'equal :from-end t))))

(defun slots-part (class slots)
  (let* ((table (view-table class))
         (columns (loop for slot in slots collect (slot-column slot table))))
    (make-part :class class :table table :columns columns
               :keys (remove-if-not #'column-key-p columns))))

(defun compute-mapping (class)
  (let* ((slots (ordered-class-slots class))
         (inherited (inherited-parts class slots))
         (taken (loop for part in inherited append (mapcar #'column-slot (part-columns part))))
         (own (loop for slot in slots
                    when (and (member (view-class-slot-db-kind slot) '(:base :key))
                              (not (member slot taken)))
                      collect slot))
         (parts (append inherited (and own (list (slots-part class own))))))
    (when (and (rest parts) (notevery (lambda (part) (part-keys part)) parts))
      (user-error "The normalized class ~s and its parents each need a key of their own."
                  (class-name class)))
    (make-mapping :class class
                  :generation *view-class-generation*
                  :slots (class-slots class)
                  :parts parts
                  :columns (loop for part in parts append (part-columns part))
                  :joins (loop for slot in slots
                               when (eq (view-class-slot-db-kind slot) :join)
                                 collect (slot-join slot)))))

(defun class-mapping (class)
  (unless (class-finalized-p class)
    (finalize-inheritance class))
  (let ((mapping (slot-value class 'mapping)))
    (if (and mapping
             (eql (mapping-generation mapping) *view-class-generation*)
             (eq (mapping-slots mapping) (class-slots class)))
        mapping
        (setf (slot-value class 'mapping) (compute-mapping class)))))

(defun object-mapping (object)
  (class-mapping (class-of object)))

(defun stored-mapping (designator)
  "The mapping of a view class that has at least one column."
  (let ((mapping (class-mapping (find-view-class designator))))
    (unless (mapping-parts mapping)
      (user-error "The view class ~s has no columns." designator))
    mapping))

(defun to-slot-name (slot)
  (if (symbolp slot) slot (slot-definition-name slot)))

(defun find-column (slot mapping &optional (errorp t))
  (or (find (to-slot-name slot) (mapping-columns mapping) :key #'column-slot-name)
      (and errorp
           (user-error "~s is not a stored slot of ~s."
                       (to-slot-name slot) (class-name (mapping-class mapping))))))

(defun find-join (slot mapping)
  (find (to-slot-name slot) (mapping-joins mapping) :key #'join-slot-name))

(defun join-mapping (join)
  (stored-mapping (join-class-name join)))

;;; What a program may leave out

(defclass class-and-slots ()
  ((view-class :initarg :view-class :initform nil :accessor view-class)
   (slot-defs :initarg :slot-defs :initform '() :accessor slot-defs))
  (:documentation "The slots that one table holds."))

(defgeneric view-classes-and-storable-slots (object &key to-database-p)
  (:documentation "A CLASS-AND-SLOTS for each table of OBJECT, an instance or a class. They say
which slots are read or, if TO-DATABASE-P, written.")
  (:method (object &key to-database-p)
    (declare (ignore to-database-p))
    (loop for part in (mapping-parts (stored-mapping (if (typep object 'standard-db-object)
                                                         (class-of object)
                                                         object)))
          collect (make-instance 'class-and-slots
                                 :view-class (part-class part)
                                 :slot-defs (mapcar #'column-slot (part-columns part))))))

(note-own-methods 'view-classes-and-storable-slots)

(defun storable-columns (object mapping to-database-p)
  (if (extended-p 'view-classes-and-storable-slots)
      (let ((slots (loop for entry in (view-classes-and-storable-slots
                                       object :to-database-p to-database-p)
                         append (mapcar #'to-slot-name (slot-defs entry)))))
        (remove-if-not (lambda (column) (member (column-slot-name column) slots))
                       (mapping-columns mapping)))
      (mapping-columns mapping)))

(defun column-of-slot (slot mapping)
  "SLOT may be a virtual one, which a program fills from an expression of its own."
  (or (find-column slot mapping (symbolp slot))
      (slot-column slot (view-table (mapping-class mapping)))))

;;; Values

(defun check-slot-value (value column)
  (unless (case (column-type-head column)
            ((integer bigint tinyint smallint mediumint universal-time fixnum) (integerp value))
            ((float double-float single-float long-float short-float number real) (realp value))
            ((string varchar text longchar) (stringp value))
            (symbol (symbolp value))
            (keyword (keywordp value))
            (list (listp value))
            ((wall-time date duration blob)
             (typep value (if (eq (column-type-head column) 'blob) 'octets (column-type column))))
            (t t))
    (user-error "The value ~s of the slot ~s is not of its type, ~s."
                value (column-slot-name column) (column-type column))))

(defun stored-value (value column database)
  "What the database gets for VALUE."
  (cond ((column-writer column) (funcall (column-writer column) value))
        (t (when (and value (not (equal value (column-void-value column))))
             (check-slot-value value column))
           (let ((stored (database-output-sql-as-type (column-type-head column) value database
                                                      (dialect-type (database-dialect database)))))
             (cond ((not (and (column-textual-p column) (realp stored))) stored)
                   ((typep stored 'ratio) (stored-form stored))
                   (t (number-to-sql-string stored)))))))

(defun loaded-value (value column database)
  "What the slot gets for VALUE."
  (cond ((null value) (column-void-value column))
        ((column-reader column) (funcall (column-reader column) value))
        (t (read-sql-value value (column-type-head column) database
                           (dialect-type (database-dialect database))))))

(defun equality-test (columns values database)
  (apply #'sql-and (loop for column in columns
                         for value in values
                         collect (sql-== (column-attribute column)
                                         (stored-value value column database)))))

(defun part-links (mapping)
  "The tests that tie the tables of a normalized class together."
  (loop for (part next) on (mapping-parts mapping)
        while next
        append (mapcar (lambda (key next-key)
                         (sql-== (column-attribute next-key) (column-attribute key)))
                       (part-keys part) (part-keys next))))

(defun sql-view-class (class-name &optional (database *default-database*))
  "The SQL expression for the table of a view class."
  (declare (ignore database))
  (sql-expression :table (view-table (find-view-class class-name))))

(defun sql-slot-value (class-name slot &optional (value nil value-p) (database *default-database*))
  "The SQL expression for the column of SLOT in a view class, or for VALUE as that slot stores it."
  (let ((column (find-column slot (class-mapping (find-view-class class-name)))))
    (if value-p
        (stored-value value column database)
        (column-attribute column))))
