;;;; Atomic operations. As no two processes run at once, they work on every place.

(in-package :cleat-core)

(defun mp:get-cas-expansion (place &optional environment)
  "Six values: temporary variables and their forms, the variables for the old and the new value, a
form that swaps and returns what PLACE held, and a form that reads it."
  (let ((expander (and (consp place) (symbolp (first place)) (get (first place) 'cas-expander))))
    (if expander
        (funcall expander place environment)
        (multiple-value-bind (expansion expanded) (macroexpand-1 place environment)
          (if (and expanded (or (atom place) (leads-to-cas-expander-p expansion environment)))
              (mp:get-cas-expansion expansion environment)
              (plain-cas-expansion place environment))))))

(defun leads-to-cas-expander-p (place environment)
  (or (and (consp place) (symbolp (first place)) (get (first place) 'cas-expander))
      (multiple-value-bind (expansion expanded) (macroexpand-1 place environment)
        (and expanded (leads-to-cas-expander-p expansion environment)))))

(defun plain-cas-expansion (place environment)
  (multiple-value-bind (variables forms stores writer reader) (get-setf-expansion place environment)
    (let ((old (gensym "OLD"))
          (found (gensym "FOUND")))
      (values variables forms old (first stores)
              `(call-atomically (lambda ()
                                  (let ((,found ,reader))
                                    (when (eql ,found ,old)
                                      ,writer)
                                    ,found)))
              reader))))

(defmacro mp:define-cas-expander (accessor lambda-list &body body)
  "Like DEFINE-SETF-EXPANDER, for COMPARE-AND-SWAP. BODY returns what GET-CAS-EXPANSION does."
  (let* ((place (gensym "PLACE"))
         (tail (member '&environment lambda-list))
         (environment (if tail (second tail) (gensym "ENVIRONMENT"))))
    `(eval-when (:compile-toplevel :load-toplevel :execute)
       (setf (get ',accessor 'cas-expander)
             (lambda (,place ,environment)
               (declare (ignorable ,environment))
               (block ,accessor
                 (destructuring-bind ,(append (ldiff lambda-list tail) (cddr tail)) (rest ,place)
                   ,@(if (and (stringp (first body)) (rest body)) (rest body) body)))))
       ',accessor)))

(defmacro mp:defcas (accessor function &optional documentation)
  "Has COMPARE-AND-SWAP of ACCESSOR call FUNCTION with its arguments, the old value and the new."
  (declare (ignore documentation))
  `(mp:define-cas-expander ,accessor (&rest arguments)
     (let ((variables (mapcar (lambda (form) (declare (ignore form)) (gensym)) arguments))
           (old (gensym "OLD"))
           (new (gensym "NEW")))
       (values variables arguments old new
               (append '(,function) variables (list old new))
               (cons ',accessor variables)))))

(defun mp:remcas (accessor)
  "Undoes DEFCAS or DEFINE-CAS-EXPANDER of ACCESSOR."
  (remprop accessor 'cas-expander))

(defmacro mp:compare-and-swap (place old-value new-value &environment environment)
  "Stores NEW-VALUE in PLACE if that is EQL to OLD-VALUE, and returns what PLACE held."
  (multiple-value-bind (variables forms old new swap) (mp:get-cas-expansion place environment)
    `(let* (,@(mapcar #'list variables forms) (,old ,old-value) (,new ,new-value))
       ,swap)))

(defun expand-update (place environment bindings update)
  "A form that tries until it has swapped. UPDATE receives the variables for the old and the new
value, and returns forms for the new value and for the result."
  (multiple-value-bind (variables forms old new swap reader)
      (mp:get-cas-expansion place environment)
    (multiple-value-bind (value result) (funcall update old new)
      (let ((done (gensym "DONE"))
            (again (gensym "AGAIN")))
        `(let* (,@(mapcar #'list variables forms) ,@bindings)
           (block ,done
             (tagbody ,again
                (let* ((,old ,reader) (,new ,value))
                  (if (eql ,old ,swap) (return-from ,done ,result) (go ,again))))))))))

(defmacro mp:atomic-update (place function &rest arguments &environment environment)
  "Stores and returns the value of FUNCTION on ARGUMENTS and then PLACE's value. FUNCTION is called
again if PLACE changed meanwhile."
  (let ((bindings (mapcar (lambda (form) (list (gensym) form)) (cons function arguments))))
    (expand-update place environment bindings
                   (lambda (old new) (values `(funcall ,@(mapcar #'first bindings) ,old) new)))))

(defun expand-step (operator place delta environment)
  (let ((amount (gensym "DELTA")))
    (expand-update place environment `((,amount ,delta))
                   (lambda (old new)
                     (declare (ignore new))
                     (values `(,operator ,old ,amount) old)))))

(defmacro mp:atomic-incf (place &optional (delta 1) &environment environment)
  "Adds DELTA to PLACE, and returns its old value."
  (expand-step '+ place delta environment))

(defmacro mp:atomic-decf (place &optional (delta 1) &environment environment)
  "Subtracts DELTA from PLACE, and returns its old value."
  (expand-step '- place delta environment))

(defmacro mp:atomic-push (object place &environment environment)
  "PUSH, as one step."
  (let ((item (gensym "ITEM")))
    `(let ((,item ,object))
       ,(expand-update place environment '() (lambda (old new) (values `(cons ,item ,old) new))))))

(defmacro mp:atomic-pop (place &environment environment)
  "POP, as one step."
  (expand-update place environment '()
                 (lambda (old new)
                   (declare (ignore new))
                   (values `(cdr ,old) `(car ,old)))))
