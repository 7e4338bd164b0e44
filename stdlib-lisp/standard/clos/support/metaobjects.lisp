;;;; The slots that the library keeps in metaobjects, and macros for writing CLOS itself.
;;;; Nothing here is needed once the library is compiled.
;;;;
;;;; These "kernel slots" have the same locations in every subclass, so the library reads them
;;;; without dispatch. Each is named like the macro that reads it.

(in-package :cleat-core)

(defmacro define-kernel-slots (class-name &body slots)
  "Each of SLOTS is (NAME &optional INITARG DEFAULT). Defines NAME as an accessor macro.
The slots that TypeScript reads too come first, in the order that it gives."
  (setf slots (append (remove nil (mapcar (lambda (name) (assoc name slots)) (leading-class-slots)))
                      (remove-if (lambda (slot) (member (first slot) (leading-class-slots)))
                                 slots)))
  `(progn
     (eval-when (:compile-toplevel :load-toplevel :execute)
       (setf (definition ',class-name :kernel-slots) ',slots))
     ,@(let ((index -1))
         (mapcar (lambda (slot)
                   `(defmacro ,(first slot) (metaobject)
                      (list 'metaobject-slot metaobject ,(incf index))))
                 slots))))

(define-kernel-slots class
  (%class-name :name)
  (%class-direct-superclasses)
  (%class-precedence-list)              ; NIL until computed
  (%class-layout)
  (%class-state)                        ; NIL, :FINALIZED, or a list while a thread finalizes it
  (%class-direct-slots)
  (%class-slots)
  (%class-direct-default-initargs :direct-default-initargs)
  (%class-default-initargs)
  (%class-direct-subclasses)
  (%class-direct-methods)
  (%class-shared-cells)                 ; (name . value) for each shared slot that it owns
  (%class-prototype)
  (%class-initarg-cache)
  (%class-documentation :documentation)
  (%class-report)                       ; of a condition class
  (%class-dependents)
  (%class-system-p))

(define-kernel-slots mop:slot-definition
  (%slot-name :name)
  (%slot-initform :initform)
  (%slot-initfunction :initfunction)
  (%slot-initargs :initargs)
  (%slot-type :type t)
  (%slot-allocation :allocation :instance)
  (%slot-readers :readers)
  (%slot-writers :writers)
  (%slot-documentation :documentation)
  (%slot-checked-p)                     ; of a direct slot that was defined in safe code
  (%slot-location)
  (%slot-table)
  (%slot-layout))                       ; the current layout in which LOCATION holds

(define-kernel-slots standard-generic-function
  (%generic-name :name)
  (%generic-lambda-list nil :unknown)
  (%generic-precedence-order)           ; NIL for left to right
  (%generic-methods)
  (%generic-initial-methods)            ; those from its DEFGENERIC form
  (%generic-method-class :method-class)
  (%generic-combination :method-combination)
  (%generic-declarations :declarations)
  (%generic-documentation :documentation)
  (%generic-dependents))

;;; A method from DEFMETHOD has a BODY, which takes the arguments of the generic function, or a
;;; MAKER, which makes such a function from the next one and the method. Any other method has only
;;; a FUNCTION, which takes lists of arguments and next methods.
(define-kernel-slots standard-method
  (%method-generic)
  (%method-qualifiers :qualifiers)
  (%method-specializers :specializers)
  (%method-lambda-list :lambda-list)
  (%method-body)
  (%method-maker)
  (%method-function :function)
  (%method-slot :slot-definition)
  (%method-documentation :documentation))

(define-kernel-slots mop:eql-specializer
  (%specializer-object :object)
  (%specializer-direct-methods))

(define-kernel-slots method-combination
  (%combination-name)
  (%combination-options)
  (%combination-documentation))

(defmacro kernel-slot-table (&rest class-names)
  `',(mapcar (lambda (name) (cons name (definition name :kernel-slots))) class-names))

(defmacro new-metaobject (family layout &rest plist)
  "A metaobject with only the kernel slots of FAMILY. PLIST has slot names and forms."
  `(instance-with-slots ,layout
                        ,@(mapcar (lambda (slot) (getf plist (first slot) (third slot)))
                                  (definition family :kernel-slots))))

(defmacro system-class (name)
  `(class-named ',name))

(defmacro system-layout (name)
  `(%class-layout (system-class ,name)))

(defmacro instance-of-p (object name)
  `(instance-of-loaded-class-p ,object ',name))

(defmacro by-protocol ((generic metaobject &rest arguments) standard-form)
  "Calls GENERIC, unless only its standard method can apply: STANDARD-FORM then does that work."
  `(if (standard-protocol-p ',generic ,metaobject)
       ,standard-form
       (,generic ,metaobject ,@arguments)))

(defmacro define-steering-readers (&body entries)
  "Each of ENTRIES is (NAME READER ACCESSOR). The function NAME reads a kernel slot by ACCESSOR,
but calls the generic function READER on a metaobject of a user's class."
  `(progn ,@(mapcar (lambda (entry)
                      (destructuring-bind (name reader accessor) entry
                        `(defun ,name (metaobject)
                           (if (%class-system-p (class-of metaobject))
                               (,accessor metaobject)
                               (,reader metaobject)))))
                    entries)))

(defmacro cached-for-class ((class key) form)
  "The value of FORM, kept until a class or an initialization method changes."
  `(let ((cache (initialization-cache ,class)))
     (cdr (or (assoc ,key (cdr cache) :test #'eq)
              (first (push (cons ,key ,form) (cdr cache)))))))

(defmacro lambda-of-arity (arity &body body)
  "A function of ARITY arguments, or of any number. In BODY, (PASS-TO F) calls F with them."
  (flet ((fixed (&rest variables)
           `(lambda ,variables
              (macrolet ((pass-to (function) (list* 'funcall function ',variables)))
                ,@body))))
    `(case ,arity
       (1 ,(fixed 'first))
       (2 ,(fixed 'first 'second))
       (3 ,(fixed 'first 'second 'third))
       (t (lambda (&rest arguments)
            (macrolet ((pass-to (function) (list 'apply function 'arguments)))
              ,@body))))))

(defun system-method-form (name description)
  (let* ((qualifiers (and (keywordp (second description)) (list (second description))))
         (specialized (nth (1+ (length qualifiers)) description))
         (tail (member-if (lambda (item) (member item lambda-list-keywords)) specialized))
         (required (ldiff specialized tail))
         (variables (mapcar (lambda (item) (if (consp item) (first item) item)) required))
         (lambda-list (append variables tail))
         (keywords-p (and (member '&key tail) (not (member '&allow-other-keys tail)))))
    `(list ',qualifiers
           ',(mapcar (lambda (item) (if (consp item) (second item) t)) required)
           ',lambda-list
           (lambda (,@lambda-list ,@(and keywords-p '(&allow-other-keys)))
             (declare (function-name ,name) (ignorable ,@variables))
             ,@(rest (member specialized description))))))

(defmacro define-system-generic (name lambda-list documentation &body methods)
  "Like DEFGENERIC, but quicker to load. The methods cannot call next methods, and one
specializer in each may be (OR . class-names), which makes a method for each class."
  `(install-system-generic ',name ',lambda-list ,documentation
                           ,@(mapcar (lambda (method) (system-method-form name method)) methods)))
