;;;; Compiling and loading one file.

(in-package :uiop)

(defvar *compile-file-failure-behaviour* :error
  "What an error or a full warning from the compiler leads to: :ERROR, :WARN or :IGNORE.")
(defvar *compile-file-warnings-behaviour* :ignore
  "What any warning from the compiler leads to: :ERROR, :WARN or :IGNORE.")
(defvar *uninteresting-conditions* '() "Patterns of warnings to muffle in compiling and loading.")
(defvar *uninteresting-compiler-conditions* '() "Patterns of warnings to muffle in compiling.")
(defvar *uninteresting-loader-conditions* '() "Patterns of warnings to muffle in loading.")

(defvar *compile-check* nil "The default of COMPILE-FILE*'s :COMPILE-CHECK.")

(define-condition compile-condition (condition)
  ((context :initarg :context :initform nil :reader compile-condition-context))
  (:report (lambda (condition stream)
             (format stream "The compiler ~:[failed~;warned~]~@[ while ~a~]."
                     (typep condition '(or compile-warned-error compile-warned-warning))
                     (compile-condition-context condition)))))

(define-condition compile-file-error (compile-condition error) ())
(define-condition compile-failed-error (compile-condition error) ())
(define-condition compile-warned-error (compile-condition error) ())
(define-condition compile-failed-warning (compile-condition warning) ())
(define-condition compile-warned-warning (compile-condition warning) ())

(defun check-lisp-compile-results (output warnings-p failure-p &optional control arguments)
  "Signal what the values of COMPILE-FILE call for. CONTROL and ARGUMENTS say what was being done."
  (let ((context (and control (format nil "~?" control arguments))))
    (flet ((react (behaviour error warning)
             (ecase behaviour
               (:error (error error :context context))
               (:warn (warn warning :context context))
               (:ignore))))
      (unless output
        (error 'compile-file-error :context context))
      (when failure-p
        (react *compile-file-failure-behaviour* 'compile-failed-error 'compile-failed-warning))
      (when warnings-p
        (react *compile-file-warnings-behaviour* 'compile-warned-error 'compile-warned-warning)))))

(defun compile-file-type (&key &allow-other-keys)
  "The pathname type of compiled files."
  cleat-core::+compiled-file-type+)

(defun compile-file-pathname* (input &key output-file &allow-other-keys)
  "The file that COMPILE-FILE* writes."
  (compile-file-pathname input :output-file output-file))

(defun lispize-pathname (designator)
  "DESIGNATOR with the type \"lisp\"."
  (make-pathname :type "lisp" :defaults designator))

(defun compile-file* (input &key output-file (external-format :default)
                              (compile-check *compile-check*)
                              (verbose *compile-verbose*) (print *compile-print*)
                      &allow-other-keys)
  "Like COMPILE-FILE, but the output appears in one step, and only if the compilation is good
enough for the two behaviour variables and for COMPILE-CHECK, a function of the input file."
  (let* ((output (compile-file-pathname* input :output-file output-file))
         (staged (add-pathname-suffix output (strcat "-tmp" (cleat-core::unique-token)))))
    (ensure-directories-exist output)
    (unwind-protect
         (multiple-value-bind (written warnings-p failure-p)
             (with-muffled-conditions ((append *uninteresting-conditions*
                                               *uninteresting-compiler-conditions*))
               (let ((cleat-core::*building-system-p* t))
                 (compile-file input :output-file staged :external-format external-format
                                     :verbose verbose :print print)))
           (values (and written
                        (not (and failure-p (eq *compile-file-failure-behaviour* :error)))
                        (not (and warnings-p (eq *compile-file-warnings-behaviour* :error)))
                        (or (null compile-check)
                            (call-function compile-check input :output-file staged))
                        (nth-value 2 (rename-file-overwriting-target staged output)))
                   warnings-p
                   failure-p))
      (delete-file-if-exists staged))))

(defun load* (source &rest options &key &allow-other-keys)
  "Like LOAD, but uninteresting warnings are muffled."
  (with-muffled-conditions ((append *uninteresting-conditions* *uninteresting-loader-conditions*))
    (apply #'load source options)))

(defun load-from-string (string)
  "Load the forms in STRING."
  (load* (make-string-input-stream string)))

(defun load-pathname ()
  "The file that is being loaded."
  *load-pathname*)

(defun current-lisp-file-pathname ()
  "The file that is being compiled or loaded."
  (or *compile-file-pathname* *load-pathname*))
