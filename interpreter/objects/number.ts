import { makeRoot, speedInstanceTest } from "./root.ts";
import { highHalf, lowHalf, signedWord } from "./words.ts";

/** A fixnum is a safe integer and never -0. A bignum is a `bigint` outside that range. */
export type Integer = number | bigint;
export type Rational = Integer | Ratio;
export type Float = SingleFloat | DoubleFloat;
export type Real = Rational | Float;
export type LispNumber = Real | Complex;

export const MOST_POSITIVE_FIXNUM = Number.MAX_SAFE_INTEGER;
const BIG_FIXNUM_LIMIT = BigInt(MOST_POSITIVE_FIXNUM);
const LEAST_BIG_FIXNUM = -BIG_FIXNUM_LIMIT;

/** Also SHORT-FLOAT. The value has been through `Math.fround`. */
export class SingleFloat {
  declare readonly value: number;
  /** Keeps the two float classes apart for the type checker. */
  declare private readonly single: never;

  constructor(value: number) {
    this.value = value;
  }
}

/** Also LONG-FLOAT. */
export class DoubleFloat {
  declare readonly value: number;
  declare private readonly double: never;

  constructor(value: number) {
    this.value = value;
  }
}

// Settles both fields as doubles before any code is optimised for small integers.
void [new SingleFloat(0.5), new DoubleFloat(0.5)];

/** In lowest terms, with a denominator above 1. */
export class Ratio {
  declare readonly numerator: Integer;
  declare readonly denominator: Integer;

  constructor(numerator: Integer, denominator: Integer) {
    this.numerator = numerator;
    this.denominator = denominator;
  }
}

/** Two rationals with a non-zero imaginary part, or two floats of one format. */
export class Complex {
  declare readonly real: Real;
  declare readonly imaginary: Real;

  constructor(real: Real, imaginary: Real) {
    this.real = real;
    this.imaginary = imaginary;
  }
}

/** The numbers that EQL cannot compare with `===`. One `instanceof` tells them from all else. */
export abstract class BoxedNumber {
  declare private readonly boxed: never;
}

makeRoot(BoxedNumber);

// Not `extends`, which would make each allocation call a second constructor.
for (const Box of [SingleFloat, DoubleFloat, Ratio, Complex]) {
  Object.setPrototypeOf(Box.prototype, BoxedNumber.prototype);
  speedInstanceTest(Box);
}

/** The one representation of an integer: a `number` wherever that is exact. */
export function normalizeInteger(value: bigint): Integer {
  if (value > BIG_FIXNUM_LIMIT || value < LEAST_BIG_FIXNUM) return value;
  return signedWord(highHalf(value), lowHalf(value));
}

export function isInteger(value: unknown): value is Integer {
  return typeof value === "number" || typeof value === "bigint";
}

export function isRational(value: unknown): value is Rational {
  return isInteger(value) || value instanceof Ratio;
}

export function isFloat(value: unknown): value is Float {
  return value instanceof DoubleFloat || value instanceof SingleFloat;
}

export function isReal(value: unknown): value is Real {
  return isInteger(value) || isFloat(value) || value instanceof Ratio;
}

export function isNumber(value: unknown): value is LispNumber {
  return isReal(value) || value instanceof Complex;
}
