;;;; Column types: the SQL type for a Lisp type, and how its values are written and read. To add a
;;;; type, define methods on the three generic functions with an EQL specializer.

(in-package #:clsql-sys)

(defvar *default-string-length* 255
  "The length of a string column whose type gives none.")

(deftype tinyint () "An integer in a column of 8 bits." 'integer)
(deftype smallint () "An integer in a column of 16 bits." 'integer)
(deftype mediumint () "An integer in a column of 24 bits." 'integer)
(deftype bigint () "An integer in a column of 64 bits." 'integer)
(deftype universal-time () "A universal time, in a column of 64 bits." '(integer 0))
(deftype longchar () "A string in a column with no limit." 'string)
(deftype text () "A string in a column with no limit." 'string)
(deftype generalized-boolean () "Any object, stored as true or false." t)

(deftype varchar (&optional size)
  "A string in a column of at most SIZE characters."
  (declare (ignore size))
  'string)

(defun type-head (type)
  "What the generic functions get for the type specifier TYPE."
  (cond ((atom type) type)
        ((member (first type) '(or and not member eql satisfies)) type)
        ((and (member (first type) '(vector array simple-array))
              (equal (second type) '(unsigned-byte 8)))
         'blob)
        (t (first type))))

(defun own-type (type)
  "CLSQL's type of the same name, for a package that does not use CLSQL and has no such type."
  (let ((own (and (symbolp type)
                  (not (eq (symbol-package type) (symbol-package 'own-type)))
                  (find type '(varchar longchar text tinyint smallint mediumint bigint blob
                               universal-time generalized-boolean wall-time date duration)
                        :test #'string=))))
    (and (not (eq own type)) own (not (find-class type nil)) own)))

(defun sized (name sizes)
  (format nil "~a~@[(~{~d~^,~})~]" name (and (every #'integerp sizes) sizes)))

(defun varchar-type (sizes)
  (sized "VARCHAR" (or sizes (list *default-string-length*))))

(defun known-type-specifier (type sizes dialect)
  (or (funcall (dialect-column-type dialect) type sizes)
      (case type
        ((string varchar) (varchar-type sizes))
        (char (sized "CHAR" (or sizes '(1))))
        ((text longchar) "text")
        (integer (sized "INT" (and (null (rest sizes)) sizes)))
        ((tinyint smallint mediumint) "INT")
        ((bigint universal-time) "BIGINT")
        ((float long-float) (sized "FLOAT" sizes))
        (number (sized "NUMERIC" sizes))
        (wall-time "TIMESTAMP")
        (date "DATE")
        (duration "VARCHAR")
        ((boolean generalized-boolean) "BOOL")
        (blob "BLOB")
        ((t keyword symbol list vector array character simple-string base-string simple-base-string)
         (varchar-type '()))
        (otherwise (and (own-type type) (known-type-specifier (own-type type) sizes dialect))))))

(defgeneric database-get-type-specifier (type args database db-type)
  (:documentation "The SQL type, as a string, for the Lisp type (TYPE . ARGS).")
  (:method (type args database db-type)
    (cond ((stringp type) type)
          ((known-type-specifier type args (find-dialect (or db-type :sqlite3))))
          (t (warn 'sql-database-warning
                   :database database
                   :format-control "The type ~s has no SQL type, so it is stored as a VARCHAR."
                   :format-arguments (list type))
             (varchar-type '())))))

(defun column-type-sql (type database)
  (database-get-type-specifier (type-head type) (and (consp type) (rest type))
                               database (database-underlying-type database)))

;;; Writing

(defmacro with-storage-syntax ((package) &body body)
  "Stored text depends on no setting of the reader or the printer, and is never evaluated."
  (let ((home (gensym "PACKAGE")))
    `(let ((,home ,package))
       (with-standard-io-syntax
         (let ((*package* ,home)
               (*read-eval* nil))
           ,@body)))))

(defun stored-form (value)
  (with-storage-syntax (*package*)
    (prin1-to-string value)))

(defun stored-symbol (symbol)
  (with-storage-syntax ((find-package '#:keyword))
    (prin1-to-string symbol)))

(defgeneric database-output-sql-as-type (type value database db-type)
  (:documentation "What to store for VALUE in a column of the Lisp type TYPE.")
  (:method (type value database db-type)
    (case type
      ((boolean generalized-boolean) (stored-boolean value (database-dialect database)))
      ((symbol keyword) (and value (stored-symbol value)))
      ((list vector array) (and value (stored-form value)))
      (t (typecase value
           ((or null string real %sql-expression) value)
           (character (string value))
           (t (cond ((own-type type)
                     (database-output-sql-as-type (own-type type) value database db-type))
                    ((not (symbolp value)) (if (typep value '(or cons (and array (not octets))))
                                               (stored-form value)
                                               value))
                    ((not (eq type t)) (stored-symbol value))
                    ((eq value t) t)
                    (t (symbol-name value)))))))))

;;; Reading

(defun conversion-error (value type database)
  (error 'sql-value-conversion-error
         :database database
         :format-control "The stored value ~s cannot be read as ~s."
         :format-arguments (list value type)))

(defun read-stored (text)
  "The one object in TEXT and T, or two NILs."
  (handler-case (with-storage-syntax (*package*)
                  (multiple-value-bind (object end) (read-from-string text)
                    (values object (not (find #\Space text :start end :test #'char/=)))))
    (error () (values nil nil))))

(defun without-dollars (text)
  "PostgreSQL's MONEY looks like -$1,234.50."
  (if (find #\$ text :end (min 2 (length text)))
      (remove #\, (remove #\$ text :count 1))
      text))

(defun read-stored-number (text)
  "The number in TEXT, or NIL. One with a decimal point and no exponent is exact."
  (let ((text (without-dollars (string-trim " " text))))
    (and (every (lambda (character) (find character "0123456789+-./eEdD")) text)
         (find-if #'digit-char-p text)
         (let* ((point (position #\. text))
                (digits (and point (ignore-errors (parse-integer (remove #\. text :count 1))))))
           (if digits
               (/ digits (expt 10 (- (length text) point 1)))
               (let ((number (read-stored (substitute #\d #\e (string-downcase text)))))
                 (and (realp number) number)))))))

(defun read-stored-float (value format)
  (let ((number (if (stringp value) (read-stored-number value) value)))
    (and (realp number)
         (let ((float (coerce number format)))
           (if (equal value "-0.0") (- float) float)))))

(defun read-stored-boolean (value)
  (typecase value
    (number (not (zerop value)))
    (octets (notevery #'zerop value))
    (t (or (equal value "t")
           (not (or (equal value "f")
                    (member value '("f" "false" "0" "n" "no" "nil" "") :test #'equalp)))))))

(defun read-stored-as (value type)
  "For a type with no rule of its own. Gives the object, and whether it is of TYPE."
  (flet ((suitable-p (object)
           (ignore-errors (typep object type))))
    (cond ((and (suitable-p value) (not (and (stringp value) (member type '(vector array)))))
           (values value t))
          ((typep value 'octets) (read-stored-as (sql-octets-text value) type))
          ((stringp value)
           (multiple-value-bind (object readable-p) (read-stored value)
             (values object (and readable-p (suitable-p object)))))
          (t (values nil nil)))))

(defgeneric read-sql-value (value type database db-type)
  (:documentation "The Lisp object of TYPE for VALUE, as the database gave it.")
  (:method (value type database db-type)
    (flet ((checked (object)
             (or object (conversion-error value type database)))
           (as-number ()
             (typecase value
               (string (read-stored-number value))
               ;; As a column of bits gives them.
               (octets (and (<= 1 (length value) 8)
                            (reduce (lambda (high low) (+ (ash high 8) low)) value)))
               (t value)))
           (as-time (function)
             (and (stringp value) (funcall function value :junk-allowed t))))
      (case (and value type)
        ((nil t) value)
        ((string varchar text longchar simple-string base-string simple-base-string)
         (typecase value
           (string value)
           (real (number-to-sql-string value))
           (octets (sql-octets-text value))
           (t value)))
        ((integer bigint tinyint smallint mediumint universal-time fixnum)
         (if (integerp value)
             value
             (let ((number (as-number)))
               (checked (and (realp number) (integerp (rational number)) (rational number))))))
        ((float double-float long-float)
         (if (floatp value) value (checked (read-stored-float value 'double-float))))
        ((single-float short-float) (checked (read-stored-float value 'single-float)))
        ((number real) (checked (as-number)))
        ((rational ratio) (rationalize (checked (as-number))))
        ((boolean generalized-boolean) (read-stored-boolean value))
        ((char character)
         (cond ((not (stringp value)) (checked nil))
               ((= (length value) 1) (char value 0))
               ((eql (search "#\\" value) 0) (checked (read-stored value)))
               ((eq type 'char) value)
               (t (checked nil))))
        (wall-time (checked (as-time #'parse-timestring)))
        (date (checked (as-time #'parse-datestring)))
        (duration (checked (as-time #'parse-timestring)))
        (blob (if (stringp value) (sql-text-octets value) value))
        (otherwise
         (if (own-type type)
             (read-sql-value value (own-type type) database db-type)
             (multiple-value-bind (object suitable-p) (read-stored-as value type)
               (checked suitable-p)
               object)))))))
