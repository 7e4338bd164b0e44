;;;; View classes: classes whose slots are the columns of a table.

(in-package #:clsql-sys)

(defvar *view-class-generation* 0
  "Goes up whenever a view class changes, which outdates every mapping.")

(defclass standard-db-class (standard-class)
  ((view-table :initform nil)
   (normalized-p :initform nil)
   (mapping :initform nil :documentation "See mapping.lisp."))
  (:documentation "The metaclass of view classes."))

(defmethod validate-superclass ((class standard-db-class) (superclass standard-class))
  t)

(defun first-if-list (option)
  (if (listp option) (first option) option))

(defmethod shared-initialize :around ((class standard-db-class) slot-names &rest initargs
                                      &key (direct-superclasses nil superclasses-p)
                                        (direct-slots nil slots-p) base-table normalizedp
                                      &allow-other-keys)
  (declare (ignore direct-slots))
  (incf *view-class-generation*)
  (let ((root (find-class 'standard-db-object nil)))
    (when (and root
               (not (eq class root))
               (or superclasses-p (eq slot-names t))
               (notany (lambda (superclass) (typep superclass 'standard-db-class))
                       direct-superclasses))
      (setf initargs (list* :direct-superclasses
                            (append (remove (find-class 'standard-object) direct-superclasses)
                                    (list root))
                            initargs))))
  (prog1 (apply #'call-next-method class slot-names initargs)
    (when slots-p
      (let ((table (first-if-list base-table)))
        (setf (slot-value class 'view-table) (if (stringp table) (sql-escape table) table)
              (slot-value class 'normalized-p) (first-if-list normalizedp))))))

(defgeneric view-table (class)
  (:documentation "The name of the table of a view class, as a symbol or a string.")
  (:method ((class standard-db-class))
    (or (slot-value class 'view-table) (class-name class))))

(defgeneric (setf view-table) (table class)
  (:method (table (class standard-db-class))
    (incf *view-class-generation*)
    (setf (slot-value class 'view-table) table)))

;;; Slots

(defclass view-class-slot-definition-mixin ()
  ((specified-type :initarg :specified-type :initform nil :accessor specified-type)
   (db-kind :initarg :db-kind :initform :base :accessor view-class-slot-db-kind)
   (column :initarg :column :initform nil :accessor view-class-slot-column)
   (db-type :initarg :db-type :initform nil :accessor view-class-slot-db-type)
   (db-constraints :initarg :db-constraints :initform '() :accessor view-class-slot-db-constraints)
   (db-info :initarg :db-info :initform '() :accessor view-class-slot-db-info)
   (db-reader :initarg :db-reader :initform nil :accessor view-class-slot-db-reader)
   (db-writer :initarg :db-writer :initform nil :accessor view-class-slot-db-writer)
   (void-value :initarg :void-value :initform nil :accessor view-class-slot-void-value)
   (autoincrement-sequence :initarg :autoincrement-sequence :initform nil
                           :accessor view-class-slot-autoincrement-sequence))
  (:documentation "The options of a slot. In an effective slot, COLUMN is an identifier and DB-INFO
a hash table."))

(defclass view-class-direct-slot-definition
    (view-class-slot-definition-mixin standard-direct-slot-definition)
  ())

(defclass view-class-effective-slot-definition
    (view-class-slot-definition-mixin standard-effective-slot-definition)
  ())

(defmethod initialize-instance :around ((slot view-class-direct-slot-definition) &rest initargs
                                        &key name type (db-kind :base) db-info
                                        &allow-other-keys)
  "The :TYPE is the column's. It may be no Lisp type at all, and the slot may hold NIL for NULL.
Unknown options, such as the :NULLS-OK of early programs, are ignored as CLSQL ignores them."
  (unless (member db-kind '(:base :key :join :virtual))
    (warn 'sql-warning
          :format-control "The :DB-KIND of ~s is ~s, and not :BASE, :KEY, :JOIN or :VIRTUAL, so ~
                           the slot is not stored."
          :format-arguments (list name db-kind)))
  (when (and (eq db-kind :join)
             (notevery (lambda (option) (getf db-info option))
                       '(:join-class :home-key :foreign-key)))
    (user-error "The :DB-INFO of the join ~s needs :JOIN-CLASS, :HOME-KEY and :FOREIGN-KEY." name))
  (apply #'call-next-method slot :type t :specified-type type initargs))

(defmethod direct-slot-definition-class ((class standard-db-class) &rest initargs)
  (declare (ignore initargs))
  (find-class 'view-class-direct-slot-definition))

(defmethod effective-slot-definition-class ((class standard-db-class) &rest initargs)
  (declare (ignore initargs))
  (find-class 'view-class-effective-slot-definition))

(defun slot-column-name (slot)
  (let ((given (view-class-slot-column slot)))
    (typecase given
      (null (slot-definition-name slot))
      (string (sql-escape given))
      (%database-identifier (slot-value given 'name))
      (t given))))

(defun join-options (db-info)
  (let ((table (make-hash-table)))
    (loop for (key value) on (append db-info '(:retrieval :deferred :set t)) by #'cddr
          unless (nth-value 1 (gethash key table))
            do (setf (gethash key table) value))
    (when (eq (gethash :retrieval table) :immediate)
      (setf (gethash :set table) nil))
    table))

(defmethod compute-effective-slot-definition ((class standard-db-class) name direct-slots)
  "The options are those of the most specific slot of a view class. With none, it is virtual."
  (declare (ignore name))
  (let ((slot (call-next-method))
        (direct (find-if (lambda (direct) (typep direct 'view-class-slot-definition-mixin))
                         direct-slots)))
    (if direct
        (dolist (option (class-direct-slots (find-class 'view-class-slot-definition-mixin)))
          (let ((name (slot-definition-name option)))
            (setf (slot-value slot name) (slot-value direct name))))
        (setf (view-class-slot-db-kind slot) :virtual))
    (with-slots (column db-info) slot
      (setf column (database-identifier (slot-column-name slot))
            db-info (and db-info (join-options db-info))))
    slot))

(defmethod compute-slots ((class standard-db-class))
  "In the order of the columns: the class's own first, and then the inherited."
  (let ((names (loop for ancestor in (class-precedence-list class)
                     append (mapcar #'slot-definition-name (class-direct-slots ancestor)))))
    (stable-sort (copy-list (call-next-method)) #'<
                 :key (lambda (slot)
                        (or (position (slot-definition-name slot) names) (length names))))))

(defun join-slot-info-value (slot key)
  "One of the options in the :DB-INFO of a join."
  (let ((info (view-class-slot-db-info slot)))
    (values (gethash key (if (listp info) (join-options info) info)))))

(defclass mapped-object () ()
  (:documentation "CLSQL's methods on standard functions are for this class, so that a program's for
STANDARD-DB-OBJECT never replace them."))

(defclass standard-db-object (mapped-object)
  ((view-database :initarg :view-database :initform nil :db-kind :virtual :reader view-database
                  :documentation "The database that holds the object's record, if one does."))
  (:metaclass standard-db-class)
  (:documentation "The superclass of all view classes."))

(defmacro def-view-class (name superclasses slots &rest options)
  "Defines a class whose instances are the rows of a table, as DEFCLASS does.
Further slot options are :DB-KIND (:BASE, :KEY, :JOIN or :VIRTUAL), :COLUMN, :DB-TYPE,
:DB-CONSTRAINTS, :DB-INFO, :DB-READER, :DB-WRITER and :VOID-VALUE, and :TYPE is the column's.
Further class options are :BASE-TABLE and :NORMALIZEDP."
  `(defclass ,name ,superclasses ,slots
     ,@options
     ,@(and (not (assoc :metaclass options)) '((:metaclass standard-db-class)))))

(defun view-class-name-p (name)
  (typep (find-class name nil) 'standard-db-class))

(defun find-view-class (designator)
  (let ((class (if (symbolp designator) (find-class designator nil) designator)))
    (if (typep class 'standard-db-class)
        class
        (user-error "~s is not a view class." designator))))

(defmethod database-identifier ((class standard-db-class) &optional database find-class-p)
  (declare (ignore find-class-p))
  (database-identifier (view-table class) database))

(defmethod database-identifier ((object standard-db-object) &optional database find-class-p)
  (declare (ignore find-class-p))
  (database-identifier (class-of object) database))

(defmethod database-identifier ((slot view-class-slot-definition-mixin)
                                &optional database find-class-p)
  (declare (ignore find-class-p))
  (database-identifier (slot-column-name slot) database))
