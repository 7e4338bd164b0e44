;;;; A bookshop's stock and sales, on any of the three databases.
;;;;
;;;;   cleat bookshop.lisp                                    SQLite, in memory
;;;;   cleat bookshop.lisp sqlite3 shop.db
;;;;   cleat bookshop.lisp postgresql HOST DATABASE USER PASSWORD [PORT]
;;;;   cleat bookshop.lisp mysql HOST DATABASE USER PASSWORD [PORT]
;;;;
;;;; It creates the tables SHOP_AUTHOR and SHOP_BOOK, and drops them at the end.

(require :clsql)

(defpackage :bookshop (:use :cl :clsql))
(in-package :bookshop)
(file-enable-sql-reader-syntax)

(def-view-class author ()
  ((id :db-kind :key :type integer :db-constraints (:not-null :auto-increment) :reader id)
   (name :type (varchar 60) :initarg :name :reader name)
   (books :db-kind :join :reader books
          :db-info (:join-class book :home-key id :foreign-key author-id)))
  (:base-table shop-author))

(def-view-class book ()
  ((id :db-kind :key :type integer :db-constraints (:not-null :auto-increment) :reader id)
   (author-id :type integer :initarg :author-id)
   (title :type (varchar 80) :initarg :title :reader title)
   (published :type date :initarg :published :reader published)
   (stock :type integer :initarg :stock :db-constraints "CHECK (stock >= 0)" :reader stock))
  (:base-table shop-book))

(defun add-author (name &rest books)
  "Each of BOOKS is (title date stock)."
  (let ((author (make-instance 'author :name name)))
    (with-transaction ()
      (update-records-from-instance author)
      (loop for (title date stock) in books
            do (update-records-from-instance
                (make-instance 'book :author-id (id author) :title title :stock stock
                                     :published (parse-datestring date)))))))

(defun sell (&rest titles)
  "Sells a copy of each title, or none if one of them has run out."
  (handler-case (with-transaction ()
                  (dolist (title titles)
                    (update-records [shop-book] :av-pairs `((stock ,[- [stock] 1]))
                                                :where [= [title] title]))
                  (format t "Sold ~{~a~^ and ~}.~%" titles))
    (sql-database-data-error ()
      (format t "Could not sell ~{~a~^ and ~}.~%" titles))))

(defun report ()
  (dolist (author (select 'author :order-by [name] :flatp t))
    (format t "~a~%" (name author))
    (dolist (book (sort (copy-list (books author)) #'date< :key #'published))
      (format t "  ~a (~d): ~d left~%"
              (title book) (date-element (published book) :year) (stock book))))
  (loop for (count) being each tuple of [select [count [*]] :from [shop-book] :where [= [stock] 0]]
        do (format t "Sold out: ~d~%" count)))

(destructuring-bind (&optional (type "sqlite3") &rest spec) ext:*args*
  (connect (or spec '(":memory:")) :database-type (intern (string-upcase type) :keyword)))

(mapc #'create-view-from-class '(author book))
(unwind-protect
     (progn (add-author "Austen, Jane" '("Persuasion" "1817-12-20" 1) '("Emma" "1815-12-23" 3))
            (add-author "Zola, Émile" '("L'Œuvre" "1886-03-31" 2))
            (sell "Emma" "Persuasion")
            (sell "L'Œuvre" "Persuasion")
            (report))
  (mapc #'drop-view-from-class '(author book))
  (disconnect))
