import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { evaluate, expectLisp, signals } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";
import { buildLibrary, needingCompiler } from "./support.ts";

const folder = scratchFolder();
const SEED = { seed: 2010, numRuns: 150 };

const INTEGERS = [
  ["byte", "signed char", 8, true],
  ["unsigned-byte", "unsigned char", 8, false],
  ["short", "short", 16, true],
  ["unsigned-short", "unsigned short", 16, false],
  ["int", "int", 32, true],
  ["unsigned-int", "unsigned", 32, false],
  ["long", "long", 64, true],
  ["unsigned-long-long", "unsigned long long", 64, false],
];
const NUMBERS = [...INTEGERS, ["float", "float"], ["double", "double"]];
const SCALARS = [...NUMBERS, ["pointer-void", "void *"], ["bool", "_Bool"]];

function load(name: string, source: string) {
  evaluate(`(uffi:load-foreign-library ${JSON.stringify(buildLibrary(folder, name, source))})`);
}

/** A record has fields, each a scalar or a record under zero or more dimensions. */
const { record } = fc.letrec((tie) => ({
  record: fc.record({
    union: fc.constantFrom(false, false, true),
    fields: fc.array(tie("field"), { minLength: 1, maxLength: 4 }),
  }),
  field: fc.record({
    type: fc.oneof(
      { maxDepth: 2, withCrossShrink: true },
      { arbitrary: fc.constantFrom(...SCALARS), weight: 3 },
      { arbitrary: fc.constantFrom(...NUMBERS.slice(-2)), weight: 2 },
      tie("record"),
    ),
    dimensions: fc.oneof(
      fc.constant([]),
      fc.array(fc.integer({ min: 1, max: 3 }), { maxLength: 2 }),
    ),
  }),
}));

/** Adds the record's definitions in both languages to `all`, after those that it needs. */
function declare({ union, fields }, all) {
  const members = fields.map(({ type, dimensions }, index) => {
    const inner = Array.isArray(type) ? undefined : declare(type, all);
    const [lisp, c] = inner ? [inner, inner] : [`:${type[0]}`, type[1]];
    return {
      lisp: `(f${index} ${dimensions.length > 0 ? `(:array ${lisp} ${dimensions.join(" ")})` : lisp})`,
      c: `${c} f${index}${dimensions.map((size) => `[${size}]`).join("")};`,
    };
  });
  const [name, kind] = [`r${all.length}`, union ? "union" : "struct"];
  all.push({
    name,
    slots: members.map((_, index) => `f${index}`),
    lisp: `(uffi:def-${kind} ${name} ${members.map(({ lisp }) => lisp).join(" ")})`,
    c: `typedef ${kind} { ${members.map(({ c }) => c).join(" ")} } ${name};`,
  });
  return name;
}

needingCompiler("random structures and unions", () => {
  const all = [];
  beforeAll(() => {
    for (const sample of fc.sample(record, SEED)) declare(sample, all);
    const functions = all.map(({ name, slots }) => {
      const offsets = slots.map((slot) => `offsetof(${name}, ${slot})`);
      return `size_t ${name}_layout[] = { sizeof(${name}), ${offsets} };
        ${name} ${name}_echo(int a, ${name} x, double b) { return a == 7 && b == 0.5 ? x : (${name}){0}; }
        ${name} ${name}_read(${name} *p) { return *p; }
        void ${name}_write(${name} x, ${name} *p) { *p = x; }`;
    });
    load("records", ["#include <stddef.h>", ...all.map(({ c }) => c), ...functions].join("\n"));
    evaluate(`${all.map(({ lisp }) => lisp).join("\n")}
      (defun octet (p i) (ffi:deref-array p '(:array :unsigned-byte) i))
      (defun (setf octet) (v p i) (setf (ffi:deref-array p '(:array :unsigned-byte) i) v))
      (defun offset (type slot)
        (uffi:with-foreign-object (p type)
          (let ((old (uffi:get-slot-value p type slot)))
            (if (and (typep old 'ffi:foreign-pointer) (not (uffi:null-pointer-p old)))
                (- (uffi:pointer-address old) (uffi:pointer-address p))
                (progn
                  (setf (uffi:get-slot-value p type slot)
                        (etypecase old
                          (float (float 1/3 old)) (integer 1) (null t)
                          (ffi:foreign-pointer (uffi:make-pointer 1 :void))))
                  (loop for i from 0 unless (zerop (octet p i)) return i))))))
      (defun contents (p type slots)
        (loop for slot in slots
              for value = (uffi:get-slot-value p type slot)
              collect (if (typep value 'ffi:foreign-pointer) (octet p (offset type slot)) value)))`);
  }, 60_000);

  test("have the C compiler's sizes and offsets", () => {
    expect(all.length).toBeGreaterThan(SEED.numRuns);
    for (const { name, slots, c } of all) {
      const theirs = evaluate(`
        (uffi:def-foreign-var ("${name}_layout" layout) (:array :size-t) nil)
        (loop for i to ${slots.length} collect (uffi:deref-array layout '(:array :size-t) i))`);
      const ours = evaluate(`(cons (uffi:size-of-foreign-type '${name})
        (loop for slot in '(${slots.join(" ")}) collect (offset '${name} slot)))`);
      expect(ours, c).toBe(theirs);
    }
  }, 60_000);

  test("go to C and come back by value", () => {
    for (const { name, slots, c } of all) {
      const [first, ...others] = evaluate(`
        (uffi:def-function ("${name}_echo" echo) ((a :int) (x ${name}) (b :double)) :returning ${name})
        (uffi:def-function ("${name}_read" c-read) ((p (* ${name}))) :returning ${name})
        (uffi:def-function ("${name}_write" c-write) ((x ${name}) (p (* ${name}))))
        (uffi:with-foreign-objects ((p '${name}) (q '${name}))
          (dotimes (i (uffi:size-of-foreign-type '${name})) (setf (octet p i) (1+ (mod i 61))))
          (c-write p q)
          (values-list (loop for copy in (list p q (c-read p) (echo 7 p 0.5d0))
                             collect (contents copy '${name} '(${slots.join(" ")})))))`).split(
        ", ",
      );
      expect(others, c).toEqual([first, first, first]);
    }
  }, 60_000);
});

