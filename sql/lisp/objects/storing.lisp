;;;; Writing objects to their records.

(in-package #:clsql-sys)

(defvar *db-auto-sync* nil
  "If true, making an instance of a view class stores it, and so does setting one of its slots.")

(defvar *db-initializing* nil
  "A program binds this to true to hold off *DB-AUTO-SYNC*.")

(defvar *initializing* nil
  "The object whose slots are being filled, which is not to be stored yet.")

(defgeneric choose-database-for-instance (object &optional database)
  (:documentation "The database in which OBJECT is stored, read or deleted, given the :DATABASE of
the call. It is that of OBJECT's record while that is connected, and not in its pool or lent to
another thread. Otherwise it is DATABASE, or the default.")
  (:method ((object standard-db-object) &optional database)
    (let ((own (view-database object)))
      (cond ((and own (member own *connected-databases*) (usable-here-p own)) own)
            (database)
            (*default-database*)
            ((and own (usable-here-p own)) own)))))

(defun slot-filled-p (object column)
  (and (slot-boundp object (column-slot-name column))
       (slot-value object (column-slot-name column))))

(defun key-test (object part database)
  "The test that picks out OBJECT's row in one of its tables."
  (unless (part-keys part)
    (user-error "The view class ~s has no :KEY slot, so the record of an instance cannot be found."
                (class-name (class-of object))))
  (apply #'sql-and (mapcar (lambda (key value) (sql-== (column-attribute key) value))
                           (part-keys part)
                           (column-values object (part-keys part) database))))

(defun share-keys (object mapping)
  "Gives every part of a normalized object the key of the first part that has one."
  (let* ((parts (mapping-parts mapping))
         (source (and (rest parts)
                      (find-if (lambda (part)
                                 (every (lambda (key) (slot-filled-p object key)) (part-keys part)))
                               parts))))
    (when source
      (dolist (part parts)
        (loop for key in (part-keys part)
              for source-key in (part-keys source)
              do (setf (slot-value object (column-slot-name key))
                       (slot-value object (column-slot-name source-key))))))))

(defgeneric database-last-auto-increment-id (database table column)
  (:documentation "The number that the last INSERT into TABLE gave to COLUMN.")
  (:method (database table column)
    (let ((query (or (dialect-generated-key (database-dialect database))
                     (unsupported database 'database-last-auto-increment-id))))
      (caar (query (funcall query table column)
                   :database database :result-types '(:int) :field-names nil)))))

(defun insert-row (object part columns generated database)
  "Returns the number that the database gave to the column GENERATED, if there is one."
  (let* ((returning (and generated
                         (dialect-returning-p (database-dialect database))
                         (column-name generated)))
         (values (column-values object columns database))
         (statement (make-instance 'sql-insert :into (part-table part)
                                               :attributes (mapcar #'column-name columns)
                                               :values values :returning returning)))
    (note-written object columns values)
    (in-turn (database)
      (cond (returning
             (caar (query statement :database database :result-types '(:int) :field-names nil)))
            (t (execute-command statement :database database)
               (and generated
                    (database-last-auto-increment-id database (part-table part)
                                                     (column-name generated))))))))

(defun insert-part (object part columns database)
  "Inserts a row, and reads back what the database put into the columns that were left to it."
  (let ((generated nil)
        (defaulted '()))
    (dolist (column (part-columns part))
      (cond ((slot-filled-p object column))
            ((and (named-sequence column) (dialect-native-sequences-p (database-dialect database)))
             (setf (slot-value object (column-slot-name column))
                   (sequence-next (named-sequence column) :database database)))
            ((generated-p column) (setf generated column))
            ((and (member :default (column-constraints column))
                  (not (slot-boundp object (column-slot-name column))))
             (push column defaulted))))
    (let* ((given (loop for column in (part-columns part)
                        when (and (not (eq column generated))
                                  (or (column-key-p column) (member column columns))
                                  (slot-boundp object (column-slot-name column)))
                          collect column))
           (number (insert-row object part given generated database)))
      (when generated
        (setf (slot-value object (column-slot-name generated)) number)))
    (when (and defaulted (part-keys part))
      (load-columns object part defaulted database))))

(defun send-update (object part columns test database)
  (when columns
    (let ((values (column-values object columns database)))
      (note-written object columns values)
      (execute-command (make-instance 'sql-update :table (part-table part)
                                                  :attributes (mapcar #'column-name columns)
                                                  :values values :where test)
                       :database database))))

(defun update-settable (object part columns test database)
  "Leaves out the columns that the database computes. Few tables have any, so the catalogue is asked
only once an UPDATE has been refused, unless that would spoil a transaction."
  (labels ((send (columns)
             (send-update object part columns test database))
           (send-fewer (condition)
             (declare (ignore condition))
             (let ((fewer (handler-case (remove-computed object part columns database)
                            (sql-database-error () columns))))
               (unless (equal fewer columns)
                 (return-from update-settable (send fewer))))))
    (if (and (dialect-fault-aborts-p (database-dialect database))
             (eq (transaction-state database) :open))
        (send (remove-computed object part columns database))
        (handler-bind ((sql-database-data-error #'send-fewer))
          (send columns)))))

(defun update-part (object part columns database)
  "A key that is an integer is left out, as the WHERE has it already and a database may allow no one
to set it."
  (let* ((test (and (intersection columns (part-columns part)) (key-test object part database)))
         (bound (loop for column in (part-columns part)
                      for name = (column-slot-name column)
                      when (and (member column columns)
                                (slot-boundp object name)
                                (not (and (column-key-p column)
                                          (integerp (slot-value object name)))))
                        collect column)))
    (update-settable object part (columns-worth-writing object part bound test database) test
                     database)))

(defun store-columns (object columns database)
  "Updates COLUMNS of OBJECT's record, or makes the record if it has none."
  (let ((database (choose-database-for-instance object database))
        (mapping (object-mapping object))
        (*initializing* object))
    (with-open-database (database)
      (dolist (part (mapping-parts mapping))
        (share-keys object mapping)
        (if (view-database object)
            (update-part object part columns database)
            (insert-part object part columns database)))
      (setf (slot-value object 'view-database) database))))

(defgeneric update-records-from-instance (object &key database)
  (:documentation "Stores the bound slots of OBJECT, in a new record unless it came from one.
Returns a list of its key in each of its tables.")
  (:method ((object standard-db-object) &key database)
    (let ((mapping (stored-mapping (class-of object))))
      (and (store-columns object (storable-columns object mapping t) database)
           (loop for part in (mapping-parts mapping)
                 collect (and (part-keys part) (slot-filled-p object (first (part-keys part)))))))))

(defgeneric update-record-from-slots (object slots &key database)
  (:documentation "Stores the named SLOTS of OBJECT, in a new record unless it came from one.")
  (:method ((object standard-db-object) slots &key database)
    (let ((mapping (object-mapping object)))
      (store-columns object
                     (loop for slot in (as-list slots)
                           collect (find-column slot mapping
                                                (not (slot-exists-p object (to-slot-name slot)))))
                     database))
    (values)))

(defgeneric update-record-from-slot (object slot &key database)
  (:documentation "Stores one slot of OBJECT, in a new record unless it came from one.")
  (:method ((object standard-db-object) slot &key database)
    (update-record-from-slots object (list slot) :database database)))

(defgeneric delete-instance-records (object &key database)
  (:documentation "Deletes the record of OBJECT from its class's own table. If the class has no key,
that is every record, as in CLSQL.")
  (:method ((object standard-db-object) &key database)
    (let ((database (choose-database-for-instance object database))
          (part (class-part (class-of object))))
      (with-open-database (database)
        (delete-records :from (part-table part)
                        :where (and (part-keys part) (key-test object part database))
                        :database database)
        (setf (slot-value object 'view-database) nil)
        (values)))))

;;; Storing by itself

(defmethod initialize-instance :around ((object mapped-object) &key &allow-other-keys)
  (cond ((and *db-auto-sync* (not *db-initializing*))
         (let ((*initializing* object))
           (call-next-method))
         (update-records-from-instance object)
         object)
        (t (call-next-method))))

(defmethod (setf slot-value-using-class) :after
    (value (class standard-db-class) (object mapped-object)
     (slot view-class-effective-slot-definition))
  (declare (ignore value))
  (when (and (not (eq object *initializing*)) (member (view-class-slot-db-kind slot) '(:base :key)))
    (note-slot-set object (slot-definition-name slot))
    (when (and *db-auto-sync* (not *db-initializing*))
      (update-record-from-slot object (slot-definition-name slot)))))

;;; Objects on streams

(defun write-instance-to-stream (object stream)
  "Writes the class and the stored slots of OBJECT, for READ-INSTANCE-FROM-STREAM."
  (write-string (stored-form
                 (cons (class-name (class-of object))
                       (loop for column in (mapping-columns (object-mapping object))
                             for name = (column-slot-name column)
                             when (slot-boundp object name)
                               collect (let ((value (slot-value object name)))
                                         (cons name (or (time-text value) value))))))
                stream))

(defun read-instance-from-stream (stream)
  "Makes the object that WRITE-INSTANCE-TO-STREAM wrote, or returns NIL at the end of STREAM."
  (let ((form (with-storage-syntax (*package*) (read stream nil nil)))
        (*db-auto-sync* nil))
    (when form
      (loop with object = (make-instance (find-view-class (first form)))
            for (name . value) in (rest form)
            for type = (column-type-head (find-column name (object-mapping object)))
            do (setf (slot-value object name)
                     (if (member type '(wall-time date duration))
                         (read-sql-value value type nil nil)
                         value))
            finally (return object)))))
