;;;; What the top-level forms of a script mean to a build.
;;;;
;;;; A script is read and evaluated form by form, so each may rely on those before it. A build must
;;;; give each form the same surroundings without running the program. It therefore runs the
;;;; definitions, which do nothing by themselves; the set-up forms, which change how later forms are
;;;; read or compiled; and the loaders, which bring in other code. It only compiles the rest.

(in-package :cleat-core)

(defparameter *function-definers* '(defun defgeneric defmethod))

(defparameter *definers*
  `(,@*function-definers* defclass define-condition define-method-combination defconstant))

(defparameter *set-up-operators*
  '(defmacro define-compiler-macro define-symbol-macro define-modify-macro define-setf-expander
    defsetf deftype defstruct declaim proclaim defpackage in-package make-package rename-package
    delete-package use-package unuse-package import shadowing-import shadow export unintern
    ext:add-package-local-nickname set-macro-character set-dispatch-macro-character
    make-dispatch-macro-character set-syntax-from-char provide))

(defparameter *set-up-places*
  '(*package* *readtable* *features* *read-base* *read-default-float-format* readtable-case
    macro-function compiler-macro-function))

(defun library-name-p (object &rest names)
  "Whether OBJECT is a symbol of ASDF, UIOP or QL that has one of NAMES. This loads none of them."
  (and (symbolp object)
       (symbol-package object)
       (member (package-name (symbol-package object)) '("ASDF" "UIOP" "QUICKLISP-CLIENT")
               :test #'string=)
       (member object names :test #'string=)
       t))

(defun assigned-places (form)
  "The variables that FORM assigns, and the accessors of its other places."
  (mapcar (lambda (place) (if (consp place) (first place) place))
          (case (first form)
            ((setf setq) (loop for place in (rest form) by #'cddr collect place))
            ((push pushnew) (list (third form))))))

(defun loader-p (object)
  (or (member object '(load require))
      (library-name-p object "LOAD-SYSTEM" "LOAD-SYSTEMS" "LOAD-SYSTEMS*" "REQUIRE-SYSTEM" "OPERATE"
                      "OOS" "MAKE" "QUICKLOAD" "LOAD*")))

(defun system-search-p (form)
  "Whether FORM only helps to find systems, which a built program has no need to do."
  (or (library-name-p (first form) "LOAD-ASD" "INITIALIZE-SOURCE-REGISTRY" "INSTALL"
                      "REGISTER-LOCAL-PROJECTS" "INITIALIZE-OUTPUT-TRANSLATIONS")
      (let ((places (assigned-places form)))
        (and places
             (every (lambda (place)
                      (library-name-p place "*CENTRAL-REGISTRY*" "*LOCAL-PROJECT-DIRECTORIES*"))
                    places)))))

(defun loading-call-p (form)
  (or (loader-p (first form))
      (system-search-p form)
      (and (member (first form) '(mapc mapcar map apply funcall))
           (some (lambda (argument)
                   (and (typep argument '(cons (member function quote) cons))
                        (loader-p (second argument))))
                 (rest form)))))

(defun set-up-call-p (form)
  (or (member (first form) *set-up-operators*)
      (library-name-p (first form) "DEFINE-PACKAGE")
      (intersection (assigned-places form) *set-up-places*)))

(defun code-list-p (form)
  "Whether FORM is a list whose elements may run when it does."
  (and (consp form)
       (ignore-errors (list-length form))
       (not (member (first form) `(quote declare lambda ,@*function-definers*)))))

(defun holds-call-p (predicate form)
  (and (code-list-p form)
       (or (funcall predicate form)
           (some (lambda (part) (holds-call-p predicate part)) form))))

(defun replace-loading-calls (function form)
  "FORM, with FUNCTION's value for each loading call. What has none stays, and keeps its position."
  (cond ((not (holds-call-p #'loading-call-p form)) form)
        ((loading-call-p form) (funcall function form))
        (t (mapcar (lambda (part) (replace-loading-calls function part)) form))))

(defun symbols-in (form)
  (let ((seen (make-hash-table :test 'eq)))
    (labels ((visit (object)
               (loop while (and (typep object '(or cons symbol))
                                (not (shiftf (gethash object seen) t)))
                     if (consp object)
                       nconc (visit (pop object))
                     else
                       collect object)))
      (visit form))))

(defun arguments-name-p (symbol)
  (or (eq symbol 'ext:*args*)
      (library-name-p symbol "COMMAND-LINE-ARGUMENTS" "*COMMAND-LINE-ARGUMENTS*"
                      "RAW-COMMAND-LINE-ARGUMENTS")))

(defun effect-name-p (symbol)
  "Whether SYMBOL names an operator that takes input, changes files or runs other programs."
  (or (member symbol '(open with-open-file delete-file rename-file read-line read-char y-or-n-p
                       yes-or-no-p sleep ext:run-program))
      (library-name-p symbol "RUN-PROGRAM" "LAUNCH-PROGRAM" "DELETE-DIRECTORY-TREE")))
