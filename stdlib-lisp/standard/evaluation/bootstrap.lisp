;;;; The first macros. Each form here may use only DEFUN, DEFMACRO and what stands above it.

(in-package :cleat-core)

(defun syntax-error (control &rest arguments)
  "Signals a PROGRAM-ERROR about a malformed macro call."
  (apply #'error-of-type 'program-error nil control arguments))

(defun progn-form (forms)
  "One form that does what FORMS do."
  (if (if forms (null (cdr forms)))
      (car forms)
      `(progn ,@forms)))

(defmacro when (test &body forms)
  "Evaluates FORMS if TEST is true."
  `(if ,test ,(progn-form forms)))

(defmacro unless (test &body forms)
  "Evaluates FORMS if TEST is false."
  `(if ,test nil ,(progn-form forms)))

(defmacro return (&optional result)
  "Leaves the block named NIL with the values of RESULT."
  `(return-from nil ,result))

(defun nest-forms (combine items innermost)
  "Folds ITEMS from the right: COMBINE takes an item and the form made of those after it."
  (let ((remaining (reverse items))
        (form innermost))
    (tagbody
     next
       (when remaining
         (setq form (funcall combine (car remaining) form)
               remaining (cdr remaining))
         (go next)))
    form))

(defun chain-forms (combine items innermost)
  "Like NEST-FORMS, for a COMBINE that puts the later forms in a tail position. A long chain becomes
a row of short ones, because the compiler takes stack for each level of nesting."
  (if (nthcdr 64 items)
      (let ((chain (gensym "CHAIN"))
            (row '()))
        (tagbody
         next
           (let ((part (gensym "PART"))
                 (more (nthcdr 32 items)))
             (setq row (cons `(block ,part
                                (return-from ,chain
                                  ,(nest-forms combine (ldiff items more)
                                               (if more `(return-from ,part) innermost))))
                             row)
                   items more))
           (when items
             (go next)))
        `(block ,chain ,@(nreverse row)))
      (nest-forms combine items innermost)))

(defmacro and (&rest forms)
  "Evaluates FORMS until one is false. Returns NIL, or the values of the last."
  (if forms
      (chain-forms (lambda (form more) `(if ,form ,more)) (butlast forms) (car (last forms)))
      t))

(defun either-form (form alternative)
  (let ((value (gensym "VALUE")))
    `(let ((,value ,form))
       (if ,value ,value ,alternative))))

(defmacro or (&rest forms)
  "Evaluates FORMS until one is true. Returns its value, or the values of the last."
  (chain-forms #'either-form (butlast forms) (car (last forms))))

(defun proper-list-p (object)
  "Whether OBJECT is a list that is neither dotted nor circular."
  (let ((slow object))
    (tagbody
     next
       (when (and (consp object) (consp (cdr object)))
         (setq object (cddr object)
               slow (cdr slow))
         (unless (eq object slow)
           (go next))))
    (null (if (consp object) (cdr object) object))))

(defun check-clause (operator clause)
  (unless (and (consp clause) (proper-list-p clause))
    (syntax-error "The ~s clause ~s is not a non-empty list." operator clause)))

(defmacro cond (&rest clauses)
  "Evaluates the forms of the first clause (TEST FORM*) whose test is true."
  (chain-forms (lambda (clause more)
                 (check-clause 'cond clause)
                 (if (cdr clause)
                     (if (eq (car clause) t)
                         (progn-form (cdr clause))
                         `(if ,(car clause) ,(progn-form (cdr clause)) ,more))
                     (either-form (car clause) more)))
               clauses
               nil))

(defmacro prog1 (first &body forms)
  "Evaluates FIRST and then FORMS, and returns the primary value of FIRST."
  (let ((value (gensym "VALUE")))
    `(let ((,value ,first))
       (progn ,@forms ,value))))

(defmacro prog2 (first second &body forms)
  "Evaluates its forms in order, and returns the primary value of SECOND."
  `(prog1 (progn ,first ,second) ,@forms))

(defun check-variable-list (operator variables)
  (unless (and (proper-list-p variables) (every #'symbolp variables))
    (syntax-error "~s needs a list of variables, not ~s." operator variables)))

(defmacro multiple-value-bind (variables form &body body)
  "Evaluates BODY with VARIABLES bound to the values of FORM."
  (check-variable-list 'multiple-value-bind variables)
  (if (and variables (null (cdr variables)))
      `(let ((,(car variables) ,form)) ,@body)
      (let ((more (gensym "MORE")))
        `(multiple-value-call (function (lambda (&optional ,@variables &rest ,more)
                                (declare (ignore ,more))
                                ,@body))
           ,form))))

(defmacro multiple-value-list (form)
  "Returns a list of the values of FORM."
  `(multiple-value-call #'list ,form))

(defun make-temporaries (list)
  "A new variable for each element of LIST."
  (mapcar (lambda (element)
            (declare (ignore element))
            (gensym))
          list))

(defmacro nth-value (index form)
  "Returns the value of FORM at INDEX, counting from zero."
  (if (and (integerp index) (<= 0 index 8))
      (let ((skipped (make-temporaries (make-list index)))
            (value (gensym "VALUE")))
        `(multiple-value-bind (,@skipped ,value) ,form
           (declare (ignore ,@skipped))
           ,value))
      `(nth ,index (multiple-value-list ,form))))
