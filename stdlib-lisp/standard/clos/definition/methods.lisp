;;;; Making methods, and adding them to generic functions.

(in-package :cleat-core)

(defun designated-specializer (designator)
  (cond ((symbolp designator) (find-class designator))
        ((instance-of-p designator mop:specializer) designator)
        ((typep designator '(cons (eql eql) (cons t null)))
         (mop:intern-eql-specializer (second designator)))
        (t (error "~s is not a specializer: a class or (EQL object)." designator))))

(defun generic-lambda-list-for (method-list)
  "The lambda list that a generic function takes on from its first method."
  (let ((result '()))
    (dolist (item method-list (nreverse result))
      (unless (eq item '&aux)
        (push (if (consp item) (first item) item) result))
      (when (member item '(&key &aux))
        (return (nreverse result))))))

(defun unlink-direct-method (specializer method)
  (setf (direct-methods-of specializer) (remove method (direct-methods-of specializer))))

(defun matching-method (generic qualifiers specializers)
  (dolist (method (%generic-methods generic))
    (when (and (equal specializers (%method-specializers method))
               (equal qualifiers (%method-qualifiers method)))
      (return method))))

(defun note-changed-methods (generic method change)
  (let* ((name (%generic-name generic))
         (symbol (if (consp name) (second name) name))
         (specializer (first (%method-specializers method))))
    (cond ((member symbol '(make-instance allocate-instance initialize-instance shared-initialize
                            reinitialize-instance))
           (forget-constructors)
           (when (and (classp specializer) (%class-system-p specializer)
                      (subclassp specializer (system-class mop:metaobject))
                      (not (eq symbol 'make-instance)))
             (pushnew 'initialize-instance *extended-protocol*)))
          ((and (symbolp symbol)
                (or (eq (symbol-package symbol) (symbol-package 'mop:metaobject))
                    (member symbol '(add-method remove-method))))
           (forget-class-knowledge)
           (unless (and (classp specializer) (not (%class-system-p specializer)))
             (pushnew symbol *extended-protocol*)))))
  (reset-discriminator generic)
  (notify-dependents generic (%generic-dependents generic) (list change method)))

(defun notify-dependents (metaobject dependents arguments)
  (when (or dependents (not (standard-protocol-p 'mop:map-dependents metaobject)))
    (mop:map-dependents metaobject
                        (lambda (dependent)
                          (apply #'mop:update-dependent metaobject dependent arguments)))))

(defun standard-add-method (generic method)
  (let ((owner (%method-generic method))
        (specializers (%method-specializers method)))
    (when (and owner (not (eq owner generic)))
      (error "~s cannot be added to ~s, as it belongs to ~s." method generic owner))
    (if (eq (%generic-lambda-list generic) :unknown)
        (setf (%generic-lambda-list generic) (generic-lambda-list-for (%method-lambda-list method)))
        (check-congruence generic (%generic-lambda-list generic) method))
    (let ((old (matching-method generic (%method-qualifiers method) specializers)))
      (when old
        (detach-method generic old)))
    (setf (%method-generic method) generic)
    (push method (%generic-methods generic))
    (dolist (specializer specializers)
      (by-protocol (mop:add-direct-method specializer method)
        (link-direct-method specializer method)))
    (note-changed-methods generic method 'add-method)
    generic))

(defun standard-remove-method (generic method)
  (when (eq (%method-generic method) generic)
    (setf (%generic-methods generic) (remove method (%generic-methods generic))
          (%method-generic method) nil)
    (dolist (specializer (%method-specializers method))
      (by-protocol (mop:remove-direct-method specializer method)
        (unlink-direct-method specializer method)))
    (note-changed-methods generic method 'remove-method))
  generic)

(defun attach-method (generic method)
  (if (%class-system-p (class-of method))
      (by-protocol (add-method generic method) (standard-add-method generic method))
      (add-method generic method))
  method)

(defun detach-method (generic method)
  (if (%class-system-p (class-of method))
      (by-protocol (remove-method generic method) (standard-remove-method generic method))
      (remove-method generic method)))

(defun make-quick-method (class qualifiers specializers lambda-list body maker documentation slot)
  "A method of CLASS that has a BODY or a MAKER."
  (let* ((plain (plain-metaobject-class-p class))
         (method (new-metaobject standard-method
                                 (if plain (%class-layout class) (system-layout standard-method))
                                 %method-qualifiers qualifiers %method-specializers specializers
                                 %method-lambda-list lambda-list %method-body body
                                 %method-maker maker %method-documentation documentation
                                 %method-slot slot)))
    (if plain method (make-custom-method class method))))

(defun generic-for-method (name)
  (or (existing-generic name) (ensure-generic-function name)))

(defun define-method (name qualifiers specializers lambda-list body maker documentation)
  "Does the work of DEFMETHOD."
  (let* ((specializers (mapcar #'designated-specializer specializers))
         (generic (generic-for-method name)))
    (attach-method generic (make-quick-method (method-class-of generic) qualifiers
                                              specializers lambda-list body maker documentation
                                              nil))))

(defun check-new-method (method)
  (let ((specializers (%method-specializers method)))
    (unless (or (%method-body method) (%method-maker method) (functionp (%method-function method)))
      (program-fault "A method needs a :FUNCTION."))
    (unless (and (= (length specializers) (lambda-list-shape (%method-lambda-list method)))
                 (every (lambda (each) (instance-of-p each mop:specializer)) specializers))
      (program-fault "~:s is not one specializer for each required parameter of ~:s."
                     specializers (%method-lambda-list method)))))
