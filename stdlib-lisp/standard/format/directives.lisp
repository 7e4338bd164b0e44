;;;; What a directive is, and how one is defined. All of this is inlined or expanded by the build,
;;;; so it does not load along with FORMAT; a directive is a vector because that needs no layout.
;;;;
;;;; Every item of a control string compiles into a STEP: a function of a stream and a
;;;; FORMAT-ARGUMENTS. A step returns NIL to go on, :ESCAPE for a ~^ that has fired, or
;;;; :ESCAPE-ITERATION for a ~:^.

(in-package :cleat-core)

(defstruct (directive (:type vector)
                      (:constructor make-directive (control start))
                      (:copier nil))
  control
  ;; The positions of the tilde and of the character after the directive.
  start
  end
  ;; In upper case.
  character
  ;; Each is an integer, a character, NIL if omitted, :ARGUMENT for V, or :COUNT for #.
  parameters
  colon-p
  at-p
  ;; The name in ~/name/, or the blanks after a tilde and a newline.
  text
  ;; For an opening bracket: lists of items, the ~; directives between them, and its partner.
  clauses
  separators
  closer)

(declaim (inline directive-p))
(defun directive-p (item)
  (simple-vector-p item))

(defmacro next-argument-of-type (type arguments directive)
  `(let ((argument (next-argument ,arguments ,directive)))
     (if (typep argument ',type)
         argument
         (directive-type-error ,directive "argument" argument ',type))))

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
