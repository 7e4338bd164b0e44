;;;; The tables of view classes.

(in-package #:clsql-sys)

(defun own-part (class)
  "The part that CLASS adds. A normalized class with no columns of its own has none."
  (let ((part (class-part class)))
    (and (notany (lambda (parent)
                   (and (slot-value class 'normalized-p)
                        (typep parent 'standard-db-class)
                        (find (part-table part) (mapping-parts (class-mapping parent))
                              :key #'part-table :test #'equal)))
                 (class-direct-superclasses class))
         part)))

(defun named-sequence (column)
  (let ((name (view-class-slot-autoincrement-sequence (column-slot column))))
    (if (typep name '(cons (eql quote))) (second name) name)))

(defun generated-p (column)
  (or (member :auto-increment (column-constraints column)) (named-sequence column)))

(defun column-sequence (column part database)
  "The SQL name of the sequence that numbers COLUMN, or NIL."
  (and (dialect-native-sequences-p (database-dialect database))
       (generated-p column)
       (if (named-sequence column)
           (identifier-text (named-sequence column))
           (derived-name (part-table part) ""
                         (format nil "_~(~a~)_seq" (plain-name (column-name column)))))))

(defun column-description (column part database)
  (let ((sequence (column-sequence column part database))
        (constraints (column-constraints column)))
    (list* (column-name column)
           (or (view-class-slot-db-type (column-slot column))
               (column-type-sql (column-type column) database))
           (if sequence
               (append (remove :auto-increment constraints)
                       (list :default (sql-function "nextval" sequence)))
               constraints))))

(defun primary-key-sql (part database)
  "NIL if there is no key, or if a column declares itself the key."
  (and (part-keys part)
       (notany (lambda (column)
                 (or (member :primary-key (column-constraints column))
                     (and (dialect-counter-type (database-dialect database))
                          (member :auto-increment (column-constraints column)))))
               (part-columns part))
       (multiple-value-bind (schema name quoted-p) (name-parts (part-table part))
         (declare (ignore schema))
         (format nil "~@[CONSTRAINT ~a ~]PRIMARY KEY (~{~a~^,~})"
                 (and (dialect-names-primary-key-p (database-dialect database))
                      (derived-name (if quoted-p name (make-symbol name)) "" "_PK"))
                 (name-list (mapcar #'column-name (part-keys part)))))))

(defun send-for-sequences (control part database)
  (dolist (column (part-columns part))
    (let ((sequence (column-sequence column part database))
          (*backend-warning-behavior* :ignore))
      (when sequence
        (send-command (format nil control sequence) database)))))

(defun class-part (class)
  (first (last (mapping-parts (stored-mapping class)))))

(defgeneric database-generate-column-definition (class slot database)
  (:documentation "The description, as for CREATE-TABLE, of the column of SLOT, a definition.")
  (:method (class slot database)
    (let ((part (class-part (find-view-class class))))
      (column-description (find (to-slot-name slot) (part-columns part) :key #'column-slot-name)
                          part database))))

(defgeneric database-pkey-constraint (class database)
  (:documentation "The SQL that declares the key of the table of CLASS, or NIL.")
  (:method ((class standard-db-class) database)
    (primary-key-sql (class-part class) database)))

(defun create-part-table (part transactions database)
  (send-for-sequences "CREATE SEQUENCE IF NOT EXISTS ~a" part database)
  (create-table (part-table part)
                (loop for column in (part-columns part)
                      when (database-generate-column-definition (part-class part)
                                                                (column-slot column) database)
                        collect it)
                :constraints (database-pkey-constraint (part-class part) database)
                :transactions transactions
                :database database))

(defgeneric %install-class (class database &key transactions)
  (:documentation "What CREATE-VIEW-FROM-CLASS does.")
  (:method ((class standard-db-class) database &key (transactions t))
    (let ((own (own-part class)))
      (dolist (part (mapping-parts (class-mapping class)))
        (when (or (eq part own) (not (table-exists-p (part-table part) :database database)))
          (create-part-table part transactions database)))
      (pushnew class (database-view-classes database))
      t)))

(defun create-view-from-class (view-class-name &key (database *default-database*) (transactions t))
  "Creates the table of a view class, and those of a normalized class's parents that are missing.
TRANSACTIONS is as for CREATE-TABLE."
  (with-open-database (database)
    (%install-class (find-view-class view-class-name) database :transactions transactions)
    (values)))

(defun drop-view-from-class (view-class-name &key (database *default-database*) owner)
  "Drops the table of a view class, if there is one."
  (with-open-database (database)
    (let* ((class (find-view-class view-class-name))
           (part (own-part class)))
      (when part
        (drop-table (part-table part) :if-does-not-exist :ignore :database database :owner owner)
        (send-for-sequences "DROP SEQUENCE IF EXISTS ~a" part database))
      (with-slots (view-classes) database
        (setf view-classes (remove class view-classes)))
      (values))))

(defun list-classes (&key (test #'identity) (root-class (find-class 'standard-db-object))
                       (database *default-database*))
  "The view classes under ROOT-CLASS that satisfy TEST, of those whose tables DATABASE created."
  (with-open-database (database)
    (loop for class in (slot-value database 'view-classes)
          when (and (subtypep class root-class) (funcall test class))
            collect class)))
