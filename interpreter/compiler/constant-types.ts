/** From the model of a constant type (`types/`) to a test that can be open-coded, and a static type. */
import { type ElementKind, elementKinds } from "../objects/array.ts";
import { StructureLayout } from "../objects/instance.ts";
import { isFloat, isInteger } from "../objects/number.ts";
import { COMMON_LISP } from "../objects/package.ts";
import { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { definitionOf } from "../runtime/definitions.ts";
import { FUNCTION } from "../types/classes.ts";
import {
  ALL_DOMAINS,
  type ArrayType,
  type Bound,
  Domain,
  type RangeType,
  type Type,
} from "../types/model.ts";
import { MALFORMED_TYPE, MalformedType, noFindings, parseSpecifier } from "../types/parsing.ts";
import type { Environment } from "./environment.ts";
import * as types from "./lattice.ts";
import type { StaticType } from "./lattice.ts";
import { noteTypeUse } from "./warnings/names.ts";
import { warnHere } from "./warnings/review.ts";

export type TypeTest =
  | { kind: "bits"; bits: number }
  | { kind: "integer"; low: bigint | undefined; high: bigint | undefined }
  /** Of a simple string: its element type is not NIL. */
  | { kind: "holdsCharacters" }
  /** `comparisons` are operators and bounds, all of which the float's value must pass. */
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

/**
 * How closely the test must follow the specifier. A declaration may be checked loosely, by a test
 * that more objects pass; "cheap" also leaves out whatever would need a call.
 */
export type Precision = "exact" | "loose" | "cheap";

const ALWAYS: TypeTest = { kind: "bits", bits: types.EVERYTHING };

/** The sets of domains that are told apart by their representation. */
const REPRESENTED: readonly (readonly [domains: number, bits: number])[] = [
  [Domain.integer, types.INTEGER],
  [Domain.ratio, types.RATIO],
  [Domain.single, types.SINGLE],
  [Domain.double, types.DOUBLE],
  [Domain.complex, types.COMPLEX],
  [Domain.character, types.CHARACTER],
  [Domain.null, types.NULL],
  [Domain.keyword | Domain.otherSymbol, types.SYMBOL],
  [Domain.cons, types.CONS],
  [Domain.array | Domain.classed, types.ARRAY | types.FUNCTION | types.STRUCTURE | types.OTHER],
];

/** Beyond these, the test would be more code than it is worth. */
const MOST_MEMBERS = 32;
const LARGEST_BOUND = 1n << 1024n;

/** The tests of the standard's type names, which cannot change. */
const standardTests: Record<Precision, Map<Value, TypeTest>> = {
  exact: new Map(),
  loose: new Map(),
  cheap: new Map(),
};

export function parseType(specifier: Value, env: Environment, precision: Precision): TypeTest {
  const known = standardTests[precision].get(specifier);
  if (known !== undefined) return known;
  const sources = new Map<Type, Value>();
  const findings = noFindings(env, sources);
  const type = parseSpecifier(specifier, findings);
  const general: TypeTest = { kind: "general", specifier };
  if (type instanceof MalformedType) {
    warnHere(env, "WARNING", MALFORMED_TYPE, type.part);
    return precision === "exact" ? general : ALWAYS;
  }
  if (findings.mentionsClass) {
    for (const part of sources.keys()) if (part.kind === "named") noteTypeUse(part.name, env);
  }
  const test = new Derivation(sources, precision).testOf(type) ?? general;
  if (
    specifier instanceof LispSymbol &&
    specifier.home === COMMON_LISP &&
    !findings.mentionsClass
  ) {
    standardTests[precision].set(specifier, test);
  }
  return test;
}

/** Its methods give `undefined` for a part that only TYPEP of what contains it can test. */
class Derivation {
  private readonly sources: Map<Type, Value>;
  private readonly precision: Precision;

  constructor(sources: Map<Type, Value>, precision: Precision) {
    this.sources = sources;
    this.precision = precision;
  }

  testOf(type: Type): TypeTest | undefined {
    return this.openCoded(type) ?? this.general(type);
  }

  private general(type: Type): TypeTest | undefined {
    if (this.precision === "cheap") return ALWAYS;
    const specifier = this.sources.get(type);
    return specifier === undefined ? undefined : { kind: "general", specifier };
  }

  /** For what a declaration says that is not checked, such as the parts of a cons. */
  private unlessExact(test: TypeTest): TypeTest | undefined {
    return this.precision === "exact" ? undefined : test;
  }

  private openCoded(type: Type): TypeTest | undefined {
    switch (type.kind) {
      case "domain":
        return domainTest(type.domains);
      case "range":
        return this.range(type);
      case "member":
        if (type.objects.length > MOST_MEMBERS) return undefined;
        return { kind: "member", objects: [...type.objects] };
      case "array":
        return arrayTest(type, this.precision);
      case "cons":
        return this.unlessExact({ kind: "bits", bits: types.CONS });
      case "complex":
        return (
          floatComplexTest(type.part) ?? this.unlessExact({ kind: "bits", bits: types.COMPLEX })
        );
      case "signature":
        return ALWAYS;
      case "built-in":
      case "named":
        return this.named(type.name);
      case "and":
      case "or":
        return this.junction(type.kind, type.parts);
      case "not": {
        const part = new Derivation(this.sources, "exact").testOf(type.part);
        if (this.precision !== "exact" && (part === undefined || mayCall(part))) return ALWAYS;
        return part && { kind: "not", part };
      }
      case "satisfies":
      case "class":
        return undefined;
    }
  }

  private named(name: LispSymbol): TypeTest | undefined {
    if (name === FUNCTION) return { kind: "bits", bits: types.FUNCTION };
    if (name.home === COMMON_LISP) return undefined;
    const layout = definitionOf(name, "STRUCTURE");
    if (layout instanceof StructureLayout) return { kind: "structure", layout };
    // A declaration may name a type that is defined later, or never.
    return definitionOf(name, "CLASS") === null ? this.unlessExact(ALWAYS) : undefined;
  }

  private range(type: RangeType): TypeTest | undefined {
    const plain = domainTest(type.domains);
    const direct = type.domains === Domain.integer ? integerTest(type) : floatTest(type);
    if (direct !== undefined || plain === undefined || this.precision === "exact") return direct;
    const general = this.general(type);
    return general === ALWAYS ? plain : general && { kind: "and", parts: [plain, general] };
  }

  private junction(kind: "and" | "or", members: readonly Type[]): TypeTest | undefined {
    if (kind === "or" && isEveryString(members)) return stringTest(members[0].simple);
    const parts: TypeTest[] = [];
    for (const member of members) {
      const part = this.testOf(member);
      if (part === undefined) return undefined;
      if (part !== ALWAYS || kind === "or") parts.push(part);
    }
    if (kind === "and" && parts.length === 0) return ALWAYS;
    return parts.length === 1 ? parts[0] : { kind, parts };
  }
}

function domainTest(domains: number): TypeTest | undefined {
  if (domains === ALL_DOMAINS) return ALWAYS;
  let bits = 0;
  for (const [mask, representation] of REPRESENTED) {
    if ((domains & mask) === mask) bits |= representation;
    else if ((domains & mask) !== 0) return undefined;
  }
  return { kind: "bits", bits };
}

/** Whether the test calls TYPEP, which may run a program's own predicate or meet an unknown type. */
export function mayCall(test: TypeTest): boolean {
  if (test.kind === "and" || test.kind === "or") return test.parts.some(mayCall);
  return test.kind === "not" ? mayCall(test.part) : test.kind === "general";
}

function integerTest(type: RangeType): TypeTest | undefined {
  const [low, high] = [type.low?.value, type.high?.value].map((limit) =>
    isInteger(limit) ? BigInt(limit) : undefined,
  );
  const huge = [low, high].some((limit) => limit && (limit < 0 ? -limit : limit) > LARGEST_BOUND);
  return huge ? undefined : { kind: "integer", low, high };
}

function floatTest({ domains, low, high }: RangeType): TypeTest | undefined {
  if (domains !== Domain.single && domains !== Domain.double) return undefined;
  const comparison = (operator: string, bound: Bound | undefined): [string, number][] =>
    bound && isFloat(bound.value)
      ? [[bound.exclusive ? operator : `${operator}=`, bound.value.value]]
      : [];
  const bits = domains === Domain.single ? types.SINGLE : types.DOUBLE;
  return { kind: "float", bits, comparisons: [...comparison(">", low), ...comparison("<", high)] };
}

function floatComplexTest(part: Type): TypeTest | undefined {
  if (part.kind !== "domain") return undefined;
  if (part.domains === Domain.single) return { kind: "bits", bits: types.SINGLE_COMPLEX };
  return part.domains === Domain.double ? { kind: "bits", bits: types.DOUBLE_COMPLEX } : undefined;
}

const STRING_ELEMENTS = [elementKinds.character, elementKinds.nil];

/** Whether these are the parts of STRING or SIMPLE-STRING, of any length. */
function isEveryString(parts: readonly Type[]): parts is readonly ArrayType[] {
  const simple = parts[0]?.kind === "array" && parts[0].simple;
  const fits = (part: Type, index: number): boolean =>
    part.kind === "array" &&
    part.simple === simple &&
    part.element === STRING_ELEMENTS[index] &&
    part.dimensions?.length === 1 &&
    part.dimensions[0] === undefined;
  return parts.length === STRING_ELEMENTS.length && parts.every(fits);
}

function stringTest(simple: boolean): TypeTest {
  const plain: TypeTest = { kind: "bits", bits: types.SIMPLE_STRING };
  const others = STRING_ELEMENTS.map((element): TypeTest => ({
    kind: "array",
    simple,
    element,
    dimensions: [undefined],
  }));
  return simple ? plain : { kind: "or", parts: [plain, ...others] };
}

function arrayTest(type: ArrayType, precision: Precision): TypeTest | undefined {
  const { simple, element } = type;
  if (element === elementKinds.nil) return undefined;
  const dimensions = type.dimensions && [...type.dimensions];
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
