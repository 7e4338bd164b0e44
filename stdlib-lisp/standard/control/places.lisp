;;;; Defining new places, and the standard places that a (SETF name) function cannot write.

(in-package :cleat-core)

(defun install-setf-expander (name expander documentation)
  (check-symbol-lock name "a place")
  (setf (definition name :setf-expander) expander
        (definition name :setf-documentation) documentation)
  name)

(defun setf-expander-definition-form (name expander documentation)
  `(eval-when (:compile-toplevel :load-toplevel :execute)
     (install-setf-expander ',name ,expander ,documentation)))

(defmacro define-setf-expander (name lambda-list &body body)
  "Defines how places (NAME ...) expand. BODY returns the five values of GET-SETF-EXPANSION."
  (check-definition-name 'define-setf-expander name)
  (setf-expander-definition-form name
                                 `(macro-lambda ,name ,lambda-list ,@body)
                                 (nth-value 2 (parse-body body t))))

(defun update-function-expander (function)
  (lambda (place environment)
    (declare (ignore environment))
    (let ((store (gensym "NEW")))
      (call-place-expansion place (list store)
                            (lambda (arguments) `(,function ,@arguments ,store))))))

(defun writer-macro-expander (store-count make-writer)
  "MAKE-WRITER is a macro function, for forms (name (store...) argument...)."
  (lambda (place environment)
    (let ((stores (make-temporaries (make-list store-count))))
      (call-place-expansion
       place stores
       (lambda (arguments)
         (funcall make-writer (list* (first place) stores arguments) environment))))))

(defmacro defsetf (name update &rest more)
  "(DEFSETF name function [documentation]) writes places (NAME ...) by calling FUNCTION with the new
value last. (DEFSETF name lambda-list (store...) . body) writes them by the form that BODY returns."
  (check-definition-name 'defsetf name)
  (cond ((and update (symbolp update))
         (destructuring-bind (&optional documentation) more
           (setf-expander-definition-form name `(update-function-expander ',update) documentation)))
        ((and (listp update) more)
         (destructuring-bind (stores &rest body) more
           (check-variable-list 'defsetf stores)
           (setf-expander-definition-form
            name
            `(writer-macro-expander ,(length stores)
                                    (macro-lambda ,name (,stores ,@update) ,@body))
            (nth-value 2 (parse-body body t)))))
        (t (syntax-error "DEFSETF of ~s needs a function name, or a lambda list and store ~
                          variables." name))))

(define-setf-expander values (&rest places &environment environment)
  (let* ((parts (place-parts-list places environment))
         (bindings (all-place-bindings parts))
         ;; A place gets one value. Any further store variables that it has are NIL.
         (unset (mapcan (lambda (part) (copy-list (rest (second part)))) parts)))
    (values (append (mapcar #'first bindings) unset)
            (append (mapcar #'second bindings) (make-list (length unset)))
            (mapcar (lambda (part) (or (first (second part)) (gensym))) parts)
            `(values ,@(mapcar #'third parts))
            `(values ,@(mapcar #'fourth parts)))))

(define-setf-expander the (type place &environment environment)
  (multiple-value-bind (temporaries forms stores writer reader)
      (get-setf-expansion place environment)
    (values temporaries forms stores
            `(multiple-value-bind ,stores
                 (the ,type ,(if (= (length stores) 1) (first stores) `(values ,@stores)))
               ,writer)
            `(the ,type ,reader))))

(define-setf-expander apply (function &rest arguments)
  (unless (and (consp function)
               (member (first function) '(function quote))
               (consp (rest function))
               (symbolp (second function)))
    (syntax-error "SETF of APPLY needs a function of the form #'NAME, not ~s." function))
  (multiple-value-bind (temporaries forms arguments) (capture-arguments arguments)
    (let ((store (gensym "NEW")))
      (values temporaries forms (list store)
              `(apply #'(setf ,(second function)) ,store ,@arguments)
              `(apply ,function ,@arguments)))))

(defun part-place-expansion (whole before after environment make-reader make-whole)
  "The expansion of a place that is part of the value in the place WHOLE. The forms BEFORE and AFTER
are evaluated around its subforms. MAKE-READER takes the form that reads WHOLE and stand-ins for the
other forms. MAKE-WHOLE takes the new part and then the same, and gives the new value of WHOLE."
  (multiple-value-bind (temporaries forms stores writer reader)
      (get-setf-expansion whole environment)
    (multiple-value-bind (early-temporaries early-forms early) (capture-arguments before)
      (multiple-value-bind (late-temporaries late-forms late) (capture-arguments after)
        (let ((store (gensym "NEW"))
              (arguments (append early late)))
          (values (append early-temporaries temporaries late-temporaries)
                  (append early-forms forms late-forms)
                  (list store)
                  `(progn ,(store-form '() stores (apply make-whole store reader arguments) writer)
                          ,store)
                  (apply make-reader reader arguments)))))))

(define-setf-expander getf (place indicator &optional default &environment environment)
  (part-place-expansion place '() (list indicator default) environment
                        (lambda (plist key default) `(getf ,plist ,key ,default))
                        (lambda (new plist key default)
                          (declare (ignore default))
                          `(put-property ,plist ,key ,new))))

(defun byte-place-expansion (reader writer specifier place environment)
  "A literal (BYTE size position) stays in sight of the compiler, which then makes no specifier."
  (let ((literalp (and (proper-list-p specifier)
                       (eq (first specifier) 'byte)
                       (= (length specifier) 3))))
    (flet ((rebuild (parts)
             (if literalp `(byte ,@parts) (first parts))))
      (part-place-expansion place (if literalp (rest specifier) (list specifier)) '() environment
                            (lambda (integer &rest parts) `(,reader ,(rebuild parts) ,integer))
                            (lambda (new integer &rest parts)
                              `(,writer ,new ,(rebuild parts) ,integer))))))

(define-setf-expander ldb (specifier place &environment environment)
  (byte-place-expansion 'ldb 'dpb specifier place environment))

(define-setf-expander mask-field (specifier place &environment environment)
  (byte-place-expansion 'mask-field 'deposit-field specifier place environment))

(define-setf-expander logbitp (index place &environment environment)
  (part-place-expansion place (list index) '() environment
                        (lambda (integer index) `(logbitp ,index ,integer))
                        (lambda (new integer index) `(dpb (if ,new 1 0) (byte 1 ,index) ,integer))))
