;;;; WITH-SLOTS and WITH-ACCESSORS, and compiling SLOT-VALUE and MAKE-INSTANCE with constant names.

(in-package :cleat-core)

(defun instance-place-macros (instance-form entries place body)
  (let ((instance (gensym "INSTANCE")))
    `(let ((,instance ,instance-form))
       (declare (ignorable ,instance))
       (symbol-macrolet ,(mapcar (lambda (entry)
                                   (unless (typep entry '(cons symbol (cons symbol null)))
                                     (program-fault "~s is not a variable and a name." entry))
                                   (list (first entry) (funcall place instance (second entry))))
                                 entries)
         ,@body))))

(defmacro with-slots (slots instance-form &body body)
  "Runs BODY with each of SLOTS, a name or (VARIABLE NAME), standing for that slot of the instance."
  (instance-place-macros instance-form
                         (mapcar (lambda (slot) (if (symbolp slot) (list slot slot) slot)) slots)
                         (lambda (instance name) `(slot-value ,instance ',name))
                         body))

(defmacro with-accessors (accessors instance-form &body body)
  "Runs BODY with each (VARIABLE ACCESSOR) standing for that accessor of the instance."
  (instance-place-macros instance-form accessors
                         (lambda (instance name) (list name instance))
                         body))

(defun literal-symbol (form)
  "The symbol, other than NIL, that FORM is a literal for."
  (cond ((keywordp form) form)
        ((typep form '(cons (eql quote) (cons symbol null))) (second form))))

(defun slot-table-form (name-form)
  (and (literal-symbol name-form) `(load-time-value (slot-table ,name-form))))

(defun call-with-slot-table-form (operator whole arguments)
  (let ((table (and (= (length arguments) 2) (slot-table-form (second arguments)))))
    (if table `(,operator ,(first arguments) ,table) whole)))

(define-compiler-macro slot-value (&whole whole &rest arguments)
  (call-with-slot-table-form 'table-slot-value whole arguments))

(define-compiler-macro slot-boundp (&whole whole &rest arguments)
  (call-with-slot-table-form 'table-slot-boundp whole arguments))

(define-setf-expander slot-value (object-form name-form)
  (let ((object (gensym "OBJECT"))
        (name (gensym "NAME"))
        (value (gensym "VALUE"))
        (table (slot-table-form name-form)))
    (if table
        (values (list object) (list object-form) (list value)
                `(funcall #'(setf table-slot-value) ,value ,object ,table)
                `(table-slot-value ,object ,table))
        (values (list object name) (list object-form name-form) (list value)
                `(funcall #'(setf slot-value) ,value ,object ,name)
                `(slot-value ,object ,name)))))

(define-compiler-macro make-instance (&whole whole &optional (class nil class-p) &rest initargs)
  (do ((rest initargs (cddr rest))
       (keys '())
       (values '()))
      ((null rest)
       (let ((table `(constructor-table ',(reverse keys))))
         (cond ((not class-p) whole)
               ((literal-symbol class)
                `(funcall (load-time-value (find-constructor ,table ,class)) ,@(reverse values)))
               (t `(funcall (find-constructor (load-time-value ,table) ,class)
                            ,@(reverse values))))))
    (unless (and (rest rest) (literal-symbol (first rest)))
      (return whole))
    (push (literal-symbol (first rest)) keys)
    (push (second rest) values)))
