;;;; The classes that CLOS starts with, and finding classes by name.
;;;; They are made straight from tables, and each is finalized only when something needs that.

(in-package :cleat-core)

(defun program-fault (control &rest arguments)
  (apply #'error-of-type 'program-error '() control arguments))

(defun link-system-class (class superclasses)
  (setf (%class-direct-superclasses class) superclasses)
  (dolist (superclass superclasses class)
    (push class (%class-direct-subclasses superclass))))

(defun make-system-class (metaclass-layout name superclass-names)
  (let ((class (new-metaobject class metaclass-layout %class-name name %class-system-p t)))
    (link-system-class class (mapcar (lambda (name) (definition name :class)) superclass-names))
    (setf (definition name :class) class)))

(defun make-standard-direct-slot (name &key initform initfunction initargs (type t)
                                         (allocation :instance) readers writers documentation)
  (new-metaobject mop:slot-definition (system-layout mop:standard-direct-slot-definition)
                  %slot-name name %slot-initform initform %slot-initfunction initfunction
                  %slot-initargs initargs %slot-type type %slot-allocation allocation
                  %slot-readers readers %slot-writers writers %slot-documentation documentation))

(defun bootstrap-classes (table)
  "TABLE has (METACLASS . DEFINITIONS), and each definition is (NAME . SUPERCLASSES)."
  (let ((layouts '()))
    ;; A layout is made before its class, which is how STANDARD-CLASS can be its own instance.
    (flet ((layout-named (name funcallable)
             (or (getf layouts name)
                 (car (rest (setq layouts (list* name (make-layout nil funcallable) layouts)))))))
      (dolist (group table)
        (let ((metaclass (first group)))
          (dolist (entry (rest group))
            (let ((class (make-system-class (layout-named metaclass nil) (car entry) (cdr entry))))
              (when (member metaclass '(standard-class mop:funcallable-standard-class))
                (let ((layout (layout-named (car entry) (not (eq metaclass 'standard-class)))))
                  (setf (layout-class layout) class
                        (%class-layout class) layout))))))))))

(bootstrap-classes
 '((built-in-class
    (t) (function t) (character t) (symbol t) (sequence t) (list sequence) (cons list)
    (null symbol list)
    (number t) (complex number) (real number) (float real) (single-float float)
    (double-float float) (rational real) (ratio rational) (integer rational) (fixnum integer)
    (bignum integer)
    (array t) (simple-array array) (vector array sequence) (simple-vector vector simple-array)
    (string vector) (simple-string string simple-array)
    (bit-vector vector) (simple-bit-vector bit-vector simple-array)
    (hash-table t) (package t) (pathname t) (logical-pathname pathname) (random-state t)
    (readtable t) (stream t) (broadcast-stream stream) (concatenated-stream stream)
    (echo-stream stream) (file-stream stream) (string-stream stream) (synonym-stream stream)
    (two-way-stream stream))
   (structure-class (structure-object t))
   (condition-class (condition t))
   (standard-class
    (standard-object t) (mop:metaobject standard-object)
    (mop:specializer mop:metaobject) (mop:eql-specializer mop:specializer)
    (class mop:specializer) (built-in-class class) (mop:forward-referenced-class class)
    (structure-class class) (standard-class class) (mop:funcallable-standard-class class)
    (condition-class class)
    (mop:slot-definition mop:metaobject) (mop:direct-slot-definition mop:slot-definition)
    (mop:effective-slot-definition mop:slot-definition)
    (mop:standard-slot-definition mop:slot-definition)
    (mop:standard-direct-slot-definition mop:standard-slot-definition mop:direct-slot-definition)
    (mop:standard-effective-slot-definition mop:standard-slot-definition
                                            mop:effective-slot-definition)
    (method mop:metaobject) (standard-method method)
    (mop:standard-accessor-method standard-method)
    (mop:standard-reader-method mop:standard-accessor-method)
    (mop:standard-writer-method mop:standard-accessor-method)
    (method-combination mop:metaobject))
   (mop:funcallable-standard-class
    (mop:funcallable-standard-object function standard-object)
    (generic-function mop:metaobject mop:funcallable-standard-object)
    (standard-generic-function generic-function))))

(defun kernel-slots-of (class)
  "The (NAME INITARG DEFAULT) of each kernel slot that CLASS itself defines."
  (and (%class-system-p class)
       (rest (assoc (%class-name class)
                    (kernel-slot-table class mop:slot-definition standard-generic-function
                                       standard-method mop:eql-specializer method-combination)))))

(defun direct-slots-of (class)
  (or (%class-direct-slots class)
      (setf (%class-direct-slots class)
            (mapcar (lambda (slot)
                      (make-standard-direct-slot (first slot)
                                                 :initargs (and (second slot) (list (second slot)))
                                                 :initform (third slot)
                                                 :initfunction (constantly (third slot))))
                    (kernel-slots-of class)))))

;;; Classes that are made when the first of their instances is looked at

(defvar *late-built-in-classes* '()
  "An alist of the classes of objects that plug-ins and the kernel's internals implement.")

(defun ensure-built-in-class (name streamp)
  (or (let ((class (definition name :class)))
        (and class (instance-of-p class built-in-class) class))
      (cdr (assoc name *late-built-in-classes*))
      (let ((class (new-metaobject class (system-layout built-in-class)
                                   %class-name name %class-system-p t)))
        (push (cons name class) *late-built-in-classes*)
        (link-system-class class (list (if streamp (system-class stream) (system-class t)))))))

(defun define-built-in-class (name &rest superclass-names)
  "Lets methods specialize on objects that TypeScript implements under the class name NAME."
  (make-system-class (system-layout built-in-class) name (or superclass-names '(t))))

(dolist (name (numeric-vector-class-names))
  (define-built-in-class name 'vector 'simple-array))

(defun make-structure-class (name layout parent)
  (link-system-class (new-metaobject class (system-layout structure-class)
                                     %class-name name %class-layout layout)
                     (list (or parent (system-class structure-object)))))

;;; Names

(defun find-class (name &optional (errorp t) environment)
  "The class named NAME. Without one, signals an error if ERRORP is true, and else returns NIL."
  (declare (ignore environment))
  (unless (symbolp name)
    (error 'type-error :datum name :expected-type 'symbol))
  (or (let ((layout (definition name :structure)))
        (and layout (layout-class layout)))
      (definition name :class)
      (cdr (assoc name *late-built-in-classes*))
      (and errorp (error "There is no class named ~s." name))))

(defun (setf find-class) (class name &optional errorp environment)
  (declare (ignore errorp environment))
  (check-type name symbol)
  (unless (or (null class) (classp class))
    (error 'type-error :datum class :expected-type '(or class null)))
  (check-symbol-lock name "a class")
  (when (find-class name nil)
    (forget-constructors))
  (forget-class-tests)
  (when (and class (definition name :type-expander))
    (define-type-expander name nil))
  (let ((layout (and (instance-of-p class structure-class) (%class-layout class))))
    (setf (definition name :structure) layout
          (definition name :class) (and (not layout) class)))
  class)

(defun designated-class (designator)
  (if (classp designator) designator (find-class designator)))

(defun class-label (class)
  "What a message calls CLASS."
  (or (%class-name class) class))

;;; Deciding whether the metaobject protocol can be skipped

(defvar *protocol-loaded* nil
  "Whether the generic functions of the MOP exist. Until then, nothing can have customized them.")

(defvar *extended-protocol* '()
  "Names of the system's generic functions to which users added methods on the system's classes.")

(defun standard-protocol-p (name metaobject)
  "Whether only standard methods of the generic function NAME can apply to METAOBJECT."
  (and (%class-system-p (class-of metaobject))
       (not (member name *extended-protocol*))))

(define-steering-readers
  (slot-initargs-of mop:slot-definition-initargs %slot-initargs)
  (slot-initform-of mop:slot-definition-initform %slot-initform)
  (slot-initfunction-of mop:slot-definition-initfunction %slot-initfunction)
  (slot-type-of mop:slot-definition-type %slot-type)
  (slot-allocation-of mop:slot-definition-allocation %slot-allocation)
  (slot-readers-of mop:slot-definition-readers %slot-readers)
  (slot-writers-of mop:slot-definition-writers %slot-writers)
  (declared-slots-of mop:class-direct-slots direct-slots-of)
  (direct-default-initargs-of mop:class-direct-default-initargs %class-direct-default-initargs)
  (default-initargs-of mop:class-default-initargs %class-default-initargs)
  (method-class-of mop:generic-function-method-class %generic-method-class)
  (combination-of mop:generic-function-method-combination %generic-combination)
  (methods-of mop:generic-function-methods %generic-methods)
  (qualifiers-of method-qualifiers %method-qualifiers)
  (specializers-of mop:method-specializers %method-specializers))

(defun forget-class-knowledge ()
  "Empties every cache that depends on the slots or precedence of classes."
  (forget-layout-caches)
  (forget-constructors))
