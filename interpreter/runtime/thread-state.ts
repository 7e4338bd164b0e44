/**
 * State that each Lisp thread has for itself. It stays where it is, in module scope, and is exchanged
 * when another thread takes its turn, so using it costs nothing.
 */
import type { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";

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

/** The variables that have no global value, with the value that each has in a new thread. */
export const threadVariables = new Map<LispSymbol, Value>();

/** For a variable that TypeScript binds by saving `symbol.value` and putting it back. */
export function perThreadVariable(symbol: LispSymbol, initial: Value): LispSymbol {
  threadVariables.set(symbol, initial);
  return symbol;
}

export function saveThreadState(): unknown[] {
  return parts.map((part) => part.get());
}

/** A part that was declared after the state was saved starts afresh. */
export function restoreThreadState(saved: readonly unknown[]): void {
  parts.forEach((part, index) => part.set(index < saved.length ? saved[index] : part.fresh()));
}
