import { lispCases, signals } from "../../../support/lisp.ts";

const CALLS = [
  ["(a &optional (b (1+ a) p)) (list a b p)", "1", "(1 2 NIL)"],
  ["(a &optional (b (1+ a) p)) (list a b p)", "1 nil", "(1 NIL T)"],
  ["(&rest r &key a (b 2 p)) (list r a b p)", ":b 3 :a 1 :b 4", "((:B 3 :A 1 :B 4) 1 3 T)"],
  ["(&key ((other x) 1)) x", "'other 2", "2"],
  ["(&key a) a", ":z 1 :allow-other-keys t :a 2", "2"],
  ["(&key a &allow-other-keys) a", ":z 1", "NIL"],
  ["(a &aux (b (* a 2)) c) (list b c)", "2", "(4 NIL)"],
  ["(*print-base* &optional (s (princ-to-string 10))) s", "2", '"1010"'],
  ["(&rest r) (apply #'list 0 r)", "1 2", "(0 1 2)"],
  ["(a) a", "", signals("program-error", /takes 1 argument, but was given only 0/)],
  ["(a &optional b) a", "1 2 3", signals("program-error", /1 to 2 arguments/)],
  ["(&key a) a", ":a", signals("program-error", /odd/)],
  ["(&key a) a", ":b 1", signals("program-error", /does not take the keyword :B/)],
  ["(&key a) a", ":allow-other-keys nil :b 1", signals("program-error")],
];

lispCases(
  "expanded in place",
  CALLS.map(([lambda, args, expected]) => [`((lambda ${lambda}) ${args})`, expected]),
);

lispCases(
  "called as a function",
  CALLS.map(([lambda, args, expected]) => [`(apply (lambda ${lambda}) (list ${args}))`, expected]),
);

lispCases(
  "malformed",
  [
    "(a a)",
    "(&rest)",
    "(&key &optional)",
    "(a . b)",
    "(&body b)",
    "((a b))",
    "(&optional (a 1 b c))",
    "(nil)",
  ].map((list) => [`(lambda ${list})`, signals("program-error")]),
);

lispCases("destructuring", [
  ["(destructuring-bind (a (b . c) &optional (d 4)) '(1 (2 . 3)) (list a b c d))", "(1 2 3 4)"],
  ["(destructuring-bind (&whole w a &key ((:k (b c)) '(2 3))) '(1) (list w a b c))", "((1) 1 2 3)"],
  ["(destructuring-bind (a &rest (b c)) '(1 2 3) (list a b c))", "(1 2 3)"],
  ["(destructuring-bind (a b) '(1) a)", signals("program-error", /too few/)],
  ["(destructuring-bind (a) '(1 2) a)", signals("program-error", /too many/)],
  ["(destructuring-bind (a) 5 a)", signals("program-error", /not a list/)],
  ["(destructuring-bind (&key a) '(:b 1) a)", signals("program-error")],
]);

lispCases(
  "inline functions and compiler macros",
  [
    ["(list (scaled 2) (scaled 2 :by 5) (let ((key :by)) (scaled 2 key 7)))", "(4 10 14)"],
    ["(let ((*factor* 3)) (flet ((helper (x) x)) (scaled (helper 2))))", "6"],
    ["(list (marked 1) (funcall #'marked 1))", "(:EXPANDED :EXPANDED)"],
    ["(locally (declare (notinline marked)) (marked 1))", ":CALLED"],
    ["(list (marked 0))", "(:CALLED)"],
    ["(list (count-down 3))", "(0)"],
  ],
  `(defvar *factor* 2)
   (declaim (inline scaled count-down))
   (defun helper (x) x)
   (defun scaled (x &key (by *factor*)) (* (helper x) by))
   (defun count-down (n) (if (zerop n) 0 (count-down (1- n))))
   (defun marked (x) (declare (ignore x)) :called)
   (define-compiler-macro marked (&whole form x) (if (eql x 0) form :expanded))`,
);
