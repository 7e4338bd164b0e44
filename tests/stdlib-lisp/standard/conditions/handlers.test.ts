import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("handlers", [
  ['(handler-case (error "x") (warning () 1) (error () 2))', "2"],
  ["(handler-case (values 1 2 3) (error () 0))", "1, 2, 3"],
  ["(multiple-value-list (handler-case (values) (error () 0)))", "NIL"],
  ["(handler-case (values 1 2) (error () 0) (:no-error (a b) (list b a)))", "(2 1)"],
  [
    '(handler-case (handler-case 1 (error () :inner) (:no-error (a) (error "~a" a))) (error () :outer))',
    ":OUTER",
  ],
  [
    '(handler-case (handler-case (error "a") (error () (error "b"))) (error (c) (princ-to-string c)))',
    '"b"',
  ],
  [
    '(let (log) (handler-case (unwind-protect (handler-bind ((error (lambda (c) c (push :handler log)))) (error "x")) (push :cleanup log)) (error () (reverse log))))',
    "(:HANDLER :CLEANUP)",
  ],
  [
    '(let (log) (handler-bind ((condition (lambda (c) c (push 1 log))) (simple-condition (lambda (c) c (push 2 log)))) (signal "x")) log)',
    "(2 1)",
  ],
  [
    '(let ((n 0)) (handler-bind ((condition (lambda (c) (incf n) (signal c)))) (signal "x")) n)',
    "1",
  ],
  [
    '(progn (block out (handler-case (return-from out) (condition () :stale))) (signal "x"))',
    "NIL",
  ],
  ['(dolist (x \'(1 2)) (handler-case (error "x") (error () (return x))))', "1"],
  ['(type-of (nth-value 1 (ignore-errors (error "x"))))', "SIMPLE-ERROR"],
  ["(labels ((f (n) (1+ (f n)))) (handler-case (f 0) (storage-condition () :deep)))", ":DEEP"],
]);

lispCases("restarts", [
  ["(restart-case (invoke-restart 'r 1 2) (r (a b) (+ a b)))", "3"],
  ["(restart-case (invoke-restart 'r :k 2) (r (&key k) k))", "2"],
  ["(restart-case (invoke-restart 'r 1 2) (r (a) a))", signals("program-error")],
  ["(restart-case (values 1 2) (r () 0))", "1, 2"],
  ["(restart-bind ((r (lambda (x) (* x 2)))) (list (invoke-restart 'r 4)))", "(8)"],
  ['(with-simple-restart (r "Go") (invoke-restart \'r))', "NIL, T"],
  ['(with-simple-restart (r "Skip ~d" 3) (princ-to-string (find-restart \'r)))', '"Skip 3"'],
  ["(restart-case (invoke-restart-interactively 'r) (r (x) :interactive (lambda () '(5)) x))", "5"],
  ["(restart-case (find-restart 'r) (r () :test (lambda (c) c) 1))", "NIL"],
  ["(invoke-restart (restart-case (find-restart 'r) (r () 1)))", signals("control-error")],
  ["(invoke-restart 'absent)", signals("control-error")],
  ["(use-value 1)", "NIL"],
  [
    `(block b (handler-bind ((error (lambda (c)
                (return-from b (list (and (find-restart 'r c) t) (find-restart 'r (make-condition 'error)))))))
       (restart-case (error "x") (r ()))))`,
    "(T NIL)",
  ],
  [
    `(let ((a (make-condition 'error)) (b (make-condition 'error)))
       (restart-case (with-condition-restarts a (list (find-restart 'r))
                       (list (and (find-restart 'r a) t) (find-restart 'r b)))
         (r ())))`,
    "(T NIL)",
  ],
]);

lispCases("assertions", [
  [
    "(let ((x 'a)) (handler-bind ((type-error (lambda (c) (store-value 3 c)))) (check-type x integer)) x)",
    "3",
  ],
  [
    "(let ((x 'a) (n '(b 4))) (handler-bind ((type-error (lambda (c) (store-value (pop n) c)))) (check-type x integer)) x)",
    "4",
  ],
  ["(let ((n 0)) (handler-bind ((error #'continue)) (assert (> (incf n) 2))) n)", "3"],
  [
    "(let ((x 2)) (handler-case (assert (= x 1)) (error (c) (princ-to-string c))))",
    '"The assertion (= X 1) failed with X = 2."',
  ],
  ["(assert nil () 'program-error)", signals("program-error")],
]);
