/**
 * Division to a whole quotient. Each way of rounding truncates first, and may then move the
 * quotient one step away from zero, which takes the divisor off the remainder or adds it.
 */
import {
  DoubleFloat,
  type Float,
  type Integer,
  isFloat,
  isInteger,
  type Real,
  SingleFloat,
} from "../../objects/number.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { highHalf, lowHalf, multiplyHigh, signedWord } from "../../objects/words.ts";
import { defineFunction, defineValuesFunction } from "../../runtime/primitives.ts";
import { extraValues, twoValues } from "../../runtime/values.ts";
import { floatQuotient } from "./arithmetic.ts";
import { arithmeticError, checkReal, divisionByZero } from "./faults.ts";
import { DOUBLE, floatTrap, widerFormat } from "./formats.ts";
import {
  addIntegers,
  integerMagnitude,
  integerQuotient,
  integerRemainder,
  isOdd,
  multiplyIntegers,
  subtractIntegers,
  wholeToInteger,
} from "./integers.ts";
import { denominatorOf, makeRatio, numeratorOf } from "./rationals.ts";

type Rounding = "floor" | "ceiling" | "truncate" | "round";

/** `excess` has the sign of the remainder's magnitude less half the divisor's. */
function stepsAway(rounding: Rounding, negative: boolean, excess: number, odd: boolean): boolean {
  if (rounding === "floor") return negative;
  if (rounding === "ceiling") return !negative;
  return rounding === "round" && (excess > 0 || (excess === 0 && odd));
}

function divideFixnums(rounding: Rounding, x: number, y: number): Integer {
  const quotient = Math.trunc(x / y) + 0;
  const remainder = x - quotient * y;
  const negative = x < 0 !== y < 0;
  const excess = 2 * Math.abs(remainder) - Math.abs(y);
  if (remainder === 0 || !stepsAway(rounding, negative, excess, (quotient & 1) === 1)) {
    return twoValues(quotient, remainder);
  }
  return negative ? twoValues(quotient - 1, remainder + y) : twoValues(quotient + 1, remainder - y);
}

/** `x - quotient * y`. Below a fixnum `y`, it follows from the low 64 bits of each. */
function remainderAfter(x: Integer, y: Integer, quotient: Integer): Integer {
  if (typeof y !== "number") return subtractIntegers(x, multiplyIntegers(quotient, y));
  const low = lowHalf(quotient);
  const crossed = Math.imul(highHalf(quotient), y) + Math.imul(low, highHalf(y));
  const high = (highHalf(x) - multiplyHigh(low, y) - crossed) | 0;
  const difference = (lowHalf(x) >>> 0) - (Math.imul(low, y) >>> 0);
  return signedWord(difference < 0 ? (high - 1) | 0 : high, difference | 0);
}

function divideIntegers(rounding: Rounding, x: Integer, y: Integer): Integer {
  const quotient = integerQuotient(x, y);
  const remainder = remainderAfter(x, y, quotient);
  const negative = x < 0 !== y < 0;
  let excess = 0;
  if (rounding === "round") {
    const twice = integerMagnitude(addIntegers(remainder, remainder));
    excess = Number(subtractIntegers(twice, integerMagnitude(y)));
  }
  if (remainder === 0 || !stepsAway(rounding, negative, excess, excess === 0 && isOdd(quotient))) {
    return twoValues(quotient, remainder);
  }
  return negative
    ? twoValues(subtractIntegers(quotient, 1), addIntegers(remainder, y))
    : twoValues(addIntegers(quotient, 1), subtractIntegers(remainder, y));
}

/** Each step is rounded to the operands' format, so `(floor 1.0 0.1)` is 10, as `/` suggests. */
function divideFloats(rounding: Rounding, number: Real, divisor: Real): Integer {
  const format = widerFormat(number, divisor);
  const single = format !== DOUBLE;
  const x = format.convert(number);
  const y = format.convert(divisor);
  const exact = floatQuotient(x, y, number, divisor);
  const whole = Math.trunc(single ? Math.fround(exact) : exact) + 0;
  if (!Number.isFinite(whole)) {
    floatTrap(whole, rounding, number, divisor);
    arithmeticError("floating-point-invalid-operation", rounding, [number, divisor]);
  }
  let remainder = x;
  if (whole !== 0) remainder = single ? Math.fround(x - Math.fround(whole * y)) : x - whole * y;
  if (!Number.isFinite(remainder)) floatTrap(remainder, rounding, number, divisor);
  // Rounding can leave a remainder whose sign is not the dividend's.
  const negative = remainder < 0 !== y < 0;
  const excess = 2 * Math.abs(remainder) - Math.abs(y);
  let quotient = wholeToInteger(whole);
  if (remainder !== 0 && stepsAway(rounding, negative, excess, (whole & 1) === 1)) {
    quotient = addIntegers(quotient, negative ? -1 : 1);
    remainder += negative ? y : -y;
  }
  return twoValues(quotient, format.box(single ? Math.fround(remainder) : remainder));
}

