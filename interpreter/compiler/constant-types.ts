/** Turns a constant type specifier into a test that can be open-coded, and a static type. */
import { type ElementKind, elementKinds } from "../objects/array.ts";
import { Cons, properLength } from "../objects/cons.ts";
import { StructureLayout } from "../objects/instance.ts";
import { isFloat, isInteger } from "../objects/number.ts";
import { COMMON_LISP, lispSymbol } from "../objects/package.ts";
import { LispSymbol } from "../objects/symbol.ts";
import { parseForm } from "../objects/template.ts";
import type { Value } from "../objects/value.ts";
import { expandType, upgradedElementKind } from "../primitives/types/index.ts";
import { listToArray } from "../runtime/checks.ts";
import { definitionOf } from "../runtime/definitions.ts";
import type { Environment } from "./environment.ts";
import * as types from "./lattice.ts";
import type { StaticType } from "./lattice.ts";

export type TypeTest =
  | { kind: "bits"; bits: number }
  | { kind: "integer"; low: bigint | undefined; high: bigint | undefined }
  /** `comparisons` are operators and bounds, all of which the float's value must pass. */
  /** Of a simple string: its element type is not NIL. */
  | { kind: "holdsCharacters" }
  | { kind: "float"; bits: number; comparisons: [operator: string, bound: number][] }
  | { kind: "member"; objects: Value[] }
  /** A `LispArray`. A dimension is `undefined` where any will do. */
  | {
      kind: "array";
      simple: boolean;
      element: ElementKind | undefined;
      dimensions: (number | undefined)[] | undefined;
    }
  | { kind: "structure"; layout: StructureLayout }
  | { kind: "and" | "or"; parts: TypeTest[] }
  | { kind: "not"; part: TypeTest }
  /** Left to TYPEP at run time. */
  | { kind: "general"; specifier: Value };

const STAR = lispSymbol("*");
const ALWAYS: TypeTest = { kind: "bits", bits: types.EVERYTHING };

const BITS: Record<string, number | undefined> = {
  T: types.EVERYTHING,
  NULL: types.NULL,
  SYMBOL: types.NULL | types.SYMBOL,
  CONS: types.CONS,
  LIST: types.NULL | types.CONS,
  ATOM: types.EVERYTHING & ~types.CONS,
  NUMBER: types.NUMBER,
  REAL: types.REAL,
  RATIONAL: types.RATIONAL,
  RATIO: types.RATIO,
  FLOAT: types.FLOAT,
  "SHORT-FLOAT": types.SINGLE,
  "SINGLE-FLOAT": types.SINGLE,
  "DOUBLE-FLOAT": types.DOUBLE,
  "LONG-FLOAT": types.DOUBLE,
  COMPLEX: types.COMPLEX,
  CHARACTER: types.CHARACTER,
  "BASE-CHAR": types.CHARACTER,
  FUNCTION: types.FUNCTION,
};

const ABBREVIATIONS: Record<string, string | undefined> = {
  FIXNUM: `(integer ${-types.SAFE} ${types.SAFE})`,
  BIT: "(integer 0 1)",
  BOOLEAN: "(member nil t)",
  SEQUENCE: "(or list vector)",
};

/** The element type that each kind of vector implies, and whether it is simple. */
const VECTORS: Record<string, readonly [element: string, simple: boolean] | undefined> = {
  "SIMPLE-VECTOR": ["t", true],
  "BASE-STRING": ["character", false],
  "SIMPLE-BASE-STRING": ["character", true],
  "BIT-VECTOR": ["bit", false],
  "SIMPLE-BIT-VECTOR": ["bit", true],
};

/**
 * How closely the test must follow the specifier. A declaration may be checked loosely, by a test
 * that more objects pass; "cheap" also leaves out whatever would need a call.
 */
export type Precision = "exact" | "loose" | "cheap";

