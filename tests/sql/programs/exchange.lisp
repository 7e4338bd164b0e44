;;;; Writes a database, or reads one and prints what it holds, as *ACTION* says. This file runs
;;;; unchanged on CLSQL 6.7, so that each can read what the other wrote.

(defpackage :exchange (:use :cl :clsql))
(in-package :exchange)
(file-enable-sql-reader-syntax)

(def-view-class vessel ()
  ((vessel-id :db-kind :key :type integer :db-constraints (:not-null :auto-increment))
   (full-name :type (varchar 40) :initarg :name)
   (afloat :type boolean :initarg :afloat)
   (flag :type symbol :initarg :flag)
   (rig :type keyword :initarg :rig)
   (crew :type list :initarg :crew)
   (draught :type float :initarg :draught)
   (tonnage :type bigint :initarg :tonnage :column "Tons")
   (launched :type date :initarg :launched)
   (sighted :type wall-time :initarg :sighted)
   ;; 6.7's own type for this is one that MySQL refuses.
   (voyage :type duration :initarg :voyage
           :db-type #.(and (eq (first cl-user::*server*) :mysql) "VARCHAR(40)"))))

(def-view-class route ()
  ((route-id :db-kind :key :type integer :db-constraints :not-null :initarg :id)
   (full-name :type string :initarg :name)))

(def-view-class ferry (route)
  ((ferry-id :db-kind :key :type integer :db-constraints :not-null)
   (seats :type integer :initarg :seats))
  (:normalizedp t))

(defun add-records ()
  (update-records-from-instance
   (make-instance 'vessel :name "L'Étoile 😀" :afloat t :flag 'jolly-roger :rig :sloop
                          :crew '("Ana" 3 bosun) :draught 2.25d0 :tonnage (1+ (expt 2 60))
                          :launched (make-date :year 1987 :month 6 :day 5)
                          :sighted (parse-timestring "2020-02-29 13:05:09.00012")
                          :voyage (make-duration :day 2 :minute 5)))
  (update-records-from-instance (make-instance 'vessel :afloat nil))
  (update-records-from-instance
   (make-instance 'ferry :id (sequence-next [berth]) :name "Sound" :seats 40)))

(defun print-records ()
  (let ((*print-pretty* nil))
    (dolist (vessel (select 'vessel :flatp t :order-by [vessel-id] :caching nil))
      (format t "~&: ~s~%" (loop for slot in '(vessel-id full-name afloat flag rig crew draught
                                               tonnage launched sighted voyage)
                                 collect (slot-value vessel slot))))
    (format t ": ~s~%" (loop for (ferry) in (select 'ferry :order-by [ferry-id])
                             collect (slot-value ferry 'full-name)
                             collect (slot-value ferry 'seats)))
    (format t ": ~s~%" (sequence-next [berth]))
    (format t ": ~s~%" (query "select * from VESSEL order by 1"))
    (format t ": ~s~%"
            (query (if (eq (database-type *default-database*) :sqlite3)
                       "select name, type, pk from pragma_table_info('vessel')"
                       "select column_name, data_type, character_maximum_length
                        from information_schema.columns where lower(table_name) = 'vessel'
                        order by ordinal_position")))))

(destructuring-bind (type spec) cl-user::*server*
  (connect spec :database-type type))

(ecase cl-user::*action*
  (:write (mapc #'create-view-from-class '(vessel ferry))
          (create-sequence [berth])
          ;; There 6.7's begins at 0.
          (when (eq (first cl-user::*server*) :mysql)
            (set-sequence-position [berth] 10))
          (add-records))
  (:read (add-records)
         (print-records)))
