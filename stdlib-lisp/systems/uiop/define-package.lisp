;;;; DEFINE-PACKAGE: a DEFPACKAGE that can re-export, and that makes an existing package conform.

(in-package :uiop)

(defmacro define-package (name &rest clauses)
  "Like DEFPACKAGE, with more clauses. (:MIX package...) uses packages, and earlier ones win a
clash. (:REEXPORT package...) exports the names that they export. :USE-REEXPORT and :MIX-REEXPORT
do both. (:RECYCLE package...) takes over their symbols, and (:UNINTERN name...) removes some."
  (dolist (clause clauses)
    (unless (typep clause '(cons (member :nicknames :documentation :use :shadow :import-from
                                  :shadowing-import-from :export :intern :recycle :mix :reexport
                                  :use-reexport :mix-reexport :unintern :local-nicknames :lock
                                  :size)))
      (error "~s is not a clause of DEFINE-PACKAGE." clause)))
  `(eval-when (:compile-toplevel :load-toplevel :execute)
     (conform-package ,(string name) ',clauses)))

(defun clauses-of (clauses &rest kinds)
  (loop for (kind . arguments) in clauses
        when (member kind kinds)
          collect arguments))

(defun clause-arguments (clauses &rest kinds)
  (reduce #'append (apply #'clauses-of clauses kinds) :from-end t))

(defun external-symbols (package)
  (loop for symbol being the external-symbols of package collect symbol))

(defun used-packages (clauses)
  (mapcar #'find-package* (if (clauses-of clauses :use :use-reexport :mix :mix-reexport)
                              (clause-arguments clauses :use :use-reexport :mix :mix-reexport)
                              '(:common-lisp))))

(defun exported-names (clauses)
  (nconc (mapcar #'string (clause-arguments clauses :export))
         (loop for source in (clause-arguments clauses :reexport :use-reexport :mix-reexport)
               nconc (mapcar #'symbol-name (external-symbols (find-package* source))))))

(defun imported-symbols (clauses kind)
  (loop for (source . names) in (clauses-of clauses kind)
        do (find-package* source)
        nconc (mapcar (lambda (name) (intern* name source)) names)))

(defun make-accessible (symbol package)
  "Make SYMBOL the one that its name finds in PACKAGE."
  (multiple-value-bind (present status) (find-symbol (symbol-name symbol) package)
    (if (and status (not (eq present symbol)))
        (shadowing-import (list symbol) package)
        (import (list symbol) package))))

(defun inherit-symbols (package used clauses settled)
  "Use the packages USED. SETTLED holds the names that the definition has already decided."
  (let ((mixed (mapcar #'find-package* (clause-arguments clauses :mix :mix-reexport)))
        (inherited (make-hash-table :test 'equal)))
    (dolist (source (append mixed (remove-if (lambda (source) (member source mixed)) used)))
      (do-external-symbols (symbol source)
        (let ((name (symbol-name symbol)))
          (multiple-value-bind (present status) (find-symbol name package)
            (cond ((or (not status) (eq present symbol)))
                  ((or (gethash name settled) (member (gethash name inherited) mixed))
                   (shadowing-import (list present) package))
                  ;; Two packages that are merely used: USE-PACKAGE reports the clash.
                  ((gethash name inherited))
                  ;; What an earlier definition left behind gives way.
                  (t (shadowing-import (list symbol) package))))
          (unless (gethash name inherited)
            (setf (gethash name inherited) source))))
      (use-package source package))))

(defun recycle-symbol (name package donors)
  "Move the symbol NAME into PACKAGE from the first of DONORS that is its home."
  (dolist (donor donors)
    (multiple-value-bind (symbol status) (find-symbol name donor)
      (when (and status (eq (symbol-package symbol) donor))
        (unless (eq donor package)
          (unintern symbol donor)
          (make-accessible symbol package)
          (make-accessible symbol donor)
          (when (eq status :external)
            (export (list symbol) donor)))
        (return)))))

(defun export-everywhere (symbol package)
  "Export SYMBOL. In the users of PACKAGE it replaces a namesake that does not shadow."
  (dolist (user (package-used-by-list package))
    (multiple-value-bind (present status) (find-symbol (symbol-name symbol) user)
      (when (and status
                 (not (eq present symbol))
                 (not (member present (package-shadowing-symbols user))))
        (shadowing-import (list symbol) user)
        (when (eq status :external)
          (export-everywhere symbol user)))))
  (export (list symbol) package))

(defun conform-package (name clauses)
  ;; Other packages are looked up first, so that a missing one leaves nothing half made.
  (let* ((used (used-packages clauses))
         (exports (exported-names clauses))
         (shadows (mapcar #'string (clause-arguments clauses :shadow)))
         (interns (append (mapcar #'string (clause-arguments clauses :intern)) exports))
         (shadowing-imports (imported-symbols clauses :shadowing-import-from))
         (imports (imported-symbols clauses :import-from))
         (package (cleat-core::define-package
                   name
                   `((:nicknames ,@(mapcar #'string (clause-arguments clauses :nicknames)))
                     (:lock nil)
                     ,@(remove :documentation clauses :key #'first :test-not #'eq))))
         (donors (remove nil (mapcar #'find-package (clause-arguments clauses :recycle)))))
    (unuse-package (package-use-list package) package)
    (let ((kept (list-to-hash-set exports)))
      (dolist (symbol (external-symbols package))
        (unless (gethash (symbol-name symbol) kept)
          (unexport (list symbol) package))))
    (dolist (name (clause-arguments clauses :unintern))
      (multiple-value-bind (symbol status) (find-symbol* name package nil)
        (when status
          (unintern symbol package))))
    (dolist (name (append shadows interns))
      (recycle-symbol name package donors))
    (shadow shadows package)
    (shadowing-import shadowing-imports package)
    (dolist (symbol imports)
      (make-accessible symbol package))
    (inherit-symbols package used clauses
                     (list-to-hash-set
                      (append shadows (mapcar #'symbol-name (append shadowing-imports imports)))))
    (dolist (name interns)
      (intern name package))
    (dolist (name exports)
      (export-everywhere (intern name package) package))
    (loop for (nickname target) in (clause-arguments clauses :local-nicknames)
          do (ext:add-package-local-nickname nickname target package))
    (when (first (clause-arguments clauses :lock))
      (ext:lock-package package))
    package))
