import { lispCases, signals } from "../../../support/lisp.ts";

const SETUP = "(defun call (function) (funcall function))";

lispCases(
  "exits",
  [
    ["(block b (call (lambda () (return-from b (values 1 2)))) 3)", "1, 2"],
    ["(+ 1 (block b (call (lambda () (return-from b 2.5d0)))))", "3.5d0"],
    ["(catch 'a (catch 'b (throw 'a (values))) 1)", ""],
    ["(let (log) (catch 'a (unwind-protect (throw 'a 1) (push 2 log))) log)", "(2)"],
    ["(catch 'a (unwind-protect (throw 'a (values 1 2)) (catch 'b (throw 'b 3))))", "1, 2"],
    ["(catch 'a (catch 'b (unwind-protect (throw 'b 1) (throw 'a 2))) 3)", "2"],
    ["(catch 'a (block b (unwind-protect (throw 'a 1) (return-from b 2))) 3)", "3"],
    ["(catch 'a (ignore-errors (unwind-protect (throw 'a 1) (error \"x\"))) 3)", "3"],
    ["(let ((x 0)) (list (setq x (unwind-protect 1 (setq x 5))) x))", "(1 1)"],
    ['(block b (handler-bind ((error (lambda (c) c (return-from b 1)))) (error "x")))', "1"],
    [
      "(labels ((f (n k) (block b (if (zerop n) (funcall k) (1+ (f (1- n) (or k (lambda () (return-from b 0))))))))) (f 3 nil))",
      "0",
    ],
    ["(throw 'nowhere 1)", signals("control-error")],
    ["(let (k) (tagbody (setq k (lambda () (go a))) a) (funcall k))", signals("control-error")],
  ],
  SETUP,
);

lispCases(
  "TAGBODY",
  [
    ["(let (log) (tagbody (go b) a (push 1 log) (go c) b (push 2 log) (go a) c) log)", "(1 2)"],
    [
      "(let ((i 0) (j 0) (n 0)) (tagbody a (setq j 0) b (incf n) (if (< (incf j) 3) (go b)) (if (< (incf i) 4) (go a))) n)",
      "12",
    ],
    [
      "(let ((n 0)) (tagbody a (incf n) b (incf n) (if (< n 4) (go a)) c (if (< n 9) (go b))) n)",
      "9",
    ],
    [
      "(let ((n 0)) (tagbody 1 (call (lambda () (if (< (incf n) 3) (go 1) (go 2)))) (setq n 0) 2) n)",
      "3",
    ],
    [
      "(let (all (i 0)) (tagbody a (let ((j i)) (push (lambda () j) all)) (if (< (incf i) 3) (go a))) (mapcar #'funcall all))",
      "(2 1 0)",
    ],
    ["(let ((n 0)) (tagbody a (incf n) (list 1 (if (< n 3) (go a) 2))) n)", "3"],
  ],
  SETUP,
);

lispCases("CASE", [
  [
    "(mapcar (lambda (x) (case x (1 :a) ((b #\\c) :b) ((nil) :n) (t :z))) '(1 b #\\c nil 2))",
    "(:A :B :B :N :Z)",
  ],
  ["(mapcar (lambda (x) (case x (#\\a 1) (#\\b 2))) '(#\\b 98))", "(2 NIL)"],
  ["(case (* 1.5 2) (3 :integer) (3.0 :float))", ":FLOAT"],
  ["(case (expt 2 70) (1180591620717411303424 :big))", ":BIG"],
  [
    "(funcall (eval `(lambda (x) (case x ,@(loop for i below 5000 collect `(,i ,(- i)))))) 4999)",
    "-4999",
  ],
]);

lispCases(
  "tail calls",
  [
    ["(count-up 1000000)", "1000000"],
    [
      "(labels ((f (n all) (if (zerop n) (mapcar #'funcall all) (f (1- n) (cons (lambda () n) all))))) (f 3 nil))",
      "(1 2 3)",
    ],
    [
      "(labels ((f (a b n) (if (zerop n) (list a b) (f b a (1- n))))) (list (f 1 2 1000001) (f 1 2 0)))",
      "((2 1) (1 2))",
    ],
    [
      "(labels ((even (n) (or (zerop n) (odd (1- n)))) (odd (n) (and (plusp n) (even (1- n))))) (even 1000000))",
      "T",
    ],
    ["(nest 3)", "3"],
    [
      "(let ((old #'count-up)) (defun count-up (n &optional m) (list n m)) (funcall old 5))",
      "(4 1)",
    ],
  ],
  `(defun count-up (n &optional (sum 0)) (if (zerop n) sum (count-up (1- n) (1+ sum))))
   (defvar *depth* 0)
   (defun nest (n) (if (zerop n) *depth* (let ((*depth* (1+ *depth*))) (nest (1- n)))))`,
);

lispCases(
  "a full stack",
  [
    ["(handler-case (sink) (storage-condition () (list :full *level*)))", "(:FULL 0)"],
    [
      "(block b (handler-bind ((storage-condition (lambda (c) (return-from b (type-of c))))) (sink)))",
      "EXT:STACK-OVERFLOW",
    ],
    [
      "(labels ((f () (1+ (handler-case (f) (type-error () 0))))) (f))",
      signals("storage-condition"),
    ],
  ],
  "(defvar *level* 0) (defun sink () (let ((*level* (1+ *level*))) (1+ (sink))))",
);
