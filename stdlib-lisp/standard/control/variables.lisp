;;;; Defining global variables, constants and symbol macros.

(in-package :cleat-core)

(defun check-definition-name (operator name)
  (unless (symbolp name)
    (syntax-error "~s needs a symbol as its name, not ~s." operator name)))

(defun documentation-forms (name namespace documentation)
  "Forms that record DOCUMENTATION, if there is any."
  (cond ((stringp documentation)
         `((funcall #'(setf definition) ,documentation ',name ,namespace)))
        (documentation
         (syntax-error "The documentation of ~s is ~s, which is not a string."
                       name documentation))))

(defmacro defvar (name &optional (value nil value-p) documentation)
  "Proclaims NAME special, and gives it VALUE unless it has a value already."
  (check-definition-name 'defvar name)
  `(progn
     (declaim (special ,name))
     ,@(when value-p `((if (boundp ',name) nil (set ',name ,value))))
     ,@(documentation-forms name :variable-documentation documentation)
     ',name))

(defmacro defparameter (name value &optional documentation)
  "Proclaims NAME special, and gives it VALUE."
  (check-definition-name 'defparameter name)
  `(progn
     (declaim (special ,name))
     (set ',name ,value)
     ,@(documentation-forms name :variable-documentation documentation)
     ',name))

(defmacro defconstant (name value &optional documentation)
  "Makes NAME a constant. At top level, VALUE is evaluated at compile time too."
  (check-definition-name 'defconstant name)
  `(progn
     (eval-when (:compile-toplevel :load-toplevel :execute)
       (define-constant-value ',name ,value))
     ,@(documentation-forms name :variable-documentation documentation)
     ',name))

(defun define-global-symbol-macro (name expansion)
  (when (member (variable-kind name) '(:special :constant))
    (syntax-error "~s is a global variable, so it cannot become a symbol macro." name))
  (check-symbol-lock name "a symbol macro")
  (funcall #'(setf definition) (list expansion) name :symbol-macro)
  name)

(defmacro define-symbol-macro (name expansion)
  "Makes the symbol NAME stand for the form EXPANSION."
  (check-definition-name 'define-symbol-macro name)
  `(eval-when (:compile-toplevel :load-toplevel :execute)
     (define-global-symbol-macro ',name ',expansion)))
