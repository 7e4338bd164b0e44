;;;; Working on packages and symbols by their names.

(in-package :uiop)

(deftype package-designator () '(and (or package string symbol character) (satisfies find-package)))

(define-condition no-such-package-error (type-error) ()
  (:default-initargs :expected-type 'package-designator))
(define-condition define-package-style-warning (simple-condition style-warning) ())

(defun package-designator (condition)
  (type-error-datum condition))

(defun make-symbol* (name)
  (if (symbolp name) (copy-symbol name) (make-symbol name)))

(defun export* (name package)
  (export (list (intern* name package)) (find-package* package)))

(defun import* (symbol package)
  (import (list symbol) (find-package* package)))

(defun shadowing-import* (symbol package)
  (shadowing-import (list symbol) (find-package* package)))

(defun shadow* (name package)
  (shadow (list (string name)) (find-package* package)))

(defun unintern* (name package &optional (error t))
  (multiple-value-bind (symbol status) (find-symbol* name package error)
    (when status
      (unintern symbol package))
    (values symbol status)))

(defun symbol-shadowing-p (symbol package)
  (and (member symbol (package-shadowing-symbols package)) t))

(defun home-package-p (symbol package)
  (and package (eq (symbol-package symbol) (find-package* package))))

(defun standard-common-lisp-symbol-p (symbol)
  (multiple-value-bind (found status) (find-symbol* symbol :common-lisp nil)
    (and (eq found symbol) (eq status :external))))

(defun package-names (package)
  (cons (package-name package) (package-nicknames package)))

(defun packages-from-names (names)
  (remove-duplicates (remove nil (mapcar #'find-package names)) :from-end t))

(defun fresh-package-name (&key (prefix :%to-be-deleted) separator
                             (index (random most-positive-fixnum)))
  (loop for number from index
        for name = (format nil "~a~:[~@[~a~]~d~;~]" prefix (zerop number) separator number)
        unless (find-package name)
          return name))

(defun rename-package-away (package &rest options &key prefix &allow-other-keys)
  (rename-package package (apply #'fresh-package-name
                                 :prefix (or prefix (strcat "__" (package-name package) "__"))
                                 options)))

(defun ensure-package-unused (package)
  (dolist (user (package-used-by-list package))
    (unuse-package package user)))

(defun nuke-symbol-in-package (symbol package)
  "Make SYMBOL no longer present in PACKAGE."
  (when (eq symbol (find-symbol* symbol package nil))
    (unintern symbol package)))

(defun nuke-symbol (symbol &optional (packages (list-all-packages)))
  (dolist (package packages)
    (nuke-symbol-in-package symbol package)))

(defun delete-package* (designator &key nuke)
  "Delete the package, though others use it. With NUKE its symbols leave every other package."
  (if-let (package (find-package designator))
    (progn (when nuke
             (do-symbols (symbol package)
               (when (home-package-p symbol package)
                 (nuke-symbol symbol))))
           (ensure-package-unused package)
           (delete-package package))))

(defun rehome-symbol (symbol package)
  "Make PACKAGE the home of SYMBOL, which stays accessible where it was."
  (let ((old (symbol-package symbol)))
    (unless (home-package-p symbol package)
      (let ((exporters (remove-if-not (lambda (other)
                                        (eq (nth-value 1 (find-symbol* symbol other nil)) :external))
                                      (remove nil (list old package)))))
        (when old
          (unintern symbol old))
        (unintern* symbol package nil)
        (shadowing-import* symbol package)
        (when old
          (shadowing-import* symbol old))
        (dolist (exporter exporters)
          (export* symbol exporter))))
    symbol))

(defun reify-package (package &optional context)
  (cond ((eq package context) t)
        ((null package) nil)
        ((eq package (find-package :cl)) :cl)
        (t (package-name package))))

(defun unreify-package (designator &optional context)
  (if (eq designator t) context (and designator (find-package* designator))))

(defun reify-symbol (symbol &optional context)
  "A form for SYMBOL that can be read where its package does not exist."
  (if (or (keywordp symbol) (standard-common-lisp-symbol-p symbol))
      symbol
      (vector (symbol-name symbol) (reify-package (symbol-package symbol) context))))

(defun unreify-symbol (form &optional context)
  (cond ((symbolp form) form)
        ((aref form 1) (intern* (aref form 0) (unreify-package (aref form 1) context)))
        (t (make-symbol (aref form 0)))))

(defun reify-simple-sexp (form)
  (etypecase form
    (symbol (reify-symbol form))
    ((or number character string pathname) form)
    (cons (cons (reify-simple-sexp (car form)) (reify-simple-sexp (cdr form))))
    (simple-vector (vector (map 'list #'reify-simple-sexp form)))))

(defun unreify-simple-sexp (form)
  (etypecase form
    ((or symbol number character string pathname) form)
    (cons (cons (unreify-simple-sexp (car form)) (unreify-simple-sexp (cdr form))))
    ((simple-vector 2) (unreify-symbol form))
    ((simple-vector 1) (map 'vector #'unreify-simple-sexp (aref form 0)))))

;;; Definitions of packages

(defun ensure-package (name &rest options &key &allow-other-keys)
  "What DEFINE-PACKAGE does. Each option is the arguments of a clause, or for imports several."
  (conform-package (string name)
                   (loop for (key value) on options by #'cddr
                         append (case key
                                  (:documentation (and value `((,key ,value))))
                                  ((:import-from :shadowing-import-from)
                                   (mapcar (lambda (clause) (cons key clause)) value))
                                  (t `((,key ,@value)))))))

(defun parse-define-package-form (name clauses)
  "The argument forms with which ENSURE-PACKAGE does what DEFINE-PACKAGE would."
  (flet ((arguments (&rest kinds) `',(apply #'clause-arguments clauses kinds)))
    `(',name
      :documentation ',(first (clause-arguments clauses :documentation))
      :use ,(if (clauses-of clauses :use :mix :use-reexport :mix-reexport)
                (arguments :use :use-reexport)
                ''(:common-lisp))
      :mix ,(arguments :mix :mix-reexport)
      :reexport ,(arguments :reexport :use-reexport :mix-reexport)
      ,@(loop for key in '(:import-from :shadowing-import-from)
              append `(,key ',(loop for (kind . rest) in clauses when (eq kind key) collect rest)))
      ,@(loop for key in '(:nicknames :shadow :export :intern :recycle :unintern :local-nicknames)
              append (list key (arguments key))))))

(defun package-definition-form (designator &key (nicknamesp t) (usep t) (shadowp t)
                                             (shadowing-import-p t) (exportp t) (importp t) internp
                                             (error t))
  "A DEFPACKAGE form for the package as it now is."
  (let ((package (find-package* designator error))
        (clauses '()))
    (flet ((note (wanted symbol &rest head)
             (when wanted
               (push (symbol-name symbol)
                     (cdr (or (assoc head clauses :test #'equal)
                              (first (push (list head) clauses))))))))
      (when package
        (with-package-iterator (next package :internal :external)
          (loop (multiple-value-bind (more symbol status) (next)
                  (unless more (return))
                  (let ((shadowing (symbol-shadowing-p symbol package))
                        (home (symbol-package-name symbol)))
                    (cond ((not (home-package-p symbol package))
                           (if shadowing
                               (note shadowing-import-p symbol :shadowing-import-from home)
                               (note importp symbol :import-from home)))
                          (shadowing (note shadowp symbol :shadow))
                          ((eq status :internal) (note internp symbol :intern)))
                    (note (and exportp (eq status :external)) symbol :export)))))
        `(defpackage ,(package-name package)
           ,@(and nicknamesp (package-nicknames package)
                  `((:nicknames ,@(package-nicknames package))))
           (:use ,@(and usep (mapcar #'package-name (package-use-list package))))
           ,@(loop for (head . names) in clauses collect (append head (sort names #'string<))))))))
