/** The two float formats, and correctly rounded conversion between them and the rationals. */
import {
  Complex,
  DoubleFloat,
  type Float,
  type Integer,
  isFloat,
  type LispNumber,
  Ratio,
  type Rational,
  type Real,
  SingleFloat,
} from "../../objects/number.ts";
import type { Value } from "../../objects/value.ts";
import { arithmeticError, checkReal, isMasked } from "./faults.ts";
import { bigLength, shiftInteger, toBig, wholeToInteger } from "./integers.ts";
import { denominatorOf, numeratorOf } from "./rationals.ts";

export interface FloatFormat {
  /** The bits of the significand, with the hidden one. */
  readonly digits: number;
  /** The least positive float is 2 to this power. */
  readonly leastExponent: number;
  readonly largest: number;
  round(value: number): number;
  /** The value must be rounded already. */
  box(value: number): Float;
  /** Signals FLOATING-POINT-OVERFLOW for a number outside the format's range. */
  convert(value: Real): number;
}

export const SINGLE: FloatFormat = {
  digits: 24,
  leastExponent: -149,
  largest: 3.4028234663852886e38,
  round: Math.fround,
  box: (value) => new SingleFloat(value),
  convert: toSingle,
};

export const DOUBLE: FloatFormat = {
  digits: 53,
  leastExponent: -1074,
  largest: Number.MAX_VALUE,
  round: (value) => value,
  box: (value) => new DoubleFloat(value),
  convert: toDouble,
};

/** The format of an irrational function's result for this argument. */
export function formatOf(value: LispNumber): FloatFormat {
  return (value instanceof Complex ? value.real : value) instanceof DoubleFloat ? DOUBLE : SINGLE;
}

export function widerFormat(left: LispNumber, right: LispNumber): FloatFormat {
  return formatOf(left) === DOUBLE ? DOUBLE : formatOf(right);
}

/** False only for what holds an infinity or a NaN. */
export function isFiniteNumber(value: Value): boolean {
  if (value instanceof Complex) {
    return isFiniteNumber(value.real) && isFiniteNumber(value.imaginary);
  }
  return !isFloat(value) || Number.isFinite(value.value);
}

/** For a result that is not finite: signals the trap, unless an operand was not finite either. */
export function floatTrap(result: number, operation: string, ...operands: Value[]): number {
  if (!operands.every(isFiniteNumber)) return result;
  const type = Number.isNaN(result)
    ? "floating-point-invalid-operation"
    : "floating-point-overflow";
  // A masked division by zero has given an infinity, which is no overflow.
  const divisor = operation === "/" ? operands[1] : undefined;
  const byZero =
    divisor === 0 || (divisor !== undefined && isFloat(divisor) && divisor.value === 0);
  if (isMasked(type) || (byZero && !Number.isNaN(result))) return result;
  return arithmeticError(type, operation, operands);
}

/** Rounds and boxes the result of an operation, which is named only to report a trap. */
export function floatResult(
  format: FloatFormat,
  value: number,
  operation: string,
  first: Value,
  second?: Value,
): Float {
  const rounded = format === DOUBLE ? value : Math.fround(value);
  if (rounded - rounded !== 0) trapResult(rounded, operation, first, second);
  return format === DOUBLE ? new DoubleFloat(rounded) : new SingleFloat(rounded);
}

/** Apart, to keep `floatResult` small enough for V8 to compile in line. */
function trapResult(result: number, operation: string, first: Value, second?: Value): void {
  floatTrap(result, operation, ...(second === undefined ? [first] : [first, second]));
}

const bytes = new DataView(new ArrayBuffer(8));

/** For an exponent from -1022 to 1023. */
function powerOfTwo(exponent: number): number {
  bytes.setUint32(0, (exponent + 1023) << 20);
  bytes.setUint32(4, 0);
  return bytes.getFloat64(0);
}

/** The e for which a finite value other than zero is from 2^(e-1) up to 2^e in magnitude. */
export function binaryExponent(value: number): number {
  bytes.setFloat64(0, value);
  const field = (bytes.getUint32(0) >>> 20) & 0x7ff;
  return field === 0 ? binaryExponent(value * 2 ** 64) - 64 : field - 1022;
}

/** The value times 2 to the power, rounded once. */
export function scaleDouble(value: number, exponent: number): number {
  if (exponent >= -1022 && exponent <= 1023) return value * powerOfTwo(exponent);
  if (value === 0 || !Number.isFinite(value)) return value;
  const own = binaryExponent(value);
  const target = Math.max(-1100, Math.min(own + exponent, 1100));
  const fraction = value * powerOfTwo(-(own >> 1)) * powerOfTwo((own >> 1) - own);
  return fraction * powerOfTwo(target >> 1) * powerOfTwo(target - (target >> 1));
}

