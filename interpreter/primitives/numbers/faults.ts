/** The argument checks and the arithmetic errors that the numeric functions share. */
import { arrayToList } from "../../objects/cons.ts";
import {
  type Float,
  isFloat,
  isNumber,
  isRational,
  isReal,
  type LispNumber,
  type Rational,
  type Real,
} from "../../objects/number.ts";
import { lispSymbol } from "../../objects/package.ts";
import type { Value } from "../../objects/value.ts";
import { listToArray } from "../../runtime/checks.ts";
import { errorOfType, signalError, typeError } from "../../runtime/errors.ts";
import { defineVariable } from "../../runtime/variables.ts";

/** The names of the conditions that float arithmetic does not signal for now. */
const MASKED_TRAPS = defineVariable("*masked-traps*", null);

export function isMasked(type: string): boolean {
  return listToArray(MASKED_TRAPS.value ?? null).includes(lispSymbol(type));
}

export function checkNumber(value: Value): LispNumber {
  return isNumber(value) ? value : typeError(value, "number");
}

export function checkReal(value: Value): Real {
  return isReal(value) ? value : typeError(value, "real");
}

export function checkRational(value: Value): Rational {
  return isRational(value) ? value : typeError(value, "rational");
}

export function checkFloat(value: Value): Float {
  return isFloat(value) ? value : typeError(value, "float");
}

export function arithmeticError(type: string, operation: string, operands: Value[]): never {
  return signalError(type, { operation: lispSymbol(operation), operands: arrayToList(operands) });
}

export function divisionByZero(operation: string, ...operands: Value[]): never {
  return arithmeticError("division-by-zero", operation, operands);
}

/** The most bits that V8 gives a `bigint`. */
export const INTEGER_BITS_LIMIT = 2 ** 30;

/** It leaves the operands out of the condition, as printing them could take minutes. */
export function integerTooLarge(operation: string): never {
  const name = lispSymbol(operation);
  const message = "The result of ~s would be too large: an integer has at most ~d bits.";
  const initargs = { operation: name, operands: null };
  return errorOfType("arithmetic-error", initargs, message, name, INTEGER_BITS_LIMIT);
}

/** For a `catch` around `bigint` arithmetic. A full stack is also a `RangeError`, and passes. */
export function reportIntegerSize(thrown: unknown, operation: string): never {
  if (thrown instanceof RangeError && thrown.message.includes("BigInt")) integerTooLarge(operation);
  throw thrown;
}
