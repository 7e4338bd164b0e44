;;;; Cursors: what a back end does for one, what the drivers do, and the object that programs read.

(in-package #:clsql-sys)

(defgeneric database-query-result-set (query-expression database &key full-set result-types)
  (:documentation "Begins a query. Returns an object for DATABASE-STORE-NEXT-ROW, the number of
columns and, if FULL-SET is true and the back end knows it, the number of rows.")
  (:method (query database &key full-set result-types)
    (declare (ignore full-set))
    (let ((rows (database-query query database result-types nil)))
      (values (cons :rows rows) (length (first rows)) (length rows)))))

(defgeneric database-store-next-row (result-set database list)
  (:documentation "Fills LIST with the next row and returns it, or returns NIL after the last.")
  (:method (result-set database list)
    (declare (ignore database))
    (and (rest result-set) (replace list (pop (rest result-set))))))

(defgeneric database-dump-result-set (result-set database)
  (:documentation "Releases what DATABASE-QUERY-RESULT-SET made.")
  (:method (result-set database)
    (declare (ignore result-set database))
    t))

(defstruct (result-set (:constructor make-result-set (cursor)) (:copier nil) (:predicate nil))
  cursor
  ;; What is left of the last batch.
  (rows '()))

(defmethod database-query-result-set (statement (database driver-database)
                                      &key full-set result-types)
  (declare (ignore full-set))
  (multiple-value-bind (cursor width)
      (call-driver sql-driver-open-cursor statement database result-types)
    (values (make-result-set cursor) width nil)))

(defmethod database-store-next-row (result-set (database driver-database) list)
  (unless (result-set-rows result-set)
    (setf (result-set-rows result-set) (sql-driver-next-rows (result-set-cursor result-set))))
  (and (result-set-rows result-set) (replace list (pop (result-set-rows result-set)))))

(defmethod database-dump-result-set (result-set (database driver-database))
  (sql-driver-close-cursor (result-set-cursor result-set))
  t)

(note-own-methods 'database-query-result-set 'database-store-next-row)

(defstruct (cursor (:constructor make-cursor (&key rows more release transform))
                   (:copier nil)
                   (:predicate nil))
  "When ROWS runs out, the function MORE gives the next batch. Each row goes through TRANSFORM."
  rows more release transform)

(defun open-row-cursor (statement database result-types &optional transform)
  (record-sql-command statement database)
  (multiple-value-bind (result-set width)
      (sending (sendable statement database :cursor-p t)
        (database-query-result-set sendable database :full-set nil :result-types result-types))
    (make-cursor :more (cond ((null result-set) nil)
                             ((and (typep database 'driver-database)
                                   (not (extended-p 'database-store-next-row)))
                              (lambda () (sql-driver-next-rows (result-set-cursor result-set))))
                             (t (lambda ()
                                  (let ((row (make-list width)))
                                    (and (database-store-next-row result-set database row)
                                         (list row))))))
                 :release (and result-set
                               (lambda () (database-dump-result-set result-set database)))
                 :transform transform)))

(defun open-cursor (query database result-types)
  (let ((database (open-database (or (and (not (stringp query)) (query-option query :database))
                                     database))))
    (cond ((null database) (make-cursor))
          ((stringp query) (open-row-cursor query database result-types))
          ((object-query-p query) (open-object-cursor query database))
          (t (open-row-cursor query database (query-result-types query result-types))))))

(declaim (inline next-row))
(defun next-row (cursor)
  "The next row as a list, or NIL after the last."
  (when (and (null (cursor-rows cursor)) (cursor-more cursor))
    (setf (cursor-rows cursor) (funcall (cursor-more cursor))))
  (let ((row (pop (cursor-rows cursor))))
    (if (and row (cursor-transform cursor))
        (funcall (cursor-transform cursor) row)
        row)))

(defun close-cursor (cursor)
  (when (cursor-release cursor)
    (funcall (cursor-release cursor))))
