import { lispCases, signals } from "../../../support/lisp.ts";

lispCases(
  "methods on the readers of metaobjects",
  [
    ["(slot-value (make-instance 'record :title 3) 'title)", "3"],
    ["(slot-value (make-instance 'record) 'title)", ":UNSET"],
    ["(record-title (make-instance 'record :title 4))", "4"],
    ["(slot-value (make-instance 'record) 'stamp)", "7"],
    ["(type-of (first (mop:generic-function-methods #'traced)))", "LATE-METHOD"],
    ["(let ((*steps* '())) (traced 1) (reverse *steps*))", "(:PRIMARY :LATE)"],
  ],
  `(defclass record-class (standard-class) ())
   (defclass record-slot (mop:standard-direct-slot-definition) ())
   (defmethod mop:validate-superclass ((class record-class) (other standard-class)) t)
   (defmethod mop:direct-slot-definition-class ((class record-class) &rest initargs)
     (declare (ignore initargs))
     (find-class 'record-slot))
   (defmethod mop:slot-definition-initargs ((slot record-slot))
     (list (intern (string (mop:slot-definition-name slot)) :keyword)))
   (defmethod mop:slot-definition-initfunction ((slot record-slot)) (constantly :unset))
   (defmethod mop:slot-definition-readers ((slot record-slot))
     (list (intern (format nil "RECORD-~a" (mop:slot-definition-name slot)))))
   (defmethod mop:class-direct-default-initargs ((class record-class))
     (list (list :stamp 7 (constantly 7))))
   (defclass record () (title stamp) (:metaclass record-class))

   (defvar *steps* '())
   (defclass late-method (standard-method) ())
   (defclass late-generic (standard-generic-function) ()
     (:metaclass mop:funcallable-standard-class))
   (defmethod mop:generic-function-method-class ((generic late-generic)) (find-class 'late-method))
   (defmethod method-qualifiers ((method late-method)) (substitute :after :late (call-next-method)))
   (defgeneric traced (x) (:generic-function-class late-generic))
   (defmethod traced (x) (push :primary *steps*))
   (defmethod traced :late ((x integer)) (push :late *steps*))`,
);

lispCases(
  "slot types",
  [
    ["(amount (make-instance 'strict :amount 1))", "1"],
    ["(make-instance 'strict :amount 'a)", signals("type-error")],
    ["(make-instance 'heir :amount 'a)", signals("type-error")],
    ["(setf (amount (make-instance 'strict)) 'a)", signals("type-error")],
    ["(setf (slot-value (make-instance 'heir) 'amount) 'a)", signals("type-error")],
    ["(reinitialize-instance (make-instance 'strict) :amount 'a)", signals("type-error")],
    ["(slot-boundp (slot-makunbound (make-instance 'strict :amount 1) 'amount) 'amount)", "NIL"],
    ["(setf (slot-value (make-instance 'heir) 'loose) 'a)", "A"],
    [
      `(defclass strict () ((amount :type integer :accessor amount)))
       (setf (amount (make-instance 'strict)) 'a)`,
      "A",
    ],
  ],
  `(declaim (optimize (safety 3)))
   (defclass strict () ((amount :type integer :initarg :amount :accessor amount)))
   (declaim (optimize (safety 1)))
   (defclass heir (strict) ((loose :type integer)))`,
);
