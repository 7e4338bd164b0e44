import fc from "fast-check";
import { expect, test } from "vitest";
import { character } from "../../../interpreter/objects/character.ts";
import { Cons } from "../../../interpreter/objects/cons.ts";
import { Complex, DoubleFloat, Ratio, SingleFloat } from "../../../interpreter/objects/number.ts";
import { makeString } from "../../../interpreter/objects/string.ts";
import { parseForm } from "../../../interpreter/objects/template.ts";
import { subtypep, typeOf, typep } from "../../../interpreter/primitives/types/index.ts";

const NAMES = `t nil atom list null symbol keyword boolean sequence number real rational ratio float
  single-float fixnum bignum bit complex character standard-char vector string simple-vector
  function stream`.split(/\s+/);
const limit = fc.constantFrom("*", "-1", "0", "2", "(0)", "(2)");

const { type } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...NAMES, "(member 0 a nil)", "(eql 2)", "(vector * 2)", "(complex bit)"),
    fc
      .tuple(fc.constantFrom("integer", "rational", "real", "double-float"), limit, limit)
      .map((parts) => `(${parts.join(" ")})`),
    tie("type").map((part) => `(not ${part})`),
    fc
      .tuple(fc.constantFrom("and", "or", "cons"), tie("type"), tie("type"))
      .map((parts) => `(${parts.join(" ")})`),
  ),
}));

const atoms = [
  ...["-2", "-1", "0", "1", "2", "3", "100000000000000000000", "nil", "t", "a", ":a"].map(
    parseForm,
  ),
  ...[-3, -1, 1, 5].map((numerator) => new Ratio(numerator, 2)),
  ...[-1, -0, 0, 0.5, 2, 3].flatMap((value) => [new SingleFloat(value), new DoubleFloat(value)]),
  ...[new Complex(0, 1), new Complex(1, 2), character(97), character(955)],
  ...[makeString("ab"), makeString(""), [0], [0, 0], () => null],
];
const objects = [...atoms, ...atoms.flatMap((car) => atoms.map((cdr) => new Cons(car, cdr)))];
const isSubtype = (one, other) => subtypep(parseForm(one), parseForm(other));
const OPTIONS = { numRuns: 500, seed: 4 };

test("SUBTYPEP is certain, and never contradicts TYPEP", () => {
  const property = fc.property(type, type, (one, other) => {
    const [holds, certain] = isSubtype(one, other);
    expect(certain).toBe(true);
    const difference = parseForm(`(and ${one} (not ${other}))`);
    if (holds) expect(objects.filter((object) => typep(object, difference))).toEqual([]);
  });
  fc.assert(property, OPTIONS);
});

test("SUBTYPEP knows the laws of sets", () => {
  const property = fc.property(type, type, type, (a, b, c) => {
    const equivalents = [
      [`(and ${a} (or ${b} ${c}))`, `(or (and ${a} ${b}) (and ${a} ${c}))`],
      [`(not (or ${a} ${b}))`, `(and (not ${a}) (not ${b}))`],
      [`(cons (or ${a} ${b}) ${c})`, `(or (cons ${a} ${c}) (cons ${b} ${c}))`],
    ];
    for (const [one, other] of equivalents) {
      expect([...isSubtype(one, other), ...isSubtype(other, one)]).toEqual([
        true,
        true,
        true,
        true,
      ]);
    }
  });
  fc.assert(property, { ...OPTIONS, numRuns: 200 });
});

test("TYPE-OF is true of the object, and within each standard type that holds it", () => {
  for (const object of atoms) {
    expect(typep(object, typeOf(object))).toBe(true);
    for (const name of NAMES.map(parseForm).filter((name) => typep(object, name))) {
      expect(subtypep(typeOf(object), name)).toEqual([true, true]);
    }
  }
});
