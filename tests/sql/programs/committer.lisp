;;;; Commits batches of ten rows until it is killed, and prints the number of each that is committed.

(destructuring-bind (type spec) *server*
  (clsql:connect spec :database-type type))

(loop for batch from (or (caar (clsql:query "select max(batch) + 1 from JOURNAL" :result-types '(:int)))
                         0)
      do (clsql:with-transaction ()
           (dotimes (line 10)
             (clsql:insert-records :into 'journal :values (list batch line))))
         (format t "~d~%" batch)
         (finish-output))
