;;;; Finalizing a class: its precedence list, effective slots, default initargs and layout.

(in-package :cleat-core)

(declaim (inline ensure-finalized))
(defun ensure-finalized (class)
  (unless (eq (%class-state class) :finalized)
    (finalize-class class))
  class)

;;; Finalizing calls the program's methods and initforms, in which a thread can lose its turn. For
;;; that time the state of the class is a list of the thread, of a queue for others that want the
;;; class, and of whether only the shared slots remain to be done.

(defun await-finalization (class)
  (do ((state (%class-state class) (%class-state class)))
      ((or (atom state) (eq (first state) (current-thread))))
    (wait-in-queue (second state) class nil)))

(defun finalized-p (class)
  (await-finalization class)
  (let ((state (%class-state class)))
    (if (consp state) (third state) (and state t))))

(defun finalize-class (class)
  (await-finalization class)
  (cond ((%class-state class))
        ((%class-system-p class)
         ;; Calling a user's method could need this very class.
         (let ((*extended-protocol* '()))
           (standard-finalize-inheritance class)))
        (t (by-protocol (mop:finalize-inheritance class) (standard-finalize-inheritance class)))))

(defun precedence-of (class)
  (or (%class-precedence-list class)
      (if (or (%class-system-p class) (instance-of-p class structure-class))
          (setf (%class-precedence-list class) (standard-compute-precedence-list class))
          (%class-precedence-list (ensure-finalized class)))))

(defun class-and-ancestors (class)
  (let ((seen '()))
    (labels ((visit (class)
               (unless (member class seen)
                 (push class seen)
                 (mapc #'visit (%class-direct-superclasses class)))))
      (visit class))
    (nreverse seen)))

(defun undefined-ancestor (class)
  (find-if (lambda (ancestor) (instance-of-p ancestor mop:forward-referenced-class))
           (class-and-ancestors class)))

(defun standard-compute-precedence-list (class)
  "Sorts CLASS and its ancestors as section 4.3.5 of the standard says."
  ;; Each chain is a class and its direct superclasses, less those that have been placed.
  (let* ((remaining (class-and-ancestors class))
         (chains (mapcar (lambda (class) (cons class (%class-direct-superclasses class)))
                         remaining))
         (placed '()))
    (labels ((free-p (candidate)
               (and (member candidate remaining)
                    (dolist (chain chains t)
                      (when (member candidate (rest chain))
                        (return nil)))))
             (choose ()
               (dolist (subclass placed)
                 (dolist (candidate (%class-direct-superclasses subclass))
                   (when (free-p candidate)
                     (return-from choose candidate))))
               (error "The superclasses of ~s cannot be ordered: the definitions disagree about ~
                       ~{~s~^, ~}."
                      (class-label class) (mapcar #'class-label remaining))))
      (do ((next class (and remaining (choose))))
          ((null next) (nreverse placed))
        (push next placed)
        (setq remaining (remove next remaining)
              chains (mapcar (lambda (chain) (if (eq (first chain) next) (rest chain) chain))
                             chains))))))

;;; Slots

(defun find-slot-named (name slots)
  (dolist (slot slots)
    (when (eq (%slot-name slot) name)
      (return slot))))

(defun merge-direct-slots (name direct-slots)
  "The initargs of the effective slot for DIRECT-SLOTS, which has the most specific first."
  (let ((initialized nil) (initargs '()) (types '()) (documentation nil))
    (dolist (slot direct-slots)
      (when (and (not initialized) (slot-initfunction-of slot))
        (setq initialized slot))
      (dolist (initarg (slot-initargs-of slot))
        (pushnew initarg initargs))
      (unless (eq (slot-type-of slot) t)
        (pushnew (slot-type-of slot) types :test #'equal))
      (setq documentation (or documentation (%slot-documentation slot))))
    (list :name name
          :initform (and initialized (slot-initform-of initialized))
          :initfunction (and initialized (slot-initfunction-of initialized))
          :initargs (nreverse initargs)
          :type (intersection-of-slot-types (nreverse types))
          :allocation (slot-allocation-of (first direct-slots))
          :documentation documentation)))

(defun intersection-of-slot-types (types)
  (cond ((null types) t)
        ((null (rest types)) (first types))
        ((find-if (lambda (type) (every (lambda (other) (subtypep type other)) types)) types))
        (t `(and ,@types))))

(defun make-standard-effective-slot (&key name initform initfunction initargs type allocation
                                       documentation)
  (new-metaobject mop:slot-definition (system-layout mop:standard-effective-slot-definition)
                  %slot-name name %slot-initform initform %slot-initfunction initfunction
                  %slot-initargs initargs %slot-type type %slot-allocation allocation
                  %slot-documentation documentation))

(defun standard-compute-effective-slot (class name direct-slots)
  (let ((initargs (merge-direct-slots name direct-slots)))
    (if (standard-protocol-p 'mop:effective-slot-definition-class class)
        (apply #'make-standard-effective-slot initargs)
        (apply #'make-instance (apply #'mop:effective-slot-definition-class class initargs)
               initargs))))

(defun standard-compute-slots (class)
  "The effective slots of CLASS, those of its least specific ancestors first."
  (let ((groups '()))
    (dolist (ancestor (reverse (precedence-of class)))
      (dolist (slot (declared-slots-of ancestor))
        (push slot (cdr (or (assoc (%slot-name slot) groups)
                            (first (push (list (%slot-name slot)) groups)))))))
    (mapcar (lambda (group)
              (let ((name (car group)) (direct-slots (cdr group)))
                (by-protocol (mop:compute-effective-slot-definition class name direct-slots)
                  (standard-compute-effective-slot class name direct-slots))))
            (nreverse groups))))

(defun shared-slot-cell (class name)
  (let ((owner (or (find-if (lambda (ancestor) (find-slot-named name (declared-slots-of ancestor)))
                            (precedence-of class))
                   class)))
    (or (assoc name (%class-shared-cells owner))
        (first (push (cons name '%unbound-slot) (%class-shared-cells owner))))))

(defun locate-slots (class slots)
  "Gives SLOTS their locations, in order except that kernel slots come first, and returns them."
  (let* ((kernel-slots (some #'kernel-slots-of (precedence-of class)))
         (next (length kernel-slots)))
    (dolist (slot slots slots)
      (let ((name (%slot-name slot)))
        (setf (%slot-table slot) (slot-table name)
              (%slot-location slot)
              (case (slot-allocation-of slot)
                (:instance (or (position name kernel-slots :key #'first) (1- (incf next))))
                (:class (shared-slot-cell class name))))))))

(defun initialize-shared-slots (class)
  (dolist (slot (%class-slots class))
    (let ((cell (%slot-location slot)))
      (when (and (consp cell) (eq (cdr cell) '%unbound-slot) (slot-initfunction-of slot))
        (setf (cdr cell) (funcall (slot-initfunction-of slot)))))))

(defun standard-compute-default-initargs (class)
  (let ((defaults '()))
    (dolist (ancestor (precedence-of class) (nreverse defaults))
      (dolist (default (direct-default-initargs-of ancestor))
        (unless (assoc (first default) defaults)
          (push default defaults))))))

;;; Layouts

(defun local-slot-count (slots)
  (let ((count 0))
    (dolist (slot slots count)
      (when (integerp (%slot-location slot))
        (setq count (max count (1+ (%slot-location slot))))))))

(defun same-storage-p (slots other-slots)
  (and (= (length slots) (length other-slots))
       (every (lambda (slot other)
                (and (eq (%slot-name slot) (%slot-name other))
                     (eql (%slot-location slot) (%slot-location other))))
              slots other-slots)))

(defun set-slot-layouts (slots layout)
  (dolist (slot slots)
    (setf (%slot-layout slot) layout)))

(defun replace-layout (class)
  "Makes the instances of CLASS obsolete, by giving it a new layout of the same shape."
  (let* ((old (%class-layout class))
         (new (make-layout class (layout-funcallable-p old))))
    (retire-layout old)
    (setf (%class-layout class) (shape-layout new (layout-definitions old) (layout-size old))
          (%class-prototype class) nil)
    (set-slot-layouts (layout-definitions old) new)
    (forget-class-knowledge)))

(defun lay-out-class (class slots)
  (let ((old (%class-layout class)))
    (cond ((null old)
           (setf (%class-layout class)
                 (make-layout class (instance-of-p class mop:funcallable-standard-class))))
          ((%class-system-p class))
          ((same-storage-p slots (layout-definitions old))
           (forget-class-knowledge))
          (t (make-instances-obsolete class)
             (when (eq old (%class-layout class))
               (replace-layout class))))
    (let ((layout (%class-layout class)))
      (set-slot-layouts (layout-definitions layout) nil)
      (set-slot-layouts slots layout)
      (shape-layout layout slots (local-slot-count slots)))))

(defun standard-finalize-inheritance (class)
  (let ((missing (and (not (%class-system-p class)) (undefined-ancestor class))))
    (when missing
      (error "The class ~s cannot be used until ~:[its superclass ~s~;it~] is defined."
             (class-label class) (eq missing class) (class-label missing))))
  (dolist (superclass (%class-direct-superclasses class))
    (unless (%class-system-p superclass)
      (ensure-finalized superclass)))
  (await-finalization class)
  (let ((state (list (current-thread) (make-wait-queue) nil)))
    (setf (%class-state class) state)
    (unwind-protect (progn (compute-inheritance class)
                           (setf (third state) t
                                 (%class-state class) state)
                           (initialize-shared-slots class))
      (when (eq (%class-state class) state)
        (setf (%class-state class) (and (third state) :finalized)))
      (wake-queue (second state) nil)))
  class)

(defun compute-inheritance (class)
  (cond ((instance-of-p class built-in-class) (precedence-of class))
        ((instance-of-p class structure-class) (describe-structure-slots class))
        (t (setf (%class-precedence-list class)
                 (by-protocol (mop:compute-class-precedence-list class)
                   (standard-compute-precedence-list class)))
           (let ((slots (by-protocol (mop:compute-slots class)
                          (locate-slots class (standard-compute-slots class)))))
             ;; A user's :AROUND method may have added slots that have no location yet.
             (unless (every (lambda (slot) (%slot-table slot)) slots)
               (locate-slots class slots))
             (lay-out-class class slots)
             (setf (%class-slots class) slots))
           (setf (%class-default-initargs class)
                 (by-protocol (mop:compute-default-initargs class)
                   (standard-compute-default-initargs class))))))
