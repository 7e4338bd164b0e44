import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("DO and DO*", [
  ["(do ((a 0 b) (b 1 (+ a b)) (n 0 (1+ n))) ((= n 10) a))", "55"],
  ["(do* ((a 0 b) (b 1 (+ a b)) (n 0 (1+ n))) ((= n 10) a))", "512"],
  ["(do (a (b) (c 3)) (t (values a b c)))", "NIL, NIL, 3"],
  [
    "(do ((i 0 (1+ i)) (odd '())) ((= i 5) odd) (when (evenp i) (go skip)) (push i odd) skip)",
    "(3 1)",
  ],
  ["(do ((i 0 (1+ i))) (nil) (when (= i 3) (return (values i 4))))", "3, 4"],
  ["(macroexpand '(do ((a 1 2 3)) (t)))", signals("program-error")],
  ["(macroexpand '(do ((a 1)) ()))", signals("program-error")],
]);

lispCases("DOLIST", [
  ["(let ((seen '())) (dolist (x '(1 2 3) seen) (push x seen)))", "(3 2 1)"],
  ["(dolist (x '(1 2) x) (declare (fixnum x)))", "NIL"],
  [
    "(let ((all '())) (dolist (x '(1 2) (mapcar #'funcall all)) (push (lambda () x) all)))",
    "(2 1)",
  ],
  ["(dolist (x (return 5)) x)", "5"],
  ["(dolist (x (cons 1 2)) x)", signals("type-error")],
]);

lispCases("DOTIMES", [
  ["(let ((sum 0)) (dotimes (i 5 (list i sum)) (incf sum i)))", "(5 10)"],
  ["(dotimes (i -3 i))", "0"],
  ["(let ((n 0)) (dotimes (i 10 n) (incf i) (incf n)))", "5"],
  ["(let ((i 3)) (dotimes (i i i)))", "3"],
  ["(dotimes (i (expt 10 30)) (when (= i 2) (return i)))", "2"],
  ['(dotimes (i (read-from-string "2.5")))', signals("type-error")],
]);

lispCases("PROG", [
  [
    "(prog ((n 3) (all '())) top (when (zerop n) (return all)) (push n all) (decf n) (go top))",
    "(1 2 3)",
  ],
  ["(prog* ((a 1) (b (1+ a))) (declare (fixnum a)) (return b))", "2"],
  ["(prog () 1)", "NIL"],
]);
