;;;; Writing SQL. A value becomes a placeholder where the statement allows one, and otherwise a
;;;; literal, escaped for the connection. Nothing here heeds the printer's variables.

(in-package #:clsql-sys)

(defclass %sql-expression () ()
  (:documentation "An expression of the symbolic syntax."))

(defvar *pieces* '()
  "The strings that have been written, newest first. This is several times quicker than a stream.")

(defvar *parameters* nil
  "NIL while values are written as literals. Otherwise (count . values), the newest value first.")

(defconstant +parameter-limit+ 2000
  "Further values become literals, so that no database's own limit is reached.")

(defgeneric output-sql (expression database)
  (:documentation "Writes EXPRESSION through EMIT, as SQL for DATABASE, which may be NIL."))

(declaim (inline emit))
(defun emit (text)
  (push text *pieces*))

(defmacro with-sql-output (&body body)
  `(let ((*pieces* '()))
     ,@body
     (sql-join-reversed *pieces*)))

(defmacro with-literal-values (&body body)
  `(let ((*parameters* nil))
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
  (with-sql-output
    (with-literal-values (output-sql expression database))))

(defun render-statement (statement database)
  "The text of STATEMENT with placeholders, and the list of their values."
  (unless (typep statement '%sql-expression)
    (user-error "~s is neither a string nor an SQL expression." statement))
  (let ((*parameters* (list 0)))
    (values (with-sql-output
              (output-sql statement database))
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
  (flet ((special-p (character) (find character characters)))
    (if (find-if #'special-p string)
        (with-output-to-string (stream)
          (loop for character across string
                do (write-char character stream)
                   (when (special-p character)
                     (write-char character stream))))
        string)))

(defun sql-escape-quotes (string)
  "STRING with each single quote doubled."
  (double-characters string "'"))

(defun number-to-sql-string (number)
  "NUMBER as SQL. A ratio becomes the nearest double."
  (etypecase number
    (integer (format nil "~d" number))
    (float (sql-float-text number))
    (ratio (sql-float-text (coerce number 'double-float)))
    (string number)))

(defun output-number-literal (number database)
  (let ((text (number-to-sql-string number)))
    (cond ((and (eq (database-dialect database) :postgresql)
                (member text '("-0.0" "Infinity" "-Infinity" "NaN") :test #'string=))
           (emit (format nil "CAST('~a' AS FLOAT8)" text)))
          ((digit-char-p (char text (1- (length text)))) (emit text))
          ((and (eq (database-dialect database) :sqlite3) (string/= text "NaN"))
           (emit (if (plusp number) "9e999" "-9e999")))
          (t (user-error "The database cannot hold the number ~a." text)))))

(defun output-string-literal (string database)
  (let* ((dialect (database-dialect database))
         (handle (and database (database-handle database)))
         (nul (position (code-char 0) string))
         (backslashes-p (and (find #\\ string)
                             (if handle
                                 (sql-driver-backslash-escapes-p handle)
                                 (eq dialect :mysql)))))
    (cond ((and nul (not (eq dialect :postgresql)))
           (emit (if (eq dialect :mysql) "_utf8mb4 " "CAST("))
           (output-octets-literal (sql-text-octets string) database)
           (emit (if (eq dialect :mysql) "" " AS TEXT)")))
          (t (emit (if (and backslashes-p (eq dialect :postgresql)) "E'" "'"))
             (emit (double-characters string (if backslashes-p "'\\" "'")))
             (emit "'")))))

(defun output-octets-literal (octets database)
  (let ((postgresql-p (eq (database-dialect database) :postgresql)))
    (emit (if postgresql-p "decode('" "X'"))
    (emit (with-output-to-string (stream)
            (loop for octet across octets
                  do (write-char (digit-char (ash octet -4) 16) stream)
                     (write-char (digit-char (logand octet 15) 16) stream))))
    (emit (if postgresql-p "','hex')" "'"))))

;;; Values

(defun output-placeholder (value database)
  "Makes VALUE a parameter and returns true, unless it has to be a literal."
  (let ((parameters *parameters*))
    (when (and parameters (< (car parameters) +parameter-limit+))
      (push value (cdr parameters))
      (incf (car parameters))
      (if (eq (database-dialect database) :postgresql)
          (emit (format nil "$~d" (car parameters)))
          (emit "?"))
      t)))

(defun output-string (string database)
  (unless (output-placeholder string database)
    (output-string-literal string database)))

(defun output-number (number database)
  (unless (and (typecase number
                 (integer (typep number '(signed-byte 64)))
                 ;; SQLite would take a NaN for NULL.
                 (t (= number number)))
               (output-placeholder number database))
    (output-number-literal number database)))

(defun stored-boolean (truth dialect)
  (if (eq dialect :mysql)
      (if truth 1 0)
      (if truth "t" "f")))

(defun output-list (items database)
  (emit "(")
  (do-separated (item items ",")
    (output-operand item database))
  (emit ")"))

(defgeneric database-output-sql (value database)
  (:documentation "The SQL for a value of a class that CLSQL does not know, as a string.")
  (:method (value database)
    (declare (ignore database))
    (user-error "An object of type ~s cannot be written as SQL." (type-of value))))

(defmethod output-sql (value database)
  (typecase value
    (string (output-string value database))
    (ratio (output-number (coerce value 'double-float) database))
    (real (output-number value database))
    (null (emit "NULL"))
    ((eql t) (output-sql (stored-boolean t (database-dialect database)) database))
    (keyword (output-string (symbol-name value) database))
    (symbol (emit (identifier-text value)))
    (character (output-string (string value) database))
    (cons (output-list value database))
    (octets (unless (output-placeholder value database)
              (output-octets-literal value database)))
    (vector (do-separated (item (coerce value 'list) ",")
              (output-operand item database)))
    (t (emit (database-output-sql value database)))))

;;; SQL given as text

(defclass sql (%sql-expression)
  ((text :initarg :string))
  (:documentation "SQL that is sent as it stands."))

(defmethod output-sql ((expression sql) database)
  (declare (ignore database))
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
