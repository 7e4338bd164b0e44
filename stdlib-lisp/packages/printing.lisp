;;;; The printer's macros, and what it prints after #. for an object that has no syntax.

(in-package :cleat-core)

(defmacro with-standard-io-syntax (&body body)
  "Runs BODY with every reader and printer variable bound to its standard value."
  `(let ((*package* (find-loaded-package "COMMON-LISP-USER"))
         (*print-array* t)
         (*print-base* 10)
         (*print-case* :upcase)
         (*print-circle* nil)
         (*print-escape* t)
         (*print-gensym* t)
         (*print-length* nil)
         (*print-level* nil)
         (*print-lines* nil)
         (*print-miser-width* nil)
         (*print-pprint-dispatch* *standard-pprint-dispatch*)
         (*print-pretty* nil)
         (*print-radix* nil)
         (*print-readably* t)
         (*print-right-margin* nil)
         (*read-base* 10)
         (*read-default-float-format* 'single-float)
         (*read-eval* t)
         (*read-suppress* nil)
         (*readtable* *standard-readtable*))
     ,@body))

(defmacro print-unreadable-object ((object stream &rest options &key type identity) &body body)
  "Prints #<...> around what BODY prints, with OBJECT's TYPE before it and its IDENTITY after."
  (declare (ignore type identity))
  `(call-printing-unreadably ,object ,stream ,(and body `(lambda () ,@body)) ,@options))

(defun hash-table-from-alist (test alist)
  (let ((table (make-hash-table :test test)))
    (dolist (entry alist table)
      (setf (gethash (car entry) table) (cdr entry)))))

(defun rebuilding-form (object)
  "A form that makes an object similar to OBJECT, a hash table or a random state."
  (if (hash-table-p object)
      (let ((entries '()))
        (maphash (lambda (key value) (push (cons key value) entries)) object)
        `(hash-table-from-alist ',(hash-table-test object) ',(nreverse entries)))
      `(random-state-from-words ',(random-state-words object))))
