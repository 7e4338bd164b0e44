;;;; COMPILE and COMPILE-FILE.

(in-package :cleat-core)

(defvar *compile-verbose* nil "The default of COMPILE-FILE's :VERBOSE.")
(defvar *compile-print* nil "The default of COMPILE-FILE's :PRINT.")

(defmacro with-compilation-unit (options &body body)
  "Run BODY, and hold back warnings of undefined names until the outermost such form ends."
  `(call-with-compilation-unit (lambda () (progn ,@body)) ,@options))

(defun compile (name &optional (definition (or (and (symbolp name) (macro-function name))
                                               (fdefinition name))))
  "Compile DEFINITION, a lambda expression or a function. With a NAME, define that by it."
  (check-type definition (or function (cons (eql lambda))))
  (multiple-value-bind (function warnings-p failure-p)
      (if (functionp definition)
          definition
          (call-noting-warnings
           (lambda () (with-compilation-unit () (compile-reviewing definition)))))
    (cond ((null name))
          ((and (symbolp name) (macro-function name)) (setf (macro-function name) function))
          (t (setf (fdefinition name) function)))
    (values (or name function) warnings-p failure-p)))

(defun compile-file-pathname (input-file &key output-file &allow-other-keys)
  "The file that COMPILE-FILE writes, given the same arguments."
  (let* ((input (merge-pathnames input-file))
         (default (make-pathname :type (if (typep input 'logical-pathname)
                                           (string-upcase +compiled-file-type+)
                                           +compiled-file-type+)
                                 :defaults input)))
    (if output-file
        (merge-pathnames output-file default)
        default)))

(defun source-to-compile (input-file)
  (let ((input (merge-pathnames input-file)))
    (if (or (pathname-type input) (probe-file input))
        input
        (merge-pathnames (make-pathname :type "lisp") input))))

(defun print-compiled-form (form)
  (let ((*print-level* 2)
        (*print-length* 2))
    (format t "~&; Compiling ~s~%" form)))

(defun compile-file (input-file &key output-file (verbose *compile-verbose*)
                                  (print *compile-print*) (external-format :default) load)
  "Compile a source file into one that LOAD runs without reading or expanding it again.
Return the new file's truename, whether there were warnings, and whether any was serious.
With LOAD true, also load the new file."
  (let ((input (source-to-compile input-file))
        (output (compile-file-pathname input-file :output-file output-file)))
    (when verbose
      (format t "~&; Compiling ~a~%" (namestring input)))
    (call-noting-warnings
     (lambda ()
       (let ((text (with-compilation-unit ()
                     (compile-file-text input external-format (and print #'print-compiled-form)))))
         (with-open-file (stream output :direction :output :if-exists :supersede)
           (write-string text stream))
         (when load
           (load output))
         (truename output))))))

(defun hash-table-load-forms (table)
  (values `(make-hash-table :test ',(hash-table-test table))
          `(loop for (key . value) in ',(loop for key being the hash-keys of table
                                                using (hash-value value)
                                              collect (cons key value))
                 do (setf (gethash key ',table) value))))

(defun literal-load-forms (object)
  "The forms that rebuild a literal OBJECT that compiled files have no notation for."
  (typecase object
    (hash-table (hash-table-load-forms object))
    (pathname `(make-pathname :host ,(and (typep object 'logical-pathname) (host-namestring object))
                              :device ',(pathname-device object)
                              :directory ',(pathname-directory object)
                              :name ',(pathname-name object)
                              :type ',(pathname-type object)
                              :version ',(pathname-version object)
                              :defaults ""))
    (random-state `(with-standard-io-syntax
                     (read-from-string ,(with-standard-io-syntax (prin1-to-string object)))))
    ((or structure-object standard-object condition) (make-load-form object))
    (t (let ((name (and (functionp object) (nth-value 2 (function-lambda-expression object)))))
         (if (and name (symbolp name) (fboundp name) (eq (fdefinition name) object))
             `(fdefinition ',name)
             (error "~s cannot be a literal in a compiled file." object))))))
