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

(defun (setf operation-on-failure) (behaviour operation)
  (declare (ignore operation))
  (setf *compile-file-failure-behaviour* behaviour))

(defun (setf operation-on-warnings) (behaviour operation)
  (declare (ignore operation))
  (setf *compile-file-warnings-behaviour* behaviour))

(defun sub-components (component &key (type t))
  "COMPONENT and all that it holds, as far as their features include them and they are of TYPE."
  (and (component-included-p component)
       (append (and (typep component type) (list component))
               (and (typep component 'parent-component)
                    (loop for child in (component-children component)
                          append (sub-components child :type type))))))

(defun builtin-system-p (system)
  (typep (find-system system) 'built-in-system))

(defun registered-systems* ()
  (mapcar #'registered-system (registered-systems)))

(defun class-for-type (parent type)
  (component-class type parent))

(defun sysdef-package-inferred-system-search (name)
  (and (find #\/ (coerce-name name))
       (find-system (primary-system-name name) nil)
       (infer-system (coerce-name name))))

(defun sysdef-preloaded-system-search (name)
  (let ((system (registered-system name)))
    (and (typep system 'preloaded-system) system)))

(defun sysdef-immutable-system-search (name)
  (and (member (coerce-name name) *immutable-systems* :test #'string=) (registered-system name)))

;;; Plans

(defgeneric plan-actions (plan)
  (:method ((plan sequential-plan))
    (mapcar (lambda (action) (cons (action-operation action) (action-component action)))
            (planned-actions plan))))

(defgeneric needed-in-image-p (operation component)
  (:method (operation component) (null (output-files operation component))))

(defgeneric traverse (operation component &key &allow-other-keys)
  (:method (operation component &key plan-class)
    (plan-actions (make-plan plan-class operation component))))

;;; Configuration

(defvar *wild-asd* (make-pathname :name :wild :type "asd"))

(defun directory-asd-files (directory)
  (directory-files directory *wild-asd*))

(defun collect-sub*directories-asd-files (directory &key (exclude *default-exclusions*) collect
                                          &allow-other-keys)
  (mapc collect (cleat-core::files-in-tree (ensure-directory-pathname directory) ".asd" exclude))
  nil)

(defun collect-asds-in-directory (directory collect)
  (mapc collect (directory-asd-files directory)))

(defun register-asd-directory (directory &key recurse exclude collect)
  (if recurse
      (collect-sub*directories-asd-files directory :exclude exclude :collect collect)
      (collect-asds-in-directory directory collect)))

(defun source-registry-table ()
  "The .asd file of each system in the registry's directories and trees, by name."
  (loop with table = (make-hash-table :test 'equal)
        for (directory . options) in (flatten-source-registry)
        do (apply #'register-asd-directory directory
                  :collect (lambda (file) (ensure-gethash (pathname-name file) table file)) options)
        finally (return table)))

;; Extensions read the original's table. Cleat searches only as far as it must, and keeps none.
(define-symbol-macro *source-registry* (source-registry-table))

(defun load-sysdef (name pathname)
  (load-asd pathname :name name))

(defun flatten-source-registry (&optional (configuration *source-registry-parameter*))
  "A list of (directory :recurse flag :exclude names) for each place that is searched."
  (loop with *source-registry-parameter* = configuration
        for (kind directory excluded) in (source-registry-places)
        when (member kind '(:directory :tree))
          collect (list directory :recurse (eq kind :tree) :exclude excluded)))

(defun compute-source-registry (&optional (configuration *source-registry-parameter*))
  (initialize-source-registry configuration))

(defgeneric process-source-registry (configuration &key inherit register)
  (:documentation "Call REGISTER with each directory of CONFIGURATION.")
  (:method (configuration &key inherit register)
    (declare (ignore inherit))
    (loop for (kind directory excluded) in (configured-places (list configuration))
          when (member kind '(:directory :tree))
            do (funcall register directory :recurse (eq kind :tree) :exclude excluded))))

(defun enable-asdf-binary-locations-compatibility (&key &allow-other-keys)
  (not-implemented-error 'enable-asdf-binary-locations-compatibility
                         "Use INITIALIZE-OUTPUT-TRANSLATIONS."))
