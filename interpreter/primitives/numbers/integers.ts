/** Arithmetic on integers of either representation. Nothing here checks a type. */
import { type Integer, MOST_POSITIVE_FIXNUM, normalizeInteger } from "../../objects/number.ts";
import {
  highHalf,
  isUnsignedWord,
  lowHalf,
  multiplyHigh,
  signedBig,
  unsignedWord,
  wordBits,
} from "../../objects/words.ts";
import { productError } from "../../runtime/modular.ts";
import { INTEGER_BITS_LIMIT, integerTooLarge, reportIntegerSize } from "./faults.ts";

const SMALL_LIMIT = 1024;
const smallBigs: (bigint | undefined)[] = new Array<bigint | undefined>(SMALL_LIMIT);

/** Small factors and shift counts are remembered. */
export function toBig(value: Integer): bigint {
  if (typeof value === "bigint") return value;
  if (value >= 0 && value < SMALL_LIMIT) return (smallBigs[value] ??= BigInt(value));
  return signedBig(highHalf(value), value | 0);
}

/** The integer equal to a finite float that has no fraction. */
export function wholeToInteger(whole: number): Integer {
  return Math.abs(whole) <= MOST_POSITIVE_FIXNUM ? whole + 0 : BigInt(whole);
}

export function addIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === "number" && typeof right === "number") {
    const sum = left + right;
    if (Math.abs(sum) <= MOST_POSITIVE_FIXNUM) return sum;
  }
  return normalizeInteger(toBig(left) + toBig(right));
}

export function subtractIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === "number" && typeof right === "number") {
    const difference = left - right;
    if (Math.abs(difference) <= MOST_POSITIVE_FIXNUM) return difference;
  }
  return normalizeInteger(toBig(left) - toBig(right));
}

/** The product is below 2^64. */
function multiplyWords(left: number, right: number): Integer {
  const crossed = Math.imul(highHalf(left), right) + Math.imul(left, highHalf(right));
  return unsignedWord((multiplyHigh(left, right) + crossed) | 0, Math.imul(left, right));
}

export function multiplyIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === "number" && typeof right === "number") {
    const product = left * right;
    if (Math.abs(product) <= MOST_POSITIVE_FIXNUM) return product + 0;
    if (left > 0 && right > 0 && product < 2 ** 64 - 2 ** 12) return multiplyWords(left, right);
  } else if (left === 0 || right === 0) return 0;
  else if (left === 1) return right;
  else if (right === 1) return left;
  try {
    return toBig(left) * toBig(right);
  } catch (thrown) {
    return reportIntegerSize(thrown, "*");
  }
}

export function negateInteger(value: Integer): Integer {
  return typeof value === "number" ? 0 - value : -value;
}

export function integerMagnitude(value: Integer): Integer {
  return value < 0 ? negateInteger(value) : value;
}

/** Rounds towards zero. The divisor is not 0. */
export function integerQuotient(dividend: Integer, divisor: Integer): Integer {
  if (divisor === 1) return dividend;
  if (typeof dividend === "bigint") return normalizeInteger(dividend / toBig(divisor));
  // A quotient of safe integers is never close enough to a whole number to be rounded to it.
  return typeof divisor === "number" ? Math.trunc(dividend / divisor) + 0 : 0;
}

/** Has the sign of the dividend. The divisor is not 0. */
export function integerRemainder(dividend: Integer, divisor: Integer): Integer {
  if (typeof dividend === "bigint") return normalizeInteger(dividend % toBig(divisor));
  if (typeof divisor === "bigint") return dividend;
  // Exact, and much faster than `%`, which V8 gives to the C library outside 32 bits.
  return dividend - Math.trunc(dividend / divisor) * divisor + 0;
}

export function isOdd(value: Integer): boolean {
  return (lowHalf(value) & 1) === 1;
}

/** The number of bits in a whole number from 0 to 2^64. */
export function wholeLength(value: number): number {
  return value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
}

/** Any `bigint` below it converts to a finite double. */
const DOUBLE_LIMIT = 1n << 1023n;
const LONG = 1n << 32768n;
/** What was shifted off the last long number, as the next is usually about as long. */
let lastDropped = { count: 0, big: 0n };

function shortLength(value: bigint): number {
  const rounded = Number(value);
  if (rounded <= MOST_POSITIVE_FIXNUM) return wholeLength(rounded);
  const length = Math.round(Math.log2(rounded));
  const power = (bigPowers[length] ??= 1n << BigInt(length));
  return value < power ? length : length + 1;
}

const bigPowers = new Array<bigint | undefined>(1025);

