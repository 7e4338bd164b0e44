;;;; DEFMETHOD and DEFGENERIC.

(in-package :cleat-core)

(defun split-specialized-lambda-list (lambda-list)
  "Returns the required variables, their specializer names, and the rest of LAMBDA-LIST."
  (multiple-value-bind (variables optional rest keys aux key-p open-p specializers)
      (parse-lambda-list lambda-list :specialized)
    (declare (ignore optional rest keys aux key-p open-p))
    (values variables specializers (nthcdr (length variables) lambda-list))))

(defun mop:extract-lambda-list (lambda-list)
  "The specialized LAMBDA-LIST without its specializers."
  (multiple-value-bind (variables names tail) (split-specialized-lambda-list lambda-list)
    (declare (ignore names))
    (append variables tail)))

(defun mop:extract-specializer-names (lambda-list)
  "The specializer name of each required parameter, which is T where none is written."
  (nth-value 1 (split-specialized-lambda-list lambda-list)))

(defun specializer-form (name)
  (cond ((typep name '(cons (eql eql) (cons t null))) `(mop:intern-eql-specializer ,(second name)))
        ((or (symbolp name) (instancep name)) `',name)
        (t (program-fault "~s is not a specializer: a class name or (EQL form)." name))))

(defun allowing-other-keys (lambda-list)
  "The generic function checks keywords against all applicable methods, so a method does not."
  (if (and (member '&key lambda-list) (not (member '&allow-other-keys lambda-list)))
      (let ((auxiliary (member '&aux lambda-list)))
        `(,@(ldiff lambda-list auxiliary) &allow-other-keys ,@auxiliary))
      lambda-list))

;;; CALL-NEXT-METHOD

(defun may-use-next-method-p (tree environment)
  "False only if TREE names neither CALL-NEXT-METHOD, NEXT-METHOD-P nor a macro that might."
  (let ((budget 5000))                  ; for a circular literal
    (labels ((suspect-p (item)
               (cond ((minusp (decf budget)))
                     ((consp item) (or (suspect-p (car item)) (suspect-p (cdr item))))
                     ((or (not (symbolp item)) (keywordp item)) nil)
                     ((eq (symbol-package item) (symbol-package 'car))
                      (member item '(call-next-method next-method-p macrolet)))
                     (t (or (macro-function item environment)
                            (nth-value 1 (macroexpand-1 item environment)))))))
      (suspect-p tree))))

(defun remembering-lambda-list (lambda-list)
  "Returns a lambda list like LAMBDA-LIST that also keeps the original arguments out of the body's
reach, and a function that turns a form for a function into a call of it with those arguments."
  (multiple-value-bind (required optional rest keys aux key-p open-p)
      (parse-lambda-list lambda-list :ordinary)
    (let ((copies '()) (shorter '()))
      (flet ((copy (variable)
               (first (first (push (list (gensym "ORIGINAL") variable) copies)))))
        (let* ((passed (reverse (mapcar #'copy required)))
               (optional (mapcar (lambda (parameter)
                                   (destructuring-bind
                                       (variable &optional default (supplied (gensym "SUPPLIED")))
                                       parameter
                                     (push (cons (copy supplied) (reverse passed)) shorter)
                                     (push (copy variable) passed)
                                     (list variable default supplied)))
                                 optional))
               (more (if rest (copy rest) (and key-p (gensym "MORE")))))
          (values `(,@required ,@(and optional `(&optional ,@optional))
                               ,@(and more `(&rest ,(or rest more)))
                               ,@(and key-p `(&key ,@keys))
                               ,@(and open-p '(&allow-other-keys))
                               &aux ,@(reverse copies) ,@aux)
                  (lambda (function)
                    `(cond ,@(mapcar (lambda (call)
                                       `((not ,(car call)) (funcall ,function ,@(cdr call))))
                                     (reverse shorter))
                           (t ,(if more
                                   `(apply ,function ,@(reverse passed) ,more)
                                   `(funcall ,function ,@(reverse passed))))))))))))

(defun next-method-scope (next function original-call form)
  "FORM where NEXT-METHOD-P tests the variable NEXT, and CALL-NEXT-METHOD calls the value of the
form FUNCTION, or without arguments is ORIGINAL-CALL."
  (let ((first (gensym "FIRST"))
        (first-p (gensym "FIRST-P"))
        (more (gensym "MORE")))
    `(flet ((call-next-method (&optional (,first nil ,first-p) &rest ,more)
              (if ,first-p (apply ,function ,first ,more) ,original-call))
            (next-method-p () (if ,next t nil)))
       (declare (inline call-next-method next-method-p)
                (ignorable #'call-next-method #'next-method-p))
       ,form)))

(defun declares-safe-code-p (declarations)
  (let ((level *global-safety*))
    (dolist (declaration declarations (eql level 3))
      (dolist (specifier (rest declaration))
        (when (and (consp specifier) (eq (first specifier) 'optimize))
          (dolist (quality (rest specifier))
            (cond ((eq quality 'safety) (setq level 3))
                  ((and (consp quality) (eq (first quality) 'safety))
                   (setq level (second quality))))))))))

(defun method-maker-form (lambda-list declarations form environment)
  "A function from the next method's function, or NIL, and the method to the method's function."
  (let ((next (gensym "NEXT"))
        (method (gensym "METHOD"))
        (function (gensym "FUNCTION"))
        (arguments (gensym "ARGUMENTS")))
    (flet ((scope (call-with-originals form)
             (next-method-scope next
                                (if (declares-safe-code-p declarations)
                                    `(checking-next-method ,function ,method
                                                           ,(funcall call-with-originals '#'list))
                                    function)
                                (funcall call-with-originals function)
                                form)))
      `(lambda (,next ,method)
         (let ((,function (known-the 'function (or ,next (missing-next-method ,method)))))
           ,(if (may-use-next-method-p (remove-if #'atom lambda-list) environment)
                `(lambda (&rest ,arguments)
                   ,(scope (lambda (function) `(apply ,function ,arguments))
                           `(apply (lambda ,lambda-list ,@declarations ,form) ,arguments)))
                (multiple-value-bind (lambda-list call) (remembering-lambda-list lambda-list)
                  `(lambda ,lambda-list ,@declarations ,(scope call form)))))))))

(defun check-generic-name (name)
  (unless (and name (definition-function-name-p name))
    (program-fault "~s cannot be the name of a generic function." name))
  (announce-functions (list name)))

(defun method-label (name qualifiers specializers)
  "What a method's function is called in a backtrace."
  (flet ((label (specializer)
           (cond ((typep specializer '(or symbol (cons t (cons (or symbol number character)))))
                  specializer)
                 ((typep specializer '(cons t (cons (cons (eql quote) (cons symbol)))))
                  `(eql ,(second (second specializer))))
                 ((consp specializer) '(eql *))
                 (t '*))))
    `(method ,name ,@qualifiers ,(mapcar #'label specializers))))

(defun method-definition-form (name qualifiers specialized-list body environment)
  (multiple-value-bind (variables specializers others)
      (split-specialized-lambda-list specialized-list)
    (multiple-value-bind (forms declarations documentation) (parse-body body t)
      (let* ((lambda-list (append variables others))
             (parameters (allowing-other-keys lambda-list))
             (form `(block ,(if (consp name) (second name) name) ,@forms))
             (declarations `((declare (function-name ,(method-label name qualifiers specializers))
                                      (ignorable ,@variables))
                             ,@declarations))
             (plain `(lambda ,parameters ,@declarations ,form))
             (arguments `(',name ',qualifiers (list ,@(mapcar #'specializer-form specializers))
                                 ',lambda-list)))
        (cond ((and *protocol-loaded*
                    (custom-method-definition name arguments plain documentation environment)))
              ((may-use-next-method-p (cons others forms) environment)
               `(define-method ,@arguments nil
                  ,(method-maker-form parameters declarations form environment)
                  ,documentation))
              (t `(define-method ,@arguments ,plain nil ,documentation)))))))

(defmacro defmethod (name &rest description &environment environment)
  "Defines a method, written as qualifiers, a specialized lambda list and a body, and returns it."
  (check-generic-name name)
  (let ((tail (or (member-if #'listp description)
                  (program-fault "This method of ~s has no lambda list." name))))
    `(note-origin ,(method-definition-form name (ldiff description tail) (first tail) (rest tail)
                                           environment))))

;;; DEFGENERIC

(defun check-generic-declaration (name specifier)
  (when (or (atom specifier)
            (member (first specifier) '(special ftype function inline notinline declaration)))
    (program-fault "The generic function ~s cannot have the declaration ~s." name specifier)))

(defmacro defgeneric (name lambda-list &rest options)
  "Defines or redefines the generic function NAME, and returns it."
  (check-generic-name name)
  (parse-lambda-list lambda-list :generic)
  (let ((initargs (list :lambda-list lambda-list))
        (declarations '())
        (methods '()))
    (dolist (option options)
      (flet ((accept (valid value)
               (when (or (not valid) (option-values initargs (first option)))
                 (program-fault "The option ~s of the generic function ~s is faulty or repeated."
                                option name))
               (setq initargs (append initargs (list (first option) value)))))
        (case (first (check-definition-list option "option of DEFGENERIC"))
          (:method (push `(defmethod ,name ,@(rest option)) methods))
          (declare (dolist (specifier (rest option))
                     (check-generic-declaration name specifier)
                     (push specifier declarations)))
          (:documentation (accept (typep (rest option) '(cons string null)) (second option)))
          ((:generic-function-class :method-class)
           (accept (typep (rest option) '(cons symbol null)) (second option)))
          (:method-combination (accept (typep (rest option) '(cons symbol)) (rest option)))
          (:argument-precedence-order (accept (rest option) (rest option)))
          ;; Any other option is an initarg for a user's class of generic functions.
          (t (accept (and option (find-definition-option :generic-function-class options))
                     (rest option))))))
    `(define-generic ',name
         '(,@initargs ,@(and declarations (list :declarations (reverse declarations))))
       ,(and methods `(lambda () (list ,@(reverse methods)))))))
