;;;; The classes and connection specifications of the two servers.

(in-package #:clsql-sys)

(defpackage #:clsql-postgresql
  (:use)
  (:export #:postgresql-database))

(defpackage #:clsql-postgresql-socket
  (:use)
  (:export #:postgresql-socket-database))

(defpackage #:clsql-mysql
  (:use)
  (:export #:mysql-database))

(defclass generic-postgresql-database (database) ())
(defclass clsql-postgresql:postgresql-database (generic-postgresql-database) ())
(defclass clsql-postgresql-socket:postgresql-socket-database (generic-postgresql-database) ())
(defclass clsql-mysql:mysql-database (database) ())

(defun server-class (type)
  (ecase type
    (:postgresql 'clsql-postgresql:postgresql-database)
    (:postgresql-socket 'clsql-postgresql-socket:postgresql-socket-database)
    (:mysql 'clsql-mysql:mysql-database)))

(defun delimited-string-to-list (string &optional (separator #\Space) drop-empty-last)
  (loop for start = 0 then (1+ end)
        for end = (position separator string :start start)
        unless (and drop-empty-last (= start (length string)))
          collect (subseq string start end)
        while end))

(defun string-to-list-connection-spec (string)
  "Reads host/database/user/password, or database/user/password@host."
  (let* ((at (position #\@ string :from-end t))
         (host-last-p (and at (< (count #\/ string :end at) 3) (not (find #\/ string :start at)))))
    (if host-last-p
        (cons (subseq string (1+ at)) (delimited-string-to-list (subseq string 0 at) #\/))
        (delimited-string-to-list string #\/))))

(defun parse-port (port)
  "An integer, NIL for the default, or :INVALID."
  (cond ((or (null port) (equal port "")) nil)
        ((typep port '(integer 0 65535)) port)
        ((and (stringp port) (every #'digit-char-p port)) (parse-port (parse-integer port)))
        (t :invalid)))

(defun mysql-option (option)
  "OPTION is a name, (name value) or (name . value). Gives two strings in a cons, or NIL."
  (let ((name (if (consp option) (car option) option))
        (value (cond ((atom option) t)
                     ((consp (cdr option)) (cadr option))
                     (t (cdr option)))))
    (and (symbolp name)
         (typep value '(or boolean integer string))
         (cons (string-downcase name)
               (typecase value
                 (boolean (if value "1" "0"))
                 (integer (format nil "~d" value))
                 (t value))))))

(defun server-spec-fields (spec type)
  "The list (host database user password port options) that the driver takes."
  (let ((fields (if (stringp spec) (string-to-list-connection-spec spec) spec))
        (mysql-p (eq type :mysql)))
    (flet ((check (truth)
             (unless truth
               (invalid-spec spec type '(host database user password &optional port options)))))
      (check (<= 3 (or (ignore-errors (list-length fields)) 0) (if mysql-p 6 7)))
      (destructuring-bind (host database user &optional password port options tty) fields
        (let ((host (if (pathnamep host) (sql-native-path host) host))
              (port (parse-port port)))
          (check (every (lambda (field) (typep field '(or null string)))
                        (list host database user password tty)))
          (check (not (eq port :invalid)))
          (check (if mysql-p
                     (and (listp options) (every #'mysql-option options))
                     (typep options '(or null string))))
          (list host database user password port
                (cond (mysql-p (mapcar #'mysql-option options))
                      (options (list (cons "options" options))))))))))

(defun server-database-name (spec type)
  (destructuring-bind (host database user password port options) (server-spec-fields spec type)
    (declare (ignore password options))
    (format nil "~a~@[:~d~]/~@[~a~]/~@[~a~]"
            (or host (if (eq type :mysql) "localhost" "")) port database user)))
