import { lispCases } from "../../../support/lisp.ts";

const SETUP = `
(defun pair (a b &key (scale 1)) (list a b scale))
(defgeneric open-ended (a &key))
(defun summary (warning)
  (format nil "~:[~;style: ~]~a" (typep warning 'style-warning) warning))
(defun complaints (&rest forms)
  (let ((found '()))
    (handler-bind ((warning (lambda (w)
                              (push (summary w) found)
                              (muffle-warning w))))
      (compile nil \`(lambda (x) (declare (ignorable x)) ,@forms)))
    (values-list (or (nreverse found) '(:none)))))`;

const complains = (forms, expected) => [`(apply #'complaints '(${forms}))`, expected];

lispCases(
  "calls that cannot fit",
  [
    complains("(car x x)", '"CAR is called with 2 arguments, but takes 1."'),
    complains("(gethash x)", '"GETHASH is called with 1 argument, but takes 2 to 3."'),
    complains("(format t)", '"FORMAT is called with 1 argument, but takes at least 2."'),
    complains("(funcall #'cons x)", '"CONS is called with 1 argument, but takes 2."'),
    complains(
      "(find 1 x :tst 'eq)",
      '"FIND is called with the keyword :TST, which it does not take."',
    ),
    complains("(flet ((f (a) a)) (f))", '"F is called with 0 arguments, but takes 1."'),
    complains("((lambda () 1) x)", '"LAMBDA is called with 1 argument, but takes 0."'),
    complains(
      "(pair 1 2 :scale)",
      '"style: PAIR is called with an odd number of keyword arguments."',
    ),
    complains(
      "(later 1) (defun later () 1)",
      '"style: LATER is called with 1 argument, but takes 0."',
    ),
    complains("(pair 1 2 :scale 3) (pair 1 2 x 3) (open-ended 1 :any 2)", ":NONE"),
    complains("(pair 1 2 :other 3 :allow-other-keys t)", ":NONE"),
    complains("(pair 1) (defun pair (a) a)", ":NONE"),
    complains("(flet ((pair (a) a)) (pair 1))", ":NONE"),
    complains("(declare (notinline pair)) (pair 1)", ":NONE"),
    ["(nth-value 2 (compile nil '(lambda () (car))))", "T"],
    ["(nth-value 2 (compile nil '(lambda () (pair))))", "NIL"],
  ],
  SETUP,
);
