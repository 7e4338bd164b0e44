;;;; Statements with placeholders. One means its text with the literal of each value in place.

(in-package #:clsql-sys)

(document-readers
  (expression command "The statement of a COMMAND-OBJECT.")
  (parameters command "The values for the placeholders of a COMMAND-OBJECT.")
  (prepared-name command "The label of a COMMAND-OBJECT.")
  (has-been-prepared command "A flag of a COMMAND-OBJECT, for a back end that keeps statements."))

(defclass command-object (%sql-expression)
  ((expression :initarg :expression :initform nil :accessor expression)
   (parameters :initarg :parameters :initform '() :accessor parameters)
   (prepared-name :initarg :prepared-name :initform "" :accessor prepared-name)
   (has-been-prepared :initarg :has-been-prepared :initform nil :accessor has-been-prepared))
  (:documentation "A statement with a value for each of its placeholders."))

(defun command-object (expression &optional parameters (prepared-name ""))
  "A statement for QUERY, EXECUTE-COMMAND or DO-QUERY, with PARAMETERS for the placeholders ?, ?1 or
$1 in EXPRESSION. Nothing is kept on the server, so PREPARED-NAME is only a label."
  (make-instance 'command-object :expression expression :parameters parameters
                                 :prepared-name prepared-name))

(defun reset-command-object (command)
  "Clears COMMAND's HAS-BEEN-PREPARED."
  (setf (has-been-prepared command) nil))

(defgeneric prepare-sql-parameter (value)
  (:documentation "What stands for VALUE as a parameter, where :NULL is NULL.")
  (:method (value)
    (typecase value
      (null :null)
      ((member t :null) value)
      ;; Never the name of a column.
      (symbol (symbol-name value))
      (t value))))

(defun split-at-placeholders (text database)
  "SQL text and the numbers of placeholders, by turns."
  (let* ((type (dialect-type (database-dialect database)))
         (plain (sql-split-at-placeholders text type nil))
         (escaped (if (find #\\ text) (sql-split-at-placeholders text type t) plain))
         (real (and database (session-database (session database)))))
    (if (and (not (equal plain escaped))
             (typep real 'driver-database)
             (sql-driver-backslash-escapes-p (database-handle real)))
        escaped
        plain)))

(defun placeholder-count (parts)
  (let ((positions (remove-if #'stringp parts)))
    (when (member 0 positions)
      (user-error "The parameters of a statement are numbered from 1."))
    (reduce #'max positions :initial-value 0)))

(defun parameter-binds-p (value before)
  "See PLAIN-TEST-P. BEFORE is the text up to VALUE."
  (not (or (typep value '%sql-expression) (and (small-integer-p value) (find #\= before)))))

(defun output-filled (parts values database)
  "A literal must not run into its neighbours, as -1 would after a minus sign, to start a comment."
  (flet ((gap (text index)
           (when (and (< -1 index (length text)) (not (find (char text index) " (),=")))
             (emit " "))))
    (loop for (before position after next) on parts by #'cddr
          do (emit before)
             (when position
               (let* ((value (elt values (1- position)))
                      (negative-p (and (realp value)
                                       (minusp (if (floatp value) (float-sign value) value)))))
                 (gap before (1- (length before)))
                 (let ((*binding-stream* (and (parameter-binds-p value before) *binding-stream*)))
                   (if negative-p
                       (output-list (list value) database)
                       (output-operand value database)))
                 (gap (if (and next (string= after "")) "?" after) 0))))))

(defmethod output-sql ((command command-object) database)
  (let* ((parts (split-at-placeholders (statement-sql (expression command) database) database))
         (count (placeholder-count parts))
         (values (map 'vector (lambda (value)
                                (let ((prepared (prepare-sql-parameter value)))
                                  (if (eq prepared :null) nil prepared)))
                      (parameters command))))
    (unless (= count (length values))
      (user-error "The statement has ~d parameter~:p, and was given ~d value~:p."
                  count (length values)))
    (output-parts parts values database)))

(defun output-parts (parts values database)
  (if (and (eq *binding-stream* *sql-stream*) (sql-may-bind-p parts))
      (output-filled parts values database)
      (with-literal-values (output-filled parts values database))))
