/** Arrays of every kind of storage, against a general vector that does the same. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate, lispCases } from "../../../support/lisp.ts";

const SIZE = 200;
const index = fc.oneof(fc.nat(SIZE), fc.constantFrom(0, 31, 32, 33, 63, 64, 96, 128, SIZE));
const span = fc.tuple(index, index).map(([a, b]) => [Math.min(a, b), Math.max(a, b)]);
const bit = fc.constantFrom("zero", "one");
const vector = fc.constantFrom("a", "b");
const LOGIC = ["and", "ior", "xor", "eqv", "nand", "nor", "andc1", "andc2", "orc1", "orc2"];

const part = (name, start, length) => `(part ${name} ${Math.min(start, SIZE - length)} ${length})`;

const anyKind = fc
  .tuple(vector, vector, span, span, bit, fc.constantFrom("t", "nil"))
  .chain(([v, w, [start, end], [start2, end2], item, fromEnd]) => {
    const within = `:start ${start} :end ${end}`;
    const both = `:start1 ${start} :end1 ${end} :start2 ${start2} :end2 ${end2}`;
    const [first, second] = [part(v, start, end - start), part(w, start2, end - start)];
    return fc.constantFrom(
      `(fill ${v} ${item} ${within})`,
      `(fill ${first} ${item})`,
      `(replace ${v} ${w} ${both})`,
      `(replace ${first} (coerce ${second} 'list))`,
      `(subseq ${v} ${start} ${end})`,
      `(reverse ${first})`,
      `(replace ${first} (nreverse ${first}))`,
      `(count ${item} ${v} ${within})`,
      `(position ${item} ${v} ${within} :from-end ${fromEnd})`,
      `(find ${item} ${first})`,
      `(equalp ${first} ${second})`,
      `(equalp ${first} (copy-seq ${first}))`,
      `(mismatch ${v} ${w} ${both} :from-end ${fromEnd})`,
      `(search ${part(v, start, 3)} ${w} :from-end ${fromEnd})`,
      `(remove ${item} ${first})`,
      `(substitute zero one ${first})`,
      `(concatenate (list 'vector type) ${first} ${second})`,
      `(map-into ${first} (lambda (x) (if (eql x one) zero one)) ${first})`,
      `(setf (aref ${v} ${start % SIZE}) ${item})`,
      `(adjust-array (copy-seq ${first}) ${end2} :initial-element one)`,
      `(let ((stack (make-array 0 :element-type type :fill-pointer 0 :adjustable t)))
         (map nil (lambda (x) (vector-push-extend x stack)) ${first})
         stack)`,
    );
  });

const bitsOnly = fc
  .tuple(vector, vector, vector, index, index, index, index, fc.constantFrom(...LOGIC))
  .chain(([u, v, w, at1, at2, at3, length, name]) => {
    const [first, second, third] = [
      part(u, at1, length),
      part(v, at2, length),
      part(w, at3, length),
    ];
    return fc.constantFrom(
      `(if (eq type 'bit)
           (bit-${name} ${first} ${second} ${third})
           (replace ${third} (map 'vector (lambda (x y) (logand 1 (log${name} x y))) ${first} ${second})))`,
      `(if (eq type 'bit) (bit-not ${first}) (map 'vector (lambda (x) (- 1 x)) ${first}))`,
      `(or (eq type t) (= (sxhash ${first}) (sxhash (bit-not (bit-not ${first})))))`,
      `(if (eq type 'bit) (equal ${first} ${second}) (equalp ${first} ${second}))`,
      `(setf (aref ${u} ${at1 % SIZE})
             (if (eq type 'bit) (sbit ${v} ${at2 % SIZE}) (svref ${v} ${at2 % SIZE})))`,
    );
  });

/** Long runs of one element are as common as scattered ones. */
const contents = fc
  .array(fc.tuple(fc.boolean(), fc.constantFrom(1, 1, 2, 40, 70)), { minLength: 1, maxLength: 30 })
  .map((runs) => runs.map(([one, length]) => (one ? "1" : "0").repeat(length)).join(""))
  .map((digits) => digits.repeat(SIZE).slice(0, SIZE));

const program = (type, [zero, one], [a, b], steps) => `
  (let* ((type '${type}) (zero ${zero}) (one ${one}))
    (flet ((make (digits)
             (make-array ${SIZE} :element-type type
                         :initial-contents (map 'list (lambda (c) (if (eql c #\\0) zero one)) digits)))
           (part (vector start length)
             (make-array length :element-type type :displaced-to vector :displaced-index-offset start))
           (plain (x) (if (vectorp x) (coerce x 'list) x)))
      (let ((a (make "${a}")) (b (make "${b}")))
        (list ${steps.map((step) => `(plain ${step})`).join(" ")} (plain a) (plain b)))))`;

test.each([
  ["bit", ["0", "1"], fc.oneof(anyKind, bitsOnly), 250],
  ["(unsigned-byte 8)", ["7", "255"], anyKind, 50],
  ["(signed-byte 64)", ["-1", "9223372036854775807"], anyKind, 25],
  ["double-float", ["0.5d0", "-3d0"], anyKind, 25],
  ["(unsigned-byte 64)", ["5", "18446744073709551615"], anyKind, 25],
  ["(complex double-float)", ["#c(1d0 2d0)", "#c(1d0 -3d0)"], anyKind, 25],
  ["(complex single-float)", ["#c(1.0 2.0)", "#c(0.5 2.0)"], anyKind, 25],
  ["character", ["#\\a", "(code-char 233)"], anyKind, 50],
  ["character", ["#\\a", "(code-char 128512)"], anyKind, 50],
])(
  "a vector of %s acts as a general one does",
  { timeout: 120_000 },
  (type, items, step, numRuns) => {
    const steps = fc.array(step, { minLength: 6, maxLength: 10 });
    fc.assert(
      fc.property(fc.tuple(contents, contents), steps, (data, forms) => {
        expect(evaluate(program(type, items, data, forms))).toBe(
          evaluate(program("t", items, data, forms)),
        );
      }),
      { numRuns, seed: 1 },
    );
  },
);

lispCases("storage", [
  [
    `(let ((all (loop for n from 60 to 2100 by 17
                      collect (make-array n :element-type '(unsigned-byte 8)))))
       (loop for v in all for n from 1 always (every #'zerop v) do (fill v n)
             finally (return (loop for v in all for n from 1 always (= (count n v) (length v))))))`,
    "T",
  ],
  [
    `(let ((table (make-hash-table :test 'equal)) (key (copy-seq "cat")))
       (setf (gethash "cat" table) 1 (gethash "bat" table) 2)
       (list (gethash key table)
             (progn (setf (char key 0) #\\b) (gethash key table))
             (progn (make-symbol key) (gethash key table))))`,
    "(1 2 2)",
  ],
  [
    `(let* ((halves (map 'string #'code-char '(55357 56832)))
            (joined (progn (make-symbol halves) (concatenate 'string (subseq halves 0 1) (subseq halves 1)))))
       (list (find (code-char 128512) joined) (map 'list #'char-code (nreverse joined))))`,
    "(NIL (56832 55357))",
  ],
  [
    `(let ((m (make-array '(3 37) :element-type 'bit)))
       (setf (aref m 1 30) 1 (bit m 2 36) 1)
       (loop for i below 111 when (= (row-major-aref m i) 1) collect i))`,
    "(67 110)",
  ],
]);
