import { lispCases, signals } from "../../../support/lisp.ts";

lispCases(
  "variables",
  [
    ["(let ((x 1)) (let ((x 2) (y x)) (list x y)))", "(2 1)"],
    ["(let* ((x 1) (x (1+ x))) x)", "2"],
    ['(let* ((x "a") (x (length x))) (declare (fixnum x)) x)', "1"],
    ["(let ((x 1)) (list x (setq x 2) x (incf x)))", "(1 2 2 3)"],
    ["(let ((x 1)) (flet ((bump () (incf x))) (+ x (bump) x (bump))))", "8"],
    ["(let ((*dynamic* 2) (seen (dynamic))) (list seen (dynamic)))", "(1 2)"],
    ["(let* ((*dynamic* 2) (seen (dynamic))) seen)", "2"],
    ["(let ((x 1)) (declare (special x)) (let ((x 2)) (locally (declare (special x)) x)))", "1"],
    ["(progv '(*dynamic* other) '(5) (list (dynamic) (boundp 'other)))", "(5 NIL)"],
    ["(progn (catch :out (progv '(*dynamic*) '(5) (throw :out 0))) (dynamic))", "1"],
    ['(let ((|a"); x //| 1) (|1| 2) (|t| 3) (this 4)) (+ |a"); x //| |1| |t| this))', "10"],
    ["(symbol-macrolet ((x (car cell))) (let ((cell (list 1))) (setq x 2) cell))", "(2)"],
    ["(let ((t 1)) t)", signals("program-error", /constant/)],
    ["(let ((x 1 2)) x)", signals("program-error")],
    ["(setq x)", signals("program-error")],
    ["(symbol-macrolet ((*dynamic* 1)) 2)", signals("program-error")],
    ["never-bound", signals("unbound-variable")],
  ],
  "(defvar *dynamic* 1) (defun dynamic () *dynamic*)",
);

lispCases("local functions and macros", [
  ["(flet ((f () 1)) (flet ((f () (1+ (f)))) (f)))", "2"],
  ["(flet (((setf f) (new x) (list new x))) (setf (f 1) 2))", "(2 1)"],
  ["(flet ((f (x) (return-from f (1+ x)) 0)) (mapcar #'f '(1 2)))", "(2 3)"],
  ["(macrolet ((m () 1)) (flet ((m () 2)) (m)))", "2"],
  ["(macrolet ((nil () 1)) (nil))", "1"],
  ["(macrolet ((a () 1)) (macrolet ((b () (a))) (b)))", "1"],
  ["(macrolet ((a () 7) (b (x &environment e) `',(macroexpand x e))) (b (a)))", "7"],
  ["(flet ((f (x) (* x 2))) (declare (inline f)) (+ (f 1) (f 2)))", "6"],
  ["(flet ((f (x) x)) (f))", signals("program-error")],
  ["(macrolet ((m () 1)) #'m)", signals("program-error")],
  ["(never-defined 1)", signals("undefined-function")],
  ["(funcall 'if 1 2)", signals("undefined-function")],
  ["(1 2)", signals("program-error")],
]);

lispCases("multiple values", [
  ["(multiple-value-bind (a b c) (floor 7 2) (list a b c))", "(3 1 NIL)"],
  ["(multiple-value-bind (a b) (values) (list a b))", "(NIL NIL)"],
  ["(multiple-value-call #'list (values) 1 (values 2 3))", "(1 2 3)"],
  ["(multiple-value-prog1 (values 1 2) (values 3 4 5))", "1, 2"],
  ["(funcall (lambda () (or (values 1 2) 3)))", "1"],
  ["(funcall (lambda () (or nil (values 1 2))))", "1, 2"],
  ["(funcall (lambda () (values (floor 7 2))))", "3"],
  ["(let (x) (setq x (floor 7 2)))", "3"],
  ["(let ((x (floor 7 2))) x)", "3"],
  ["(the integer (floor 7 2))", "3, 1"],
  ["(the (values integer &optional t) (floor 7 2))", "3, 1"],
  ["(length (multiple-value-list (values-list (make-list 1000))))", "1000"],
]);

lispCases("type declarations", [
  ["(let ((x 1)) (declare (fixnum x)) (setq x (expt 2 70)))", signals("type-error")],
  ["(funcall (lambda (x) (declare (double-float x)) x) 1)", signals("type-error")],
  ["(the (real 0 1) (length '(1 2)))", signals("type-error")],
  ["(the (double-float (0d0)) (- 1d0 1))", signals("type-error")],
  ["(the (single-float 0.0 1.0) (- 1.0 1))", "0.0"],
  ["(the (not null) (car nil))", signals("type-error")],
  [
    "(let ((x (expt 2 30))) (declare (fixnum x) (optimize (safety 0))) (setq x (1+ (* x x))))",
    "1152921504606846977",
  ],
  [
    `(declaim (inline lowest-bit))
     (defun lowest-bit (n)
       (declare (optimize (safety 0)) (type (unsigned-byte 32) n))
       (1- (logcount (logxor n (1- n)))))
     (mapcar (lambda (n) (lowest-bit n)) (list 8 (expt 2 40)))`,
    "(3 40)",
  ],
  ["(mapcar (lambda (n) (lowest-bit n)) '(a))", signals("type-error")],
  [
    `(mapcar (lambda (n) (declare (optimize (safety 0)) (type (integer 0 64) n)) (list (* n n) (ash 1 n)))
             '(70))`,
    "((4900 1180591620717411303424))",
  ],
  [
    "(defstruct tally (n 0 :type fixnum)) (locally (declare (optimize (safety 0))) (make-tally :n (expt 2 62)))",
    signals("type-error"),
  ],
  [
    "(defstruct total (n 0 :type fixnum)) (funcall (lambda (x) (1+ (total-n x))) (make-total :n (expt 2 60)))",
    "1152921504606846977",
  ],
  ["(let ((x 'a)) (locally (declare (fixnum x)) (list x)))", signals("type-error")],
  ["(let ((x 1)) (let () (declare (fixnum x)) (setq x 'a)))", signals("type-error")],
  ["(let ((x 1)) (locally (declare (fixnum x)) (incf x)) (setq x (list x)))", "(2)"],
  ["(the symbol (list 1))", signals("type-error")],
  ["(let ((x 255)) (declare (type (unsigned-byte 8) x)) (incf x))", signals("type-error")],
  ["(let ((x (expt 2 30))) (logand (the fixnum (* x x 3)) 7))", "0"],
  ["(let ((x 1)) (declare (type not-yet-defined x)) x)", "1"],
]);

lispCases("evaluation time", [
  ["(flet ((f () (load-time-value (list 1)))) (eq (f) (f)))", "T"],
  ["(list (eval-when (:compile-toplevel) 1) (eval-when (:execute) 2))", "(NIL 2)"],
  ["(progn (defmacro just-made () 5) (just-made))", "5"],
  ["(progn (defmacro endless () '(endless)) (endless))", signals("program-error", /does not end/)],
]);

lispCases("an error in expansion waits until the form runs", [
  ["(handler-case (let ((1 2)) 3) (program-error () :caught))", ":CAUGHT"],
  ["(if (car (list t)) :fine (let ((1 2)) 3))", ":FINE"],
]);
