;;;; What only extensions of ASDF, and definitions written for its earlier versions, name.

(in-package :asdf)

(defclass define-op (non-propagating-operation) ())

(define-condition compile-error (operation-error) ())
(define-condition compile-failed (compile-error) ())
(define-condition compile-warned (compile-error) ())
(define-condition operation-definition-error (simple-error) ())
(define-condition operation-definition-warning (simple-warning) ())
(define-condition non-system-system (system-definition-error) ())
(define-condition non-toplevel-system (system-definition-error) ())
(define-condition package-inferred-system-missing-package-error (system-definition-error) ())
(define-condition bad-system-name (warning) ())
(define-condition system-out-of-date (condition) ())
(define-condition load-system-definition-error (system-definition-error)
  ((name :initarg :name :reader error-name)
   (pathname :initarg :pathname :reader error-pathname)
   (condition :initarg :condition :reader error-condition)))

(defun asdf-message (control &rest arguments)
  (when *verbose-out*
    (apply #'format *verbose-out* control arguments)))

(defun upgrade-asdf ()
  "Do nothing: this ASDF is a part of Cleat."
  nil)

(defun system-version (system)
  (component-version system))

(defun primary-system-p (system)
  (string= (coerce-name system) (primary-system-name system)))

(defun component-load-dependencies (component)
  (component-sideway-dependencies component))

(defun operation-on-failure (operation)
  (declare (ignore operation))
  *compile-file-failure-behaviour*)

(defun operation-on-warnings (operation)
  (declare (ignore operation))
  *compile-file-warnings-behaviour*)

(defun sysdef-preloaded-system-search (name)
  (let ((system (registered-system name)))
    (and (typep system 'preloaded-system) system)))

(defun sysdef-immutable-system-search (name)
  (and (member (coerce-name name) *immutable-systems* :test #'string=) (registered-system name)))

;;; Plans

(defclass sequential-plan () ((actions :initarg :actions :reader planned-actions)))

(defun plan-actions (plan)
  (mapcar (lambda (action) (cons (action-operation action) (action-component action)))
          (planned-actions plan)))

(defgeneric needed-in-image-p (operation component)
  (:method (operation component) (null (output-files operation component))))

(defun make-plan (class operation component &key &allow-other-keys)
  (make-instance (or class 'sequential-plan)
                 :actions (order-actions (make-operation operation) (ensure-component component))))

(defgeneric perform-plan (plan &key)
  (:method ((plan sequential-plan) &key)
    (perform-actions (planned-actions plan) (constantly nil))))

(defun traverse (operation component &key plan-class &allow-other-keys)
  (plan-actions (make-plan plan-class operation component)))

;;; Configuration

(defun compute-source-registry (&optional (configuration *source-registry-parameter*))
  (initialize-source-registry configuration))

(defun process-source-registry (configuration &key inherit register)
  "Call REGISTER with each directory of CONFIGURATION."
  (declare (ignore inherit))
  (loop for (kind directory excluded) in (configured-places (list configuration))
        when (member kind '(:directory :tree))
          do (funcall register directory :recurse (eq kind :tree) :exclude excluded)))

(defun enable-asdf-binary-locations-compatibility (&key &allow-other-keys)
  (not-implemented-error 'enable-asdf-binary-locations-compatibility
                         "Use INITIALIZE-OUTPUT-TRANSLATIONS."))