/** The float nearest to a quotient, ties to even, or an infinity. The denominator is positive. */
export function roundQuotient(numerator: bigint, denominator: bigint, format: FloatFormat): number {
  if (numerator < 0n) return -roundQuotient(-numerator, denominator, format);
  if (numerator === 0n) return 0;
  const estimate = bigLength(numerator) - bigLength(denominator) - format.digits;
  if (estimate > 1024) return Infinity;
  for (let exponent = Math.max(estimate, format.leastExponent); ; exponent++) {
    const dividend = exponent < 0 ? numerator << toBig(-exponent) : numerator;
    const divisor = exponent > 0 ? denominator << toBig(exponent) : denominator;
    const quotient = dividend / divisor;
    if (quotient >> toBig(format.digits) !== 0n) continue;
    const excess = (dividend - quotient * divisor) * 2n - divisor;
    const up = excess > 0n || (excess === 0n && (quotient & 1n) === 1n);
    return format.round(scaleDouble(Number(quotient) + (up ? 1 : 0), exponent));
  }
}

/** An infinity where the number is too large. */
export function nearestDouble(value: Real): number {
  if (typeof value !== "object") return Number(value);
  if (!(value instanceof Ratio)) return value.value;
  const { numerator, denominator } = value;
  if (typeof numerator === "number" && typeof denominator === "number") {
    return numerator / denominator;
  }
  return roundQuotient(toBig(numerator), toBig(denominator), DOUBLE);
}

/** An infinity where the number is too large. */
export function nearestSingle(value: Real): number {
  if (typeof value === "number") return Math.fround(value);
  if (isFloat(value)) return Math.fround(value.value);
  const double = nearestDouble(value);
  // Rounding twice can only go wrong when the double lies halfway between two singles.
  const above = Math.fround(double * (1 + Number.EPSILON));
  if (above === Math.fround(double * (1 - Number.EPSILON))) return above;
  return roundQuotient(toBig(numeratorOf(value)), toBig(denominatorOf(value)), SINGLE);
}

/** Correctly rounded. Signals an error unless the value is a real within the format's range. */
export function toDouble(value: Value): number {
  if (typeof value === "number") return value;
  return isFloat(value) ? value.value : convertToDouble(value);
}

function convertToDouble(value: Value): number {
  const result = nearestDouble(checkReal(value));
  return Number.isFinite(result) ? result : floatTrap(result, "float", value);
}

/** Correctly rounded. Signals an error unless the value is a real within the format's range. */
export function toSingle(value: Value): number {
  if (typeof value === "number") return Math.fround(value);
  return value instanceof SingleFloat ? value.value : convertToSingle(value);
}

function convertToSingle(value: Value): number {
  const result = nearestSingle(checkReal(value));
  return Number.isFinite(result) ? result : floatTrap(result, "float", value);
}

export function convertFloat(value: Real, format: FloatFormat): Float {
  return format.box(format.convert(value));
}

/** The value of a float that is neither an infinity nor a NaN. */
export function finiteValue(float: Float, operation: string): number {
  if (Number.isFinite(float.value)) return float.value;
  return arithmeticError("floating-point-invalid-operation", operation, [float]);
}

/** The exponent of the last bit of a finite value other than zero, in that format. */
export function unitExponent(value: number, format: FloatFormat): number {
  return Math.max(binaryExponent(value) - format.digits, format.leastExponent);
}

/** The value is finite. */
export function doubleToRational(value: number): Rational {
  if (Number.isInteger(value)) return wholeToInteger(value);
  let exponent = unitExponent(value, DOUBLE);
  let significand = scaleDouble(value, -exponent);
  for (; (significand & 1) === 0; exponent++) significand /= 2;
  const denominator: Integer = shiftInteger(1, -exponent);
  return new Ratio(significand, denominator);
}

export function toRational(value: Real): Rational {
  return isFloat(value) ? doubleToRational(finiteValue(value, "rational")) : value;
}

/** The next float of the format above a finite one. */
export function nextFloat(value: number, format: FloatFormat): number {
  if (value === 0) return scaleDouble(1, format.leastExponent);
  const step = scaleDouble(1, unitExponent(value, format));
  // Below a power of two in magnitude, floats stand twice as close.
  const half = format.round(value + step / 2);
  return half > value && half < value + step ? half : format.round(value + step);
}

export function hasMinusSign(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

export function copySign(magnitude: number, sign: number): number {
  return hasMinusSign(sign) ? -Math.abs(magnitude) : Math.abs(magnitude);
}
