/**
 * What the compiler knows about a value: the representations it may have, and for some of them a
 * little more. Every static type is an upper bound, never a promise that a value can occur.
 */
import { type ElementKind, LispArray } from "../objects/array.ts";
import { Character } from "../objects/character.ts";
import { Cons } from "../objects/cons.ts";
import type { StructureLayout } from "../objects/instance.ts";
import {
  Complex,
  DoubleFloat,
  type Integer,
  isInteger,
  Ratio,
  SingleFloat,
} from "../objects/number.ts";
import { LispString } from "../objects/string.ts";
import { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { integerLength, wholeLength } from "../primitives/numbers/integers.ts";

export const NULL = 1 << 0;
/** A symbol other than NIL. */
export const SYMBOL = 1 << 1;
export const CONS = 1 << 2;
export const INTEGER = 1 << 3;
export const RATIO = 1 << 4;
export const SINGLE = 1 << 5;
export const DOUBLE = 1 << 6;
export const EXACT_COMPLEX = 1 << 7;
export const CHARACTER = 1 << 8;
export const SIMPLE_STRING = 1 << 9;
export const SIMPLE_VECTOR = 1 << 10;
/** A `LispArray`. */
export const OTHER_ARRAY = 1 << 11;
export const FUNCTION = 1 << 12;
export const STRUCTURE = 1 << 13;
export const SINGLE_COMPLEX = 1 << 14;
export const DOUBLE_COMPLEX = 1 << 15;
export const OTHER = 1 << 16;

export const FLOAT_COMPLEX = SINGLE_COMPLEX | DOUBLE_COMPLEX;
export const COMPLEX = EXACT_COMPLEX | FLOAT_COMPLEX;
export const FLOAT = SINGLE | DOUBLE;
export const RATIONAL = INTEGER | RATIO;
export const REAL = RATIONAL | FLOAT;
export const NUMBER = REAL | COMPLEX;
export const ARRAY = SIMPLE_STRING | SIMPLE_VECTOR | OTHER_ARRAY;
export const EVERYTHING = (OTHER << 1) - 1;

export const SAFE = Number.MAX_SAFE_INTEGER;

export interface StaticType {
  readonly bits: number;
  /** The bounds of the integers in the type: each a fixnum, or infinite. */
  readonly low: number;
  readonly high: number;
  /** No integer in the type has a greater INTEGER-LENGTH. This bounds bignums, as those cannot. */
  readonly length: number;
  /** If present, every array in the type is simple and of this element kind. */
  readonly element: ElementKind | undefined;
  /** If present, every structure in the type has this layout or one that includes it. */
  readonly structure: StructureLayout | undefined;
}

export function ofBits(bits: number): StaticType {
  const [low, high] = bits & INTEGER ? [-Infinity, Infinity] : [Infinity, -Infinity];
  return { bits, low, high, length: Math.max(high, 0), element: undefined, structure: undefined };
}

export const ANY = ofBits(EVERYTHING);
/** The type of a form that never returns. */
export const NEVER = ofBits(0);
export const BOOLEAN = ofBits(NULL | SYMBOL);

export const FIXNUM_LENGTH = 53;
/** A greater length counts as unbounded. */
const LONGEST = 64;

/** Bounds beyond the fixnums are inexact as doubles, so they are widened. */
export function integerRange(low: number, high: number, length = Infinity): StaticType {
  if (low > high) return NEVER;
  const limit = length < FIXNUM_LENGTH ? 2 ** length : Infinity;
  const least = Math.max(low >= -SAFE ? Math.min(low, SAFE) : -Infinity, -limit);
  const most = Math.min(high <= SAFE ? Math.max(high, -SAFE) : Infinity, limit - 1);
  const known = Math.min(lengthWithin(least, most), length);
  return {
    bits: INTEGER,
    low: least,
    high: most,
    length: known <= LONGEST ? known : Infinity,
    element: undefined,
    structure: undefined,
  };
}

/** The integers between exact bounds, of which an absent one is infinite. */
export function integersBetween(low: Integer | undefined, high: Integer | undefined): StaticType {
  const bounded = low !== undefined && high !== undefined;
  const length = bounded ? Math.max(integerLength(low), integerLength(high)) : Infinity;
  return integerRange(Number(low ?? -Infinity), Number(high ?? Infinity), length);
}

export const INDEX = integerRange(0, 2 ** 32);

function commonDetail<Detail>(
  mask: number,
  left: StaticType,
  right: StaticType,
  detail: (type: StaticType) => Detail | undefined,
): Detail | undefined {
  // A detail of a representation that neither has would come and go, and inference never settle.
  if ((left.bits & mask) === 0) return right.bits & mask ? detail(right) : undefined;
  return (right.bits & mask) === 0 || detail(left) === detail(right) ? detail(left) : undefined;
}

export function union(left: StaticType, right: StaticType): StaticType {
  if (left === right || right.bits === 0 || left === ANY) return left;
  if (left.bits === 0 || right === ANY) return right;
  return {
    bits: left.bits | right.bits,
    low: Math.min(left.low, right.low),
    high: Math.max(left.high, right.high),
    length: Math.max(left.length, right.length),
    element: commonDetail(ARRAY, left, right, (type) => type.element),
    structure: commonDetail(STRUCTURE, left, right, (type) => type.structure),
  };
}

function lengthWithin(low: number, high: number): number {
  const largest = Math.max(high, -1 - low);
  return largest <= SAFE ? wholeLength(largest) : Infinity;
}

export function intersection(left: StaticType, right: StaticType): StaticType {
  if (left === ANY) return right;
  if (right === ANY) return left;
  const low = Math.max(left.low, right.low);
  const high = Math.min(left.high, right.high);
  const bits = left.bits & right.bits & (low > high ? ~INTEGER : EVERYTHING);
  return {
    bits,
    low: bits & INTEGER ? low : Infinity,
    high: bits & INTEGER ? high : -Infinity,
    length: bits & INTEGER ? Math.min(left.length, right.length, lengthWithin(low, high)) : 0,
    element: right.element ?? left.element,
    structure: right.structure ?? left.structure,
  };
}

export function sameType(left: StaticType, right: StaticType): boolean {
  return (
    left.bits === right.bits &&
    left.low === right.low &&
    left.high === right.high &&
    left.length === right.length &&
    left.element === right.element &&
    left.structure === right.structure
  );
}

/** Whether the type has values, and only ones with these representations. */
export function isOnly(type: StaticType, bits: number): boolean {
  return type.bits !== 0 && (type.bits & ~bits) === 0;
}

export function isWithin(type: StaticType, low: number, high: number): boolean {
  return type.bits === INTEGER && type.low >= low && type.high <= high;
}

export function isFixnum(type: StaticType): boolean {
  return isWithin(type, -SAFE, SAFE);
}

/** The value, if the type holds exactly one fixnum. */
export function knownFixnum(type: StaticType): number | undefined {
  return isFixnum(type) && type.low === type.high ? type.low : undefined;
}

const CLASS_BITS: readonly (readonly [abstract new (...args: never[]) => object, number])[] = [
  [LispSymbol, SYMBOL],
  [Cons, CONS],
  [LispString, SIMPLE_STRING],
  [Character, CHARACTER],
  [DoubleFloat, DOUBLE],
  [SingleFloat, SINGLE],
  [Ratio, RATIO],
  [Array, SIMPLE_VECTOR],
  [Function, FUNCTION],
];
const CLASS_TYPES = CLASS_BITS.map(([Class, bits]) => [Class, ofBits(bits)] as const);
const NULL_TYPE = ofBits(NULL);

export function typeOfConstant(value: Value): StaticType {
  if (value === null) return NULL_TYPE;
  if (isInteger(value)) return integersBetween(value, value);
  if (value instanceof Complex) {
    if (value.real instanceof DoubleFloat) return ofBits(DOUBLE_COMPLEX);
    return ofBits(value.real instanceof SingleFloat ? SINGLE_COMPLEX : EXACT_COMPLEX);
  }
  if (value instanceof LispArray) {
    return { ...ofBits(OTHER_ARRAY), element: value.simple ? value.kind : undefined };
  }
  return CLASS_TYPES.find(([Class]) => value instanceof Class)?.[1] ?? ofBits(STRUCTURE | OTHER);
}
