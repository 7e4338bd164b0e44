import { lispCases } from "../../support/lisp.ts";

lispCases(
  "what a macro learns from its environment",
  [
    [`(let ((x 1)) (declare (fixnum x)) x (about x))`, "(:LEXICAL T ((TYPE . FIXNUM)))"],
    [`(let ((x 1)) (declare (fixnum x)) (let ((x x)) x (about x)))`, "(:LEXICAL T NIL)"],
    [
      `(let ((x 1)) (declare (integer x)) (locally (declare (type bit x)) x (about x)))`,
      "(:LEXICAL T ((TYPE . BIT)))",
    ],
    [`(let ((x 1)) (declare (ignore x)) (about x))`, "(:LEXICAL T ((IGNORE . T)))"],
    [`(symbol-macrolet ((x 1)) (about x))`, "(:SYMBOL-MACRO T NIL)"],
    [`(mapcar #'first (list (about *package*) (about pi) (about y)))`, "(:SPECIAL :CONSTANT NIL)"],
    [`(flet ((f ())) (declare (inline f)) (f) (operator f))`, "(:FUNCTION T ((INLINE . INLINE)))"],
    [
      `(mapcar #'first (list (operator if) (operator when) (operator car) (operator none)))`,
      "(:SPECIAL-FORM :MACRO :FUNCTION NIL)",
    ],
    [`(locally (declare (optimize speed)) (assoc 'speed (declared optimize)))`, "(SPEED 3)"],
    [`(assoc 'speed (declared optimize))`, "(SPEED 1)"],
    [
      `(locally (declare (colour red)) (locally (declare (colour blue)) (declared colour)))`,
      "BLUE",
    ],
    [`(let ((x 1)) (declare (unit metres x)) x (about x))`, "(:LEXICAL T ((UNIT . METRES)))"],
    [`(cleat-cltl2:compiler-let ((*level* 2)) (list (level) *level*))`, "(2 0)"],
  ],
  `(defvar *level* 0)
   (defmacro level () *level*)
   (defmacro about (name &environment e)
     \`',(multiple-value-list (cleat-cltl2:variable-information name e)))
   (defmacro operator (name &environment e)
     \`',(multiple-value-list (cleat-cltl2:function-information name e)))
   (defmacro declared (name &environment e) \`',(cleat-cltl2:declaration-information name e))
   (cleat-cltl2:define-declaration colour (specifier e)
     (declare (ignore e))
     (values :declare (cons 'colour (second specifier))))
   (cleat-cltl2:define-declaration unit (specifier e)
     (declare (ignore e))
     (values :variable (list (list (third specifier) 'unit (second specifier)))))`,
);

lispCases("walking code", [
  [
    `(cddr (cleat-cltl2:macroexpand-all '(macrolet ((m (a) \`(list ,a))) (m (m 1)) (flet ((m ())) (m)))))`,
    "((LIST (LIST 1)) (FLET ((M NIL)) (M)))",
  ],
  [
    `(cddr (cleat-cltl2:macroexpand-all '(symbol-macrolet ((x 1)) (let* ((y x) (x x)) x) (tagbody x))))`,
    "((LET* ((Y 1) (X 1)) X) (TAGBODY X))",
  ],
  [
    `(let ((e (cleat-cltl2:augment-environment nil :symbol-macro '((x 5)))))
       (list (funcall (cleat-cltl2:enclose '(lambda () x) e))
             (macroexpand 'x (cleat-cltl2:augment-environment e :variable '(x)))))`,
    "(5 X)",
  ],
  [
    `(progn (deftype small (&optional (n 4)) \`(mod ,n)) (values (cleat-cltl2:typexpand '(small 3))))`,
    "(MOD 3)",
  ],
]);
