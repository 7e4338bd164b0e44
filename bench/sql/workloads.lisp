;;;; Five workloads on an SQLite database in memory. This file runs unchanged on CLSQL 6.7.
;;;; Each prints its name, its processor time in milliseconds and a checksum.
;;;; bare.ts does the same work without Lisp.

(require :clsql)

(defpackage :sql-workloads (:use :cl :clsql))
(in-package :sql-workloads)
(file-enable-sql-reader-syntax)

(defparameter *rows* 50000)
(defparameter *passes* 10)

(def-view-class item ()
  ((id :db-kind :key :type integer :reader item-id)
   (name :type (varchar 40) :reader item-name)
   (price :type float)
   (stock :type integer :reader item-stock)))

(defun inserts ()
  (with-transaction ()
    (dotimes (id *rows*)
      (insert-records :into [item]
                      :attributes '([id] [name] [price] [stock])
                      :values (list id (format nil "item ~d" id) (* id 0.25d0) (mod id 97)))))
  (caar (select [count [*]] :from [item])))

(defun full-reads ()
  (loop repeat *passes*
        sum (loop for (nil name nil stock) in (select [*] :from [item])
                  sum (+ stock (length name)))))

(defun cursors ()
  (let ((sum 0))
    (dotimes (pass *passes* sum)
      (do-query ((id name price stock) [select [*] :from [item]])
        (when (and id price)
          (incf sum (+ stock (length name))))))))

(defun key-look-ups ()
  (loop for step below *rows*
        for id = (mod (* step 7919) *rows*)
        sum (destructuring-bind ((name stock))
                (select [name] [stock] :from [item] :where [= [id] id])
              (+ stock (length name)))))

(defun object-reads ()
  (loop repeat (/ *passes* 2)
        sum (loop for item in (select 'item :flatp t :caching nil)
                  sum (+ (item-stock item) (length (item-name item))))))

(connect '(":memory:") :database-type :sqlite3)
(create-view-from-class 'item)

(dolist (workload '(inserts full-reads cursors key-look-ups object-reads))
  (let* ((start (get-internal-run-time))
         (checksum (funcall workload))
         (ticks (- (get-internal-run-time) start)))
    (format t "~&~(~a~) ~d ~d~%"
            workload (round (* 1000 ticks) internal-time-units-per-second) checksum)))
