;;;; Cleat's back end for Swank and Slynk, whose interfaces differ only in a few names.
;;;;
;;;; It is compiled without either, so it finds their symbols by name. A SERVER is the package of
;;;; one of the two interfaces, and is an implicit first parameter of each function here.

(in-package :cleat-core)

(defvar *back-end* '()
  "An alist from the name of an interface function to its implementation.")

(defmacro define-back-end (names parameters &body body)
  "NAMES is a symbol, or a list of them where the servers or their functions share the code."
  (let ((names (mapcar #'symbol-name (if (listp names) names (list names)))))
    `(let ((function (lambda (server ,@parameters)
                       (declare (ignorable server))
                       ,@body)))
       (dolist (name ',names)
         (push (cons name function) *back-end*)))))

(defun server-symbol (server &rest names)
  "The first of NAMES that SERVER has."
  (or (some (lambda (name) (find-symbol (string name) server)) names)
      (error "This version of ~a has no ~a." (package-name server) (first names))))

(defun server-mop-package (server)
  (find-package (if (search "SLYNK" (package-name server)) "SLYNK-MOP" "SWANK-MOP")))

(defun supply-metaobject-protocol (package)
  "PACKAGE exports the names that the server wants. Each becomes the real symbol."
  (dolist (wanted (loop for symbol being the external-symbols of package collect symbol))
    (let* ((name (symbol-name wanted))
           (real (or (find-symbol name "MOP") (find-symbol name "COMMON-LISP"))))
      (cond ((eq real wanted))
            (real (unintern wanted package)
                  (import real package)
                  (export real package))
            ((string= name "SLOT-DEFINITION-DOCUMENTATION")
             (setf (fdefinition wanted) (lambda (slot) (documentation slot t))))))))

(defun inspected-slots (object)
  "What the editor's inspector shows of a structure or a condition, each value as a link."
  (let ((class (class-of object)))
    `("Class: " (:value ,class) (:newline)
      ,@(and (typep object 'condition) `("Report: " ,(princ-to-string object) (:newline)))
      ,@(loop for slot in (mop:class-slots class)
              for name = (mop:slot-definition-name slot)
              append `(,(symbol-name name) ": "
                       ,(if (slot-boundp object name) `(:value ,(slot-value object name)) "unbound")
                       (:newline))))))

(defun supply-inspector-methods (generic-function)
  (dolist (class '(structure-object condition))
    (eval `(defmethod ,generic-function ((object ,class)) (inspected-slots object)))))

(defun install-back-end (server)
  (let ((property (server-symbol server 'implementation))
        (missing (server-symbol server '*unimplemented-interfaces*)))
    (loop for (name . function) in *back-end*
          for symbol = (find-symbol name server)
          when (and symbol (member symbol (symbol-value (server-symbol server
                                                                       '*interface-functions*))))
            do (let ((function function))
                 (setf (get symbol property)
                       (lambda (&rest arguments) (apply function server arguments))))
               (set missing (remove symbol (symbol-value missing)))))
  (supply-metaobject-protocol (server-mop-package server))
  (supply-inspector-methods (server-symbol server 'emacs-inspect)))

;;; The process, files and packages

(define-back-end getpid ()
  (process-identifier))

(define-back-end quit-lisp ()
  (ext:quit))

(define-back-end lisp-implementation-type-name ()
  "cleat")

(define-back-end command-line-args ()
  ext:*args*)

(define-back-end lisp-implementation-program ()
  nil)

(define-back-end gray-package-name ()
  (package-name (find-package "GRAY")))

(define-back-end filename-to-pathname (filename)
  (if (pathnamep filename) filename (ext:parse-native-namestring filename)))

(define-back-end pathname-to-filename (pathname)
  (ext:native-namestring pathname))

(define-back-end find-external-format (coding-system)
  (let ((name (string-downcase coding-system)))
    (cond ((search "utf-8" name) :utf-8)
          ((or (search "latin-1" name) (search "8859-1" name)) :latin-1)
          ((search "ascii" name) :ascii))))

(define-back-end package-local-nicknames (package)
  (ext:package-local-nicknames package))

(define-back-end make-weak-key-hash-table (&rest options)
  (apply #'make-hash-table :weakness :key options))

(define-back-end make-weak-value-hash-table (&rest options)
  (apply #'make-hash-table :weakness :value options))

(define-back-end hash-table-weakness (table)
  (ext:hash-table-weakness table))
