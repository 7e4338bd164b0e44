/** Taking forms apart, with a PROGRAM-ERROR that names the operator when they are malformed. */
import { Cons, properLength } from "../../objects/cons.ts";
import { lispSymbol } from "../../objects/package.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { listToArray } from "../../runtime/checks.ts";
import { programError } from "../../runtime/errors.ts";
import { type FunctionName, parseFunctionName } from "../../runtime/functions.ts";
import { variableKind } from "../../runtime/variables.ts";

export const QUOTE = lispSymbol("quote");
export const FUNCTION = lispSymbol("function");
export const LAMBDA = lispSymbol("lambda");

/** The elements of a list in the syntax. `what` reads "a lambda list". */
export function syntaxList(list: Value, what: string): Value[] {
  if (properLength(list) !== undefined) return listToArray(list);
  if (list instanceof Cons) programError("A dotted or circular list cannot be ~a.", what);
  return programError("~s is not a list, so it cannot be ~a.", list, what);
}

export function formArguments(form: Cons, least: number, most = Infinity): Value[] {
  const count = properLength(form.cdr);
  if (count === undefined) programError("A ~s form is a dotted or circular list.", form.car);
  if (count < least) programError("~s has too few parts in ~s.", form.car, form);
  if (count > most) programError("~s has too many parts in ~s.", form.car, form);
  return listToArray(form.cdr);
}

export function isFormOf(form: Value, operator: LispSymbol): form is Cons {
  return form instanceof Cons && form.car === operator;
}

export function variableName(name: Value): LispSymbol {
  if (name instanceof LispSymbol && variableKind(name) !== "constant") return name;
  if (name === null || name instanceof LispSymbol) {
    programError("~s is a constant, so it cannot be bound or assigned.", name);
  }
  return programError("~s is not a symbol, so it cannot name a variable.", name);
}

export function functionNameSyntax(name: Value): FunctionName {
  return parseFunctionName(name) ?? programError("~s is not a function name.", name);
}

/** The lambda expression of `(lambda ...)` or `#'(lambda ...)`. */
export function literalLambda(form: Value): Cons | undefined {
  const quoted = isFormOf(form, FUNCTION) && properLength(form) === 2;
  const inner = quoted && form.cdr instanceof Cons ? form.cdr.car : form;
  return isFormOf(inner, LAMBDA) ? inner : undefined;
}
