import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { evaluate, kernel } from "../../support/lisp.ts";

const { api } = kernel();
const RUNS = { numRuns: 1000, seed: 1 };

beforeAll(() => {
  evaluate(`
    (defpackage "Mixed Name" (:use))
    (defun survives-p (object base radix case readtable-case format)
      (let ((*readtable* (copy-readtable nil)) (*read-base* base) (*read-default-float-format* format))
        (setf (readtable-case *readtable*) readtable-case)
        (equal object
               (read-from-string (write-to-string object :base base :radix radix :case case)))))`);
});

const finite = { noNaN: true, noDefaultInfinity: true };
const text = fc.oneof(
  fc.string({ unit: "binary", maxLength: 6 }),
  fc.string({ unit: fc.constantFrom(...'019aAeEdDzZ+-./:#|\\" ^_éÉß'), maxLength: 4 }),
);
const atom = fc.oneof(
  fc.bigInt().map(api.normalizeInteger),
  fc.integer(),
  fc.tuple(fc.integer(), fc.integer({ min: 1 })).map(([top, bottom]) => api.makeRatio(top, bottom)),
  fc.float(finite).map((value) => new api.SingleFloat(value)),
  fc.double(finite).map((value) => new api.DoubleFloat(value)),
  fc.oneof(fc.nat(300), fc.nat(0x10ffff)).map(api.character),
  text.map(api.makeString),
  fc
    .tuple(fc.constantFrom("CL-USER", "KEYWORD", "Mixed Name"), text)
    .map(([home, name]) => api.recordToSymbol(api.packageRegistry.get(home).intern(name))),
);
const { tree } = fc.letrec((self) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    atom,
    fc.array(self("tree"), { maxLength: 5 }).map((items) => api.arrayToList(items)),
    fc.tuple(self("tree"), atom).map(([car, cdr]) => new api.Cons(car, cdr)),
  ),
}));
const oneOf = (...names: string[]) => fc.constantFrom(...names.map(api.lispSymbol));

test("what is printed reads back under the same settings", () => {
  const settings = fc.tuple(
    fc.constantFrom(10, 2, 16, 36),
    fc.constantFrom(null, api.T),
    oneOf(":upcase", ":downcase", ":capitalize"),
    oneOf(":upcase", ":downcase", ":preserve", ":invert"),
    oneOf("single-float", "double-float"),
  );
  const property = fc.property(tree, settings, (object, chosen) => {
    const survives = api.callLisp("cl-user::survives-p", object, ...chosen);
    expect(survives, api.printToText(object, true)).toBe(api.T);
  });
  fc.assert(property, RUNS);
});

test("a single prints with the fewest digits that identify it", () => {
  const singles = fc.oneof(
    fc.float({ ...finite, min: 2 ** -149 }),
    fc.float({ ...finite, min: 2 ** -10, max: 2 ** 24 }),
    fc.integer({ min: -149, max: 127 }).map((exponent) => 2 ** exponent),
  );
  const property = fc.property(singles, (value) => {
    const printed = api.printToText(new api.SingleFloat(value), true);
    expect(Math.fround(Number(printed))).toBe(value);
    const count = printed.replace(/e.*|\./g, "").replace(/^0+|0+$/g, "").length;
    if (count > 1) expect(Math.fround(Number(value.toPrecision(count - 1)))).not.toBe(value);
  });
  fc.assert(property, { ...RUNS, numRuns: 5000 });
});
