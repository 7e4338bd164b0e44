;;;; The bracket syntax. It is on where the current readtable has it. Each switch makes a changed
;;;; copy of that readtable current, so that LOAD and COMPILE-FILE undo it at the end of the file.

(in-package #:clsql-sys)

(defun read-identifier (parts)
  "[column], [table column], either with a :type after it, [table \"alias\"] or [\"raw SQL\"]."
  (let* ((type (and (rest parts) (find-if #'keywordp (last parts))))
         (names (if type (butlast parts) parts)))
    (unless (and (<= 1 (length names) 2)
                 (every (lambda (name) (typep name '(or string (and symbol (not null))))) names))
      (user-error "[~{~s~^ ~}] is neither an SQL operation nor a name." parts))
    (destructuring-bind (first &optional second) names
      (cond ((and (stringp first) (null (rest parts))) (sql-expression :string first))
            ((null second) (sql-expression :attribute first :type type))
            ((and (stringp second) (null type)) (sql-expression :table first :alias second))
            (t (sql-expression :table first :attribute second :type type))))))

(defun read-open-bracket (stream character)
  (declare (ignore character))
  (let* ((parts (read-delimited-list #\] stream t))
         (operator (and parts (sql-operator (first parts)))))
    (cond (*read-suppress* nil)
          ((and (eq operator 'sql-*) (null (rest parts))) (sql-*))
          ((and (member operator '(sql-as sql-e-string sql-lower sql-upper)) (null (rest parts)))
           (read-identifier parts))
          (operator (cons operator (rest parts)))
          (t (read-identifier parts)))))

(defun read-close-bracket (stream character)
  (declare (ignore character))
  (error 'unmatched-bracket-error :stream stream :message "A ] has no [ before it."))

(defvar *switched-readtables* (make-hash-table :test 'eq :weakness :key)
  "For each readtable that a switch made: whether RESTORE-SQL-READER-SYNTAX-STATE would turn the
syntax on there, and the readtable that says what the brackets mean while it is off.")

(defun syntax-state ()
  (or (gethash *readtable* *switched-readtables*)
      (let ((enabled (eq (get-macro-character #\[) #'read-open-bracket)))
        (cons enabled (if enabled nil *readtable*)))))

(defun switch-syntax (enable lasting)
  (destructuring-bind (state . plain-readtable) (syntax-state)
    (let ((readtable (copy-readtable)))
      (cond (enable (set-macro-character #\[ #'read-open-bracket nil readtable)
                    (set-macro-character #\] #'read-close-bracket nil readtable))
            (t (set-syntax-from-char #\[ #\[ readtable plain-readtable)
               (set-syntax-from-char #\] #\] readtable plain-readtable)))
      (setf (gethash readtable *switched-readtables*)
            (cons (if lasting enable state) plain-readtable)
            *readtable* readtable)))
  (values))

(defun switch-form (enable lasting)
  `(eval-when (:compile-toplevel :load-toplevel :execute)
     (switch-syntax ,enable ,lasting)))

(defmacro enable-sql-reader-syntax ()
  "Turns the bracket syntax on, and makes that the state to restore."
  (switch-form t t))

(defmacro disable-sql-reader-syntax ()
  "Turns the bracket syntax off, and makes that the state to restore."
  (switch-form nil t))

(defmacro file-enable-sql-reader-syntax ()
  "Turns the bracket syntax on for the rest of the file."
  (switch-form t t))

(defmacro locally-enable-sql-reader-syntax ()
  "Turns the bracket syntax on until RESTORE-SQL-READER-SYNTAX-STATE."
  (switch-form t nil))

(defmacro locally-disable-sql-reader-syntax ()
  "Turns the bracket syntax off until RESTORE-SQL-READER-SYNTAX-STATE."
  (switch-form nil nil))

(defmacro restore-sql-reader-syntax-state ()
  "Undoes LOCALLY-ENABLE-SQL-READER-SYNTAX and LOCALLY-DISABLE-SQL-READER-SYNTAX."
  (switch-form '(car (syntax-state)) nil))
