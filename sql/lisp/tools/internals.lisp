;;;; Names that 6.7 does not export, and that programs and libraries use all the same.

(in-package #:clsql-sys)

(defun listify (object)
  (as-list object))

(defun substitute-chars-strings (string replacements)
  "REPLACEMENTS is an alist of a string for each character that is to be replaced."
  (format nil "~{~a~}" (map 'list (lambda (character)
                                    (or (cdr (assoc character replacements)) character))
                            string)))

(defun substitute-char-string (string character replacement)
  (substitute-chars-strings string (list (cons character replacement))))

(defun substitute-string-for-char (string character replacement)
  (substitute-char-string string character replacement))

(defun replace-all (string part replacement &key (test #'char=))
  (with-output-to-string (stream)
    (loop for start = 0 then (+ found (length part))
          for found = (and (plusp (length part)) (search part string :start2 start :test test))
          do (write-string string stream :start start :end found)
          while found
          do (write-string replacement stream))))

(defun remove-keyword-arg (arguments keyword)
  (let ((position (position keyword arguments)))
    (if position
        (append (subseq arguments 0 position) (nthcdr (+ position 2) arguments))
        arguments)))

(defun read-decimal-value (string)
  (read-stored-number string))

(defun %get-int (value)
  (if (stringp value) (parse-integer value :junk-allowed t) (values (truncate value))))

;;; Transactions

(defun mark-transaction-committed (database)
  "For a program that ends a transaction itself, and asks TRANSACTION-STATUS which way."
  (let ((transaction (transaction database)))
    (and transaction (setf (transaction-status transaction) :committed))))

;;; The reader

(defvar *sql-macro-open-char* #\[)
(defvar *sql-macro-close-char* #\])

(defvar *original-readtable* nil
  "Programs clear this to get past 6.7's flag for the syntax. There is no such flag here.")

(defun sql-reader-open (stream character)
  (read-open-bracket stream character))

(defun %enable-sql-reader-syntax ()
  (switch-syntax t nil))

(defun %disable-sql-reader-syntax ()
  (switch-syntax nil nil))

;;; View classes

(defun to-class (designator)
  (typecase designator
    (class designator)
    (symbol (find-class designator))
    (t (class-of designator))))

(defun key-slot-p (slot)
  (eq (view-class-slot-db-kind slot) :key))

(defun key-or-base-slot-p (slot)
  (member (view-class-slot-db-kind slot) '(:key :base)))

(defun join-slot-p (slot)
  (eq (view-class-slot-db-kind slot) :join))

(defun join-slot-class-name (slot)
  (join-slot-info-value slot :join-class))

(defun join-slot-class (slot)
  (find-class (join-slot-class-name slot)))

(defun join-slot-retrieval-method (slot)
  (and (join-slot-p slot) (join-slot-info-value slot :retrieval)))

(defgeneric key-slots (class)
  (:method ((class standard-db-class))
    (mapcar #'column-slot (let ((part (first (last (mapping-parts (class-mapping class))))))
                            (and part (part-keys part))))))

(defun keyslots-for-class (class)
  (key-slots class))

(defun normalizedp (class)
  (slot-value class 'normalized-p))

(defun ordered-class-direct-slots (class)
  (class-direct-slots class))

(defun slotdef-for-slot-with-class (slot class)
  (find (to-slot-name slot) (ordered-class-slots (to-class class)) :key #'slot-definition-name))

(defun slotdefs-for-slots-with-class (slots class)
  (remove nil (loop for slot in slots collect (slotdef-for-slot-with-class slot class))))

(defun easy-slot-value (object slot)
  (let ((name (to-slot-name slot)))
    (and (slot-boundp object name) (slot-value object name))))

(defun (setf easy-slot-value) (value object slot)
  (setf (slot-value object (to-slot-name slot)) value))

(defun db-value-from-slot (slot value database)
  (stored-value value (slot-column slot nil) database))

(defun generate-attribute-reference (class slot &optional database)
  (declare (ignore database))
  (column-attribute (column-of-slot slot (class-mapping class))))

(defun key-qualifier-for-instance (object &key (database *default-database*) this-class)
  (key-test object (class-part (or this-class (class-of object))) database))

(defun get-join-slots (class &optional retrieval)
  (remove-if-not (lambda (slot)
                   (and (join-slot-p slot)
                        (member retrieval (list nil (join-slot-retrieval-method slot)))))
                 (ordered-class-slots (to-class class))))

(defun immediate-join-slots (class)
  (get-join-slots class :immediate))

(defun find-all (view-classes &rest options)
  (apply #'select (append view-classes options '(:caching nil))))

(defun fault-join-slot (class object slot)
  (fetch-join object (find-join slot (class-mapping class))))

;;; Expressions

(defun make-query (&rest arguments)
  (apply #'sql-query arguments))

(defun make-sql-insert (&key into attrs vals av-pairs subquery)
  (multiple-value-bind (attributes values) (attributes-and-values attrs vals av-pairs)
    (make-instance 'sql-insert :into into :attributes attributes :values values :query subquery)))

(defun escaped (identifier)
  (identifier-text identifier))

(defun unescaped (identifier)
  (plain-name identifier))

(defun database-identifier-equal (name other &optional database)
  (string-equal (unescaped-database-identifier name database)
                (unescaped-database-identifier other database)))

(defvar *output-hash* (make-hash-table :test 'equal)
  "6.7's cache of the text of expressions, which programs clear. It stays empty.")

(defgeneric output-sql-hash-key (expression database)
  (:documentation "6.7 caches the text of an expression under this. No text is cached here.")
  (:method (expression database)
    (declare (ignore expression database))
    nil))

(defun generate-sql-reference (&rest parts)
  (read-identifier parts))

(defun join-clauses (function clauses)
  (let ((tests (loop for clause in clauses
                     when clause
                       collect (if (stringp clause) (sql-expression :string clause) clause))))
    (if (rest tests) (apply function tests) (first tests))))

(defun clsql-ands (clauses)
  (join-clauses #'sql-and clauses))

(defun clsql-ors (clauses)
  (join-clauses #'sql-or clauses))

(defun clsql-and (&rest clauses)
  (clsql-ands clauses))

(defun clsql-or (&rest clauses)
  (clsql-ors clauses))

;;; Times

(defun date->time (date)
  (date-time date))

(defun time->date (time)
  (time-date time))

(defun iso-datestring (date)
  (multiple-value-bind (year month day) (date-ymd date)
    (format nil "~4,'0d-~2,'0d-~2,'0d" year month day)))

(defun days-in-month (month year &key careful)
  (declare (ignore careful))
  (- (gregorian-to-mjd (1+ (mod month 12)) 1 (if (= month 12) (1+ year) year))
     (gregorian-to-mjd month 1 year)))

(defun leap-year? (year)
  (= (days-in-month 2 year) 29))

(defun day-of-year (year month day &key careful)
  (declare (ignore careful))
  (- (gregorian-to-mjd month day year) (gregorian-to-mjd 1 1 year) -1))

(defvar *day-names* '("Sunday" "Monday" "Tuesday" "Wednesday" "Thursday" "Friday" "Saturday"))
(defvar *month-names* (cons "" (loop for month from 1 to 12 collect (month-name month))))

(defun day-name (index)
  (nth index *day-names*))

(defun parse-iso-8601-time (string)
  (parse-timestring string))

(defun parse-iso-8601-duration (string)
  (parse-timestring string))

(defun duration- (duration &rest durations)
  (flet ((rest-of (key)
           (reduce #'- (cons duration durations) :key key)))
    (make-duration :year (rest-of #'duration-year) :month (rest-of #'duration-month)
                   :usec (rest-of #'duration-to-usec))))

(defun time/= (&rest times)
  (loop for (time . others) on times
        never (member time others :test #'time=)))

(defun date/= (&rest dates)
  (apply #'time/= (mapcar #'date-time dates)))
