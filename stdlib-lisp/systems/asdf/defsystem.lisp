;;;; DEFSYSTEM: from its options to a tree of components.

(in-package :asdf)

(defvar *default-component-class* 'cl-source-file "The class of a (:FILE ...) component.")

(defparameter *inline-method-options*
  '((:perform . perform) (:explain . explain) (:output-files . output-files)
    (:operation-done-p . operation-done-p)))

(defmacro defsystem (name &body options)
  "Define the system NAME. No option is evaluated."
  `(define-system ',name ',options (or *load-truename* *compile-file-truename*)))

(defun find-named-class (designator superclass)
  "A name is tried as it is, then in the current package, and then in ASDF."
  (let ((name (if (stringp designator)
                  (let ((*package* (find-package :asdf-user))) (read-from-string designator))
                  designator)))
    (or (and (typep name 'class) name)
        (and (symbolp name)
             (loop for symbol in (list name (find-symbol (string name))
                                       (find-symbol (string name) :asdf))
                   for class = (and symbol (find-class symbol nil))
                   when (and class (subtypep class superclass))
                     return class))
        (definition-error "~s does not name a class of ~(~a~)." designator superclass))))

(defun component-class (type parent)
  (find-named-class (if (eq type :file)
                        (or (loop for ancestor = parent then (component-parent ancestor)
                                  while ancestor
                                    thereis (module-default-component-class ancestor))
                            *default-component-class*)
                        type)
                    'component))

(defun check-options (name options)
  (unless (and (listp options)
               (null (cdr (last options)))
               (evenp (length options))
               (loop for key in options by #'cddr always (symbolp key)))
    (definition-error "The options of ~s are not keywords and values: ~s" name options))
  (dolist (key '(:components :depends-on :weakly-depends-on :defsystem-depends-on :in-order-to))
    (unless (listp (getf options key))
      (definition-error "~s of ~s must be a list, unlike ~s." key name (getf options key)))))

(defun initargs-among (options)
  (remove-plist-keys (list* :components :depends-on :weakly-depends-on :serial :class
                            :if-component-dep-fails (mapcar #'car *inline-method-options*))
                     options))

(defun read-version (specification system)
  (typecase specification
    ((or null string) specification)
    (real (princ-to-string specification))
    ((cons (member :read-file-form :read-file-line))
     (destructuring-bind (kind file &key (at 0)) specification
       (funcall (if (eq kind :read-file-form) #'safe-read-file-form #'safe-read-file-line)
                (system-relative-pathname system file) :at at :package :asdf-user)))
    (t (definition-error "~s, in ~a, is not a version." specification system))))

(defun normalize-dependency (specification)
  (typecase specification
    (atom (coerce-name specification))
    ((cons (eql :version) cons)
     (list* :version (normalize-dependency (second specification)) (cddr specification)))
    (t specification)))

;;; Inline methods, such as :PERFORM (TEST-OP :AFTER (O C) ...)

(defun add-inline-method (component function-name description)
  (let ((tail (and (consp description) (member-if #'consp (rest description)))))
    (unless (length=n-p (first tail) 2)
      (definition-error "~s, in ~a, should read (operation qualifier... (o c) form...)."
                        description component))
    (destructuring-bind ((operation-variable component-variable) &rest body) tail
      (push (cons (fdefinition function-name)
                  (eval `(defmethod ,function-name ,@(ldiff (rest description) tail)
                             ((,operation-variable
                               ,(class-name (find-named-class (first description) 'operation)))
                              (,component-variable (eql ',component)))
                           ,@body)))
            (system-inline-methods (component-system component))))))

(defun remove-inline-methods (system)
  (loop for (function . method) in (shiftf (system-inline-methods system) '())
        do (remove-method function method)))

;;; Components

(defun add-child (parent description predecessors)
  (unless (typep description '(cons t (cons (or string symbol))))
    (definition-error "~s, in ~a, should read (type name option...)." description parent))
  (destructuring-bind (type name &rest options) description
    (check-options name options)
    (let* ((name (coerce-name name))
           (child (apply #'make-instance (component-class type parent) :name name :parent parent
                         (initargs-among options))))
      (when (shiftf (gethash name (component-children-by-name parent)) child)
        (error 'duplicate-names :name name :parent parent))
      (finish-component child options predecessors))))

(defun finish-component (component options predecessors)
  (destructuring-bind (&key components depends-on serial &allow-other-keys) options
    (setf (component-version component)
          (read-version (component-version component) (component-system component)))
    (setf (component-sideway-dependencies component)
          (append predecessors (mapcar #'normalize-dependency depends-on)))
    (when (typep component 'parent-component)
      (setf (component-children component)
            (loop with earlier = '()
                  for description in (ported-children component (remove nil components))
                  for child = (add-child component description (and serial earlier))
                  ;; A child that a feature may leave out cannot stand for those before it.
                  do (setf earlier (cons (component-name child)
                                         (and (component-if-feature child) earlier)))
                  collect child))
      (borrow-components (component-children component)))
    (loop for (key value) on options by #'cddr
          do (if-let (entry (assoc key *inline-method-options*))
               (add-inline-method component (cdr entry) value)))
    component))

(defun renew-system (system initargs)
  "Make SYSTEM as if it were new, but for its identity and its memory of what has been done."
  (remove-inline-methods system)
  (let ((class (class-of system))
        (performed (system-performed system)))
    (dolist (slot (mop:class-slots class))
      (when (eq (mop:slot-definition-allocation slot) :instance)
        (slot-makunbound system (mop:slot-definition-name slot))))
    (apply #'initialize-instance system
           (append initargs (loop for (key nil function) in (mop:class-default-initargs class)
                                  nconc (list key (funcall function)))))
    (setf (system-performed system) performed)
    system))

(defun make-system (name options file)
  (let* ((class (find-named-class (getf options :class 'system) 'system))
         (previous (registered-system name))
         (initargs (list* :name name :source-file file (initargs-among options)))
         (system (if (and previous (eq (class-of previous) class))
                     (renew-system previous initargs)
                     (apply #'make-instance class initargs))))
    (when previous
      (remove-inline-methods previous))
    ;; A system has no parent, so its own pathname is absolute. Some libraries read the slot.
    (with-slots (relative-pathname) system
      (setf relative-pathname
            (merge-pathnames* (parse-unix-namestring relative-pathname :type :directory)
                              (pathname-directory-pathname (or file (get-pathname-defaults))))))
    system))

(defun optional-dependencies (system)
  (append (remove-if-not (lambda (name) (find-system name nil)) (system-weakly-depends-on system))
          (port-option (component-name system) :depends-on)))

(defun define-system (designator options file)
  (check-options designator options)
  (let ((name (coerce-name designator)))
    (or (find-built-in-system name)
        (destructuring-bind (&key defsystem-depends-on depends-on weakly-depends-on
                             &allow-other-keys)
            options
          (dolist (specification defsystem-depends-on)
            (if-let (dependency (resolve-dependency-spec nil specification))
              (load-system dependency)))
          (let ((system (register-system (make-system name options file)))
                (finished nil))
            (setf (slot-value system 'depends-on) (mapcar #'normalize-dependency depends-on)
                  (slot-value system 'weakly-depends-on) (mapcar #'coerce-name weakly-depends-on))
            (unwind-protect
                 (setf finished
                       (finish-component system options (optional-dependencies system)))
              (unless finished
                (clear-system name))))))))