export function parseType(specifier: Value, env: Environment, precision: Precision): TypeTest {
  if (specifier === null) return { kind: "bits", bits: 0 };
  const head = specifier instanceof Cons ? specifier.car : specifier;
  const general: TypeTest = precision === "cheap" ? ALWAYS : { kind: "general", specifier };
  if (!(head instanceof LispSymbol)) return general;
  if (specifier instanceof Cons && properLength(specifier) === undefined) return general;
  if (head.home === COMMON_LISP) {
    const args = specifier instanceof Cons ? listToArray(specifier.cdr) : undefined;
    return parseStandard(head.name, args, env, precision, general) ?? general;
  }
  const layout = definitionOf(head, "STRUCTURE");
  if (layout instanceof StructureLayout && head === specifier) return { kind: "structure", layout };
  if (definitionOf(head, "TYPE-EXPANDER") !== null) {
    return parseType(expandType(specifier, env), env, precision);
  }
  // A declaration may name a type that is defined later, or never.
  return precision === "exact" || definitionOf(head, "CLASS") !== null ? general : ALWAYS;
}

function parseStandard(
  name: string,
  given: Value[] | undefined,
  env: Environment,
  precision: Precision,
  general: TypeTest,
): TypeTest | undefined {
  const args = given ?? [];
  const [first = STAR, second = STAR] = args;
  const bits = BITS[name];
  if (bits !== undefined) {
    const plain: TypeTest = { kind: "bits", bits };
    if (
      args.every((arg) => arg === STAR) &&
      (precision !== "exact" || name !== "FUNCTION" || !given)
    )
      return plain;
    if (precision === "exact") return floatRange(bits, first, second) ?? general;
    // What a declaration says of the parts of a cons, a complex or a function is not checked.
    if (precision === "cheap" || (bits & ~types.REAL) !== 0) return plain;
    return floatRange(bits, first, second) ?? { kind: "and", parts: [plain, general] };
  }
  const abbreviation = ABBREVIATIONS[name];
  if (abbreviation !== undefined && !given)
    return parseType(parseForm(abbreviation), env, precision);
  const vector = VECTORS[name];
  if (name === "STRING" || name === "SIMPLE-STRING") return stringTest(name !== "STRING", first);
  if (vector !== undefined) {
    return arrayTest(vector[1], lispSymbol(vector[0]), [first], env, precision);
  }
  switch (name) {
    case "INTEGER":
      return integerTest(bound(first, 1n), bound(second, -1n));
    case "MOD":
      return isInteger(first) && first > 0 ? integerTest(0n, BigInt(first) - 1n) : undefined;
    case "UNSIGNED-BYTE":
    case "SIGNED-BYTE":
      return byteTest(name === "SIGNED-BYTE", first);
    case "VECTOR":
      return arrayTest(false, first, [second], env, precision);
    case "ARRAY":
    case "SIMPLE-ARRAY":
      return arrayTest(name === "SIMPLE-ARRAY", first, dimensionList(second), env, precision);
    case "EQL":
      return args.length === 1 ? { kind: "member", objects: args } : undefined;
    case "MEMBER":
      return given && args.length <= 32 ? { kind: "member", objects: args } : undefined;
    case "AND":
    case "OR": {
      const parts = args.map((part) => parseType(part, env, precision));
      return given && { kind: name === "AND" ? "and" : "or", parts };
    }
    case "NOT":
      return args.length === 1
        ? complementTest(parseType(first, env, "exact"), precision)
        : undefined;
    case "VALUES":
    case "*":
      return precision === "exact" ? general : ALWAYS;
    default:
      return undefined;
  }
}

/** Whether the test calls TYPEP, which may run a program's own predicate or meet an unknown type. */
export function mayCall(test: TypeTest): boolean {
  if (test.kind === "and" || test.kind === "or") return test.parts.some(mayCall);
  return test.kind === "not" ? mayCall(test.part) : test.kind === "general";
}

function complementTest(part: TypeTest, precision: Precision): TypeTest {
  return precision !== "exact" && mayCall(part) ? ALWAYS : { kind: "not", part };
}

function floatRange(bits: number, low: Value, high: Value): TypeTest | undefined {
  if (bits !== types.SINGLE && bits !== types.DOUBLE) return undefined;
  const comparisons: [string, number][] = [];
  for (const [designator, operator] of [
    [low, ">"],
    [high, "<"],
  ] as const) {
    const limit = designator instanceof Cons ? designator.car : designator;
    if (isFloat(limit))
      comparisons.push([designator === limit ? `${operator}=` : operator, limit.value]);
    else if (limit !== STAR) return undefined;
  }
  return { kind: "float", bits, comparisons };
}

