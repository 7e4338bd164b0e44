;;;; Lexical environments as chapter 8.5 of Common Lisp the Language, 2nd edition, has them.

(in-package :cleat-core)

(defpackage #:cleat-cltl2
  (:use)
  (:documentation "What a macro can ask of its environment, and how a code walker extends one.")
  (:export #:augment-environment #:compiler-let #:declaration-information #:define-declaration
           #:enclose #:function-information #:macroexpand-all #:parse-macro #:typexpand
           #:typexpand-1 #:variable-information))

(defmacro cleat-cltl2:define-declaration (name lambda-list &body body)
  "Define a declaration. BODY takes the specifier and an environment. It returns :VARIABLE or
:FUNCTION and a list of (name key value), or else :DECLARE and (key . value)."
  `(eval-when (:compile-toplevel :load-toplevel :execute)
     (proclaim '(declaration ,name))
     (setf (definition ',name :declaration-handler) (lambda ,lambda-list ,@body))
     ',name))

(defun declarations-in-force (environment)
  "Pairs of a specifier and its environment, which is NIL for a proclamation. Innermost first."
  (append (local-declarations environment)
          (mapcar #'list (append *proclaimed-qualities* *other-proclamations*))))

(defun handled-declaration (specifier environment kind)
  (let ((handler (and (symbolp (first specifier))
                      (definition (first specifier) :declaration-handler))))
    (when handler
      (multiple-value-bind (actual information) (funcall handler specifier environment)
        (and (eq actual kind) information)))))

(defun declared-properties (specifier environment namespace)
  "What SPECIFIER says of variables or of functions, as a list of (name key value)."
  (destructuring-bind (identifier &rest arguments) specifier
    (flet ((each (wanted names key value)
             (and (eq namespace wanted) (mapcar (lambda (name) (list name key value)) names))))
      (case identifier
        (type (each :variable (rest arguments) 'type (first arguments)))
        (ftype (each :function (rest arguments) 'ftype (first arguments)))
        ((inline notinline) (each :function arguments 'inline identifier))
        ((ignore dynamic-extent)
         (append (each :variable (remove-if #'consp arguments) identifier t)
                 (each :function (mapcar #'second (remove-if #'atom arguments)) identifier t)))
        ((special ignorable optimize declaration values) '())
        (t (if (and (symbolp identifier) (definition identifier :declaration))
               (handled-declaration specifier environment namespace)
               (each :variable arguments 'type identifier)))))))

(defun binding-properties (name namespace environment proclaimed)
  "An alist of what is declared of the binding, and then what is true of PROCLAIMED."
  (let* ((all (append (loop for (specifier . place) in (declarations-in-force environment)
                            when (same-binding-p name namespace place environment)
                              nconc (loop for (target key value)
                                            in (declared-properties specifier place namespace)
                                          when (equal target name)
                                            collect (cons key value)))
                      (remove nil proclaimed :key #'cdr)))
         (types (remove-duplicates (loop for (key . type) in all when (eq key 'type) collect type)
                                   :test #'equal))
         (narrowest (find-if (lambda (type) (every (lambda (other) (subtypep type other)) types))
                             types)))
    (remove-duplicates (if types (acons 'type (or narrowest `(and ,@types)) all) all)
                       :key #'car :from-end t)))

(defun cleat-cltl2:variable-information (name &optional environment)
  "Return :LEXICAL, :SPECIAL, :SYMBOL-MACRO, :CONSTANT or NIL, whether the binding is local, and
an alist of its declarations."
  (let* ((local (local-binding-kind name :variable environment))
         (kind (or local
                   (global-variable-kind name)
                   (and (definition name :symbol-macro) :symbol-macro))))
    (values kind
            (and local t)
            (binding-properties name :variable environment
                                (and (member local '(nil :special))
                                     `((type . ,(definition name :variable-type))))))))

(defun cleat-cltl2:function-information (name &optional environment)
  "Return :FUNCTION, :MACRO, :SPECIAL-FORM or NIL, whether the binding is local, and an alist of
its declarations."
  (let* ((local (local-binding-kind name :function environment))
         (global (and (not local) (symbolp name)))
         (type (and global (proclaimed-function-type name))))
    (values (cond (local)
                  ((and global (special-operator-p name)) :special-form)
                  ((and global (macro-function name)) :macro)
                  ((or type (fboundp name)) :function))
            (and local t)
            (binding-properties name :function environment
                                (and global
                                     `((ftype . ,type)
                                       (inline . ,(case (definition name :inline-policy)
                                                    (:inline 'inline)
                                                    (:notinline 'notinline)))))))))

(defun cleat-cltl2:declaration-information (name &optional environment)
  "For OPTIMIZE, a list of (quality level). For DECLARATION, the names so proclaimed. Otherwise
what a declaration of DEFINE-DECLARATION gave for the key NAME."
  (let* ((all (declarations-in-force environment))
         (arguments (loop for ((identifier . arguments)) in all
                          when (eq identifier name)
                            append (reverse arguments))))
    (case name
      (optimize (remove-duplicates
                 (append (loop for quality in arguments
                               collect (if (consp quality) quality (list quality 3)))
                         '((speed 1) (safety 1) (debug 1) (space 1) (compilation-speed 1)))
                 :key #'first :from-end t))
      (declaration (remove-duplicates arguments))
      (t (loop for (specifier . place) in all
               for information = (handled-declaration specifier place :declare)
               when (and information (eq (car information) name))
                 return (cdr information))))))

(defun cleat-cltl2:augment-environment (environment &key variable symbol-macro function macro
                                                      declare)
  "ENVIRONMENT with more bindings. VARIABLE and FUNCTION are lists of names, SYMBOL-MACRO of
(name expansion), MACRO of (name expander), and DECLARE of declaration specifiers."
  (flet ((bind (kind name &optional definition)
           (setf environment (bind-in-environment environment kind name definition))))
    (dolist (name variable) (bind :variable name))
    (dolist (name function) (bind :function name))
    (loop for (name expansion) in symbol-macro do (bind :symbol-macro name expansion))
    (loop for (name expander) in macro do (bind :macro name expander))
    (declare-in-environment environment declare)))

(defun cleat-cltl2:parse-macro (name lambda-list body &optional environment)
  "The lambda expression of the expander that DEFMACRO would make."
  (declare (ignore environment))
  (let ((form (gensym "FORM"))
        (place (gensym "ENVIRONMENT")))
    `(lambda (,form ,place) (funcall (macro-lambda (,name) ,lambda-list ,@body) ,form ,place))))

(defun cleat-cltl2:enclose (lambda-expression &optional environment)
  "The function of LAMBDA-EXPRESSION, which may use the macros of ENVIRONMENT."
  (eval (cleat-cltl2:macroexpand-all `(function ,lambda-expression) environment)))

(defun cleat-cltl2:typexpand-1 (type &optional environment)
  "What DEFTYPE makes of TYPE, and whether it made anything."
  (let* ((form (if (consp type) type (list type)))
         (expander (and (symbolp (first form)) (definition (first form) :type-expander))))
    (if expander
        (values (funcall expander form environment) t)
        (values type nil))))

(defun cleat-cltl2:typexpand (type &optional environment)
  "Apply TYPEXPAND-1 until it changes nothing."
  (multiple-value-bind (expansion expanded) (cleat-cltl2:typexpand-1 type environment)
    (values (if expanded (cleat-cltl2:typexpand expansion environment) type) expanded)))
