/**
 * Integers as infinite two's-complement bit strings. JavaScript's operators see the low 32 bits of
 * a fixnum, so a wide one is done as two halves.
 */
import { Cons } from "../../objects/cons.ts";
import { type Integer, MOST_POSITIVE_FIXNUM, normalizeInteger } from "../../objects/number.ts";
import type { Value } from "../../objects/value.ts";
import { checkInteger, checkRange } from "../../runtime/checks.ts";
import { typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { defineConstant } from "../../runtime/variables.ts";
import { INTEGER_BITS_LIMIT, integerTooLarge } from "./faults.ts";
import {
  integerLength,
  isOdd,
  negateInteger,
  shiftInteger,
  smallPowerOfTwo,
  subtractIntegers,
  toBig,
} from "./integers.ts";
import { checkNatural, defineIntegerFold } from "./operators.ts";

const WORD = 2 ** 32;

function highHalf(value: number): number {
  return Math.floor(value / WORD);
}

/** -2^53 is the one result of two fixnums that is a bignum. */
function joinHalves(high: number, low: number): Integer {
  const joined = high * WORD + (low >>> 0);
  return joined >= -MOST_POSITIVE_FIXNUM ? joined : BigInt(joined);
}

export function logand(x: Value, y: Value): Integer {
  if (typeof x === "number" && typeof y === "number") {
    return joinHalves(highHalf(x) & highHalf(y), x & y);
  }
  return normalizeInteger(toBig(checkInteger(x)) & toBig(checkInteger(y)));
}

export function logior(x: Value, y: Value): Integer {
  if (typeof x === "number" && typeof y === "number") {
    return joinHalves(highHalf(x) | highHalf(y), x | y);
  }
  return normalizeInteger(toBig(checkInteger(x)) | toBig(checkInteger(y)));
}

export function logxor(x: Value, y: Value): Integer {
  if (typeof x === "number" && typeof y === "number") {
    return joinHalves(highHalf(x) ^ highHalf(y), x ^ y);
  }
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

function countWordBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function logcount(value: Value): number {
  const integer = checkInteger(value);
  const bits = integer < 0 ? lognot(integer) : integer;
  if (typeof bits === "number") return countWordBits(bits | 0) + countWordBits(highHalf(bits));
  const digits = bits.toString(16);
  let count = 0;
  for (let index = 0; index < digits.length; index += 7) {
    count += countWordBits(parseInt(digits.slice(index, index + 7), 16));
  }
  return count;
}

function logbitp(index: Value, value: Value): boolean {
  return isOdd(shiftInteger(checkInteger(value), negateInteger(checkNatural(index))));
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
  // A constant width lets V8 use machine words.
  if (size === 64) return normalizeInteger(BigInt.asUintN(64, toBig(value)));
  return normalizeInteger(BigInt.asUintN(Number(size), toBig(value)));
}

export function loadByte(size: Value, position: Value, value: Value): Integer {
  const integer = checkInteger(value);
  const field = position === 0 ? integer : ash(integer, negateInteger(checkNatural(position)));
  return lowBits(field, checkNatural(size));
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
