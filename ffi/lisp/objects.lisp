;;;; Foreign objects: allocating them, pointing to them, and reaching into them.

(in-package :cleat-ffi)

(declaim (inline uffi:null-pointer-p uffi:pointer-address uffi:ensure-char-integer
                 uffi:ensure-char-character uffi:ensure-char-storable uffi:null-char-p))

(defun uffi:allocate-foreign-object (type &optional size)
  "Return a pointer to a new object of TYPE, or to an array of SIZE of them, filled with zeros."
  (allocate-foreign-memory type size))

(defun uffi:free-foreign-object (pointer)
  "Free memory that Lisp allocated, or that C did with malloc. A null POINTER is ignored."
  (free-foreign-memory pointer))

(defun expand-with-foreign-memory (variable allocation body
                                   &optional (release 'release-foreign-memory))
  (let ((pointer (gensym "POINTER")))
    `(let ((,pointer ,allocation))
       (unwind-protect (let ((,variable ,pointer))
                         (declare (ignorable ,variable))
                         ,@body)
         (,release ,pointer)))))

(defun expand-foreign-bindings (operator bindings body)
  "Nest one use of OPERATOR for each of BINDINGS. Declarations in BODY reach all the variables."
  (let ((variables (remove-duplicates (mapcar #'first bindings))))
    (reduce (lambda (binding inner) (list operator binding inner))
            bindings
            :from-end t
            :initial-value `(let ,(mapcar #'list variables variables)
                              (declare (ignorable ,@variables))
                              ,@body))))

(defmacro uffi:with-foreign-object ((variable type) &body body)
  "Run BODY with VARIABLE pointing to a new object of TYPE, which is freed on every exit."
  (expand-with-foreign-memory variable `(allocate-foreign-memory ,type nil) body))

(defmacro uffi:with-foreign-objects (bindings &body body)
  "Like WITH-FOREIGN-OBJECT, for each (VARIABLE TYPE) in turn."
  (expand-foreign-bindings 'uffi:with-foreign-object bindings body))

;;; Pointers

(defun uffi:make-pointer (address type)
  "Return a pointer to an object of TYPE at the integer ADDRESS."
  (make-foreign-pointer address type))

(defun uffi:make-null-pointer (type)
  "Return a null pointer to TYPE."
  (make-foreign-pointer 0 type))

(defun uffi:null-pointer-p (pointer)
  "Return true if POINTER is null."
  (foreign-null-p pointer))

(defun uffi:pointer-address (pointer)
  "Return the address in POINTER, as an integer."
  (foreign-pointer-address pointer))

(defun uffi:char-array-to-pointer (array)
  "Return a pointer to the first character of the foreign ARRAY."
  (cast-foreign-pointer array :unsigned-char))

(defun constant-foreign-type (form)
  "Return the foreign type that FORM is or quotes, or NIL if that must wait until run time.
UFFI ignores these arguments on most Lisps, so programs also write them without a quote."
  (and (foreign-type-p form) form))

(defun foreign-type-form (form)
  (if (or (constant-foreign-type form)
          (and (consp form) (or (keywordp (first form)) (eq (first form) '*))))
      `',form
      form))

(defmacro uffi:with-cast-pointer ((variable pointer &optional (type nil type-p)) &body body)
  "Run BODY with VARIABLE bound to POINTER as a pointer to TYPE. (VARIABLE TYPE) casts VARIABLE."
  `(let ((,variable (cast-foreign-pointer ,(if type-p pointer variable)
                                          ,(foreign-type-form (if type-p type pointer)))))
     (declare (ignorable ,variable))
     ,@body))

;;; Accessors

(defun expand-foreign-access (operator dialect pointer type key)
  "Return a place for an accessor. OPERATOR is :POINTER, :ARRAY, :SLOT or :MEMORY, for which KEY
gives nothing, the index, the slot or the offset in bytes."
  (let* ((constant (constant-foreign-type type))
         (slot-known (or (not (eq operator :slot)) (constantp key)))
         (slot (and (eq operator :slot) slot-known (eval key))))
    (multiple-value-bind (place offset)
        (and constant slot-known (find-direct-foreign-place operator dialect constant slot))
      (cond (place
             `(,place ,pointer
                      (load-time-value
                       (make-direct-foreign-access ,operator ,dialect ',type ',slot ',place ,offset)
                       t)
                      ,(if (member operator '(:array :memory)) key offset)))
            (constant
             `(foreign-ref ,pointer
                           (load-time-value (make-foreign-access ,operator ,dialect ',type) t)
                           ,key))
            (t
             `(foreign-ref ,pointer
                           (make-foreign-access ,operator ,dialect ,(foreign-type-form type))
                           ,key))))))

(defmacro define-accessors (uffi ffi operator (pointer type &optional key) documentation)
  "UFFI's accessor is a macro. ECL's is a function, whose calls compile to the same."
  (let ((parameters `(,pointer ,type ,@(and key (list key))))
        (access `(make-foreign-access ,operator :ecl ,type)))
    `(progn
       (defmacro ,uffi ,parameters
         ,documentation
         (expand-foreign-access ,operator :uffi ,pointer ,type ,key))
       (defun ,ffi ,parameters
         ,documentation
         (foreign-ref ,pointer ,access ,key))
       (defun (setf ,ffi) (value ,@parameters)
         (setf (foreign-ref ,pointer ,access ,key) value))
       (define-compiler-macro ,ffi ,parameters
         (expand-foreign-access ,operator :ecl ,pointer ,type ,key))
       (define-setf-expander ,ffi (,@parameters &environment environment)
         (get-setf-expansion (expand-foreign-access ,operator :ecl ,pointer ,type ,key)
                             environment)))))

(define-accessors uffi:deref-pointer ffi:deref-pointer :pointer (pointer type)
  "The place that POINTER points to, which holds an object of TYPE.")

(define-accessors uffi:deref-array ffi:deref-array :array (array type index)
  "The place of element INDEX of the foreign ARRAY, whose type is TYPE.")

(define-accessors uffi:get-slot-value ffi:get-slot-value :slot (pointer type slot)
  "The place of SLOT in the structure or union of TYPE that POINTER points to.")

(define-accessors uffi:get-slot-pointer ffi:get-slot-pointer :slot (pointer type slot)
  "Like GET-SLOT-VALUE, for a SLOT that holds a pointer.")

;;; C's characters

(defun uffi:ensure-char-integer (object)
  "Return the integer for a value of type :CHAR or :UNSIGNED-CHAR."
  (if (characterp object) (char-code object) (the integer object)))

(defun uffi:ensure-char-character (object)
  "Return the character for a value of type :CHAR or :UNSIGNED-CHAR."
  (cond ((characterp object) object)
        ((typep object '(integer -128 -1)) (code-char (+ object 256)))
        (t (code-char object))))

(defun uffi:ensure-char-storable (object)
  "Return what to store in a place of type :CHAR or :UNSIGNED-CHAR for a character or integer."
  (uffi:ensure-char-integer object))

(defun uffi:null-char-p (object)
  "Return true if OBJECT, a character or an integer, is the zero that ends a C string."
  (zerop (uffi:ensure-char-integer object)))
