;;;; From arguments to an effective method. primitives/clos/dispatch.ts remembers the answers.
;;;;
;;;; An effective method is a function of the generic function's own arguments. So is each link of
;;;; it: a method's function knows the next one, and no list of methods exists during a call.

(in-package :cleat-core)

(defun reset-discriminator (generic)
  (redirect-function
   generic
   (if (%class-system-p (class-of generic))
       (lambda (&rest arguments)
         (apply (redirect-function generic (standard-discriminator generic)) arguments))
       (mop:compute-discriminating-function generic))))

(defun dispatch-positions (generic required every-p)
  "(INDEX . EQL-OBJECTS) for each argument that a method specializes, or with EVERY-P for all."
  (let ((positions '()))
    (dotimes (index required (nreverse positions))
      (let ((needed every-p)
            (objects '()))
        (dolist (method (methods-of generic))
          (let ((specializer (nth index (specializers-of method))))
            (unless (eq specializer (system-class t))
              (setq needed t)
              (when (eql-specializer-p specializer)
                (push (%specializer-object specializer) objects)))))
        (when needed
          (push (cons index objects) positions))))))

(defun known-lambda-list (generic)
  (let ((lambda-list (%generic-lambda-list generic)))
    (if (eq lambda-list :unknown) '(&rest arguments) lambda-list)))

(defun standard-discriminator (generic)
  (multiple-value-bind (required optional restp) (lambda-list-shape (known-lambda-list generic))
    (let ((custom (not (%class-system-p (class-of generic))))
          (combined '()))
      (flet ((combine (methods)
               ;; Arguments of different classes that select the same methods share one function.
               (cdr (or (assoc methods combined :test #'equal)
                        (first (push (cons methods (effective-method generic methods))
                                     combined))))))
        (make-discriminator
         generic (%generic-name generic) required (and (not restp) (+ required optional))
         (dispatch-positions generic required custom)
         (lambda (arguments)
           (multiple-value-bind (methods lasting)
               (if custom
                   (applicable-methods-by-protocol generic arguments)
                   (values (standard-applicable-methods generic arguments) t))
             (values (or (and (not custom) (direct-slot-accessor generic methods arguments))
                         (combine methods))
                     lasting))))))))

;;; Selecting and sorting methods

(defun sort-methods (generic methods classes)
  "Sorts METHODS, which apply to arguments of CLASSES, with the most specific first."
  (let* ((required (required-parameters (known-lambda-list generic)))
         (order (mapcar (lambda (name) (position name required))
                        (or (%generic-precedence-order generic) required))))
    (flet ((more-specific-p (method other)
             (dolist (index order nil)
               (let ((mine (nth index (specializers-of method)))
                     (theirs (nth index (specializers-of other))))
                 (cond ((eq mine theirs))
                       ((not (classp mine)) (return t))
                       ((not (classp theirs)) (return nil))
                       (t (return (member theirs
                                          (member mine (precedence-of (nth index classes)))))))))))
      (stable-sort methods #'more-specific-p))))

(defun methods-satisfying (generic test items)
  "The methods whose specializers each pass TEST with the corresponding one of ITEMS."
  (let ((methods '()))
    (dolist (method (methods-of generic) methods)
      (when (every test (specializers-of method) items)
        (push method methods)))))

(defun specializer-accepts-p (specializer argument)
  (if (classp specializer)
      (subclassp (class-of argument) specializer)
      (and (eql-specializer-p specializer) (eql argument (%specializer-object specializer)))))

(defun standard-applicable-methods (generic arguments)
  (let ((methods (methods-satisfying generic #'specializer-accepts-p arguments)))
    (if (rest methods)
        (sort-methods generic methods (mapcar #'class-of arguments))
        methods)))

(defun specializer-may-accept-p (specializer class)
  (if (classp specializer)
      (subclassp class specializer)
      (and (eql-specializer-p specializer)
           (eq class (class-of (%specializer-object specializer))))))

(defun possible-methods (generic &rest classes)
  "The methods that apply to some arguments of CLASSES, the most specific first."
  (let ((methods (methods-satisfying generic #'specializer-may-accept-p classes)))
    (if (rest methods) (sort-methods generic methods classes) methods)))

(defun customized-p (generic &rest classes)
  "Whether any method but the standard one may apply to arguments of CLASSES."
  (rest (methods-satisfying generic #'specializer-may-accept-p classes)))

;;; Combining methods

(defun fixed-arity (generic)
  (multiple-value-bind (required optional restp) (lambda-list-shape (known-lambda-list generic))
    (and (zerop optional) (not restp) required)))

(defun method-chain (methods &optional last)
  "A function that runs the first of METHODS. The rest, and then the function LAST, come next."
  (if (null methods)
      last
      (let ((method (first methods)))
        (cond ((%method-body method))
              ((%method-maker method)
               (funcall (%method-maker method) (method-chain (rest methods) last) method))
              (t (let ((function (mop:method-function method))
                       (next (append (rest methods) (and last (list (function-method last))))))
                   (lambda (&rest arguments) (funcall function arguments next))))))))

(defun function-method (function)
  "A method that only calls FUNCTION, as MAKE-METHOD makes."
  (new-metaobject standard-method (system-layout standard-method) %method-body function))

(defun call-in-turn (arity earlier later)
  (declare (function earlier later))
  (lambda-of-arity arity (pass-to earlier) (pass-to later)))

(defun call-with-afterthought (arity main afterthought)
  (declare (function main afterthought))
  (lambda-of-arity arity (multiple-value-prog1 (pass-to main) (pass-to afterthought))))

(defun methods-qualified (qualifiers methods)
  (remove-if-not (lambda (method) (equal (qualifiers-of method) qualifiers)) methods))

(defun check-qualifiers (generic methods valid)
  (dolist (method methods)
    (unless (member (qualifiers-of method) valid :test #'equal)
      (error "~s has the qualifiers ~:s, which the method combination ~s does not allow."
             method (qualifiers-of method)
             (%combination-name (combination-of generic))))))

(defun no-primary-method (generic arguments)
  (error "The generic function ~s has no primary method for the arguments ~:s."
         (%generic-name generic) arguments))

(defun combine-standard-methods (generic methods)
  (check-qualifiers generic methods '(() (:before) (:after) (:around)))
  (let ((arity (fixed-arity generic))
        (inner (method-chain (methods-qualified '() methods))))
    (cond ((null inner) (lambda (&rest arguments) (no-primary-method generic arguments)))
          (t (dolist (method (reverse (methods-qualified '(:after) methods)))
               (setq inner (call-with-afterthought arity inner (method-chain (list method)))))
             (dolist (method (reverse (methods-qualified '(:before) methods)))
               (setq inner (call-in-turn arity (method-chain (list method)) inner)))
             (method-chain (methods-qualified '(:around) methods) inner)))))

(defun accepted-keywords (lambda-lists)
  "The keywords that LAMBDA-LISTS name, or T if they allow any."
  (let ((accepted '()))
    (dolist (lambda-list lambda-lists accepted)
      (multiple-value-bind (required optional restp keyp keys open) (lambda-list-shape lambda-list)
        (declare (ignore required optional restp keyp))
        (when open
          (return t))
        (dolist (key keys)
          (pushnew key accepted))))))

(defun method-lambda-lists (methods)
  (mapcar (lambda (method) (%method-lambda-list method)) methods))

(defun effective-method (generic methods)
  (if (null methods)
      (lambda (&rest arguments) (apply #'no-applicable-method generic arguments))
      (let ((function (if (and (%class-system-p (class-of generic))
                               (eq (combination-of generic) *standard-combination*))
                          (combine-standard-methods generic methods)
                          (combine-other-methods generic methods)))
            (lambda-list (known-lambda-list generic)))
        (multiple-value-bind (required optional restp keyp) (lambda-list-shape lambda-list)
          (declare (ignore restp))
          ;; As in SBCL, a generic function with only &REST takes any keyword.
          (let ((keys (or (not keyp)
                          (accepted-keywords (cons lambda-list (method-lambda-lists methods))))))
            (if (listp keys)
                (checking-keywords function (%generic-name generic) (+ required optional)
                                   (reverse keys))
                function))))))

(defun direct-slot-accessor (generic methods arguments)
  "A function that goes straight to the slot, if METHODS is just a standard reader or writer."
  (let ((method (first methods)))
    (when (and method (null (rest methods)) (%method-slot method) (%method-body method)
               (eq (combination-of generic) *standard-combination*))
      (let* ((object (first (last arguments)))
             (name (%slot-name (%method-slot method)))
             (slot (find-slot-named name (current-slots-of object))))
        (when (and slot (integerp (%slot-location slot))
                   (direct-slot-access-p (class-of object) slot))
          (if (rest arguments)
              (local-slot-writer (%slot-location slot))
              (local-slot-reader (%slot-location slot) name)))))))

(defun missing-next-method (method)
  "What CALL-NEXT-METHOD calls in METHOD when there is no next one."
  (lambda (&rest arguments)
    (apply #'no-next-method (%method-generic method) method arguments)))

(defun checking-next-method (function method originals)
  "FUNCTION, for safe code: new arguments must select the same methods as ORIGINALS did."
  (lambda (&rest arguments)
    (let ((generic (%method-generic method)))
      (when (and generic (not (equal (compute-applicable-methods generic arguments)
                                     (compute-applicable-methods generic originals))))
        (error "CALL-NEXT-METHOD was given ~:s, which select other methods of ~s than ~:s did."
               arguments (%generic-name generic) originals)))
    (apply function arguments)))
