import { lispCases } from "../../support/lisp.ts";

const SETUP = `
  (defstruct animal)
  (defstruct (dog (:include animal)))
  (defstruct rock)
  (defclass shape () ())
  (defclass circle (shape) ())`;

lispCases(
  "numbers",
  [
    ["(subtypep 'integer '(or fixnum bignum))", "T, T"],
    ["(subtypep '(integer 0 10) '(or (integer 0 4) (eql 5) (integer 6)))", "T, T"],
    ["(subtypep '(rational 0 10) '(or (rational 0 4) (rational 5)))", "NIL, T"],
    ["(subtypep '(rational (0) (1)) 'ratio)", "T, T"],
    ["(subtypep '(real 0 1) '(or (rational 0 1) (float 0.0 1.0)))", "T, T"],
    ["(subtypep '(single-float 0.0 0.0) '(eql 0.0))", "NIL, T"],
    ["(subtypep '(single-float 0.0 0.0) '(member 0.0 -0.0))", "T, T"],
    ["(subtypep '(integer (1) (2)) nil)", "T, T"],
    ["(subtypep '(complex integer) '(complex rational))", "T, T"],
    ["(subtypep 'complex '(complex float))", "NIL, T"],
  ],
  SETUP,
);

lispCases(
  "symbols, characters and conses",
  [
    ["(subtypep 'list '(or null cons))", "T, T"],
    ["(subtypep 'boolean 'symbol)", "T, T"],
    ["(subtypep 'symbol 'keyword)", "NIL, T"],
    ["(subtypep '(member #\\a #\\b) 'standard-char)", "T, T"],
    ["(subtypep '(cons (or integer symbol)) '(or (cons integer) (cons symbol)))", "T, T"],
    ["(subtypep 'cons '(or (cons integer t) (cons t integer)))", "NIL, T"],
    ["(subtypep '(cons nil t) nil)", "T, T"],
    ["(subtypep '(not cons) 'atom)", "T, T"],
  ],
  SETUP,
);

lispCases(
  "arrays",
  [
    ["(subtypep '(simple-string 3) '(vector * 3))", "T, T"],
    ["(subtypep 'vector 'simple-array)", "NIL, T"],
    ["(subtypep '(array t (2 3)) '(array * 2))", "T, T"],
    ["(subtypep '(and string bit-vector) nil)", "T, T"],
    ["(subtypep '(and (array t (2 *)) (array t (* 3))) '(array t (2 3)))", "T, T"],
    ["(subtypep 'sequence 'vector)", "NIL, T"],
  ],
  SETUP,
);

lispCases(
  "classes",
  [
    ["(subtypep 'dog 'animal)", "T, T"],
    ["(subtypep 'animal 'dog)", "NIL, T"],
    ["(subtypep (find-class 'dog) 'animal)", "T, T"],
    [
      `(let ((bytes (make-array 1 :element-type '(unsigned-byte 8)))) (subtypep (type-of bytes)
       (class-of bytes)))`,
      "T, T",
    ],
    ["(subtypep '(and dog rock) nil)", "T, T"],
    ["(subtypep 'circle 'standard-object)", "T, T"],
    ["(subtypep (find-class 'shape) 'circle)", "NIL, T"],
    ["(subtypep 'division-by-zero 'error)", "T, T"],
    ["(subtypep 'file-stream 'stream)", "T, T"],
    ["(subtypep 'generic-function 'function)", "T, T"],
    ["(subtypep 'shape '(not number))", "T, T"],
    ["(subtypep '(and error warning) nil)", "NIL, NIL"],
  ],
  SETUP,
);

lispCases(
  "what cannot be known",
  [
    ["(subtypep '(satisfies evenp) 'integer)", "NIL, NIL"],
    ["(subtypep '(and integer (satisfies evenp)) 'number)", "T, T"],
    ["(subtypep t '(or (satisfies evenp) (not (satisfies evenp))))", "T, T"],
    ["(subtypep 'undefined-yet 'integer)", "NIL, NIL"],
    ["(subtypep 'undefined-yet 'undefined-yet)", "T, T"],
    ["(subtypep '(function (t) t) 'function)", "T, T"],
  ],
  SETUP,
);
