;;;; A statement means its text. Generated statements go through the API to one table, on a connection
;;;; whose modes keep changing, and as text to its twin, on another. A third alters both tables.

(load (merge-pathnames "hunting.lisp" *load-truename*))
(in-package :hunt)
(file-enable-sql-reader-syntax)

(defparameter *api* (fresh))
(defparameter *text* (fresh))
(defparameter *admin* (fresh))
(defparameter *succeeded* 0)

(defparameter *column-types*
  (append '("integer" "bigint" "text" "varchar(8)" "char(3)" "decimal(20,2)" "real"
            "double precision" "date" "timestamp" "boolean")
          (by-type :sqlite3 '("blob" "" "numeric" "text collate nocase")
                   :postgresql '("bytea" "numeric" "timestamptz" "smallint" "interval")
                   :mysql '("blob" "bit(8)" "float" "datetime(3)" "bigint unsigned" "year"
                            "enum('5','007','a')" "varchar(8) character set latin1"))))

(defun random-string ()
  (one-of (pick '("" "5" "007" "1.50" "1e3" " 7" "2021-02-03" "2021-02-03 04:05:06" "t" "a" "A" "%"))
          (coerce (loop repeat (below 6)
                        collect (pick (if (eq *type* :postgresql)
                                          "a'\"\\%_?$1;-/* é表😀"
                                          #.(format nil "a'\"\\%_?$1;-/* é表😀~c~c"
                                                    (code-char 0) (code-char #xFFFD)))))
                  'string)))

(defun random-value ()
  (one-of (- (below 12) 3)
          (- (below 12) 3)
          (pick (list (expt 2 31) (1+ (expt 2 53)) (1- (expt 2 63)) (- (expt 2 63)) (expt 2 64)))
          (pick '(0.1 0.01 0.2d0 2.0 -0.0 1e10 1.5 1/3))
          (random-double)
          (random-string)
          (random-string)
          (one-of nil t (make-time :year 2021 :month 2 :day 3 :hour (below 24))
                  (coerce (loop repeat (below 3) collect (pick '(0 39 53 92 97)))
                          '(vector (unsigned-byte 8))))))

(defun random-column ()
  (one-of [a] [b] [c]))

(defun random-term (depth)
  (flet ((term () (random-term (1- depth))))
    (if (<= depth 0)
        (one-of (random-value) (random-column))
        (one-of (random-value) (random-value) (random-value) (random-column)
                (one-of [+ (term) (term)] [- (term) (term)] [* (term) (term)] [/ (term) (term)])
                (one-of [- (term)] [coalesce (term) (term)] [lower (term)] [upper (term)]
                        [|| (term) (term)])))))

(defun random-test (depth)
  (flet ((term () (random-term 1))
         (test () (random-test (1- depth))))
    (if (and (plusp depth) (zerop (below 3)))
        (one-of [and (test) (test)] [or (test) (test)] [not (test)])
        (one-of [= (random-column) (term)] [< (random-column) (term)] [>= (term) (term)]
                [= (random-column) (random-value)] [> (random-column) (random-value)]
                [like (random-column) (random-string)] [null (term)]
                [in (random-column) (list (random-value) (random-value))]
                [between (random-column) (term) (term)]))))

(defun attempt (function)
  (handler-case (multiple-value-list (funcall function))
    (sql-database-error (fault) (list :fault (sql-error-error-id fault)))))

(defun parameter-type (value)
  (typecase value (integer :int) (string '(:string 20)) (null :null) (vector :blob)))

(defun with-parameters (control values)
  "The call and the text for CONTROL, which has ~a for the table and then for each value."
  (let ((marked (apply #'format nil control "HA" (mapcar (constantly "?") values))))
    (values (if (and (every #'parameter-type values) (zerop (below 2)))
                (lambda ()
                  (let ((statement (prepare-sql marked (mapcar #'parameter-type values)
                                                :database *api* :field-names t)))
                    (loop for value in values for position from 1
                          do (bind-parameter statement position value))
                    (run-prepared-sql statement)))
                (lambda () (query marked :parameters values :database *api*)))
            (apply #'format nil control "HB"
                   (loop for value in values collect (format nil "(~a)" (sql value)))))))

(defun random-statement ()
  "A call of the API on HA, and the text for HB."
  (let ((id (below 6)) (column (random-column)))
    (macrolet ((both ((table) call text)
                 `(values (lambda () (let ((,table [ha])) ,call))
                          (let ((,table [hb])) ,text))))
      (one-of
       (let ((row (list id (random-value) (random-value))))
         (both (table)
               (insert-records :into table :attributes (list [id] column [d]) :values row
                               :database *api*)
               (format nil "INSERT INTO ~a (ID,~a,D) VALUES ~a" (sql table) (sql column) (sql row))))
       (let ((term (random-term 2)) (test (one-of [= [id] id] (random-test 1))))
         (both (table)
               (update-records table :av-pairs `((,column ,term)) :where test :database *api*)
               (format nil "UPDATE ~a SET ~a = ~a WHERE ~a"
                       (sql table) (sql column) (sql term) (sql test))))
       (let ((test [and [= [id] id] (random-test 1)]))
         (both (table)
               (delete-records :from table :where test :database *api*)
               (format nil "DELETE FROM ~a WHERE ~a" (sql table) (sql test))))
       (let ((target (one-of [*] (random-term 2))) (test (random-test 2)))
         (both (table)
               (select target :from table :where test :order-by [id] :database *api*)
               (sql [select target :from table :where test :order-by [id]])))
       (let ((target (random-term 1)) (order (one-of :asc :desc)))
         (flet ((statement (table)
                  [select target [a] [b] [c] :from table :where [<> [id] id] :order-by `((,[id] ,order))]))
           (both (table)
                 (values (map-query 'list #'identity (statement table) :database *api*)
                         (nth-value 1 (query (statement table) :database *api*)))
                 (sql (statement table)))))
       (both (table)
             (select [*] :from table :where [= [id] id] :database *api*)
             (sql [select [*] :from table :where [= [id] id]]))
       (let ((test (format nil "~a = ~a" (sql (one-of [id] column)) (sql (random-value)))))
         (flet ((text (table)
                  (format nil "SELECT ID, A FROM ~a WHERE ~a~:[ ORDER BY ID~;~]"
                          (sql table) test (eq *type* :sqlite3))))
           (both (table) (query (text table) :database *api*) (text table))))
       (let ((row (list id (random-value))))
         (with-parameters (format nil "INSERT INTO ~~a (ID,~a) VALUES (~~a,~~a)" (sql column)) row))
       (with-parameters (format nil "SELECT * FROM ~~a WHERE ID-~~a > 1 OR ~a=~~a ORDER BY ID"
                                (sql column))
                        (list (- id 3) (random-value)))))))

(defun alter-tables ()
  (let ((column (pick '("A" "B" "C" "a")))
        (type (pick *column-types*))
        (types (loop repeat 3 collect (pick *column-types*)))
        (kind (below 3)))
    (dolist (table '("HA" "HB"))
      (cond ((and (= kind 1) (not (eq *type* :sqlite3)))
             (attempt (lambda ()
                        (run *admin* (by-type :postgresql "ALTER TABLE ~a ALTER ~a TYPE ~a USING NULL"
                                              :mysql "ALTER TABLE ~a MODIFY ~a ~a FIRST")
                             table column type))))
            ((plusp kind) (run *admin* "ALTER TABLE ~a DROP COLUMN ~a; ALTER TABLE ~2:*~a ADD ~a ~a"
                               table column type))
            (t (remake table types))))))

(defun remake (table types)
  (run *admin* "DROP TABLE IF EXISTS ~a; CREATE TABLE ~:*~a (ID integer primary key, ~
                ~{A ~a, B ~a, C ~a~}, D text); INSERT INTO ~2:*~a (ID) VALUES (0), (1), (2)"
       table types))

(defun change-modes ()
  "None of these may change what a value is."
  (let ((modes (by-type :postgresql '("SET standard_conforming_strings = off"
                                      "SET client_encoding = 'SJIS'" "RESET ALL" "DEALLOCATE ALL")
                        :mysql '("CALL hunt_mode(',NO_BACKSLASH_ESCAPES')" "CALL hunt_mode('')"
                                 "SET character_set_client = gbk"))))
    (when modes
      (run *api* (pick modes)))))

(defun as-it-stands (text)
  "After a comment, SQLite's driver takes no text for a look-up."
  (format nil "~a/**/~a" (subseq text 0 7) (subseq text 7)))

(defun stored (table)
  (query (format nil "SELECT * FROM ~a ORDER BY ID" table) :database *admin*))

(when (eq *type* :mysql)
  (let ((mode (caar (query "SELECT @@sql_mode"))))
    (run *admin* "CREATE OR REPLACE PROCEDURE hunt_mode (extra text) SET sql_mode = CONCAT('~a', extra)"
         mode)))

(dolist (table '("HA" "HB"))
  (remake table '("integer" "text" "real")))

(dotimes (step *count*)
  (case (below 60)
    (0 (alter-tables))
    (1 (change-modes))
    (2 (reconnect :database *text*))
    (3 (let* ((string (random-string))
              (back (caar (query [select string] :database *api*))))
         (unless (equal string back)
           (report "~s came back as ~s" string back)))))
  (multiple-value-bind (call text) (random-statement)
    (let ((api (attempt call))
          (literal (attempt (lambda () (query (as-it-stands text) :database *text*)))))
      (unless (eq (first literal) :fault)
        (incf *succeeded*))
      (unless (same-p (or api '(nil nil)) literal)
        (report "~a~%  API:  ~s~%  text: ~s" text api literal))
      (unless (or (eql (search "SELECT" text) 0) (same-p (stored "HA") (stored "HB")))
        (report "~a~%  API stored  ~s~%  text stored ~s" text (stored "HA") (stored "HB"))
        (run *admin* "DELETE FROM HA; DELETE FROM HB")))))

(run *admin* "DROP TABLE HA; DROP TABLE HB")
(format t "~d statements, ~d of which succeeded: ~d findings~%" *count* *succeeded* *findings*)
