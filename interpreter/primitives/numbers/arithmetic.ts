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
import { checkNumber, divisionByZero, isMasked } from "./faults.ts";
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
  if (real instanceof DoubleFloat) {
    if (imaginary instanceof DoubleFloat) return new Complex(real, imaginary);
  } else if (real instanceof SingleFloat) {
    if (imaginary instanceof SingleFloat) return new Complex(real, imaginary);
  } else if (!isFloat(imaginary)) return imaginary === 0 ? real : new Complex(real, imaginary);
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
  if (divisor === 0 && dividend !== 0 && !isMasked("division-by-zero")) divisionByZero("/", x, y);
  return dividend / divisor;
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

// Each operation has three steps. The first, for two floats of one format, is small enough for V8
// to put inline. The second tries a float with a fixnum or another float: any other operand makes
// the result a NaN, which, like an overflow, leaves it to the general third.

function quickDouble(value: Value): number {
  if (value instanceof DoubleFloat) return value.value;
  return typeof value === "number" ? value : value instanceof SingleFloat ? value.value : NaN;
}

function quickSingle(value: Value): number {
  if (value instanceof SingleFloat) return value.value;
  return typeof value === "number" ? Math.fround(value) : NaN;
}

export function add(left: Value, right: Value): LispNumber {
  if (left instanceof DoubleFloat && right instanceof DoubleFloat) {
    const result = left.value + right.value;
    if (result - result === 0) return new DoubleFloat(result);
  } else if (left instanceof SingleFloat && right instanceof SingleFloat) {
    const result = Math.fround(left.value + right.value);
    if (result - result === 0) return new SingleFloat(result);
  }
  return addMixed(left, right);
}

function addMixed(left: Value, right: Value): LispNumber {
  if (isInteger(left) && isInteger(right)) return addIntegers(left, right);
  if (left instanceof DoubleFloat || right instanceof DoubleFloat) {
    const result = quickDouble(left) + quickDouble(right);
    if (result - result === 0) return new DoubleFloat(result);
  } else if (left instanceof SingleFloat || right instanceof SingleFloat) {
    const result = Math.fround(quickSingle(left) + quickSingle(right));
    if (result - result === 0) return new SingleFloat(result);
  } else if (left instanceof Complex && right instanceof Complex) {
    return addComplexes(left, right, 1);
  }
  return addNumbers(checkNumber(left), checkNumber(right));
}

/** With a `sign` of -1 it subtracts. */
function addComplexes(x: Complex, y: Complex, sign: 1 | -1): LispNumber {
  const { real: a, imaginary: b } = x;
  const { real: c, imaginary: d } = y;
  if (a instanceof DoubleFloat && c instanceof DoubleFloat) {
    const real = a.value + sign * c.value;
    const imaginary = (b as Float).value + sign * (d as Float).value;
    if (Number.isFinite(real + imaginary))
      return new Complex(new DoubleFloat(real), new DoubleFloat(imaginary));
  } else if (a instanceof SingleFloat && c instanceof SingleFloat) {
    const real = Math.fround(a.value + sign * c.value);
    const imaginary = Math.fround((b as Float).value + sign * (d as Float).value);
    if (Number.isFinite(real + imaginary))
      return new Complex(new SingleFloat(real), new SingleFloat(imaginary));
  }
  return sign > 0 ? addNumbers(x, y) : subtractNumbers(x, y);
}

function addNumbers(x: LispNumber, y: LispNumber): LispNumber {
  if (!(x instanceof Complex || y instanceof Complex)) return addReals(x, y);
  const real = addReals(realPart(x), realPart(y));
  return makeComplex(real, addReals(imaginaryPart(x), imaginaryPart(y)));
}

export function subtract(left: Value, right: Value): LispNumber {
  if (left instanceof DoubleFloat && right instanceof DoubleFloat) {
    const result = left.value - right.value;
    if (result - result === 0) return new DoubleFloat(result);
  } else if (left instanceof SingleFloat && right instanceof SingleFloat) {
    const result = Math.fround(left.value - right.value);
    if (result - result === 0) return new SingleFloat(result);
  }
  return subtractMixed(left, right);
}

function subtractMixed(left: Value, right: Value): LispNumber {
  if (isInteger(left) && isInteger(right)) return subtractIntegers(left, right);
  if (left instanceof DoubleFloat || right instanceof DoubleFloat) {
    const result = quickDouble(left) - quickDouble(right);
    if (result - result === 0) return new DoubleFloat(result);
  } else if (left instanceof SingleFloat || right instanceof SingleFloat) {
    const result = Math.fround(quickSingle(left) - quickSingle(right));
    if (result - result === 0) return new SingleFloat(result);
  } else if (left instanceof Complex && right instanceof Complex) {
    return addComplexes(left, right, -1);
  }
  return subtractNumbers(checkNumber(left), checkNumber(right));
}

