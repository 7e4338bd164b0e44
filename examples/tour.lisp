;;;; A tour of Cleat: a CSV file goes into SQLite, a restart recovers from its bad row, LOOP
;;;; reports on the table, and the C library dates the report.
;;;;
;;;;   cleat examples/tour.lisp [FILE.csv]

(require :clsql)
(require :uffi)

(defpackage :tour
  (:use :common-lisp))

(in-package :tour)

(clsql:file-enable-sql-reader-syntax)

;;; Reading the file

(defun split-fields (line)
  "The fields of a line of CSV, where a comma between double quotes is part of its field."
  (loop with quoted = nil
        with field = (make-string-output-stream)
        for character across (concatenate 'string line ",")
        if (char= character #\")
          do (setf quoted (not quoted))
        else if (and (char= character #\,) (not quoted))
               collect (string-trim '(#\Space #\Tab #\Return) (get-output-stream-string field))
        else
          do (write-char character field)))

(define-condition bad-row (error)
  ((line :initarg :line :reader bad-row-line)
   (problem :initarg :problem :reader bad-row-problem))
  (:report (lambda (condition stream)
             (format stream "line ~d: ~a" (bad-row-line condition) (bad-row-problem condition)))))

(defun parse-decimal (text line)
  "The exact value of TEXT, such as 7/2 for \"3.50\"."
  (let ((digits (remove #\. text :count 1)))
    (unless (and (plusp (length digits)) (every #'digit-char-p digits))
      (error 'bad-row :line line :problem (format nil "~s is not a number" text)))
    (/ (parse-integer digits)
       (expt 10 (- (length digits) (or (position #\. text) (length digits)))))))

(defun store-order (fields line)
  (unless (= (length fields) 4)
    (error 'bad-row :line line :problem (format nil "it has ~r field~:p" (length fields))))
  (destructuring-bind (customer item quantity price) fields
    (clsql:insert-records
     :into [orders]
     :values (list customer item
                   (round (* 100 (parse-decimal quantity line) (parse-decimal price line)))))))

(defun import-orders (file)
  "Store every row of FILE, or none. It offers to skip a bad row, and leaves the choice to others."
  (clsql:execute-command "create table orders (customer text, item text, cents integer)")
  (with-open-file (stream file)
    (read-line stream)
    (clsql:with-transaction ()
      (loop for line from 2
            for text = (read-line stream nil)
            while text
            do (with-simple-restart (skip-row "Leave out line ~d." line)
                 (store-order (split-fields text) line))))))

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
  (import-orders (or (first ext:*args*) (merge-pathnames "orders.csv" *load-truename*))))

(report)
(clsql:disconnect)
(format t "The C library says that it is ~a.~%" (current-time-text))
