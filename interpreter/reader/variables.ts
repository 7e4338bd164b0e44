/** The variables that control the reader, other than *READTABLE* and *PACKAGE*. */
import { lispSymbol } from "../objects/package.ts";
import { type LispSymbol, T } from "../objects/symbol.ts";
import { parseForm } from "../objects/template.ts";
import type { Value } from "../objects/value.ts";
import { errorOfType } from "../runtime/errors.ts";
import { defineVariable } from "../runtime/variables.ts";

const SINGLE_FLOAT = lispSymbol("single-float");
const SHORT_FLOAT = lispSymbol("short-float");
const DOUBLE_FLOAT = lispSymbol("double-float");
const LONG_FLOAT = lispSymbol("long-float");

export const READ_BASE = defineVariable("*read-base*", 10);
export const READ_EVAL = defineVariable("*read-eval*", T);
export const READ_SUPPRESS = defineVariable("*read-suppress*", null);
const READ_DEFAULT_FLOAT_FORMAT = defineVariable("*read-default-float-format*", SINGLE_FLOAT);

/** Repairs a control variable before it signals, or the error could not be printed or answered. */
export function badControlVariable(variable: LispSymbol, type: string, repaired: Value): never {
  const datum = variable.value ?? null;
  const expected = parseForm(type);
  variable.value = repaired;
  const message = "~s was ~s, which is not of type ~s. It is now ~s.";
  const initargs = { datum, "expected-type": expected };
  return errorOfType("type-error", initargs, message, variable, datum, expected, repaired);
}

/** The value of *READ-BASE* or *PRINT-BASE*. */
export function radixIn(variable: LispSymbol): number {
  const radix = variable.value;
  if (typeof radix === "number" && radix >= 2 && radix <= 36) return radix;
  return badControlVariable(variable, "(integer 2 36)", 10);
}

export function defaultFloatIsDouble(): boolean {
  const format = READ_DEFAULT_FLOAT_FORMAT.value;
  if (format === SINGLE_FLOAT || format === SHORT_FLOAT) return false;
  if (format === DOUBLE_FLOAT || format === LONG_FLOAT) return true;
  const type = "(member short-float single-float double-float long-float)";
  return badControlVariable(READ_DEFAULT_FLOAT_FORMAT, type, SINGLE_FLOAT);
}

export function isSuppressed(): boolean {
  return READ_SUPPRESS.value !== null;
}
