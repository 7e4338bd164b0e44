;;;; PRINT-UNREADABLE-OBJECT, and what is printed after #. for an object that has no syntax.

(in-package :cleat-core)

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
