/**
 * The digits of floats. A decimal is a string of digits with no zero at either end, and the place
 * of the point, for the magnitude 0.DIGITS × 10^POINT. Zero has no digits.
 */
import { DoubleFloat, type Float, isFloat } from "../../objects/number.ts";
import { makeString } from "../../objects/string.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { shortestDigits } from "../../printer/numbers.ts";
import { checkInteger, checkString } from "../../runtime/checks.ts";
import { typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues } from "../../runtime/values.ts";
import { outputStream } from "../streams/index.ts";
import { checkFieldWidth } from "./fields.ts";

function checkFloat(value: Value): Float {
  return isFloat(value) ? value : typeError(value, "float");
}

function decimal(digits: string, point: number): Value {
  return twoValues(makeString(digits), digits === "" ? 0 : point);
}

/** The length of the first `count` digits without the run of `digit` that ends them. */
function lengthWithout(digit: string, digits: string, count: number): number {
  while (count > 0 && digits[count - 1] === digit) count--;
  return count;
}

/** The integers halfway to the neighbouring floats, where those are two or more away. */
function halfwayIntegers(float: Float): bigint[] {
  const precision = float instanceof DoubleFloat ? 53 : 24;
  if (Math.abs(float.value) < 2 ** precision) return [];
  const exact = BigInt(Math.abs(float.value));
  const half = 1n << BigInt(exact.toString(2).length - precision - 1);
  return [exact - half, exact + half];
}

/** With `fixed`, a halfway integer serves if it has fewer digits, as when SBCL rounds. */
function floatDecimal(object: Value, fixed: Optional): Value {
  const float = checkFloat(object);
  if (float.value === 0) return decimal("", 0);
  let { digits, exponent } = shortestDigits(float);
  if (exponent > 7 && isTrue(fixed)) {
    for (const text of halfwayIntegers(float).map(String)) {
      const length = lengthWithout("0", text, text.length);
      if (length < digits.length) [digits, exponent] = [text.slice(0, length), text.length];
    }
  }
  return decimal(digits, exponent);
}

definePredicate("float-finite-p", "float", (x: Value) => Number.isFinite(checkFloat(x).value));
defineValuesFunction("float-decimal", "float &optional fixed-p", floatDecimal);

/** Whether the float, whose shortest digits these are, is nearer the next of `count` digits. */
function roundsUp(float: Float, digits: string, count: number): boolean {
  if (digits[count] !== "5" || count + 1 < digits.length) return digits[count] >= "5";
  // The digits are halfway, but the float itself may lie on either side of them.
  const text = Math.abs(float.value).toExponential(60);
  const exact = text[0] + text.slice(2, 62);
  const halfway = digits.padEnd(exact.length, "0");
  // A true tie goes up, unless going down saves a digit.
  return exact === halfway ? digits[count - 1] !== "0" : exact > halfway;
}

/** Rounds a decimal with the float's digits to at most `places` after the point, unless NIL. */
function roundDecimal(float: Value, text: Value, place: Value, places: Value): Value {
  const digits = checkString(text);
  const point = Number(checkInteger(place));
  const count = places === null ? Infinity : point + Number(checkInteger(places));
  if (count >= digits.length) return twoValues(text, place);
  if (count < 0) return decimal("", 0);
  if (!roundsUp(checkFloat(float), digits, count)) {
    return decimal(digits.slice(0, lengthWithout("0", digits, count)), point);
  }
  const last = lengthWithout("9", digits, count) - 1;
  if (last < 0) return decimal("1", point + 1);
  return decimal(digits.slice(0, last) + String.fromCharCode(digits.charCodeAt(last) + 1), point);
}

defineValuesFunction("round-decimal", "float digits point places", roundDecimal);

/** The digits between two indexes, taking those beyond either end as zeros. */
function digitsBetween(digits: string, start: number, end: number): string {
  if (end <= 0) return "0".repeat(end - start);
  const text = start < 0 ? "0".repeat(-start) + digits.slice(0, end) : digits.slice(start, end);
  return text.padEnd(end - start, "0");
}

defineFunction(
  "write-decimal",
  "digits point whole-places places stream",
  (text: Value, place: Value, wholePlaces: Value, places: Value, stream: Value) => {
    const digits = checkString(text);
    const point = Number(checkInteger(place));
    const whole = digitsBetween(digits, point - checkFieldWidth(wholePlaces), point);
    const fraction = digitsBetween(digits, point, point + checkFieldWidth(places));
    outputStream(stream).writeText(`${whole}.${fraction}`);
    return null;
  },
);
