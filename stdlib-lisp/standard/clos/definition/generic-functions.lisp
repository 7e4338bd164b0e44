;;;; Defining a generic function, and defining it again.

(in-package :cleat-core)

(defun lambda-list-disagreement (generic-list method-list)
  "NIL if the lambda lists are congruent, and otherwise a phrase that says how the method differs."
  (multiple-value-bind (required optional restp keyp keys) (lambda-list-shape generic-list)
    (declare (ignore keyp))
    (multiple-value-bind (its-required its-optional its-restp its-keyp its-keys its-open)
        (lambda-list-shape method-list)
      (cond ((/= required its-required) "has a different number of required parameters")
            ((/= optional its-optional) "has a different number of optional parameters")
            ((not (eq restp its-restp)) "differs in whether it takes &REST or &KEY arguments")
            ((and its-keyp (not its-open) (not (subsetp keys its-keys)))
             "does not accept all of its keywords")))))

(defun check-congruence (generic lambda-list method)
  (let ((disagreement (lambda-list-disagreement lambda-list (%method-lambda-list method))))
    (when disagreement
      (program-fault "The generic function ~s has the lambda list ~:s, and a method's ~:s ~a."
                     (%generic-name generic) lambda-list (%method-lambda-list method)
                     disagreement))))

(defun set-generic-lambda-list (generic lambda-list order)
  (dolist (method (%generic-methods generic))
    (check-congruence generic lambda-list method))
  (let ((required (required-parameters lambda-list)))
    (when (and order (or (/= (length order) (length required)) (set-difference required order)))
      (program-fault "The argument precedence order ~s of ~s must name each of ~:s once."
                     order (%generic-name generic) required))
    (setf (%generic-lambda-list generic) lambda-list
          (%generic-precedence-order generic) order)))

(defun initialize-generic (generic &key (lambda-list nil lambda-list-p) argument-precedence-order
                           &allow-other-keys)
  "Completes a generic function whose slots have been filled from its initargs."
  (cond (lambda-list-p (set-generic-lambda-list generic lambda-list argument-precedence-order))
        ((null argument-precedence-order))
        ((eq (%generic-lambda-list generic) :unknown)
         (program-fault "An argument precedence order needs a lambda list."))
        (t (set-generic-lambda-list generic (%generic-lambda-list generic)
                                    argument-precedence-order)))
  (setf (%generic-method-class generic)
        (designated-class (or (%generic-method-class generic) 'standard-method)))
  (let ((combination (%generic-combination generic)))
    (when (listp combination)
      (setf (%generic-combination generic) (designated-combination generic combination))))
  (reset-discriminator generic))

(defun designated-combination (generic designator)
  "DESIGNATOR is NIL or the body of a :METHOD-COMBINATION option."
  (cond ((standard-protocol-p 'mop:find-method-combination generic)
         (standard-find-combination (if designator (first designator) 'standard) (rest designator)))
        (designator (mop:find-method-combination generic (first designator) (rest designator)))
        (t *standard-combination*)))

(defun standard-find-combination (name options)
  (cond ((not (eq name 'standard)) (find-defined-combination name options))
        (options (program-fault "The standard method combination takes no options."))
        (t *standard-combination*)))

(defun existing-generic (name)
  "The generic function named NAME, or NIL if there is room for one."
  ;; These become generic when the package of Gray streams loads.
  (when (member name '(close input-stream-p interactive-stream-p open-stream-p output-stream-p
                       stream-element-type))
    (find-package "GRAY"))
  (cond ((not (fboundp name)) nil)
        ((and (symbolp name) (special-operator-p name))
         (program-fault "~s is a special operator, so it cannot be a generic function." name))
        ((and (not (and (symbolp name) (macro-function name)))
              (generic-function-p (fdefinition name)))
         (fdefinition name))
        (t (cerror-of-type "Replace it with a generic function." 'program-error '()
                           "~s already names an ordinary function or a macro." name)
           (fmakunbound name)
           nil)))

(defun without-keys (plist &rest keys)
  (do ((rest plist (cddr rest))
       (kept '()))
      ((endp rest) (nreverse kept))
    (unless (member (first rest) keys)
      (setq kept (list* (second rest) (first rest) kept)))))

(defun ensure-generic-function (name &rest options &key &allow-other-keys)
  "Defines the generic function NAME or changes it as OPTIONS say, and returns it."
  (let ((generic (existing-generic name)))
    (if (standard-protocol-p 'mop:ensure-generic-function-using-class generic)
        (apply #'standard-ensure-generic generic name options)
        (apply #'mop:ensure-generic-function-using-class generic name options))))

(defun standard-ensure-generic (generic name &rest options
                                &key generic-function-class (declare nil declare-p)
                                  (lambda-list :unknown) documentation
                                &allow-other-keys)
  (let ((class (cond (generic-function-class (designated-class generic-function-class))
                     (generic (class-of generic))
                     (t (system-class standard-generic-function))))
        (initargs (append (and declare-p (list :declarations declare))
                          (without-keys options :generic-function-class :environment :declare))))
    (unless (subclassp class (system-class standard-generic-function))
      (error "~s is not a class of generic functions." (class-label class)))
    (cond (generic
           (unless (eq class (class-of generic))
             (change-class generic class))
           (apply #'reinitialize-instance generic initargs))
          ((and (plain-metaobject-class-p class)
                (null (without-keys initargs :lambda-list :documentation)))
           (setf (fdefinition name) (make-standard-generic name lambda-list documentation)))
          (t (setf (fdefinition name) (apply #'make-instance class :name name initargs))))))

(defun plain-metaobject-class-p (class)
  "Whether instances of CLASS can be made without calling MAKE-INSTANCE."
  (and (%class-system-p class) (not (member 'initialize-instance *extended-protocol*))))

(defun define-generic (name options methods-function)
  "Does the work of DEFGENERIC. METHODS-FUNCTION defines the form's methods and lists them."
  (let ((old (existing-generic name)))
    (when old
      (dolist (method (%generic-initial-methods old))
        (detach-method old method))
      (setq options (append options '(:generic-function-class standard-generic-function
                                      :method-class standard-method :method-combination nil
                                      :declarations nil :documentation nil)))))
  (let ((generic (apply #'ensure-generic-function name options)))
    (setf (%generic-initial-methods generic) (and methods-function (funcall methods-function)))
    generic))
