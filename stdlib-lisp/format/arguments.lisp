;;;; The arguments that directives consume, and the definition of a directive.
;;;;
;;;; Every item compiles into a STEP: a function of a stream and a FORMAT-ARGUMENTS. A step returns
;;;; NIL to go on, :ESCAPE for a ~^ that has fired, or :ESCAPE-ITERATION for a ~:^.

(in-package :cleat-core)

(declaim (inline make-format-arguments))
(defstruct (format-arguments (:conc-name arguments-)
                             (:constructor make-format-arguments
                                 (all &optional sublists guard &aux (remaining all)))
                             (:copier nil)
                             (:predicate nil))
  all
  remaining
  ;; The cons that was consumed last, which saves ~:* and ~:P a search.
  latest
  ;; Inside ~:{, the FORMAT-ARGUMENTS from which the sublists come.
  sublists
  ;; Inside a logical block, a function that sees the remaining arguments before each is taken,
  ;; and leaves the block where PPRINT-POP would.
  guard)

(defun missing-argument-error (arguments directive)
  (if (arguments-remaining arguments)
      (directive-type-error directive "list's tail" (arguments-remaining arguments) 'list)
      (directive-error directive "there are no more arguments.")))

(defun next-argument (arguments directive)
  (let ((remaining (arguments-remaining arguments))
        (guard (arguments-guard arguments)))
    (when guard
      (funcall guard remaining))
    (unless (consp remaining)
      (missing-argument-error arguments directive))
    (setf (arguments-latest arguments) remaining
          (arguments-remaining arguments) (cdr remaining))
    (car remaining)))

(defmacro next-argument-of-type (type arguments directive)
  `(let ((argument (next-argument ,arguments ,directive)))
     (if (typep argument ',type)
         argument
         (directive-type-error ,directive "argument" argument ',type))))

(defun remaining-argument-count (arguments directive)
  (or (list-length (arguments-remaining arguments))
      (directive-error directive "the arguments cannot be counted, as their list is circular.")))

(defun go-to-argument (arguments index directive)
  (let ((remaining (arguments-all arguments)))
    (when (minusp index)
      (directive-error directive "there is no argument to go back to."))
    (loop repeat index
          do (if (consp remaining)
                 (pop remaining)
                 (directive-error directive "there is no argument number ~d." index)))
    (setf (arguments-remaining arguments) remaining)))

(defun back-up-arguments (arguments count directive)
  (let ((latest (arguments-latest arguments))
        (remaining (arguments-remaining arguments)))
    (if (and (eql count 1) latest (eq (cdr latest) remaining))
        (setf (arguments-remaining arguments) latest)
        (let ((index (loop for tail on (arguments-all arguments)
                           until (eq tail remaining)
                           count t)))
          (go-to-argument arguments (- index count) directive)))))

;;; Parameters

(defun check-directive-parameter (value type directive)
  (if (typep value type)
      value
      (directive-type-error directive "parameter" value type)))

(defun directive-parameter (directive index default type)
  "A parameter as far as the control string settles it: its value, :ARGUMENT or :COUNT."
  (let ((parameter (nth index (directive-parameters directive))))
    (case parameter
      ((nil) default)
      ((:argument :count) parameter)
      (t (check-directive-parameter parameter type directive)))))

(defun variable-parameter (source default type arguments directive)
  (let ((value (if (eq source :count)
                   (remaining-argument-count arguments directive)
                   (next-argument arguments directive))))
    (if value
        (check-directive-parameter value type directive)
        default)))

(defmacro directive-step ((directive &rest modifiers) parameters &body body)
  "Checks the syntax of DIRECTIVE, and makes a step of BODY. MODIFIERS are as for
CHECK-DIRECTIVE-SYNTAX, and each of PARAMETERS is (variable default type). BODY also sees STREAM,
ARGUMENTS, COLON-P and AT-P, and (NEXT [type]) consumes an argument."
  (let ((sources (loop for (name) in parameters collect (gensym (symbol-name name)))))
    `(progn
       (check-directive-syntax ,directive ,(length parameters) ',modifiers)
       (let ((colon-p (directive-colon-p ,directive))
             (at-p (directive-at-p ,directive))
             ,@(loop for (nil default type) in parameters
                     for source in sources
                     for index from 0
                     collect `(,source (directive-parameter ,directive ,index ,default ',type))))
         (declare (ignorable colon-p at-p))
         (lambda (stream arguments)
           (declare (ignorable stream arguments))
           (let* ,(loop for (name default type) in parameters
                        for source in sources
                        collect `(,name (if (or (eq ,source :argument) (eq ,source :count))
                                            (variable-parameter ,source ,default ',type
                                                                arguments ,directive)
                                            ,source)))
             (macrolet ((next (&optional type)
                          (if type
                              (list 'next-argument-of-type type 'arguments ',directive)
                              '(next-argument arguments ,directive))))
               ,@body)))))))

(defmacro define-directive (name modifiers parameters &body body)
  "Defines NAME as the function that compiles a directive which has no clauses and never escapes.
BODY sees DIRECTIVE, and is otherwise as for DIRECTIVE-STEP."
  `(defun ,name (directive)
     (directive-step (directive ,@modifiers) ,parameters
       ,@body
       nil)))
