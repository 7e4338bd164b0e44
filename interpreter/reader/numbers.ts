/** The syntax of numbers (section 2.3.1). Only ASCII digits and letters count as digits. */
import {
  DoubleFloat,
  type Float,
  type Integer,
  normalizeInteger,
  type Rational,
  type Real,
  SingleFloat,
} from "../objects/number.ts";
import type { Stream } from "../objects/stream.ts";
import { unitAt, unitCount } from "../objects/text.ts";
import { divide } from "../primitives/numbers/index.ts";
import { decimalToSingle } from "./decimal.ts";
import { readerError } from "./errors.ts";
import { defaultFloatIsDouble } from "./variables.ts";

const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const NOT_A_DIGIT = 36;

const FLOAT = /^[+-]?(?:\d*\.\d+(?:[esfdl][+-]?\d+)?|\d+(?:\.\d*)?[esfdl][+-]?\d+)$/i;
const BIGINT_PREFIXES: Record<number, string | undefined> = { 2: "0b", 8: "0o", 10: "", 16: "0x" };
/** This many digits make a fixnum in any radix. */
const SAFE_DIGITS = 10;

export function asciiDigitWeight(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const letter = code | 0x20;
  return letter >= 0x61 && letter <= 0x7a ? letter - 0x61 + 10 : NOT_A_DIGIT;
}

/** By halves, which keeps a huge number from taking quadratic time. */
function digitsToBigInt(digits: string, radix: number): bigint {
  const prefix = BIGINT_PREFIXES[radix];
  if (prefix !== undefined) return BigInt(prefix + digits);
  if (digits.length <= SAFE_DIGITS) return BigInt(parseInt(digits, radix));
  const lowCount = digits.length >> 1;
  const high = digitsToBigInt(digits.slice(0, -lowCount), radix);
  return high * BigInt(radix) ** BigInt(lowCount) + digitsToBigInt(digits.slice(-lowCount), radix);
}

function parseDigits(text: string, start: number, end: number, radix: number): Integer | undefined {
  if (start === end) return undefined;
  let value = 0;
  for (let index = start; index < end; index++) {
    const weight = asciiDigitWeight(unitAt(text, index));
    if (weight >= radix) return undefined;
    value = value * radix + weight;
  }
  if (value <= Number.MAX_SAFE_INTEGER) return value;
  return normalizeInteger(digitsToBigInt(text.slice(start, end), radix));
}

function parseSigned(text: string, end: number, radix: number): Integer | undefined {
  const first = unitAt(text, 0);
  const magnitude = parseDigits(text, first === PLUS || first === MINUS ? 1 : 0, end, radix);
  return first !== MINUS || magnitude === undefined || magnitude === 0 ? magnitude : -magnitude;
}

function parseRational(stream: Stream, text: string, radix: number): Real | undefined {
  const integer = parseSigned(text, unitCount(text), radix);
  if (integer !== undefined) return integer;
  const slash = text.indexOf("/");
  if (slash < 0) return undefined;
  const numerator = parseSigned(text, slash, radix);
  const denominator = parseDigits(text, slash + 1, unitCount(text), radix);
  if (numerator === undefined || denominator === undefined) return undefined;
  if (denominator === 0)
    readerError(stream, unitCount(text), "The ratio ~a divides by zero.", text);
  return divide(numerator, denominator) as Rational;
}

function parseFloatToken(stream: Stream, text: string): Float {
  const first = unitAt(text, 0);
  let unsigned = first === PLUS || first === MINUS ? text.slice(1) : text;
  let at = unsigned.length - 1;
  while (at >= 0 && unitAt(unsigned, at) < 0x41) at--;
  const marker = at < 0 ? "e" : unsigned[at].toLowerCase();
  if (marker !== "e") unsigned = `${unsigned.slice(0, at)}e${unsigned.slice(at + 1)}`;
  const double = marker === "e" ? defaultFloatIsDouble() : marker === "d" || marker === "l";
  const magnitude = double ? Number(unsigned) : decimalToSingle(unsigned);
  if (magnitude === Infinity) {
    const format = double ? "double" : "single";
    readerError(stream, unitCount(text), "~a is too large for a ~a-float.", text, format);
  }
  const value = first === MINUS ? -magnitude : magnitude;
  return double ? new DoubleFloat(value) : new SingleFloat(value);
}

/** The number that a token without escapes stands for, if it has the syntax of one. */
export function parseNumber(stream: Stream, text: string, radix: number): Real | undefined {
  const first = unitAt(text, 0);
  const startsWell =
    asciiDigitWeight(first) < Math.max(radix, 10) ||
    ((first === MINUS || first === PLUS || first === DOT) && unitCount(text) > 1);
  if (!startsWell) return undefined;
  const last = unitCount(text) - 1;
  if (unitAt(text, last) === DOT) return parseSigned(text, last, 10);
  const rational = parseRational(stream, text, radix);
  if (rational !== undefined) return rational;
  return FLOAT.test(text) ? parseFloatToken(stream, text) : undefined;
}
