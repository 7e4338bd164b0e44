/**
 * Integers as infinite two's-complement bit strings. JavaScript's operators see the low 32 bits of
 * a fixnum, so a wide one is done as two halves.
 */
import { Cons } from "../../objects/cons.ts";
import { type Integer, normalizeInteger } from "../../objects/number.ts";
import type { Value } from "../../objects/value.ts";
import {
  countHalfBits,
  highHalf,
  isUnsignedWord,
  lowHalf,
  signedWord,
  unsignedWord,
} from "../../objects/words.ts";
import { checkInteger, checkRange } from "../../runtime/checks.ts";
import { typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { defineConstant } from "../../runtime/variables.ts";
import { INTEGER_BITS_LIMIT, integerTooLarge } from "./faults.ts";
import {
  integerLength,
  negateInteger,
  shiftInteger,
  smallPowerOfTwo,
  subtractIntegers,
  toBig,
} from "./integers.ts";
import { checkNatural, defineIntegerFold } from "./operators.ts";

export function logand(x: Value, y: Value): Integer {
  const left = checkInteger(x);
  const right = checkInteger(y);
  // A fixnum that is not negative clears all of a bignum but its low bits.
  const short =
    typeof left === "number"
      ? left >= 0 || typeof right === "number"
      : typeof right === "number" && right >= 0;
  if (short) return signedWord(highHalf(left) & highHalf(right), lowHalf(left) & lowHalf(right));
  return normalizeInteger(toBig(left) & toBig(right));
}

export function logior(x: Value, y: Value): Integer {
  if (typeof x === "number" && typeof y === "number")
    return signedWord(highHalf(x) | highHalf(y), x | y);
  return normalizeInteger(toBig(checkInteger(x)) | toBig(checkInteger(y)));
}

export function logxor(x: Value, y: Value): Integer {
  if (typeof x === "number" && typeof y === "number")
    return signedWord(highHalf(x) ^ highHalf(y), x ^ y);
  return normalizeInteger(toBig(checkInteger(x)) ^ toBig(checkInteger(y)));
}

export function lognot(value: Value): Integer {
  return subtractIntegers(-1, checkInteger(value));
}

type BitOperation = (x: Value, y: Value) => Integer;

const logeqv: BitOperation = (x, y) => lognot(logxor(x, y));

defineIntegerFold("logand", -1, logand);
defineIntegerFold("logior", 0, logior);
defineIntegerFold("logxor", 0, logxor);
defineIntegerFold("logeqv", -1, logeqv);
defineFunction("lognot", "integer", lognot, { returns: "integer" });

const TWO_ARGUMENT_OPERATIONS: [string, BitOperation][] = [
  ["nand", (x, y) => lognot(logand(x, y))],
  ["nor", (x, y) => lognot(logior(x, y))],
  ["andc1", (x, y) => logand(lognot(x), y)],
  ["andc2", (x, y) => logand(x, lognot(y))],
  ["orc1", (x, y) => logior(lognot(x), y)],
  ["orc2", (x, y) => logior(x, lognot(y))],
];

for (const [name, operation] of TWO_ARGUMENT_OPERATIONS) {
  defineFunction(`log${name}`, "integer-1 integer-2", operation, { returns: "integer" });
}

/** The value of each BOOLE- constant is its index here. */
const BOOLE_OPERATIONS: [string, BitOperation][] = [
  ["clr", () => 0],
  ["set", () => -1],
  ["1", (x) => checkInteger(x)],
  ["2", (_, y) => checkInteger(y)],
  ["c1", (x) => lognot(x)],
  ["c2", (_, y) => lognot(y)],
  ["and", logand],
  ["ior", logior],
  ["xor", logxor],
  ["eqv", logeqv],
  ...TWO_ARGUMENT_OPERATIONS,
];

BOOLE_OPERATIONS.forEach(([name], index) => defineConstant(`boole-${name}`, index));

function boole(operation: Value, x: Value, y: Value): Integer {
  return BOOLE_OPERATIONS[checkRange(operation, 0, 15)][1](checkInteger(x), checkInteger(y));
}

defineFunction("boole", "op integer-1 integer-2", boole, { returns: "integer" });

/** By character code, the number of ones in each digit of base 32. */
const DIGIT_ONES = Uint8Array.from({ length: 128 }, (_, code) =>
  countHalfBits(parseInt(String.fromCharCode(code), 32) | 0),
);

function logcount(value: Value): number {
  const integer = checkInteger(value);
  const bits = integer < 0 ? lognot(integer) : integer;
  if (isUnsignedWord(bits)) return countHalfBits(lowHalf(bits)) + countHalfBits(highHalf(bits));
  const digits = bits.toString(32);
  let count = 0;
  for (let index = 0; index < digits.length; index++) count += DIGIT_ONES[digits.charCodeAt(index)];
  return count;
}

/** Beyond it, fewer bits usually lie above a field than below it. */
const NEAR_POSITION = 2048;

/** The integer shifted right, in which only the lowest `size` bits need be right. */
function shiftedField(integer: Integer, size: Integer, position: Integer): Integer {
  if (typeof integer === "number" || position > NEAR_POSITION || size > NEAR_POSITION) {
    return shiftInteger(integer, negateInteger(position));
  }
  return normalizeInteger(
    BigInt.asUintN(Number(size) + Number(position), integer) >> toBig(position),
  );
}

/** The 32 bits of a bignum that were last asked about, as a loop soon asks for the next. */
const recent: { integer: Integer; start: number; bits: number } = { integer: 0, start: 0, bits: 0 };

function bitsAround(integer: bigint, position: number): number {
  const start = position - (position & 31);
  if (start !== recent.start || integer !== recent.integer) {
    recent.bits = lowHalf(shiftedField(integer, 32, start));
    recent.integer = integer;
    recent.start = start;
  }
  return recent.bits;
}

function logbitp(index: Value, value: Value): boolean {
  const integer = checkInteger(value);
  const position = checkNatural(index);
  if (typeof position !== "number" || (position >= 64 && typeof integer === "number"))
    return integer < 0;
  if (position >= 64) return ((bitsAround(integer as bigint, position) >> position) & 1) === 1;
  return (((position < 32 ? lowHalf(integer) : highHalf(integer)) >> position) & 1) === 1;
}

export function ash(value: Value, count: Value): Integer {
  return shiftInteger(checkInteger(value), checkInteger(count));
}

const BIT_COUNT = { returns: `(integer 0 ${INTEGER_BITS_LIMIT})` };

defineFunction("logcount", "integer", logcount, BIT_COUNT);
defineFunction(
  "integer-length",
  "integer",
  (x: Value) => integerLength(checkInteger(x)),
  BIT_COUNT,
);
defineFunction("ash", "integer count", ash, { returns: "integer" });
definePredicate("logbitp", "index integer", logbitp);
definePredicate("logtest", "integer-1 integer-2", (x: Value, y: Value) => logand(x, y) !== 0);

function lowBits(value: Integer, size: Integer): Integer {
  if (typeof value === "number" && typeof size === "number" && size <= 53) {
    const modulus = smallPowerOfTwo(size);
    return value - Math.floor(value / modulus) * modulus;
  }
  if (size >= INTEGER_BITS_LIMIT) return value < 0 ? integerTooLarge("ldb") : value;
  if (size === 64) return unsignedWord(highHalf(value), lowHalf(value));
  if (typeof size === "number" && size <= 53) return logand(value, smallPowerOfTwo(size) - 1);
  return normalizeInteger(BigInt.asUintN(Number(size), toBig(value)));
}

export function loadByte(size: Value, position: Value, value: Value): Integer {
  const integer = checkInteger(value);
  const start = checkNatural(position);
  const width = checkNatural(size);
  return lowBits(start === 0 ? integer : shiftedField(integer, width, start), width);
}

export function depositByte(field: Value, size: Value, position: Value, value: Value): Integer {
  const old = shiftInteger(checkInteger(value), negateInteger(checkNatural(position)));
  return logxor(value, ash(lowBits(logxor(old, field), checkNatural(size)), position));
}

/** A byte specifier is a cons of the size and the position. */
function checkByte(value: Value): Cons {
  const valid = value instanceof Cons && isNatural(value.car) && isNatural(value.cdr);
  return valid ? value : typeError(value, "(cons unsigned-byte unsigned-byte)");
}

function isNatural(value: Value): boolean {
  return (typeof value === "number" || typeof value === "bigint") && value >= 0;
}

function ldb(byte: Value, value: Value): Integer {
  const { car: size, cdr: position } = checkByte(byte);
  return loadByte(size, position, value);
}

function dpb(field: Value, byte: Value, value: Value): Integer {
  const { car: size, cdr: position } = checkByte(byte);
  return depositByte(field, size, position, value);
}

function maskField(byte: Value, value: Value): Integer {
  return ash(ldb(byte, value), checkByte(byte).cdr);
}

function depositField(field: Value, byte: Value, value: Value): Integer {
  return logxor(value, maskField(byte, logxor(field, value)));
}

function makeByte(size: Value, position: Value): Cons {
  return new Cons(checkNatural(size), checkNatural(position));
}

const NATURAL = { returns: "(integer 0)" };
const INTEGER = { returns: "integer" };

defineFunction("byte", "size position", makeByte, { returns: "cons" });
defineFunction("byte-size", "bytespec", (byte: Value) => checkByte(byte).car, NATURAL);
defineFunction("byte-position", "bytespec", (byte: Value) => checkByte(byte).cdr, NATURAL);
defineFunction("load-byte", "size position integer", loadByte, NATURAL);
defineFunction("deposit-byte", "newbyte size position integer", depositByte, INTEGER);
defineFunction("ldb", "bytespec integer", ldb, NATURAL);
defineFunction("dpb", "newbyte bytespec integer", dpb, INTEGER);
defineFunction("mask-field", "bytespec integer", maskField, NATURAL);
defineFunction("deposit-field", "newbyte bytespec integer", depositField, INTEGER);
definePredicate("ldb-test", "bytespec integer", (byte: Value, x: Value) => ldb(byte, x) !== 0);
