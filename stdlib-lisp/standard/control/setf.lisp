;;;; Places and assignment. An operator's expander is its :SETF-EXPANDER definition: a function of a
;;;; place and an environment that returns the five values of GET-SETF-EXPANSION. A place without
;;;; one is written by calling the function (SETF operator).

(in-package :cleat-core)

(defun literal-form-p (form)
  "Whether FORM is quoted or evaluates to itself, so that it needs no temporary."
  (cond ((consp form) (eq (first form) 'quote))
        ((symbolp form) (or (null form) (eq form t) (keywordp form)))
        (t t)))

(defun resolve-place (place environment)
  "Expands PLACE to a variable or a call. The second value is its expander, if it has one."
  (do () (nil)
    (unless (if (consp place)
                (and (symbolp (first place)) (not (eq (first place) 'quote)) (proper-list-p place))
                (symbolp place))
      (syntax-error "~s is not a place that can be set." place))
    (let ((expander (and (consp place) (definition (first place) :setf-expander))))
      (when (and expander (not (local-function-p (first place) environment)))
        (return (values place expander))))
    (multiple-value-bind (expansion expandedp) (macroexpand-1 place environment)
      (if expandedp
          (setq place expansion)
          (return (values place nil))))))

(defun capture-arguments (forms)
  "Returns temporaries, the FORMS that they hold, and what stands for each of FORMS afterwards."
  (let ((temporaries '())
        (held '())
        (arguments '()))
    (dolist (form forms)
      (unless (literal-form-p form)
        (setq held (cons form held)
              form (gensym)
              temporaries (cons form temporaries)))
      (setq arguments (cons form arguments)))
    (values (nreverse temporaries) (nreverse held) (nreverse arguments))))

(defun call-place-expansion (place stores make-writer)
  "The expansion of a call. MAKE-WRITER takes what stands for its arguments."
  (multiple-value-bind (temporaries forms arguments) (capture-arguments (rest place))
    (values temporaries forms stores
            (funcall make-writer arguments)
            (cons (first place) arguments))))

(defun get-setf-expansion (place &optional environment)
  "Returns temporaries, their forms, store variables, a form that writes PLACE and one that
reads it."
  (multiple-value-bind (place expander) (resolve-place place environment)
    (if expander
        (funcall expander place environment)
        (let ((store (gensym "NEW")))
          (if (symbolp place)
              (values '() '() (list store) `(setq ,place ,store) place)
              (call-place-expansion
               place (list store)
               (lambda (arguments) `(funcall #'(setf ,(first place)) ,store ,@arguments))))))))

(defun place-parts (place environment)
  "Like GET-SETF-EXPANSION, with the first two values joined into bindings for LET*."
  (multiple-value-bind (temporaries forms stores writer reader)
      (get-setf-expansion place environment)
    (values (mapcar #'list temporaries forms) stores writer reader)))

(defun bind-temporaries-form (bindings form)
  (if bindings
      `(let* ,bindings
         (declare (ignorable ,@(mapcar #'first bindings)))
         ,form)
      form))

(defun store-form (bindings stores value writer)
  "Makes BINDINGS, binds STORES to the values of VALUE, and evaluates WRITER."
  (if (and stores (null (rest stores)))
      (bind-temporaries-form `(,@bindings (,(first stores) ,value)) writer)
      (bind-temporaries-form bindings `(multiple-value-bind ,stores ,value ,writer))))

(defun plain-variable-p (form environment)
  (and (symbolp form) (eq (macroexpand-1 form environment) form)))

(defun assignment-form (place value environment)
  (flet ((inert-p (form)
           (or (literal-form-p form) (plain-variable-p form environment))))
    (multiple-value-bind (place expander) (resolve-place place environment)
      (cond ((symbolp place) `(setq ,place ,value))
            ;; Where the order of evaluation cannot show, the value may go first.
            ((and (not expander) (inert-p value) (every #'inert-p (rest place)))
             `(funcall #'(setf ,(first place)) ,value ,@(rest place)))
            (t (multiple-value-bind (bindings stores writer) (place-parts place environment)
                 (store-form bindings stores value writer)))))))

(defun assignment-pairs (operator arguments)
  "Groups ARGUMENTS into lists of a place and a form."
  (do ((tail arguments (cddr tail))
       (pairs '() (cons (list (first tail) (second tail)) pairs)))
      ((null tail) (nreverse pairs))
    (unless (rest tail)
      (syntax-error "~s has an odd number of arguments: there is no value for ~s."
                    operator (first tail)))))

(defmacro setf (&rest places-and-values &environment environment)
  "Stores each value in the place before it, in order, and returns the last."
  (progn-form (mapcar (lambda (pair) (assignment-form (first pair) (second pair) environment))
                      (assignment-pairs 'setf places-and-values))))

(defun place-parts-list (places environment)
  "For each of PLACES, a list of its bindings, store variables, writer and reader."
  (mapcar (lambda (place) (multiple-value-list (place-parts place environment))) places))

(defun parallel-store-form (parts values result)
  "Evaluates the bindings in each of PARTS and its form in VALUES, then all writers, then RESULT."
  (nest-forms (lambda (entry more)
                (store-form (first (car entry)) (second (car entry)) (cdr entry) more))
              (mapcar #'cons parts values)
              `(progn ,@(mapcar #'third parts) ,result)))

(defmacro psetf (&rest places-and-values &environment environment)
  "Like SETF, but evaluates everything before it stores anything. Returns NIL."
  (let ((pairs (assignment-pairs 'psetf places-and-values)))
    (parallel-store-form (place-parts-list (mapcar #'first pairs) environment)
                         (mapcar #'second pairs)
                         nil)))

(defmacro psetq (&rest variables-and-values)
  "Like SETQ, but evaluates all the values before it assigns any. Returns NIL."
  (check-variable-list 'psetq (mapcar #'first (assignment-pairs 'psetq variables-and-values)))
  `(psetf ,@variables-and-values))

(defmacro multiple-value-setq (variables form)
  "Assigns the values of FORM to VARIABLES, and returns the first."
  (check-variable-list 'multiple-value-setq variables)
  (if variables
      `(values (setf (values ,@variables) ,form))
      `(values ,form)))

(defun all-place-bindings (parts)
  (mapcan (lambda (part) (copy-list (first part))) parts))

(defun without-place-bindings (parts)
  (mapcar (lambda (part) (cons '() (rest part))) parts))

(defmacro shiftf (place next &rest more &environment environment)
  "Gives each place the value of the argument after it, and returns the old value of the first."
  (let* ((arguments (list* place next more))
         (parts (place-parts-list (butlast arguments) environment))
         (old (make-temporaries (second (first parts)))))
    (store-form (all-place-bindings parts) old (fourth (first parts))
                (parallel-store-form (without-place-bindings parts)
                                     (append (mapcar #'fourth (rest parts)) (last arguments))
                                     `(values ,@old)))))

(defmacro rotatef (&rest places &environment environment)
  "Gives each place the value of the next, and the last that of the first. Returns NIL."
  (let* ((parts (place-parts-list places environment))
         (readers (mapcar #'fourth parts)))
    (bind-temporaries-form (all-place-bindings parts)
                           (parallel-store-form (without-place-bindings parts)
                                                (append (rest readers) (list (first readers)))
                                                nil))))
