;;;; Reads as many rows as the first argument says through one cursor. With a second argument, the
;;;; first row also writes, so that the rest have to be set aside.

(clsql:connect '(":memory:") :database-type :sqlite3)
(clsql:execute-command "create table log (n integer)")

(destructuring-bind (count &optional writep) ext:*args*
  (let ((rows 0))
    (clsql:do-query ((n text)
                     (format nil "with recursive counter(n) as
                                    (select 1 union all select n + 1 from counter where n < ~d)
                                  select n, 'row ' || n from counter"
                             (parse-integer count)))
      (when (and writep (= n 1))
        (clsql:insert-records :into 'log :values (list (length text))))
      (incf rows))
    (assert (= rows (parse-integer count)))))
