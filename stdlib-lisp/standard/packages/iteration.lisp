;;;; Iteration over the symbols of packages. Each form walks a list made when it starts.

(in-package :cleat-core)

(defmacro do-symbols ((variable &optional (package '*package*) result) &body body)
  "Runs BODY with VARIABLE bound to each symbol that is accessible in PACKAGE."
  `(dolist (,variable (package-symbols (list ,package) '(:internal :external :inherited)) ,result)
     ,@body))

(defmacro do-external-symbols ((variable &optional (package '*package*) result) &body body)
  "Runs BODY with VARIABLE bound to each external symbol of PACKAGE."
  `(dolist (,variable (package-symbols (list ,package) '(:external)) ,result)
     ,@body))

(defmacro do-all-symbols ((variable &optional result) &body body)
  "Runs BODY with VARIABLE bound to each symbol of each package."
  `(dolist (,variable (package-symbols (list-all-packages) '(:internal :external)) ,result)
     ,@body))

(defmacro with-package-iterator ((name packages &rest symbol-types) &body body)
  "Within BODY, (NAME) returns true, a symbol, its status and its package, or NIL at the end."
  (unless (and symbol-types (subsetp symbol-types '(:internal :external :inherited)))
    (error-of-type 'program-error '()
                   "WITH-PACKAGE-ITERATOR needs some of :INTERNAL, :EXTERNAL and :INHERITED, ~
                    and was given ~:s."
                   symbol-types))
  (let ((entries (gensym "ENTRIES")))
    `(let ((,entries (package-symbol-entries ,packages ',symbol-types)))
       (declare (ignorable ,entries))
       (macrolet ((,name () '(if ,entries (values-list (cons t (pop ,entries))) nil)))
         ,@body))))
