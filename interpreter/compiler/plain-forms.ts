/**
 * The forms that programs build for EVAL are mostly plain: IF, and calls of functions on
 * constants and variables. These need no expansion, and are evaluated as they stand.
 */
import { Cons, properLength } from "../objects/cons.ts";
import { COMMON_LISP, lispSymbol } from "../objects/package.ts";
import { emptyFunctionCell, LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { definitionOf } from "../runtime/definitions.ts";
import { single } from "../runtime/values.ts";
import { symbolValue } from "../runtime/variables.ts";
import { specialForms } from "./expand/registry.ts";
import { QUOTE } from "./expand/syntax.ts";

/** A deeper form, or a circular one, is left to the compiler. */
const DEEPEST = 50;
const IF = lispSymbol("if");

function namesPlainFunction(symbol: LispSymbol): boolean {
  if (symbol.fn === emptyFunctionCell && symbol.primitive === undefined) return false;
  if (specialForms.has(symbol) || definitionOf(symbol, "MACRO") !== null) return false;
  // A program's own compiler macro may do more than its function can.
  return symbol.home === COMMON_LISP || definitionOf(symbol, "COMPILER-MACRO") === null;
}

/** In the null environment. */
export function isPlainForm(form: Value, depth = 0): boolean {
  if (form instanceof LispSymbol) return form.kind !== undefined;
  if (!(form instanceof Cons)) return true;
  const length = properLength(form);
  if (form.car === QUOTE) return length === 2;
  if (length === undefined || depth === DEEPEST) return false;
  const plain =
    form.car === IF
      ? length === 3 || length === 4
      : form.car instanceof LispSymbol && namesPlainFunction(form.car);
  if (!plain) return false;
  for (let rest = form.cdr; rest instanceof Cons; rest = rest.cdr) {
    if (!isPlainForm(rest.car, depth + 1)) return false;
  }
  return true;
}

export function evaluatePlainForm(form: Value): Value {
  if (!(form instanceof Cons)) return single(form instanceof LispSymbol ? symbolValue(form) : form);
  const operator = form.car as LispSymbol;
  if (operator === QUOTE) return single((form.cdr as Cons).car);
  if (operator === IF) {
    const { car: test, cdr: branches } = form.cdr as Cons;
    const taken = evaluatePlainForm(test) !== null ? branches : (branches as Cons).cdr;
    return evaluatePlainForm(taken instanceof Cons ? taken.car : null);
  }
  const args: Value[] = [];
  for (let rest = form.cdr; rest instanceof Cons; rest = rest.cdr)
    args.push(evaluatePlainForm(rest.car));
  return operator.fn(...args);
}
