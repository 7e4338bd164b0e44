/** A type specifier, parsed: the tree from which TYPEP makes predicates and SUBTYPEP reasons. */
import { type ElementKind, isArray } from "../objects/array.ts";
import { Character } from "../objects/character.ts";
import { Cons } from "../objects/cons.ts";
import {
  Complex,
  DoubleFloat,
  type Integer,
  isInteger,
  Ratio,
  type Real,
  SingleFloat,
} from "../objects/number.ts";
import { KEYWORD } from "../objects/package.ts";
import { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";

/** Every object lies in exactly one domain. A set of domains is a mask of these bits. */
export const Domain = {
  integer: 1,
  ratio: 2,
  single: 4,
  double: 8,
  complex: 16,
  character: 32,
  null: 64,
  keyword: 128,
  otherSymbol: 256,
  cons: 512,
  array: 1024,
  /** What only classes tell apart: functions, structures, instances, streams and the like. */
  classed: 2048,
} as const;

export const ALL_DOMAINS = 4095;
export const RATIONALS = Domain.integer | Domain.ratio;
export const FLOATS = Domain.single | Domain.double;
export const REALS = RATIONALS | FLOATS;

export function domainOf(value: Value): number {
  if (typeof value !== "object") {
    return typeof value === "function" ? Domain.classed : Domain.integer;
  }
  if (value === null) return Domain.null;
  if (value instanceof Cons) return Domain.cons;
  if (value instanceof LispSymbol) {
    return value.home === KEYWORD ? Domain.keyword : Domain.otherSymbol;
  }
  if (value instanceof DoubleFloat) return Domain.double;
  if (value instanceof SingleFloat) return Domain.single;
  if (value instanceof Character) return Domain.character;
  if (isArray(value)) return Domain.array;
  if (value instanceof Ratio) return Domain.ratio;
  return value instanceof Complex ? Domain.complex : Domain.classed;
}

export interface Bound {
  readonly value: Real;
  readonly exclusive: boolean;
}

export interface RangeType {
  readonly kind: "range";
  readonly domains: number;
  readonly low: Bound | undefined;
  readonly high: Bound | undefined;
}

/** The parser makes the bounds of an integer range inclusive integers. An absent one is infinite. */
export function integerLimits({ low, high }: RangeType): [least: Integer, most: Integer] {
  const [least, most] = [low?.value, high?.value];
  return [isInteger(least) ? least : -Infinity, isInteger(most) ? most : Infinity];
}

/** `undefined` stands for `*` throughout. */
export interface ArrayType {
  readonly kind: "array";
  readonly simple: boolean;
  readonly element: ElementKind | undefined;
  readonly dimensions: readonly (number | undefined)[] | undefined;
}

export type ClassType =
  /** A class that the kernel knows without CLOS, such as STREAM or STRUCTURE-OBJECT. */
  | { readonly kind: "built-in"; readonly name: LispSymbol }
  /** Looked up at each use: a structure, a class, or nothing yet. */
  | { readonly kind: "named"; readonly name: LispSymbol }
  | { readonly kind: "class"; readonly metaobject: Value };

export type AtomicType =
  | { readonly kind: "domain"; readonly domains: number }
  | { readonly kind: "member"; readonly objects: readonly Value[] }
  | { readonly kind: "complex"; readonly part: Type }
  | { readonly kind: "cons"; readonly car: Type; readonly cdr: Type }
  | { readonly kind: "satisfies"; readonly name: LispSymbol }
  /** What a list form of FUNCTION adds to FUNCTION, which no test can check. */
  | { readonly kind: "signature"; readonly specifier: Value }
  | RangeType
  | ArrayType
  | ClassType;

export type Type =
  | AtomicType
  | { readonly kind: "and"; readonly parts: readonly Type[] }
  | { readonly kind: "or"; readonly parts: readonly Type[] }
  | { readonly kind: "not"; readonly part: Type };

export function domainType(domains: number): Type {
  return { kind: "domain", domains };
}

export const EVERYTHING = domainType(ALL_DOMAINS);
export const NOTHING = domainType(0);

export function allOf(...parts: Type[]): Type {
  return { kind: "and", parts };
}

export function complementOf(part: Type): Type {
  return { kind: "not", part };
}
