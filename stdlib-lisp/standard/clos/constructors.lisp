;;;; Constructors: what a call of MAKE-INSTANCE with constant keywords is compiled into.
;;;;
;;;; A constructor takes just the values of the initargs. On its first call it works out what
;;;; MAKE-INSTANCE would do and becomes code for that, until a class or a method changes.

(in-package :cleat-core)

(defvar *constructor-tables* nil
  "From a list of keys to its constructor table: (KEYS . hash table by class or class name).")

(defvar *constructor-resets* '()
  "A function for each constructor that has become code, which undoes that.")

(defun forget-constructors ()
  (setq *initarg-cache-epoch* (list nil))
  (mapc #'funcall (shiftf *constructor-resets* '())))

(defun constructor-table (keys)
  (let ((tables (or *constructor-tables*
                    (setq *constructor-tables* (make-hash-table :test 'equal)))))
    (or (gethash keys tables)
        (setf (gethash keys tables) (cons keys (make-hash-table :test 'eq))))))

(defun find-constructor (table designator)
  (or (gethash designator (cdr table))
      (setf (gethash designator (cdr table)) (make-constructor designator (car table)))))

(defun make-constructor (designator keys)
  (let ((constructor nil))
    (labels ((general (&rest values)
               (apply #'make-instance designator (mapcan #'list keys values)))
             (first-call (&rest values)
               (let ((class (if (symbolp designator) (find-class designator nil) designator)))
                 (if (classp class)
                     (let ((code (or (and (standard-make-instance-p class)
                                          (constructor-code (ensure-finalized class) keys))
                                     #'general)))
                       (push (lambda () (redirect-function constructor #'first-call))
                             *constructor-resets*)
                       (apply (redirect-function constructor code) values))
                     (apply #'general values)))))
      (setq constructor (make-redirectable #'first-call)))))

(defun standard-make-instance-p (class)
  (not (or (customized-p #'make-instance (system-class symbol))
           (customized-p #'make-instance (class-of class)))))

(defun standard-allocation-p (class)
  (and (or (instance-of-p class standard-class)
           (instance-of-p class mop:funcallable-standard-class)
           (instance-of-p class condition-class))
       ;; Of the system's methods, the one on CLASS applies too.
       (= (length (possible-methods #'allocate-instance (class-of class))) 2)))

(defun after-method-functions (generic &rest classes)
  "The functions of the :AFTER methods for CLASSES in running order, or :OTHER if a call of
GENERIC may run anything but those and the standard method."
  (let* ((methods (apply #'possible-methods generic classes))
         (afters (methods-qualified '(:after) methods)))
    (if (and (= (length methods) (1+ (length afters)))
             (every (lambda (method) (every #'classp (%method-specializers method))) afters))
        (mapcar (lambda (method) (method-chain (list method))) (reverse afters))
        :other)))

(defun slot-sources (class keys)
  "An alist from each slot's location to where its first value comes from."
  (mapcan (lambda (slot)
            (let ((source (or (position-if (lambda (key) (member key (slot-initargs-of slot))) keys)
                              (slot-initfunction-of slot))))
              (and source (list (cons (%slot-location slot) source)))))
          (%class-slots class)))

(defun constructor-code (class supplied)
  "A function that does what MAKE-INSTANCE of CLASS would with the keys SUPPLIED, or NIL."
  (let* ((defaults (remove-if (lambda (default) (member (first default) supplied))
                              (default-initargs-of class)))
         (keys (append supplied (mapcar #'first defaults)))
         (valid (cached-valid-initargs class 'make-instance)))
    (when (and (standard-allocation-p class) (or (eq valid t) (subsetp keys valid)))
      (let* ((shared (after-method-functions #'shared-initialize class (system-class symbol)))
             (initial (after-method-functions #'initialize-instance class))
             (open-coded (and (listp shared) (listp initial)
                              (every (lambda (slot) (direct-slot-access-p class slot))
                                     (%class-slots class)))))
        (generate-constructor (%class-layout class) keys (mapcar #'third defaults)
                              (and open-coded (slot-sources class keys))
                              (if open-coded
                                  (append (mapcar (lambda (function) (cons function t)) shared)
                                          (mapcar #'list initial))
                                  (list (list #'initialize-instance))))))))

;;; Calls whose keys are known only when they run

(defconstant +most-constructors-of-a-class+ 12)

(defun initargs-have-keys-p (initargs keys)
  (dolist (key keys (null initargs))
    (unless (and (cdr initargs) (eq (car initargs) key))
      (return nil))
    (setq initargs (cddr initargs))))

(defun constructor-for-initargs (class initargs)
  "The constructor code for CLASS and the keys of INITARGS, or NIL. The first call with those
keys only notes them, so that no code is made for a call that never comes again."
  (let ((known (cached-for-class (class 'constructors) (list nil))))
    (dolist (entry (cdr known))
      (when (initargs-have-keys-p initargs (car entry))
        (when (eq (cdr entry) :seen)
          (setf (cdr entry) (constructor-code class (car entry))))
        (return-from constructor-for-initargs (cdr entry))))
    (check-initarg-list initargs)
    (when (< (length (cdr known)) +most-constructors-of-a-class+)
      (push (cons (do ((rest initargs (cddr rest))
                       (keys '() (cons (car rest) keys)))
                      ((null rest) (nreverse keys)))
                  :seen)
            (cdr known)))
    nil))
