;;;; What each object's columns held when it was read. A slot's type may not hold all of that: the
;;;; zone of a time, a Boolean that is NULL or 2, octets that are not text. So a slot that has not
;;;; changed is saved as its column was read.

(in-package #:clsql-sys)

(defstruct (record (:constructor make-record (dialect columns row)) (:copier nil) (:predicate nil))
  "COLUMNS and the start of ROW become CELLS when those are first needed. Most never are."
  dialect columns row (cells '()))

(defstruct (cell (:constructor make-cell (slot-name read &aux (latest read)))
                 (:copier nil)
                 (:predicate nil))
  slot-name
  ;; The value as it was read, or :UNKNOWN.
  read
  ;; That, or what has been written since.
  latest)

(defun slot-cell (slot-name cells)
  (dolist (cell cells)
    (when (eq (cell-slot-name cell) slot-name)
      (return cell))))

(defun find-cell (column cells)
  (slot-cell (column-slot-name column) cells))

(defun object-cells (object)
  (let ((record (sql-attachment object)))
    (when (and record (record-columns record))
      (loop with older = (record-cells record)
            for column in (shiftf (record-columns record) '())
            for value in (shiftf (record-row record) '())
            for cell = (find-cell column older)
            do (if cell
                   (setf (cell-read cell) value
                         (cell-latest cell) value)
                   (push (make-cell (column-slot-name column) value) (record-cells record)))))
    (and record (record-cells record))))

(defun remember-row (object columns row database)
  (let ((record (make-record (database-dialect database) columns row)))
    (setf (record-cells record) (object-cells object))
    (sql-attach object record)))

(defun note-slot-set (object slot-name)
  "To set a slot that NULL had made false, or its :VOID-VALUE, is to mean that value."
  (let ((cell (slot-cell slot-name (object-cells object))))
    (when (and cell (null (cell-read cell)))
      (setf (cell-read cell) :unknown))))

(defun note-written (object columns values)
  (loop with cells = (object-cells object)
        for column in columns
        for value in values
        for cell = (find-cell column cells)
        when cell
          do (setf (cell-latest cell) value)))

(defun same-stored-p (value other)
  (equal (comparable value) (comparable other)))

(defun changed-columns (object columns row)
  "Those of COLUMNS in which ROW differs from what OBJECT last read or wrote."
  (loop with cells = (object-cells object)
        for column in columns
        for value in row
        for cell = (find-cell column cells)
        unless (and cell (same-stored-p value (cell-latest cell)))
          collect column))

(defun cells-for (object database)
  "What one kind of database gave may mean nothing to another."
  (let ((record (sql-attachment object)))
    (and record (eq (record-dialect record) (database-dialect database)) (object-cells object))))

(defun unchanged-p (object column cell database)
  (and cell
       (not (eq (cell-read cell) :unknown))
       (null (column-writer column))
       (let ((value (slot-value object (column-slot-name column)))
             (loaded (loaded-value (cell-read cell) column database)))
         (cond ((equal value loaded))
               ((not (and value loaded)) nil)
               ((member (column-type-head column) '(wall-time date)) (equalp value loaded))
               ((or (and (stringp value) (stringp loaded))
                    (and (integerp value) (integerp loaded))
                    (and (typep value 'double-float) (typep loaded 'double-float)))
                nil)
               (t (equal (value-identity value column database)
                         (ignore-errors (value-identity loaded column database))))))))

(defun zoned-p (text)
  "True of a time that ends in its offset from UTC."
  (let ((colon (position #\: text)))
    (and colon (find-if (lambda (character) (find character "+-Z")) text :start colon))))

(defun in-form-of (read stored)
  "A changed value takes the form that the column had: octets stay octets, and a time whose zone
moved it to UTC says that it is in UTC."
  (cond ((and (stringp stored) (typep read 'octets)) (sql-text-octets stored))
        ((and (stringp read) (typep stored 'wall-time) (zoned-p read))
         (concatenate 'string (iso-timestring stored) "+00:00"))
        (t stored)))

(defun column-values (object columns database)
  "What the database gets for COLUMNS of OBJECT."
  (loop with cells = (cells-for object database)
        for column in columns
        for cell = (find-cell column cells)
        collect (if (unchanged-p object column cell database)
                    (cell-read cell)
                    (in-form-of (and cell (cell-read cell))
                                (stored-value (slot-value object (column-slot-name column))
                                              column database)))))

(defun columns-worth-writing (object part columns test database)
  "Where even the value as read may differ from what is stored, a column that still reads the same
is left alone. TEST picks out the row."
  (let* ((inexact-p (dialect-reads-inexactly-p (database-dialect database)))
         (cells (and inexact-p (cells-for object database)))
         (doubtful (loop for column in columns
                         for cell = (find-cell column cells)
                         when (and cell
                                   (funcall inexact-p (cell-read cell))
                                   (unchanged-p object column cell database))
                           collect column)))
    (loop for column in doubtful
          for value in (and doubtful (fetch-columns part doubtful test database))
          when (same-stored-p value (cell-read (find-cell column cells)))
            do (setf columns (remove column columns)))
    columns))

(defun computed-columns (table database)
  "The names of the columns of TABLE that no one may set. A transaction asks only once."
  (let ((query (dialect-computed-columns-query (database-dialect database)))
        (transaction (first (last (own-transactions database)))))
    (flet ((ask ()
             (and query (values (fetch-rows (funcall query table) database :flatp t)))))
      (if (and transaction (dialect-fault-aborts-p (database-dialect database)))
          (rest (or (assoc table (transaction-computed-columns transaction) :test #'equal)
                    (first (push (cons table (ask)) (transaction-computed-columns transaction)))))
          (ask)))))

(defun remove-computed (object part columns database)
  "COLUMNS without those that the database computes, unless their slots are known to have changed."
  (let ((names (and columns (computed-columns (part-table part) database))))
    (remove-if (lambda (column)
                 (and (member (plain-name (column-name column)) names :test #'string-equal)
                      (let ((cell (find-cell column (cells-for object database))))
                        (or (null cell) (unchanged-p object column cell database)))))
               columns)))
