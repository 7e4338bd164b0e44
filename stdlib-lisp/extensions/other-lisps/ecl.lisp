;;;; What libraries' branches for ECL call in EXT and SI, beyond what other chapters define.

(in-package :cleat-core)

(define-alias-package (:sys :si)
    (:ext (:cleat-cltl2 #:augment-environment #:compiler-let #:declaration-information
                        #:define-declaration #:enclose #:function-information #:parse-macro
                        #:variable-information))
  #:bits-long-float #:compiled-function-name #:expand-deftype #:long-float-bits #:mkdir
  #:file-column #:open-client-stream #:rmdir #:specialp)

(define-aliases (ext:exit ext:quit)
                (si:file-column stream-column)
                (si:long-float-bits ext:double-float-bits)
                (si:bits-long-float ext:bits-double-float))

;;; The process

(defun ext:command-args ()
  "The name of the command, and then its arguments."
  (cons (or (running-program) "cleat") ext:*args*))

(defun ext:argc ()
  "The length of COMMAND-ARGS."
  (length (ext:command-args)))

(defun ext:argv (index)
  "An element of COMMAND-ARGS."
  (elt (ext:command-args) index))

(defun ext:setenv (name value)
  "The same as SETF of GETENV."
  (setf (ext:getenv name) value))

(defun ext:system (command)
  "Run COMMAND in the shell, and return its exit code."
  (values (nth-value 1 (ext:run-program "/bin/sh" (list "-c" command)
                                        :input t :output t :error t :wait t))))

;;; Files

(defun ext:getcwd ()
  "The directory in which programs are started."
  (uiop:getcwd))

(defun ext:chdir (directory &optional (change-defaults t))
  "Make DIRECTORY that of GETCWD, and of *DEFAULT-PATHNAME-DEFAULTS*. Return the one before."
  (prog1 (uiop:getcwd)
    (uiop:chdir directory)
    (when change-defaults
      (setf *default-pathname-defaults* (uiop:getcwd)))))

(defun ext:mkstemp (template)
  "Create an empty file whose name begins with TEMPLATE, and return its pathname."
  (let ((file (merge-pathnames (format nil "~a~a" (namestring template) (unique-token)))))
    (close (open file :direction :output :if-exists :error))
    file))

(defun ext:copy-file (from to)
  "Copy the bytes of one file to another."
  (uiop:copy-file from to)
  t)

(defun si:rmdir (directory)
  (uiop:delete-empty-directory (uiop:ensure-directory-pathname directory)))

(defun si:mkdir (directory mode)
  (let ((directory (ensure-directories-exist (uiop:ensure-directory-pathname directory))))
    (ext:chmod directory mode)
    directory))

(defun si:open-client-stream (host port)
  (cleat-sockets:connect host port))

;;; Objects

(defun ext:function-lambda-list (function)
  "The lambda list of a function or of the operator so named, and whether it is known. That of a
closure has made-up names, and a &REST parameter in place of any keywords."
  (multiple-value-bind (lambda-list known)
      (if (functionp function) (lambda-list-of-function function) (operator-lambda-list function))
    (cond (known (values lambda-list t))
          ((functionp function) (values (lambda-list-from-arity function) t))
          ((fboundp function) (values (lambda-list-from-arity (fdefinition function)) t))
          (t (values nil nil)))))

(defun lambda-list-from-arity (function)
  (flet ((names (from below)
           (loop for index from from below below collect (make-symbol (format nil "ARG~d" index)))))
    (multiple-value-bind (least most) (function-arity function)
      (append (names 0 least)
              (cond ((null most) (list '&rest (make-symbol "MORE")))
                    ((> most least) (cons '&optional (names least most))))))))

(defun si:compiled-function-name (function)
  (values (nth-value 2 (function-lambda-expression function))))

(defun si:specialp (symbol)
  (eq (global-variable-kind symbol) :special))

(defun si:expand-deftype (type)
  (values (cleat-cltl2:typexpand type)))

(defun ext:fixnump (object)
  "Whether OBJECT is a fixnum."
  (typep object 'fixnum))

(defmacro ext:truly-the (type form)
  "The same as THE."
  `(the ,type ,form))

(defun ext:string-to-octets (string &key (external-format :utf-8) (start 0) end null-terminate)
  "The bytes that a file in EXTERNAL-FORMAT would have for STRING."
  (encode-octets (concatenate 'string (subseq string start end)
                              (if null-terminate (string (code-char 0)) ""))
                 external-format))

(defun ext:octets-to-string (octets &key (external-format :utf-8) (start 0) end)
  "The text of a file in EXTERNAL-FORMAT that has the bytes OCTETS."
  (decode-octets (coerce (subseq octets start end) '(simple-array (unsigned-byte 8) (*)))
                 external-format))
