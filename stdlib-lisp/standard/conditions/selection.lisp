;;;; The error that CCASE and CTYPECASE signal.

(in-package :cleat-core)

(defun correctable-selection-failure (operator place value type)
  "Signals that no clause applies to VALUE, and returns the value to try instead."
  (restart-case (selection-failure operator value type)
    (store-value (new-value)
      :report (lambda (stream) (format stream "Supply a new value for ~s." place))
      :interactive read-evaluated-form
      new-value)))
