;;;; DEFTYPE. The kernel parses type specifiers, and calls the expanders that this defines.

(in-package :cleat-core)

(defmacro deftype (name lambda-list &body body)
  "Define NAME as a type specifier that stands for the one that BODY returns.
Optional and keyword parameters in LAMBDA-LIST default to *."
  (unless (symbolp name)
    (error-of-type 'program-error '() "The name of a type must be a symbol, not ~s." name))
  (multiple-value-bind (forms declarations documentation) (parse-body body t)
    `(eval-when (:compile-toplevel :load-toplevel :execute)
       (define-type ',name
                    (macro-lambda (,name :default '*) ,lambda-list ,@declarations ,@forms)
                    ,documentation))))

(defun define-type (name expander documentation)
  (check-symbol-lock name "a type")
  (setf (definition name :type-documentation) documentation)
  (define-type-expander name expander))
