/** Making floats, taking them apart, and the limits of the number types. */
import {
  DoubleFloat,
  type Float,
  isFloat,
  MOST_POSITIVE_FIXNUM,
  normalizeInteger,
  type Rational,
  SingleFloat,
} from "../../objects/number.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkInteger } from "../../runtime/checks.ts";
import { defineFunction, defineValuesFunction } from "../../runtime/primitives.ts";
import { values } from "../../runtime/values.ts";
import { defineConstant } from "../../runtime/variables.ts";
import { checkFloat, checkReal } from "./faults.ts";
import {
  binaryExponent,
  copySign,
  DOUBLE,
  doubleToRational,
  finiteValue,
  floatResult,
  formatOf,
  nextFloat,
  scaleDouble,
  SINGLE,
  toDouble,
  toRational,
  toSingle,
  unitExponent,
  widerFormat,
} from "./formats.ts";
import { wholeLength } from "./integers.ts";
import { negateRational, reducedRatio } from "./rationals.ts";

function float(number: Value, prototype: Optional): Float {
  if (prototype === undefined) return isFloat(number) ? number : new SingleFloat(toSingle(number));
  return checkFloat(prototype) instanceof DoubleFloat
    ? new DoubleFloat(toDouble(number))
    : new SingleFloat(toSingle(number));
}

function decodeFloat(argument: Value): Value {
  const number = checkFloat(argument);
  const value = finiteValue(number, "decode-float");
  const { box } = formatOf(number);
  const exponent = value === 0 ? 0 : binaryExponent(value);
  return values(box(scaleDouble(Math.abs(value), -exponent)), exponent, box(copySign(1, value)));
}

function integerDecodeFloat(argument: Value): Value {
  const number = checkFloat(argument);
  const value = finiteValue(number, "integer-decode-float");
  const exponent = value === 0 ? 0 : unitExponent(value, formatOf(number));
  return values(scaleDouble(Math.abs(value), -exponent), exponent, copySign(1, value));
}

function floatPrecision(argument: Value): number {
  const number = checkFloat(argument);
  const value = Math.abs(finiteValue(number, "float-precision"));
  return value === 0 ? 0 : wholeLength(scaleDouble(value, -unitExponent(value, formatOf(number))));
}

function scaleFloat(argument: Value, exponent: Value): Float {
  const number = checkFloat(argument);
  const scaled = scaleDouble(number.value, Number(checkInteger(exponent)));
  return floatResult(formatOf(number), scaled, "scale-float", number, exponent);
}

function floatSign(argument: Value, magnitude: Optional): Float {
  const sign = checkFloat(argument);
  if (magnitude === undefined) return formatOf(sign).box(copySign(1, sign.value));
  const other = checkFloat(magnitude);
  return widerFormat(sign, other).box(copySign(other.value, sign.value));
}

function floatRadix(number: Value): number {
  checkFloat(number);
  return 2;
}

/** The fraction with the least denominator strictly between two positive ones, a/b and c/d. */
function simplestBetween(a: bigint, b: bigint, c: bigint, d: bigint): [bigint, bigint] {
  const whole = a / b;
  if ((whole + 1n) * d < c) return [whole + 1n, 1n];
  // Both have the same whole part, so go on with the reciprocals of what is left.
  const [above, below] = simplestBetween(d, c - whole * d, b, a - whole * b);
  return [whole * above + below, above];
}

function rationalize(argument: Value): Rational {
  const number = checkReal(argument);
  if (!isFloat(number)) return number;
  const value = finiteValue(number, "rationalize");
  if (Number.isInteger(value)) return doubleToRational(value);
  const format = formatOf(number);
  const magnitude = Math.abs(value);
  // In quarters of the last place, as the float below a power of two is only half a place away.
  const exponent = unitExponent(value, format) - 2;
  const middle = BigInt(scaleDouble(magnitude, -exponent));
  const below = BigInt(scaleDouble(-nextFloat(-magnitude, format), -exponent));
  const scale = 1n << BigInt(-exponent);
  const [top, bottom] = simplestBetween((middle + below) / 2n, scale, middle + 2n, scale);
  const result = reducedRatio(normalizeInteger(top), normalizeInteger(bottom));
  return value < 0 ? negateRational(result) : result;
}

const FLOAT = { returns: "float" };
const DIGITS = { returns: "(integer 0 53)" };
const RATIONAL = { returns: "rational" };

defineFunction("float", "number &optional prototype", float, FLOAT);
defineFunction("scale-float", "float integer", scaleFloat, FLOAT);
defineFunction("float-sign", "float-1 &optional float-2", floatSign, FLOAT);
defineFunction("float-radix", "float", floatRadix, DIGITS);
defineFunction("float-digits", "float", (x: Value) => formatOf(checkFloat(x)).digits, DIGITS);
defineFunction("float-precision", "float", floatPrecision, DIGITS);
defineValuesFunction("decode-float", "float", decodeFloat, FLOAT);
defineValuesFunction("integer-decode-float", "float", integerDecodeFloat, { returns: "fixnum" });
defineFunction("rational", "number", (x: Value) => toRational(checkReal(x)), RATIONAL);
defineFunction("rationalize", "number", rationalize, RATIONAL);

defineConstant("most-positive-fixnum", MOST_POSITIVE_FIXNUM);
defineConstant("most-negative-fixnum", -MOST_POSITIVE_FIXNUM);
defineConstant("pi", new DoubleFloat(Math.PI));

const FORMAT_NAMES = { short: SINGLE, single: SINGLE, double: DOUBLE, long: DOUBLE };

for (const [name, { box, digits, largest, leastExponent }] of Object.entries(FORMAT_NAMES)) {
  const limits: [string, number][] = [
    ["most-~-", largest],
    ["least-~-", scaleDouble(1, leastExponent)],
    ["least-~-normalized-", scaleDouble(1, leastExponent + digits - 1)],
  ];
  for (const [prefix, value] of limits) {
    defineConstant(`${prefix.replace("~", "positive")}${name}-float`, box(value));
    defineConstant(`${prefix.replace("~", "negative")}${name}-float`, box(-value));
  }
  // Just over half a unit in the last place, since a tie would round back to 1.
  const epsilon = scaleDouble(1 + scaleDouble(1, 1 - digits), -digits);
  defineConstant(`${name}-float-epsilon`, box(epsilon));
  defineConstant(`${name}-float-negative-epsilon`, box(epsilon / 2));
}
