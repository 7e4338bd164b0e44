;;; Statements, transactions and pools among threads. Needs *SERVER*.
(require :clsql)
(defpackage :threaded (:use :cl :clsql) (:import-from :cl-user #:show #:*server*))
(in-package :threaded)
(file-enable-sql-reader-syntax)

(defun fresh (&rest options)
  (apply #'connect (second *server*) :database-type (first *server*) :if-exists :new
                                     (append options '(:make-default nil))))
(defmacro spawn (&body body)
  `(mp:process-run-function "test" (lambda () (handler-case (progn ,@body) (error (fault) fault)))))
(defun results (count function)
  (mapcar #'mp:process-join (loop for index below count
                                  collect (let ((index index)) (spawn (funcall function index))))))
(defun total (&optional (database *default-database*))
  (caar (query "select sum(CASH) from PURSE" :result-types '(:int) :database database)))
(defun add (id amount &optional (database *default-database*))
  (update-records [purse] :av-pairs `((cash ,[+ [cash] amount])) :where [= [id] id] :database database))

(setf *default-database* (fresh))
(execute-command "drop table if exists PURSE" :database *default-database*)
(execute-command "create table PURSE (ID integer primary key, CASH integer);
                  insert into PURSE values (0, 0), (1, 0)")

(show "a-waiter-lets-the-holder-run"
      (let (waiter)
        (with-transaction ()
          (add 0 1)
          (setf waiter (spawn (let ((own (fresh))) (add 0 1 own) (disconnect :database own))))
          (sleep 0.2))
        (list (mp:process-join waiter) (total))))

(show "a-transaction-belongs-to-its-thread"
      (let (other inside)
        (block undo
          (with-transaction ()
            (add 0 100)
            (setf inside (mp:process-join (spawn (in-transaction-p)))
                  other (spawn (add 1 1) :added))
            (sleep 0.1)
            (return-from undo)))
        (list inside (mp:process-join other) (total))))

(show "one-connection-for-all"
      (list (remove 3 (results 12 (lambda (index)
                                    (dotimes (round 3 (with-transaction () (total)))
                                      (with-transaction ()
                                        (add 0 index)
                                        (sleep 0.001)
                                        (add 1 (- index)))))))
            (total)))

(show "a-thread-ends-in-its-transaction"
      (progn (mp:process-join (spawn (start-transaction) (add 0 50)))
             (list (handler-case (total) (sql-database-error () :told)) (total))))

(show "a-killed-thread-rolls-back"
      (let* ((begun (mp:make-semaphore))
             (thread (spawn (with-transaction () (add 0 50) (mp:signal-semaphore begun) (sleep 1000)))))
        (mp:wait-on-semaphore begun)
        (mp:process-kill thread)
        (total)))

(show "a-pool-lends-each-connection-to-one"
      (let ((lent '()) (lock (mp:make-lock)))
        (list (remove t (results 10 (lambda (index)
                                      (dotimes (round 5 t)
                                        (let ((own (fresh :pool t)))
                                          (mp:with-lock (lock)
                                            (assert (not (member own lent)))
                                            (push own lent))
                                          (with-transaction (:database own)
                                            (add 0 index own)
                                            (add 1 (- index) own))
                                          (mp:with-lock (lock) (setf lent (remove own lent)))
                                          (disconnect :database own))))))
              (total))))

(show "a-transaction-begun-by-a-statement-belongs-to-its-thread"
      (let (other)
        (execute-command "begin")
        (with-transaction () (add 0 100))
        (setf other (spawn (add 1 7)))
        (sleep 0.2)
        (execute-command "rollback")
        (mp:process-join other)
        (total)))

(def-view-class purse () ((id :db-kind :key :type integer) (cash :type integer)))
(show "an-object-leaves-a-connection-that-another-has-borrowed"
      (let* ((own (fresh :pool t))
             (purse (caar (select 'purse :database own))))
        (disconnect :database own)
        (list (eq own (mp:process-join (spawn (fresh :pool t))))
              (eq *default-database* (clsql-sys::choose-database-for-instance purse)))))

(defparameter *endless*
  (ecase (first *server*)
    (:sqlite3 "with recursive n (i) as (select 1 union all select i + 1 from n) select i from n")
    (:postgresql "select generate_series(1, 1000000000000)")
    (:mysql "select seq from seq_1_to_1000000000000")))
(show "rows-without-end-can-be-interrupted"
      (let* ((own (fresh))
             (begun (mp:make-semaphore))
             (thread (spawn (catch :out
                              (mp:signal-semaphore begun)
                              (query *endless* :database own))
                            (total own))))
        (mp:wait-on-semaphore begun)
        (sleep 0.1)
        (mp:interrupt-process thread (lambda () (throw :out nil)))
        (prog1 (mp:process-join thread)
          (disconnect :database own))))

(disconnect-pooled)
(execute-command "drop table PURSE")
