;;;; Commits batches of ten rows until it is killed, and prints the number of each after it.

(destructuring-bind (type spec) *server*
  (clsql:connect spec :database-type type))

(loop for batch from (caar (clsql:query "select coalesce(max(batch) + 1, 0) from JOURNAL"
                                        :result-types '(:int)))
      do (clsql:with-transaction ()
           (dotimes (line 10)
             (clsql:insert-records :into 'journal :values (list batch line))))
         (format t "~d~%" batch)
         (finish-output))
