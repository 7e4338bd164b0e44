import { lispCases, signals } from "../../support/lisp.ts";

const call = (lambda: string, ...args: string[]) =>
  `(mapcar (lambda (x) ${lambda}) (list ${args.join(" ")}))`;

lispCases("a type test narrows a variable in its branches, and nowhere else", [
  [call("(if (consp x) (car x) x)", "'(1)", "2", "nil"), "(1 2 NIL)"],
  [call("(or (atom x) (cdr x))", "'(1 2)", "2"), "((2) T)"],
  [
    call("(typecase x (double-float (* x 2)) (fixnum (1+ x)) (t x))", "1d0", "1", ":a"),
    "(2.0d0 2 :A)",
  ],
  [call("(if (listp x) (car x) 0)", "nil", "'(3)", "4"), "(NIL 3 0)"],
  [call("(progn (when (consp x) (car x)) (car x))", "5"), signals("type-error")],
  [call("(if (and (consp x) (car x)) 1 (cdr x))", "5"), signals("type-error")],
  [call("(when (consp x) (setf x 5) (car x))", "'(1)"), signals("type-error")],
  [
    call("(when (consp x) (funcall (identity (lambda () (setf x 5)))) (car x))", "'(1)"),
    signals("type-error"),
  ],
]);

lispCases("a test for the expected type takes all of that type, and nothing else", [
  ...["1", "1.5", "(expt 2 70)", "#\\a", "'a", '"a"', "#(1)", "#'car"].map((object) => [
    call("(cdr x)", object),
    signals("type-error"),
  ]),
  [call("(length (the simple-string x))", "(make-array 0 :element-type nil)", '"a"'), "(0 1)"],
  [call("(the list x)", "nil", "'(1)"), "(NIL (1))"],
  [call("(char-code x)", "nil"), signals("type-error")],
  [
    `(defstruct base a) (defun read-a (x) (base-a x)) (defstruct (derived (:include base)))
     (read-a (make-derived :a 1))`,
    "1",
  ],
]);

lispCases("TYPECASE narrows the variable that it was given", [
  [
    call("(typecase x (cons (car x)) (double-float (* x x)) (t x))", "'(1)", "2d0", "3"),
    "(1 4.0d0 3)",
  ],
  [call("(let ((y x)) (setf x 5) (when (consp y) (car x)))", "'(1)"), signals("type-error")],
  [call("(let ((y x)) (setf y '(1)) (when (consp y) (car x)))", "5"), signals("type-error")],
]);

lispCases(
  "inference settles when structures have been narrowed away",
  [
    [
      `(funcall (lambda (a b)
                  (declare (type (or fixnum pixmap) a) (type (or fixnum cursor) b))
                  (let ((n 0)) (when (integerp a) (setq n a)) (when (integerp b) (setq n b)) n))
                1 2)`,
      "2",
    ],
  ],
  "(defstruct pixmap) (defstruct cursor)",
);
