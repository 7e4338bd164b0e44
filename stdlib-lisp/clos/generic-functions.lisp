;;;; Generic functions, their lambda lists, and specializers.

(in-package :cleat-core)

;;; Lambda lists

(defun lambda-list-shape (lambda-list)
  "Returns the numbers of required and optional parameters, whether there is &REST or &KEY,
whether there is &KEY, the keywords, and whether there is &ALLOW-OTHER-KEYS."
  (let ((section nil) (required 0) (optional 0) (restp nil) (keyp nil) (keys '()) (open nil))
    (dolist (item lambda-list)
      (case item
        ((&optional &aux) (setq section item))
        (&rest (setq section item restp t))
        (&key (setq section item restp t keyp t))
        (&allow-other-keys (setq open t))
        (t (case section
             ((nil) (incf required))
             (&optional (incf optional))
             (&key (let ((name (if (consp item) (first item) item)))
                     (push (if (consp name) (first name) (intern (symbol-name name) :keyword))
                           keys)))))))
    (values required optional restp keyp (nreverse keys) open)))

(defun required-parameters (lambda-list)
  (subseq lambda-list 0 (lambda-list-shape lambda-list)))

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

(defun generic-lambda-list-for (method-list)
  "The lambda list that a generic function takes on from its first method."
  (let ((result '()))
    (dolist (item method-list (nreverse result))
      (unless (eq item '&aux)
        (push (if (consp item) (first item) item) result))
      (when (member item '(&key &aux))
        (return (nreverse result))))))

;;; Specializers

(defvar *eql-specializers* nil)

(defun mop:intern-eql-specializer (object)
  "The one specializer for methods on objects that are EQL to OBJECT."
  (let ((table (or *eql-specializers* (setq *eql-specializers* (make-hash-table)))))
    (or (gethash object table)
        (setf (gethash object table)
              (new-metaobject mop:eql-specializer (system-layout mop:eql-specializer)
                              %specializer-object object)))))

(defun eql-specializer-p (object)
  (instance-of-p object mop:eql-specializer))

(defun designated-specializer (designator)
  (cond ((symbolp designator) (find-class designator))
        ((instance-of-p designator mop:specializer) designator)
        ((typep designator '(cons (eql eql) (cons t null)))
         (mop:intern-eql-specializer (second designator)))
        (t (error "~s is not a specializer: a class or (EQL object)." designator))))

(defun specializer-label (specializer)
  (cond ((classp specializer) (class-label specializer))
        ((eql-specializer-p specializer) (list 'eql (%specializer-object specializer)))
        (t specializer)))

(defun direct-methods-of (specializer)
  (cond ((classp specializer) (%class-direct-methods specializer))
        ((eql-specializer-p specializer) (%specializer-direct-methods specializer))))

(defun (setf direct-methods-of) (methods specializer)
  (cond ((classp specializer) (setf (%class-direct-methods specializer) methods))
        ((eql-specializer-p specializer) (setf (%specializer-direct-methods specializer) methods))))

;;; Generic functions

(defun generic-function-p (object)
  (and (functionp object) (instancep object) (instance-of-p object standard-generic-function)))

(defun make-method-combination (name options)
  (new-metaobject method-combination (system-layout method-combination)
                  %combination-name name %combination-options options))

(defvar *standard-combination* (make-method-combination 'standard '()))

(defun make-standard-generic (name lambda-list documentation)
  (let ((generic (new-metaobject standard-generic-function
                                 (system-layout standard-generic-function)
                                 %generic-name name
                                 %generic-lambda-list lambda-list
                                 %generic-method-class (system-class standard-method)
                                 %generic-combination *standard-combination*
                                 %generic-documentation documentation)))
    (reset-discriminator generic)
    generic))

(defun install-system-generic (name lambda-list documentation &rest descriptions)
  (let ((generic (make-standard-generic name lambda-list documentation)))
    (dolist (description descriptions)
      (destructuring-bind (qualifiers names lambda-list body) description
        (let ((choice (find-if #'consp names)))
          (dolist (alternative (if choice (rest choice) '(nil)))
            (let ((method (new-metaobject
                           standard-method (system-layout standard-method)
                           %method-generic generic %method-qualifiers qualifiers
                           %method-lambda-list lambda-list %method-body body
                           %method-specializers
                           (mapcar (lambda (name) (find-class (if (consp name) alternative name)))
                                   names))))
              (push method (%generic-methods generic))
              (dolist (class (%method-specializers method))
                (link-direct-method class method)))))))
    (setf (fdefinition name) generic)))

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
