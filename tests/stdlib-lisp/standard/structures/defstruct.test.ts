import { lispCases, signals } from "../../../support/lisp.ts";

const setup = `
(defstruct point "A point." (x 0) (y 0d0 :type double-float) (id 7 :read-only t))
(defstruct (pixel (:include point (x 5 :type fixnum))) colour)
(defstruct (node (:conc-name nil) (:predicate is-node) (:copier clone)) left p)
(defstruct flag p)
(defstruct (shown (:print-function (lambda (s stream depth) (format stream "<~a ~a>" (shown-a s) depth)))) a)
(defstruct (tagged (:type list) :named (:initial-offset 1)) a (b 2))
(defstruct (longer (:type list) :named (:include tagged)) c)
(defstruct (octets (:type (vector (unsigned-byte 8)))) (a 1) (b 2))
(defstruct (row (:type vector) :named) a)
(let ((count 0))
(defstruct ticket (number (incf count))))
(defstruct (stub (:include ticket)))`;

lispCases(
  "structures",
  [
    ["(make-point :x 1)", "#S(POINT :X 1 :Y 0.0d0 :ID 7)"],
    [
      "(let ((p (make-point))) (incf (point-y p) 2) (list (point-y p) (equalp p (copy-point p))))",
      "(2.0d0 T)",
    ],
    [
      "(list (point-p (make-pixel)) (pixel-p (make-point)) (point-p 1) (point-x (make-pixel)))",
      "(T NIL NIL 5)",
    ],
    ["(fboundp '(setf point-id))", "NIL"],
    ["(documentation 'point 'structure)", '"A point."'],
    ["(let ((n (clone (make-node :left 1 :p 2)))) (list (left n) (p n) (is-node n)))", "(1 2 T)"],
    ["(flag-p (make-flag :p 3))", "3"],
    ['(read-from-string "#S(pixel :colour red)")', "#S(PIXEL :X 5 :Y 0.0d0 :ID 7 :COLOUR RED), 21"],
    ["(prin1-to-string (make-shown :a 1))", '"<1 0>"'],
    ["(make-point :z 1)", signals("program-error")],
  ],
  setup,
);

lispCases("slot types", [
  ['(point-x (read-from-string "5"))', signals("type-error")],
  ["(pixel-colour (make-point))", signals("type-error")],
  ['(make-point :y (read-from-string "1"))', signals("type-error")],
  ['(setf (point-y (make-point)) (read-from-string "1"))', signals("type-error")],
  ['(setf (pixel-x (make-pixel)) (read-from-string "a"))', signals("type-error")],
  ['(let ((p (make-pixel))) (setf (point-x p) "a") (pixel-x p))', signals("type-error")],
  ["(make-pixel :x (expt 2 62))", signals("type-error")],
]);

lispCases("redefinition", [
  [
    `(progn (deftype was-type () 'integer) (defstruct was-type)
       (typep (make-was-type) 'was-type))`,
    "T",
  ],
]);

lispCases("lists and vectors", [
  [
    "(list (make-tagged :a 1) (make-longer :c 3))",
    "((NIL TAGGED 1 2) (NIL TAGGED NIL 2 LONGER 3))",
  ],
  ["(mapcar #'tagged-p (list (make-longer) '(nil other) '(1 . 2) nil 5))", "(T NIL NIL NIL NIL)"],
  ["(let ((x (copy-longer (make-longer)))) (setf (longer-b x) 9) (tagged-b x))", "9"],
  ["(let ((x (make-octets :b 9))) (list x (array-element-type x)))", "(#(1 9) (UNSIGNED-BYTE 8))"],
  ["(list (make-row) (row-p (make-row)) (row-p #()) (row-p 1))", "(#(ROW NIL) T NIL NIL)"],
]);

lispCases("initforms keep their lexical environment", [
  [
    "(let ((count 100)) (list (ticket-number (make-ticket)) (ticket-number (make-stub)) count))",
    "(1 2 100)",
  ],
]);
