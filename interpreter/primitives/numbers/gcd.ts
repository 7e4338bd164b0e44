/** Greatest common divisors, on which the speed of all ratio arithmetic rests. */
import { type Integer, MOST_POSITIVE_FIXNUM, normalizeInteger } from "../../objects/number.ts";
import { highHalf, lowHalf } from "../../objects/words.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { bigLength, toBig, wholeLength } from "./integers.ts";

export function integerGcd(left: Integer, right: Integer): Integer {
  if (typeof left === "number") {
    return typeof right === "number" ? fixnumGcd(left, right) : mixedGcd(right, left);
  }
  if (typeof right === "number") return mixedGcd(left, right);
  const first = left < 0n ? -left : left;
  const second = right < 0n ? -right : right;
  return first < second ? bigGcd(second, first) : bigGcd(first, second);
}

export function fixnumGcd(left: number, right: number): number {
  let larger = Math.abs(left);
  let smaller = Math.abs(right);
  while (larger > 0x7fffffff || smaller > 0x7fffffff) {
    if (smaller === 0) return larger;
    const remainder = larger - Math.floor(larger / smaller) * smaller;
    larger = smaller;
    smaller = remainder;
  }
  return wordGcd(larger | 0, smaller | 0);
}

function wordGcd(left: number, right: number): number {
  let larger = left;
  let smaller = right;
  while (smaller !== 0) {
    const remainder = (larger % smaller) | 0;
    larger = smaller;
    smaller = remainder;
  }
  return larger;
}

function mixedGcd(big: bigint, small: number): Integer {
  if (small === 0) return normalizeInteger(big < 0n ? -big : big);
  return small === 1 ? 1 : fixnumGcd(small, Number(big % toBig(small)));
}

const FIXNUM_LIMIT = BigInt(MOST_POSITIVE_FIXNUM);
const LEADING_BITS = 52;

function leadingBits(value: bigint, shift: bigint): number {
  const bits = value >> shift;
  return highHalf(bits) * 2 ** 32 + (lowHalf(bits) >>> 0);
}

/**
 * Lehmer's method: runs Euclid's algorithm on the leading bits, in floats, for as long as its
 * quotients are certain, and then applies all those steps to the whole numbers at once.
 */
function bigGcd(first: bigint, second: bigint): Integer {
  let larger = first;
  let smaller = second;
  let length = bigLength(larger);
  while (smaller > FIXNUM_LIMIT) {
    pollInterrupts();
    const shift = toBig(length - LEADING_BITS);
    let high = leadingBits(larger, shift);
    let low = leadingBits(smaller, shift);
    // The pair becomes (a larger + b smaller, c larger + d smaller).
    let a = 1;
    let b = 0;
    let c = 0;
    let d = 1;
    while (low + c > 0 && low + d > 0) {
      const quotient = Math.floor((high + a) / (low + c));
      if (quotient !== Math.floor((high + b) / (low + d))) break;
      const nextC = a - quotient * c;
      const nextD = b - quotient * d;
      const nextLow = high - quotient * low;
      a = c;
      b = d;
      high = low;
      c = nextC;
      d = nextD;
      low = nextLow;
    }
    const next = b === 0 ? larger % smaller : toBig(c) * larger + toBig(d) * smaller;
    larger = b === 0 ? smaller : toBig(a) * larger + toBig(b) * smaller;
    smaller = next;
    const leading = leadingBits(larger, shift);
    length = leading === 0 ? bigLength(larger) : length - LEADING_BITS + wholeLength(leading);
  }
  return mixedGcd(larger, Number(smaller));
}
