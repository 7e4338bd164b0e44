;;;; What the dialects of the two servers have in common: specifications, and administration.

(in-package #:clsql-sys)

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

(defun spec-list (connection-spec)
  (if (stringp connection-spec) (string-to-list-connection-spec connection-spec) connection-spec))

(defun server-spec-fields (connection-spec type read-options)
  "The list (host database user password port options) that the driver takes. READ-OPTIONS gives
an alist of strings, or :INVALID, for the fields after the port."
  (let* ((fields (spec-list connection-spec))
         (count (or (ignore-errors (list-length fields)) 0)))
    (when (and (> count 3) (stringp (fourth fields)))
      (note-secret (fourth fields)))
    (flet ((check (truth)
             (unless truth
               (invalid-spec connection-spec type
                             '(host database user password &optional port options)))))
      (check (>= count 3))
      (destructuring-bind (host database user &optional password port &rest more) fields
        (let ((host (if (pathnamep host) (sql-native-path host) host))
              (port (parse-port port))
              (options (funcall read-options more)))
          (check (every (lambda (field) (typep field '(or null string)))
                        (list host database user password)))
          (check (not (or (eq port :invalid) (eq options :invalid))))
          (list host database user password port options))))))

(defun server-database-name (fields default-host)
  (format nil "~a~@[:~d~]/~@[~a~]/~@[~a~]"
          (or (first fields) default-host) (fifth fields) (second fields) (third fields)))

(defun server-responding-p (database)
  (fetch-rows "SELECT 1" database))

(defun server-administration (other-database listing)
  "A dialect's ADMINISTRATION. OTHER-DATABASE gives, for the name
of the database in question, the one to connect to meanwhile. LISTING is a query for all names."
  (labels ((name (connection-spec type)
             (second (funcall (dialect-spec-target (find-dialect type)) connection-spec type)))
           (ask (connection-spec type statement)
             (let* ((other (funcall other-database (name connection-spec type)))
                    (fields (spec-list connection-spec))
                    (database (make-open-database (list* (first fields) other (cddr fields)) type)))
               (unwind-protect (values (fetch-rows statement database :flatp t))
                 (database-disconnect database))))
           (command (words)
             (lambda (connection-spec type)
               (let ((name (or (name connection-spec type)
                               (user-error "The connection specification names no database."))))
                 (ask connection-spec type (concatenate 'string words (quote-identifier name)))
                 t)))
           (names (connection-spec type)
             (ask connection-spec type listing)))
    (list :create (command "CREATE DATABASE ")
          :destroy (command "DROP DATABASE ")
          :list #'names
          :probe (lambda (connection-spec type)
                   (member (name connection-spec type) (names connection-spec type)
                           :test #'equal)))))
