/** The printed form of numbers (section 22.1.3.1). */
import {
  Complex,
  DoubleFloat,
  type Float,
  type Integer,
  isInteger,
  type LispNumber,
  Ratio,
} from "../objects/number.ts";
import { decimalToSingle } from "../reader/decimal.ts";
import { defaultFloatIsDouble, radixIn } from "../reader/variables.ts";
import { PRINT_BASE, PRINT_RADIX } from "./variables.ts";

/** A magnitude of 0.DIGITS times ten to the exponent. Only zero's digits end in 0. */
export interface Decimal {
  readonly digits: string;
  readonly exponent: number;
}

const LEAST_NORMAL_SINGLE = 2 ** -126;
const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11];

/** The whole number `significand` times ten to the `scale`. */
function toDecimal(significand: number, scale: number): Decimal {
  while (significand % 10 === 0) {
    significand /= 10;
    scale++;
  }
  const digits = String(significand);
  return { digits, exponent: digits.length + scale };
}

function searchSingleDigits(value: number): Decimal {
  // Any six digits survive a trip through a normal single, so fewer show as trailing zeros.
  for (let count = value < LEAST_NORMAL_SINGLE ? 1 : 6; ; count++) {
    const [mantissa, exponent] = value.toExponential(count - 1).split("e");
    const nearest = Number(mantissa.replace(".", ""));
    const scale = Number(exponent) - count + 1;
    // Above a power of two the gap is twice as wide, so the farther candidate may be the one.
    for (const candidate of [nearest, nearest + 1]) {
      if (decimalToSingle(`${candidate}e${scale}`) === value) return toDecimal(candidate, scale);
    }
  }
}

function singleDigits(value: number): Decimal {
  if (value >= 1e-3 && value < 1e7) {
    // Here the product is exact, and the quotient cannot land on a midpoint by rounding.
    for (let places = 0; places < POWERS_OF_TEN.length; places++) {
      const power = POWERS_OF_TEN[places];
      const nearest = Math.round(value * power);
      if (Math.fround(nearest / power) === value) return toDecimal(nearest, -places);
    }
  }
  return searchSingleDigits(value);
}

/** The fewest digits that read back as this finite float, whose sign is ignored. */
export function shortestDigits(float: Float): Decimal {
  const value = Math.abs(float.value);
  if (value === 0) return { digits: "0", exponent: 0 };
  if (!(float instanceof DoubleFloat)) return singleDigits(value);
  const text = value.toExponential();
  const marker = text.indexOf("e");
  return { digits: text[0] + text.slice(2, marker), exponent: Number(text.slice(marker + 1)) + 1 };
}

function floatText(float: Float): string {
  const { value } = float;
  const double = float instanceof DoubleFloat;
  const marker = double === defaultFloatIsDouble() ? "e" : double ? "d" : "f";
  const suffix = marker === "e" ? "" : `${marker}0`;
  if (value === 0) return (Object.is(value, -0) ? "-0.0" : "0.0") + suffix;
  const magnitude = Math.abs(value);
  const positional = magnitude >= 1e-3 && magnitude < 1e7;
  if (positional && Number.isInteger(value)) return `${value}.0${suffix}`;
  if (positional && double) return value + suffix;
  const sign = value < 0 ? "-" : "";
  const { digits, exponent } = shortestDigits(float);
  if (!positional) return `${sign}${digits[0]}.${digits.slice(1) || "0"}${marker}${exponent - 1}`;
  if (exponent <= 0) return `${sign}0.${"0".repeat(-exponent)}${digits}${suffix}`;
  return `${sign}${digits.slice(0, exponent)}.${digits.slice(exponent)}${suffix}`;
}

/** An infinity is read back through its constant. A NaN has no syntax. */
function nonFiniteText(float: Float): string {
  const format = float instanceof DoubleFloat ? "DOUBLE-FLOAT" : "SINGLE-FLOAT";
  if (Number.isNaN(float.value)) return `#<${format} NaN>`;
  return `#.EXT:${format}-${float.value > 0 ? "POSITIVE" : "NEGATIVE"}-INFINITY`;
}

export function integerText(integer: Integer, radix: number): string {
  return radix === 10 ? String(integer) : integer.toString(radix).toUpperCase();
}

function radixPrefix(radix: number): string {
  return radix === 2 ? "#b" : radix === 8 ? "#o" : radix === 16 ? "#x" : `#${radix}r`;
}

export function numberText(number: LispNumber): string {
  if (isInteger(number)) {
    const radix = radixIn(PRINT_BASE);
    const digits = integerText(number, radix);
    if (PRINT_RADIX.value === null) return digits;
    return radix === 10 ? `${digits}.` : radixPrefix(radix) + digits;
  }
  if (number instanceof Ratio) {
    const radix = radixIn(PRINT_BASE);
    const prefix = PRINT_RADIX.value === null ? "" : radixPrefix(radix);
    return `${prefix}${integerText(number.numerator, radix)}/${integerText(number.denominator, radix)}`;
  }
  if (number instanceof Complex) {
    return `#C(${numberText(number.real)} ${numberText(number.imaginary)})`;
  }
  return Number.isFinite(number.value) ? floatText(number) : nonFiniteText(number);
}
