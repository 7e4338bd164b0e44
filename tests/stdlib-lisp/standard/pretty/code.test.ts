import { lispCases } from "../../../support/lisp.ts";

const setup = `
  (defun code (width form)
    (write-to-string form :pretty t :right-margin width :miser-width nil))
  (defmacro with-body (head &body body) (list* 'progn head body))`;

lispCases(
  "layouts for code",
  [
    ["(code 80 '(a 'b #'c (quote) (quote d e)))", `"(A 'B #'C (QUOTE) (QUOTE D E))"`],
    [
      `(code 30 '(defun f (x &optional (y 1)) "Doc." (list x y)))`,
      '"(DEFUN F (X &OPTIONAL (Y 1))\n  \\"Doc.\\"\n  (LIST X Y))"',
    ],
    [
      "(code 26 '(lambda (aaaa bbbb &key cccc dddd) aaaa))",
      '"(LAMBDA\n    (AAAA BBBB\n     &KEY CCCC DDDD)\n  AAAA)"',
    ],
    [
      "(code 80 '(let ((a 1) (b 2)) (if a b nil)))",
      '"(LET ((A 1) (B 2))\n  (IF A\n      B\n      NIL))"',
    ],
    [
      "(code 80 '(flet ((f () 1) (g (x) x)) (f)))",
      '"(FLET ((F ()\n         1)\n       (G (X)\n         X))\n  (F))"',
    ],
    [
      "(code 20 '(when (ready) (first-step) (second-step)))",
      '"(WHEN (READY)\n  (FIRST-STEP)\n  (SECOND-STEP))"',
    ],
    ["(code 20 '(list aaaaa bbbbb ccccc ddddd))", '"(LIST AAAAA BBBBB\n      CCCCC DDDDD)"'],
    ["(code 20 '(data aaaaa bbbbb ccccc ddddd))", '"(DATA AAAAA BBBBB\n CCCCC DDDDD)"'],
    ["(code 80 '(setf a 1 b 2))", '"(SETF A 1\n      B 2)"'],
    [
      "(code 80 '(loop for x in y when x collect x))",
      '"(LOOP FOR X IN Y\n      WHEN X\n      COLLECT X)"',
    ],
    ["(code 20 '(case x ((1 2) a) (t b c)))", '"(CASE X\n  ((1 2) A)\n  (T B C))"'],
    [
      "(code 20 '(do ((i 0 (1+ i)) (j 0)) ((done) i) tag (step-on)))",
      '"(DO ((I 0 (1+ I))\n     (J 0))\n    ((DONE) I)\n TAG\n  (STEP-ON))"',
    ],
    [
      "(code 30 '(defmethod f :around ((x t)) (call-next-method)))",
      '"(DEFMETHOD F :AROUND ((X T))\n  (CALL-NEXT-METHOD))"',
    ],
    [
      "(code 20 '(with-body (thing) (first-step) (last-step)))",
      '"(WITH-BODY (THING)\n  (FIRST-STEP)\n  (LAST-STEP))"',
    ],
    ["(code 80 '(declare (ftype (function (t)) f)))", '"(DECLARE (FTYPE (FUNCTION (T)) F))"'],
    [
      "(code 80 '((let . 1) (defun) (loop . a) (setq a . b) (do 1 2)))",
      '"((LET . 1) (DEFUN) (LOOP . A) (SETQ A . B) (DO 1 2))"',
    ],
  ],
  setup,
);
