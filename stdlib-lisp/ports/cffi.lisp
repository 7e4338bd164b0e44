;;;; CFFI's back end, over the pointers, calls and callbacks of UFFI. The rest of CFFI is the user's.

(in-package :cleat-ffi)

(defpackage #:cffi-sys
  (:use #:common-lisp)
  (:import-from #:ffi #:foreign-pointer)
  (:export #:%callback #:%close-foreign-library #:%defcallback #:%foreign-alloc #:%foreign-funcall
           #:%foreign-funcall-pointer #:%foreign-funcall-pointer-varargs #:%foreign-funcall-varargs
           #:%foreign-symbol-pointer #:%foreign-type-alignment #:%foreign-type-size
           #:%load-foreign-library #:%mem-ref #:%mem-set #:canonicalize-symbol-name-case
           #:foreign-free #:foreign-pointer #:inc-pointer #:make-pointer
           #:make-shareable-byte-vector #:native-namestring #:null-pointer #:null-pointer-p
           #:pointer-address #:pointer-eq #:pointerp #:with-foreign-pointer
           #:with-pointer-to-vector-data))

(defun cffi-sys:canonicalize-symbol-name-case (name)
  (string-upcase name))

(defun cffi-sys:native-namestring (pathname)
  (ext:native-namestring pathname))

;;; Types

(defun uffi-type (type)
  "Return UFFI's name for one of CFFI's built-in types."
  (if (eq type :pointer) :pointer-void type))

(defun cffi-sys:%foreign-type-size (type)
  (if (eq type :void) 0 (foreign-type-size (uffi-type type))))

(defun cffi-sys:%foreign-type-alignment (type)
  (foreign-type-alignment (uffi-type type)))

;;; Pointers and memory

(declaim (inline cffi-sys:pointerp cffi-sys:pointer-eq cffi-sys:null-pointer cffi-sys:null-pointer-p
                 cffi-sys:make-pointer cffi-sys:pointer-address cffi-sys:inc-pointer))

(defun cffi-sys:pointerp (object)
  "Return true if OBJECT is a foreign pointer."
  (foreign-pointer-p object))

(defun cffi-sys:pointer-eq (one other)
  "Return true if two pointers have the same address."
  (= (foreign-pointer-address one) (foreign-pointer-address other)))

(defun cffi-sys:null-pointer ()
  "Return a null pointer."
  (make-void-pointer 0))

(defun cffi-sys:null-pointer-p (pointer)
  "Return true if POINTER is null."
  (if (foreign-pointer-p pointer)
      (foreign-null-p pointer)
      (error 'type-error :datum pointer :expected-type 'foreign-pointer)))

(defun cffi-sys:make-pointer (address)
  "Return a pointer to the integer ADDRESS."
  (make-void-pointer address))

(defun cffi-sys:pointer-address (pointer)
  "Return the address in POINTER, as an integer."
  (foreign-pointer-address pointer))

(defun cffi-sys:inc-pointer (pointer offset)
  "Return a pointer to OFFSET bytes after POINTER."
  (offset-foreign-pointer pointer offset))

(defun cffi-sys:%foreign-alloc (size)
  (allocate-foreign-octets size))

(defun cffi-sys:foreign-free (pointer)
  "Free memory that Lisp allocated, or that C did with malloc."
  (free-foreign-memory pointer))

(defmacro cffi-sys:with-foreign-pointer ((variable size &optional size-variable) &body body)
  "Run BODY with VARIABLE pointing to SIZE new bytes, which are freed on every exit."
  (let ((size-variable (or size-variable (gensym "SIZE"))))
    `(let ((,size-variable ,size))
       ,(expand-with-foreign-memory variable `(allocate-foreign-octets ,size-variable) body))))

(defvar *memory-accesses* '()
  "For each built-in type that has been used where it is not constant, the access of it.")

(defun memory-access (type)
  (or (getf *memory-accesses* type)
      (setf (getf *memory-accesses* type) (make-foreign-access :memory :uffi (uffi-type type)))))

(defun cffi-sys:%mem-ref (pointer type &optional (offset 0))
  (foreign-ref pointer (memory-access type) offset))

(defun cffi-sys:%mem-set (value pointer type &optional (offset 0))
  (setf (foreign-ref pointer (memory-access type) offset) value))

(defun memory-place (pointer type offset)
  "Return the direct place for a constant TYPE. That of a pointer holds its address."
  (expand-foreign-access :memory :uffi pointer (if (eq type :pointer) :size-t type) offset))

(defun constant-built-in-type (form)
  (let ((type (if (typep form '(cons (eql quote))) (second form) form)))
    (and (keywordp type) (not (eq type :void)) type)))

(define-compiler-macro cffi-sys:%mem-ref (&whole form pointer type &optional (offset 0))
  (let ((type (constant-built-in-type type)))
    (case type
      ((nil) form)
      (:pointer `(make-void-pointer ,(memory-place pointer type offset)))
      (t (memory-place pointer type offset)))))

(define-compiler-macro cffi-sys:%mem-set (&whole form value pointer type &optional (offset 0))
  (let ((type (constant-built-in-type type))
        (stored (gensym "VALUE")))
    (if type
        `(let ((,stored ,value))
           (setf ,(memory-place pointer type offset)
                 ,(if (eq type :pointer) `(foreign-pointer-address ,stored) stored))
           ,stored)
        form)))

(defun cffi-sys:make-shareable-byte-vector (size)
  "Return a vector of SIZE octets, for WITH-POINTER-TO-VECTOR-DATA."
  (make-array size :element-type '(unsigned-byte 8)))

(defmacro cffi-sys:with-pointer-to-vector-data ((variable vector) &body body)
  "Run BODY with VARIABLE pointing to the elements of VECTOR themselves."
  (expand-with-foreign-memory variable `(foreign-array-pointer ,vector) body
                              'foreign-pointer-address))

;;; Calls

(defun cffi-signature-form (result types &optional variadic-p)
  (foreign-signature-form :uffi (uffi-type result)
                          (mapcar (lambda (type) (list (uffi-type type) :in)) types)
                          variadic-p))

(defun library-module (library)
  "Return the module under which the library of this name is loaded, or NIL for any library."
  (and library (symbolp library) (not (eq library :default))
       (format nil "cffi ~a" (symbol-name library))))

(defun expand-cffi-call (fixed variable variadic-p &key name library pointer)
  "FIXED and VARIABLE are types and forms in turn. The last may be the type of the result."
  (let* ((all (append fixed variable))
         (result (if (oddp (length all)) (first (last all)) :void))
         (pairs (loop for (type . more) on all by #'cddr
                      when more collect (list type (first more))))
         (further (and variadic-p (nthcdr (floor (length fixed) 2) pairs)))
         (declared (ldiff pairs further))
         (signature (cffi-signature-form result (mapcar #'first declared) variadic-p)))
    `(funcall (load-time-value
               ,(if name
                    `(make-foreign-function nil ,name ,(or (library-module library) :default)
                                            ,signature)
                    `(make-indirect-foreign-function ,signature))
               t)
              ,@(and (not name) (list pointer))
              ,@(mapcar #'second declared)
              ,@(loop for (type form) in further collect (uffi-type type) collect form))))

(defmacro cffi-sys:%foreign-funcall (name arguments &key library &allow-other-keys)
  (expand-cffi-call arguments '() nil :name name :library library))

(defmacro cffi-sys:%foreign-funcall-pointer (pointer arguments &key &allow-other-keys)
  (expand-cffi-call arguments '() nil :pointer pointer))

(defmacro cffi-sys:%foreign-funcall-varargs (name fixed variable &key library &allow-other-keys)
  (expand-cffi-call fixed variable t :name name :library library))

(defmacro cffi-sys:%foreign-funcall-pointer-varargs (pointer fixed variable &key &allow-other-keys)
  (expand-cffi-call fixed variable t :pointer pointer))

(defmacro cffi-sys:%defcallback (name result variables types body &key convention)
  (declare (ignore convention))
  `(define-foreign-closure ',name ,(cffi-signature-form result types) (lambda ,variables ,body)))

(defun cffi-sys:%callback (name)
  (foreign-closure-pointer name))

;;; Libraries. The handle of one is the name under which it is loaded.

(defun cffi-sys:%load-foreign-library (name path)
  (let* ((file (if (pathnamep path) (ext:native-namestring path) path))
         (failures (try-shared-library file (library-module name))))
    (when failures
      (error "~{~a~^~%  ~}" failures))
    file))

(defun cffi-sys:%close-foreign-library (handle)
  (unload-shared-library handle))

(defun cffi-sys:%foreign-symbol-pointer (name library)
  (find-foreign-symbol name (and (stringp library) library)))
