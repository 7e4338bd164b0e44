;;;; The arguments that directives consume, and their parameters.

(in-package :cleat-core)

(declaim (inline make-format-arguments))
(defstruct (format-arguments (:conc-name arguments-)
                             (:constructor make-format-arguments
                                 (all &optional sublists guard &aux (remaining all)))
                             (:copier nil)
                             (:predicate nil))
  all
  remaining
  ;; The cons that was consumed last, which saves ~:* and ~:P a search.
  latest
  ;; Inside ~:{, the FORMAT-ARGUMENTS from which the sublists come.
  sublists
  ;; Inside a logical block, a function that sees the remaining arguments before each is taken,
  ;; and leaves the block where PPRINT-POP would.
  guard)

(defun next-argument (arguments directive)
  (let ((remaining (arguments-remaining arguments))
        (guard (arguments-guard arguments)))
    (when guard
      (funcall guard remaining))
    (unless (consp remaining)
      (missing-argument-error arguments directive))
    (setf (arguments-latest arguments) remaining
          (arguments-remaining arguments) (cdr remaining))
    (car remaining)))

(defun remaining-argument-count (arguments directive)
  (or (list-length (arguments-remaining arguments))
      (directive-error directive "the arguments cannot be counted, as their list is circular.")))

;;; Parameters

(defun check-directive-parameter (value type directive)
  (if (typep value type)
      value
      (directive-type-error directive "parameter" value type)))

(defun directive-parameter (directive index default type)
  "A parameter as far as the control string settles it: its value, :ARGUMENT or :COUNT."
  (let ((parameter (nth index (directive-parameters directive))))
    (case parameter
      ((nil) default)
      ((:argument :count) parameter)
      (t (check-directive-parameter parameter type directive)))))

(defun variable-parameter (source default type arguments directive)
  (let ((value (if (eq source :count)
                   (remaining-argument-count arguments directive)
                   (next-argument arguments directive))))
    (if value
        (check-directive-parameter value type directive)
        default)))
