import { lispCases, signals } from "../../support/lisp.ts";

const SETUP = `
  (deftype small (&optional (n 3)) \`(integer 0 ,n))
  (deftype pair-of (&optional type) \`(cons ,type ,type))
  (defstruct animal)
  (defstruct (dog (:include animal)))
  (defclass shape () ())
  (defclass circle (shape) ())`;

lispCases(
  "TYPEP",
  [
    [
      `(list (typep 5 '(integer 0 (5))) (typep 5 '(mod 6)) (typep (expt 2 64) '(unsigned-byte
       64)) (typep -128 '(signed-byte 8)))`,
      "(NIL T NIL T)",
    ],
    [
      `(list (typep 1/2 '(rational (0) 1)) (typep 0.5 '(real 1/2)) (typep -0.0 '(float 0.0))
       (typep 1 'float))`,
      "(T T T NIL)",
    ],
    [
      `(list (typep #c(1 2) '(complex integer)) (typep #c(1/2 2) '(complex integer)) (typep 1
       'complex))`,
      "(T NIL NIL)",
    ],
    [
      `(list (typep nil 'list) (typep nil 'symbol) (typep nil nil) (typep :a 'keyword) (typep t
       'boolean))`,
      "(T T NIL T T)",
    ],
    ["(list (typep '(1 . a) '(cons integer symbol)) (typep '(1) '(cons * cons)))", "(T NIL)"],
    [
      "(list (typep \"ab\" '(string 2)) (typep \"ab\" '(vector t)) (typep #*1 'simple-bit-vector) (typep #2a((1)) '(array t (1 *))))",
      "(T NIL T T)",
    ],
    ["(typep (make-array 2 :fill-pointer 0) 'simple-array)", "NIL"],
    [
      `(list (typep 1d0 '(member 1 1d0)) (typep 2 '(and integer (satisfies evenp))) (typep 'a
       '(and integer (satisfies evenp))))`,
      "(T T NIL)",
    ],
    [
      '(list (typep *standard-output* \'stream) (typep (make-string-input-stream "") \'string-stream) (typep #p"a" \'pathname))',
      "(T T T)",
    ],
    [
      `(list (typep (make-dog) 'animal) (typep (make-animal) 'dog) (typep (make-dog)
       'structure-object))`,
      "(T NIL T)",
    ],
    [
      `(list (typep (make-instance 'circle) 'shape) (typep 1 'shape) (typep 1 (find-class
       'integer)))`,
      "(T NIL T)",
    ],
    [
      `(list (typep (make-condition 'type-error) 'error) (typep 1 'error) (typep #'print-object
       'generic-function))`,
      "(T NIL T)",
    ],
    ["(typep 1 (list 'no-such-type))", signals("error")],
    ["(typep 1 (list 'integer 1.5))", signals("error")],
    ["(typep 1 (list 'not))", signals("error")],
    ["(typep #'car (list 'function '(t) t))", signals("error")],
    [
      `(let ((type (list 'integer 0 5))) (list (typep 7 type) (progn (setf (third type) 9)
       (typep 7 type))))`,
      "(NIL T)",
    ],
  ],
  SETUP,
);

lispCases(
  "DEFTYPE",
  [
    [
      "(list (typep 3 'small) (typep 4 'small) (typep 4 '(small 4)) (typep '(1 . a) 'pair-of))",
      "(T NIL T T)",
    ],
    [
      "(let ((type (gensym))) (loop for meaning in '(integer string) do (eval `(deftype ,type () ',meaning)) collect (typep 1 type)))",
      "(T NIL)",
    ],
    [
      "(progn (deftype documented () \"Says so.\" t) (documentation 'documented 'type))",
      '"Says so."',
    ],
    ["(let ((type (gensym))) (eval `(deftype ,type () ',type)) (typep 1 type))", signals("error")],
    [
      "(let ((type (gensym))) (eval `(progn (deftype ,type () 'integer) (defclass ,type () ()))) (typep 1 type))",
      "NIL",
    ],
    ["(deftype integer () t)", signals("error")],
  ],
  SETUP,
);

lispCases(
  "TYPE-OF",
  [
    [
      "(mapcar #'type-of (list 1 -1 1/2 1.0 1d0 #\\a t nil :a 'a '(1)))",
      "(BIT FIXNUM RATIO SINGLE-FLOAT DOUBLE-FLOAT STANDARD-CHAR BOOLEAN NULL KEYWORD SYMBOL CONS)",
    ],
    [
      '(mapcar #\'type-of (list "ab" #(1) #*1 #2a((1))))',
      "((SIMPLE-ARRAY CHARACTER (2)) (SIMPLE-VECTOR 1) (SIMPLE-BIT-VECTOR 1) (SIMPLE-ARRAY T (1 1)))",
    ],
    [
      "(mapcar #'type-of (list (make-dog) (make-instance 'circle) (make-hash-table) *package*))",
      "(DOG CIRCLE HASH-TABLE PACKAGE)",
    ],
    ["(type-of #c(1.0 2.0))", "(COMPLEX (SINGLE-FLOAT 1.0 2.0))"],
  ],
  SETUP,
);

lispCases(
  "COERCE",
  [
    [
      `(list (coerce 1 'float) (coerce 1/2 'double-float) (coerce 1d0 'float) (coerce 1
       '(double-float 0d0)))`,
      "(1.0 0.5d0 1.0d0 1.0d0)",
    ],
    [
      "(list (coerce 1 'complex) (coerce 1.0 'complex) (coerce 1/2 '(complex double-float)))",
      "(1 #C(1.0 0.0) #C(0.5d0 0.0d0))",
    ],
    [
      "(list (coerce \"ab\" 'list) (coerce '(#\\a) 'string) (coerce '(1 0) 'bit-vector) (coerce nil 'vector))",
      '((#\\a #\\b) "a" #*10 #())',
    ],
    ["(array-element-type (coerce '(1 2) '(vector (unsigned-byte 8))))", "(UNSIGNED-BYTE 8)"],
    [
      "(list (coerce \"a\" 'character) (funcall (coerce '+ 'function) 1 2) (funcall (coerce '(lambda () 4) 'function)))",
      "(#\\a 3 4)",
    ],
    ["(coerce 1.0 'integer)", signals("type-error")],
    ["(coerce 1 '(float 2.0))", signals("type-error")],
    ["(coerce '(1 2) '(vector t 3))", signals("type-error")],
    ["(coerce 'when 'function)", signals("error")],
    ["(coerce 1 nil)", signals("type-error")],
  ],
  SETUP,
);

lispCases(
  "upgrading",
  [
    [
      `(mapcar #'upgraded-array-element-type '(bit (mod 200) (integer -1 1) (member 1 300)
       standard-char symbol))`,
      "(BIT (UNSIGNED-BYTE 8) (SIGNED-BYTE 8) (UNSIGNED-BYTE 15) CHARACTER T)",
    ],
    [
      "(mapcar #'upgraded-array-element-type '((double-float 0d0) float shape (satisfies evenp)))",
      "(DOUBLE-FLOAT T T T)",
    ],
    [
      "(array-element-type (coerce '(1d0) (class-of (make-array 0 :element-type 'double-float))))",
      "DOUBLE-FLOAT",
    ],
    ["(upgraded-complex-part-type 'single-float)", "SINGLE-FLOAT"],
  ],
  SETUP,
);