needingCompiler("any value through C", () => {
  beforeAll(() => {
    const types = [...NUMBERS, ["cstring", "char *"]];
    const functions = types.map(
      ([, c], index) => `${c} through${index}(${c} x, ${c} (*f)(${c})) { return f(x); }`,
    );
    load("through", functions.join("\n"));
    // Each value passes a call, a callback, a slot, a long array and a single place.
    for (const [index, [type]] of types.entries()) {
      evaluate(`
        (uffi:def-function "through${index}" ((x :${type}) (f :pointer-void)) :returning :${type})
        (ffi:defcallback same${index} :${type} ((x :${type})) x)
        (uffi:def-struct box${index} (before :char) (value :${type}))
        (defun by-call-${type} (x) (through${index} x (ffi:callback 'same${index})))
        (defun by-slot-${type} (x)
          (uffi:with-foreign-object (p 'box${index})
            (setf (uffi:get-slot-value p 'box${index} 'value) x)
            (let ((slot 'value))
              (assert (equal (uffi:get-slot-value p 'box${index} slot) x)))
            (uffi:get-slot-value p 'box${index} 'value)))
        (defun by-array-${type} (x)
          (uffi:with-foreign-object (p '(:array :${type} 200))
            (setf (uffi:deref-array p '(:array :${type}) 199) x)
            (let ((type '(:array :${type})))
              (assert (equal (uffi:deref-array p type 199) x)))
            (uffi:deref-array p '(:array :${type}) 199)))`);
    }
  });

  const WAYS = ["call", "slot", "array"];
  function expectKept(type: string, form: string) {
    const checks = WAYS.map((way) => `(equal (by-${way}-${type} x) x)`).join(" ");
    expect(evaluate(`(let ((x ${form})) (list ${checks}))`), form).toBe("(T T T)");
  }

  for (const [type, , bits, signed] of INTEGERS) {
    const span = 1n << BigInt(bits);
    const min = signed ? -span / 2n : 0n;
    const max = min + span - 1n;
    const nearPower = fc
      .tuple(
        fc.constantFrom(7n, 8n, 15n, 16n, 31n, 32n, 53n, 63n, 64n),
        fc.bigInt(-2n, 2n),
        fc.boolean(),
      )
      .map(([power, step, negative]) => (negative ? -1n : 1n) * (1n << power) + step);
    test(`:${type} is kept, or refused if out of range`, () => {
      const property = fc.property(fc.oneof(fc.bigInt(min, max), nearPower), (n) => {
        if (n >= min && n <= max) return expectKept(type, `${n}`);
        for (const way of WAYS) expectLisp(`(by-${way}-${type} ${n})`, signals("type-error"));
      });
      fc.assert(property, SEED);
    });
  }

  for (const [type, floats, marker] of [
    ["float", fc.float, "f"],
    ["double", fc.double, "d"],
  ]) {
    test(`:${type} is kept`, () => {
      const written = (x) =>
        `${Object.is(x, -0) ? "-" : ""}${x.toExponential(17).replace("e", marker)}`;
      const finite = floats({ noNaN: true, noDefaultInfinity: true });
      fc.assert(
        fc.property(finite, (x) => expectKept(type, written(x))),
        SEED,
      );
    });
  }

  test(":cstring is kept", () => {
    const property = fc.property(fc.string({ unit: "binary" }), (text) => {
      const codes = [...text.replaceAll("\0", "")].map((letter) => letter.codePointAt(0));
      expectKept("cstring", `(map 'string #'code-char '(${codes.join(" ")}))`);
    });
    fc.assert(property, SEED);
  });
});
