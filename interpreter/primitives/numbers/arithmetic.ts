/** The four operations on any numbers, with float and complex contagion. */
import {
  Complex,
  DoubleFloat,
  type Float,
  type Integer,
  isFloat,
  isInteger,
  type LispNumber,
  Ratio,
  type Real,
  SingleFloat,
} from "../../objects/number.ts";
import type { Value } from "../../objects/value.ts";
import { checkNumber, divisionByZero } from "./faults.ts";
import {
  convertFloat,
  DOUBLE,
  floatResult,
  SINGLE,
  toDouble,
  toSingle,
  widerFormat,
} from "./formats.ts";
import { addIntegers, multiplyIntegers, subtractIntegers } from "./integers.ts";
import {
  addRationals,
  divideRationals,
  makeRatio,
  multiplyRationals,
  negateRational,
  subtractRationals,
} from "./rationals.ts";

/** COMPLEX: a rational where the imaginary part is an exact zero, and otherwise parts of one kind. */
export function makeComplex(real: Real, imaginary: Real): LispNumber {
  if (!isFloat(real) && !isFloat(imaginary)) {
    return imaginary === 0 ? real : new Complex(real, imaginary);
  }
  if (real.constructor === imaginary.constructor) return new Complex(real, imaginary);
  const format = widerFormat(real, imaginary);
  return new Complex(convertFloat(real, format), convertFloat(imaginary, format));
}

export function realPart(value: LispNumber): Real {
  return value instanceof Complex ? value.real : value;
}

/** An exact 0 for any real. */
export function imaginaryPart(value: LispNumber): Real {
  return value instanceof Complex ? value.imaginary : 0;
}

// A double holds more than twice a single's bits, so rounding its result again is still correct.

export function addReals(x: Real, y: Real): Real {
  if (isInteger(x) && isInteger(y)) return addIntegers(x, y);
  if (x instanceof DoubleFloat || y instanceof DoubleFloat) {
    return floatResult(DOUBLE, toDouble(x) + toDouble(y), "+", x, y);
  }
  if (x instanceof SingleFloat || y instanceof SingleFloat) {
    return floatResult(SINGLE, toSingle(x) + toSingle(y), "+", x, y);
  }
  return addRationals(x, y);
}

export function subtractReals(x: Real, y: Real): Real {
  if (isInteger(x) && isInteger(y)) return subtractIntegers(x, y);
  if (x instanceof DoubleFloat || y instanceof DoubleFloat) {
    return floatResult(DOUBLE, toDouble(x) - toDouble(y), "-", x, y);
  }
  if (x instanceof SingleFloat || y instanceof SingleFloat) {
    return floatResult(SINGLE, toSingle(x) - toSingle(y), "-", x, y);
  }
  return subtractRationals(x, y);
}

export function multiplyReals(x: Real, y: Real): Real {
  if (isInteger(x) && isInteger(y)) return multiplyIntegers(x, y);
  if (x instanceof DoubleFloat || y instanceof DoubleFloat) {
    return floatResult(DOUBLE, toDouble(x) * toDouble(y), "*", x, y);
  }
  if (x instanceof SingleFloat || y instanceof SingleFloat) {
    return floatResult(SINGLE, toSingle(x) * toSingle(y), "*", x, y);
  }
  return multiplyRationals(x, y);
}

/** Dividing zero by zero is left to give a NaN, which is an invalid operation. */
export function floatQuotient(dividend: number, divisor: number, x: Value, y: Value): number {
  return divisor === 0 && dividend !== 0 ? divisionByZero("/", x, y) : dividend / divisor;
}

export function divideReals(x: Real, y: Real): Real {
  if (isInteger(x) && isInteger(y)) return divideIntegers(x, y);
  if (x instanceof DoubleFloat || y instanceof DoubleFloat) {
    return floatResult(DOUBLE, floatQuotient(toDouble(x), toDouble(y), x, y), "/", x, y);
  }
  if (x instanceof SingleFloat || y instanceof SingleFloat) {
    return floatResult(SINGLE, floatQuotient(toSingle(x), toSingle(y), x, y), "/", x, y);
  }
  return divideRationals(x, y);
}

function divideIntegers(x: Integer, y: Integer): Real {
  if (typeof x === "number" && typeof y === "number" && Number.isInteger(x / y)) return x / y + 0;
  return makeRatio(x, y);
}

export function negateFloat(value: Float): Float {
  return value instanceof DoubleFloat
    ? new DoubleFloat(-value.value)
    : new SingleFloat(-value.value);
}

export function negateReal(value: Real): Real {
  return isFloat(value) ? negateFloat(value) : negateRational(value);
}

export function isNegative(value: Real): boolean {
  if (typeof value !== "object") return value < 0;
  return value instanceof Ratio ? value.numerator < 0 : value.value < 0;
}

export function isPositive(value: Real): boolean {
  if (typeof value !== "object") return value > 0;
  return value instanceof Ratio ? value.numerator > 0 : value.value > 0;
}

export function isZero(value: LispNumber): boolean {
  if (value instanceof Complex) return isZero(value.real) && isZero(value.imaginary);
  return value === 0 || (isFloat(value) && value.value === 0);
}

export function negate(value: Value): LispNumber {
  if (value instanceof Complex) {
    return new Complex(negateReal(value.real), negateReal(value.imaginary));
  }
  return negateReal(realPart(checkNumber(value)));
}

