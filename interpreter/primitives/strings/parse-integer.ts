import { isString, vectorLength } from "../../objects/array.ts";
import { type Integer, MOST_POSITIVE_FIXNUM } from "../../objects/number.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { errorOfType, typeError } from "../../runtime/errors.ts";
import { defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues } from "../../runtime/values.ts";
import { checkRadix } from "../characters/functions.ts";
import { digitWeight } from "../characters/index.ts";
import { checkedEnd, startOf } from "../sequences/bounds.ts";
import { addIntegers, integerPower, multiplyIntegers, negateInteger } from "../numbers/integers.ts";
import { type AnyString, codeAt } from "./conversion.ts";

function skipWhitespace(string: AnyString, start: number, end: number): number {
  let index = start;
  for (; index < end; index++) {
    const code = codeAt(string, index);
    if (code !== 32 && code !== 9 && code !== 10 && code !== 12 && code !== 13) break;
  }
  return index;
}

/** Ten digits of any radix make a fixnum. Halving keeps a long run from taking quadratic time. */
function digitsValue(string: AnyString, start: number, end: number, radix: number): Integer {
  if (end - start > 10) {
    const middle = Math.floor((start + end) / 2);
    const scale = integerPower(radix, end - middle);
    const high = multiplyIntegers(digitsValue(string, start, middle, radix), scale);
    return addIntegers(high, digitsValue(string, middle, end, radix));
  }
  let value = 0;
  for (let index = start; index < end; index++) {
    value = value * radix + (digitWeight(codeAt(string, index), radix) ?? 0);
  }
  return value;
}

function parseInteger(
  string: Value,
  startArgument: Optional,
  endArgument: Optional,
  radixArgument: Optional,
  junkAllowed: Optional,
): Value {
  if (!isString(string)) return typeError(string, "string");
  const end = checkedEnd(startArgument, endArgument, vectorLength(string));
  const radix = checkRadix(radixArgument);
  let index = skipWhitespace(string, startOf(startArgument), end);
  const sign = index < end ? codeAt(string, index) : 0;
  if (sign === 43 || sign === 45) index++;
  const first = index;
  let rough = 0;
  for (; index < end; index++) {
    const weight = digitWeight(codeAt(string, index), radix);
    if (weight === undefined) break;
    rough = rough * radix + weight;
  }
  const magnitude =
    rough <= MOST_POSITIVE_FIXNUM ? rough : digitsValue(string, first, index, radix);
  const value = sign === 45 ? negateInteger(magnitude) : magnitude;
  if (isTrue(junkAllowed)) return twoValues(index === first ? null : value, index);
  if (skipWhitespace(string, index, end) < end) {
    return errorOfType("parse-error", {}, "There is junk in the string ~s.", string);
  }
  if (index === first) {
    return errorOfType("parse-error", {}, "There are no digits in the string ~s.", string);
  }
  return twoValues(value, end);
}

defineValuesFunction("parse-integer", "string &key start end radix junk-allowed", parseInteger);