function roundFloat(rounding: Rounding, number: Float): number {
  const { value } = number;
  let whole = Math.trunc(value) + 0;
  const excess = 2 * Math.abs(value - whole) - 1;
  if (value !== whole && stepsAway(rounding, value < 0, excess, (whole & 1) === 1)) {
    whole += value < 0 ? -1 : 1;
  }
  const rest = value - whole;
  const single = number instanceof SingleFloat;
  return twoValues(whole, single ? new SingleFloat(Math.fround(rest)) : new DoubleFloat(rest));
}

/** Returns the quotient and the remainder as two values. */
export function divideRounding(rounding: Rounding, number: Value, divisor: Optional): Integer {
  if (typeof number === "number" && typeof divisor === "number" && divisor !== 0) {
    return divideFixnums(rounding, number, divisor);
  }
  if (divisor === undefined && isFloat(number) && Math.abs(number.value) < 2 ** 52) {
    return roundFloat(rounding, number);
  }
  const x = checkReal(number);
  const y = divisor === undefined ? 1 : checkReal(divisor);
  if (isFloat(x) || isFloat(y)) return divideFloats(rounding, x, y);
  if (y === 0) return divisionByZero(rounding, x, y);
  if (isInteger(x) && isInteger(y)) return divideIntegers(rounding, x, y);
  const dividend = multiplyIntegers(numeratorOf(x), denominatorOf(y));
  const scaled = multiplyIntegers(numeratorOf(y), denominatorOf(x));
  const quotient = divideIntegers(rounding, dividend, scaled);
  const remainder = numeratorOf(extraValues[1] as Integer);
  const denominator = multiplyIntegers(denominatorOf(x), denominatorOf(y));
  return twoValues(quotient, makeRatio(remainder, denominator));
}

function divideToFloat(rounding: Rounding, number: Value, divisor: Optional): Value {
  const x = checkReal(number);
  const y = divisor === undefined ? 1 : checkReal(divisor);
  const quotient = divideRounding(rounding, x, y);
  const remainder = extraValues[1];
  const format = widerFormat(x, y);
  // A float that is rounded up to zero keeps its sign.
  const signed = quotient === 0 && rounding !== "round" && isFloat(x);
  const value = signed ? (0 * x.value) / Math.sign(format.convert(y)) : format.convert(quotient);
  return twoValues(format.box(value), remainder);
}

const DIVISION = "number &optional divisor";

for (const rounding of ["floor", "ceiling", "truncate", "round"] as const) {
  const whole = (x: Value, y: Optional): Value => divideRounding(rounding, x, y);
  const float = (x: Value, y: Optional): Value => divideToFloat(rounding, x, y);
  defineValuesFunction(rounding, DIVISION, whole, { returns: "integer" });
  defineValuesFunction(`f${rounding}`, DIVISION, float, { returns: "float" });
}

export function modulo(number: Value, divisor: Value): Value {
  if (typeof number === "number" && typeof divisor === "number" && divisor > 0) {
    const remainder = number - Math.trunc(number / divisor) * divisor;
    return remainder < 0 ? remainder + divisor : remainder;
  }
  if (isInteger(number) && isInteger(divisor) && divisor !== 0) {
    const remainder = integerRemainder(number, divisor);
    const opposed = remainder !== 0 && remainder < 0 !== divisor < 0;
    return opposed ? addIntegers(remainder, divisor) : remainder;
  }
  divideRounding("floor", number, divisor);
  return extraValues[1];
}

export function remainderOf(number: Value, divisor: Value): Value {
  if (isInteger(number) && isInteger(divisor) && divisor !== 0) {
    return integerRemainder(number, divisor);
  }
  divideRounding("truncate", number, divisor);
  return extraValues[1];
}

defineFunction("mod", "number divisor", modulo, { returns: "real" });
defineFunction("rem", "number divisor", remainderOf, { returns: "real" });
