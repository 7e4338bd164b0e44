;;;; The MOP's generic functions for generic functions and methods.

(in-package :cleat-core)

(define-system-generic mop:ensure-generic-function-using-class
    (generic name &rest options &key &allow-other-keys)
    "Defines the generic function NAME if GENERIC is NIL, and otherwise changes GENERIC."
  (:method ((generic (or null generic-function)) name &rest options)
    (apply #'standard-ensure-generic generic name options)))

(define-system-generic mop:find-method-combination (generic name options)
    "The method combination object for NAME with OPTIONS."
  (:method ((generic generic-function) (name symbol) options)
    (standard-find-combination name options)))

;;; Methods

(define-system-generic add-method (generic-function method)
    "Adds METHOD to GENERIC-FUNCTION, in place of any with the same specializers and qualifiers."
  (:method ((generic-function standard-generic-function) (method standard-method))
    (standard-add-method generic-function method)))

(define-system-generic remove-method (generic-function method)
    "Takes METHOD out of GENERIC-FUNCTION, and returns that."
  (:method ((generic-function standard-generic-function) (method standard-method))
    (standard-remove-method generic-function method)))

(define-system-generic find-method (generic-function qualifiers specializers &optional errorp)
    "The method with these QUALIFIERS and SPECIALIZERS. Without one, an error unless ERRORP is NIL."
  (:method ((generic standard-generic-function) qualifiers specializers &optional (errorp t))
    (let ((lambda-list (%generic-lambda-list generic)))
      (unless (or (eq lambda-list :unknown)
                  (= (length specializers) (lambda-list-shape lambda-list)))
        (error "~:s is not one specializer for each required parameter of ~s."
               specializers (%generic-name generic))))
    (or (matching-method generic qualifiers (mapcar #'designated-specializer specializers))
        (and errorp
             (error "~s has no method with the qualifiers ~:s and the specializers ~:s."
                    (%generic-name generic) qualifiers specializers)))))

(define-system-generic mop:add-direct-method (specializer method)
    "Records that METHOD has SPECIALIZER among its specializers."
  (:method ((specializer mop:specializer) (method method))
    (pushnew method (direct-methods-of specializer))))

(define-system-generic mop:remove-direct-method (specializer method)
    "Undoes MOP:ADD-DIRECT-METHOD."
  (:method ((specializer mop:specializer) (method method))
    (unlink-direct-method specializer method)))

(defun make-custom-method (class model)
  "A method of CLASS like MODEL, which keeps the model's quick entry unless that is replaced."
  (let* ((method nil)
         (function (lambda (arguments next-methods &rest more)
                     (declare (ignore more))
                     (setf (%method-generic model) (and method (%method-generic method)))
                     (apply (method-chain (cons model next-methods)) arguments))))
    (setq method (apply #'make-instance class
                        :qualifiers (%method-qualifiers model)
                        :specializers (%method-specializers model)
                        :lambda-list (%method-lambda-list model)
                        :function function
                        :documentation (%method-documentation model)
                        (and (%method-slot model) (list :slot-definition (%method-slot model)))))
    (when (and (eq (mop:method-function method) function)
               (not (customized-p #'mop:method-function class)))
      (setf (%method-body method) (%method-body model)
            (%method-maker method) (%method-maker model)))
    method))

(define-system-generic mop:make-method-lambda (generic method lambda-expression environment)
    "Returns a lambda expression for the function of a method, and further initargs for it."
  (:method ((generic standard-generic-function) (method standard-method)
            lambda-expression environment)
    (let ((arguments (gensym "ARGUMENTS"))
          (methods (gensym "NEXT-METHODS"))
          (function (gensym "FUNCTION")))
      (values `(lambda (,arguments ,methods)
                 (let ((,function (next-method-caller ,methods)))
                   ,(next-method-scope methods function `(apply ,function ,arguments)
                                       `(apply (function ,lambda-expression) ,arguments))))
              '()))))

(defun next-method-caller (methods)
  (lambda (&rest arguments)
    (unless methods
      (error "There is no next method to call with the arguments ~:s." arguments))
    (funcall (mop:method-function (first methods)) arguments (rest methods))))

(defun custom-method-definition (name arguments lambda-expression documentation environment)
  "The expansion of a DEFMETHOD to which a user's MOP:MAKE-METHOD-LAMBDA applies, or NIL."
  (let ((generic (and (fboundp name) (fdefinition name))))
    (when (and (generic-function-p generic)
               (customized-p #'mop:make-method-lambda (class-of generic)
                             (method-class-of generic)))
      (multiple-value-bind (lambda-expression initargs)
          (mop:make-method-lambda generic (mop:class-prototype (method-class-of generic))
                                  lambda-expression environment)
        `(define-custom-method ,@arguments (function ,lambda-expression) ,documentation
           ',initargs)))))

(defun define-custom-method (name qualifiers specializers lambda-list function documentation
                             initargs)
  (let ((generic (generic-for-method name)))
    (attach-method generic
                   (apply #'make-instance (method-class-of generic)
                          :qualifiers qualifiers
                          :specializers (mapcar #'designated-specializer specializers)
                          :lambda-list lambda-list :function function
                          :documentation documentation initargs))))

;;; Calls

(define-system-generic mop:compute-discriminating-function (generic)
    "The function that a call of GENERIC is to run."
  (:method ((generic standard-generic-function))
    (standard-discriminator generic)))

(defun check-enough-arguments (generic arguments)
  (when (< (length arguments) (lambda-list-shape (known-lambda-list generic)))
    (program-fault "~:s is too short for the required parameters of ~s."
                   arguments (%generic-name generic))))

(define-system-generic compute-applicable-methods (generic-function arguments)
    "The methods of GENERIC-FUNCTION that apply to ARGUMENTS, the most specific first."
  (:method ((generic standard-generic-function) arguments)
    (check-enough-arguments generic arguments)
    (standard-applicable-methods generic arguments)))

(define-system-generic mop:compute-applicable-methods-using-classes (generic classes)
    "Returns the methods for arguments of CLASSES, and whether the classes alone decide that."
  (:method ((generic standard-generic-function) classes)
    (check-enough-arguments generic classes)
    (let ((methods (apply #'possible-methods generic classes)))
      (if (every (lambda (method) (every #'classp (%method-specializers method))) methods)
          (values methods t)
          (values '() nil)))))

(defun applicable-methods-by-protocol (generic arguments)
  "Returns the methods, and whether they hold for all arguments that dispatch cannot tell apart."
  (let ((required (subseq arguments 0 (lambda-list-shape (known-lambda-list generic)))))
    (multiple-value-bind (methods decided)
        (mop:compute-applicable-methods-using-classes generic (mapcar #'class-of required))
      (if decided
          (values methods t)
          (values (compute-applicable-methods generic arguments)
                  (not (customized-p #'compute-applicable-methods (class-of generic))))))))

(define-system-generic mop:compute-effective-method (generic combination methods)
    "Returns a form that calls METHODS as COMBINATION says, and a list of options."
  (:method ((generic standard-generic-function) combination methods)
    (values (effective-method-form generic combination methods) '())))

(setq *protocol-loaded* t)
