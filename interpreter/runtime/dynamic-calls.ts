/** What APPLY, MULTIPLE-VALUE-LIST and PROGV need at run time. */
import { Cons, type List } from "../objects/cons.ts";
import type { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { checkSymbol, listToArray } from "./checks.ts";
import { programError } from "./errors.ts";
import { extraValues, registers } from "./values.ts";
import { valueIfBound, variableKind } from "./variables.ts";
import { bindSpecial } from "./bindings.ts";

/** Arguments stand on the stack, so a small stack may be full before this is reached. */
export const CALL_ARGUMENTS_LIMIT = 1 << 22;

export function spreadArguments(list: Value): Value[] {
  // Most lists are short, and V8 makes a literal much faster than it grows an array.
  if (list instanceof Cons) {
    const second = list.cdr;
    if (second === null) return [list.car];
    if (second instanceof Cons) {
      const third = second.cdr;
      if (third === null) return [list.car, second.car];
      if (third instanceof Cons && third.cdr === null) return [list.car, second.car, third.car];
    }
  }
  const args = listToArray(list);
  if (args.length < CALL_ARGUMENTS_LIMIT) return args;
  return programError("A function cannot be given ~:d arguments.", args.length);
}

/**
 * An array, for code that seldom runs. V8 leaves a call that has never run out of optimised code,
 * but keeps a literal, which then costs the loop around it its registers.
 */
export function arrayOf(...items: Value[]): Value[] {
  return items;
}

/** All the values of the form that has just given `first`. */
export function listOfValues(first: Value): List {
  let list: List = null;
  for (let index = registers.count - 1; index >= 0; index--) {
    list = new Cons(index === 0 ? first : extraValues[index], list);
  }
  return list;
}

/** Makes PROGV's bindings, and gives the old values for the caller to put back, last first. */
export function bindDynamically(
  symbols: Value,
  values: Value,
): { symbol: LispSymbol; value: Value | undefined }[] {
  const fresh = listToArray(values);
  const saved = listToArray(symbols).map((name) => {
    const symbol = checkSymbol(name);
    if (variableKind(symbol) === "constant")
      programError("PROGV cannot bind the constant ~s.", name);
    return { symbol, value: valueIfBound(symbol) };
  });
  saved.forEach(({ symbol }, index) => bindSpecial(symbol, fresh[index]));
  return saved;
}
