;;;; Method combinations other than the standard one, and effective methods as forms.
;;;;
;;;; The :METHOD-COMBINATION definition of a name is (DOCUMENTATION . RULE). The rule of a short
;;;; form is (OPERATOR IDENTITY-P). That of a long form is a function of the generic function, the
;;;; methods and the options, which returns the effective method as a form.

(in-package :cleat-core)

(defvar *combined-generics* '()
  "The generic functions that have made an effective method by a user's method combination.")

(defun set-method-combination (name documentation rule)
  (check-symbol-lock name "a method combination")
  (when (definition name :method-combination)
    (forget-combined-methods name))
  (setf (definition name :method-combination) (cons documentation rule))
  name)

(defun forget-combined-methods (name)
  (dolist (generic *combined-generics*)
    (when (eq (%combination-name (combination-of generic)) name)
      (reset-discriminator generic))))

(dolist (name '(+ and append max min nconc or progn list))
  (setf (definition name :method-combination) (list nil name (not (eq name 'list)))))

(defun combination-rule (name)
  (rest (or (definition name :method-combination)
            (error "There is no method combination named ~s." name))))

(defun find-defined-combination (name options)
  (unless (or (functionp (combination-rule name))
              (member options '(() (:most-specific-first) (:most-specific-last)) :test #'equal))
    (program-fault "The method combination ~s takes :MOST-SPECIFIC-FIRST or :MOST-SPECIFIC-LAST, ~
                    not ~s."
                   name options))
  (make-method-combination name options))

(defun invalid-method-error (method format-control &rest arguments)
  "Signals that METHOD has qualifiers that the method combination does not allow."
  (error "The method ~s is not valid: ~?" method format-control arguments))

(defun method-combination-error (format-control &rest arguments)
  "Signals a fault in combining methods."
  (error "Methods cannot be combined: ~?" format-control arguments))

;;; The short form

(defun short-form-methods (generic combination methods)
  "Returns the primary methods in calling order, and the :AROUND methods."
  (let ((qualifiers (list (%combination-name combination))))
    (check-qualifiers generic methods (list qualifiers '(:around)))
    (let ((primaries (methods-qualified qualifiers methods)))
      (values (if (equal (%combination-options combination) '(:most-specific-last))
                  (reverse primaries)
                  primaries)
              (methods-qualified '(:around) methods)))))

(defun join-by-operator (operator arity left right)
  (declare (function left right))
  (ecase operator
    (progn (call-in-turn arity left right))
    (and (lambda-of-arity arity (and (pass-to left) (pass-to right))))
    (or (lambda-of-arity arity (or (pass-to left) (pass-to right))))
    (+ (lambda-of-arity arity (+ (pass-to left) (pass-to right))))
    (max (lambda-of-arity arity (max (pass-to left) (pass-to right))))
    (min (lambda-of-arity arity (min (pass-to left) (pass-to right))))))

(defun operator-function (operator arity functions)
  "A function that applies OPERATOR to calls of FUNCTIONS, or NIL if that needs the compiler."
  (cond ((and (rest functions) (member operator '(progn and or + max min)))
         (reduce (lambda (left right) (join-by-operator operator arity left right)) functions))
        ((or (special-operator-p operator) (macro-function operator)) nil)
        ((eq operator 'list)
         (lambda-of-arity arity (mapcar (lambda (function) (pass-to function)) functions)))
        (t (lambda-of-arity arity
             (apply operator (mapcar (lambda (function) (pass-to function)) functions))))))

(defun combine-by-operator (generic combination methods rule)
  (destructuring-bind (operator identity-p) rule
    (multiple-value-bind (primaries arounds) (short-form-methods generic combination methods)
      (let* ((functions (mapcar (lambda (method) (method-chain (list method))) primaries))
             (inner (and functions
                         (if (and identity-p (null (rest functions)))
                             (first functions)
                             (operator-function operator (fixed-arity generic) functions)))))
        (and inner (method-chain arounds inner))))))

;;; Effective methods as forms

(defun call-method-forms (methods)
  (mapcar (lambda (method) `(call-method ,method)) methods))

(defun surrounded-form (generic arounds primaries form)
  (cond ((null primaries) `(no-primary-method ',generic %effective-arguments))
        (arounds `(call-method ,(first arounds) (,@(rest arounds) (make-method ,form))))
        (t form)))

(defun standard-combination-form (generic methods)
  (check-qualifiers generic methods '(() (:before) (:after) (:around)))
  (let* ((primaries (methods-qualified '() methods))
         (befores (call-method-forms (methods-qualified '(:before) methods)))
         (afters (call-method-forms (reverse (methods-qualified '(:after) methods))))
         (main `(call-method ,(first primaries) ,(rest primaries))))
    (surrounded-form generic (methods-qualified '(:around) methods) primaries
                     (if (or befores afters)
                         `(multiple-value-prog1 (progn ,@befores ,main) ,@afters)
                         main))))

(defun effective-method-form (generic combination methods)
  (let* ((name (%combination-name combination))
         (rule (and (not (eq name 'standard)) (combination-rule name))))
    (cond ((null rule) (standard-combination-form generic methods))
          ((functionp rule) (apply rule generic methods (%combination-options combination)))
          (t (multiple-value-bind (primaries arounds)
                 (short-form-methods generic combination methods)
               (surrounded-form generic arounds primaries
                                (if (and (second rule) (null (rest primaries)))
                                    `(call-method ,(first primaries))
                                    `(,(first rule) ,@(call-method-forms primaries)))))))))

(defvar *effective-arity* nil
  "The number of arguments of the effective method that is being compiled, if that is fixed.")

(defun designated-method (designator)
  (cond ((typep designator '(cons (eql make-method) (cons t null)))
         (function-method (effective-form-function (second designator))))
        ((instance-of-p designator standard-method) designator)
        (t (program-fault "CALL-METHOD was given ~s, which is not a method." designator))))

(defun call-method-function (method &optional next-methods &rest more)
  (let ((methods (mapcar #'designated-method (cons method next-methods))))
    (if more
        (lambda (&rest arguments)
          (apply (mop:method-function (first methods)) arguments (rest methods) more))
        (method-chain methods))))

(defmacro call-method (method &optional next-methods &rest more)
  "In an effective method, calls METHOD with the generic function's arguments."
  `(%pass-arguments ',(apply #'call-method-function method next-methods more)))

(defmacro %pass-arguments (function)
  (declare (ignore function))
  (program-fault "CALL-METHOD can be used only in an effective method."))

(defun effective-form-function (form)
  "A function that evaluates FORM, in which %EFFECTIVE-ARGUMENTS is the list of its arguments."
  (cond ((and (consp form) (eq (first form) 'call-method))
         (apply #'call-method-function (rest form)))
        (*effective-arity*
         (let ((variables (mapcar (lambda (item) (gensym item))
                                  (make-list *effective-arity* :initial-element "ARGUMENT"))))
           (eval `(lambda ,variables
                    (declare (ignorable ,@variables))
                    (symbol-macrolet ((%effective-arguments (list ,@variables)))
                      (macrolet ((%pass-arguments (function) (list* 'funcall function ',variables)))
                        ,form))))))
        (t (eval `(lambda (&rest %effective-arguments)
                    (declare (ignorable %effective-arguments))
                    (macrolet ((%pass-arguments (function)
                                 (list 'apply function '%effective-arguments)))
                      ,form))))))

(defun combine-other-methods (generic methods)
  (let* ((combination (combination-of generic))
         (name (%combination-name combination))
         (*effective-arity* (fixed-arity generic)))
    (unless (eq (symbol-package name) (symbol-package 'standard))
      (pushnew generic *combined-generics*))
    (cond ((and (not (%class-system-p (class-of generic)))
                (customized-p #'mop:compute-effective-method (class-of generic)
                              (class-of combination) (system-class cons)))
           (effective-form-function (mop:compute-effective-method generic combination methods)))
          ((eq name 'standard) (combine-standard-methods generic methods))
          ((and (consp (combination-rule name))
                (combine-by-operator generic combination methods (combination-rule name))))
          (t (effective-form-function (effective-method-form generic combination methods))))))
