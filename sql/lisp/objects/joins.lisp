;;;; Join slots. One is unbound until it is fetched, which reading it does.

(in-package #:clsql-sys)

(defvar *default-update-objects-max-len* nil
  "How many keys UPDATE-OBJECTS-JOINS asks for in one query, or NIL to leave that to it.")

(defconstant +keys-per-query+ 500)

(defun value-identity (value column database)
  "An object that is EQUAL for slot values that are stored alike."
  (let ((stored (stored-value value column database)))
    (if (typep stored '(or number vector symbol))
        (comparable stored)
        (literal-sql stored database))))

(defun slots-identity (object columns database)
  (loop for column in columns
        collect (value-identity (slot-value object (column-slot-name column)) column database)))

(defun forget-joins (object)
  (dolist (join (mapping-joins (object-mapping object)))
    (slot-makunbound object (join-slot-name join))))

(defun foreign-columns (join)
  (loop for name in (join-foreign-keys join)
        collect (find-column name (join-mapping join))))

(defun home-values (object join)
  "The values by which OBJECT is joined, or NIL if one of them is missing."
  (loop for name in (join-home-keys join)
        collect (or (and (slot-boundp object name) (slot-value object name))
                    (return nil))))

(defun join-value (join matches)
  "What the slot of JOIN holds, given the objects of the join class that match."
  (let ((target (join-target-slot join)))
    (cond ((null target) (if (join-set-p join) matches (first matches)))
          ((join-set-p join) (loop for match in matches
                                   collect (list (slot-value match target) match)))
          (t (and matches (slot-value (first matches) target))))))

(defun join-shortcut (join values database)
  "The place in the cache that leads from VALUES to their objects, without writing the query. NIL if
a program's methods have a say in that."
  (and *default-caching*
       (every (lambda (value) (typep value '(or integer string symbol))) values)
       (notany #'extended-p '(query filter-select-list view-classes-and-storable-slots
                              database-output-sql output-sql))
       (cache-entry (list (mapcar #'comparable values) (join-class-name join)
                          (join-foreign-keys join) *view-class-generation*)
                    database)))

(defun join-matches (join values database)
  (with-open-database (database)
    (let* ((shortcut (join-shortcut join values database))
           (entry (and shortcut (cached-target shortcut))))
      (if (current-entry-p entry database)
          (mapcar #'first (cached-rows entry))
          (let ((arguments (list (join-class-name join)
                                 :where (equality-test (foreign-columns join) values database)
                                 :flatp t :database database)))
            (if shortcut
                (multiple-value-bind (rows entry)
                    (object-rows (apply #'sql-query arguments) database t)
                  (setf (cached-target shortcut) entry)
                  (mapcar #'first rows))
                (apply #'select arguments)))))))

(defun fetch-join (object join)
  (let ((values (home-values object join)))
    (join-value join (and values
                          (join-matches join values (choose-database-for-instance object))))))

(defmethod slot-unbound ((class standard-db-class) (object mapped-object) name)
  "Fetches a join, or a column that a stored object of a normalized class has not been given."
  (let* ((mapping (class-mapping class))
         (join (find-join name mapping))
         (column (and (rest (mapping-parts mapping)) (find-column name mapping nil))))
    (cond (join (and (view-database object)
                     (setf (slot-value object name) (fetch-join object join))))
          ((and column
                (not (column-key-p column))
                (view-database object)
                (reload-columns object (list column) nil))
           (slot-value object name))
          (t (call-next-method)))))

(defun any-key-test (columns keys database)
  (if (rest columns)
      (apply #'sql-or (loop for values in keys collect (equality-test columns values database)))
      (sql-in (column-attribute (first columns))
              (loop for (value) in keys collect (stored-value value (first columns) database)))))

(defvar *joins-being-loaded* '()
  "Immediate joins may lead in a circle. One that is met again is left until it is read.")

(defun load-join (objects join batch-size)
  "Fetches JOIN afresh for all of OBJECTS, with one query for each batch of keys."
  (unless (member join *joins-being-loaded*)
    (let* ((*joins-being-loaded* (cons join *joins-being-loaded*))
           (database (choose-database-for-instance (first objects)))
           (columns (foreign-columns join))
           (matches (make-hash-table :test 'equal))
           (keys '()))
      (flet ((identity-of (values)
               (mapcar (lambda (value column) (value-identity value column database))
                       values columns)))
        (dolist (object objects)
          (let ((values (home-values object join)))
            (when (and values (not (nth-value 1 (gethash (identity-of values) matches))))
              (setf (gethash (identity-of values) matches) '())
              (push values keys))))
        (loop while keys
              do (let ((batch (loop repeat (or batch-size +keys-per-query+)
                                    while keys
                                    collect (pop keys))))
                   (dolist (match (select (join-class-name join)
                                          :where (any-key-test columns batch database)
                                          :flatp t :caching nil :database database))
                     (push match (gethash (slots-identity match columns database) matches)))))
        (dolist (object objects t)
          (let ((values (home-values object join)))
            (setf (slot-value object (join-slot-name join))
                  (join-value join (and values
                                        (reverse (gethash (identity-of values) matches)))))))))))

(defun chosen-joins (slots mapping)
  (let ((joins (mapping-joins mapping)))
    (case slots
      ((t :all) joins)
      (:immediate (remove-if-not #'join-immediate-p joins))
      (:deferred (remove-if #'join-immediate-p joins))
      (otherwise (loop for slot in (as-list slots)
                       collect (or (find-join slot mapping)
                                   (user-error "~s is not a join slot of ~s."
                                               slot (class-name (mapping-class mapping)))))))))

(defun update-objects-joins (objects &key (slots :immediate) (force-p t) class-name
                                       (max-len *default-update-objects-max-len*))
  "Fetches join slots for all of OBJECTS together. SLOTS is :IMMEDIATE, :DEFERRED, :ALL or T, or
names them. Unless FORCE-P, those that are bound are left. MAX-LEN limits the keys in one query."
  (check-type max-len (or null (integer 1)))
  (when objects
    (dolist (join (chosen-joins slots (class-mapping
                                       (find-view-class (or class-name
                                                            (class-of (first objects)))))))
      (let ((wanted (if force-p
                        objects
                        (remove-if (lambda (object) (slot-boundp object (join-slot-name join)))
                                   objects))))
        (when wanted
          (load-join wanted join max-len)))))
  (values))
