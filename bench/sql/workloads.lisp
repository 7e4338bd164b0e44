;;;; Workloads on an SQLite database in memory. This file runs unchanged on CLSQL 6.7.
;;;; Each prints its name, its milliseconds by the clock and of processor time, and a checksum.
;;;; bare.ts does the work of the first five without Lisp.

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

(def-view-class sale ()
  ((id :db-kind :key :type integer :initarg :id)
   (item-id :type integer :initarg :item-id)
   (count :column quantity :type integer :initarg :count :accessor sale-count)
   (paid :type boolean :initarg :paid)
   (made :type wall-time :initarg :made)
   (item :db-kind :join :reader sale-item
         :db-info (:join-class item :home-key item-id :foreign-key id :set nil))))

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

(defun total-sold ()
  (caar (select [sum [quantity]] :from [sale])))

(defun object-inserts ()
  (with-transaction ()
    (dotimes (id *rows*)
      (update-records-from-instance
       (make-instance 'sale :id id :item-id (mod id 50) :count (mod id 7) :paid (evenp id)
                            :made (make-time :year 2020 :second id)))))
  (total-sold))

(defun object-updates ()
  (with-transaction ()
    (dolist (sale (select 'sale :flatp t :caching nil))
      (incf (sale-count sale))
      (update-records-from-instance sale)))
  (total-sold))

(defun object-joins ()
  (loop for sale in (select 'sale :flatp t :caching nil)
        sum (item-stock (sale-item sale))))

(defun text-look-ups ()
  (loop for id below *rows*
        sum (caar (query (format nil "select stock, name from item where id = ~d" id)))))

(defun text-inserts ()
  (with-transaction ()
    (loop for id from *rows* repeat *rows*
          do (execute-command (format nil "insert into item values (~d, 'item ~:*~d', 0.5, 1)" id))))
  (caar (select [count [*]] :from [item])))

(defun transactions ()
  (dotimes (id *rows*)
    (with-transaction ()
      (update-records [item] :av-pairs `((stock ,(mod id 5))) :where [= [id] id])))
  (caar (select [sum [stock]] :from [item])))

(defun deletes ()
  (dotimes (id *rows*)
    (delete-records :from [item] :where [= [id] id]))
  (caar (select [count [*]] :from [item])))

(connect '(":memory:") :database-type :sqlite3)
(create-view-from-class 'item)
(create-view-from-class 'sale)

(dolist (workload '(inserts full-reads cursors key-look-ups object-reads object-inserts
                    object-updates object-joins text-look-ups text-inserts transactions deletes))
  (flet ((milliseconds (clock start)
           (round (* 1000 (- (funcall clock) start)) internal-time-units-per-second)))
    (let* ((real (get-internal-real-time))
           (run (get-internal-run-time))
           (checksum (funcall workload)))
      (format t "~&~(~a~) ~d ~d ~d~%" workload (milliseconds #'get-internal-real-time real)
              (milliseconds #'get-internal-run-time run) checksum))))
