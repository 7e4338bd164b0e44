;;;; Foreign functions and variables, callbacks, and inline C.

(in-package :cleat-ffi)

(defun parse-foreign-names (names)
  "Return the C name and the Lisp name for a string, or a list of a string and a symbol."
  (typecase names
    (string (values names (intern (if (eq (readtable-case *readtable*) :preserve)
                                      (substitute #\- #\_ names)
                                      (string-upcase (substitute #\- #\_ names))))))
    ((cons string (cons symbol null)) (values (first names) (second names)))
    (t (error-of-type 'program-error '()
                      "~s is neither a C name nor a list of a C name and a Lisp name." names))))

(defun foreign-signature-form (dialect result parameters &optional variadic-p)
  "Return a form that makes the signature, having checked its types."
  (make-foreign-signature dialect result parameters variadic-p)
  `(make-foreign-signature ,dialect ',result ',parameters ,variadic-p))

(defun parse-foreign-parameter (parameter)
  "Return a list of the name, the type and the direction."
  (unless (typep parameter '(cons symbol (cons t (or null (cons keyword null)))))
    (error-of-type 'program-error '()
                   "The foreign parameter ~s is not a list of a name and a type." parameter))
  (destructuring-bind (name type &optional (direction :in)) parameter
    (list name type direction)))

(defun expand-foreign-function (dialect names arguments module result)
  (multiple-value-bind (c-name name) (parse-foreign-names names)
    (let* ((rest (member '&rest arguments))
           (more (and rest (list (gensym "TYPES-AND-VALUES"))))
           (parameters (mapcar #'parse-foreign-parameter (ldiff arguments rest)))
           ;; A parameter may well be named T or PI, or like a special variable.
           (variables (mapcan (lambda (parameter)
                                (unless (eq (third parameter) :out)
                                  (list (make-symbol (string (first parameter))))))
                              parameters))
           (signature (foreign-signature-form dialect (or result :void) (mapcar #'rest parameters)
                                              (and rest t))))
      (when (cddr rest)
        (error-of-type 'program-error '() "No parameter of ~s may follow &REST." name))
      `(defun ,name (,@variables ,@(and more (cons '&rest more)))
         ,(concatenate 'string "Call the C function " c-name ".")
         (,(if more 'apply 'funcall)
          (load-time-value (make-foreign-function ',name ,c-name ,(foreign-module-form module)
                                                  ,signature)
                           t)
          ,@variables ,@more)))))

(defun foreign-module-form (module)
  "Most Lisps ignore MODULE, so a variable there need not have a value."
  (cond ((or (stringp module) (keywordp module) (null module)) module)
        ((symbolp module) `(if (boundp ',module) (symbol-value ',module) :default))
        (t module)))

(defmacro uffi:def-function (names arguments &key module returning)
  "Define a Lisp function that calls C. NAMES is the C name, or a list of that and the Lisp name.
Each of ARGUMENTS is (NAME TYPE). After them &REST makes the function variadic: it then takes
further arguments as pairs of a type and a value."
  (expand-foreign-function :uffi names arguments module returning))

(defun check-calling-convention (call)
  (unless (member call '(:default :cdecl :sysv :unix64 :win64 :stdcall))
    (error-of-type 'program-error '() "~s is not a calling convention." call))
  (when (case call
          (:win64 (not (member :windows *features*)))
          (:stdcall (member :x86 *features*)))
    (error "The calling convention ~s is not available on this platform." call)))

(defmacro ffi:def-function (names arguments &key module returning (call :default))
  "Like UFFI:DEF-FUNCTION, with ECL's conversions. Without MODULE it can call what CLINES define."
  (check-calling-convention call)
  (expand-foreign-function :ecl names arguments module returning))

(defun expand-foreign-variable (accessor names type module)
  (multiple-value-bind (c-name name) (parse-foreign-names names)
    `(progn
       (define-foreign-variable ',name ,c-name ,(foreign-module-form module) ',type)
       (define-symbol-macro ,name (,accessor (foreign-variable-pointer ',name) ',type)))))

(defmacro uffi:def-foreign-var (names type module)
  "Define a symbol macro for a C variable. NAMES is the C name, or a list of that and a symbol."
  (expand-foreign-variable 'uffi:deref-pointer names type module))

(defmacro ffi:def-foreign-var (names type module)
  "Like UFFI:DEF-FOREIGN-VAR, with ECL's conversions. With MODULE NIL it can be from CLINES."
  (expand-foreign-variable 'ffi:deref-pointer names type module))

(defun ffi:errno ()
  "Return C's errno as the last foreign call left it. SETF sets it for the next call."
  (foreign-errno))

(defun (setf ffi:errno) (value)
  (setf (foreign-errno) value))

;;; Callbacks

(defmacro ffi:defcallback (name result parameters &body body)
  "Define the function NAME, which C can call through (CALLBACK 'NAME).
Each of PARAMETERS is (VARIABLE TYPE). NAME may be a list of the name and a calling convention."
  (destructuring-bind (name &optional (call :default)) (if (consp name) name (list name))
    (check-calling-convention call)
    (let ((parsed (mapcar #'parse-foreign-parameter parameters)))
      (when (find :in parsed :key #'third :test-not #'eq)
        (error-of-type 'program-error '() "The parameters of a callback take no direction."))
      `(progn
         (defun ,name ,(mapcar #'first parsed) ,@body)
         (define-foreign-callback ',name
             ,(foreign-signature-form :ecl result (mapcar #'rest parsed)))))))

(defun ffi:callback (name)
  "Return the pointer through which C can call the callback NAME."
  (foreign-callback-pointer name))

;;; Inline C

(defmacro ffi:clines (&rest lines)
  "Add the strings LINES to the C declarations that the inline C of this file can use."
  `(add-inline-c-lines ,(format nil "~{~a~^~%~}" (mapcar (lambda (line) (the string line)) lines))))

(defmacro ffi:c-inline (arguments types result code &key one-liner (side-effects t))
  "Run the C CODE, in which #0, #1 and so on are the ARGUMENTS, converted to the foreign TYPES.
RESULT is a type, or (VALUES TYPE...). With ONE-LINER the code is an expression. Otherwise it is
statements, which assign to @(return), or to @(return 0), @(return 1) and so on.
For the type :OBJECT, or T, C gets a handle that it can store, compare and return."
  (declare (ignore side-effects))
  (unless (= (length arguments) (length types))
    (error-of-type 'program-error '() "C-INLINE has ~d argument~:p, but ~d type~:p."
                   (length arguments) (length types)))
  (let* ((types (substitute :object t types))
         (results (substitute :object t (if (typep result '(cons (eql values)))
                                            (rest result)
                                            (list result))))
         (parameters (append (mapcar (lambda (type) (list type :in)) types)
                             (mapcar (lambda (type) (list type :out)) (rest results)))))
    (let ((call `(funcall (load-time-value
                           (make-inline-c-function
                            ,(foreign-signature-form :ecl (or (first results) :void) parameters)
                            ,(the string code)
                            ,(and one-liner t))
                           t)
                          ,@arguments)))
      (if (eq result :void) `(values ,call) call))))
