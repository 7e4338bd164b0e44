;;;; MACROEXPAND-ALL, and COMPILER-LET, which rests on it.

(in-package :cleat-core)

(defun walk-forms (forms environment)
  (mapcar (lambda (form) (cleat-cltl2:macroexpand-all form environment)) forms))

(defun walk-body (body environment &optional documentation-p)
  (multiple-value-bind (forms declarations documentation) (parse-body body documentation-p)
    `(,@(and documentation (list documentation))
      ,@declarations
      ,@(walk-forms forms (declare-in-environment environment
                                                  (loop for (nil . specifiers) in declarations
                                                        append specifiers))))))

(defun with-variables (environment variables)
  (cleat-cltl2:augment-environment environment :variable variables))

(defun walk-sequential-bindings (bindings environment)
  "Walk those of LET* or of a lambda list. Also return the environment that they make."
  (values (loop for binding in bindings
                for (name default . supplied) = (if (consp binding) binding (list binding))
                collect (if (and (consp binding) (rest binding))
                            `(,name ,(cleat-cltl2:macroexpand-all default environment) ,@supplied)
                            binding)
                unless (member name lambda-list-keywords)
                  do (setf environment
                           (with-variables environment
                             (cons (if (consp name) (second name) name) supplied))))
          environment))

(defun walk-function (definition environment)
  "DEFINITION is a lambda expression, or one of FLET."
  (destructuring-bind (head lambda-list &rest body) definition
    (multiple-value-bind (parameters inner) (walk-sequential-bindings lambda-list environment)
      `(,head ,parameters ,@(walk-body body inner t)))))

(defun walk-binding-form (operator bindings body environment)
  (let ((names (mapcar (lambda (binding) (if (consp binding) (first binding) binding)) bindings)))
    (multiple-value-bind (walked inner)
        (ecase operator
          (let* (walk-sequential-bindings bindings environment))
          (let (values (loop for binding in bindings
                             append (walk-sequential-bindings (list binding) environment))
                       (with-variables environment names)))
          ((flet labels)
           (let ((inner (cleat-cltl2:augment-environment environment :function names)))
             (values (loop for binding in bindings
                           collect (walk-function binding
                                                  (if (eq operator 'flet) environment inner)))
                     inner)))
          (symbol-macrolet
           (values bindings (cleat-cltl2:augment-environment environment :symbol-macro bindings)))
          (macrolet
           (values bindings
                   (cleat-cltl2:augment-environment
                    environment
                    :macro (loop for (name lambda-list . forms) in bindings
                                 collect (list name (cleat-cltl2:enclose
                                                     (cleat-cltl2:parse-macro name lambda-list forms)
                                                     environment)))))))
      `(,operator ,walked ,@(walk-body body inner)))))

(defun walk-assignment (pairs environment)
  (if (loop for name in pairs by #'cddr thereis (nth-value 1 (macroexpand-1 name environment)))
      (cleat-cltl2:macroexpand-all
       `(progn ,@(loop for (name value) on pairs by #'cddr
                       collect `(setf ,(macroexpand-1 name environment) ,value)))
       environment)
      `(setq ,@(walk-forms pairs environment))))

(defun cleat-cltl2:macroexpand-all (form &optional environment)
  "FORM with every macro and symbol macro in it expanded."
  (let ((form (macroexpand form environment)))
    (if (atom form)
        form
        (destructuring-bind (operator &rest arguments) form
          (case operator
            ((quote go) form)
            (function (if (typep (first arguments) '(cons (eql lambda)))
                          `(function ,(walk-function (first arguments) environment))
                          form))
            ((block return-from the eval-when)
             `(,operator ,(first arguments) ,@(walk-forms (rest arguments) environment)))
            (load-time-value
             `(,operator ,(cleat-cltl2:macroexpand-all (first arguments)) ,@(rest arguments)))
            (locally `(locally ,@(walk-body arguments environment)))
            (setq (walk-assignment arguments environment))
            (tagbody `(tagbody
                         ,@(loop for item in arguments
                                 for walked = (and (consp item)
                                                   (cleat-cltl2:macroexpand-all item environment))
                                 collect (cond ((atom item) item)
                                               ((atom walked) `(progn ,walked))
                                               (t walked)))))
            ((let let* flet labels macrolet symbol-macrolet)
             (walk-binding-form operator (first arguments) (rest arguments) environment))
            (t `(,(if (consp operator) (walk-function operator environment) operator)
                 ,@(walk-forms arguments environment))))))))

(defmacro cleat-cltl2:compiler-let (bindings &body body &environment environment)
  "Bind special variables while the macros of BODY are expanded."
  (progv (mapcar (lambda (binding) (if (consp binding) (first binding) binding)) bindings)
      (mapcar (lambda (binding) (and (consp binding) (eval (second binding)))) bindings)
    (cleat-cltl2:macroexpand-all `(locally ,@body) environment)))
