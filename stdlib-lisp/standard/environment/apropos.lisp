;;;; APROPOS.

(in-package :cleat-core)

(defun apropos-list (string &optional package)
  "The symbols whose names contain STRING in any case, among those accessible in PACKAGE or in all."
  (let ((part (string string))
        (found (make-hash-table :test #'eq)))
    (flet ((consider (symbol)
             (when (search part (symbol-name symbol) :test #'char-equal)
               (setf (gethash symbol found) t))))
      (if package
          (do-symbols (symbol package) (consider symbol))
          (do-all-symbols (symbol) (consider symbol))))
    (sort (loop for symbol being the hash-keys of found collect symbol) #'string<)))

(defun operator-phrase (name)
  "What the function name NAME names, as a phrase, or NIL."
  (cond ((not (fboundp name)) nil)
        ((and (symbolp name) (special-operator-p name)) "special operator")
        ((and (symbolp name) (macro-function name)) "macro")
        ((typep (fdefinition name) 'generic-function) "generic function")
        (t "function")))

(defun variable-phrase (symbol)
  "What SYMBOL names as a variable, as a phrase, or NIL."
  (cond ((definition symbol :symbol-macro) "symbol macro")
        ((or (keywordp symbol) (not (boundp symbol))) nil)
        ((constantp symbol) "constant")
        (t "variable")))

(defun apropos (string &optional package)
  "Prints each symbol that APROPOS-LIST finds, with what it names.
Cleat's own internal symbols are left out, unless PACKAGE is theirs."
  (let ((hidden (and (not package) (find-package :cleat-core))))
    (dolist (symbol (apropos-list string package))
      (unless (and hidden (eq (symbol-package symbol) hidden))
        (format t "~&~s~@[ (~{~a~^, ~})~]~%" symbol
                (remove nil (list (operator-phrase symbol)
                                  (variable-phrase symbol)
                                  (and (find-class symbol nil) "class")))))))
  (values))
