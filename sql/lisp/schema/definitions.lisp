;;;; Creating and dropping tables, views and indexes. These statements can have no parameters.

(in-package #:clsql-sys)

(defun define (database control &rest arguments)
  (execute-command (apply #'format nil control arguments) :database database))

(defun name-list (names)
  (mapcar #'identifier-text (as-list names)))

(defun constraint-sql (constraint database)
  "A keyword stands for its words, and a string is SQL."
  (typecase constraint
    (string constraint)
    ((eql :auto-increment) (dialect-auto-increment (database-dialect database)))
    (keyword (substitute #\Space #\- (string-upcase constraint)))
    (t (literal-sql constraint database))))

(defparameter +auto-increment-names+ '(:auto-increment :auto_increment :autoincrement :identity))

(defun normalize-constraints (constraints)
  "Makes keywords of the symbols that name constraints."
  (loop for constraint in (as-list constraints)
        collect (cond ((not (symbolp constraint)) constraint)
                      ((find constraint +auto-increment-names+ :test #'string=) :auto-increment)
                      ((find constraint '(:not-null :null :primary-key :unique :unsigned :zerofill
                                          :default)
                             :test #'string=))
                      (t constraint))))

(defun constraint-text-p (string)
  (let ((word (subseq string 0 (position-if-not #'alpha-char-p string))))
    (member word '("CHECK" "COLLATE" "CONSTRAINT" "DEFAULT" "GENERATED" "NOT" "NULL" "PRIMARY"
                   "REFERENCES" "UNIQUE")
            :test #'string-equal)))

(defun counter-type (constraints database)
  (and (member :auto-increment constraints) (dialect-counter-type (database-dialect database))))

(defgeneric database-constraint-statement (constraints database)
  (:documentation "The SQL for the list of a column's CONSTRAINTS.")
  (:method (constraints database)
    (format nil "~{~a~^ ~}"
            (loop for constraint in constraints
                  unless (and (eq constraint :primary-key) (counter-type constraints database))
                    collect (constraint-sql constraint database)))))

(defun column-sql (description database)
  "DESCRIPTION is (name type [\"SQL type\"] constraint...)."
  (destructuring-bind (name type &rest constraints) description
    (let ((type-sql (if (and (stringp (first constraints))
                             (not (constraint-text-p (first constraints))))
                        (pop constraints)
                        (column-type-sql type database)))
          (constraints (normalize-constraints constraints)))
      (format nil "~a ~a~@[ ~a~]"
              (identifier-text name) (or (counter-type constraints database) type-sql)
              (and constraints (database-constraint-statement constraints database))))))

(defun create-table (name description &key (database *default-database*) constraints
                                        (transactions t))
  "Creates the table NAME. DESCRIPTION has (name type constraint...) for each column, where a
constraint is a keyword such as :NOT-NULL or :PRIMARY-KEY, or SQL in a string. CONSTRAINTS is the
table's own, as SQL in a string or a list of them. On MySQL, TRANSACTIONS chooses InnoDB."
  (with-open-database (database)
    (forget-attribute-types name database)
    (define database "CREATE TABLE ~a (~{~a~^, ~})~a"
      (identifier-text name)
      (append (loop for column in description collect (column-sql column database))
              (as-list constraints))
      (funcall (dialect-table-options (database-dialect database)) transactions))))

(defun should-drop-p (if-does-not-exist exists-p name &rest options)
  (ecase if-does-not-exist
    (:error t)
    (:ignore (apply exists-p name options))))

(defun drop-table (name &key (if-does-not-exist :error) (database *default-database*) owner)
  "Drops the table NAME. IF-DOES-NOT-EXIST is :ERROR or :IGNORE."
  (with-open-database (database)
    (when (should-drop-p if-does-not-exist #'table-exists-p name :database database :owner owner)
      (forget-attribute-types name database)
      (define database "DROP TABLE ~a" (identifier-text name)))))

(defun create-view (name &key as column-list with-check-option (database *default-database*))
  "Creates the view NAME of the query AS. COLUMN-LIST names its columns."
  (with-open-database (database)
    (define database "CREATE VIEW ~a~@[ (~{~a~^,~})~] AS ~a~:[~; WITH CHECK OPTION~]"
      (identifier-text name) (name-list column-list) (statement-sql as database)
      with-check-option)))

(defun drop-view (name &key (if-does-not-exist :error) (database *default-database*))
  "Drops the view NAME. IF-DOES-NOT-EXIST is :ERROR or :IGNORE."
  (with-open-database (database)
    (when (should-drop-p if-does-not-exist #'view-exists-p name :database database)
      (forget-attribute-types name database)
      (define database "DROP VIEW ~a" (identifier-text name)))))

(defun create-index (name &key on unique attributes (database *default-database*))
  "Creates the index NAME of the columns ATTRIBUTES of the table ON."
  (define database "CREATE ~:[~;UNIQUE~] INDEX ~a ON ~a (~{~a~^, ~})"
    unique (identifier-text name) (identifier-text on) (name-list attributes)))

(defun drop-index (name &key (if-does-not-exist :error) on (database *default-database*))
  "Drops the index NAME. IF-DOES-NOT-EXIST is :ERROR or :IGNORE. ON is its table, which MySQL needs
if several have an index of that name."
  (with-open-database (database)
    (when (should-drop-p if-does-not-exist #'index-exists-p name :database database)
      (let* ((type (database-underlying-type database))
             (qualified-p (db-type-use-fully-qualified-column-on-drop-index? type))
             (table (and (or qualified-p (db-type-use-column-on-drop-index? type))
                         (identifier-text (or on (table-of-index name database))))))
        (if qualified-p
            (define database "DROP INDEX ~a.~a" table (identifier-text name))
            (define database "DROP INDEX ~a~@[ ON ~a~]" (identifier-text name) table))))))

(defgeneric database-add-attribute (table attribute database)
  (:documentation "Adds to TABLE a column, which ATTRIBUTE describes as for CREATE-TABLE.")
  (:method (table attribute database)
    (forget-attribute-types table database)
    (define database "ALTER TABLE ~a ADD COLUMN ~a"
      (identifier-text table) (column-sql attribute database))))

(defgeneric database-rename-attribute (table old-name new-name database)
  (:documentation "Renames a column of TABLE.")
  (:method (table old-name new-name database)
    (forget-attribute-types table database)
    (define database "ALTER TABLE ~a RENAME COLUMN ~a TO ~a"
      (identifier-text table) (identifier-text old-name) (identifier-text new-name))))

(defgeneric database-truncate (database)
  (:documentation "What a back end does for TRUNCATE-DATABASE.")
  (:method (database)
    (let* ((dialect (database-dialect database))
           (switch (dialect-foreign-key-switch dialect))
           (checking (and switch (caar (fetch-rows (first switch) database))))
           (*backend-warning-behavior* :ignore))
      (flet ((drop-each (kind lister)
               (dolist (name (funcall lister database))
                 (unless (funcall (dialect-system-table-p dialect) name)
                   (define database "DROP ~a IF EXISTS ~a~a"
                     kind (quote-identifier name) (dialect-drop-options dialect)))))
             (check-foreign-keys (setting)
               (when switch
                 (send-command (format nil (second switch) setting) database))))
        (check-foreign-keys 0)
        (unwind-protect (progn (drop-each :view #'database-list-views)
                               (drop-each :table #'database-list-tables-and-sequences)
                               (when (dialect-native-sequences-p dialect)
                                 (drop-each :sequence #'database-list-sequences)))
          (check-foreign-keys checking))))))

(defun truncate-database (&key (database *default-database*))
  "Drops every view, table, index and sequence of DATABASE."
  (with-open-database (database)
    (database-truncate database)
    (cache-table-queries t :action :flush :database database)
    (setf (database-view-classes database) '())
    (values)))
