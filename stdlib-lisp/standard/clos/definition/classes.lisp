;;;; Defining a class, and defining it again.

(in-package :cleat-core)

(defun mop:ensure-class (name &rest options &key &allow-other-keys)
  "Defines or redefines the class NAME as DEFCLASS does, and returns it."
  (let ((class (find-class name nil)))
    (when (and class (not (eq (%class-name class) name)))
      (setq class nil))
    (if (standard-protocol-p 'mop:ensure-class-using-class class)
        (apply #'standard-ensure-class class name options)
        (apply #'mop:ensure-class-using-class class name options))))

(defun designated-superclass (designator)
  (cond ((classp designator) designator)
        ((find-class designator nil))
        (t (setf (find-class designator)
                 (new-metaobject class (system-layout mop:forward-referenced-class)
                                 %class-name designator)))))

(defun standard-ensure-class (class name &rest options
                              &key (metaclass 'standard-class)
                                (direct-superclasses nil superclasses-p)
                              &allow-other-keys)
  (check-symbol-lock name "a class")
  (when (member name direct-superclasses)
    (error "The class ~s cannot be its own superclass." name))
  (let ((metaclass (designated-class metaclass))
        (initargs (without-keys options :metaclass :direct-superclasses)))
    (unless (subclassp metaclass (system-class class))
      (error "~s cannot be a metaclass, as its instances are not classes." (class-label metaclass)))
    (when (member metaclass (list (system-class built-in-class) (system-class structure-class)))
      (error "The class ~s cannot be defined with the metaclass ~s." name (class-label metaclass)))
    (when superclasses-p
      (setq initargs (list* :direct-superclasses
                            (mapcar #'designated-superclass direct-superclasses) initargs)))
    (cond (class (redefine-class class metaclass initargs))
          ((and (plain-metaobject-class-p metaclass)
                (null (without-keys initargs :direct-superclasses :direct-slots
                                    :direct-default-initargs :documentation)))
           (let ((class (new-metaobject class (%class-layout metaclass)
                                        %class-name name
                                        %class-documentation (getf initargs :documentation)
                                        %class-direct-default-initargs
                                        (getf initargs :direct-default-initargs))))
             (apply #'initialize-class class initargs)
             (setf (find-class name) class)))
          (t (setf (find-class name) (apply #'make-instance metaclass :name name initargs))))))

(defun initialize-class (class &key (direct-superclasses nil superclasses-p)
                                 (direct-slots nil slots-p)
                         &allow-other-keys)
  "Completes a class whose slots have been filled from its initargs."
  (let ((superclasses (if superclasses-p direct-superclasses (%class-direct-superclasses class)))
        (slots (mapcar (lambda (initargs) (make-direct-slot class initargs)) direct-slots)))
    (set-superclasses class (or superclasses (list (default-superclass class))))
    (when slots-p
      (set-direct-slots class slots))))

;;; Superclasses

(defun default-superclass (class)
  (cond ((instance-of-p class mop:funcallable-standard-class)
         (system-class mop:funcallable-standard-object))
        ((instance-of-p class condition-class) (system-class condition))
        (t (system-class standard-object))))

(defun standard-valid-superclass-p (class superclass)
  (let ((metaclass (class-of class))
        (other (class-of superclass))
        (standard (list (system-class standard-class)
                        (system-class mop:funcallable-standard-class))))
    (and (or (eq metaclass other)
             (eq other (system-class mop:forward-referenced-class))
             (and (member metaclass standard) (member other standard))
             ;; STREAM is allowed so that there can be Gray streams.
             (member superclass (list (system-class t) (system-class stream))))
         t)))

(defun check-superclass (class superclass)
  (unless (classp superclass)
    (error 'type-error :datum superclass :expected-type 'class))
  (when (subclassp superclass class)
    (error "~s cannot be a superclass of ~s, as it inherits from that."
           (class-label superclass) (class-label class)))
  (unless (if (%class-system-p (class-of superclass))
              (by-protocol (mop:validate-superclass class superclass)
                (standard-valid-superclass-p class superclass))
              (mop:validate-superclass class superclass))
    (error "The ~s ~s cannot have the ~s ~s as a superclass, ~
            unless a method of MOP:VALIDATE-SUPERCLASS allows that."
           (class-label (class-of class)) (class-label class)
           (class-label (class-of superclass)) (class-label superclass))))

(defun link-subclass (superclass subclass)
  (pushnew subclass (%class-direct-subclasses superclass)))

(defun unlink-subclass (superclass subclass)
  (setf (%class-direct-subclasses superclass)
        (remove subclass (%class-direct-subclasses superclass))))

(defun set-superclasses (class superclasses)
  (let ((old (%class-direct-superclasses class)))
    (unless (equal old superclasses)
      (do ((rest superclasses (rest rest)))
          ((null rest))
        (check-superclass class (first rest))
        (when (member (first rest) (rest rest))
          (error "~s is named twice as a superclass of ~s."
                 (class-label (first rest)) (class-label class))))
      (setf (%class-direct-superclasses class) superclasses)
      (dolist (superclass (set-difference old superclasses))
        (if (%class-system-p (class-of class))
            (by-protocol (mop:remove-direct-subclass superclass class)
              (unlink-subclass superclass class))
            (mop:remove-direct-subclass superclass class)))
      (dolist (superclass (set-difference superclasses old))
        (if (%class-system-p (class-of class))
            (by-protocol (mop:add-direct-subclass superclass class)
              (link-subclass superclass class))
            (mop:add-direct-subclass superclass class))))))

;;; Slots and their accessors

(defun make-direct-slot (class initargs)
  (if (and (standard-protocol-p 'mop:direct-slot-definition-class class)
           (null (without-keys initargs :name :initform :initfunction :initargs :type :allocation
                               :readers :writers :documentation)))
      (let ((allocation (getf initargs :allocation :instance)))
        (unless (member allocation '(:instance :class))
          (program-fault "The allocation of the slot ~s must be :INSTANCE or :CLASS, not ~s."
                         (getf initargs :name) allocation))
        (apply #'make-standard-direct-slot (getf initargs :name) (without-keys initargs :name)))
      (apply #'make-instance (apply #'mop:direct-slot-definition-class class initargs) initargs)))

(defun set-direct-slots (class slots)
  (let ((old (%class-direct-slots class)))
    (dolist (method (and old (%class-direct-methods class)))
      (when (member (%method-slot method) old)
        (detach-method (%method-generic method) method))))
  (setf (%class-direct-slots class) slots
        (%class-shared-cells class)
        (remove-if-not (lambda (cell)
                         (let ((slot (find-slot-named (car cell) slots)))
                           (and slot (eq (%slot-allocation slot) :class))))
                       (%class-shared-cells class)))
  (dolist (slot slots)
    (dolist (name (slot-readers-of slot))
      (add-accessor-method class slot name nil))
    (dolist (name (slot-writers-of slot))
      (add-accessor-method class slot name t))))

(defun accessor-method-class (class slot writerp specializers lambda-list)
  (let ((initargs (list :qualifiers '() :specializers specializers :lambda-list lambda-list
                        :slot-definition slot)))
    (cond ((not (standard-protocol-p (if writerp 'mop:writer-method-class 'mop:reader-method-class)
                                     class))
           (designated-class (apply (if writerp #'mop:writer-method-class #'mop:reader-method-class)
                                    class slot initargs)))
          (writerp (system-class mop:standard-writer-method))
          (t (system-class mop:standard-reader-method)))))

(defun add-accessor-method (class slot name writerp)
  (let ((table (slot-table (%slot-name slot)))
        (specializers (if writerp (list (system-class t) class) (list class)))
        (lambda-list (if writerp '(new-value object) '(object))))
    (attach-method
     (generic-for-method name)
     (make-quick-method (accessor-method-class class slot writerp specializers lambda-list)
                        '() specializers lambda-list
                        (if writerp
                            (lambda (value object) (setf (table-slot-value object table) value))
                            (lambda (object) (table-slot-value object table)))
                        nil (%slot-documentation slot) slot))))

;;; Structures

(defun describe-structure-slots (class)
  "Gives a structure class the slot definitions that the MOP's readers return."
  (let* ((name (%class-name class))
         (names (and (%class-layout class) (structure-slot-names name)))
         (parent (second (precedence-of class)))
         (descriptions (getf (definition name :structure-description) :slots)))
    (flet ((direct-slot (name)
             (destructuring-bind (&optional initform (type t) &rest options)
                 (rest (assoc name descriptions))
               (declare (ignore options))
               (make-standard-direct-slot name :initform initform :type type
                                               :initfunction (lambda () (eval initform))
                                               :initargs (list (intern (string name) :keyword))))))
      (let ((slots (mapcar #'direct-slot names))
            (index -1))
        (setf (%class-direct-slots class)
              (nthcdr (length (%class-slots (ensure-finalized parent))) slots))
        (setf (%class-slots class)
              (mapcar (lambda (direct)
                        (let* ((name (%slot-name direct))
                               (slot (standard-compute-effective-slot class name (list direct))))
                          (setf (%slot-location slot) (incf index)
                                (%slot-table slot) (slot-table name))
                          slot))
                      slots))))))
