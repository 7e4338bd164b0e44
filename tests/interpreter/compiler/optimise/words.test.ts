import fc from "fast-check";
import { expect, test } from "vitest";
import { multiplyHigh, wordBits } from "../../../../interpreter/objects/words.ts";
import { multiplyModulo } from "../../../../interpreter/runtime/modular.ts";
import { evaluate, lispCases, signals } from "../../../support/lisp.ts";

const RUNS = { seed: 1, numRuns: 3000 };
const half = (value: bigint) => Number(BigInt.asIntN(32, value));

test("the high half of a product", () => {
  const check = (a, b) => multiplyHigh(a, b) === half((BigInt(a >>> 0) * BigInt(b >>> 0)) >> 32n);
  fc.assert(fc.property(fc.integer(), fc.integer(), check), RUNS);
});

test("32 bits from any position", () => {
  const check = (word, position) =>
    wordBits(half(word >> 64n), half(word >> 32n), half(word), position) ===
    half(word >> BigInt(position));
  const words = fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n);
  fc.assert(fc.property(words, fc.integer({ min: -70, max: 70 }), check), RUNS);
});

test("a product modulo a fixnum", () => {
  const operand = fc.bigInt(0n, 2n ** 50n);
  const check = (a, b, c, modulus) =>
    multiplyModulo(Number(a), Number(b), Number(c), Number(modulus)) ===
    Number((a * b + c) % modulus);
  fc.assert(fc.property(operand, operand, operand, fc.bigInt(1n, 2n ** 50n), check), RUNS);
  const factor = fc.bigInt(0n, 2n ** 40n);
  fc.assert(fc.property(factor, factor, operand, fc.bigInt(1n, 2n ** 31n + 1n), check), RUNS);
});

test("the root of a 64-bit integer, on both sides of a square", () => {
  const source = `(loop for root in '(94906266 94906267 2147483647 2147483648 3037000500 4294967295)
                        for square = (* root root)
                        always (equal (mapcar #'isqrt (list (1- square) square (+ square root root)))
                                      (list (1- root) root root)))`;
  expect(evaluate(source)).toBe("T");
});

test("a bit of a bignum, whatever was asked before it", () => {
  const source = `(loop for position from 0 to 400
                        always (loop for integer in (list (expt 7 100) (- (expt 7 100)) (expt 3 90) -5 5)
                                     always (eq (logbitp position integer)
                                                (oddp (floor integer (expt 2 position))))))`;
  expect(evaluate(source)).toBe("T");
});

test("the length of a bignum, whatever was measured before it", () => {
  const source = `(loop for bits in '(54 64 1022 1023 1024 5000 1500 5001 40000 70000 1100 32768 32769)
                        always (and (= (integer-length (ash 1 bits)) (1+ bits))
                                    (= (integer-length (1- (ash 1 bits))) bits)
                                    (= (integer-length (- (ash 1 bits))) bits)
                                    (= (logcount (1- (ash 1 bits))) bits)))`;
  expect(evaluate(source)).toBe("T");
});

lispCases("64-bit integers", [
  // The published FNV-1a hash of "foobar".
  [
    `(let ((h #xcbf29ce484222325))
       (loop for c across "foobar" do (setf h (ldb (byte 64 0) (* (logxor h (char-code c)) #x100000001b3))))
       (= h #x85944171f73967e8))`,
    "T",
  ],
  [
    `(funcall (lambda (x) (declare (type (unsigned-byte 64) x))
                (setf x (logior (ldb (byte 64 0) (ash x 32)) (ash x -32))))
              #xfedcba9876543210)`,
    String(0x76543210fedcba98n),
  ],
  [
    `(funcall (lambda (v) (declare (type (simple-array (signed-byte 64) (2)) v))
                (setf (aref v 0) (lognot (aref v 1)) (aref v 1) (ash (aref v 0) -60))
                v)
              (make-array 2 :element-type '(signed-byte 64) :initial-element (1- (expt 2 63))))`,
    "#(-9223372036854775808 -8)",
  ],
  [
    "(funcall (lambda (x) (declare (type (unsigned-byte 64) x)) (incf x)) (1- (expt 2 64)))",
    signals("type-error"),
  ],
  ["(funcall (lambda (x) (mod (* x 3) (expt 2 64))) 1/2)", "3/2"],
]);

lispCases("complex floats", [
  [
    "(funcall (lambda (z) (declare (type (complex double-float) z)) (dotimes (i 3 z) (setf z (* z z)))) #c(1d0 1d0))",
    "#C(16.0d0 -0.0d0)",
  ],
  [
    "(funcall (lambda (z) (declare (type (complex single-float) z)) (abs (* z 2))) #c(3.0 4.0))",
    "10.0",
  ],
  [
    "(funcall (lambda (z) (declare (type (complex double-float) z)) (* z z)) #c(1d200 0d0))",
    signals("floating-point-overflow"),
  ],
]);

