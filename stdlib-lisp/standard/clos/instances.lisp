;;;; Making and initializing instances.

(in-package :cleat-core)

(defvar *initarg-cache-epoch* (list nil)
  "A class's cache of facts about initialization is good while it begins with this object.")

(defun initialization-cache (class)
  (let ((cache (%class-initarg-cache class)))
    (if (eq (car cache) *initarg-cache-epoch*)
        cache
        (setf (%class-initarg-cache class) (list *initarg-cache-epoch*)))))

(defun valid-initargs (class methods)
  "The initargs that the slots of CLASS and METHODS declare valid, or T if all are."
  (let ((keys (accepted-keywords (method-lambda-lists methods))))
    (unless (eq keys t)
      (dolist (slot (%class-slots class))
        (setq keys (append (slot-initargs-of slot) keys))))
    keys))

(defun cached-valid-initargs (class operation)
  "The valid initargs of OPERATION, which is MAKE-INSTANCE or REINITIALIZE-INSTANCE."
  (cached-for-class (class operation)
    (valid-initargs class
                    (append (possible-methods #'shared-initialize class (system-class symbol))
                            (if (eq operation 'make-instance)
                                (append (possible-methods #'initialize-instance class)
                                        (possible-methods #'allocate-instance (class-of class))
                                        (possible-methods #'make-instance (class-of class)))
                                (possible-methods #'reinitialize-instance class))))))

(defun check-initarg-list (initargs)
  (do ((rest initargs (cddr rest)))
      ((null rest))
    (unless (and (cdr rest) (symbolp (car rest)))
      (program-fault "The initargs ~s are not pairs of a symbol and a value." initargs))))

(defun check-initargs (class initargs valid)
  (check-initarg-list initargs)
  (unless (eq valid t)
    (do ((rest initargs (cddr rest)))
        ((null rest))
      (unless (or (member (car rest) valid :test #'eq)
                  (eq (car rest) :allow-other-keys)
                  (getf initargs :allow-other-keys))
        (program-fault "~s is not a valid initarg for the class ~s, which takes ~
                        ~:[none~;~:*~{~s~^, ~}~]."
                       (car rest) (class-label class) (reverse (remove-duplicates valid)))))))

(defun initarg-tail (keys initargs)
  "The tail of INITARGS that begins with the first of them that is among KEYS."
  (and keys
       (do ((rest initargs (cddr rest)))
           ((null rest) nil)
         (when (member (car rest) keys :test #'eq)
           (return rest)))))

(defun add-default-initargs (class initargs)
  (let ((added '()))
    (dolist (default (default-initargs-of class))
      (unless (initarg-tail (list (first default)) initargs)
        (setq added (list* (funcall (third default)) (first default) added))))
    (if added (append initargs (nreverse added)) initargs)))

(defun fill-slots (instance slot-names initargs)
  (dolist (slot (if (instancep instance)
                    (current-slots-of instance)
                    (%class-slots (ensure-finalized (class-of instance))))
                instance)
    (let ((given (initarg-tail (slot-initargs-of slot) initargs))
          (table (%slot-table slot)))
      (cond (given (setf (table-slot-value instance table) (second given)))
            ((and (slot-initfunction-of slot)
                  (or (eq slot-names t) (member (%slot-name slot) slot-names))
                  (not (and (instancep instance) (table-slot-boundp instance table))))
             (setf (table-slot-value instance table) (funcall (slot-initfunction-of slot))))))))

(defun allocate-standard-instance (class)
  (allocate-from-layout (%class-layout (ensure-finalized class))))

(defun standard-make-instance (class initargs)
  (let ((constructor (constructor-for-initargs (ensure-finalized class) initargs)))
    (if constructor
        (call-constructor constructor initargs)
        (let ((initargs (add-default-initargs class initargs)))
          (check-initargs class initargs (cached-valid-initargs class 'make-instance))
          (let ((instance (apply #'allocate-instance class initargs)))
            (apply #'initialize-instance instance initargs)
            instance)))))

(define-system-generic make-instance (class &rest initargs &key &allow-other-keys)
    "Makes an instance of CLASS, a class or its name, and initializes it from INITARGS."
  (:method ((class symbol) &rest initargs)
    (apply #'make-instance (find-class class) initargs))
  (:method ((class class) &rest initargs)
    (standard-make-instance class initargs)))

(define-system-generic allocate-instance (class &rest initargs &key &allow-other-keys)
    "Makes an instance of CLASS whose slots are all unbound."
  (:method ((class (or standard-class mop:funcallable-standard-class condition-class))
            &rest initargs)
    (declare (ignore initargs))
    (allocate-standard-instance class))
  (:method ((class class) &rest initargs)
    (declare (ignore initargs))
    (ensure-finalized class)
    (if (and (instance-of-p class structure-class) (%class-layout class))
        (allocate-from-structure-layout (%class-layout class))
        (error "Instances of ~s cannot be made." class))))

(define-system-generic initialize-instance (instance &rest initargs &key &allow-other-keys)
    "Called by MAKE-INSTANCE to fill the slots of a new INSTANCE."
  (:method ((instance (or standard-object condition structure-object)) &rest initargs)
    (apply #'shared-initialize instance t initargs)))

(define-system-generic reinitialize-instance (instance &rest initargs &key &allow-other-keys)
    "Changes the slots of INSTANCE that INITARGS name, and returns it."
  (:method ((instance (or standard-object condition structure-object)) &rest initargs)
    (let ((class (ensure-finalized (class-of instance))))
      (check-initargs class initargs (cached-valid-initargs class 'reinitialize-instance)))
    (apply #'shared-initialize instance '() initargs)
    instance)
  (:method :after ((class class) &rest initargs)
    (propagate-redefinition class)
    (notify-dependents class (%class-dependents class) initargs))
  (:method :after ((generic standard-generic-function) &rest initargs)
    (notify-dependents generic (%generic-dependents generic) initargs)))

(define-system-generic shared-initialize (instance slot-names &rest initargs
                                                   &key &allow-other-keys)
    "Fills slots of INSTANCE from INITARGS, and the unbound ones among SLOT-NAMES from initforms."
  (:method ((instance (or standard-object condition structure-object)) slot-names &rest initargs)
    (check-initarg-list initargs)
    (fill-slots instance slot-names initargs))
  (:method :after ((class (or standard-class mop:funcallable-standard-class condition-class))
                   slot-names &rest initargs &key direct-superclasses direct-slots)
    (declare (ignore direct-superclasses direct-slots))
    (apply #'initialize-class class initargs))
  (:method :after ((generic standard-generic-function) slot-names
                   &rest initargs &key lambda-list argument-precedence-order)
    (declare (ignore lambda-list argument-precedence-order))
    (apply #'initialize-generic generic initargs))
  (:method :after ((method standard-method) slot-names &key)
    (check-new-method method)))

(define-system-generic class-name (class)
    "The name of CLASS."
  (:method ((class class)) (%class-name class)))

;;; What is called when something is missing

(define-system-generic slot-unbound (class instance slot-name)
    "Called when a slot that has no value is read. The standard method signals UNBOUND-SLOT."
  (:method (class instance slot-name)
    (unbound-slot-error instance slot-name)))

(define-system-generic slot-missing (class object slot-name operation &optional new-value)
    "Called on an attempt to use a slot that OBJECT does not have."
  (:method (class object slot-name operation &optional new-value)
    (declare (ignore new-value))
    (let ((namesake (find slot-name (%class-slots (ensure-finalized (class-of object)))
                          :key (lambda (slot) (%slot-name slot)) :test #'string=)))
      (error "The object ~s has no slot named ~s~@[, but it has one named ~s~]."
             object slot-name (and namesake (%slot-name namesake))))))

(define-system-generic no-applicable-method (generic-function &rest arguments)
    "Called when no method of GENERIC-FUNCTION applies to ARGUMENTS."
  (:method (generic-function &rest arguments)
    (no-applicable-method-error generic-function arguments)))

(define-system-generic no-next-method (generic-function method &rest arguments)
    "Called when METHOD calls CALL-NEXT-METHOD and there is no next method."
  (:method ((generic-function standard-generic-function) (method standard-method) &rest arguments)
    (error "There is no next method for ~s to call with the arguments ~:s." method arguments)))
