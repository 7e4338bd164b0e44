;;;; Small things that CLSQL-SYS offers to back ends.

(in-package #:clsql-sys)

(defun load-back-end (type)
  (let ((name (format nil "clsql-~(~a~)" type)))
    (when (funcall (find-symbol "FIND-SYSTEM" "ASDF") name nil)
      (funcall (find-symbol "LOAD-SYSTEM" "ASDF") name))))

(defun reload-database-types ()
  "Loads the client library of each of *LOADED-DATABASE-TYPES* again."
  (mapc #'database-type-load-foreign *loaded-database-types*))

(defmacro check-connection-spec (connection-spec database-type template)
  "Signals an error unless CONNECTION-SPEC fits the lambda list TEMPLATE."
  (let ((spec (gensym "SPEC"))
        (variables (loop for item in template
                         for name = (if (consp item) (first item) item)
                         when (and (symbolp name) (not (member name lambda-list-keywords)))
                           collect name)))
    `(let ((,spec ,connection-spec))
       (handler-case (destructuring-bind ,template ,spec
                       (declare (ignorable ,@variables))
                       t)
         (error ()
           (invalid-spec ,spec ,database-type ',template))))))

(defmacro in (object &rest choices)
  "True if OBJECT is EQL to one of CHOICES, which are evaluated until one is."
  (let ((value (gensym "OBJECT")))
    `(let ((,value ,object))
       (or ,@(loop for choice in choices collect `(eql ,value ,choice))))))

(defun symbol-name-default-case (string)
  "STRING in the case in which the reader makes symbols."
  (string-upcase string))

(defun ensure-keyword (name)
  "The keyword for a symbol or a string."
  (values (intern (if (stringp name) (string-upcase name) (symbol-name name)) '#:keyword)))

(defun getenv (name)
  "The value of an environment variable, or NIL."
  (ext:getenv name))

(defun command-output (control-string &rest arguments)
  "Has the shell run the command that FORMAT makes. Returns all that it writes, and its exit code."
  (multiple-value-bind (output errors code)
      (funcall (find-symbol "RUN-PROGRAM" "UIOP") (apply #'format nil control-string arguments)
               :output :string :error-output :output :ignore-error-status t)
    (declare (ignore errors))
    (values output code)))

(defun make-process-lock (name)
  "A lock for WITH-PROCESS-LOCK, which the thread that holds it may take again."
  (declare (ignore name))
  (sql-make-turn))

(defmacro with-process-lock ((lock description) &body body)
  "Runs BODY while it holds LOCK. DESCRIPTION is only for the reader."
  (declare (ignore description))
  (let ((orphaned (gensym "ORPHANED")))
    `(sql-call-in-turn ,lock (lambda (,orphaned)
                               (declare (ignore ,orphaned))
                               ,@body))))

(defun signal-no-database-error (database)
  (database-error nil "~s is not a database." database))

(defun signal-closed-database-error (database)
  (signal-closed database))
