/**
 * A word is the low 64 bits of an integer, as two signed 32-bit halves. They pass to and from a
 * `bigint` through one cell of memory, as V8 compiles that inline where `BigInt` and `Number` are
 * calls into its runtime.
 */
export const wordCell = new BigUint64Array(1);
const signedCell = new BigInt64Array(wordCell.buffer);
export const wordHalves = new Int32Array(wordCell.buffer);

wordCell[0] = 1n;
/** The indexes of the halves, which depend on the processor. */
export const HIGH = wordHalves[0];
export const LOW = 1 - HIGH;

const HALF = 2 ** 32;

export function lowHalf(integer: number | bigint): number {
  if (typeof integer === "number") return integer | 0;
  wordCell[0] = integer;
  return wordHalves[LOW];
}

export function highHalf(integer: number | bigint): number {
  if (typeof integer === "number") return Math.floor(integer / HALF) | 0;
  wordCell[0] = integer;
  return wordHalves[HIGH];
}

export function signedBig(high: number, low: number): bigint {
  wordHalves[HIGH] = high;
  wordHalves[LOW] = low;
  return signedCell[0];
}

/** The integer from 0 below 2^64 that has these halves. */
export function unsignedWord(high: number, low: number): number | bigint {
  if (high === 0) return low >>> 0;
  if (high >>> 21 === 0) return high * HALF + (low >>> 0);
  wordHalves[HIGH] = high;
  wordHalves[LOW] = low;
  return wordCell[0];
}

/** The integer from -2^63 below 2^63 that has these halves. */
export function signedWord(high: number, low: number): number | bigint {
  if (high === low >> 31) return low;
  const joined = high * HALF + (low >>> 0);
  return Math.abs(joined) <= Number.MAX_SAFE_INTEGER ? joined : signedBig(high, low);
}

export function isUnsignedWord(value: unknown): boolean {
  if (typeof value === "number") return value >= 0;
  return typeof value === "bigint" && BigInt.asUintN(64, value) === value;
}

/** Whether the value is a `bigint` that is a fixnum in other 64-bit Lisps. */
export function isLongFixnum(value: unknown): boolean {
  return typeof value === "bigint" && BigInt.asIntN(63, value) === value;
}

/** The high half of the product of two halves that are taken as unsigned. */
export function multiplyHigh(left: number, right: number): number {
  const lower =
    Math.imul(left >>> 16, right & 0xffff) + (Math.imul(left & 0xffff, right & 0xffff) >>> 16);
  const middle = Math.imul(left & 0xffff, right >>> 16) + (lower & 0xffff);
  return (Math.imul(left >>> 16, right >>> 16) + (lower >>> 16) + (middle >>> 16)) | 0;
}

/** The 32 bits of a word from `position` up. Zeros lie below the word, and `fill` above it. */
export function wordBits(fill: number, high: number, low: number, position: number): number {
  if (position <= 0) return position > -32 ? low << -position : 0;
  if (position < 32) return (low >>> position) | (high << -position);
  if (position === 32) return high;
  return position < 64 ? (high >>> position) | (fill << -position) : fill;
}

export function countHalfBits(half: number): number {
  const pairs = half - ((half >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
