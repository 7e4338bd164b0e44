;;;; What the back end tells the editor about definitions.

(in-package :cleat-core)

(define-back-end arglist (name)
  (multiple-value-bind (lambda-list known)
      (if (functionp name) (lambda-list-of-function name) (operator-lambda-list name))
    (if known (callers-lambda-list lambda-list) :not-available)))

(define-back-end function-name (function)
  (if (typep function 'generic-function)
      (mop:generic-function-name function)
      (nth-value 2 (function-lambda-expression function))))

(define-back-end type-specifier-p (symbol)
  (or (and (symbolp symbol) (type-name-p symbol) t)
      (not (eq (funcall (server-symbol server 'type-specifier-arglist) symbol) :not-available))))

(define-back-end describe-symbol-for-emacs (symbol)
  (flet ((aspect (key kind &optional (name symbol))
           (list key (or (documentation name kind) :not-documented))))
    (append (and (boundp symbol) (aspect :variable 'variable))
            (and (fboundp symbol)
                 (aspect (cond ((special-operator-p symbol) :special-operator)
                               ((macro-function symbol) :macro)
                               ((typep (fdefinition symbol) 'generic-function) :generic-function)
                               (t :function))
                         'function))
            (and (compiler-macro-function symbol) (aspect :compiler-macro 'compiler-macro))
            (cond ((definition symbol :setf-expander) (aspect :setf 'setf))
                  ((fboundp `(setf ,symbol)) (aspect :setf 'function `(setf ,symbol))))
            (and (type-name-p symbol) (aspect :type 'type))
            (and (find-class symbol nil) (aspect :class 'type)))))

(define-back-end describe-definition (name type)
  (describe (if (eq type :class) (find-class name) name)))

(defun editor-definitions (definitions)
  (loop for definition in definitions
        collect (list (definition-heading definition)
                      (editor-location (definition-place definition)))))

(defun editor-own-definitions (name)
  "Methods share their name, so only the other definitions are sought again in a changed file."
  (loop for definition in (definitions-of name)
        for heading = (definition-heading definition)
        collect (list heading
                      (editor-location (definition-place definition)
                                       (and (symbolp (second heading))
                                            (not (eq (first heading) 'defmethod))
                                            (symbol-name (second heading)))))))

(define-back-end find-definitions (name)
  (or (editor-own-definitions name)
      (and (symbolp name)
           (or (fboundp name) (boundp name) (type-name-p name))
           (not (keywordp name))
           `((,name (:error "It is part of Cleat, whose sources are not installed."))))))

(define-back-end find-source-location (object)
  (let ((definition (definition-of-object object)))
    (editor-location (and definition (definition-place definition)))))

(define-back-end (who-calls list-callers) (name)
  (editor-definitions (users-of name :calls)))

(define-back-end who-macroexpands (name)
  (editor-definitions (users-of name :expands)))

(define-back-end who-references (name)
  (editor-definitions (users-of name :reads)))

(define-back-end who-sets (name)
  (editor-definitions (users-of name :sets)))

(define-back-end who-binds (name)
  (editor-definitions (users-of name :binds)))

(define-back-end who-specializes (name)
  (editor-definitions (methods-specializing name)))

(define-back-end (calls-who list-callees) (name)
  (loop for callee in (callees-of name)
        for definition = (and (fboundp callee) (definition-of-object (fdefinition callee)))
        collect (list callee (editor-location (and definition (definition-place definition))))))