/** The number of bits in a `bigint` that is not negative. A shift costs only what it leaves. */
export function bigLength(value: bigint): number {
  if (value < DOUBLE_LIMIT) return shortLength(value);
  let rest = value >> lastDropped.big;
  let { count } = lastDropped;
  if (rest === 0n) [rest, count] = [value, 0];
  if (rest < DOUBLE_LIMIT) return count + shortLength(rest);
  for (let step = rest < LONG ? 2 ** 14 : 2 ** 29; step >= 512; step /= 2) {
    const high = rest >> toBig(step);
    if (high !== 0n) [rest, count] = [high, count + step];
  }
  const length = count + shortLength(rest);
  lastDropped = { count: length - 512, big: toBig(length - 512) };
  return length;
}

export function integerLength(value: Integer): number {
  if (typeof value === "number") return wholeLength(value < 0 ? -1 - value : value);
  if (isUnsignedWord(value)) return 64 - Math.clz32(highHalf(value));
  return bigLength(value < 0n ? ~value : value);
}

const POWERS_OF_TWO = Float64Array.from({ length: 54 }, (_, index) => 2 ** index);

/** For an exponent from 0 to 53. */
export function smallPowerOfTwo(exponent: number): number {
  return POWERS_OF_TWO[exponent];
}

/** ASH. */
export function shiftInteger(value: Integer, count: Integer): Integer {
  if (typeof value === "number" && typeof count === "number") {
    if (count <= 0) return Math.floor(value / POWERS_OF_TWO[count < -53 ? 53 : 0 - count]);
    if (count <= 53) {
      const shifted = value * POWERS_OF_TWO[count];
      if (Math.abs(shifted) <= MOST_POSITIVE_FIXNUM) return shifted;
      if (shifted > 0 && shifted < 2 ** 64) return unsignedWord(highHalf(shifted), shifted | 0);
    }
  }
  if (value === 0) return 0;
  if (typeof count === "number" && count < 0 && count > -64 && isUnsignedWord(value)) {
    const high = highHalf(value);
    const low = lowHalf(value);
    return unsignedWord(wordBits(0, high, low, 32 - count), wordBits(0, high, low, -count));
  }
  if (count < -INTEGER_BITS_LIMIT) return value < 0 ? -1 : 0;
  if (count <= 0) return normalizeInteger(toBig(value) >> toBig(negateInteger(count)));
  try {
    return toBig(value) << toBig(count);
  } catch (thrown) {
    return reportIntegerSize(thrown, "ash");
  }
}

/** In doubles, for a small exponent that is not negative. */
export function powerBySquaring(base: number, exponent: number): number {
  let result = 1;
  for (let rest = exponent, square = base; rest > 0; rest >>= 1, square *= square) {
    if (rest & 1) result *= square;
  }
  return result;
}

/** The exponent is not negative. */
export function integerPower(base: Integer, exponent: Integer): Integer {
  if (exponent === 0 || base === 1) return 1;
  if (base === 0) return 0;
  if (base === -1) return isOdd(exponent) ? -1 : 1;
  const count = Number(exponent);
  if (typeof base === "number" && count < 53) {
    const result = powerBySquaring(base, count);
    if (Math.abs(result) <= MOST_POSITIVE_FIXNUM) return result;
  }
  if (base === 2 && count < INTEGER_BITS_LIMIT) return shiftInteger(1, count);
  const baseBits = typeof base === "number" ? Math.log2(Math.abs(base)) : integerLength(base) - 1;
  if (baseBits * count >= INTEGER_BITS_LIMIT) return integerTooLarge("expt");
  try {
    return normalizeInteger(toBig(base) ** toBig(exponent));
  } catch (thrown) {
    return reportIntegerSize(thrown, "expt");
  }
}

/** The argument is not negative. */
export function integerSquareRoot(value: Integer): Integer {
  if (typeof value === "bigint") {
    if (isUnsignedWord(value)) return wordSquareRoot(highHalf(value) >>> 0, lowHalf(value) >>> 0);
    return normalizeInteger(bigSquareRoot(value, bigLength(value)));
  }
  const root = Math.floor(Math.sqrt(value));
  return root * root > value ? root - 1 : root;
}

/** The root of the nearest double is out by one at most. */
function wordSquareRoot(high: number, low: number): number {
  const root = Math.floor(Math.sqrt(high * 2 ** 32 + low));
  const excess = high * 2 ** 32 - root * root + low - productError(root, root);
  return excess < 0 ? root - 1 : excess > 2 * root ? root + 1 : root;
}

/** One Newton step from the root of the upper half is never too small, and at most 1 too large. */
function bigSquareRoot(value: bigint, length: number): bigint {
  if (length <= 52) return BigInt(Math.floor(Math.sqrt(Number(value))));
  const dropped = (length - 3) >> 2;
  const shift = toBig(dropped);
  const upper = bigSquareRoot(value >> (shift + shift), length - 2 * dropped);
  const root = (upper << (shift - 1n)) + (value >> (shift + 1n)) / upper;
  return root * root > value ? root - 1n : root;
}
