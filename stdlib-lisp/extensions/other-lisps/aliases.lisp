;;;; Packages that give another Lisp's names to what Cleat has. Not needed once they are compiled.

(in-package :cleat-core)

(defmacro define-alias-package (names (&rest sources) &rest own)
  "Each of SOURCES is a package, all of whose symbols are exported, or (package name...). OWN are
names to export besides. The package can also be required, as a module."
  (let ((name (if (consp names) (first names) names))
        (imports (loop for source in sources
                       collect (if (consp source)
                                   source
                                   (cons source (loop for symbol being the external-symbols of source
                                                      collect (symbol-name symbol)))))))
    `(progn (defpackage ,name
              (:use #:common-lisp)
              (:shadow ,@(remove-if-not (lambda (own) (find-symbol (string own) :common-lisp)) own))
              (:nicknames ,@(and (consp names) (rest names)))
              ,@(loop for import in imports collect `(:import-from ,@import))
              (:export ,@own ,@(loop for import in imports append (rest import))))
            (setf (definition ,name :built-in-system) #'values))))

(defmacro define-aliases (&rest pairs)
  "Each of PAIRS is (alias operator), for a function or a macro."
  `(progn ,@(loop for (alias operator) in pairs
                  collect (if (macro-function operator)
                              `(defmacro ,alias (&rest arguments) (cons ',operator arguments))
                              `(defun ,alias (&rest arguments) (apply #',operator arguments))))))
