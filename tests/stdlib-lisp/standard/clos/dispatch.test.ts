import { lispCases, signals } from "../../../support/lisp.ts";

// HOT gives the same answer before and after a discriminating function has become code.
const setup = `
  (defmacro hot (form)
    \`(let ((first (multiple-value-list ,form)))
       (dotimes (i 200 (values-list first)) (assert (equal first (multiple-value-list ,form))))))
  (defvar *log*)
  (defmethod kind (x) :other)
  (defmethod kind ((x number)) :number)
  (defmethod kind ((x integer)) (list :integer (call-next-method)))
  (defmethod kind ((x (eql 1))) (list :one (call-next-method)))
  (defmethod kind ((x (eql 2.5))) :boxed)
  (defmethod kind ((x null)) :null)
  (defmethod kind ((x string)) :string)
  (defmethod steps ((x number)) (push :primary *log*) (values 1 2))
  (defmethod steps :before ((x number)) (push :before-number *log*))
  (defmethod steps :before ((x integer)) (push :before-integer *log*))
  (defmethod steps :after ((x number)) (push :after-number *log*))
  (defmethod steps :after ((x integer)) (push :after-integer *log*))
  (defmethod steps :around ((x integer)) (push :around *log*) (call-next-method))
  (defgeneric pair (a b) (:argument-precedence-order b a)
    (:method ((a integer) b) :a) (:method (a (b integer)) :b))
  (defmethod options (x &optional (y :base y-p) &rest more) (list x y y-p more))
  (defmethod options ((x integer) &optional (y :own) &rest more) (setq x 0 y 0 more 0) (call-next-method))
  (defgeneric keyed (x &key))
  (defmethod keyed (x &key a) (list a))
  (defmethod keyed ((x integer) &key b) (cons b (call-next-method)))
  (defmacro delegate () '(call-next-method))`;

lispCases(
  "generic functions",
  [
    [
      "(hot (mapcar #'kind '(1 2 2.5 3.5 nil a \"s\")))",
      "((:ONE (:INTEGER :NUMBER)) (:INTEGER :NUMBER) :BOXED :NUMBER :NULL :OTHER :STRING)",
    ],
    ["(kind)", signals("program-error")],
    ["(kind 1 2)", signals("program-error")],
    [
      "(hot (let (*log*) (list (multiple-value-list (steps 1)) (reverse *log*))))",
      "((1 2) (:AROUND :BEFORE-INTEGER :BEFORE-NUMBER :PRIMARY :AFTER-NUMBER :AFTER-INTEGER))",
    ],
    ["(steps 'a)", signals("error")],
    ["(hot (list (pair 1 1) (pair 1 'b)))", "(:B :A)"],
    [
      "(hot (list (options 1) (options 1 2) (options 1 2 3)))",
      "((1 :BASE NIL NIL) (1 2 T NIL) (1 2 T (3)))",
    ],
    ["(hot (keyed 1 :a 1 :b 2))", "(2 1)"],
    ["(keyed 'x :b 2)", signals("program-error")],
    ["(keyed 'x :b 2 :allow-other-keys t)", "(NIL)"],
    [
      "(progn (defmethod kind ((x ratio)) (list (delegate) (next-method-p))) (kind 1/2))",
      "(:NUMBER T)",
    ],
    ["(progn (defmethod kind ((x cons)) #'call-next-method) (funcall (kind '(1))))", ":OTHER"],
    [
      "(progn (defmethod twice (x) (* 2 x)) (defmethod twice ((x integer)) (call-next-method (1+ x))) (twice 1))",
      "4",
    ],
    ["(progn (defmethod last-one (x) (call-next-method)) (last-one 1))", signals("error")],
    [
      "(progn (remove-method #'kind (find-method #'kind '() '((eql 1)))) (kind 1))",
      "(:INTEGER :NUMBER)",
    ],
    [
      "(progn (defmethod twice ((x (eql 0))) (declare (optimize safety)) (call-next-method 1.0)) (twice 0))",
      signals("error", "select other methods"),
    ],
    ["(defmethod kind (a b) (list a b))", signals("error")],
    ["(progn (defgeneric pair (a b)) (pair 1 1))", signals("error")],
    ["(progn (defun ordinary ()) (defmethod ordinary ()))", signals("program-error")],
    [
      `(let ((objects (loop for i below 40 for name = (gensym)
                            do (eval \`(progn (defclass ,name () ())
                                             (defmethod many ((x ,name)) ,i)
                                             (defmethod many ((x (eql ,i))) 1)))
                            collect (make-instance name) collect i)))
         (hot (reduce #'+ objects :key 'many)))`,
      "820",
    ],
  ],
  setup,
);

lispCases(
  "method combination",
  [
    ["(list (sum 1) (sum 1.0))", "((111) (100))"],
    ["(gather 1)", "(:NUMBER :INTEGER)"],
    ["(list (all 1) (all 2))", "(NIL :LAST)"],
    ["(product 1)", "6"],
    ["(staged 5 :scale 2)", "(5 2 :ONE :TWO)"],
    ["(progn (defmethod sum ((x ratio)) 1) (sum 1/2))", signals("error")],
    ["(defgeneric unknown (x) (:method-combination absent))", signals("error")],
  ],
  `(defgeneric sum (x) (:method-combination +)
     (:method + ((x integer)) 1) (:method + ((x rational)) 10) (:method + (x) 100)
     (:method :around (x) (list (call-next-method))))
   (defgeneric gather (x) (:method-combination list :most-specific-last)
     (:method list ((x integer)) :integer) (:method list ((x number)) :number))
   (defgeneric all (x) (:method-combination and) (:method and ((x integer)) (evenp x)) (:method and (x) :last))
   (define-method-combination times :operator * :identity-with-one-argument t)
   (defgeneric product (x) (:method-combination times) (:method times ((x integer)) 2) (:method times (x) 3))
   (defun stage-p (qualifiers) (integerp (first qualifiers)))
   (define-method-combination stages () ((methods stage-p :required t))
     (:arguments object &key scale)
     \`(list ,object ,scale
            ,@(mapcar (lambda (method) \`(call-method ,method))
                      (sort (copy-list methods) #'< :key (lambda (m) (first (method-qualifiers m)))))))
   (defgeneric staged (x &key scale) (:method-combination stages)
     (:method 2 ((x integer) &key scale) scale :two) (:method 1 (x &key scale) scale :one))`,
);

lispCases("a generic function with only &REST takes any keyword", [
  [
    `(progn (defgeneric loose (x &rest more)) (defmethod loose (x &key a) a) (loose 1 :b 2 :a 3))`,
    "3",
  ],
]);

lispCases("an effective slot may be given its class", [
  [
    `(progn #'mop:compute-slots
            (mop:slot-definition-name
             (make-instance 'mop:standard-effective-slot-definition :name 'a :class t)))`,
    "A",
  ],
]);
