;;;; Defining foreign types and constants.

(in-package :cleat-ffi)

(defun at-all-times (&rest forms)
  `(eval-when (:compile-toplevel :load-toplevel :execute) ,@forms))

(defmacro uffi:def-constant (name value &key export)
  "Define the constant NAME, at compile time too. With EXPORT, export it from the current package."
  (at-all-times `(defconstant ,name ,value)
                `(when ,export (export ',name))
                `',name))

(defmacro uffi:def-foreign-type (name type)
  "Make NAME stand for the foreign TYPE, which is not evaluated."
  (at-all-times `(define-foreign-type ',name ',type)))

(defmacro uffi:def-array-pointer (name type)
  "Make NAME stand for a pointer to an array of TYPE."
  `(uffi:def-foreign-type ,name (* ,type)))

(defmacro uffi:def-type (name type)
  "Define NAME as the Lisp type of the values of the foreign TYPE, for use in declarations."
  (at-all-times `(setf (definition ',name :foreign-lisp-type) (parse-foreign-type ',type))
                `(deftype ,name () ',(foreign-lisp-type type))))

(defmacro uffi:def-struct (name &rest fields)
  "Define a C structure. Each field is (NAME TYPE), where TYPE may be :POINTER-SELF."
  (at-all-times `(define-foreign-record ',name nil ',fields)))

(defmacro uffi:def-union (name &rest fields)
  "Define a C union. Each field is (NAME TYPE), where TYPE may be :POINTER-SELF."
  (at-all-times `(define-foreign-record ',name t ',fields)))

(defmacro uffi:def-enum (name fields &key (separator-string "#"))
  "Define NAME as :INT, and a constant for each field, which is a symbol or (SYMBOL VALUE).
A constant's name is NAME, SEPARATOR-STRING and the symbol. Values count up, from zero at first."
  (let ((previous nil))
    (flet ((define-field (field)
             (destructuring-bind (symbol &optional (value (if previous `(1+ ,previous) 0)))
                 (if (listp field) field (list field))
               (setf previous (intern (concatenate 'string (string name) (string separator-string)
                                                   (string symbol))))
               `(uffi:def-constant ,previous (the integer ,value)))))
      `(progn ,@(mapcar #'define-field fields)
              (uffi:def-foreign-type ,name :int)))))

(defmacro uffi:def-pointer-var (name value &optional documentation)
  "Define a special variable that holds a foreign pointer, as DEFVAR does."
  `(defvar ,name ,value ,@(and documentation (list documentation))))

(defun uffi:size-of-foreign-type (type)
  "Return the number of bytes in an object of the foreign TYPE."
  (foreign-type-size type))

(macrolet ((define-limits (type least most unsigned-most)
             (flet ((limit (name value description)
                      `(defconstant ,name ,value
                         ,(format nil "The ~a ~(~a~) of C." description
                                  (substitute #\Space #\- (string type))))))
               `(let ((span (ash 1 (* 8 (foreign-type-size ,type)))))
                  ,@(and least (list (limit least '(- (/ span 2)) "least signed")))
                  ,(limit most '(1- (/ span 2)) "greatest signed")
                  ,(limit unsigned-most '(1- span) "greatest unsigned")))))
  (define-limits :char ffi:c-char-min ffi:c-char-max ffi:c-uchar-max)
  (define-limits :short ffi:c-short-min ffi:c-short-max ffi:c-ushort-max)
  (define-limits :int ffi:c-int-min ffi:c-int-max ffi:c-uint-max)
  (define-limits :long ffi:c-long-min ffi:c-long-max ffi:c-ulong-max)
  (define-limits :long-long nil ffi:c-long-long-max ffi:c-ulong-long-max))

(defconstant ffi:c-char-bit 8 "The number of bits in a char of C.")
(defconstant ffi:c-long-long-bit 64 "The number of bits in a long long of C.")

(setf (documentation 'ffi:foreign-pointer 'type)
      "An address in C's memory, with the type of what is there."
      (documentation 'uffi:no-i18n 'variable)
      "A feature for a Lisp without foreign encodings. It is never in *FEATURES* here."
      (documentation 'uffi:no-long-long 'variable)
      "A feature for a Lisp without 64-bit integers. It is never in *FEATURES* here.")
