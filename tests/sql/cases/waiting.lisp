;;; A server's statements run side by side, and an interrupt cancels one. Needs *SERVER*.
(require :clsql)
(defun fresh () (clsql:connect (second *server*) :database-type (first *server*) :if-exists :new))
(defun by-type (postgresql mysql) (if (eq (first *server*) :mysql) mysql postgresql))
(defvar *admin* (fresh))
(defun running (pattern)
  (caar (clsql:query (by-type "select count(*) from pg_stat_activity where state = 'active' and query like ?"
                              "select count(*) from information_schema.processlist where info like ?")
                     :parameters (list pattern) :database *admin*)))
(defun await-running (count pattern)
  (loop until (= (running pattern) count) do (sleep 0.01)))
(clsql:execute-command "drop table if exists GATE")
(clsql:execute-command "create table GATE (N integer); insert into GATE values (0)")

(show "thirty-at-once"
      (let ((threads '()))
        (clsql:with-transaction (:database (fresh))
          (clsql:execute-command "update GATE set N = 1")
          (dotimes (index 30)
            (push (mp:process-run-function
                   "waiter"
                   (lambda ()
                     (clsql:with-database (own (second *server*) :database-type (first *server*)
                                                                 :if-exists :new)
                       (clsql:execute-command "update GATE set N = N + 1" :database own))))
                  threads))
          (await-running 30 "update GATE set N = N%"))
        (mapc #'mp:process-join threads)
        (caar (clsql:query "select N from GATE"))))

(defvar *sleep* (by-type "select pg_sleep(900)" "select sleep(900)"))
(defun interrupted (function)
  "Leaves FUNCTION, once it has the server asleep. Gives how many still sleep, and a later result."
  (let* ((own (fresh))
         (thread (mp:process-run-function
                  "sleeper"
                  (lambda ()
                    (catch :out (funcall function own))
                    (caar (clsql:query "select N from GATE" :database own))))))
    (await-running 1 "select %sleep(900)")
    (mp:interrupt-process thread (lambda () (throw :out nil)))
    (let ((result (mp:process-join thread)))
      (list (running "select %sleep(900)") result))))

(show "query" (interrupted (lambda (own) (clsql:query *sleep* :database own))))
(show "cursor" (interrupted (lambda (own) (clsql:do-query ((x) *sleep* :database own) x))))
(show "transaction" (interrupted (lambda (own)
                                   (clsql:with-transaction (:database own)
                                     (clsql:execute-command "update GATE set N = 0" :database own)
                                     (clsql:execute-command *sleep* :database own)))))
(show "used-by-the-interrupt"
      (let* ((own (fresh))
             (thread (mp:process-run-function "sleeper"
                                              (lambda () (catch :out (clsql:query *sleep* :database own))))))
        (await-running 1 "select %sleep(900)")
        (mp:interrupt-process thread (lambda ()
                                       (throw :out (signals clsql:sql-database-error
                                                            (clsql:query "select 1" :database own)))))
        (mp:process-join thread)))
(clsql:execute-command "drop table GATE" :database *admin*)
