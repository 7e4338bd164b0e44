;;;; Making objects from rows, and filling them again.

(in-package #:clsql-sys)

(defvar *db-deserializing* nil
  "True while an object is being made from its row.")

(defgeneric update-slot-from-db-value (object slot value)
  (:documentation "Sets the slot of OBJECT that SLOT defines, from VALUE as the database gave it.")
  (:method ((object standard-db-object) slot value)
    (let ((column (column-of-slot slot (object-mapping object))))
      (setf (slot-value object (column-slot-name column))
            (loaded-value value column (choose-database-for-instance object))))))

(defgeneric get-slot-values-from-view (object slots values)
  (:documentation "Sets SLOTS, which are definitions, when OBJECT is read again. Returns OBJECT.")
  (:method ((object standard-db-object) slots values)
    (loop for slot in slots
          for value in values
          do (update-slot-from-db-value object slot value))
    object))

(note-own-methods 'update-slot-from-db-value 'get-slot-values-from-view)

(defun fill-columns (object columns row database &optional (wanted columns))
  "Sets the slots of those of COLUMNS that are WANTED from the start of ROW."
  (let ((*initializing* object)
        (extended-p (extended-p 'update-slot-from-db-value)))
    (loop for column in columns
          for value in row
          do (cond ((not (or (eq wanted columns) (member column wanted))))
                   (extended-p (update-slot-from-db-value object (column-slot column) value))
                   (t (setf (slot-value object (column-slot-name column))
                            (loaded-value value column database)))))
    (remember-row object columns row database)))

(defconstant +rows-worth-a-shortcut+ 100)

(defun plain-class-p (class)
  "True if only the standard methods and CLSQL's would see an instance being made and filled."
  (let ((object (class-prototype class)))
    (flet ((methods-p (count function &rest arguments)
             (= count (length (compute-applicable-methods function arguments)))))
      (and (null (class-default-initargs class))
           (not (extended-p 'update-slot-from-db-value))
           (methods-p 1 #'make-instance class)
           (methods-p 2 #'initialize-instance object)
           (methods-p 1 #'shared-initialize object t)
           (every (lambda (slot)
                    (and (integerp (slot-definition-location slot))
                         (methods-p 2 #'(setf slot-value-using-class) nil class object slot)))
                  (class-slots class))))))

(defun take-shortcut (plan)
  "Gives PLAN a function that makes and fills an object without the generic functions of
initialization, if no one could tell the difference."
  (let ((class (mapping-class (plan-mapping plan)))
        (columns (plan-columns plan)))
    (loop for (nil . joined) in (plan-joins plan)
          do (take-shortcut joined))
    (when (plain-class-p class)
      (let ((home (slot-definition-location
                   (find 'view-database (class-slots class) :key #'slot-definition-name)))
            (defaults (loop for slot in (class-slots class)
                            when (slot-definition-initfunction slot)
                              collect (cons (slot-definition-location slot)
                                            (slot-definition-initfunction slot))))
            (locations (loop for column in columns
                             collect (slot-definition-location (column-slot column)))))
        (setf (plan-shortcut plan)
              (lambda (row database)
                (let ((object (allocate-instance class))
                      (inexact-p (dialect-reads-inexactly-p (database-dialect database)))
                      (remember-p (plan-cached-p plan)))
                  (loop for (location . function) in defaults
                        do (setf (standard-instance-access object location) (funcall function)))
                  (setf (standard-instance-access object home) database)
                  (loop for column in columns
                        for location in locations
                        for value in row
                        do (let ((loaded (loaded-value value column database)))
                             (setf (standard-instance-access object location) loaded)
                             (when (or (not (and (column-plain-p column) (eql loaded value)))
                                       (and inexact-p (funcall inexact-p value)))
                               (setf remember-p t))))
                  (when remember-p
                    (remember-row object columns row database))
                  object)))))))

(defun load-object (plan row database &optional old (refresh t))
  "Fills OLD, or else a new object, from the start of ROW. Returns it and the rest of ROW. Unless
REFRESH, OLD keeps the slots whose columns have not changed."
  (let ((object old)
        (columns (plan-columns plan)))
    (cond (old (fill-columns old columns row database
                             (if refresh columns (changed-columns old columns row)))
               (setf (slot-value old 'view-database) database)
               (forget-joins old))
          ((plan-shortcut plan) (setf object (funcall (plan-shortcut plan) row database)))
          (t (let ((*db-auto-sync* nil)
                   (*db-deserializing* t))
               (setf object (make-instance (mapping-class (plan-mapping plan))
                                           :view-database database))
               (fill-columns object columns row database))))
    (setf row (nthcdr (length columns) row))
    (loop for (join . joined) in (plan-joins plan)
          do (multiple-value-setq (old row) (load-object joined row database))
             (setf (slot-value object (join-slot-name join)) old))
    (values object row)))

(defun load-row (plans row database)
  (loop for plan in plans
        collect (multiple-value-bind (object rest) (load-object plan row database)
                  (setf row rest)
                  object)))

(defun key-columns (plan)
  (remove-if-not #'column-key-p (plan-columns plan)))

(defun identifying-columns (plan refresh)
  "Without a key, a row is known by its position when it is refreshed, and otherwise by all of it."
  (or (key-columns plan) (and (not refresh) (plan-columns plan))))

(defun index-objects (objects columns database)
  "A table of lists of OBJECTS, by their values in COLUMNS or, with none, by their positions."
  (let ((table (make-hash-table :test 'equal)))
    (loop for object in (reverse objects)
          for position downfrom (1- (length objects))
          when (every (lambda (column) (slot-boundp object (column-slot-name column))) columns)
            do (push object (gethash (if columns
                                         (ignore-errors (slots-identity object columns database))
                                         position)
                                     table)))
    table))

(defun row-identity (plan columns row database)
  (loop for column in (plan-columns plan)
        for value in row
        when (member column columns)
          collect (value-identity (loaded-value value column database) column database)))

(defun refresh-rows (plans rows old-rows database refresh)
  "Like LOAD-ROW on each of ROWS, but refills the objects of OLD-ROWS that are still there."
  (let* ((identifying (loop for plan in plans collect (identifying-columns plan refresh)))
         (indexes (loop for columns in identifying
                        for position from 0
                        collect (index-objects (loop for row in old-rows collect (nth position row))
                                               columns database))))
    (loop for row in rows
          for position from 0
          collect (loop for plan in plans
                        for columns in identifying
                        for index in indexes
                        for identity = (or (row-identity plan columns row database) position)
                        for old = (pop (gethash identity index))
                        collect (multiple-value-bind (object rest)
                                    (load-object plan row database old refresh)
                                  (setf row rest)
                                  (when (and old refresh)
                                    (instance-refreshed object))
                                  object)))))

(defgeneric instance-refreshed (object)
  (:documentation "Called on each cached object that SELECT with :REFRESH has filled again.")
  (:method ((object standard-db-object))
    nil))

(defun load-remaining-joins (plans rows)
  "Fetches the immediate joins that the statement could not."
  (loop for plan in plans
        for position from 0
        do (dolist (join (mapping-joins (plan-mapping plan)))
             (when (and rows (join-immediate-p join) (not (assoc join (plan-joins plan))))
               (load-join (loop for row in rows collect (nth position row)) join nil)))))

(defun fetch-objects (plans statement database entry refresh)
  "ENTRY is the query's CACHED-RESULT, or NIL."
  (let ((rows (query statement :database database :field-names nil))
        (old-rows (and entry (cached-rows entry))))
    (dolist (plan plans)
      (setf (plan-cached-p plan) (and entry t)))
    (when (nthcdr +rows-worth-a-shortcut+ rows)
      (mapc #'take-shortcut plans))
    (if old-rows
        (setf rows (refresh-rows plans rows old-rows database refresh))
        (loop for tail on rows
              do (setf (first tail) (load-row plans (first tail) database))))
    (load-remaining-joins plans rows)
    rows))

;;; Reading one object again

(defun fetch-columns (part columns test database)
  (first (query (make-instance 'sql-query :targets (mapcar #'column-attribute columns)
                                          :options (list :from (part-table part) :where test))
                :database database :field-names nil)))

(defun load-columns (object part columns database)
  "Reads COLUMNS of one part of OBJECT, and says whether the record is there."
  (let ((row (fetch-columns part columns (key-test object part database) database))
        (*initializing* object))
    (cond ((null row) nil)
          ((extended-p 'get-slot-values-from-view)
           (get-slot-values-from-view object (mapcar #'column-slot columns) row)
           (remember-row object columns row database))
          (t (fill-columns object columns row database)))
    (and row t)))

(defun reload-columns (object columns database)
  (let ((database (choose-database-for-instance object database))
        (mapping (object-mapping object)))
    (with-open-database (database)
      (let ((*initializing* object))
        (share-keys object mapping))
      (and (every (lambda (part)
                    (let ((wanted (remove-if-not (lambda (column) (member column columns))
                                                 (part-columns part))))
                      (or (null wanted) (load-columns object part wanted database))))
                  (mapping-parts mapping))
           (setf (slot-value object 'view-database) database)))))

(defgeneric update-instance-from-records (object &key database)
  (:documentation "Fills OBJECT from the record with its key and returns it, or NIL if there
is none. Its joins are fetched again when they are next read.")
  (:method ((object standard-db-object) &key database)
    (when (reload-columns object (storable-columns object (object-mapping object) nil) database)
      (forget-joins object)
      object)))

(defgeneric update-slot-from-record (object slot &key database)
  (:documentation "Fills one slot of OBJECT from the record with its key, and returns its value.")
  (:method ((object standard-db-object) slot &key database)
    (let* ((mapping (object-mapping object))
           (join (find-join slot mapping)))
      (and (if join
               (load-join (list object) join nil)
               (reload-columns object (list (find-column slot mapping)) database))
           (slot-value object (to-slot-name slot))))))
