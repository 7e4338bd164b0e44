/** Exact arithmetic. Common factors are cancelled before multiplying, to keep each gcd small. */
import { type Integer, MOST_POSITIVE_FIXNUM, Ratio, type Rational } from "../../objects/number.ts";
import { divisionByZero } from "./faults.ts";
import { fixnumGcd, integerGcd } from "./gcd.ts";
import { addIntegers, integerQuotient, multiplyIntegers, negateInteger } from "./integers.ts";

export function numeratorOf(value: Rational): Integer {
  return value instanceof Ratio ? value.numerator : value;
}

export function denominatorOf(value: Rational): Integer {
  return value instanceof Ratio ? value.denominator : 1;
}

/** The parts have no common factor, and the denominator is positive. */
export function reducedRatio(numerator: Integer, denominator: Integer): Rational {
  return denominator === 1 ? numerator : new Ratio(numerator, denominator);
}

function fixnumRatio(numerator: number, denominator: number): Rational {
  const common = fixnumGcd(numerator, denominator);
  const factor = denominator < 0 ? -common : common;
  return reducedRatio(compact(numerator / factor), compact(denominator / factor));
}

/** V8 stores a small integer without a box only if it knows that it is one. This also drops -0. */
function compact(whole: number): number {
  return (whole | 0) === whole ? whole | 0 : whole;
}

/** The quotient in lowest terms, which may be an integer. */
export function makeRatio(numerator: Integer, denominator: Integer): Rational {
  if (denominator === 0) return divisionByZero("/", numerator, denominator);
  if (typeof numerator === "number" && typeof denominator === "number") {
    return fixnumRatio(numerator, denominator);
  }
  const common = integerGcd(numerator, denominator);
  const factor = denominator < 0 ? negateInteger(common) : common;
  return reducedRatio(integerQuotient(numerator, factor), integerQuotient(denominator, factor));
}

export function negateRational(value: Rational): Rational {
  if (value instanceof Ratio) return new Ratio(negateInteger(value.numerator), value.denominator);
  return negateInteger(value);
}

/** a/b + c/d, each in lowest terms. */
function addFractions(a: Integer, b: Integer, c: Integer, d: Integer): Rational {
  if (b === 1) return reducedRatio(addIntegers(multiplyIntegers(a, d), c), d);
  if (d === 1) return reducedRatio(addIntegers(a, multiplyIntegers(c, b)), b);
  if (typeof a === "number" && typeof b === "number") {
    if (typeof c === "number" && typeof d === "number") {
      if (Math.abs(a * d) + Math.abs(c * b) + b * d <= MOST_POSITIVE_FIXNUM) {
        return fixnumRatio(a * d + c * b, b * d);
      }
    }
  }
  const common = integerGcd(b, d);
  const leftShare = integerQuotient(b, common);
  const rightShare = integerQuotient(d, common);
  const sum = addIntegers(multiplyIntegers(a, rightShare), multiplyIntegers(c, leftShare));
  const factor = integerGcd(sum, common);
  const denominator = multiplyIntegers(leftShare, integerQuotient(d, factor));
  return reducedRatio(integerQuotient(sum, factor), denominator);
}

/** a/b × c/d, each in lowest terms. */
function multiplyFractions(a: Integer, b: Integer, c: Integer, d: Integer): Rational {
  if (typeof a === "number" && typeof b === "number") {
    if (typeof c === "number" && typeof d === "number") {
      if (Math.abs(a * c) + b * d <= MOST_POSITIVE_FIXNUM) return fixnumRatio(a * c, b * d);
    }
  }
  const outer = d === 1 ? 1 : integerGcd(a, d);
  const inner = b === 1 ? 1 : integerGcd(c, b);
  return reducedRatio(
    multiplyIntegers(integerQuotient(a, outer), integerQuotient(c, inner)),
    multiplyIntegers(integerQuotient(b, inner), integerQuotient(d, outer)),
  );
}

export function addRationals(x: Rational, y: Rational): Rational {
  return addFractions(numeratorOf(x), denominatorOf(x), numeratorOf(y), denominatorOf(y));
}

export function subtractRationals(x: Rational, y: Rational): Rational {
  const negated = negateInteger(numeratorOf(y));
  return addFractions(numeratorOf(x), denominatorOf(x), negated, denominatorOf(y));
}

export function multiplyRationals(x: Rational, y: Rational): Rational {
  return multiplyFractions(numeratorOf(x), denominatorOf(x), numeratorOf(y), denominatorOf(y));
}

export function divideRationals(x: Rational, y: Rational): Rational {
  if (y === 0) return divisionByZero("/", x, y);
  const negative = numeratorOf(y) < 0;
  const above = negative ? negateInteger(denominatorOf(y)) : denominatorOf(y);
  const below = negative ? negateInteger(numeratorOf(y)) : numeratorOf(y);
  return multiplyFractions(numeratorOf(x), denominatorOf(x), above, below);
}

export function compareRationals(x: Rational, y: Rational): number {
  const left = multiplyIntegers(numeratorOf(x), denominatorOf(y));
  const right = multiplyIntegers(numeratorOf(y), denominatorOf(x));
  return left < right ? -1 : left > right ? 1 : 0;
}
