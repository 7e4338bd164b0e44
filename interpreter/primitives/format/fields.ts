/** Padding, and the digits of integers. */
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { checkCharacter, checkInteger, checkRange } from "../../runtime/checks.ts";
import { simpleError } from "../../runtime/errors.ts";
import { checkInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { outputStream } from "../streams/index.ts";

const PIECE = 1 << 16;
/** More padding than any string could hold is a mistake, which would take hours to write. */
const MOST_REPEATS = 1 << 27;

/** A count below 0 is taken as 0. */
export function checkFieldWidth(count: Value): number {
  const width = checkInteger(count);
  if (width > MOST_REPEATS) simpleError("A field of ~:d characters is too wide to write.", width);
  return width < 0 ? 0 : Number(width);
}

function writeRepeated(character: Value, count: Value, designator: Value): null {
  let left = checkFieldWidth(count);
  if (left === 0) return null;
  const stream = outputStream(designator);
  const { text } = checkCharacter(character);
  for (; left > PIECE; left -= PIECE) {
    stream.writeText(text.repeat(PIECE));
    checkInterrupts();
  }
  stream.writeText(left === 1 ? text : text.repeat(left));
  return null;
}

defineFunction("write-repeated", "character count stream", writeRepeated);

function groupDigits(digits: string, comma: string, interval: number): string {
  let end = digits.length % interval || interval;
  let text = digits.slice(0, end);
  for (; end < digits.length; end += interval) text += comma + digits.slice(end, end + interval);
  return text;
}

defineFunction(
  "integer-field-text",
  "integer radix plus-p comma interval",
  (object: Value, radix: Value, plus: Value, comma: Value, interval: Value) => {
    const integer = checkInteger(object);
    const base = checkRange(radix, 2, 36);
    const magnitude = integer < 0 ? -integer : integer;
    let digits = base === 10 ? `${magnitude}` : magnitude.toString(base);
    if (base > 10) digits = digits.toUpperCase();
    if (comma !== null && checkInteger(interval) < digits.length) {
      const size = checkRange(interval, 1, digits.length);
      digits = groupDigits(digits, checkCharacter(comma).text, size);
    }
    return makeString(integer < 0 ? `-${digits}` : plus === null ? digits : `+${digits}`);
  },
  { returns: "simple-string" },
);