export function add(left: Value, right: Value): LispNumber {
  if (isInteger(left)) {
    if (isInteger(right)) return addIntegers(left, right);
  } else if (left instanceof DoubleFloat && right instanceof DoubleFloat) {
    return floatResult(DOUBLE, left.value + right.value, "+", left, right);
  } else if (left instanceof SingleFloat && right instanceof SingleFloat) {
    return floatResult(SINGLE, left.value + right.value, "+", left, right);
  }
  return addNumbers(checkNumber(left), checkNumber(right));
}

function addNumbers(x: LispNumber, y: LispNumber): LispNumber {
  if (!(x instanceof Complex)) {
    return y instanceof Complex ? makeComplex(addReals(x, y.real), y.imaginary) : addReals(x, y);
  }
  if (!(y instanceof Complex)) return makeComplex(addReals(x.real, y), x.imaginary);
  return makeComplex(addReals(x.real, y.real), addReals(x.imaginary, y.imaginary));
}

export function subtract(left: Value, right: Value): LispNumber {
  if (isInteger(left)) {
    if (isInteger(right)) return subtractIntegers(left, right);
  } else if (left instanceof DoubleFloat && right instanceof DoubleFloat) {
    return floatResult(DOUBLE, left.value - right.value, "-", left, right);
  } else if (left instanceof SingleFloat && right instanceof SingleFloat) {
    return floatResult(SINGLE, left.value - right.value, "-", left, right);
  }
  return subtractNumbers(checkNumber(left), checkNumber(right));
}

function subtractNumbers(x: LispNumber, y: LispNumber): LispNumber {
  if (!(x instanceof Complex || y instanceof Complex)) return subtractReals(x, y);
  const real = subtractReals(realPart(x), realPart(y));
  return makeComplex(real, subtractReals(imaginaryPart(x), imaginaryPart(y)));
}

export function multiply(left: Value, right: Value): LispNumber {
  if (isInteger(left)) {
    if (isInteger(right)) return multiplyIntegers(left, right);
  } else if (left instanceof DoubleFloat && right instanceof DoubleFloat) {
    return floatResult(DOUBLE, left.value * right.value, "*", left, right);
  } else if (left instanceof SingleFloat && right instanceof SingleFloat) {
    return floatResult(SINGLE, left.value * right.value, "*", left, right);
  }
  return multiplyNumbers(checkNumber(left), checkNumber(right));
}

function multiplyNumbers(x: LispNumber, y: LispNumber): LispNumber {
  if (!(x instanceof Complex)) {
    if (!(y instanceof Complex)) return multiplyReals(x, y);
    return makeComplex(multiplyReals(x, y.real), multiplyReals(x, y.imaginary));
  }
  const { real: a, imaginary: b } = x;
  if (!(y instanceof Complex)) return makeComplex(multiplyReals(a, y), multiplyReals(b, y));
  const { real: c, imaginary: d } = y;
  if (a instanceof DoubleFloat && b instanceof DoubleFloat) {
    if (c instanceof DoubleFloat && d instanceof DoubleFloat) {
      return new Complex(
        floatResult(DOUBLE, a.value * c.value - b.value * d.value, "*", x, y),
        floatResult(DOUBLE, a.value * d.value + b.value * c.value, "*", x, y),
      );
    }
  }
  return makeComplex(
    subtractReals(multiplyReals(a, c), multiplyReals(b, d)),
    addReals(multiplyReals(a, d), multiplyReals(b, c)),
  );
}

export function divide(left: Value, right: Value): LispNumber {
  if (left instanceof DoubleFloat && right instanceof DoubleFloat && right.value !== 0) {
    return floatResult(DOUBLE, left.value / right.value, "/", left, right);
  }
  const x = checkNumber(left);
  const y = checkNumber(right);
  if (y instanceof Complex) return divideByComplex(x, y);
  if (!(x instanceof Complex)) return divideReals(x, y);
  if (isZero(y) && !isZero(x)) return divisionByZero("/", x, y);
  return makeComplex(divideReals(x.real, y), divideReals(x.imaginary, y));
}

/** Smith's method, which scales by the divisor's larger part so that no square can overflow. */
function divideByComplex(x: LispNumber, y: Complex): LispNumber {
  if (isZero(y)) return divisionByZero("/", x, y);
  const a = realPart(x);
  const b = imaginaryPart(x);
  const widen = a instanceof DoubleFloat && y.real instanceof SingleFloat;
  const c = widen ? convertFloat(y.real, DOUBLE) : y.real;
  const d = widen ? convertFloat(y.imaginary, DOUBLE) : y.imaginary;
  if (isFloat(c) && isFloat(d) && Math.abs(c.value) > Math.abs(d.value)) {
    const slope = divideReals(d, c);
    const scale = addReals(c, multiplyReals(slope, d));
    return makeComplex(
      divideReals(addReals(a, multiplyReals(b, slope)), scale),
      divideReals(subtractReals(b, multiplyReals(a, slope)), scale),
    );
  }
  const slope = divideReals(c, d);
  const scale = addReals(d, multiplyReals(slope, c));
  return makeComplex(
    divideReals(addReals(multiplyReals(a, slope), b), scale),
    divideReals(subtractReals(multiplyReals(b, slope), a), scale),
  );
}
