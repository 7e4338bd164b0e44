/** TYPEP and THE of constant types. What inference has settled costs no code. */
import { type ElementKind, elementKinds } from "../../objects/array.ts";
import { isBoxedNumber } from "../../objects/eql.ts";
import type { StructureLayout } from "../../objects/instance.ts";
import { type Node, type NodeOf, typeOf } from "../tree.ts";
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";
import { mayCall, type TypeTest, typePassing } from "../constant-types.ts";
import { LONG_FIXNUM } from "../optimise/declared-types.ts";
import { relation } from "../optimise/halves.ts";
import { emit, emitIntoRegisters, emitNames } from "./emit.ts";
import type { Emitter } from "./emitter.ts";
import {
  allOf,
  anyOf,
  bareFormat,
  computed,
  type Expression,
  fixed,
  negation,
  representationOf,
} from "./expression.ts";
import { wordLiterals } from "./pairs.ts";

const BIT_TESTS: readonly (readonly [number, (name: string) => string])[] = [
  [types.NULL, (x) => `(${x} === null)`],
  [types.INTEGER, (x) => `(typeof ${x} === "number" || typeof ${x} === "bigint")`],
  [types.FUNCTION, (x) => `(typeof ${x} === "function")`],
  [types.SIMPLE_VECTOR, (x) => `Array.isArray(${x})`],
  [types.NUMBER & ~types.INTEGER, (x) => `(${x} instanceof BoxedNumber)`],
  [types.CONS, (x) => `(${x} instanceof Cons)`],
  [types.SYMBOL, (x) => `(${x} instanceof LispSymbol)`],
  [types.DOUBLE, (x) => `(${x} instanceof DoubleFloat)`],
  [types.SINGLE, (x) => `(${x} instanceof SingleFloat)`],
  [types.RATIO, (x) => `(${x} instanceof Ratio)`],
  [types.COMPLEX, (x) => `(${x} instanceof Complex)`],
  [types.DOUBLE_COMPLEX, (x) => `(${x} instanceof Complex && ${x}.real instanceof DoubleFloat)`],
  [types.SINGLE_COMPLEX, (x) => `(${x} instanceof Complex && ${x}.real instanceof SingleFloat)`],
  [types.CHARACTER, (x) => `(${x} instanceof Character)`],
  [types.SIMPLE_STRING, (x) => `(${x} instanceof LispString)`],
  [types.OTHER_ARRAY, (x) => `(${x} instanceof LispArray)`],
];

/** Whether `name`, which is known to be of type `known`, has one of the representations. */
export function bitsTest(bits: number, name: string, known: StaticType): string {
  if ((known.bits & ~bits) === 0) return "true";
  if (bits & types.OTHER) return negation(bitsTest(types.EVERYTHING & ~bits, name, known));
  let remaining = bits & known.bits;
  const tests: string[] = [];
  for (const [mask, test] of BIT_TESTS) {
    if ((remaining & mask) === 0 || (bits & mask) !== mask) continue;
    remaining &= ~mask;
    tests.push(test(name));
  }
  return anyOf(...tests);
}

const CLASS_NAMES = new Map([
  [types.CONS, "Cons"],
  [types.DOUBLE, "DoubleFloat"],
  [types.SINGLE, "SingleFloat"],
  [types.CHARACTER, "Character"],
  [types.SIMPLE_STRING, "LispString"],
  [types.OTHER_ARRAY, "LispArray"],
]);

export function isNotNil(name: string, known: StaticType): string {
  return known.bits & types.NULL ? `(${name} !== null)` : "true";
}

function isMadeBy(constructor: string, name: string, known: StaticType): string {
  return allOf(isNotNil(name, known), `(${name}.constructor === ${constructor})`);
}

/**
 * Like `bitsTest`, for a value that nearly always passes. V8 reads a property faster than it tests
 * `instanceof`, but only where it meets few kinds of object. A string of NILs fails it.
 */
export function expectedTest(bits: number, name: string, known: StaticType): string {
  const general = bitsTest(bits, name, known);
  const constructor = CLASS_NAMES.get(bits);
  if (general === "true" || general === "false" || constructor === undefined) return general;
  return isMadeBy(constructor, name, known);
}

