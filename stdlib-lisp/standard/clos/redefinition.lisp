;;;; Redefining classes, updating their instances, and CHANGE-CLASS.

(in-package :cleat-core)

(defun redefine-class (class metaclass initargs)
  (cond ((eq (class-of class) metaclass))
        ((or (instance-of-p class built-in-class)
             (instance-of-p class structure-class)
             (and (%class-layout class)
                  (not (eq (layout-funcallable-p (%class-layout class))
                           (subclassp metaclass (system-class mop:funcallable-standard-class))))))
         (error "The ~s ~s cannot be redefined as a ~s."
                (class-label (class-of class)) (class-label class) (class-label metaclass)))
        ((instance-of-p class mop:forward-referenced-class)
         (return-from redefine-class (define-awaited-class class metaclass initargs)))
        (t (change-class class metaclass)))
  (apply #'reinitialize-instance class initargs))

(defun define-awaited-class (class metaclass initargs)
  "Turns a forward-referenced CLASS into an instance of METACLASS, initialized as a new one is."
  (let ((initargs (add-default-initargs (ensure-finalized metaclass)
                                        (list* :name (%class-name class) initargs)))
        (old (allocate-standard-instance metaclass))
        (done nil))
    (check-initargs metaclass initargs (cached-valid-initargs metaclass 'make-instance))
    (exchange-instances class old)
    (setf (%class-direct-subclasses class) (%class-direct-subclasses old)
          (%class-direct-methods class) (%class-direct-methods old)
          (%class-dependents class) (%class-dependents old))
    (unwind-protect
         (progn (apply #'initialize-instance class initargs)
                (dolist (subclass (%class-direct-subclasses class))
                  (check-superclass subclass class))
                (setq done t))
      (unless done
        (dolist (superclass (%class-direct-superclasses class))
          (unlink-subclass superclass class))
        (exchange-instances class old)))
    (propagate-redefinition class)
    class))

(defun class-and-descendants (class)
  "CLASS and all that inherits from it, each class before its subclasses."
  (let ((seen (make-hash-table :test 'eq))
        (classes '()))
    (labels ((visit (class)
               (unless (gethash class seen)
                 (setf (gethash class seen) t)
                 (mapc #'visit (%class-direct-subclasses class))
                 (push class classes))))
      (visit class))
    classes))

(defun propagate-redefinition (class)
  "Finalizes again those of CLASS and its descendants that were finalized."
  (let ((stale '()))
    (dolist (each (and (not (%class-system-p class)) (class-and-descendants class)))
      (await-finalization each)
      (when (%class-state each)
        (push (list each (%class-precedence-list each) (%class-layout each)) stale))
      (setf (%class-state each) nil
            (%class-precedence-list each) nil))
    (when stale
      (forget-class-knowledge))
    (dolist (entry (nreverse stale))
      (destructuring-bind (each precedence layout) entry
        (unless (undefined-ancestor each)
          (ensure-finalized each))
        ;; Whatever is remembered about a layout may depend on the precedence list.
        (when (and (eq layout (%class-layout each))
                   (not (instance-of-p each structure-class))
                   (not (equal precedence (%class-precedence-list each))))
          (replace-layout each))))))

(define-system-generic make-instances-obsolete (class)
    "Has each instance of CLASS updated before it is next used, and returns CLASS."
  (:method ((class symbol))
    (make-instances-obsolete (find-class class))
    class)
  (:method ((class (or standard-class mop:funcallable-standard-class condition-class)))
    (dolist (each (class-and-descendants class) class)
      (when (and (%class-layout each) (not (%class-system-p each)))
        (replace-layout each)))))

(defun local-slot-p (slot)
  (integerp (%slot-location slot)))

(defun update-obsolete-instance (instance)
  (let* ((class (ensure-finalized (class-of instance)))
         (old-slots (layout-definitions (instance-layout instance)))
         (old (allocate-standard-instance class))
         (slots (%class-slots class))
         (added '())
         (discarded '())
         (values '())
         (done nil))
    (exchange-instances instance old)
    (dolist (slot slots)
      (when (local-slot-p slot)
        (let ((old-slot (find-slot-named (%slot-name slot) old-slots)))
          (if (and old-slot (%slot-location old-slot))
              (setf (slot-contents instance slot) (slot-contents old old-slot))
              (push (%slot-name slot) added)))))
    (dolist (old-slot old-slots)
      (let* ((name (%slot-name old-slot))
             (slot (find-slot-named name slots)))
        (when (and (local-slot-p old-slot) (not (and slot (local-slot-p slot))))
          (push name discarded)
          (when (standard-slot-boundp old old-slot)
            (setq values (list* (slot-contents old old-slot) name values))))))
    ;; If a method fails, the instance stays obsolete and loses nothing.
    (unwind-protect
         (progn (update-instance-for-redefined-class instance (nreverse added)
                                                     (nreverse discarded) (nreverse values))
                (setq done t))
      (unless done
        (exchange-instances instance old)))
    instance))

(defun check-update-initargs (instance initargs generic &rest arguments)
  "Checks INITARGS for a call of GENERIC with ARGUMENTS that goes on to SHARED-INITIALIZE."
  (when initargs
    (let ((class (class-of instance)))
      (check-initargs class initargs
                      (valid-initargs class
                                      (append (standard-applicable-methods generic arguments)
                                              (standard-applicable-methods
                                               #'shared-initialize (list instance '()))))))))

(define-system-generic update-instance-for-redefined-class
    (instance added-slots discarded-slots property-list &rest initargs &key &allow-other-keys)
    "Called when INSTANCE is first used after its class has changed, to fill the added slots."
  (:method ((instance (or standard-object condition)) added-slots discarded-slots property-list
            &rest initargs)
    (check-update-initargs instance initargs #'update-instance-for-redefined-class
                           instance added-slots discarded-slots property-list)
    (apply #'shared-initialize instance added-slots initargs)))

(define-system-generic update-instance-for-different-class
    (previous current &rest initargs &key &allow-other-keys)
    "Called by CHANGE-CLASS to fill the added slots of CURRENT. PREVIOUS is a copy from before."
  (:method ((previous standard-object) (current standard-object) &rest initargs)
    (check-update-initargs current initargs #'update-instance-for-different-class previous current)
    (apply #'shared-initialize current
           (mapcan (lambda (slot)
                     (and (local-slot-p slot)
                          (not (slot-exists-p previous (%slot-name slot)))
                          (list (%slot-name slot))))
                   (current-slots-of current))
           initargs)))

(defun standard-change-class (instance class initargs)
  (let ((other (allocate-instance class))
        (done nil))
    (unless (eq (functionp instance) (functionp other))
      (error "~s cannot become a ~s, as only one of them is funcallable."
             instance (class-label class)))
    (dolist (slot (current-slots-of other))
      (let ((name (%slot-name slot)))
        (when (and (not (eq (%slot-allocation slot) :class))
                   (slot-exists-p instance name)
                   (slot-boundp instance name))
          (setf (slot-value other name) (slot-value instance name)))))
    (current-slots-of instance)
    (exchange-instances instance other)
    (unwind-protect
         (progn (apply #'update-instance-for-different-class other instance initargs)
                (setq done t))
      (unless done
        (exchange-instances instance other)))
    instance))

(define-system-generic change-class (instance new-class &rest initargs &key &allow-other-keys)
    "Makes INSTANCE an instance of NEW-CLASS, keeping the slots that both classes have."
  (:method (instance (new-class symbol) &rest initargs)
    (apply #'change-class instance (find-class new-class) initargs))
  (:method ((instance standard-object)
            (new-class (or standard-class mop:funcallable-standard-class))
            &rest initargs)
    (dolist (family '(class mop:slot-definition standard-method standard-generic-function))
      (when (and (typep instance family) (not (subclassp new-class (find-class family))))
        (error "~s cannot become a ~s, as it must remain a ~s."
               instance (class-label new-class) family)))
    (standard-change-class instance new-class initargs)))
