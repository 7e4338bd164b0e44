;;;; On SQLite values are bound. With no ORDER BY, the order of the rows shows whether that has changed
;;;; the plan. So queries run both ways, over indexes that are partial or on expressions.

(load (merge-pathnames "hunting.lisp" *load-truename*))
(in-package :hunt)
(file-enable-sql-reader-syntax)

(fresh)

(defun value ()
  (one-of (below 4) (below 4) (- (below 9) 2) (pick '("a" "b" "A" "2" "a%" 2.5d0))))

(defun column (&optional table)
  (sql-expression :table table :attribute (pick '(a b c))))

(defun test (&optional table)
  (flet ((column () (column table)))
    (one-of [= (column) (value)] [= (column) (value)] [> (column) (value)] [<= (column) (value)]
            [<> (column) (value)] [> [+ (column) 2] (value)] [in (column) (list 2 3)]
            [between (column) 2 3] [like (column) (value)] [not-null (column)]
            (let ((column (column)) (value (value)))
              [or [< column value] [= column value]]))))

(defun remake ()
  (dolist (table '("P" "Q"))
    (run *default-database* "DROP TABLE IF EXISTS ~a; CREATE TABLE ~:*~a (ID integer primary key, A ~a, B ~a, C)"
         table (one-of "integer" "text" "text collate nocase") (one-of "integer" "real"))
    (run *default-database* "INSERT INTO ~a (A, B, C) VALUES ~{~a~^,~}"
         table (loop repeat 25 collect (sql (list (value) (value) (value)))))
    (dotimes (index 5)
      (run *default-database* "CREATE INDEX ~a~d ON ~2:*~a~* (~a~@[, ~a DESC~])~@[ WHERE ~a~]" table index
           (sql (one-of (column) (column) [+ (column) 2])) (one-of nil (sql (column)))
           (one-of nil (sql (test))))))
  (when (zerop (below 2))
    (execute-command "ANALYZE")))

(defun outcome (statement &rest options)
  (handler-case (multiple-value-list (apply #'query statement options))
    (sql-database-error (fault) (sql-error-database-message fault))))

(defun compare (text result)
  "After a comment, the driver takes no text for a look-up."
  (let ((literal (outcome (concatenate 'string "/**/" text))))
    (unless (equal result literal)
      (report "~a~%  API:  ~s~%  text: ~s" text result literal))))

(defun try-expression (query)
  (compare (sql query) (outcome query)))

(defun try-text (control &rest values)
  (let ((text (apply #'format nil control (mapcar #'sql values))))
    (compare text (outcome text))
    (compare text (outcome (apply #'format nil control (mapcar (constantly "?") values))
                           :parameters values))))

(dotimes (step *count*)
  (when (zerop (mod step 50))
    (remake))
  (one-of (try-expression [select [id] :from [p] :where (one-of (test) [and (test) (test)])
                                       :limit (one-of nil 3)])
          (try-expression [select [p id] [q id] :from '([p] [q])
                                  :where [and [= (column 'p) (column 'q)] (test 'p) (test 'q)]])
          (try-expression [select [id] :from (sql-expression :string (format nil "P INDEXED BY P~d" (below 5)))
                                       :where (test)])
          (try-text (one-of "select id, a from p where a = ~a and b = ~a"
                            "select * from p where id = ~a and c = ~a"
                            "select id from p where a + ~a > ~a"
                            "select id from p where b in (~a, ~a) and c > 0"
                            "select id from p where b > ~a and a = ~a limit 3"
                            "select p.id, q.id from p, q where p.a = q.a and p.b = ~a and q.c = ~a")
                    (value) (value))))

(format t "~d queries: ~d findings~%" *count* *findings*)
