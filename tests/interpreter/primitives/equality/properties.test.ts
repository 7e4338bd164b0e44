import fc from "fast-check";
import { expect, test } from "vitest";
import { createArray } from "../../../../interpreter/primitives/arrays/creation.ts";
import { elementKinds, rowMajorSet } from "../../../../interpreter/objects/array.ts";
import { character } from "../../../../interpreter/objects/character.ts";
import { arrayToList, Cons } from "../../../../interpreter/objects/cons.ts";
import { eql } from "../../../../interpreter/objects/eql.ts";
import { DoubleFloat, normalizeInteger } from "../../../../interpreter/objects/number.ts";
import { keyword } from "../../../../interpreter/objects/package.ts";
import { makeString, textToCharacters } from "../../../../interpreter/objects/string.ts";
import { equal, equalp } from "../../../../interpreter/primitives/equality/equal.ts";
import {
  equalHash,
  equalpHash,
  sxhash,
} from "../../../../interpreter/primitives/equality/hashing.ts";
import { HashTable } from "../../../../interpreter/primitives/hash-tables/table.ts";

const text = fc.string({ unit: fc.constantFrom("a", "b", "é", "😀"), maxLength: 3 });

/** Descriptions of objects, from which `build` makes as many copies as a test needs. */
const { description } = fc.letrec((tie) => ({
  description: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(
      fc.constant("integer"),
      fc.integer({ min: -3, max: 3 }),
      fc.constantFrom(0, 31, 52, 70),
    ),
    fc.tuple(fc.constantFrom("string", "symbol"), text),
    fc.tuple(fc.constant("character"), fc.constantFrom("a", "é")),
    fc.tuple(fc.constant("list"), fc.array(tie("description"), { maxLength: 3 })),
    fc.tuple(fc.constant("cons"), tie("description"), tie("description")),
  ),
}));

function adjustableString(contents) {
  const characters = textToCharacters(contents);
  const string = createArray(elementKinds.character, [characters.length + 1], false);
  characters.forEach((each, index) => rowMajorSet(string, index, each));
  string.fillPointer = characters.length;
  return string;
}

/** The "other" style is EQUAL to the plain one, and the "loose" style only EQUALP. */
function build([kind, first, second], style) {
  switch (kind) {
    case "integer":
      return style === "loose"
        ? new DoubleFloat(first * 2 ** second)
        : normalizeInteger(BigInt(first) << BigInt(second));
    case "string":
      if (style === "loose") return textToCharacters(first.toUpperCase());
      return style === "other" ? adjustableString(first) : makeString(first);
    case "symbol":
      return keyword(first);
    case "character":
      return character((style === "loose" ? first.toUpperCase() : first).codePointAt(0));
    case "list":
      return arrayToList(first.map((part) => build(part, style)));
    default:
      return new Cons(build(first, style), build(second, style));
  }
}

function check(...property) {
  fc.assert(fc.property(...property), { seed: 1, numRuns: 300 });
}

test("objects that differ only in representation are EQUAL, with one hash", () => {
  check(description, (shape) => {
    const [plain, other] = [build(shape, "plain"), build(shape, "other")];
    expect([equal(plain, other), equal(other, plain)]).toEqual([true, true]);
    expect([sxhash(plain), equalHash(plain)]).toEqual([sxhash(other), equalHash(other)]);
  });
});

test("objects that differ in case and number format are EQUALP, with one hash", () => {
  check(description, (shape) => {
    const [plain, loose] = [build(shape, "plain"), build(shape, "loose")];
    expect([equalp(plain, loose), equalp(loose, plain)]).toEqual([true, true]);
    expect(equalpHash(plain)).toBe(equalpHash(loose));
  });
});

test("consing on an element makes an object unequal to what it was", () => {
  check(description, (shape) => !equalp(new Cons(0, build(shape, "plain")), build(shape, "other")));
});

test.each([
  ["EQL", eql],
  ["EQUAL", equal],
  ["EQUALP", equalp],
])("an %s table behaves as a list of pairs", (name, same) => {
  const key = fc.tuple(description, fc.constantFrom("plain", "other", "loose"));
  const step = fc.tuple(fc.constantFrom("set", "set", "set", "delete"), fc.nat());
  const many = { minLength: 1, maxLength: 80, size: "max" };
  check(fc.array(key, many), fc.array(step, many), (shapes, steps) => {
    const keys = shapes.map(([shape, style]) => build(shape, style));
    const table = new HashTable(name);
    let pairs = [];
    for (const [operation, value] of steps) {
      const chosen = keys[value % keys.length];
      const others = pairs.filter(([other]) => !same(other, chosen));
      table.get(keys[(value + (value % 2)) % keys.length]);
      if (operation === "set") table.set(chosen, value);
      else expect(table.delete(chosen)).toBe(others.length < pairs.length);
      pairs = operation === "set" ? [...others, [chosen, value]] : others;
    }
    const expected = keys.map((each) => pairs.find(([other]) => same(other, each))?.[1]);
    expect(keys.map((each) => table.get(each))).toEqual(expected);
    expect([table.count, [...table].length]).toEqual([pairs.length, pairs.length]);
  });
});
