;;;; Marking functions as deprecated, more sternly with each version.

(in-package :uiop)

(define-condition simple-style-warning (simple-condition style-warning) ())

(define-condition deprecated-function-condition (condition)
  ((name :initarg :name :reader deprecated-function-name))
  (:report (lambda (condition stream)
             (format stream "The function ~s is deprecated." (deprecated-function-name condition)))))

(define-condition deprecated-function-style-warning (deprecated-function-condition style-warning)
  ())
(define-condition deprecated-function-warning (deprecated-function-condition warning) ())
(define-condition deprecated-function-error (deprecated-function-condition error) ())
(define-condition deprecated-function-should-be-deleted (deprecated-function-condition error) ())

(defun version= (left right)
  (and (version<= left right) (version<= right left)))

(defun version-compatible-p (provided required)
  "Whether PROVIDED has the major number of REQUIRED, and is no older."
  (and (parse-version provided)
       (eql (first (parse-version provided)) (first (parse-version required)))
       (version<= required provided)))

(defun version-deprecation (version &key style-warning (warning (next-version style-warning))
                                      (error (next-version warning)) (delete (next-version error)))
  "The sternest of the four levels whose version has been reached."
  (loop for (level from) on (list :delete delete :error error :warning warning
                                  :style-warning style-warning)
          by #'cddr
        when (and from (version<= from version))
          return level))

(defvar *deprecations-noted* '())

(defun note-deprecated-call (level name)
  (unless (member name *deprecations-noted* :test #'equal)
    (push name *deprecations-noted*)
    (ecase level
      (:style-warning (warn 'deprecated-function-style-warning :name name))
      (:warning (warn 'deprecated-function-warning :name name))
      (:error (cerror "Call it anyway." 'deprecated-function-error :name name)))))

(defmacro with-deprecation ((level) &body definitions)
  "Make each DEFUN and DEFMETHOD complain at its first call, as the value of LEVEL says."
  (let ((level (eval level)))
    (flet ((instrument (definition)
             (let ((name (second definition))
                   (body (rest (member-if #'listp (cddr definition)))))
               (when (eq level :delete)
                 (error 'deprecated-function-should-be-deleted :name name))
               (multiple-value-bind (forms declarations text) (parse-body body :documentation t)
                 `(,@(ldiff definition body) ,@(ensure-list text) ,@declarations
                   (note-deprecated-call ,level ',name)
                   ,@forms)))))
      `(progn ,@(loop for definition in definitions
                      collect (if (and level (typep definition '(cons (member defun defmethod))))
                                  (instrument definition)
                                  definition))))))
