import { lispCases, signals } from "../../../support/lisp.ts";

lispCases(
  "metaclasses",
  [
    ["(table (find-class 'row))", '("rows")'],
    [
      "(progn (make-instance 'row) (mapcar #'column (mop:class-slots (find-class 'row))))",
      "(NIL :KEY NIL)",
    ],
    [
      "(let (*log*) (let ((r (make-instance 'row :id 1))) (id r) (slot-value r 'id)) (reverse *log*))",
      "((:WRITE ID 1) (:READ ID) (:READ ID))",
    ],
    [
      "(let ((r (make-instance 'row))) (setf (slot-value r 'ghost) 1) (slot-value r 'ghost))",
      ":VIRTUAL",
    ],
    [
      "(mop:standard-instance-access (make-instance 'row :id 7) (mop:slot-definition-location (second (mop:class-slots (find-class 'row)))))",
      "7",
    ],
    ["(defclass stray (row) ())", signals("error")],
    ["(defclass stray () ((a :column 1)))", signals("program-error")],
    [
      "(progn (defclass child (parent) () (:metaclass table-class)) (defclass parent () () (:metaclass table-class) (:table 1)) (table (find-class 'parent)))",
      "(1)",
    ],
    ["(mapcar #'class-name (mop:class-direct-subclasses (find-class 'base)))", "(ROW)"],
    [
      "(mapcar #'mop:slot-definition-name (progn (defstruct thing a b) (mop:class-slots (find-class 'thing))))",
      "(A B)",
    ],
    [
      `(slot-value (make-instance (make-instance 'standard-class
                                    :direct-slots \`((:name s :initform 3 :initfunction ,(lambda () 3)))))
                   's)`,
      "3",
    ],
    [
      `(let (*log*)
         (defmethod mop:update-dependent (object (dependent (eql :watch)) &rest initargs)
           (push (first initargs) *log*))
         (mop:add-dependent (find-class 'base) :watch)
         (mop:add-dependent #'id :watch)
         (reinitialize-instance (find-class 'base) :documentation "Base.")
         (defmethod id ((x null)) 0)
         *log*)`,
      "(ADD-METHOD :DOCUMENTATION)",
    ],
  ],
  `(defvar *log* '())
   (defclass has-table () ((table :initarg :table :reader table)))
   (defclass table-class (standard-class has-table) ())
   (defmethod mop:validate-superclass ((c table-class) (s standard-class)) t)
   (defclass has-column () ((column :initarg :column :initform nil :accessor column)))
   (defclass direct-column (mop:standard-direct-slot-definition has-column) ())
   (defclass effective-column (mop:standard-effective-slot-definition has-column) ())
   (defmethod mop:direct-slot-definition-class ((c table-class) &rest initargs) initargs (find-class 'direct-column))
   (defmethod mop:effective-slot-definition-class ((c table-class) &rest initargs) initargs (find-class 'effective-column))
   (defmethod mop:compute-effective-slot-definition ((c table-class) name directs)
     (let ((slot (call-next-method)))
       (when (typep (first directs) 'has-column) (setf (column slot) (column (first directs))))
       slot))
   (defmethod mop:slot-value-using-class ((c table-class) object slot)
     (push (list :read (mop:slot-definition-name slot)) *log*)
     (if (eq (mop:slot-definition-allocation slot) :virtual) :virtual (call-next-method)))
   (defmethod (setf mop:slot-value-using-class) (value (c table-class) object slot)
     (push (list :write (mop:slot-definition-name slot) value) *log*)
     (unless (eq (mop:slot-definition-allocation slot) :virtual) (call-next-method)))
   (defclass base () (inherited))
   (defclass row (base) ((id :initarg :id :reader id :column :key) (ghost :allocation :virtual))
     (:metaclass table-class) (:table "rows"))`,
);

lispCases(
  "funcallable instances and generic function classes",
  [
    [
      "(let ((f (make-instance 'adder :amount 2))) (list (functionp f) (funcall f 1) (slot-value f 'amount)))",
      "(T 3 2)",
    ],
    [
      "(progn (dotimes (i 100) (counted i)) (list (counted 1) (calls #'counted)))",
      "((:INTEGER :ANY) 101)",
    ],
    ["(type-of (first (mop:generic-function-methods #'counted)))", "NOTED-METHOD"],
    ["(reversed 1)", "(:ANY :INTEGER)"],
    ["(wrapped 1)", "(:WRAPPED (:INTEGER (:WRAPPED :ANY)))"],
    [
      "(funcall (mop:method-function (find-method #'counted '() (list (find-class t)))) '(1) '())",
      ":ANY",
    ],
    [
      `(let ((generic (make-instance 'standard-generic-function :lambda-list '(x))))
         (add-method generic (make-instance 'standard-method :lambda-list '(x) :qualifiers '()
                               :specializers (list (mop:intern-eql-specializer 1))
                               :function (lambda (arguments next) (list arguments next))))
         (funcall generic 1))`,
      "((1) NIL)",
    ],
    ["(mop:extract-specializer-names '((a integer) b &optional c))", "(INTEGER T)"],
  ],
  `(defclass adder () ((amount :initarg :amount)) (:metaclass mop:funcallable-standard-class))
   (defmethod initialize-instance :after ((f adder) &key amount)
     (mop:set-funcallable-instance-function f (lambda (x) (+ x amount))))
   (defclass counting (standard-generic-function) ((calls :initform 0 :accessor calls))
     (:metaclass mop:funcallable-standard-class))
   (defclass noted-method (standard-method) ())
   (defmethod mop:compute-discriminating-function ((g counting))
     (let ((inner (call-next-method))) (lambda (&rest arguments) (incf (calls g)) (apply inner arguments))))
   (defgeneric counted (x) (:generic-function-class counting) (:method-class noted-method)
     (:method (x) :any) (:method ((x integer)) (list :integer (call-next-method))))
   (defclass reversing (standard-generic-function) () (:metaclass mop:funcallable-standard-class))
   (defmethod mop:compute-effective-method ((g reversing) combination methods)
     (call-next-method g combination (reverse methods)))
   (defgeneric reversed (x) (:generic-function-class reversing)
     (:method (x) (list :any (call-next-method))) (:method ((x integer)) :integer))
   (defclass wrapping (standard-generic-function) () (:metaclass mop:funcallable-standard-class))
   (defmethod mop:make-method-lambda ((g wrapping) method expression environment)
     \`(lambda (arguments next) (list :wrapped (funcall ,(call-next-method) arguments next))))
   (defgeneric wrapped (x) (:generic-function-class wrapping))
   (defmethod wrapped (x) :any)
   (defmethod wrapped ((x integer)) (list :integer (call-next-method)))`,
);
