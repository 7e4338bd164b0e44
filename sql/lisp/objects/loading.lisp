;;;; Making objects from rows, and filling them again.

(in-package #:clsql-sys)

(defun fill-columns (object columns row database)
  "Sets the slots of COLUMNS from the start of ROW, and returns the rest of it."
  (let ((*initializing* object))
    (dolist (column columns row)
      (setf (slot-value object (column-slot-name column))
            (loaded-value (pop row) column database)))))

(defconstant +rows-worth-a-shortcut+ 100)

(defun plain-class-p (class)
  "True if only the standard methods and CLSQL's would see an instance being made and filled."
  (let ((object (mop:class-prototype class)))
    (flet ((methods-p (count function &rest arguments)
             (= count (length (compute-applicable-methods function arguments)))))
      (and (null (mop:class-default-initargs class))
           (methods-p 1 #'make-instance class)
           (methods-p 2 #'initialize-instance object)
           (methods-p 1 #'shared-initialize object t)
           (every (lambda (slot)
                    (and (integerp (mop:slot-definition-location slot))
                         (methods-p 2 #'(setf mop:slot-value-using-class) nil class object slot)))
                  (mop:class-slots class))))))

(defun take-shortcut (plan)
  "Gives PLAN a function that makes and fills an object without the generic functions of
initialization, if no one could tell the difference."
  (let ((class (mapping-class (plan-mapping plan)))
        (columns (plan-columns plan)))
    (loop for (nil . joined) in (plan-joins plan)
          do (take-shortcut joined))
    (when (plain-class-p class)
      (let ((home (mop:slot-definition-location
                   (find 'view-database (mop:class-slots class) :key #'mop:slot-definition-name)))
            (defaults (loop for slot in (mop:class-slots class)
                            when (mop:slot-definition-initfunction slot)
                              collect (cons (mop:slot-definition-location slot)
                                            (mop:slot-definition-initfunction slot))))
            (locations (loop for column in columns
                             collect (mop:slot-definition-location (column-slot column)))))
        (setf (plan-shortcut plan)
              (lambda (row database)
                (let ((object (allocate-instance class)))
                  (loop for (location . function) in defaults
                        do (setf (mop:standard-instance-access object location) (funcall function)))
                  (setf (mop:standard-instance-access object home) database)
                  (loop for column in columns
                        for location in locations
                        do (setf (mop:standard-instance-access object location)
                                 (loaded-value (pop row) column database)))
                  (values object row))))))))

(defun load-object (plan row database old)
  "Fills OLD, or else a new object, from the start of ROW. Returns it and the rest of ROW."
  (let ((object old))
    (cond ((and (plan-shortcut plan) (not old))
           (setf (values object row) (funcall (plan-shortcut plan) row database)))
          (t (unless old
               (let ((*db-auto-sync* nil))
                 (setf object (make-instance (mapping-class (plan-mapping plan))
                                             :view-database database))))
             (setf row (fill-columns object (plan-columns plan) row database))))
    (when old
      (forget-joins old))
    (loop for (join . joined) in (plan-joins plan)
          do (multiple-value-setq (old row) (load-object joined row database nil))
             (setf (slot-value object (join-slot-name join)) old))
    (values object row)))

(defun load-row (plans row database)
  (loop for plan in plans
        collect (multiple-value-bind (object rest) (load-object plan row database nil)
                  (setf row rest)
                  object)))

(defun key-columns (plan)
  (remove-if-not #'column-key-p (plan-columns plan)))

(defun index-objects (plan objects database)
  "A table of OBJECTS by their keys, or by their positions if the class has no key."
  (let ((table (make-hash-table :test 'equal))
        (keys (key-columns plan)))
    (loop for object in objects
          for position from 0
          when (every (lambda (key) (slot-boundp object (column-slot-name key))) keys)
            do (setf (gethash (if keys (slots-identity object keys database) position) table)
                     object))
    table))

(defun row-identity (plan row database)
  (loop for column in (plan-columns plan)
        for value in row
        when (column-key-p column)
          collect (value-identity (loaded-value value column database) column database)))

(defun refresh-rows (plans rows old-rows database)
  "Like LOAD-ROW on each of ROWS, but refills the objects of OLD-ROWS that are still there."
  (let ((indexes (loop for plan in plans
                       for position from 0
                       collect (index-objects plan
                                              (loop for row in old-rows collect (nth position row))
                                              database))))
    (loop for row in rows
          for position from 0
          collect (loop for plan in plans
                        for index in indexes
                        for old = (gethash (or (row-identity plan row database) position) index)
                        collect (multiple-value-bind (object rest)
                                    (load-object plan row database old)
                                  (setf row rest)
                                  (when old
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

(defun fetch-objects (plans statement database &optional old-rows)
  (let ((rows (query statement :database database :field-names nil)))
    (when (nthcdr +rows-worth-a-shortcut+ rows)
      (mapc #'take-shortcut plans))
    (if old-rows
        (setf rows (refresh-rows plans rows old-rows database))
        (loop for tail on rows
              do (setf (first tail) (load-row plans (first tail) database))))
    (load-remaining-joins plans rows)
    rows))

;;; Reading one object again

(defun load-columns (object part columns database)
  "Reads COLUMNS of one part of OBJECT, and says whether the record is there."
  (let ((row (first (query (make-instance 'sql-query
                                          :targets (mapcar #'column-attribute columns)
                                          :options (list :from (part-table part)
                                                         :where (key-test object part database)))
                           :database database :field-names nil))))
    (when row
      (fill-columns object columns row database)
      t)))

(defun reload-columns (object columns database)
  (let ((database (object-database object database))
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
    (when (reload-columns object (mapping-columns (object-mapping object)) database)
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
           (slot-value object (slot-name-of slot))))))
