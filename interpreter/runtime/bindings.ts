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
import { hooks } from "./hooks.ts";

/** Ends the chain. */
export const NO_BINDINGS = new LispSymbol("no bindings");

/** `limit` is how many bindings a thread may have, or 0 for any number. */
export const specials: { innermost: LispSymbol; limit: number } = {
  innermost: NO_BINDINGS,
  limit: 0,
};

/** Under a limit each binding puts one of these into the chain, so that unbinding counts down. */
class Tally extends LispSymbol {
  count = 0;
}

function countBinding(): void {
  let outer: LispSymbol | undefined = specials.innermost;
  while (outer !== undefined && !(outer instanceof Tally)) outer = outer.outerBound;
  const tally = new Tally("binding");
  tally.count = (outer?.count ?? 0) + 1;
  tally.outerBound = specials.innermost;
  specials.innermost = tally;
  // Handlers bind too, and so are let past the limit.
  if (tally.count === specials.limit + 1) hooks.overflowBindings();
}

export function bindSpecial(symbol: LispSymbol, value: Value | undefined): void {
  if (specials.limit !== 0) countBinding();
  rebindSpecial(symbol, value);
}

/** For a binding that has been counted already. */
export function rebindSpecial(symbol: LispSymbol, value: Value | undefined): void {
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
