;;;; Pretty print dispatch tables (22.2.1.4).
;;;;
;;;; A table holds only what users have set. The standard layouts stand behind every table, with a
;;;; priority below all others. The kernel defines the structure type PPRINT-DISPATCH-TABLE.

(in-package :cleat-core)

(defstruct (pprint-entry (:constructor make-pprint-entry (type predicate function priority))
                         (:copier nil)
                         (:predicate nil))
  type
  predicate
  function
  priority)

(defmacro pprint-dispatch-table-entries (table)
  "The highest priority comes first. Tables share these lists, and never change them."
  `(structure-ref ,table 'pprint-dispatch-table 0))

(defmacro pprint-dispatch-table-plain-operators (table)
  "The operators whose standard layout has been removed."
  `(structure-ref ,table 'pprint-dispatch-table 1))

(defun designated-pprint-table (designator)
  (check-pretty-argument designator (or null pprint-dispatch-table))
  (or designator *standard-pprint-dispatch*))

(defun copy-pprint-dispatch (&optional (table *print-pprint-dispatch*))
  "A copy of TABLE, or of the standard table if that is NIL."
  (copy-structure (designated-pprint-table table)))

(defun operator-of-type (type)
  "The operator X, if TYPE is (cons (eql X)) or (cons (member X))."
  (and (typep type '(cons (eql cons) (cons (cons (member eql member) (cons symbol null)) null)))
       (second (second type))))

(defun set-pprint-dispatch (type function &optional (priority 0) (table *print-pprint-dispatch*))
  "Has FUNCTION, of a stream and an object, print the objects of TYPE, unless an entry of a higher
PRIORITY applies. A FUNCTION of NIL removes the entry for TYPE."
  (check-pretty-argument function (or function symbol))
  (check-pretty-argument priority real)
  (when (eq (designated-pprint-table table) *standard-pprint-dispatch*)
    (error "The standard pprint dispatch table cannot be changed. Use COPY-PPRINT-DISPATCH."))
  (let ((others (remove type (pprint-dispatch-table-entries table)
                        :key #'pprint-entry-type :test #'equal)))
    (setf (pprint-dispatch-table-entries table)
          (if function
              (merge 'list
                     (list (make-pprint-entry type (type-predicate type) function priority))
                     (copy-list others)
                     #'> :key #'pprint-entry-priority)
              others)))
  (when (operator-of-type type)
    (pushnew (operator-of-type type) (pprint-dispatch-table-plain-operators table)))
  nil)

(defun standard-pretty-printer (object plain-operators)
  (cond ((consp object)
         (let ((operator (first object)))
           (cond ((not (symbolp operator)) #'pprint-fill)
                 ((and (gethash operator *operator-layouts*)
                       (not (member operator plain-operators)))
                  #'pprint-special-form)
                 ((fboundp operator) #'pprint-operator-form)
                 (t #'pprint-fill))))
        ((pretty-array-p object) #'pprint-array)))

(defun find-pretty-printer (object designator)
  (let ((table (designated-pprint-table designator)))
    (dolist (entry (pprint-dispatch-table-entries table)
                   (standard-pretty-printer object (pprint-dispatch-table-plain-operators table)))
      (when (funcall (pprint-entry-predicate entry) object)
        (return (pprint-entry-function entry))))))

(defun pprint-plain-object (stream object)
  (output-ugly-object object stream))

(defun pprint-dispatch (object &optional (table *print-pprint-dispatch*))
  "The function that TABLE has for printing OBJECT, and whether it has one. Without one, the
function prints OBJECT in the ordinary way."
  (let ((function (find-pretty-printer object table)))
    (values (or function #'pprint-plain-object) (and function t))))

(defun output-pretty-object (object stream)
  "What the printer calls while *PRINT-PRETTY* is true."
  (let ((function (find-pretty-printer object *print-pprint-dispatch*)))
    (cond ((null function) (pprint-plain-object stream object))
          ((pretty-stream-p stream) (funcall function stream object))
          (t (call-with-pretty-stream (lambda (stream) (funcall function stream object)) stream)))))
