;;;; A small web service: Hunchentoot over a pool of CLSQL connections.
;;;;
;;;;   cleat bank.lisp                                                  SQLite, in bank.db
;;;;   cleat bank.lisp postgresql://USER:PASSWORD@HOST:PORT/DATABASE
;;;;
;;;;   curl 'localhost:8080/balance?account=1'
;;;;   curl -d 'from=1&to=2&amount=30' localhost:8080/transfer
;;;;   curl localhost:8080/total
;;;;
;;;; It needs Hunchentoot: `cleat --install hunchentoot`, or Debian's cl-hunchentoot. It listens on
;;;; loopback, at the port in the variable PORT or else 8080, and creates the table BANK_ACCOUNT.

(require :asdf)
(pushnew :hunchentoot-no-ssl *features*)
(asdf:load-systems :hunchentoot :clsql)

(defpackage :bank (:use :cl))
(in-package :bank)

(defparameter *accounts* 20)
(defparameter *opening-balance* 1000)

(defun database-named (url)
  "The connection specification and the type of the database at URL, which may be NIL."
  (if url
      (or (ppcre:register-groups-bind (user password host port name)
              ("^postgres(?:ql)?://([^:@]*)(?::([^@]*))?@([^:/]*)(?::(\\d+))?/(.+)$" url)
            (list (list host name user (hunchentoot:url-decode (or password "")) (or port "5432"))
                  :postgresql))
          (error "~s should read postgresql://USER:PASSWORD@HOST:PORT/DATABASE." url))
      '(("bank.db") :sqlite3)))

(defparameter *database* (database-named (first (uiop:command-line-arguments))))

(defmacro with-bank (&body body)
  "Runs BODY with a connection from the pool as this thread's default database."
  `(clsql:with-database (clsql:*default-database* (first *database*)
                                                  :database-type (second *database*)
                                                  :pool t :make-default nil :if-exists :new)
     ,@body))

(defun value (control &rest arguments)
  (first (clsql:query (format nil "~?" control arguments) :flatp t)))

(defun balance (account)
  (value "select balance from bank_account where id = ~d" account))

(defun add-to (account amount)
  (clsql:execute-command
   (format nil "update bank_account set balance = balance + ~d where id = ~d" amount account)))

(defun transfer (from to amount)
  "Moves AMOUNT, and says whether FROM had that much."
  (block transaction
    (clsql:with-transaction ()
      ;; All transfers lock their rows in the same order, so that no two wait for each other.
      (loop for (account . change) in (sort (list (cons from (- amount)) (cons to amount))
                                            #'< :key #'car)
            do (add-to account change))
      ;; Leaving a transaction rolls it back.
      (when (minusp (balance from))
        (return-from transaction nil)))
    t))

(defun reply (status control &rest arguments)
  (setf (hunchentoot:return-code*) status
        (hunchentoot:content-type*) "text/plain")
  (format nil "~?~%" control arguments))

(defun accountp (number)
  (and number (<= 1 number *accounts*)))

(hunchentoot:define-easy-handler (show-balance :uri "/balance") ((account :parameter-type 'integer))
  (if (accountp account)
      (reply 200 "~d" (with-bank (balance account)))
      (reply 404 "There is no such account.")))

(hunchentoot:define-easy-handler (show-total :uri "/total") ()
  (reply 200 "~d" (with-bank (value "select sum(balance) from bank_account"))))

(hunchentoot:define-easy-handler (make-transfer :uri "/transfer" :default-request-type :post
                                                :default-parameter-type 'integer)
    (from to amount)
  (cond ((not (and (accountp from) (accountp to) amount (<= 1 amount 1000000)))
         (reply 400 "Post two accounts and an amount."))
        ((with-bank (transfer from to amount)) (reply 200 "Done."))
        (t (reply 409 "The balance is too low."))))

(with-bank
  (unless (clsql:table-exists-p "bank_account")
    (clsql:with-transaction ()
      (clsql:execute-command "create table bank_account (id integer primary key, balance integer)")
      (loop for id from 1 to *accounts*
            do (clsql:execute-command
                (format nil "insert into bank_account values (~d, ~d)" id *opening-balance*))))))

(defvar *acceptor*
  (hunchentoot:start
   (make-instance 'hunchentoot:easy-acceptor
                  :address "127.0.0.1" :port (parse-integer (or (uiop:getenv "PORT") "8080"))
                  :access-log-destination nil :document-root nil :listen-backlog 500
                  :taskmaster (make-instance 'hunchentoot:one-thread-per-connection-taskmaster
                                             :max-thread-count 200 :max-accept-count 300))))

(format t "Listening on http://127.0.0.1:~d/~%" (hunchentoot:acceptor-port *acceptor*))
(finish-output)

;;; A script's other threads end with it, so this one stays. Ctrl-C stops the service.
(loop (sleep 3600))
