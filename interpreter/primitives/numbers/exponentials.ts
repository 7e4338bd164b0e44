/** EXP, LOG, EXPT and SQRT. All work in doubles and round once to the format of the result. */
import {
  Complex,
  DoubleFloat,
  type Integer,
  isFloat,
  isInteger,
  type LispNumber,
  Ratio,
  type Rational,
  type Real,
  SingleFloat,
} from "../../objects/number.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import {
  divide,
  imaginaryPart,
  isNegative,
  isPositive,
  isZero,
  multiply,
  realPart,
} from "./arithmetic.ts";
import { complexExp, complexLog, complexSqrt, type Point } from "./complex-plane.ts";
import { doublePower } from "./double-power.ts";
import {
  arithmeticError,
  checkNumber,
  divisionByZero,
  INTEGER_BITS_LIMIT,
  integerTooLarge,
  isMasked,
} from "./faults.ts";
import {
  type FloatFormat,
  floatResult,
  formatOf,
  nearestDouble,
  scaleDouble,
  SINGLE,
  toDouble,
  widerFormat,
} from "./formats.ts";
import {
  integerLength,
  integerMagnitude,
  integerPower,
  isOdd,
  powerBySquaring,
  shiftInteger,
} from "./integers.ts";
import {
  denominatorOf,
  divideRationals,
  multiplyRationals,
  numeratorOf,
  reducedRatio,
  subtractRationals,
} from "./rationals.ts";

export function complexResult(
  format: FloatFormat,
  [real, imaginary]: Point,
  operation: string,
  first: Value,
  second?: Value,
): Complex {
  return new Complex(
    floatResult(format, real, operation, first, second),
    floatResult(format, imaginary, operation, first, second),
  );
}

/** Roughly the binary logarithm of the magnitude. */
function magnitudeBits(value: Rational): number {
  if (value === 0) return -Infinity;
  return integerLength(numeratorOf(value)) - integerLength(denominatorOf(value));
}

/**
 * The point x + iy as doubles, divided by 2 to an even power. That power is 0 unless the parts
 * are rationals outside the range of doubles.
 */
export function scaledPoint(x: Real, y: Real): [x: number, y: number, exponent: number] {
  const bits = isFloat(x) || isFloat(y) ? 0 : Math.max(magnitudeBits(x), magnitudeBits(y));
  if (isFloat(x) || isFloat(y) || Math.abs(bits) < 1000 || bits === -Infinity) {
    return [toDouble(x), toDouble(y), 0];
  }
  const exponent = bits & ~1;
  const factor = bits < 0 ? shiftInteger(1, -exponent) : new Ratio(1, shiftInteger(1, exponent));
  const scale = (part: Rational): number => nearestDouble(multiplyRationals(part, factor));
  return [scale(x), scale(y), exponent];
}

function sqrt(argument: Value): LispNumber {
  if (argument instanceof DoubleFloat && argument.value >= 0) {
    return new DoubleFloat(Math.sqrt(argument.value));
  }
  const plain = argument instanceof SingleFloat ? argument.value : argument;
  if (typeof plain === "number" && plain >= 0)
    return new SingleFloat(Math.fround(Math.sqrt(plain)));
  const number = checkNumber(argument);
  const format = formatOf(number);
  const [x, y, exponent] = scaledPoint(realPart(number), imaginaryPart(number));
  const unscale = (part: number): number => scaleDouble(part, exponent / 2);
  if (!(number instanceof Complex) && !(x < 0)) {
    return floatResult(format, unscale(Math.sqrt(x)), "sqrt", number);
  }
  const [real, imaginary] = complexSqrt(x, y);
  return complexResult(format, [unscale(real), unscale(imaginary)], "sqrt", number);
}

function exp(argument: Value): LispNumber {
  const number = checkNumber(argument);
  const format = formatOf(number);
  if (!(number instanceof Complex)) {
    return floatResult(format, Math.exp(nearestDouble(number)), "exp", number);
  }
  const point = complexExp(toDouble(number.real), toDouble(number.imaginary));
  return complexResult(format, point, "exp", number);
}

/** The natural logarithm of a positive real. */
export function realLog(number: Real): number {
  if (typeof number === "number" || isFloat(number)) return Math.log(nearestDouble(number));
  const [x, , exponent] = scaledPoint(number, 0);
  if (exponent === 0 && number instanceof Ratio && x > 0.5 && x < 2) {
    return Math.log1p(nearestDouble(subtractRationals(number, 1)));
  }
  return Math.log(x) + exponent * Math.LN2;
}

function logPoint(number: LispNumber): Point {
  if (!(number instanceof Complex) && isPositive(number)) return [realLog(number), 0];
  const [x, y, exponent] = scaledPoint(realPart(number), imaginaryPart(number));
  const [real, imaginary] = complexLog(x, y);
  return [real + exponent * Math.LN2, imaginary];
}

/** Through binary logarithms, so that powers of two give whole results. */
function logInBase(number: Real, base: Real): number {
  const binary = (value: Real): number => {
    if (value instanceof Ratio && Math.abs(magnitudeBits(value)) <= 1) {
      return realLog(value) / Math.LN2;
    }
    const [x, , exponent] = scaledPoint(value, 0);
    return Math.log2(x) + exponent;
  };
  const plain = nearestDouble(number);
  if (nearestDouble(base) === 10 && plain > 1e-300 && plain < 1e300) {
    if (!(number instanceof Ratio)) return Math.log10(plain);
  }
  return binary(number) / binary(base);
}

function isOffAxis(number: LispNumber): boolean {
  return number instanceof Complex || isNegative(number);
}

