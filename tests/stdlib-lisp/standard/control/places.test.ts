import { lispCases, signals } from "../../../support/lisp.ts";

const setup = `
(defun set-head (list new) (setf (car list) new))
(defsetf head set-head "Sets the head.")
(defsetf item (list &optional (index 0) &key (offset 0)) (new) \`(setf (nth (+ ,index ,offset) ,list) ,new))
(defsetf both (cons) (a b) \`(values (setf (car ,cons) ,a) (setf (cdr ,cons) ,b)))
(define-setf-expander negated (place &environment environment)
  (multiple-value-bind (temporaries forms stores writer reader) (get-setf-expansion place environment)
    (let ((new (gensym)))
      (values temporaries forms (list new)
              \`(let ((,(first stores) (- ,new))) ,writer ,new) \`(- ,reader)))))`;

lispCases(
  "defined places",
  [
    ["(let ((x (list 1))) (list (setf (head x) 2) x))", "(2 (2))"],
    ["(documentation 'head 'setf)", '"Sets the head."'],
    ["(let ((x (list 1 2 3))) (setf (item x) :a (item x 1 :offset 1) :c) x)", "(:A 2 :C)"],
    ["(let ((x (cons 1 2))) (setf (both x) (floor 7 2)) x)", "(3 . 1)"],
    ["(let ((x 5)) (list (incf (negated x)) x))", "(-4 4)"],
    [
      "(flet ((head (x) x) ((setf head) (new x) (list :local new x))) (setf (head 1) 2))",
      "(:LOCAL 2 1)",
    ],
    ["(macroexpand '(defsetf lonely (x)))", signals("program-error")],
  ],
  setup,
);

lispCases("standard places", [
  ["(let (a (b (list 0))) (setf (values a (car b)) (floor 7 2)) (list a b))", "(3 (1))"],
  ["(let (a (b 0) c) (setf (values (values a b) c) (values 1 2 3)) (list a b c))", "(1 NIL 2)"],
  ["(let ((x 1)) (incf (the fixnum x)) x)", "2"],
  ['(let ((x 1)) (setf (the fixnum x) (read-from-string "a")))', signals("type-error")],
  [
    "(let ((a (make-array '(2 2) :initial-element 0))) (incf (apply #'aref a 1 '(0)) 5) a)",
    "#2A((0 0) (5 0))",
  ],
  ["(let ((x '())) (incf (getf x :n 10)) (setf (getf x :n) (list (getf x :n))) x)", "(:N (11))"],
  ["(let ((x 0)) (list (setf (ldb (byte 4 4) x) 31) x))", "(31 240)"],
  ["(let ((x (list 255)) (field (byte 2 1))) (decf (ldb field (car x))) x)", "(253)"],
  ["(let ((x 0)) (list (setf (mask-field (byte 4 4) x) 255) x))", "(255 240)"],
  ["(let ((x 1)) (setf (logbitp 3 x) t (logbitp 0 x) nil) x)", "8"],
]);
