;;;; Sequences. Where the database has none of its own, each is a table of one row, laid out as
;;;; CLSQL lays it out. Two connections never get the same number.

(in-package #:clsql-sys)

(defvar *old-sequence-names* nil
  "True to name the table of a sequence _CLSQL_SEQ_name, as early releases did, and not
name_CLSQL_SEQ.")

(defun sequence-table (name)
  (if *old-sequence-names*
      (derived-name name "_CLSQL_SEQ_" "")
      (derived-name name "" "_CLSQL_SEQ")))

(defun old-sequence-table-p (table)
  (eql (search "_CLSQL_SEQ_" table :test #'char-equal) 0))

(defun sequence-of-table (table)
  "The name of the sequence that TABLE holds, or NIL."
  (let ((start (- (length table) (length "_CLSQL_SEQ"))))
    (if *old-sequence-names*
        (and (old-sequence-table-p table) (subseq table (length "_CLSQL_SEQ_")))
        (and (plusp start)
             (string-equal table "_CLSQL_SEQ" :start1 start)
             (subseq table 0 start)))))

(defparameter *table-sequences*
  '(:create ("CREATE TABLE ~a (last_value int NOT NULL PRIMARY KEY, increment_by int, ~
              min_value int, is_called char(1))"
             "INSERT INTO ~a VALUES (1,1,1,'f')")
    :drop ("DROP TABLE ~a")
    :next ("UPDATE ~a SET last_value = last_value + CASE is_called WHEN 'f' THEN 0 ELSE 1 END, ~
            is_called = 't'"
           "SELECT last_value FROM ~a")
    :last ("SELECT last_value FROM ~a")
    :set ("UPDATE ~a SET is_called = 't', last_value = ~*~d"))
  "The statements for each operation. Each is a format string for the SQL name of the sequence or of
its table, that name as a literal, and a position.")

(defun operate-on-sequence (operation name database &optional position)
  "Returns the number that the last statement gives, for :NEXT and :LAST."
  (let* ((dialect (database-dialect database))
         (own (getf (dialect-sequences dialect) operation))
         (sql (if (dialect-native-sequences-p dialect)
                  (identifier-text name)
                  (sequence-table name))))
    (flet ((run ()
             (loop for (control . more) on (or own (getf *table-sequences* operation))
                   for text = (format nil control sql (literal-sql sql database) position)
                   do (if (or more (not (member operation '(:next :last))))
                          (send-command text database)
                          (return (caar (fetch-rows text database :result-types '(:int))))))))
      (if (and (eq operation :next) (not own))
          (call-with-transaction database #'run)
          (in-turn (database) (run))))))

(defgeneric database-create-sequence (name database)
  (:documentation "What a back end does for CREATE-SEQUENCE.")
  (:method (name database)
    (operate-on-sequence :create name database)))

(defgeneric database-drop-sequence (name database)
  (:documentation "What a back end does for DROP-SEQUENCE.")
  (:method (name database)
    (operate-on-sequence :drop name database)))

(defgeneric database-sequence-next (name database)
  (:documentation "What a back end does for SEQUENCE-NEXT.")
  (:method (name database)
    (operate-on-sequence :next name database)))

(defgeneric database-sequence-last (name database)
  (:documentation "What a back end does for SEQUENCE-LAST.")
  (:method (name database)
    (operate-on-sequence :last name database)))

(defgeneric database-set-sequence-position (name position database)
  (:documentation "What a back end does for SET-SEQUENCE-POSITION.")
  (:method (name position database)
    (operate-on-sequence :set name database position)))

(defgeneric database-list-sequences (database &key owner)
  (:documentation "What a back end does for LIST-SEQUENCES.")
  (:method (database &key owner)
    (if (dialect-native-sequences-p (database-dialect database))
        (catalog-names :sequence database owner)
        (remove nil (mapcar #'sequence-of-table
                            (database-list-tables-and-sequences database :owner owner))))))

(defun create-sequence (name &key (database *default-database*))
  "Creates the sequence NAME, whose first number is 1."
  (with-open-database (database)
    (database-create-sequence (database-identifier name) database)
    (values)))

(defun drop-sequence (name &key (if-does-not-exist :error) (database *default-database*))
  "Drops the sequence NAME. IF-DOES-NOT-EXIST is :ERROR or :IGNORE."
  (with-open-database (database)
    (when (should-drop-p if-does-not-exist #'sequence-exists-p name :database database)
      (database-drop-sequence (database-identifier name) database)
      (values))))

(defun list-sequences (&key owner (database *default-database*))
  "The names of the sequences of DATABASE."
  (with-open-database (database)
    (database-list-sequences database :owner owner)))

(defun sequence-exists-p (name &key owner (database *default-database*))
  "True if DATABASE has the sequence NAME."
  (and (member (plain-name name) (list-sequences :owner owner :database database)
               :test #'string-equal)
       t))

(defun sequence-next (name &key (database *default-database*))
  "Advances the sequence NAME, and returns its new number."
  (with-open-database (database)
    (database-sequence-next (database-identifier name) database)))

(defun sequence-last (name &key (database *default-database*))
  "The number that the sequence NAME last gave."
  (with-open-database (database)
    (database-sequence-last (database-identifier name) database)))

(defun set-sequence-position (name position &key (database *default-database*))
  "Makes POSITION the number that the sequence NAME last gave, and returns it."
  (check-type position integer)
  (with-open-database (database)
    (database-set-sequence-position (database-identifier name) position database)
    position))
