;;;; The system closer-mop: the package MOP under the names that portable programs use.

(in-package :cleat-core)

(macrolet ((define-packages (standard-names extra-names)
             (flet ((exports (package)
                      (loop for symbol being the external-symbols of package
                            collect (symbol-name symbol))))
               `(progn
                  (defpackage #:closer-mop
                    (:use #:common-lisp #:mop)
                    (:nicknames #:c2mop)
                    (:export ,@standard-names ,@extra-names ,@(exports :mop)))
                  (define-reexporter "CLOSER-COMMON-LISP" "C2CL" '(:common-lisp :closer-mop))
                  (defpackage #:closer-common-lisp-user
                    (:use #:closer-common-lisp)
                    (:nicknames #:c2cl-user)))))
           (define-reexporter (name nickname sources)
             `(eval-when (:compile-toplevel :load-toplevel :execute)
                (let ((package (define-package ,name `((:nicknames ,,nickname) (:use ,@,sources)))))
                  (dolist (source ,sources)
                    (do-external-symbols (symbol source)
                      (export (list symbol) package)))))))
  (define-packages
    (#:add-method #:allocate-instance #:built-in-class #:class #:class-name
     #:compute-applicable-methods #:defclass #:defgeneric #:define-method-combination #:defmethod
     #:ensure-generic-function #:function #:generic-function #:make-instance #:method
     #:method-combination #:method-qualifiers #:remove-method #:standard-class
     #:standard-generic-function #:standard-method #:standard-object #:subtypep #:typep)
    (#:classp #:compute-effective-method-function #:ensure-finalized #:ensure-method
     #:fix-slot-initargs #:required-args #:subclassp #:warn-on-defmethod-without-generic-function)))

(setf (definition :closer-mop :built-in-system) #'values)

(in-package :closer-mop)

(defvar warn-on-defmethod-without-generic-function nil
  "Programs may set this, but Cleat gives no such warning.")

(defun classp (object)
  "Whether OBJECT is a class."
  (typep object 'class))

(defun ensure-finalized (class &optional (error-p t))
  "Finalize CLASS if need be, and return it. Anything else is an error, with ERROR-P."
  (cond ((classp class) (unless (class-finalized-p class) (finalize-inheritance class)))
        (error-p (error 'type-error :datum class :expected-type 'class)))
  class)

(defun subclassp (class superclass)
  "Whether CLASS is or inherits from SUPERCLASS. Both may be names, and need not be finalized."
  (flet ((as-class (designator)
           (if (symbolp designator) (find-class designator) designator)))
    (let ((class (as-class class))
          (superclass (as-class superclass)))
      (or (eq class superclass)
          (some (lambda (parent) (subclassp parent superclass))
                (class-direct-superclasses class))))))

(defun required-args (lambda-list &optional (collector #'identity))
  "What COLLECTOR makes of each required parameter of LAMBDA-LIST."
  (loop for parameter in lambda-list
        until (member parameter lambda-list-keywords)
        collect (funcall collector parameter)))

(defun fix-slot-initargs (initargs)
  "INITARGS, as Cleat already passes repeated slot options as the protocol says."
  initargs)

(defgeneric compute-effective-method-function (generic-function effective-method options)
  (:documentation "A function of the generic function's arguments, for the form EFFECTIVE-METHOD.")
  (:method ((generic-function standard-generic-function) effective-method options)
    (when options
      (error "Cleat takes no options for an effective method, such as ~s." options))
    (let ((cleat-core::*effective-arity* nil))
      (cleat-core::effective-form-function effective-method))))

(defun ensure-method (generic-function lambda-expression
                      &key (method-class (generic-function-method-class generic-function))
                        qualifiers (lambda-list (second lambda-expression))
                        (specializers (required-args lambda-list (constantly (find-class t)))))
  "Add a method with the body of LAMBDA-EXPRESSION to GENERIC-FUNCTION, and return it."
  (multiple-value-bind (method-lambda initargs)
      (make-method-lambda generic-function (class-prototype (ensure-finalized method-class))
                          lambda-expression nil)
    (let ((method (apply #'make-instance method-class
                         :qualifiers qualifiers :lambda-list lambda-list :specializers specializers
                         :function (coerce method-lambda 'function) initargs)))
      (add-method generic-function method)
      method)))
