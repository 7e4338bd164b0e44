;;;; Recording statements and results on streams, and the STATUS report.

(in-package #:clsql-sys)

(defun write-record (stream database arrow object)
  (let ((*print-base* 10) (*print-radix* nil) (*print-pretty* nil))
    (format stream "~&;; ~a ~a ~a ~a~%"
            (iso-timestring (get-time)) (database-name database) arrow object)))

(defun recording-slots (type)
  (case type
    (:commands '(command-recording-stream))
    (:results '(result-recording-stream))
    (:both '(command-recording-stream result-recording-stream))
    (t (user-error "The recording type ~s is not :COMMANDS, :RESULTS or :BOTH." type))))

(defun recording-streams (database slot)
  (let ((broadcast (slot-value database slot)))
    (and broadcast (broadcast-stream-streams broadcast))))

(defun change-recording (database type function)
  "FUNCTION gives the new list of streams from the old one."
  (dolist (slot (recording-slots type))
    (setf (slot-value database slot)
          (apply #'make-broadcast-stream (funcall function (recording-streams database slot))))))

(defun start-sql-recording (&key (type :commands) (database *default-database*))
  "Starts to write DATABASE's :COMMANDS, :RESULTS or :BOTH to *STANDARD-OUTPUT*."
  (with-open-database (database)
    (change-recording database type (constantly (list *standard-output*)))
    (values)))

(defun stop-sql-recording (&key (type :commands) (database *default-database*))
  "Stops recording DATABASE's :COMMANDS, :RESULTS or :BOTH."
  (with-open-database (database)
    (dolist (slot (recording-slots type) (values))
      (setf (slot-value database slot) nil))))

(defun sql-recording-p (&key (type :commands) (database *default-database*))
  "True if DATABASE's :COMMANDS, :RESULTS, :BOTH or :EITHER are being recorded."
  (with-open-database (database)
    (with-slots (command-recording-stream result-recording-stream) database
      (and (case type
             (:commands command-recording-stream)
             (:results result-recording-stream)
             (:both (and command-recording-stream result-recording-stream))
             (:either (or command-recording-stream result-recording-stream)))
           t))))

(defun add-sql-stream (stream &key (type :commands) (database *default-database*))
  "Records on STREAM too, where T is *STANDARD-OUTPUT*, and returns it."
  (with-open-database (database)
    (let ((stream (if (eq stream t) *standard-output* stream)))
      (change-recording database type (lambda (streams) (adjoin stream streams)))
      stream)))

(defun delete-sql-stream (stream &key (type :commands) (database *default-database*))
  "Stops recording on STREAM, where T is *STANDARD-OUTPUT*, and returns it."
  (with-open-database (database)
    (let ((stream (if (eq stream t) *standard-output* stream)))
      (dolist (slot (recording-slots type) stream)
        (when (slot-value database slot)
          (setf (slot-value database slot)
                (apply #'make-broadcast-stream
                       (remove stream (recording-streams database slot)))))))))

(defun list-sql-streams (&key (type :commands) (database *default-database*))
  "The streams on which DATABASE's :COMMANDS, :RESULTS or :BOTH are recorded."
  (with-open-database (database)
    (loop for slot in (recording-slots type)
          append (recording-streams database slot))))

(defun sql-stream (&key (type :commands) (database *default-database*))
  "The broadcast stream for DATABASE's :COMMANDS or :RESULTS, or NIL."
  (with-open-database (database)
    (when (eq type :both)
      (user-error "Commands and results have a stream each, so the type cannot be :BOTH."))
    (slot-value database (first (recording-slots type)))))

(defun status-row (database full)
  (list* (if (eq database *default-database*) "*" " ")
         (database-name database)
         (string-downcase (database-type database))
         (string-downcase (find-if (lambda (type) (sql-recording-p :type type :database database))
                                   '(:both :commands :results)))
         (and full
              (list (if (conn-pool database) "t" "nil")
                    (format nil "~d" (length (list-tables :database database)))
                    (format nil "~d" (length (list-views :database database)))))))

(defun status (&optional full)
  "Prints a table of the open databases. FULL adds pooling, and the numbers of tables and views."
  (format t "~&CLSQL STATUS: ~a~%" (iso-timestring (get-time)))
  (when *connected-databases*
    (let* ((titles (list* " " "DATABASE" "TYPE" "RECORDING"
                          (and full '("POOLED" "TABLES" "VIEWS"))))
           (rows (loop for database in *connected-databases* collect (status-row database full)))
           (widths (column-widths (cons titles rows)))
           (rule (make-string (+ (reduce #'+ widths) (* 2 (1- (length widths))))
                              :initial-element #\-)))
      (flet ((print-row (row)
               (format t "~:{~va  ~}~%" (mapcar #'list widths row))))
        (write-line rule)
        (print-row titles)
        (write-line rule)
        (mapc #'print-row rows)
        (write-line rule))))
  (values))

(defun column-widths (rows)
  (let ((widths (mapcar (constantly 0) (first rows))))
    (dolist (row rows widths)
      (map-into widths (lambda (width cell) (max width (length (princ-to-string cell))))
                widths row))))

(defun print-query (query-expression &key titles (formats t) (sizes t) (stream t)
                                       (database *default-database*))
  "Prints the rows of a query as a table, under TITLES. SIZES are the widths of the columns, or T to
fit them. FORMATS has a format string for each column, which is given the width if it has a ~V."
  (with-open-database (database)
    (let* ((rows (query query-expression :database database :result-types nil :field-names nil))
           (lines (if (and titles rows) (cons titles rows) rows))
           (widths (if (eq sizes t) (column-widths lines) sizes)))
      (dolist (line lines (values))
        (loop for cell in line
              for index from 0
              for width = (nth index widths)
              for control = (or (and (listp formats) (nth index formats)) "~va ")
              do (if (search "~v" control :test #'char-equal)
                     (format stream control (or width 0) cell)
                     (format stream control cell)))
        (format stream "~%")))))