lispCases(
  "a mask behind a function",
  [
    ["(scramble #xfffffff1)", String(BigInt.asUintN(32, 0xfffffff1n * 2654435761n))],
    ["(scramble 1/2)", signals("type-error")],
    ["(defun u32 (x) (logand x 255)) (scramble 1)", String(2654435761 & 255)],
    ["(defun u32 (x) (list x)) (scramble 1)", "(2654435761)"],
  ],
  "(defun u32 (x) (logand x #xffffffff)) (defun scramble (x) (u32 (* x 2654435761)))",
);

lispCases(
  "a declared fixnum may have the 62 bits of other Lisps",
  [
    [
      "(funcall (lambda (x) (declare (fixnum x)) (setf x (* x x)) (+ x 1)) (expt 2 30))",
      "1152921504606846977",
    ],
    ["(funcall (lambda (x) (declare (fixnum x)) x) (expt 2 62))", signals("type-error")],
    ["(let ((c (make-cell :count (expt 2 60)))) (incf (cell-count c)))", "1152921504606846977"],
    [
      `(funcall (lambda () (let ((v (make-array 1 :element-type 'fixnum :initial-element (expt 2 60))))
                             (incf (aref v 0)) (aref v 0))))`,
      "1152921504606846977",
    ],
  ],
  "(defstruct cell (count 0 :type fixnum))",
);

lispCases("unsafe code", [
  ["(funcall (lambda (x) (declare (optimize (safety 0)) (type cons x)) (list x)) 1)", "(1)"],
  [
    "(funcall (lambda (x) (declare (optimize (safety 0)) (type cons x)) (car x)) 1)",
    signals("type-error"),
  ],
  [
    "(funcall (lambda (x) (declare (optimize (safety 0)) (double-float x)) (* x x)) :a)",
    signals("type-error"),
  ],
  [
    `(funcall (lambda (v) (declare (optimize (safety 0)) (type (simple-array (unsigned-byte 8) (4)) v)) (aref v 0))
              (make-array 9 :element-type '(unsigned-byte 8)))`,
    "0",
  ],
]);

lispCases(
  "an unrolled loop, which is cut into pieces",
  [
    ["(equal (stir unroll 1 -1) (stir dotimes 1 -1))", "T"],
    // The cleanup sees the variables as they were when the exit came.
    ["(equal (stir unroll 1 150 unwind-protect) (stir dotimes 1 150 unwind-protect))", "T"],
  ],
  `(defmacro unroll ((variable count) &body body)
     \`(progn ,@(loop for index below count collect \`(let ((,variable ,index)) ,@body))))
   (defmacro stir (looper seed stop &optional (wrapper 'progn))
     \`(let ((seen nil))
        (ignore-errors
         (funcall (identity
                   (lambda (seed stop)
                     (let ((word (logand seed 255)) (float 1d0))
                       (declare (type (unsigned-byte 64) word))
                       (flet ((turn (x by) (logior (ldb (byte 64 0) (ash x by)) (ash x (- by 64)))))
                         (,wrapper (,looper (i 200)
                                     (setf word (logxor (turn word 7) (turn word 33) i)
                                           float (+ (* float 0.5d0) (logand word 255)))
                                     (when (= i stop) (error "Stopped.")))
                                   (setf seen (list word float)))))))
                  ,seed ,stop))
        (or seen (gensym))))`,
);

lispCases(
  "a constant array",
  [
    [
      "(funcall (lambda (i) (list (aref +table+ i) (eq +table+ (symbol-value '+table+)))) 1)",
      "(2 T)",
    ],
  ],
  "(defconstant +table+ (make-array 2 :element-type '(unsigned-byte 8) :initial-contents '(1 2)))",
);

lispCases(
  "a word is tested for a range in its halves",
  [
    [
      "(unsigned-byte 64)",
      "(unsigned-byte 56)",
      "0 (1- (expt 2 56)) (expt 2 56) (expt 2 63)",
      "(T T NIL NIL)",
    ],
    [
      "(unsigned-byte 64)",
      "fixnum",
      "(1- (expt 2 62)) (expt 2 62) (1- (expt 2 64))",
      "(T NIL NIL)",
    ],
    [
      "(signed-byte 64)",
      "(signed-byte 56)",
      "-1 (- (expt 2 55)) (- -1 (expt 2 55)) (expt 2 55)",
      "(T T NIL NIL)",
    ],
    ["(signed-byte 64)", "(unsigned-byte 64)", "-1 0 (1- (expt 2 63))", "(NIL T T)"],
    ["(signed-byte 64)", "(integer 1 255)", "0 1 255 256 (1+ (expt 2 32))", "(NIL T T NIL NIL)"],
  ].map(([wide, narrow, integers, fits]) => [
    `(mapcar (lambda (integer)
               (let ((word 0))
                 (declare (type ${wide} word))
                 (setf word integer)
                 (ignore-errors (eql (the ${narrow} word) integer))))
             (list ${integers}))`,
    fits,
  ]),
);
