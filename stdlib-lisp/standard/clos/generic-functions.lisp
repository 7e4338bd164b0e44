;;;; Generic functions, their lambda lists, and specializers.

(in-package :cleat-core)

;;; Lambda lists

(defun lambda-list-shape (lambda-list)
  "Returns the numbers of required and optional parameters, whether there is &REST or &KEY,
whether there is &KEY, the keywords, and whether there is &ALLOW-OTHER-KEYS."
  (multiple-value-bind (required optional rest keys aux key-p open-p)
      (parse-lambda-list lambda-list :ordinary)
    (declare (ignore aux))
    (values (length required) (length optional) (and (or rest key-p) t) key-p
            (mapcar #'caar keys) open-p)))

(defun required-parameters (lambda-list)
  (subseq lambda-list 0 (lambda-list-shape lambda-list)))

;;; Specializers

(defvar *eql-specializers* nil)

(defun mop:intern-eql-specializer (object)
  "The one specializer for methods on objects that are EQL to OBJECT."
  (let ((table (or *eql-specializers* (setq *eql-specializers* (make-hash-table)))))
    (or (gethash object table)
        (setf (gethash object table)
              (new-metaobject mop:eql-specializer (system-layout mop:eql-specializer)
                              %specializer-object object)))))

(defun eql-specializer-p (object)
  (instance-of-p object mop:eql-specializer))

(defun specializer-label (specializer)
  (cond ((classp specializer) (class-label specializer))
        ((eql-specializer-p specializer) (list 'eql (%specializer-object specializer)))
        (t specializer)))

(defun direct-methods-of (specializer)
  (cond ((classp specializer) (%class-direct-methods specializer))
        ((eql-specializer-p specializer) (%specializer-direct-methods specializer))))

(defun (setf direct-methods-of) (methods specializer)
  (cond ((classp specializer) (setf (%class-direct-methods specializer) methods))
        ((eql-specializer-p specializer) (setf (%specializer-direct-methods specializer) methods))))

(defun link-direct-method (specializer method)
  ;; A method with the same specializer twice is added twice in a row.
  (unless (eq method (first (direct-methods-of specializer)))
    (push method (direct-methods-of specializer))))

;;; Generic functions

(defun generic-function-p (object)
  (and (functionp object) (instancep object) (instance-of-p object standard-generic-function)))

(defun make-method-combination (name options)
  (new-metaobject method-combination (system-layout method-combination)
                  %combination-name name %combination-options options))

(defvar *standard-combination* (make-method-combination 'standard '()))

(defun make-standard-generic (name lambda-list documentation)
  (let ((generic (new-metaobject standard-generic-function
                                 (system-layout standard-generic-function)
                                 %generic-name name
                                 %generic-lambda-list lambda-list
                                 %generic-method-class (system-class standard-method)
                                 %generic-combination *standard-combination*
                                 %generic-documentation documentation)))
    (reset-discriminator generic)
    generic))

(defun install-system-generic (name lambda-list documentation &rest descriptions)
  (let ((generic (make-standard-generic name lambda-list documentation)))
    (dolist (description descriptions)
      (destructuring-bind (qualifiers names lambda-list body) description
        (let ((choice (find-if #'consp names)))
          (dolist (alternative (if choice (rest choice) '(nil)))
            (let ((method (new-metaobject
                           standard-method (system-layout standard-method)
                           %method-generic generic %method-qualifiers qualifiers
                           %method-lambda-list lambda-list %method-body body
                           %method-specializers
                           (mapcar (lambda (name) (find-class (if (consp name) alternative name)))
                                   names))))
              (push method (%generic-methods generic))
              (dolist (class (%method-specializers method))
                (link-direct-method class method)))))))
    (setf (fdefinition name) generic)))
