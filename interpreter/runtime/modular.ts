/** Arithmetic on fixnums of more than 32 bits, for compiled code. */

/** The largest operand of `multiplyModulo`. */
export const MODULAR_LIMIT = 2 ** 50;

/** Multiplying by it splits a double into two of 26 bits, whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `left * right`, by Dekker's method. */
export function productError(left: number, right: number): number {
  const leftHigh = SPLITTER * left - (SPLITTER * left - left);
  const rightHigh = SPLITTER * right - (SPLITTER * right - right);
  const leftLow = left - leftHigh;
  const rightLow = right - rightHigh;
  const most = leftHigh * rightHigh - left * right + leftHigh * rightLow + leftLow * rightHigh;
  return most + leftLow * rightLow;
}

/** `(left * right + addend) mod modulus`. None of them is negative. */
export function multiplyModulo(
  left: number,
  right: number,
  addend: number,
  modulus: number,
): number {
  const quotient = Math.floor((left * right + addend) * (1 / modulus) + 0.5);
  if (modulus > 2 ** 31 || quotient > 2 ** 48) return multiplyWidely(left, right, addend, modulus);
  // The quotient is out by less than 0.7, so the rest fits 32 bits, and only those need be right.
  const rest = (Math.imul(left, right) + (addend | 0) - Math.imul(quotient, modulus)) | 0;
  return (rest + ((rest >> 31) & modulus)) | 0;
}

function multiplyWidely(left: number, right: number, addend: number, modulus: number): number {
  const factor = left < modulus ? left : left - Math.floor(left / modulus) * modulus;
  const product = factor * right;
  // The quotient may be out by one, which the last step mends.
  const quotient = Math.floor(product / modulus);
  const errors = productError(factor, right) - productError(quotient, modulus);
  const rest = product - quotient * modulus + errors + addend;
  return rest - Math.floor(rest / modulus) * modulus;
}

// Generated code calls these where an integer has more than 32 bits, which most never have. V8 leaves
// a call that has never run out of optimised code, but not a use of `Math`.

export function isSafe(integer: number): boolean {
  return Math.abs(integer) <= 9007199254740991;
}

export function floorQuotient(dividend: number, divisor: number): number {
  return Math.floor(dividend / divisor);
}
