/** The arithmetic operators as Lisp functions, and the functions that take numbers apart. */
import {
  Complex,
  DoubleFloat,
  type Integer,
  isFloat,
  isInteger,
  isNumber,
  isRational,
  isReal,
  type LispNumber,
  type Real,
  SingleFloat,
} from "../../objects/number.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkInteger } from "../../runtime/checks.ts";
import { typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import {
  add,
  divide,
  isNegative,
  isPositive,
  isZero,
  makeComplex,
  multiply,
  multiplyReals,
  negate,
  negateReal,
  realPart,
  subtract,
} from "./arithmetic.ts";
import { checkNumber, checkRational, checkReal } from "./faults.ts";
import { floatResult, formatOf, toDouble } from "./formats.ts";
import { integerGcd } from "./gcd.ts";
import {
  integerMagnitude,
  integerQuotient,
  integerSquareRoot,
  isOdd,
  multiplyIntegers,
} from "./integers.ts";
import { denominatorOf, numeratorOf } from "./rationals.ts";

type Operation<Result> = (left: Value, right: Value) => Result;

function fold(binary: Operation<LispNumber>, first: Value, more: Value[], start: number): Value {
  let result = checkNumber(first);
  for (let index = start; index < more.length; index++) result = binary(result, more[index]);
  return result;
}

function defineAssociative(name: string, identity: number, binary: Operation<LispNumber>): void {
  const general = (all: Value[]): Value =>
    all.length === 0 ? identity : fold(binary, all[0], all, 1);
  defineFunction(name, "&rest numbers", general, { binary, returns: "number" });
}

function defineInverse(
  name: string,
  unary: (value: Value) => LispNumber,
  binary: Operation<LispNumber>,
): void {
  const general = (first: Value, more: Value[]): Value =>
    more.length === 0 ? unary(first) : fold(binary, first, more, 0);
  defineFunction(name, "number &rest more-numbers", general, { binary, returns: "number" });
}

/** Defines a function of any number of integers from the same function of two. */
export function defineIntegerFold(
  name: string,
  identity: number,
  binary: Operation<Integer>,
  returns = "integer",
): void {
  const general = (all: Value[]): Value => all.reduce<Integer>(binary, identity);
  defineFunction(name, "&rest integers", general, { binary, returns });
}

defineAssociative("+", 0, add);
defineAssociative("*", 1, multiply);
defineInverse("-", negate, subtract);
defineInverse("/", (value) => divide(1, value), divide);
defineFunction("1+", "number", (value: Value) => add(value, 1), { returns: "number" });
defineFunction("1-", "number", (value: Value) => subtract(value, 1), { returns: "number" });

function gcd(left: Value, right: Value): Integer {
  return integerGcd(checkInteger(left), checkInteger(right));
}

function lcm(left: Value, right: Value): Integer {
  const x = checkInteger(left);
  const y = checkInteger(right);
  if (x === 0 || y === 0) return 0;
  return integerMagnitude(multiplyIntegers(x, integerQuotient(y, integerGcd(x, y))));
}

defineIntegerFold("gcd", 0, gcd, "(integer 0)");
defineIntegerFold("lcm", 1, lcm, "(integer 0)");

export function checkNatural(value: Value): Integer {
  return isInteger(value) && value >= 0 ? value : typeError(value, "unsigned-byte");
}

defineFunction("isqrt", "natural", (value: Value) => integerSquareRoot(checkNatural(value)), {
  returns: "(integer 0)",
});

export function absoluteValue(value: Value): Real {
  if (typeof value === "number") return Math.abs(value);
  if (value instanceof DoubleFloat) return new DoubleFloat(Math.abs(value.value));
  if (value instanceof SingleFloat) return new SingleFloat(Math.abs(value.value));
  if (value instanceof Complex) {
    const length = hypotenuse(toDouble(value.real), toDouble(value.imaginary));
    return floatResult(formatOf(value), length, "abs", value);
  }
  const number = realPart(checkNumber(value));
  return isNegative(number) ? negateReal(number) : number;
}

/** `Math.hypot` is slow and less exact, so it serves only where a square could leave the range. */
export function hypotenuse(x: number, y: number): number {
  const square = x * x + y * y;
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(x, y);
}

function signum(value: Value): LispNumber {
  const number = checkNumber(value);
  if (isZero(number)) return number;
  if (number instanceof Complex) return divide(number, absoluteValue(number));
  if (isFloat(number)) return formatOf(number).box(Math.sign(number.value));
  return isNegative(number) ? -1 : 1;
}

function conjugate(value: Value): LispNumber {
  if (value instanceof Complex) return new Complex(value.real, negateReal(value.imaginary));
  return checkNumber(value);
}

function imagpart(value: Value): Real {
  const number = checkNumber(value);
  return number instanceof Complex ? number.imaginary : multiplyReals(0, number);
}

function complex(real: Value, imaginary: Optional): LispNumber {
  return makeComplex(checkReal(real), imaginary === undefined ? 0 : checkReal(imaginary));
}

defineFunction("abs", "number", absoluteValue, { returns: "real" });
defineFunction("signum", "number", signum, { returns: "number" });
defineFunction("conjugate", "number", conjugate, { returns: "number" });
defineFunction("complex", "realpart &optional imagpart", complex, { returns: "number" });
defineFunction("imagpart", "number", imagpart, { returns: "real" });
defineFunction("realpart", "number", (value: Value) => realPart(checkNumber(value)), {
  returns: "real",
});
defineFunction("numerator", "rational", (value: Value) => numeratorOf(checkRational(value)), {
  returns: "integer",
});
defineFunction("denominator", "rational", (value: Value) => denominatorOf(checkRational(value)), {
  returns: "(integer 1)",
});

/** Defines a predicate whose open-coded form applies `test` to a fixnum. */
function defineFixnumTest(name: string, test: string, general: (value: Value) => boolean): void {
  const inline = `(typeof $0 === "number" ? ${test} : $slow)`;
  definePredicate(name, "number", general, { inline });
}

defineFixnumTest("zerop", "$0 === 0", (value) => isZero(checkNumber(value)));
defineFixnumTest("plusp", "$0 > 0", (value) => isPositive(checkReal(value)));
defineFixnumTest("minusp", "$0 < 0", (value) => isNegative(checkReal(value)));
defineFixnumTest("oddp", "($0 & 1) === 1", (value) => isOdd(checkInteger(value)));
defineFixnumTest("evenp", "($0 & 1) === 0", (value) => !isOdd(checkInteger(value)));

definePredicate("numberp", "object", isNumber);
definePredicate("realp", "object", isReal);
definePredicate("rationalp", "object", isRational);
definePredicate("integerp", "object", isInteger, {
  inline: `(typeof $0 === "number" || typeof $0 === "bigint")`,
});
definePredicate("floatp", "object", isFloat, {
  inline: "($0 instanceof DoubleFloat || $0 instanceof SingleFloat)",
});
definePredicate("complexp", "object", (value: Value) => value instanceof Complex, {
  inline: "($0 instanceof Complex)",
});
