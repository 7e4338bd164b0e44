;;;; MAKE-LOAD-FORM.

(in-package :cleat-core)

(define-system-generic make-load-form (object &optional environment)
    "Returns forms that make and initialize an object like OBJECT when a compiled file is loaded."
  (:method ((object (or standard-object structure-object condition)) &optional environment)
    (declare (ignore environment))
    (error "~s cannot be written to a compiled file, as it has no method of MAKE-LOAD-FORM."
           object))
  (:method ((class class) &optional environment)
    (let ((name (%class-name class)))
      (unless (and name (eq (find-class name nil environment) class))
        (error "~s cannot be written to a compiled file, as it has no proper name." class))
      `(find-class ',name))))

(defun make-load-form-saving-slots (object &key (slot-names nil slot-names-p) environment)
  "Returns forms for MAKE-LOAD-FORM that restore SLOT-NAMES, by default all the local slots."
  (declare (ignore environment))
  (let* ((class (ensure-finalized (class-of object)))
         (names (if slot-names-p
                    slot-names
                    (mapcan (lambda (slot)
                              (and (eq (%slot-allocation slot) :instance) (list (%slot-name slot))))
                            (%class-slots class)))))
    (values `(allocate-instance (find-class ',(%class-name class)))
            `(progn ,@(mapcar (lambda (name)
                                (if (slot-boundp object name)
                                    `(setf (slot-value ',object ',name) ',(slot-value object name))
                                    `(slot-makunbound ',object ',name)))
                              names)))))
