import { lispCases, signals } from "../../../support/lisp.ts";

lispCases(
  "exits that are returned",
  [
    ["(list (holds '(a (b (c))) 'c) (holds '(a (b)) 'c))", "(T NIL)"],
    [
      `(let ((trail '()))
         (list (multiple-value-list
                (block out
                  (labels ((dive (n)
                             (let ((*depth* n))
                               (unwind-protect (if (= n 0) (return-from out (values 1 2)) (1+ (dive (1- n))))
                                 (push *depth* trail)))))
                    (dive 2))))
               trail *depth*))`,
      "((1 2) (2 1 0) :OUTSIDE)",
    ],
    // A real closure in between must throw what it receives.
    [
      `(block out
         (flet ((leave (x) (when (> x 1) (return-from out x))))
           (leave 0)
           (sort (list 3 2) (lambda (a b) (leave a) (< a b)))
           :stayed))`,
      "2",
    ],
    [
      `(funcall (block out (flet ((leave () (return-from out 1))) (lambda () (leave) (leave)))))`,
      signals("control-error"),
    ],
    [
      `(let ((n 0))
         (tagbody again (flet ((retry () (when (< (incf n) 5) (go again)))) (retry) (retry)))
         n)`,
      "6",
    ],
    ["(block out (handler-case (return-from out (values 1 2)) (error () 3)) 4)", "1, 2"],
    ["(block out (restart-case (return-from out (values)) (skip () 3)) 4)", ""],
    ["(funcall (lambda () (catch 'found (descend 5))))", ":BOTTOM, 2"],
    ["(funcall (lambda () (catch 'found (list (catch 'other (descend 5))))))", ":BOTTOM, 2"],
    // Neither of these callers can take a returned exit.
    ["(funcall (lambda () (catch 'found (mapcar 'descend '(3)))))", ":BOTTOM, 2"],
    ["(funcall (lambda () (catch 'found (descend-plainly 3))))", ":BOTTOM, 2"],
    ["(descend 1)", signals("control-error")],
  ],
  `(defvar *depth* :outside)
   (defun holds (tree item)
     (labels ((walk (x)
                (when (eq x item) (return-from holds t))
                (when (consp x) (walk (car x)) (walk (cdr x)))))
       (walk tree)))
   (defun descend (n) (if (= n 0) (throw 'found (values :bottom 2)) (list (descend (1- n)))))
   (defun descend-plainly (n) (list (descend n)))`,
);

lispCases("tail calls among the functions of one LABELS take no stack", [
  [
    `(labels ((even (n) (if (= n 0) t (odd (1- n))))
              (odd (n) (if (= n 0) nil (even (1- n)))))
       (list (even 3000000) (odd 3000000) (mapcar #'odd '(3000001))))`,
    "(T NIL (T))",
  ],
  [
    `(labels ((a (n sum) (cond ((= n 0) (values sum :a)) ((evenp n) (b n sum 1)) (t (c (1- n)))))
              (b (n sum step) (dolist (x '(1)) (return-from b (a (- n x) (+ sum step)))))
              (c (n) (if (> n 5) (b n 0 1) (a n 0))))
       (a 3000000 0))`,
    "0, :A",
  ],
  [
    `(let ((kept '()))
       (labels ((a (n) (push (lambda () n) kept) (when (< n 2) (b (1+ n))))
                (b (n) (if (oddp n) (a n) (a (1+ n)))))
         (a 0) (b 5))
       (mapcar #'funcall kept))`,
    "(5 3 1 0)",
  ],
  [
    `(labels ((a (n) (if (= n 0) *print-base* (let ((*print-base* (+ n 2))) (b n))))
              (b (n) (if (> n 9) (a 1) (a (1- n)))))
       (list (a 2) (b 2)))`,
    "(3 3)",
  ],
]);
