;;;; Slot access, where the tables of primitives/clos/slot-tables.ts do not have the answer.

(in-package :cleat-core)

(defun current-slots-of (object)
  "The effective slots of OBJECT, which is first brought up to date with its class."
  (cond ((not (instancep object)) '())
        (t (when (obsolete-instance-p object)
             (update-obsolete-instance object))
           (ensure-finalized (class-of object))
           (layout-definitions (instance-layout object)))))

(defun structure-slot-index (object name)
  "The index of the slot if OBJECT is a structure that has it. The tables then know it."
  (let* ((type-name (structure-type-name object))
         (index (and type-name (position name (structure-slot-names type-name)))))
    (when index
      (let ((type (or (nth index (structure-slot-types type-name)) t)))
        (remember-structure-slot object name index (and (not (eq type t)) (type-checker type)))))
    index))

(defun type-checker (type)
  (let ((predicate (type-predicate type)))
    (lambda (value)
      (unless (funcall predicate value)
        (error 'type-error :datum value :expected-type type)))))

(defvar *checked-slots-p* nil "Whether any class with typed slots was defined in safe code.")

(defun check-slot-types-of (class)
  "Has the types of the direct slots of CLASS checked from now on, and returns CLASS."
  (dolist (slot (%class-direct-slots class))
    (setf (%slot-checked-p slot) (not (eq (%slot-type slot) t))))
  (setq *checked-slots-p* t)
  (forget-class-knowledge)
  class)

(defun slot-checker (class slot)
  "A function that checks a new value of the effective SLOT of CLASS, or NIL if any will do."
  (and *checked-slots-p*
       (cached-for-class (class slot)
         (dolist (ancestor (precedence-of class))
           (let ((direct (find-slot-named (%slot-name slot) (%class-direct-slots ancestor))))
             (when (and direct (%slot-checked-p direct))
               (return (type-checker (slot-type-of slot)))))))))

(defun direct-slot-access-p (class slot)
  "Whether the slot is read and written at its location, with no check or user's method to call."
  (and (%slot-location slot)
       (not (slot-checker class slot))
       (not (and *protocol-loaded* (customized-slot-access-p class slot)))))

(defun find-instance-slot (object name)
  "The effective slot NAME of OBJECT, and whether access is direct. The tables then know both."
  (let ((slot (find-slot-named name (current-slots-of object))))
    (when slot
      (let ((direct (direct-slot-access-p (class-of object) slot)))
        (remember-slot-place object name (if direct (%slot-location slot) slot))
        (values slot direct)))))

(declaim (inline slot-storage-location slot-contents))
(defun slot-storage-location (slot)
  (or (%slot-location slot)
      (error "The slot ~s has the allocation ~s, for which no method gives access."
             (%slot-name slot) (%slot-allocation slot))))

(defun slot-contents (object slot)
  "What the slot's location holds: its value, or %UNBOUND-SLOT."
  (let ((location (slot-storage-location slot)))
    (if (consp location) (cdr location) (instance-slot object location))))

(defun (setf slot-contents) (value object slot)
  (let ((location (slot-storage-location slot)))
    (if (consp location)
        (setf (cdr location) value)
        (setf (instance-slot object location) value))))

(defun standard-slot-value (object slot)
  (let ((value (slot-contents object slot)))
    (if (eq value '%unbound-slot)
        (values (slot-unbound (class-of object) object (%slot-name slot)))
        value)))

(defun standard-slot-boundp (object slot)
  (not (eq (slot-contents object slot) '%unbound-slot)))

(defun look-up-slot-value (object name)
  (multiple-value-bind (slot direct) (find-instance-slot object name)
    (cond (direct (standard-slot-value object slot))
          (slot (slot-value-by-protocol (class-of object) object slot))
          ((structure-slot-index object name) (slot-value object name))
          (t (slot-missing (class-of object) object name 'slot-value)))))

(defun look-up-and-set-slot (value object name)
  (multiple-value-bind (slot direct) (find-instance-slot object name)
    (cond (direct (setf (slot-contents object slot) value))
          (slot (setf (slot-value-by-protocol (class-of object) object slot) value))
          ((structure-slot-index object name) (setf (slot-value object name) value))
          (t (slot-missing (class-of object) object name 'setf value)))))

(defun look-up-slot-boundp (object name)
  (multiple-value-bind (slot direct) (find-instance-slot object name)
    (cond (direct (standard-slot-boundp object slot))
          (slot (slot-boundp-by-protocol (class-of object) object slot))
          ((structure-slot-index object name))
          (t (slot-missing (class-of object) object name 'slot-boundp)))))

(defun slot-makunbound (object name)
  "Leaves the slot NAME of OBJECT without a value, and returns OBJECT."
  (when (and (symbolp name) (unbind-local-slot object name))
    (return-from slot-makunbound object))
  (multiple-value-bind (slot direct) (find-instance-slot object name)
    (cond (direct (setf (slot-contents object slot) '%unbound-slot))
          (slot (mop:slot-makunbound-using-class (class-of object) object slot))
          ((structure-slot-index object name)
           (error "The slot ~s of the structure ~s cannot be made unbound." name object))
          (t (slot-missing (class-of object) object name 'slot-makunbound))))
  object)

(defun slot-exists-p (object name)
  "Whether OBJECT has a slot named NAME."
  (and (or (find-slot-named name (current-slots-of object)) (structure-slot-index object name))
       t))
