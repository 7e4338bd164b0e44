;;;; Steps that 6.7 takes through generic functions of its own, and that Cleat does not take. A
;;;; method on one would have no effect, so defining it is a warning.

(in-package #:clsql-sys)

(defclass unused-generic-function (standard-generic-function) ()
  (:metaclass funcallable-standard-class))

(defmethod add-method :after ((function unused-generic-function) method)
  (declare (ignore method))
  (warn 'sql-warning
        :format-control "Cleat's CLSQL never calls ~s, so this method has no effect on it."
        :format-arguments (list (generic-function-name function))))

(dolist (name '(%table-exists-p %update-instance-helper attribute-references attribute-value-pairs
                auto-increment-column-p auto-increment-sequence-name
                database-add-autoincrement-sequence
                database-last-autoincrement-id database-remove-autoincrement-sequence
                database-translate-constraint get-slot-value-from-record key-value-from-db
                primary-key-slot-values select-table-sql-expr update-slot-default-values
                update-slot-from-db update-slot-with-null view-classes-and-slots-by-name
                view-table-exp))
  (ensure-generic-function name :generic-function-class 'unused-generic-function))
