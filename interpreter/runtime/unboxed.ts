/** What arithmetic in compiled code calls, other than the primitives themselves. */
import { DoubleFloat, SingleFloat } from "../objects/number.ts";
import type { Value } from "../objects/value.ts";

// In a place that can hold no integer, a JavaScript number is free to mean a float of one format.

export function bareDouble(value: Value): Value {
  return value instanceof DoubleFloat ? value.value : value;
}

export function bareSingle(value: Value): Value {
  return value instanceof SingleFloat ? value.value : value;
}

export function boxedDouble(value: Value): Value {
  return typeof value === "number" ? new DoubleFloat(value) : value;
}

export function boxedSingle(value: Value): Value {
  return typeof value === "number" ? new SingleFloat(value) : value;
}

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
