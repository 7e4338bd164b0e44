/**
 * State that each Lisp thread has for itself. It stays where it is, in module scope, and is exchanged
 * when another thread takes its turn, so using it costs nothing.
 */
import type { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { rebindSpecial, specials, NO_BINDINGS, unbindTo } from "./bindings.ts";

interface Part {
  fresh(): unknown;
  get(): unknown;
  set(value: unknown): void;
}

const parts: Part[] = [];

/** For a `let`. A new thread starts with what `fresh` gives. */
export function perThread<State>(
  fresh: () => State,
  get: () => State,
  set: (value: State) => void,
): void {
  parts.push({ fresh, get, set });
}

/** For one field of an object. */
export function perThreadField<Holder, Key extends keyof Holder>(
  holder: Holder,
  key: Key,
  fresh: () => Holder[Key],
): void {
  perThread(
    fresh,
    () => holder[key],
    (value) => (holder[key] = value),
  );
}

/**
 * For a variable that TypeScript binds by saving `symbol.value` and putting it back. It then has no
 * global value.
 */
export function perThreadVariable(symbol: LispSymbol, initial: Value): LispSymbol {
  perThreadField(symbol, "value", () => initial);
  return symbol;
}

export interface ThreadState {
  /** Innermost first, each variable that the thread has bound, with its value there. */
  readonly bound: readonly (readonly [LispSymbol, Value | undefined])[];
  readonly parts: readonly unknown[];
}

/** Takes the running thread's state away, and leaves every variable with its global value. */
export function saveThreadState(): ThreadState {
  const bound: [LispSymbol, Value | undefined][] = [];
  for (let symbol = specials.innermost; symbol !== NO_BINDINGS; symbol = specials.innermost) {
    bound.push([symbol, symbol.value]);
    unbindTo(symbol.outerBound ?? NO_BINDINGS);
  }
  return { bound, parts: parts.map((part) => part.get()) };
}

/** A new thread has no state. A part that was declared after the state was saved starts afresh. */
export function restoreThreadState(state: ThreadState | undefined): void {
  const { bound = [], parts: saved = [] } = state ?? {};
  parts.forEach((part, index) => part.set(index < saved.length ? saved[index] : part.fresh()));
  for (let index = bound.length - 1; index >= 0; index--) rebindSpecial(...bound[index]);
}