/** `null` for a malformed bound. `inward` moves an exclusive bound to an inclusive one. */
function bound(designator: Value, inward: bigint): bigint | undefined | null {
  if (designator === STAR) return undefined;
  if (isInteger(designator)) return BigInt(designator);
  if (!(designator instanceof Cons && isInteger(designator.car))) return null;
  return BigInt(designator.car) + inward;
}

function integerTest(
  low: bigint | undefined | null,
  high: bigint | undefined | null,
): TypeTest | undefined {
  return low === null || high === null ? undefined : { kind: "integer", low, high };
}

function byteTest(signed: boolean, size: Value): TypeTest | undefined {
  if (size === STAR) return integerTest(signed ? undefined : 0n, undefined);
  if (typeof size !== "number" || size < 1 || size > 1024) return undefined;
  const limit = 1n << BigInt(signed ? size - 1 : size);
  return integerTest(signed ? -limit : 0n, limit - 1n);
}

/** `null` for malformed dimensions. */
function dimensionList(dimensions: Value): Value[] | undefined | null {
  if (dimensions === STAR) return undefined;
  if (typeof dimensions !== "number") {
    return properLength(dimensions) === undefined ? null : listToArray(dimensions);
  }
  return dimensions >= 0 && dimensions < 256 ? new Array<Value>(dimensions).fill(STAR) : null;
}

function stringTest(simple: boolean, size: Value): TypeTest | undefined {
  if (size !== STAR) return undefined;
  const plain: TypeTest = { kind: "bits", bits: types.SIMPLE_STRING };
  const others = [elementKinds.character, elementKinds.nil].map((element): TypeTest => ({
    kind: "array",
    simple,
    element,
    dimensions: [undefined],
  }));
  return simple ? plain : { kind: "or", parts: [plain, ...others] };
}

function arrayTest(
  simple: boolean,
  elementType: Value,
  sizes: Value[] | undefined | null,
  env: Environment,
  precision: Precision,
): TypeTest | undefined {
  if (sizes === null || sizes?.some((size) => size !== STAR && typeof size !== "number")) {
    return undefined;
  }
  if (elementType === null) return undefined;
  const element =
    elementType === STAR ? undefined : upgradedElementKind(expandType(elementType, env));
  if (element === elementKinds.nil) return undefined;
  const dimensions = sizes?.map((size) => (typeof size === "number" ? size : undefined));
  const others: TypeTest = { kind: "array", simple, element, dimensions };
  let bits = 0;
  if (dimensions === undefined || dimensions.length === 1) {
    if (element === undefined || element === elementKinds.t) bits |= types.SIMPLE_VECTOR;
    if (element === undefined || element === elementKinds.character) bits |= types.SIMPLE_STRING;
  }
  if (bits === 0) return others;
  if (dimensions?.[0] !== undefined) return undefined;
  const represented: TypeTest = { kind: "bits", bits };
  const plain: TypeTest =
    element === elementKinds.character && precision === "exact"
      ? { kind: "and", parts: [represented, { kind: "holdsCharacters" }] }
      : represented;
  return simple && element && dimensions ? plain : { kind: "or", parts: [plain, others] };
}

/** What is known of an object that passes the test. */
export function typePassing(test: TypeTest): StaticType {
  switch (test.kind) {
    case "bits":
    case "float":
      return test.bits === types.EVERYTHING ? types.ANY : types.ofBits(test.bits);
    case "integer":
      return types.integersBetween(test.low, test.high);
    case "member":
      return test.objects.map(types.typeOfConstant).reduce(types.union, types.NEVER);
    case "array":
      return {
        ...types.ofBits(types.OTHER_ARRAY),
        element: test.simple ? test.element : undefined,
      };
    case "structure":
      return { ...types.ofBits(types.STRUCTURE), structure: test.layout };
    case "and":
      return test.parts.map(typePassing).reduce(types.intersection, types.ANY);
    case "or":
      return test.parts.map(typePassing).reduce(types.union, types.NEVER);
    case "not":
    case "holdsCharacters":
    case "general":
      return types.ANY;
  }
}
