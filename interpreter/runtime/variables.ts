/** Global and special variables. `bindings.ts` says how a binding works. */
import { lispSymbol } from "../objects/package.ts";
import type { LispSymbol, VariableKind } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { autoload, definitionLog } from "./autoload.ts";
import { bindSpecial, specials, unbindTo } from "./bindings.ts";
import { callLisp } from "./errors.ts";
import { perThreadVariable } from "./thread-state.ts";
import { isSbclVariable } from "./sbcl-user.ts";

/** The value, or `undefined` when unbound. */
export function valueIfBound(symbol: LispSymbol): Value | undefined {
  const value = symbol.value;
  return value !== undefined || !autoload(symbol, "VARIABLE") ? value : symbol.value;
}

export function symbolValue(symbol: LispSymbol): Value {
  const value = valueIfBound(symbol);
  if (value !== undefined) return value;
  return isSbclVariable(symbol)
    ? symbolValue(callLisp("sbcl-namesake", symbol) as LispSymbol)
    : callLisp("unbound-variable-error", symbol);
}

export function variableKind(symbol: LispSymbol): VariableKind | undefined {
  if (symbol.kind === undefined) autoload(symbol, "VARIABLE");
  return symbol.kind;
}

export function setVariableKind(symbol: LispSymbol, kind: VariableKind): void {
  if (symbol.kind === undefined) definitionLog.record?.(symbol, "VARIABLE");
  symbol.kind = kind;
}

/** DEFPARAMETER, for TypeScript. */
export function defineVariable(name: string, value: Value): LispSymbol {
  const symbol = lispSymbol(name);
  setVariableKind(symbol, "special");
  symbol.value = value;
  return symbol;
}

/** A variable of which each thread has its own, so that TypeScript may bind it by hand. */
export function defineThreadVariable(name: string, initial: Value): LispSymbol {
  return perThreadVariable(defineVariable(name, initial), initial);
}

export function defineConstant(name: string, value: Value): LispSymbol {
  const symbol = lispSymbol(name);
  setVariableKind(symbol, "constant");
  symbol.value = value;
  return symbol;
}

export function withBinding<Result>(symbol: LispSymbol, value: Value, body: () => Result): Result {
  const saved = valueIfBound(symbol);
  const outer = specials.innermost;
  bindSpecial(symbol, value);
  try {
    return body();
  } finally {
    symbol.value = saved;
    unbindTo(outer);
  }
}

/** A value of `undefined` binds the symbol and leaves it without a value, as PROGV can. */
export function withBindings<Result>(
  pairs: readonly (readonly [LispSymbol, Value | undefined])[],
  body: () => Result,
): Result {
  const saved = pairs.map(([symbol]) => valueIfBound(symbol));
  const outer = specials.innermost;
  try {
    for (const [symbol, value] of pairs) bindSpecial(symbol, value);
    return body();
  } finally {
    for (let index = saved.length - 1; index >= 0; index--) pairs[index][0].value = saved[index];
    unbindTo(outer);
  }
}
