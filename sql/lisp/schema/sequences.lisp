;;;; Sequences. PostgreSQL has its own. Elsewhere each is a table of one row, laid out as CLSQL lays
;;;; it out, and advanced by a single statement, so that two connections never get the same number.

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

(defun sequence-sql (name database &key sqlite3 postgresql mysql)
  "The format string for DATABASE, filled in with the SQL name of the sequence or of its table."
  (let ((dialect (database-dialect database)))
    (format nil (ecase dialect (:sqlite3 sqlite3) (:postgresql postgresql) (:mysql mysql))
            (if (eq dialect :postgresql) (identifier-text name) (sequence-table name)))))

(defun fetch-integer (statement database)
  (caar (fetch-rows statement database :result-types '(:int))))

(defun create-sequence (name &key (database *default-database*))
  "Creates the sequence NAME, whose first number is 1."
  (with-open-database (database)
    (send-command
     (sequence-sql name database
                   :sqlite3 "CREATE TABLE ~a (last_value int NOT NULL PRIMARY KEY, ~
                             increment_by int, min_value int, is_called char(1)); ~
                             INSERT INTO ~:*~a VALUES (1,1,1,'f')"
                   :postgresql "CREATE SEQUENCE ~a"
                   :mysql "CREATE TABLE ~a (id bigint NOT NULL PRIMARY KEY); ~
                           INSERT INTO ~:*~a VALUES (0)")
     database)
    (values)))

(defun drop-sequence (name &key (if-does-not-exist :error) (database *default-database*))
  "Drops the sequence NAME. IF-DOES-NOT-EXIST is :ERROR or :IGNORE."
  (with-open-database (database)
    (when (should-drop-p if-does-not-exist #'sequence-exists-p name :database database)
      (send-command (sequence-sql name database :sqlite3 "DROP TABLE ~a" :mysql "DROP TABLE ~a"
                                                :postgresql "DROP SEQUENCE ~a")
                    database)
      (values))))

(defun list-sequences (&key owner (database *default-database*))
  "The names of the sequences of DATABASE."
  (with-open-database (database)
    (if (eq (database-dialect database) :postgresql)
        (catalog-names :sequence database owner)
        (remove nil (mapcar #'sequence-of-table (catalog-names :table database))))))

(defun sequence-exists-p (name &key owner (database *default-database*))
  "True if DATABASE has the sequence NAME."
  (and (member (plain-name name) (list-sequences :owner owner :database database)
               :test #'string-equal)
       t))

(defun sequence-next (name &key (database *default-database*))
  "Advances the sequence NAME, and returns its new number."
  (with-open-database (database)
    (fetch-integer
     (if (eq (database-dialect database) :postgresql)
         (sql-template "SELECT nextval(" (identifier-text name) ")")
         (sequence-sql name database
                       :sqlite3 "UPDATE ~a SET last_value = last_value + (is_called <> 'f'), ~
                                 is_called = 't' RETURNING last_value"
                       :mysql "UPDATE ~a SET id = LAST_INSERT_ID(id + 1); SELECT LAST_INSERT_ID()"))
     database)))

(defun sequence-last (name &key (database *default-database*))
  "The number that the sequence NAME last gave."
  (with-open-database (database)
    (fetch-integer (sequence-sql name database :sqlite3 "SELECT last_value FROM ~a"
                                               :postgresql "SELECT last_value FROM ~a"
                                               :mysql "SELECT id FROM ~a")
                   database)))

(defun set-sequence-position (name position &key (database *default-database*))
  "Makes POSITION the number that the sequence NAME last gave, and returns it."
  (check-type position integer)
  (with-open-database (database)
    (send-command (if (eq (database-dialect database) :postgresql)
                      (sql-template "SELECT setval(" (identifier-text name) ", " position ")")
                      (sql-template (sequence-sql name database
                                                  :sqlite3 "UPDATE ~a SET is_called = 't', ~
                                                            last_value = "
                                                  :mysql "UPDATE ~a SET id = ")
                                    position ""))
                  database)
    position))
