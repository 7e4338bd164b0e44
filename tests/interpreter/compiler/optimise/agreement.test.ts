import { describe, expect, test } from "vitest";
import { evaluate, lispCases } from "../../../support/lisp.ts";

// Each form is compiled three ways: with NOTINLINE on every function in it, as it stands, and with
// its arguments declared. All must give the same values, or the same type of error.
const SETUP = `
(defparameter *numbers*
  (append (loop for bits in '(31 32 53) for edge = (expt 2 bits)
                append (list (1- edge) edge (- edge) (- 1 edge)))
          '(0 1 -1 2 7 -7 33 255 94906267 2/3 0.0 -0.0 1.5 -2.5 3e38 0d0 2.5d0 -7d0 1d308 #c(1 2) nil)))
(defparameter *arrays*
  (list (vector 1 2) (copy-seq "ab") (list 1 2) nil (make-array '(2 2) :initial-element 1)
        (make-array 2 :fill-pointer 1 :initial-element 1)
        (make-array 1 :displaced-to (vector 1 2) :displaced-index-offset 1)
        (make-array '(2 2) :element-type 'double-float)
        . #.(loop for type in '(bit (unsigned-byte 8) (signed-byte 64) fixnum double-float single-float)
                  collect \`(make-array 2 :element-type ',type))))
(defparameter *elements* '(0 1 2 -1 256 1.5 1.5d0 #\\x nil))
(defun operators (form)
  (and (consp form) (not (eq (car form) 'quote))
       (append (case (if (consp (car form)) 'let (car form)) (setf (list \`(setf ,(caadr form)))) ((let list the x y) '()) (t (list (car form))))
               (mapcan #'operators form))))
(defun narrow-type (object)
  (typecase object
    ((unsigned-byte 31) '(unsigned-byte 31)) ((unsigned-byte 32) '(unsigned-byte 32))
    ((signed-byte 32) '(signed-byte 32)) (fixnum 'fixnum) (integer 'integer)
    (simple-array \`(simple-array ,(array-element-type object) ,(array-rank object)))
    (float (type-of object)) (character 'character) (t t)))
(defun outcome (function arguments)
  (handler-case (multiple-value-list (apply function arguments))
    (error (condition) (type-of condition))))
(defun disagreements (form &rest domains)
  (let ((names (subseq '(a b c) 0 (length domains)))
        (compiled (make-hash-table :test #'equal))
        (found '()))
    (labels ((variant (declarations)
               (or (gethash declarations compiled)
                   (setf (gethash declarations compiled)
                         (eval \`(lambda ,names (declare ,@declarations) ,form)))))
             (try (arguments domains)
               (if domains
                   (dolist (next (car domains)) (try (append arguments (list next)) (cdr domains)))
                   (let ((types (mapcar (lambda (name object) \`(type ,(narrow-type object) ,name)) names arguments))
                         (wanted (outcome (variant \`((notinline ,@(operators form)))) arguments)))
                     (dolist (declarations (list '() types (list (first types))))
                       (let ((got (outcome (variant declarations) arguments)))
                         (unless (equal got wanted)
                           (push (list arguments declarations wanted got) found))))))))
      (try '() domains))
    (last found 2)))`;

const UNARY =
  "1+ 1- - / abs zerop plusp minusp evenp oddp lognot floor ceiling truncate float sqrt log sin exp";
const BINARY =
  "+ - * / = /= < > <= >= min max floor ceiling truncate mod rem logand logior logxor eql equal float";
const COMPOUND = [
  ...[-70, -40, -32, -3, 0, 3, 31, 40, 70].map((count) => `(ash a ${count})`),
  "(ash a (mod b 70))",
  "(ash a (- (mod b 70)))",
  "(logbitp (mod b 40) a)",
  "(list (floor a b) (truncate a b) (ceiling a b))",
  "(list (floor a) (truncate a))",
  "(ldb (byte 32 0) (* a b))",
  "(ldb (byte 8 28) (+ a b))",
  "(logand #xffffffff (logior (ash a 7) (ash b -25)))",
  "(logand (- (lognot a) (* b 4294967311)) #xffff)",
  "(mod (+ (* a 1103515245) b) 2147483648)",
  "(logxor (logand a 255) (ash b -8))",
  "(* (- a 1) (abs b))",
  "(+ (mod a 10) (rem b 10) (max a 3) (min b 3))",
  "(< 0 a b)",
  "(list (round a) (round (* b 1d0)) (round (* b 0.5)))",
  "(expt a 2)",
  "(mod (* a b) 1000000007)",
  "(rem (+ 12345 (* (abs a) 34359738367)) b)",
  "(logand (logior (ash a (mod b 33)) (ash a (- (mod b 33) 32))) #xffffffff)",
  "(let ((x (* a b))) (logand x 255))",
  "(let ((x (* a 0.5)) (y (+ b 1d0))) (list (- x) (/ y) (abs x) (* x y) (+ x b) (< x b) (> y x) (= y a)))",
  "(let ((x (- a 1.5))) (list (sqrt x) (float x 1d0) (floor x) (the single-float x)))",
  "(let ((x (/ a 2d0))) (list (log x) (float x 1.0) (max x b) (eql x x)))",
];
const ACCESSES = [
  "(aref a b)",
  "(elt a b)",
  "(svref a b)",
  "(char a b)",
  "(aref a b 1)",
  "(length a)",
  "(car a)",
  "(endp a)",
];

describe("open-coded calls agree with the functions", () => {
  evaluate(SETUP);
  const agrees = (form, domains) =>
    test(form, () => expect(evaluate(`(disagreements '${form} ${domains})`)).toBe("NIL"));
  for (const name of UNARY.split(" ")) agrees(`(${name} a)`, "*numbers*");
  for (const form of [...BINARY.split(" ").map((name) => `(${name} a b)`), ...COMPOUND]) {
    agrees(form, "*numbers* *numbers*");
  }
  for (const form of ACCESSES) agrees(form, "*arrays* *elements*");
  for (const place of ACCESSES.slice(0, 5)) {
    agrees(`(list (setf ${place} c) ${place})`, "*arrays* '(0 2 nil) *elements*");
  }
});

lispCases("inferred types", [
  ["(let ((x 1)) (dotimes (i 70 x) (setq x (* x 2))))", "1180591620717411303424"],
  ["(let ((x 0)) (dotimes (i 3 x) (setq x (+ x 0.5d0))))", "1.5d0"],
  [
    "(let ((x 0.5)) (flet ((widen () (setq x (* x 1d0)))) (mapc #'funcall (list #'widen)) x))",
    "0.5d0",
  ],
  ["(let ((x 0d0)) (dotimes (i 2 x) (setq x (+ x (sqrt (- i 1d0))))))", "#C(0.0d0 1.0d0)"],
  ["(let ((x 0.1)) (dotimes (i 10 x) (setq x (+ x 0.1))))", "1.1000001"],
  ["(let ((x 1.5d0)) (eq x x))", "T"],
  [
    "(let ((x 5)) (list (typep x 'bit) (typep x '(or string (mod 6))) (typep x '(not integer))))",
    "(NIL T NIL)",
  ],
]);
