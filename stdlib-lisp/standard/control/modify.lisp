;;;; Macros that read a place and write it back. As the standard asks, they read it only after they
;;;; have evaluated all their other arguments.

(in-package :cleat-core)

(defun modification-form (place before after environment make-value)
  "Evaluates the forms BEFORE, the subforms of PLACE and the forms AFTER, then updates PLACE.
MAKE-VALUE takes the form that reads PLACE and stand-ins for the other forms."
  (multiple-value-bind (bindings stores writer reader) (place-parts place environment)
    (let ((variablep (plain-variable-p place environment)))
      (flet ((capture (forms)
               (if (and variablep
                        (every (lambda (form)
                                 (or (literal-form-p form) (plain-variable-p form environment)))
                               (append before after)))
                   (values '() forms)
                   (multiple-value-bind (temporaries held arguments) (capture-arguments forms)
                     (values (mapcar #'list temporaries held) arguments)))))
        (multiple-value-bind (early-bindings early) (capture before)
          (multiple-value-bind (late-bindings late) (capture after)
            (let ((bindings (append early-bindings bindings late-bindings))
                  (value (apply make-value reader (append early late))))
              (if variablep
                  (bind-temporaries-form bindings `(setq ,place ,value))
                  (store-form bindings stores value writer)))))))))

(defun expand-modify-macro (function place arguments environment)
  (modification-form place '() arguments environment
                     (lambda (&rest operands) (cons function operands))))

(defun modify-macro-arguments-form (lambda-list)
  "A form for the list of the arguments that LAMBDA-LIST receives."
  (multiple-value-bind (required optional rest) (parse-lambda-list lambda-list :modify)
    `(list* ,@required ,@(mapcar #'first optional) ,rest)))

(defmacro define-modify-macro (name lambda-list function &optional documentation)
  "Defines a macro NAME that sets a place to FUNCTION of its value and the other arguments."
  (let ((place (make-symbol "PLACE"))
        (environment (make-symbol "ENVIRONMENT")))
    `(defmacro ,name (,place ,@lambda-list &environment ,environment)
       ,@(when documentation (list documentation))
       (expand-modify-macro ',function ,place ,(modify-macro-arguments-form lambda-list)
                            ,environment))))

(define-modify-macro incf (&optional (delta 1)) +
  "Adds DELTA to the number in PLACE.")

(define-modify-macro decf (&optional (delta 1)) -
  "Subtracts DELTA from the number in PLACE.")

(defmacro push (item place &environment environment)
  "Puts ITEM on the front of the list in PLACE."
  (modification-form place (list item) '() environment
                     (lambda (list item) `(cons ,item ,list))))

(defmacro pushnew (item place &rest options &environment environment)
  "Puts ITEM on the front of the list in PLACE unless it is there. The keywords are ADJOIN's."
  (modification-form place (list item) options environment
                     (lambda (list item &rest options) `(adjoin ,item ,list ,@options))))

(defmacro pop (place &environment environment)
  "Removes the first element from the list in PLACE, and returns it."
  (multiple-value-bind (bindings stores writer reader) (place-parts place environment)
    (let ((list (gensym "LIST")))
      (bind-temporaries-form `(,@bindings (,list ,reader))
                             `(progn ,(if (plain-variable-p place environment)
                                          `(setq ,place (cdr ,list))
                                          (store-form '() stores `(cdr ,list) writer))
                                     (car ,list))))))

(defmacro remf (place indicator &environment environment)
  "Removes a property from the list in PLACE, and says whether it was there."
  (multiple-value-bind (bindings stores writer reader) (place-parts place environment)
    (let ((key (gensym "KEY"))
          (plist (gensym "PLIST"))
          (found (gensym "FOUND")))
      (bind-temporaries-form `(,@bindings (,key ,indicator))
                             `(multiple-value-bind (,plist ,found) (remove-property ,reader ,key)
                                (when ,found
                                  ,(store-form '() stores plist writer)
                                  t))))))
