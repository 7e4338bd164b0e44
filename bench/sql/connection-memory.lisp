;;;; Opens, uses and closes as many connections as the first argument says.

(dotimes (index (parse-integer (first ext:*args*)))
  (clsql:with-database (database '(":memory:") :database-type :sqlite3)
    (assert (equal (clsql:query "select 1" :database database) '((1))))))
