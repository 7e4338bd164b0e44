import { lispCases, signals } from "../../../support/lisp.ts";

lispCases(
  "classes and instances",
  [
    ["(let ((p (make-instance 'point :x 1))) (list (x p) (y p)))", "(1 10)"],
    ["(x (make-instance 'point :x 1 :x 2))", "1"],
    ["(y (apply #'make-instance 'point3 '(:x 1)))", "20"],
    ["(let ((class 'point3)) (y (make-instance class :x 1)))", "20"],
    ["(let (log) (make-instance 'point :y (push 1 log) :x (push 2 log)) log)", "(2 1)"],
    ["(make-instance 'point :w 1)", signals("program-error")],
    ["(x (make-instance 'point :w 1 :allow-other-keys t :x 2))", "2"],
    ["(make-instance 'point :x)", signals("program-error")],
    ["(make-instance 'integer)", signals("error")],
    ["(x (make-instance 'point))", signals("unbound-slot")],
    ["(slot-value (make-instance 'point) 'absent)", signals("error")],
    ["(slot-value 3 'x)", signals("error")],
    ["(slot-boundp (slot-makunbound (make-instance 'point :x 1) 'x) 'x)", "NIL"],
    ["(progn (make-instance 'point3 :tag :t) (slot-value (make-instance 'point) 'tag))", ":T"],
    ["(with-slots (x (b y)) (make-instance 'point :x 1) (incf x) (list x b))", "(2 10)"],
    ["(with-accessors ((a x)) (make-instance 'point) (setf a 5) a)", "5"],
    ["(x (reinitialize-instance (make-instance 'point :x 1) :x 4))", "4"],
    ["(with-slots (size) (make-box :size 1) (incf size) size)", "2"],
    ["(setf (slot-value (make-box) 'size) 'a)", signals("type-error")],
    [
      "(mapcar (lambda (x) (class-name (class-of x))) (list 1 nil 'a 1/2 #\\a (make-box)))",
      "(FIXNUM NULL SYMBOL RATIO CHARACTER BOX)",
    ],
    ["(progn (defclass early (late) ()) (make-instance 'early))", signals("error")],
    ["(progn (defclass late () ((s :initform 1))) (slot-value (make-instance 'early) 's))", "1"],
    ["(progn (defclass knot (point point3) ()) (make-instance 'knot))", signals("error")],
    ["(progn (setf (find-class 'crate) (find-class 'box)) (typep (make-box) 'crate))", "T"],
    [
      "(progn (defclass was-class () ()) (defstruct was-class) (type-of (find-class 'was-class)))",
      "STRUCTURE-CLASS",
    ],
    [
      "(loop for i below 4 collect (y (apply #'make-instance 'point3 (and (oddp i) (list :y i)))))",
      "(20 1 20 3)",
    ],
    ["(defclass twice () (a a))", signals("program-error")],
    ["(defclass odd (integer) ())", signals("error")],
    [
      `(let ((p (make-instance 'point :x 1)))
         (multiple-value-bind (create fill) (make-load-form-saving-slots p)
           (let ((copy (eval create))) (eval (subst copy p fill)) (list (eq copy p) (x copy)))))`,
      "(NIL 1)",
    ],
  ],
  `(defclass point () ((x :initarg :x :accessor x) (y :initarg :y :initform 10 :reader y)
                       (tag :allocation :class :initarg :tag)))
   (defclass point3 (point) (z) (:default-initargs :y 20))
   (defstruct box (size 0 :type integer))`,
);

lispCases(
  "redefinition, after every cache has warmed up",
  [
    [
      "(progn (defmethod initialize-instance :after ((c cell) &key) (incf (a c))) (use (fresh)))",
      "(2 2 2)",
    ],
    [
      "(progn (defclass cell () ((new :initform 0) (b :initform 5) (a :initarg :a :accessor a))) (use *old*))",
      "(1 1 2)",
    ],
    ["(list (slot-value *old* 'new) (use (fresh)))", "(0 (2 2 5))"],
    ["(progn (defmethod a :around ((c cell)) (list (call-next-method))) (use *old*))", "((1) 1 2)"],
    [
      `(progn (defmethod update-instance-for-redefined-class :after ((c cell) added gone plist &key)
                (setf (slot-value c 'log) (list added gone plist)))
              (defclass cell () (log a new))
              (slot-value *old* 'log))`,
      "((LOG) (B) (B 2))",
    ],
    [
      "(progn (defclass mixin () ()) (assert (not (typep *old* 'mixin))) (defclass cell (mixin) (log a new)) (typep *old* 'mixin))",
      "T",
    ],
    [
      `(progn (defclass other () ((a) (c :initarg :c) (d :initform 4)))
              (with-slots (a c d) (change-class *old* 'other :c 3) (list a c d)))`,
      "(1 3 4)",
    ],
    ["(progn (ignore-errors (change-class *old* 'cell :bad 1)) (type-of *old*))", "OTHER"],
  ],
  `(defclass cell () ((a :initarg :a :accessor a) (b :initform 2)))
   (defun fresh () (make-instance 'cell :a 1))
   (defun use (c) (list (a c) (slot-value c 'a) (slot-value c 'b)))
   (defvar *old* (fresh))
   (dotimes (i 1000) (use (fresh)))`,
);

lispCases("documentation", [
  ["(progn (defun documented () \"F.\" 1) (documentation 'documented 'function))", '"F."'],
  ["(progn (defclass noted () () (:documentation \"C.\")) (documentation 'noted 'type))", '"C."'],
  ['(documentation (defgeneric told (x) (:documentation "G.")) t)', '"G."'],
  ['(documentation (defmethod told (x) "M." x) t)', '"M."'],
  [
    "(progn (setf (documentation 'some-variable 'variable) \"V.\") (documentation 'some-variable 'variable))",
    '"V."',
  ],
  ["(documentation 'nothing-here 'function)", "NIL"],
]);
