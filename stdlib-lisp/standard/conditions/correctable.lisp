;;;; Errors with restarts that supply a value or try again.

(in-package :cleat-core)

(defun read-evaluated-form (&optional (prompt "Enter a form to be evaluated: "))
  "Asks for a form, and returns a list of its value, as the :INTERACTIVE function of a restart."
  (fresh-line *query-io*)
  (write-string prompt *query-io*)
  (finish-output *query-io*)
  (list (eval (read *query-io*))))

(defmacro error-with-value-restarts ((condition name) &key retry store)
  "Signals CONDITION about NAME. Returns the value of RETRY or what the user gives, which is VALUE
in the form STORE."
  `(restart-case (error ,condition)
     (continue ()
       :report (lambda (stream) (format stream "Try ~s again." ,name))
       ,retry)
     (use-value (value)
       :report (lambda (stream) (format stream "Use another value for ~s this time." ,name))
       :interactive read-evaluated-form
       value)
     (store-value (value)
       :report (lambda (stream) (format stream "Give ~s a value, and use that." ,name))
       :interactive read-evaluated-form
       ,store)))

(defun unbound-variable-error (name)
  (error-with-value-restarts ((make-condition 'unbound-variable :name name) name)
    :retry (symbol-value name)
    :store (set name value)))

(defun undefined-function-error (name)
  (error-with-value-restarts ((make-condition 'undefined-function :name name) name)
    :retry (fdefinition name)
    :store (setf (fdefinition name) (coerce value 'function))))

(defun unbound-slot-error (instance name)
  (error-with-value-restarts ((make-condition 'unbound-slot :name name :instance instance) name)
    :retry (slot-value instance name)
    :store (setf (slot-value instance name) value)))

(defun no-applicable-method-error (generic arguments)
  (restart-case (error "The generic function ~s has no method for the arguments ~:s."
                       (if (generic-function-p generic) (%generic-name generic) generic) arguments)
    (retry ()
      :report "Call the generic function again."
      (apply generic arguments))))

(defun check-type-failure (place value type description)
  "Returns a value of TYPE for CHECK-TYPE to store in PLACE."
  (do () (nil)
    (setq value
          (restart-case (error 'simple-type-error
                               :datum value :expected-type type
                               :format-control "The value of ~s is ~s, which is not ~
                                                ~:[of type ~s~;~:*~a~]."
                               :format-arguments (list place value description type))
            (store-value (value)
              :report (lambda (stream) (format stream "Supply a new value for ~s." place))
              :interactive read-evaluated-form
              value)))
    (when (typep value type)
      (return value))))

(defun assertion-failure (places datum &rest arguments)
  (restart-case (error (designated-condition 'assert 'simple-error datum arguments))
    (continue ()
      :report (lambda (stream)
                (format stream "Try the assertion again~@[, with new values for ~{~s~^, ~}~]."
                        places))
      nil)))

(defun ask-for-new-value (place value)
  (if (y-or-n-p "The value of ~s is ~s. Supply a new one?" place value)
      (first (read-evaluated-form))
      value))
