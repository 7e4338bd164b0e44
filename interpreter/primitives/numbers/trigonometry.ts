/** The circular and hyperbolic functions and their inverses. */
import {
  Complex,
  DoubleFloat,
  type Float,
  isFloat,
  isRational,
  type LispNumber,
  SingleFloat,
} from "../../objects/number.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { imaginaryPart, negateReal, realPart } from "./arithmetic.ts";
import {
  complexAcos,
  complexAcosh,
  complexAsin,
  complexAtanh,
  complexCosh,
  complexSinh,
  complexTanh,
  type PlaneFunction,
  rotated,
} from "./complex-plane.ts";
import { complexResult, realLog, scaledPoint } from "./exponentials.ts";
import { checkNumber, checkReal, divisionByZero } from "./faults.ts";
import {
  floatResult,
  formatOf,
  hasMinusSign,
  nearestDouble,
  toDouble,
  widerFormat,
} from "./formats.ts";

/** `result` is the function's value for a real argument, and a NaN where that is complex. */
function finish(name: string, argument: Value, result: number, plane: PlaneFunction): LispNumber {
  if (!(Math.abs(result) < 1e38)) return finishUnusual(name, checkNumber(argument), result, plane);
  if (argument instanceof DoubleFloat) return new DoubleFloat(result);
  return new SingleFloat(Math.fround(result));
}

function finishUnusual(
  name: string,
  number: LispNumber,
  result: number,
  plane: PlaneFunction,
): LispNumber {
  const format = formatOf(number);
  const x = toDouble(realPart(number));
  const y = toDouble(imaginaryPart(number));
  if (name === "atanh" ? Math.abs(x) === 1 && y === 0 : name === "atan" && isPole(x, y)) {
    return divisionByZero(name, number);
  }
  if (!(number instanceof Complex) && !(Number.isNaN(result) && Number.isFinite(x))) {
    return floatResult(format, result, name, number);
  }
  return complexResult(format, plane(x, y), name, number);
}

function isPole(x: number, y: number): boolean {
  return x === 0 && Math.abs(y) === 1;
}

/** A NaN for a complex, which `finish` then deals with. */
function onAxis(value: Value): number {
  if (isFloat(value)) return value.value;
  return value instanceof Complex ? NaN : toDouble(checkNumber(value));
}

/** Like `onAxis`, for a function with a limit at infinity, which serves for any huge rational. */
function towardsLimit(value: Value): number {
  return isRational(value) ? nearestDouble(value) : onAxis(value);
}

/** Beyond the doubles, ASINH and ACOSH of x are log 2x. */
function inverseHyperbolic(value: Value, inverse: (x: number) => number): number {
  const x = towardsLimit(value);
  const result = inverse(x);
  if (!isRational(value) || Math.abs(result) !== Infinity) return result;
  return Math.sign(x) * (realLog(x < 0 ? negateReal(value) : value) + Math.LN2);
}

const complexSin = rotated(complexSinh);
const complexCos: PlaneFunction = (x, y) => complexCosh(-y, x);
const complexTan = rotated(complexTanh);
const complexAsinh = rotated(complexAsin);
const complexAtan = rotated(complexAtanh);

// Each has a function of its own, so that V8 compiles its `Math` call in line.
const FUNCTIONS: Record<string, (x: Value) => LispNumber> = {
  sin: (x) => finish("sin", x, Math.sin(onAxis(x)), complexSin),
  cos: (x) => finish("cos", x, Math.cos(onAxis(x)), complexCos),
  tan: (x) => finish("tan", x, Math.tan(onAxis(x)), complexTan),
  sinh: (x) => finish("sinh", x, Math.sinh(onAxis(x)), complexSinh),
  cosh: (x) => finish("cosh", x, Math.cosh(onAxis(x)), complexCosh),
  tanh: (x) => finish("tanh", x, Math.tanh(towardsLimit(x)), complexTanh),
  asin: (x) => finish("asin", x, Math.asin(onAxis(x)), complexAsin),
  acos: (x) => finish("acos", x, Math.acos(onAxis(x)), complexAcos),
  asinh: (x) => finish("asinh", x, inverseHyperbolic(x, Math.asinh), complexAsinh),
  acosh: (x) => finish("acosh", x, inverseHyperbolic(x, Math.acosh), complexAcosh),
  atanh: (x) => finish("atanh", x, Math.atanh(onAxis(x)), complexAtanh),
};

for (const [name, implementation] of Object.entries(FUNCTIONS)) {
  defineFunction(name, "number", implementation, { returns: "number" });
}

function atan(first: Value, second: Optional): LispNumber {
  if (second === undefined)
    return finish("atan", first, Math.atan(towardsLimit(first)), complexAtan);
  const rise = checkReal(first);
  const run = checkReal(second);
  const [x, y] = scaledPoint(run, rise);
  return floatResult(widerFormat(rise, run), Math.atan2(y, x), "atan", rise, run);
}

function phase(argument: Value): Float {
  const number = checkNumber(argument);
  const [x, y] = scaledPoint(realPart(number), imaginaryPart(number));
  const angle = number instanceof Complex ? Math.atan2(y, x) : hasMinusSign(x) ? Math.PI : 0;
  return floatResult(formatOf(number), angle, "phase", number);
}

function cis(argument: Value): Complex {
  const radians = checkReal(argument);
  const angle = toDouble(radians);
  return complexResult(formatOf(radians), [Math.cos(angle), Math.sin(angle)], "cis", radians);
}

defineFunction("atan", "number-1 &optional number-2", atan, { returns: "number" });
defineFunction("phase", "number", phase, { returns: "float" });
defineFunction("cis", "radians", cis, { returns: "complex" });
