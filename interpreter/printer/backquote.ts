/** Backquoted forms print as they were written, pretty or not, so that any Lisp can read them. */
import { QUASIQUOTE, UNQUOTE, UNQUOTE_DOT, UNQUOTE_SPLICING } from "../objects/backquote.ts";
import { Cons } from "../objects/cons.ts";
import { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { defineVariable, withBinding } from "../runtime/variables.ts";
import { printObject } from "./objects.ts";
import type { Output } from "./output.ts";
import { symbolText } from "./symbols.ts";

/** The backquotes that have been written around the current object, less the commas. */
const DEPTH = defineVariable("*print-backquote-depth*", 0);

function prefixOf(marker: Value): string | undefined {
  if (marker === QUASIQUOTE) return "`";
  if (DEPTH.value === 0) return undefined;
  if (marker === UNQUOTE) return ",";
  if (marker === UNQUOTE_SPLICING) return ",@";
  return marker === UNQUOTE_DOT ? ",." : undefined;
}

export function isBackquoteSyntax(object: Value): object is Cons & { cdr: Cons } {
  if (!(object instanceof Cons) || prefixOf(object.car) === undefined) return false;
  return object.cdr instanceof Cons && object.cdr.cdr === null;
}

export function printBackquoteSyntax({ car, cdr }: Cons & { cdr: Cons }, output: Output): void {
  const operand = cdr.car;
  const runsOn =
    car === UNQUOTE && operand instanceof LispSymbol && /^[@.]/.test(symbolText(operand));
  output.write(`${prefixOf(car)}${runsOn ? " " : ""}`);
  const depth = Number(DEPTH.value) + (car === QUASIQUOTE ? 1 : -1);
  withBinding(DEPTH, depth, () => printObject(operand, output));
}