function log(argument: Value, baseArgument: Optional): LispNumber {
  const number = checkNumber(argument);
  if (baseArgument === undefined) {
    if (isZero(number)) {
      if (!isFloat(number) || !isMasked("division-by-zero")) return divisionByZero("log", number);
      return formatOf(number).box(-Infinity);
    }
    if (isOffAxis(number)) return complexResult(formatOf(number), logPoint(number), "log", number);
    return floatResult(formatOf(number), realLog(realPart(number)), "log", number);
  }
  const base = checkNumber(baseArgument);
  const format = widerFormat(number, base);
  if (isZero(base)) return format.box(0);
  const [c, d] = logPoint(base);
  if (isZero(number) || (c === 0 && d === 0)) return divisionByZero("log", number, base);
  if (!isOffAxis(number) && !isOffAxis(base)) {
    return floatResult(format, logInBase(realPart(number), realPart(base)), "log", number, base);
  }
  const [a, b] = logPoint(number);
  const norm = c * c + d * d;
  const point: Point = d === 0 ? [a / c, b / c] : [(a * c + b * d) / norm, (b * c - a * d) / norm];
  return complexResult(format, point, "log", number, base);
}

function rationalPower(base: Rational, power: Integer): LispNumber {
  if (base === 0 && power < 0) return divisionByZero("expt", base, power);
  const count = integerMagnitude(power);
  const factor = power < 0 ? divideRationals(1, base) : base;
  const numerator = integerPower(numeratorOf(factor), count);
  return reducedRatio(numerator, integerPower(denominatorOf(factor), count));
}

function complexIntegerPower(base: Complex, power: Integer): LispNumber {
  const { real, imaginary } = base;
  const count = integerMagnitude(power);
  const unit = real === 0 && (imaginary === 1 || imaginary === -1);
  if (!isFloat(real) && !unit && count > INTEGER_BITS_LIMIT) return integerTooLarge("expt");
  if (power === 0) {
    const { box } = formatOf(base);
    return isFloat(real) ? new Complex(box(1), box(0)) : 1;
  }
  // Inverting last is more exact, but a high power of a float could overflow on the way.
  const invertFirst = power < -8 && isFloat(real);
  let square = invertFirst ? divide(1, base) : base;
  let result: LispNumber = 1;
  for (let rest = count; ; square = multiply(square, square)) {
    pollInterrupts();
    if (isOdd(rest)) result = result === 1 ? square : multiply(result, square);
    rest = shiftInteger(rest, -1);
    if (rest === 0) return power < 0 && !invertFirst ? divide(1, result) : result;
  }
}

/** Unlike `Math.pow`, it makes 1 of 1 to any power. */
function floatPower(base: number, power: number): number {
  if (power === 2) return base * base;
  if (power === (power | 0)) return doublePower(base, power);
  return base === 1 ? 1 : Math.pow(base, power);
}

function exptInteger(base: LispNumber, power: Integer): LispNumber {
  if (isInteger(base) && power >= 0) return integerPower(base, power);
  if (base instanceof Complex) return complexIntegerPower(base, power);
  if (!isFloat(base)) return rationalPower(base, power);
  if (base.value === 0 && power < 0) return divisionByZero("expt", base, power);
  if (base instanceof SingleFloat && typeof power === "number" && power >= 0 && power < 64) {
    // A double has precision to spare for the few roundings.
    return floatResult(SINGLE, powerBySquaring(base.value, power), "expt", base, power);
  }
  // A bignum loses its parity as a double, so the sign is settled apart.
  const value =
    typeof power === "number"
      ? floatPower(base.value, power)
      : floatPower(Math.abs(base.value), Number(power)) *
        (isOdd(power) ? Math.sign(base.value) : 1);
  return floatResult(formatOf(base), value, "expt", base, power);
}

function exptZero(base: LispNumber, power: LispNumber): LispNumber {
  if (isZero(power)) return arithmeticError("arithmetic-error", "expt", [base, power]);
  if (!isPositive(realPart(power))) return divisionByZero("expt", base, power);
  if (base instanceof Complex || power instanceof Complex) return multiply(base, power);
  return widerFormat(base, power).box(0);
}

function expt(baseArgument: Value, powerArgument: Value): LispNumber {
  const base = checkNumber(baseArgument);
  const power = checkNumber(powerArgument);
  if (isInteger(power)) return exptInteger(base, power);
  if (isZero(base)) return exptZero(base, power);
  const format = widerFormat(base, power);
  const c = toDouble(realPart(power));
  const d = toDouble(imaginaryPart(power));
  if (!(base instanceof Complex || power instanceof Complex)) {
    const [x, , exponent] = scaledPoint(base, 0);
    const length = floatPower(Math.abs(x), c) * (exponent === 0 ? 1 : 2 ** (exponent * c));
    if (!(x < 0) || Number.isInteger(c)) {
      return floatResult(format, x < 0 && c % 2 !== 0 ? -length : length, "expt", base, power);
    }
    const point: Point = [length * Math.cos(c * Math.PI), length * Math.sin(c * Math.PI)];
    return complexResult(format, point, "expt", base, power);
  }
  const [a, b] = logPoint(base);
  return complexResult(format, complexExp(a * c - b * d, a * d + b * c), "expt", base, power);
}

const NUMBER = { returns: "number" };

defineFunction("sqrt", "number", sqrt, NUMBER);
defineFunction("exp", "number", exp, NUMBER);
defineFunction("log", "number &optional base", log, NUMBER);
defineFunction("expt", "base-number power-number", expt, NUMBER);