function subtractNumbers(x: LispNumber, y: LispNumber): LispNumber {
  if (!(x instanceof Complex || y instanceof Complex)) return subtractReals(x, y);
  const real = subtractReals(realPart(x), realPart(y));
  return makeComplex(real, subtractReals(imaginaryPart(x), imaginaryPart(y)));
}

export function multiply(left: Value, right: Value): LispNumber {
  if (left instanceof DoubleFloat && right instanceof DoubleFloat) {
    const result = left.value * right.value;
    if (result - result === 0) return new DoubleFloat(result);
  } else if (left instanceof SingleFloat && right instanceof SingleFloat) {
    const result = Math.fround(left.value * right.value);
    if (result - result === 0) return new SingleFloat(result);
  }
  return multiplyMixed(left, right);
}

function multiplyMixed(left: Value, right: Value): LispNumber {
  if (isInteger(left) && isInteger(right)) return multiplyIntegers(left, right);
  if (left instanceof DoubleFloat || right instanceof DoubleFloat) {
    const result = quickDouble(left) * quickDouble(right);
    if (result - result === 0) return new DoubleFloat(result);
  } else if (left instanceof SingleFloat || right instanceof SingleFloat) {
    const result = Math.fround(quickSingle(left) * quickSingle(right));
    if (result - result === 0) return new SingleFloat(result);
  } else if (left instanceof Complex && right instanceof Complex) {
    return multiplyComplexes(left, right);
  }
  return multiplyNumbers(checkNumber(left), checkNumber(right));
}

function multiplyNumbers(x: LispNumber, y: LispNumber): LispNumber {
  if (x instanceof Complex) return scaleComplex(x, realPart(y));
  return y instanceof Complex ? scaleComplex(y, x) : multiplyReals(x, y);
}

function scaleComplex({ real, imaginary }: Complex, factor: Real): LispNumber {
  return makeComplex(multiplyReals(real, factor), multiplyReals(imaginary, factor));
}

function multiplyComplexes(x: Complex, y: Complex): LispNumber {
  const { real: a, imaginary: b } = x;
  const { real: c, imaginary: d } = y;
  if (a instanceof DoubleFloat && c instanceof DoubleFloat) {
    const real = a.value * c.value - (b as Float).value * (d as Float).value;
    const imaginary = a.value * (d as Float).value + (b as Float).value * c.value;
    if (Number.isFinite(real + imaginary)) {
      return new Complex(new DoubleFloat(real), new DoubleFloat(imaginary));
    }
  } else if (a instanceof SingleFloat && c instanceof SingleFloat) {
    const { fround } = Math;
    const real = fround(
      fround(a.value * c.value) - fround((b as Float).value * (d as Float).value),
    );
    const imaginary = fround(
      fround(a.value * (d as Float).value) + fround((b as Float).value * c.value),
    );
    if (Number.isFinite(real + imaginary)) {
      return new Complex(new SingleFloat(real), new SingleFloat(imaginary));
    }
  }
  return makeComplex(
    subtractReals(multiplyReals(a, c), multiplyReals(b, d)),
    addReals(multiplyReals(a, d), multiplyReals(b, c)),
  );
}

export function divide(left: Value, right: Value): LispNumber {
  if (left instanceof DoubleFloat && right instanceof DoubleFloat) {
    const result = left.value / right.value;
    if (result - result === 0) return new DoubleFloat(result);
  } else if (left instanceof SingleFloat && right instanceof SingleFloat) {
    const result = Math.fround(left.value / right.value);
    if (result - result === 0) return new SingleFloat(result);
  }
  return divideMixed(left, right);
}

function divideMixed(left: Value, right: Value): LispNumber {
  if (isInteger(left) && isInteger(right)) return divideIntegers(left, right);
  if (left instanceof DoubleFloat || right instanceof DoubleFloat) {
    const result = quickDouble(left) / quickDouble(right);
    if (result - result === 0) return new DoubleFloat(result);
  } else if (left instanceof SingleFloat || right instanceof SingleFloat) {
    const result = Math.fround(quickSingle(left) / quickSingle(right));
    if (result - result === 0) return new SingleFloat(result);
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
