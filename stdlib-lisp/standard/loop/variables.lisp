;;;; Binding, declaring and destructuring LOOP's variables. A pattern is a tree of variables, and
;;;; its type is a tree of the same shape, in which an atom applies to all the variables below it.
;;;; A binding is (VARIABLE FORM TYPE). The type NIL means that none was given.

(in-package :cleat-core)

(defun loop-placeholder (type environment)
  "The value of a variable of TYPE before it is first set, and a type that admits that too."
  (flet ((within (supertype)
           (subtypep type supertype environment))
         (admit (value its-type)
           (values value (if (subtypep its-type type environment) type `(or ,its-type ,type)))))
    (cond ((member type '(nil t)) (values nil nil))
          ((eq type 'fixnum) (values 0 type))
          ((not (within 'number))
           (cond ((within 'character) (admit #\Space '(eql #\Space)))
                 ((and (within 'string) (typep "" type environment)) (values "" type))
                 (t (admit nil 'null))))
          ((within 'double-float) (admit 0d0 '(double-float 0d0 0d0)))
          ((within 'float) (admit 0f0 '(single-float 0f0 0f0)))
          ((within '(complex double-float)) (admit (complex 0d0 0d0) '(complex double-float)))
          ((within '(complex float)) (admit (complex 0f0 0f0) '(complex single-float)))
          (t (admit 0 '(integer 0 0))))))

(defun loop-placeholder-binding (variable type environment)
  (multiple-value-bind (value type) (loop-placeholder type environment)
    (list variable value type)))

(defun map-loop-pattern (function pattern type form)
  "Joins the lists that FUNCTION returns for each variable of PATTERN, its type, and a form that
takes its part of the value of FORM."
  (cond ((null pattern) '())
        ((atom pattern) (funcall function pattern type form))
        (t (nconc (map-loop-pattern function (car pattern) (if (consp type) (car type) type)
                                    `(car ,form))
                  (map-loop-pattern function (cdr pattern) (if (consp type) (cdr type) type)
                                    `(cdr ,form))))))

(defun next-loop-type (parser pattern treep)
  "Reads the type of PATTERN, if one is next, and checks its syntax."
  (let ((tree (accept-loop-type parser treep)))
    (unless (symbolp tree)
      (map-loop-pattern (lambda (variable type form)
                          (declare (ignore variable form))
                          (handler-case (subtypep type 'number (loop-parser-environment parser))
                            (error ()
                              (loop-syntax-error parser "~s is not a type" type)))
                          '())
                        (or pattern 'skipped) tree nil))
    tree))

(defun loop-placeholder-bindings (parser pattern type)
  (map-loop-pattern (lambda (variable type form)
                      (declare (ignore form))
                      (list (loop-placeholder-binding variable type
                                                      (loop-parser-environment parser))))
                    pattern type nil))

(defun loop-assignment-form (pattern form)
  (if (and pattern (atom pattern))
      `(setq ,pattern ,form)
      (let ((whole (gensym "WHOLE")))
        `(let ((,whole ,form))
           (declare (ignorable ,whole))
           (setq ,@(map-loop-pattern (lambda (variable type part)
                                       (declare (ignore type))
                                       (list variable part))
                                     pattern nil whole))))))

(defun loop-parallel-assignment-forms (steps)
  "Forms that assign STEPS, each (PATTERN FORM), in parallel."
  (flet ((assign (step)
           (loop-assignment-form (first step) (second step))))
    (if (rest steps)
        (let* ((held (butlast steps))
               (temporaries (make-temporaries held)))
          `((let ,(mapcar (lambda (temporary step) (list temporary (second step))) temporaries held)
              ,(assign (first (last steps)))
              ,@(mapcar (lambda (temporary step) (loop-assignment-form (first step) temporary))
                        temporaries held))))
        (mapcar #'assign steps))))

(defun loop-binding-wrapper (binder bindings)
  "A LET or LET* form, so far without a body."
  `(,binder ,(mapcar (lambda (binding) (list (first binding) (second binding))) bindings)
     (declare (ignorable ,@(mapcar #'first bindings))
              ,@(mapcan (lambda (binding)
                          (unless (member (third binding) '(nil t))
                            (list `(type ,(third binding) ,(first binding)))))
                        bindings))))

(defun parse-loop-with (parser)
  (let* ((pattern (next-loop-pattern parser))
         (type (next-loop-type parser pattern t)))
    (cond ((not (accept-loop-keyword parser '(:=)))
           (make-loop-driver :bindings (loop-placeholder-bindings parser pattern type)))
          ((and pattern (atom pattern))
           (make-loop-driver :bindings `((,pattern ,(next-loop-form parser) ,type))))
          (t (let* ((whole (gensym "WHOLE"))
                    (parts (map-loop-pattern (lambda (variable type form)
                                               (list (list variable form type)))
                                             pattern type whole)))
               (make-loop-driver :bindings `((,whole ,(next-loop-form parser)))
                                 :wrappers (list (loop-binding-wrapper 'let parts))))))))
