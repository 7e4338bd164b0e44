/** Modular multiplication of fixnums, for compiled code. */

/** The largest operand of `multiplyModulo`. */
export const MODULAR_LIMIT = 2 ** 35 - 1;

/** `(left * right + addend) mod modulus`, by halves of `right`, so that no step passes 2^53. */
export function multiplyModulo(
  left: number,
  right: number,
  addend: number,
  modulus: number,
): number {
  const high = Math.floor(right / 0x20000);
  const upper = left * high;
  const sum =
    (upper - Math.floor(upper / modulus) * modulus) * 0x20000 +
    left * (right - high * 0x20000) +
    addend;
  return sum - Math.floor(sum / modulus) * modulus;
}