/** Like `expectedTest`, but exact, and also for a type that admits NIL. */
function declaredBitsTest(bits: number, name: string, known: StaticType): string {
  const others = bits & ~types.NULL;
  if (!CLASS_NAMES.has(others) || (known.bits & ~bits) === 0) return bitsTest(bits, name, known);
  const notNil = bits & types.NULL ? { ...known, bits: known.bits & ~types.NULL } : known;
  return anyOf(
    bitsTest(bits & types.NULL, name, known),
    expectedTest(others, name, notNil),
    others === types.SIMPLE_STRING ? bitsTest(others, name, known) : "false",
  );
}

/** Whether `name` is a fixnum from `low` to `high`. */
export function rangeTest(
  name: string,
  known: StaticType,
  low = -types.SAFE,
  high = types.SAFE,
): string {
  if (low > high || known.low > high || known.high < low) return "false";
  return allOf(
    types.isFixnum(known) ? "true" : `(typeof ${name} === "number")`,
    Math.max(known.low, -types.SAFE) >= low ? "true" : `(${name} >= ${low})`,
    Math.min(known.high, types.SAFE) <= high ? "true" : `(${name} <= ${high})`,
  );
}

function integerTest(
  test: Extract<TypeTest, { kind: "integer" }>,
  name: string,
  known: StaticType,
): string {
  const { low, high } = test;
  const [least, most] = [Number(low ?? -Infinity), Number(high ?? Infinity)];
  const limit = known.length <= 64 ? 1n << BigInt(known.length) : undefined;
  const lowHolds =
    low === undefined ||
    (Number.isFinite(known.low) ? known.low >= least : limit !== undefined && -limit >= low);
  const highHolds =
    high === undefined ||
    (Number.isFinite(known.high) ? known.high <= most : limit !== undefined && limit - 1n <= high);
  if (known.bits === types.INTEGER && lowHolds && highHolds) return "true";
  const small = rangeTest(name, known, Math.max(least, -types.SAFE), Math.min(most, types.SAFE));
  if ((least >= -types.SAFE && most <= types.SAFE) || types.isFixnum(known)) return small;
  if (test === LONG_FIXNUM) return `(typeof ${name} === "number" || isLongFixnum(${name}))`;
  if (low === 0n && high === 2n ** 64n - 1n) return `isUnsignedWord(${name})`;
  const bounds = [
    lowHolds ? "true" : `${name} >= ${low}n`,
    highHolds ? "true" : `${name} <= ${high}n`,
  ];
  return anyOf(small, allOf(`(typeof ${name} === "bigint")`, ...bounds));
}

export function elementKindName(kind: ElementKind): string {
  return `elementKinds.${Object.entries(elementKinds).find(([, other]) => other === kind)?.[0]}`;
}

function arrayTest(
  test: Extract<TypeTest, { kind: "array" }>,
  name: string,
  known: StaticType,
  expected: boolean,
): string {
  const { simple, element, dimensions } = test;
  const array = `(${name})`;
  const sizes = dimensions?.map((size, axis) =>
    size === undefined ? "true" : `(${array}.dimensions[${axis}] === ${size})`,
  );
  if (expected && simple && element && dimensions?.length === 1 && element !== known.element) {
    const hasKind = `(${array}.simpleVectorKind === ${elementKindName(element)})`;
    return allOf(isNotNil(name, known), hasKind, ...(sizes ?? []));
  }
  return allOf(
    (expected ? expectedTest : bitsTest)(types.OTHER_ARRAY, name, known),
    !element || element === known.element
      ? "true"
      : `(${array}.kind === ${elementKindName(element)})`,
    !simple || known.element ? "true" : `${array}.simple`,
    dimensions ? `(${array}.dimensions.length === ${dimensions.length})` : "true",
    ...(sizes ?? []),
  );
}

export function structureConstructor(out: Emitter, layout: StructureLayout): string {
  return out.link({ kind: "structure", layout }, "structure", layout);
}

export function structureTest(
  out: Emitter,
  layout: StructureLayout,
  name: string,
  known: StaticType,
  expected: boolean,
): string {
  if ((known.bits & types.STRUCTURE) === 0) return "false";
  for (let ancestor = known.structure; ancestor; ancestor = ancestor.parent) {
    if (ancestor === layout && known.bits === types.STRUCTURE) return "true";
  }
  const constructor = structureConstructor(out, layout);
  return expected
    ? allOf(isNotNil(name, known), `((${name}).type${layout.depth} === ${constructor})`)
    : `(${name} instanceof ${constructor})`;
}

