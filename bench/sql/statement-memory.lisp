;;;; Runs as many queries as the first argument says, each with a text of its own.

(clsql:connect '(":memory:") :database-type :sqlite3)

(dotimes (index (parse-integer (first ext:*args*)))
  (assert (equal (clsql:query (format nil "select ~d" index) :flatp t) (list index))))
