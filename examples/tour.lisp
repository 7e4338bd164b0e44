;;;; A tour of Cleat: a CSV file goes into SQLite, a restart recovers from its bad row, LOOP
;;;; reports on the table, and the C library dates the report.
;;;;
;;;;   cleat examples/tour.lisp [FILE.csv]

(require :clsql)
(require :uffi)
(load (merge-pathnames "csv.lisp" *load-truename*))

(defpackage :tour
  (:use :common-lisp))

(in-package :tour)

(clsql:file-enable-sql-reader-syntax)

;;; Reading the file

(define-condition bad-row (error)
  ((line :initarg :line :reader bad-row-line)
   (problem :initarg :problem :reader bad-row-problem))
  (:report (lambda (condition stream)
             (format stream "line ~d: ~a" (bad-row-line condition) (bad-row-problem condition)))))

(defun store-order (line fields separator)
  (flet ((amount (text)
           (or (csv:parse-decimal text separator)
               (error 'bad-row :line line :problem (format nil "~s is not a plain number" text)))))
    (unless fields
      (error 'bad-row :line line :problem "its fields do not match the header"))
    (destructuring-bind (customer item quantity price) fields
      (when (or (string= item "") (string-equal customer "total"))
        (error 'bad-row :line line :problem "it is a total, or has no item"))
      (clsql:insert-records
       :into [orders]
       :values (list customer item (round (* 100 (amount quantity) (amount price))))))))

(defun import-orders (file)
  "Store every row of FILE, or none. It offers to skip a bad row, and leaves the choice to others."
  (clsql:execute-command
   "create table orders (customer text collate nocase, item text, cents integer)")
  (multiple-value-bind (rows separator) (csv:read-table file '(customer item quantity price))
    (clsql:with-transaction ()
      (loop for (line . fields) in rows
            do (with-simple-restart (skip-row "Leave out line ~d." line)
                 (store-order line fields separator)))))
  (unless (clsql:query "select 1 from orders limit 1")
    (error "~a has no order that can be used." file)))

;;; Calling C

(uffi:def-function ("time" c-time) ((result :pointer-void))
  :returning :long)

(uffi:def-function ("ctime" c-ctime) ((seconds (* :long)))
  :returning :cstring)

(defun current-time-text ()
  (uffi:with-foreign-object (seconds :long)
    (setf (uffi:deref-pointer seconds :long) (c-time (uffi:make-null-pointer :void)))
    (string-right-trim '(#\Newline) (uffi:convert-from-cstring (c-ctime seconds)))))

;;; The report

(defun report ()
  (loop for (customer orders cents) being the tuples
          of "select customer, count(*), sum(cents) from orders group by customer order by 3 desc"
        do (format t "~8a ~8,2f in ~r order~:p~%" customer (/ cents 100) orders)
        sum cents into total
        finally (format t "~8a ~8,2f~%" "Total" (/ total 100))))

(clsql:connect '(":memory:") :database-type :sqlite3)

;; The handler runs before anything unwinds, so the transaction goes on after the restart.
(handler-bind ((bad-row (lambda (condition)
                          (format t "Skipping ~a~%" condition)
                          (invoke-restart 'skip-row))))
  (import-orders (if ext:*args*
                     (ext:parse-native-namestring (first ext:*args*))
                     (merge-pathnames "orders.csv" *load-truename*))))

(report)
(clsql:disconnect)
(format t "The C library says that it is ~a.~%" (current-time-text))
