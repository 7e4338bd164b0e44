/**
 * How backquoted forms are represented. The reader gives `(quasiquote template)`, which is a macro
 * call, and a comma within the template is a list such as `(unquote form)`. An outer `,@` can leave
 * an inner comma after a dot with any number of forms, whose values are then appended.
 */
import { Cons } from "./cons.ts";
import { lispSymbol } from "./package.ts";
import type { LispSymbol } from "./symbol.ts";
import type { Value } from "./value.ts";

export const QUASIQUOTE = lispSymbol("quasiquote");
export const UNQUOTE = lispSymbol("unquote");
export const UNQUOTE_SPLICING = lispSymbol("unquote-splicing");
/** `,.` acts as `,@` does. */
export const UNQUOTE_DOT = lispSymbol("unquote-dot");

export type Comma = Cons & { car: LispSymbol };

export function isSplice(object: Value): object is Comma {
  return object instanceof Cons && (object.car === UNQUOTE_SPLICING || object.car === UNQUOTE_DOT);
}

export function isComma(object: Value): object is Comma {
  return (object instanceof Cons && object.car === UNQUOTE) || isSplice(object);
}
