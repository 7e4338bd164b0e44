;;;; Writing SQL. A value is a literal that means the same in every mode of the connection, or a
;;;; placeholder where nothing could tell the two apart. Nothing here heeds the printer's variables.

(in-package #:clsql-sys)

(defclass %sql-expression () ()
  (:documentation "An expression of the symbolic syntax."))

(defvar *sql-stream* nil
  "The stream to which a method on OUTPUT-SQL writes.")

(defvar *binding-stream* nil
  "While this is *SQL-STREAM*, a value may be written as a placeholder.")

(defvar *parameters* nil
  "The number of placeholders so far, and then their values, newest first.")

(defconstant +parameter-limit+ 2000
  "Further values become literals, so that no database's own limit is reached.")

(defgeneric output-sql (expression database)
  (:documentation "Writes EXPRESSION to *SQL-STREAM*, as SQL for DATABASE, which may be NIL."))

(declaim (inline emit))
(defun emit (text)
  (write-string text *sql-stream*))

(defmacro with-sql-output (&body body)
  `(let ((*sql-stream* (make-string-output-stream)))
     ,@body
     (get-output-stream-string *sql-stream*)))

(defmacro with-literal-values (&body body)
  `(let ((*binding-stream* nil))
     ,@body))

(defmacro do-separated ((item list separator) &body body)
  "Runs BODY on each item of LIST, and writes SEPARATOR between them."
  (let ((tail (gensym "TAIL")))
    `(do ((,tail ,list (rest ,tail)))
         ((endp ,tail))
       (let ((,item (first ,tail)))
         ,@body)
       (when (rest ,tail)
         (emit ,separator)))))

(defun literal-sql (expression database)
  (with-sql-output (output-sql expression database)))

(defun sql-output (expression &optional (database *default-database*))
  (literal-sql expression database))

(defgeneric database-output-sql (value database)
  (:documentation "The SQL for VALUE, as a string. A method may add a class, or change one."))

(defun render-statement (statement database)
  (let ((*parameters* (list 0)))
    (values (with-sql-output
              (let ((*binding-stream* (and (not (extended-p 'database-output-sql)) *sql-stream*)))
                (output-sql statement database)))
            (nreverse (rest *parameters*)))))

(defun sql (&rest expressions)
  "The SQL of EXPRESSIONS, with a space between each and the next."
  (format nil "~{~a~^ ~}" (loop for expression in expressions
                                collect (literal-sql expression *default-database*))))

(defmethod print-object ((expression %sql-expression) stream)
  (print-unreadable-object (expression stream :type t)
    (write-string (or (ignore-errors (literal-sql expression nil)) "(malformed)") stream)))

(defmethod make-load-form ((expression %sql-expression) &optional environment)
  (make-load-form-saving-slots expression :environment environment))

;;; Literals

(deftype octets ()
  '(vector (unsigned-byte 8)))

(defun double-characters (string characters)
  (if (some (lambda (character) (find character string)) characters)
      (with-output-to-string (stream)
        (loop for character across string
              do (write-char character stream)
                 (when (find character characters)
                   (write-char character stream))))
      string))

(defun sql-escape-quotes (string)
  "STRING with each single quote doubled."
  (double-characters string "'"))

(defun quote-string (string)
  (concatenate 'string "'" (sql-escape-quotes string) "'"))

(defun escape-string-literal (string)
  (concatenate 'string "E'" (double-characters string "'\\") "'"))

(defun float-to-sql-string (float)
  "FLOAT as SQL, with its shortest digits."
  (sql-float-text float))

(defun number-to-sql-string (number)
  "NUMBER as SQL. A ratio becomes the nearest double."
  (etypecase number
    (integer (format nil "~d" number))
    (float (sql-float-text number))
    (ratio (sql-float-text (coerce number 'double-float)))
    (string number)))

(defun float-literal (float dialect)
  (let ((digits (sql-float-text float)))
    (cond ((funcall (dialect-float-literal dialect) float digits))
          ((digit-char-p (char digits (1- (length digits)))) digits)
          (t (user-error "The database cannot hold the number ~a." digits)))))

(defun stored-boolean (truth dialect)
  (if truth (dialect-true dialect) (dialect-false dialect)))

(defun output-list (items database)
  (emit "(")
  (do-separated (item items ",")
    (output-operand item database))
  (emit ")"))

(defmethod database-output-sql ((string string) database)
  (or (funcall (dialect-string-literal (database-dialect database)) string) (quote-string string)))

(defmethod database-output-sql ((number number) database)
  (typecase number
    (integer (format nil "~d" number))
    (float (float-literal number (database-dialect database)))
    (ratio (float-literal (coerce number 'double-float) (database-dialect database)))
    (t (call-next-method))))

(defmethod database-output-sql ((symbol symbol) database)
  (cond ((null symbol) "NULL")
        ((keywordp symbol) (database-output-sql (symbol-name symbol) database))
        (t (identifier-text symbol))))

(defmethod database-output-sql ((true (eql t)) database)
  (database-output-sql (stored-boolean t (database-dialect database)) database))

(defmethod database-output-sql ((character character) database)
  (database-output-sql (string character) database))

(defmethod database-output-sql ((list list) database)
  (if list (with-sql-output (output-list list database)) "NULL"))

(defmethod database-output-sql ((vector vector) database)
  (if (typep vector 'octets)
      (format nil (dialect-octets-literal (database-dialect database)) (sql-octets-hex vector))
      (with-sql-output (output-operands (coerce vector 'list) "," database))))

(defmethod database-output-sql ((expression %sql-expression) database)
  (literal-sql expression database))

;;; Times have a module of their own, which most programs never load.
(defmethod database-output-sql ((value structure-object) database)
  (let ((text (time-text value)))
    (if text (database-output-sql text database) (call-next-method))))

(defmethod database-output-sql (value database)
  (declare (ignore database))
  (user-error "An object of type ~s cannot be written as SQL." (type-of value)))

(note-own-methods 'database-output-sql)

;;; Values

(defun bindable-p (value)
  (typecase value
    (string t)
    (integer (typep value '(signed-byte 64)))
    ;; A NaN would be taken for NULL.
    (float (= value value))
    (octets t)))

(defun small-integer-p (value)
  "SQLite takes a comparison with one of these to match more rows, but only if it is a literal."
  (typep value '(integer -1 1)))

(defun output-placeholder (value)
  "Returns NIL if VALUE has to be a literal."
  (when (and (eq *binding-stream* *sql-stream*) (< (car *parameters*) +parameter-limit+))
    (push value (cdr *parameters*))
    (incf (car *parameters*))
    (emit "?")))

(defmethod output-sql (value database)
  (cond ((not (eq *binding-stream* *sql-stream*)) (emit (database-output-sql value database)))
        ((and (bindable-p value) (output-placeholder value)))
        ((consp value) (output-list value database))
        ((and (typep value 'structure-object) (time-text value))
         (output-sql (time-text value) database))
        (t (emit (database-output-sql value database))))
  t)

(defmethod output-sql ((expression %sql-expression) database)
  "A program's own class of expression may have a method on DATABASE-OUTPUT-SQL instead."
  (if (set-difference (compute-applicable-methods #'database-output-sql (list expression database))
                      (rest (get 'database-output-sql 'own-methods)))
      (emit (database-output-sql expression database))
      (user-error "There is no method on OUTPUT-SQL for ~s." (type-of expression))))

;;; SQL given as text

(defclass sql (%sql-expression)
  ((text :initarg :string))
  (:documentation "SQL that is sent as it stands."))

(defmethod output-sql ((expression sql) database)
  "Nothing is known of the text, such as whether it says INDEXED BY, so only literals follow it."
  (declare (ignore database))
  (when *binding-stream*
    (setf *binding-stream* nil))
  (emit (slot-value expression 'text)))

(defclass sql-template (%sql-expression)
  ((parts :initarg :parts :documentation "SQL text and values, by turns.")))

(defun sql-template (&rest parts)
  (make-instance 'sql-template :parts parts))

(defmethod output-sql ((template sql-template) database)
  (loop for (text . more) on (slot-value template 'parts) by #'cddr
        do (emit text)
           (when more
             (output-sql (first more) database))))
