;;; Debian's clsql-odbc (apt-get install cl-sql-odbc libsqliteodbc), on a file in this folder.
(defpackage :through-odbc (:use :cl :clsql))
(in-package :through-odbc)
(file-enable-sql-reader-syntax)

(connect '(nil nil nil :connection-string "Driver=SQLite3;Database=odbc.db") :database-type :odbc)
(def-view-class part ()
  ((id :db-kind :key :type integer :initarg :id)
   (name :type string :initarg :name)))
(create-view-from-class 'part)
(update-records-from-instance (make-instance 'part :id 1 :name "it's"))
(block undo
  (with-transaction ()
    (delete-records :from [part])
    (return-from undo)))

(let ((*print-pretty* nil))
  (print (list (list-tables) (list-attributes [part]) (select [*] :from [part])
               (map-query 'list #'second [select [*] :from [part]])
               (progn (create-sequence [ticket])
                      (list (sequence-next [ticket]) (sequence-next [ticket])))
               (slot-value (caar (select 'part)) 'name))))
(disconnect)