/** `expected` says that failing the test is an error. */
function testCode(
  out: Emitter,
  test: TypeTest,
  name: string,
  known: StaticType,
  expected = false,
): string {
  if ((typePassing(test).bits & known.bits) === 0) return "false";
  switch (test.kind) {
    case "bits":
      return (expected ? declaredBitsTest : bitsTest)(test.bits, name, known);
    case "float": {
      const bounds = test.comparisons.map(
        ([operator, limit]) => `((${name}).value ${operator} ${limit})`,
      );
      return allOf(bitsTest(test.bits, name, known), ...bounds);
    }
    case "integer":
      return integerTest(test, name, known);
    case "array":
      return arrayTest(test, name, known, expected);
    case "holdsCharacters":
      return `!(${name}).holdsNothing`;
    case "structure":
      return structureTest(out, test.layout, name, known, expected);
    case "member":
      return anyOf(
        ...test.objects.map((object) =>
          isBoxedNumber(object)
            ? `eql(${name}, ${out.literal(object)})`
            : `(${name} === ${out.literal(object)})`,
        ),
      );
    case "and":
      return allOf(...test.parts.map((part) => testCode(out, part, name, known, expected)));
    case "or": {
      const few = expected && test.parts.length === 2;
      return anyOf(...test.parts.map((part) => testCode(out, part, name, known, few)));
    }
    case "not":
      return negation(testCode(out, test.part, name, known));
    case "general": {
      const { specifier } = test;
      return `(${out.link({ kind: "typePredicate", specifier }, "type", specifier)}(${name}) !== null)`;
    }
  }
}

export function emitTypep(out: Emitter, node: NodeOf<"typep">): Expression {
  const [value] = emitNames(out, [node.value]);
  const code = testCode(out, node.test, out.object(value), typeOf(node.value));
  return code === "true" || code === "false"
    ? fixed(code, "boolean")
    : computed(out.at(node.position, code), "boolean");
}

/** The test that a word is in a range, made on its halves, so that it needs no box. */
function wordInRange({ pair }: Expression, test: TypeTest): string | undefined {
  if (test.kind !== "integer" || (pair?.kind !== "signed" && pair?.kind !== "unsigned"))
    return undefined;
  const unsigned = pair.kind === "unsigned";
  const [least, most] = unsigned ? [0n, 2n ** 64n - 1n] : [-(2n ** 63n), 2n ** 63n - 1n];
  const { low = least, high = most } = test;
  if (low > most || high < least) return "false";
  return allOf(
    low <= least ? "true" : relation(pair.parts, ">=", wordLiterals(low), unsigned),
    high >= most ? "true" : relation(pair.parts, "<=", wordLiterals(high), unsigned),
  );
}

function check(out: Emitter, node: NodeOf<"the">, value: Expression): Expression {
  const known = typeOf(node.value);
  if (node.test === undefined || known.bits === 0) return value;
  if (testCode(out, node.test, "t", known) === "true") return value;
  const inRange = wordInRange(value, node.test);
  const held = value.stability === "computed" && inRange === undefined ? out.hold(value) : value;
  const name = out.object(held);
  const fault = (): string =>
    out.at(node.position, `typeError(${name}, ${out.literal(node.specifier)})`);
  const wanted = representationOf(typeOf(node));
  const narrows =
    node.test.kind === "bits" &&
    wanted !== held.representation &&
    bareFormat(held.representation) === wanted;
  const passes = narrows
    ? `(typeof ${held.code} === "number")`
    : (inRange ?? testCode(out, node.test, name, known, true));
  out.line(passes === "false" ? `${fault()};` : `if (!${passes}) ${fault()};`);
  return { ...held, setsRegisters: false };
}

export function emitCheck(out: Emitter, node: NodeOf<"the">): Expression {
  return check(out, node, emit(out, node.value));
}

function hasOneValue(node: Node): boolean {
  if (node.kind === "primitive") return node.primitive.result !== "values";
  if (node.kind === "the") return hasOneValue(node.value);
  return ["constant", "variable", "special", "assign"].includes(node.kind);
}

/** THE where all values are wanted. It checks the first. */
export function emitCheckedValues(out: Emitter, node: NodeOf<"the">): Expression {
  if (hasOneValue(node.value)) return emitCheck(out, node);
  const first = emitIntoRegisters(out, node.value);
  const calls = node.test !== undefined && mayCall(node.test);
  const saved = calls ? out.hold(computed("saveValues()")) : undefined;
  check(out, node, first);
  if (saved) out.line(`restoreValues(${saved.code});`);
  return first;
}
