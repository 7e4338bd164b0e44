;;;; Names of tables and columns. A symbol is written bare, with underscores for its hyphens, so
;;;; that the database folds its case. A string is quoted, and so is a symbol that is no plain name.

(in-package #:clsql-sys)

(defun sql-escape (identifier)
  "The name of IDENTIFIER, with underscores for its hyphens."
  (substitute #\_ #\- (string identifier)))

(defun quote-identifier (name)
  (when (find (code-char 0) name)
    (user-error "A name in SQL cannot hold the NUL character."))
  (concatenate 'string "\"" (double-characters name "\"") "\""))

(defun unquote-identifier (text)
  "The name that TEXT stands for, if it is one quoted identifier, and otherwise NIL."
  (let ((end (1- (length text))))
    (and (plusp end)
         (char= #\" (char text 0) (char text end))
         (do ((index 1 (1+ index))
              (characters '()))
             ((>= index end) (and (= index end) (coerce (nreverse characters) 'string)))
           (push (char text index) characters)
           (when (and (char= (char text index) #\")
                      (or (= (incf index) end) (char/= (char text index) #\")))
             (return nil))))))

(defun bare-name-p (name)
  "True of words joined by dots, of which the last may be a star."
  (let ((end (length name)))
    (and (plusp end)
         (dotimes (index end t)
           (let ((character (char name index))
                 (word-start-p (or (zerop index) (char= (char name (1- index)) #\.))))
             (unless (case character
                       (#\_ t)
                       ((#\. #\$) (not word-start-p))
                       (#\* (and word-start-p (= index (1- end))))
                       (t (alphanumericp character)))
               (return nil)))))))

(defun dialect-name-p (name)
  "True of `name` and [name], which are quoted already, and of PostgreSQL's name::type."
  (let ((end (1- (length name)))
        (cast (search "::" name)))
    (cond (cast (and (bare-name-p (subseq name 0 cast)) (bare-name-p (subseq name (+ cast 2)))))
          ((> end 1) (and (member (list (char name 0) (char name end)) '((#\` #\`) (#\[ #\]))
                                  :test #'equal)
                          (bare-name-p (substitute #\_ #\Space (subseq name 1 end))))))))

(defvar *symbol-texts* (make-hash-table :test 'eq)
  "The SQL of the interned symbols that have been written.")

(defun identifier-text (name)
  (typecase name
    (string (quote-identifier (or (unquote-identifier name) name)))
    ((and symbol (not null))
     (or (gethash name *symbol-texts*)
         (let* ((escaped (sql-escape name))
                (text (if (or (bare-name-p escaped) (dialect-name-p escaped))
                          escaped
                          (identifier-text escaped))))
           (when (symbol-package name)
             (setf (gethash name *symbol-texts*) text))
           text)))
    (%sql-expression (literal-sql name nil))
    (t (user-error "~s is not a name: it must be a string, a symbol or an SQL identifier." name))))

(defclass sql-ident (%sql-expression)
  ((name :initarg :name)
   (text :initform nil :documentation "The SQL, once it has been worked out."))
  (:documentation "A name in SQL. A :NAME that is a string is quoted."))

(defclass sql-ident-attribute (sql-ident)
  ((qualifier :initarg :qualifier :initform nil)
   (type :initarg :type :initform nil))
  (:documentation "The name of a column, perhaps with its table as :QUALIFIER."))

(defclass sql-ident-table (sql-ident)
  ((alias :initarg :table-alias :initform nil))
  (:documentation "The name of a table, perhaps with a :TABLE-ALIAS."))

(defclass %database-identifier (sql-ident) ())

(defgeneric database-identifier (name &optional database find-class-p)
  (:documentation "The identifier for NAME, which may also be a view class, an instance or a slot
definition. With FIND-CLASS-P, a symbol that names a view class stands for its table.")
  (:method (name &optional database find-class-p)
    (cond ((typep name '%database-identifier) name)
          ((and find-class-p (symbolp name) (find-class name nil) (view-class-name-p name))
           (database-identifier (find-class name) database))
          (t (make-instance '%database-identifier :name name)))))

(defun escaped-database-identifier (name &optional database find-class-p)
  (identifier-text (database-identifier name database find-class-p)))

(defun unescaped-database-identifier (name &optional database find-class-p)
  (plain-name (database-identifier name database find-class-p)))

(defun joined-identifiers (first separator second)
  (if (and first second)
      (concatenate 'string (identifier-text first) separator (identifier-text second))
      (identifier-text (or first second))))

(defmethod output-sql ((identifier sql-ident) database)
  (declare (ignore database))
  (with-slots (name text qualifier alias) identifier
    (emit (or text
              (setf text (typecase identifier
                           (sql-ident-attribute (joined-identifiers qualifier "." name))
                           (sql-ident-table (joined-identifiers name " " alias))
                           (t (identifier-text name))))))))

(defun output-name (name database)
  "Writes NAME where SQL wants a table or a column, so that a string is no value."
  (if (typep name '(or %sql-expression cons))
      (output-operand name database)
      (emit (identifier-text name))))

(defun as-attribute (name)
  (if (typep name '(or string symbol))
      (make-instance 'sql-ident-attribute :name name)
      name))

(defun name-parts (name)
  "The schema (or NIL) and the name that NAME stands for, unquoted, and whether case matters."
  (typecase name
    (sql-ident (multiple-value-bind (schema text quoted-p) (name-parts (slot-value name 'name))
                 (let ((qualifier (and (typep name 'sql-ident-attribute)
                                       (slot-value name 'qualifier))))
                   (values (if qualifier (plain-name qualifier) schema) text quoted-p))))
    (sql (name-parts (make-symbol (slot-value name 'text))))
    (t (let* ((text (identifier-text name))
              (unquoted (unquote-identifier text))
              (dot (position #\. text :from-end t)))
         (cond (unquoted (values nil unquoted t))
               (dot (values (subseq text 0 dot) (subseq text (1+ dot)) nil))
               (t (values nil text nil)))))))

(defun plain-name (name)
  (nth-value 1 (name-parts name)))

(defun derived-name (name prefix suffix)
  "The SQL for NAME with PREFIX and SUFFIX added, in the same schema, and quoted if NAME is."
  (multiple-value-bind (schema text quoted-p) (name-parts name)
    (let ((derived (concatenate 'string prefix text suffix)))
      (format nil "~@[~a.~]~a"
              (and schema (identifier-text (make-symbol schema)))
              (if (or quoted-p (not (bare-name-p derived))) (quote-identifier derived) derived)))))

(defun sql-expression (&key string table alias attribute type)
  "An expression for raw SQL in STRING, for a column ATTRIBUTE of TABLE or ALIAS that is read as
TYPE, or for a TABLE with an ALIAS."
  (cond (string (make-instance 'sql :string string))
        (attribute (make-instance 'sql-ident-attribute
                                  :name attribute :qualifier (or table alias) :type type))
        (table (make-instance 'sql-ident-table :name table :table-alias alias))
        (t (user-error "SQL-EXPRESSION needs :STRING, :ATTRIBUTE or :TABLE."))))
