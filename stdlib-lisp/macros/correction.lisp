;;;; The error that CCASE and CTYPECASE signal. It needs RESTART-CASE, so it is a module apart.

(in-package :cleat-core)

(defun correctable-selection-failure (operator place value type)
  "Signals that no clause applies to VALUE, and returns the value to try instead."
  (restart-case (selection-failure operator value type)
    (store-value (new-value)
      :report (lambda (stream) (format stream "Supply a new value for ~s." place))
      :interactive (lambda ()
                     (format *query-io* "~&Enter a form to be evaluated: ")
                     (finish-output *query-io*)
                     (list (eval (read *query-io*))))
      new-value)))
