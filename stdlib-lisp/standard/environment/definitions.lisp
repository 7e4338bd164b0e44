;;;; Where things are defined, and which definitions use a name. The records are the compiler's:
;;;; see compiler/origins.ts. A place is a list of a file, a line and a column.

(in-package :cleat-core)

(defstruct (source-definition (:conc-name definition-) (:copier nil) (:predicate nil)
                              (:constructor make-definition (heading place owner namespace)))
  "HEADING is how its form begins, as in (DEFUN AREA). PLACE is NIL if it came from no file."
  heading place owner namespace)

(defun function-definer (name)
  (and (fboundp name)
       (not (and (symbolp name) (macro-function name)))
       (if (typep (fdefinition name) 'generic-function) 'defgeneric 'defun)))

(defun class-definer (name)
  (let ((class (find-class name nil)))
    (cond ((or (null class) (typep class 'structure-class)) nil)
          ((subtypep class 'condition) 'define-condition)
          (t 'defclass))))

(defun definition-heading-in (symbol namespace)
  "NIL if what SYMBOL once named in NAMESPACE is gone, or is nothing that a program defines."
  (let* ((name (if (member namespace '(:setf-function :setf-compiler-macro)) `(setf ,symbol) symbol))
         (definer (case namespace
                    ((:function :setf-function) (function-definer name))
                    (:variable (if (constantp symbol) 'defconstant 'defvar))
                    (:class (class-definer symbol))
                    (t (and (definition symbol namespace)
                            (case namespace
                              (:macro 'defmacro)
                              ((:compiler-macro :setf-compiler-macro) 'define-compiler-macro)
                              (:symbol-macro 'define-symbol-macro)
                              (:setf-expander 'define-setf-expander)
                              (:structure 'defstruct)
                              (:type-expander 'deftype)
                              (:method-combination 'define-method-combination)
                              (:declaration 'declaim)
                              ((:foreign-type :foreign-record) namespace)))))))
    (and definer (list definer name))))

(defun method-place (method)
  "That of a slot's accessor is the place of its class."
  (second (if (typep method 'mop:standard-accessor-method)
              (assoc :class (recorded-origins (class-name (first (last (mop:method-specializers
                                                                         method))))))
              (first (recorded-origins method)))))

(defun method-definition (method)
  (flet ((specializer-name (specializer)
           (typecase specializer
             (mop:eql-specializer `(eql ,(mop:eql-specializer-object specializer)))
             (class (class-name specializer))
             (t specializer))))
    (make-definition `(defmethod ,(mop:generic-function-name (mop:method-generic-function method))
                        ,@(method-qualifiers method)
                        ,(mapcar #'specializer-name (mop:method-specializers method)))
                     (method-place method)
                     method
                     :object)))

(defun method-definitions (name)
  (and (eq (function-definer name) 'defgeneric)
       (mapcar #'method-definition
               (reverse (mop:generic-function-methods (fdefinition name))))))

(defun symbol-definitions (symbol)
  "What the program has defined under SYMBOL, and the methods of its generic functions."
  (let ((methods (append (method-definitions symbol) (method-definitions `(setf ,symbol)))))
    (append (loop for (namespace place) in (recorded-origins symbol)
                  for heading = (definition-heading-in symbol namespace)
                  ;; A generic function that its first method made has no form of its own.
                  when (and heading
                            (not (and place
                                      (eq (first heading) 'defgeneric)
                                      (implicit-generic-p place))))
                    collect (make-definition heading place symbol namespace))
            (remove-if-not (lambda (method) (recorded-origins (definition-owner method)))
                           methods))))

(defun implicit-generic-p (place)
  (destructuring-bind (file line column) place
    (let ((text (nth (1- line) (source-lines file))))
      (and text (eql (search "(defmethod" text :test #'char-equal) (1- column))))))

(defun package-definitions (name)
  (let ((package (find-package name)))
    (loop for (namespace place) in (recorded-origins package)
          collect (make-definition `(defpackage ,(package-name package)) place package namespace))))

(defun definitions-of (name)
  "The definitions of a symbol, of a name (SETF SYMBOL), or of the package that a string names."
  (typecase name
    (symbol (append (symbol-definitions name) (package-definitions name)))
    (string (package-definitions name))
    ((cons (eql setf) (cons symbol null))
     (remove-if-not (lambda (heading)
                      (or (equal (second heading) name) (eq (first heading) 'define-setf-expander)))
                    (symbol-definitions (second name))
                    :key #'definition-heading))))

(defun definition-of-object (object)
  "That of a function, method, class or package, or else of the object's class. It may be NIL."
  (flet ((named (name &rest definers)
           (find-if (lambda (heading) (and (equal (second heading) name)
                                           (member (first heading) definers)))
                    (definitions-of name)
                    :key #'definition-heading)))
    (typecase object
      (method (and (mop:method-generic-function object) (method-definition object)))
      (generic-function (named (mop:generic-function-name object) 'defgeneric 'defmethod))
      (function (named (function-name object) 'defun 'defmacro))
      (class (named (class-name object) 'defclass 'define-condition 'defstruct))
      (package (first (package-definitions object)))
      (t (definition-of-object (class-of object))))))

;;; Cross references

(defun definition-references (definition)
  "A list (USE SYMBOL PLACE) for each name that the form of DEFINITION uses."
  (recorded-references (definition-owner definition) (definition-namespace definition)))

(defun all-definitions ()
  (let ((seen (make-hash-table :test #'eq))
        (definitions '()))
    (do-all-symbols (symbol (nreverse definitions))
      ;; Asking about Cleat's own names would load the modules that define them.
      (when (and (not (shiftf (gethash symbol seen) t))
                 (or (recorded-origins symbol) (function-loaded-p symbol)))
        (setf definitions (revappend (symbol-definitions symbol) definitions))))))

(defun users-of (name use)
  "The definitions that make that USE of NAME, each with the place of its first use.
USE is :CALLS, :EXPANDS, :READS, :SETS or :BINDS."
  (let ((symbol (if (consp name) (second name) name))
        (wanted (if (consp name) :calls-setf use))
        (users '()))
    (dolist (definition (all-definitions) (nreverse users))
      (loop for (kind used place) in (definition-references definition)
            ;; One form, such as a DEFSTRUCT, may make many definitions.
            when (and (eq kind wanted)
                      (eq used symbol)
                      (not (and place (member place users :key #'definition-place :test #'equal))))
              do (push (make-definition (definition-heading definition) place
                                        (definition-owner definition)
                                        (definition-namespace definition))
                       users)))))

(defun callees-of (name)
  "The names of the functions that the function NAME or its methods call, but for the standard's."
  (remove-duplicates
   (loop for definition in (definitions-of name)
         when (and (member (first (definition-heading definition))
                           '(defun defmacro defgeneric defmethod))
                   (equal (second (definition-heading definition)) name))
           append (loop for (use symbol) in (definition-references definition)
                        when (eq use :calls) collect symbol
                        when (eq use :calls-setf) collect `(setf ,symbol)))
   :test #'equal))

(defun methods-specializing (class-name)
  "The definitions of the methods that specialize on that class."
  (let ((class (find-class class-name nil)))
    (and class (mapcar #'method-definition (mop:specializer-direct-methods class)))))
