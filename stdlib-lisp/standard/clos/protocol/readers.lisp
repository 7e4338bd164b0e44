;;;; The MOP's readers of metaobjects.

(in-package :cleat-core)

(defmacro define-metaobject-readers ((variable class) &body readers)
  "Each of READERS is (NAME FORM DOCUMENTATION)."
  `(progn ,@(mapcar (lambda (reader)
                      (destructuring-bind (name form documentation) reader
                        `(define-system-generic ,name (,variable) ,documentation
                           (:method ((,variable ,class)) ,form))))
                    readers)))

(defun described-class (class)
  "CLASS, finalized if it is of a kind that users take to be so from the start."
  (if (or (%class-system-p class) (instance-of-p class structure-class))
      (ensure-finalized class)
      class))

(define-metaobject-readers (class class)
  (mop:class-direct-superclasses (%class-direct-superclasses class)
   "The classes that CLASS inherits from directly.")
  (mop:class-direct-subclasses (%class-direct-subclasses class)
   "The classes that inherit from CLASS directly.")
  (mop:class-direct-slots (direct-slots-of (described-class class))
   "The direct slot definitions of CLASS.")
  (mop:class-direct-default-initargs (%class-direct-default-initargs class)
   "A (NAME FORM FUNCTION) for each default initarg that CLASS itself gives.")
  (mop:class-finalized-p (finalized-p (described-class class))
   "Whether the inheritance of CLASS has been worked out.")
  (mop:class-precedence-list (precedence-of class)
   "CLASS and its superclasses, the most specific first.")
  (mop:class-slots (%class-slots (ensure-finalized class))
   "The effective slot definitions of CLASS.")
  (mop:class-default-initargs (%class-default-initargs (ensure-finalized class))
   "A (NAME FORM FUNCTION) for each default initarg of CLASS, inherited ones included.")
  (mop:class-prototype (or (%class-prototype class)
                           (setf (%class-prototype class) (make-prototype class)))
   "An instance of CLASS that has not been initialized."))

(defun built-in-prototype (class)
  (let ((input (make-string-input-stream ""))
        (output (make-broadcast-stream)))
    (dolist (object (list t nil 0 (1+ most-positive-fixnum) 1/2 1f0 1d0 #c(0 1) #\a (list nil)
                          #'car (vector) "" #* (make-array '(0 0)) (make-hash-table) *package*
                          *readtable* *random-state* (make-pathname) input output
                          (make-concatenated-stream) (make-two-way-stream input output)
                          (make-echo-stream input output) (make-synonym-stream '*standard-output*))
                    (error "The class ~s has no prototype." (class-label class)))
      (when (subclassp (class-of object) class)
        (return object)))))

(defun make-prototype (class)
  (if (instance-of-p class built-in-class)
      (built-in-prototype class)
      (allocate-instance (ensure-finalized class))))

(define-metaobject-readers (slot mop:slot-definition)
  (mop:slot-definition-name (%slot-name slot) "The name of SLOT.")
  (mop:slot-definition-allocation (%slot-allocation slot) ":INSTANCE, :CLASS or a user's own.")
  (mop:slot-definition-initargs (%slot-initargs slot) "The initargs that fill SLOT.")
  (mop:slot-definition-initform (%slot-initform slot) "The initform of SLOT, or NIL.")
  (mop:slot-definition-initfunction (%slot-initfunction slot)
   "A function that evaluates the initform of SLOT, or NIL if there is none.")
  (mop:slot-definition-type (%slot-type slot) "The declared type of SLOT."))

(define-metaobject-readers (slot mop:direct-slot-definition)
  (mop:slot-definition-readers (%slot-readers slot) "The names of the readers of SLOT.")
  (mop:slot-definition-writers (%slot-writers slot) "The names of the writers of SLOT."))

(define-metaobject-readers (slot mop:effective-slot-definition)
  (mop:slot-definition-location (%slot-location slot)
   "An index for a local slot, a cons whose cdr is the value for a shared one, and else NIL."))

(defun declared-lambda-list (generic)
  (when (eq (%generic-lambda-list generic) :unknown)
    (error "The generic function ~s has no lambda list yet." (%generic-name generic)))
  (%generic-lambda-list generic))

(define-metaobject-readers (generic standard-generic-function)
  (mop:generic-function-name (%generic-name generic) "The name of GENERIC.")
  (mop:generic-function-lambda-list (declared-lambda-list generic) "The lambda list of GENERIC.")
  (mop:generic-function-argument-precedence-order
   (or (%generic-precedence-order generic) (required-parameters (declared-lambda-list generic)))
   "The required parameters of GENERIC, in the order in which they decide between methods.")
  (mop:generic-function-declarations (%generic-declarations generic)
   "The declaration specifiers of GENERIC.")
  (mop:generic-function-method-class (%generic-method-class generic)
   "The class of the methods that DEFMETHOD makes for GENERIC.")
  (mop:generic-function-method-combination (%generic-combination generic)
   "The method combination object of GENERIC.")
  (mop:generic-function-methods (%generic-methods generic) "The methods of GENERIC."))

(defun list-taking-function (method)
  (lambda (arguments next-methods &rest more)
    (declare (ignore more))
    (apply (method-chain (cons method next-methods)) arguments)))

(define-metaobject-readers (method standard-method)
  (method-qualifiers (%method-qualifiers method) "The qualifiers of METHOD.")
  (mop:method-specializers (%method-specializers method) "The specializers of METHOD.")
  (mop:method-lambda-list (%method-lambda-list method) "The unspecialized lambda list of METHOD.")
  (mop:method-generic-function (%method-generic method)
   "The generic function that METHOD belongs to, or NIL.")
  (mop:method-function (or (%method-function method)
                           (setf (%method-function method) (list-taking-function method)))
   "A function that runs METHOD, given a list of arguments and a list of next methods."))

(define-metaobject-readers (method mop:standard-accessor-method)
  (mop:accessor-method-slot-definition (%method-slot method)
   "The direct slot definition that METHOD reads or writes."))

(define-metaobject-readers (specializer mop:eql-specializer)
  (mop:eql-specializer-object (%specializer-object specializer) "The object of SPECIALIZER."))

(define-metaobject-readers (specializer mop:specializer)
  (mop:specializer-direct-methods (direct-methods-of specializer)
   "The methods that have SPECIALIZER among their specializers.")
  (mop:specializer-direct-generic-functions
   (remove-duplicates (mapcar #'mop:method-generic-function
                              (mop:specializer-direct-methods specializer)))
   "The generic functions of the methods that have SPECIALIZER among their specializers."))

(define-system-generic function-keywords (method)
    "Returns the keywords that METHOD names, and whether it has &ALLOW-OTHER-KEYS."
  (:method ((method standard-method))
    (values-list (nthcdr 4 (multiple-value-list
                            (lambda-list-shape (%method-lambda-list method)))))))

(define-system-generic (setf class-name) (new-value class)
    "Changes the name of CLASS, but not what FIND-CLASS finds."
  (:method (new-value (class class))
    (check-type new-value symbol)
    (reinitialize-instance class :name new-value)
    new-value))

(define-system-generic (setf mop:generic-function-name) (new-value generic)
    "Changes the name of GENERIC, but not what FDEFINITION finds."
  (:method (new-value (generic standard-generic-function))
    (reinitialize-instance generic :name new-value)
    new-value))

(define-system-generic (setf mop:slot-definition-type) (new-value slot)
    "Changes the type of SLOT, as a method of MOP:COMPUTE-EFFECTIVE-SLOT-DEFINITION may."
  (:method (new-value (slot mop:slot-definition))
    (setf (%slot-type slot) new-value)))
