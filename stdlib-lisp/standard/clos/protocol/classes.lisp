;;;; The MOP's generic functions for defining classes and for using their instances.
;;;; Each standard method calls the function that the library uses when nothing is customized.

(in-package :cleat-core)

(define-system-generic mop:ensure-class-using-class
    (class name &rest options &key &allow-other-keys)
    "Defines the class NAME if CLASS is NIL, and otherwise redefines CLASS."
  (:method ((class (or null class mop:forward-referenced-class)) name &rest options)
    (apply #'standard-ensure-class class name options)))

(define-system-generic mop:validate-superclass (class superclass)
    "Whether SUPERCLASS may be a direct superclass of CLASS."
  (:method ((class class) (superclass class))
    (standard-valid-superclass-p class superclass)))

(define-system-generic mop:add-direct-subclass (superclass subclass)
    "Records that SUBCLASS inherits directly from SUPERCLASS."
  (:method ((superclass class) (subclass class))
    (link-subclass superclass subclass)))

(define-system-generic mop:remove-direct-subclass (superclass subclass)
    "Records that SUBCLASS no longer inherits directly from SUPERCLASS."
  (:method ((superclass class) (subclass class))
    (unlink-subclass superclass subclass)))

(define-system-generic mop:direct-slot-definition-class (class &rest initargs)
    "The class of the direct slot definition of CLASS that is to be made from INITARGS."
  (:method ((class class) &rest initargs)
    (declare (ignore initargs))
    (system-class mop:standard-direct-slot-definition)))

(define-system-generic mop:effective-slot-definition-class (class &rest initargs)
    "The class of the effective slot definition of CLASS that is to be made from INITARGS."
  (:method ((class class) &rest initargs)
    (declare (ignore initargs))
    (system-class mop:standard-effective-slot-definition)))

(define-system-generic mop:reader-method-class (class direct-slot &rest initargs)
    "The class of a reader method for DIRECT-SLOT."
  (:method ((class class) (direct-slot mop:direct-slot-definition) &rest initargs)
    (declare (ignore initargs))
    (system-class mop:standard-reader-method)))

(define-system-generic mop:writer-method-class (class direct-slot &rest initargs)
    "The class of a writer method for DIRECT-SLOT."
  (:method ((class class) (direct-slot mop:direct-slot-definition) &rest initargs)
    (declare (ignore initargs))
    (system-class mop:standard-writer-method)))

;;; Finalization

(define-system-generic mop:finalize-inheritance (class)
    "Works out the precedence list, the slots and the default initargs of CLASS."
  (:method ((class class))
    (standard-finalize-inheritance class)
    (values)))

(define-system-generic mop:compute-class-precedence-list (class)
    "CLASS and its superclasses in order of precedence."
  (:method ((class class))
    (let ((missing (undefined-ancestor class)))
      (when missing
        (error "The class ~s is not defined yet." (class-label missing))))
    (standard-compute-precedence-list class)))

(define-system-generic mop:compute-slots (class)
    "The effective slot definitions of CLASS, whose order decides their locations."
  (:method ((class class))
    (standard-compute-slots class)))

;;; A method of its own gives out the locations, so that users' :AROUND methods can see them.
(let ((*extended-protocol* '()))
  (define-method 'mop:compute-slots '(:around) '(class) '(class) nil
    (lambda (next method)
      (declare (ignore method))
      (lambda (class) (locate-slots class (funcall next class))))
    nil))

(define-system-generic mop:compute-effective-slot-definition (class name direct-slots)
    "The effective slot of CLASS that combines DIRECT-SLOTS, the most specific first."
  (:method ((class class) name direct-slots)
    (standard-compute-effective-slot class name direct-slots)))

(define-system-generic mop:compute-default-initargs (class)
    "The default initargs of CLASS, inherited ones included."
  (:method ((class class))
    (standard-compute-default-initargs class)))

;;; Slot access

(declaim (inline current-slot))
(defun current-slot (object slot)
  "SLOT, or what has taken its place if the class of OBJECT has changed since."
  (cond ((eq (%slot-layout slot) (instance-layout object)) slot)
        ((find-slot-named (%slot-name slot) (current-slots-of object)))
        (t (error "The object ~s has no slot named ~s." object (%slot-name slot)))))

(define-system-generic mop:slot-value-using-class (class object slot)
    "What SLOT-VALUE and readers call to read the effective SLOT of OBJECT."
  (:method ((class class) object (slot mop:effective-slot-definition))
    (if (instancep object)
        (standard-slot-value object (current-slot object slot))
        (slot-value object (%slot-name slot)))))

(define-system-generic (setf mop:slot-value-using-class) (new-value class object slot)
    "What (SETF SLOT-VALUE), writers and initialization call to write SLOT of OBJECT."
  (:method (new-value (class class) object (slot mop:effective-slot-definition))
    (let ((checker (slot-checker class slot)))
      (when checker
        (funcall checker new-value)))
    (if (instancep object)
        (setf (slot-contents object (current-slot object slot)) new-value)
        (setf (slot-value object (%slot-name slot)) new-value))))

(define-system-generic mop:slot-boundp-using-class (class object slot)
    "What SLOT-BOUNDP calls."
  (:method ((class class) object (slot mop:effective-slot-definition))
    (if (instancep object)
        (standard-slot-boundp object (current-slot object slot))
        (slot-boundp object (%slot-name slot)))))

(define-system-generic mop:slot-makunbound-using-class (class object slot)
    "What SLOT-MAKUNBOUND calls."
  (:method ((class class) object (slot mop:effective-slot-definition))
    (if (instancep object)
        (setf (slot-contents object (current-slot object slot)) '%unbound-slot)
        (slot-makunbound object (%slot-name slot)))
    object))

(defun slot-value-by-protocol (class object slot)
  (mop:slot-value-using-class class object slot))

(defun (setf slot-value-by-protocol) (value class object slot)
  (setf (mop:slot-value-using-class class object slot) value))

(defun slot-boundp-by-protocol (class object slot)
  (mop:slot-boundp-using-class class object slot))

(defun customized-slot-access-p (class slot)
  (let ((classes (list (class-of class) class (class-of slot))))
    (or (apply #'customized-p #'mop:slot-value-using-class classes)
        (apply #'customized-p #'mop:slot-boundp-using-class classes)
        (apply #'customized-p #'mop:slot-makunbound-using-class classes)
        ;; The new value may be of any class.
        (< 1 (count-if (lambda (method)
                         (every #'specializer-may-accept-p (rest (%method-specializers method))
                                classes))
                       (%generic-methods #'(setf mop:slot-value-using-class)))))))

(defun mop:standard-instance-access (instance location)
  "What INSTANCE holds at LOCATION, with no methods called and no check that the slot is bound."
  (instance-slot instance location))

(defun (setf mop:standard-instance-access) (value instance location)
  (setf (instance-slot instance location) value))

(defun mop:funcallable-standard-instance-access (instance location)
  "Like MOP:STANDARD-INSTANCE-ACCESS, for a funcallable instance."
  (instance-slot instance location))

(defun (setf mop:funcallable-standard-instance-access) (value instance location)
  (setf (instance-slot instance location) value))

(defun mop:set-funcallable-instance-function (instance function)
  "Makes a call of the funcallable INSTANCE call FUNCTION."
  (check-type instance mop:funcallable-standard-object)
  (check-type function function)
  (redirect-function instance function))

;;; Dependents

(define-system-generic mop:add-dependent (metaobject dependent)
    "Has MOP:UPDATE-DEPENDENT called on DEPENDENT whenever METAOBJECT changes."
  (:method ((class class) dependent)
    (pushnew dependent (%class-dependents class)))
  (:method ((generic standard-generic-function) dependent)
    (pushnew dependent (%generic-dependents generic))))

(define-system-generic mop:remove-dependent (metaobject dependent)
    "Undoes MOP:ADD-DEPENDENT."
  (:method ((class class) dependent)
    (setf (%class-dependents class) (remove dependent (%class-dependents class))))
  (:method ((generic standard-generic-function) dependent)
    (setf (%generic-dependents generic) (remove dependent (%generic-dependents generic)))))

(define-system-generic mop:map-dependents (metaobject function)
    "Calls FUNCTION on each dependent of METAOBJECT."
  (:method ((class class) function)
    (mapc function (%class-dependents class)))
  (:method ((generic standard-generic-function) function)
    (mapc function (%generic-dependents generic))))

(define-system-generic mop:update-dependent (metaobject dependent &rest initargs)
    "Called for each dependent after METAOBJECT is reinitialized, or gains or loses a method.")

;; SBCL's effective slots take their class, so libraries that make their own pass it.
(defmethod initialize-instance :after ((slot mop:effective-slot-definition) &key class)
  (declare (ignore class)))
