;;;; What can be wrong with a system's definition or its dependencies.

(in-package :asdf)

(define-condition system-definition-error (error) ())

(define-condition malformed-definition (system-definition-error simple-error) ())

(defun definition-error (control &rest arguments)
  (error 'malformed-definition :format-control control :format-arguments arguments))

(define-condition duplicate-names (system-definition-error)
  ((name :initarg :name :reader duplicate-names-name)
   (parent :initarg :parent :reader duplicate-names-parent))
  (:report (lambda (condition stream)
             (format stream "~a has two components named ~s."
                     (duplicate-names-parent condition) (duplicate-names-name condition)))))

(define-condition circular-dependency (system-definition-error)
  ((components :initarg :components :reader circular-dependency-components))
  (:report (lambda (condition stream)
             (format stream "These depend on each other in a circle: ~{~{~a~^/~}~^, ~}."
                     (mapcar #'component-find-path (circular-dependency-components condition))))))

(define-condition missing-component (system-definition-error)
  ((requires :initarg :requires :reader missing-requires)
   (parent :initarg :parent :initform nil :reader missing-parent)
   (required-by :initarg :required-by :initform nil :reader missing-required-by)
   (places :initarg :places :initform '() :reader missing-places))
  (:report (lambda (condition stream)
             (format stream "The ~:[system~;component~] ~s~@[, which ~a needs,~] was not found~
                             ~@[ in ~a~].~@[ \"cleat --install ~a\" downloads it.~]~
                             ~@[ Cleat looked in:~{~%  ~a~}~]"
                     (missing-parent condition) (missing-requires condition)
                     (missing-required-by condition) (missing-parent condition)
                     (and (missing-places condition) (copy-seq (missing-requires condition)))
                     (missing-places condition)))))

(define-condition missing-component-of-version (missing-component)
  ((version :initarg :version :reader missing-version)
   (found :initarg :found :initform nil :reader missing-found))
  (:report (lambda (condition stream)
             (format stream "Version ~a of ~s is needed~@[ by ~a~], but the one found has ~
                             ~:[no version~;~:*version ~a~]."
                     (missing-version condition) (missing-requires condition)
                     (missing-required-by condition) (missing-found condition)))))

(define-condition missing-dependency (missing-component) ())
(define-condition missing-dependency-of-version (missing-component-of-version missing-dependency)
  ())

(define-condition operation-error (error)
  ((operation :initarg :operation :initform nil :reader error-operation)
   (component :initarg :component :initform nil :reader error-component))
  (:documentation "For methods of PERFORM to signal.")
  (:report (lambda (condition stream)
             (format stream "~a failed on ~a."
                     (type-of (error-operation condition)) (error-component condition)))))
