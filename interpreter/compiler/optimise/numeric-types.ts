/** The types of arithmetic results, by the rules of contagion. */
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";

const EXACT = types.RATIONAL | types.EXACT_COMPLEX;

export interface Range {
  readonly low: number;
  readonly high: number;
  readonly length?: number;
}

/** Whether each may be of the first kind while the other is of the second, either way round. */
function pairs(left: number, right: number, first: number, second: number): boolean {
  return (
    ((left & first) !== 0 && (right & second) !== 0) ||
    ((right & first) !== 0 && (left & second) !== 0)
  );
}

/**
 * The result of an operation on two numbers. `integers` is its result for two integers. Ratios and
 * complexes can give any integer.
 */
export function contagion(
  left: StaticType,
  right: StaticType,
  integers: () => StaticType,
): StaticType {
  const [a, b] = [left.bits, right.bits];
  let bits = 0;
  if (pairs(a, b, types.DOUBLE_COMPLEX, types.NUMBER)) bits |= types.DOUBLE_COMPLEX;
  if (pairs(a, b, types.COMPLEX, types.DOUBLE)) bits |= types.DOUBLE_COMPLEX;
  if (pairs(a, b, types.SINGLE_COMPLEX, EXACT | types.SINGLE | types.SINGLE_COMPLEX))
    bits |= types.SINGLE_COMPLEX;
  if (pairs(a, b, types.EXACT_COMPLEX, types.SINGLE)) bits |= types.SINGLE_COMPLEX;
  if (pairs(a, b, types.EXACT_COMPLEX, EXACT)) bits |= EXACT;
  if (pairs(a, b, types.DOUBLE, types.REAL)) bits |= types.DOUBLE;
  if (pairs(a, b, types.SINGLE, types.RATIONAL | types.SINGLE)) bits |= types.SINGLE;
  if (pairs(a, b, types.RATIO, types.RATIONAL)) bits |= types.RATIONAL;
  const others = types.ofBits(bits);
  return a & b & types.INTEGER ? types.union(others, integers()) : others;
}

/** The range that holds all these bounds. Zero times infinity counts as zero. */
export function spanning(...bounds: number[]): StaticType {
  const finite = bounds.map((bound) => (Number.isNaN(bound) ? 0 : bound + 0));
  return types.integerRange(Math.min(...finite), Math.max(...finite));
}

export function withLength(type: StaticType, length: number): StaticType {
  return length > 64 ? type : types.integerRange(type.low, type.high, length);
}

/**
 * The greatest length among the types, if one of them is a word. What is made of fixnums alone is
 * not said to be a word, since it is nearly always a fixnum too, and quicker as one.
 */
export function wordLength(...ranges: Range[]): number {
  const longest = Math.max(...ranges.map(({ length }) => length ?? Infinity));
  return longest > types.FIXNUM_LENGTH ? longest : Infinity;
}

function productLength(a: Range, b: Range): number {
  const [left, right] = [a.length ?? Infinity, b.length ?? Infinity];
  if (Math.max(left, right) > 32 && wordLength(a, b) === Infinity) return Infinity;
  return left + right + (a.low < 0 && b.low < 0 ? 1 : 0);
}

export const INTEGER_RESULTS: Record<"+" | "-" | "*", (left: Range, right: Range) => StaticType> = {
  "+": (a, b) => types.integerRange(a.low + b.low, a.high + b.high, wordLength(a, b) + 1),
  "-": (a, b) => types.integerRange(a.low - b.high, a.high - b.low, wordLength(a, b) + 1),
  "*": (a, b) =>
    withLength(
      spanning(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high),
      productLength(a, b),
    ),
};

/** The type with its integers limited to fixnums, as they are after a test for that. */
export function fixnumsOf(type: StaticType): StaticType {
  return types.intersection(type, types.integerRange(-types.SAFE, types.SAFE));
}
