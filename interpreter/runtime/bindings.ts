/**
 * Special bindings are shallow: the symbol holds the current value, and the code that binds keeps
 * the old one. The global value is another matter, as other threads must see it and may change it. So
 * a thread's outermost binding of a symbol moves it to `globalValue`, and links the symbol into a
 * chain, which a switch of threads undoes and redoes. To bind:
 *
 *     const outer = specials.innermost, saved = symbol.value;
 *     try { bindSpecial(symbol, value); … } finally { symbol.value = saved; unbindTo(outer); }
 */
import { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";

/** Ends the chain. */
export const NO_BINDINGS = new LispSymbol("no bindings");

export const specials: { innermost: LispSymbol } = { innermost: NO_BINDINGS };

export function bindSpecial(symbol: LispSymbol, value: Value | undefined): void {
  if (symbol.outerBound === undefined) {
    symbol.globalValue = symbol.value;
    symbol.outerBound = specials.innermost;
    specials.innermost = symbol;
  }
  symbol.value = value;
}

/** If a full stack prevents this call, the next one further out does its work too. */
export function unbindTo(outer: LispSymbol): void {
  for (let symbol = specials.innermost; symbol !== outer; symbol = specials.innermost) {
    symbol.value = symbol.globalValue;
    specials.innermost = symbol.outerBound as LispSymbol;
    symbol.outerBound = symbol.globalValue = undefined;
  }
}
