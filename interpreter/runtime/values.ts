/**
 * Multiple values. A Lisp function returns its first value (NIL if there is none) and always leaves
 * the count in `registers.count`. Value i, from 1 up, stands in `extraValues[i]` until the next call.
 */
import type { Value } from "../objects/value.ts";

export const registers: { count: number } = { count: 1 };
export const extraValues: Value[] = [null, null, null, null, null, null, null, null];

export function single<Result extends Value>(value: Result): Result {
  registers.count = 1;
  return value;
}

export function noValues(): null {
  registers.count = 0;
  return null;
}

export function twoValues<First extends Value>(first: First, second: Value): First {
  extraValues[1] = second;
  registers.count = 2;
  return first;
}

export function returnValues(all: readonly Value[]): Value {
  const count = all.length;
  for (let index = 1; index < count; index++) extraValues[index] = all[index];
  registers.count = count;
  return count === 0 ? null : all[0];
}

export function values(...all: Value[]): Value {
  return returnValues(all);
}

/** All the values of the call that has just returned `first`. */
export function collectValues(first: Value): Value[] {
  const count = registers.count;
  if (count === 0) return [];
  const all = [first];
  for (let index = 1; index < count; index++) all.push(extraValues[index]);
  return all;
}

/** Value `index` (1 or more) of the call that has just returned. */
export function extraValue(index: number): Value {
  return index < registers.count ? extraValues[index] : null;
}

/** The registers, set aside while other code runs. One value needs no array. */
export type SavedValues = Value[] | undefined;

export function saveValues(): SavedValues {
  return registers.count === 1 ? undefined : collectValues(null);
}

export function restoreValues(saved: SavedValues): void {
  if (saved === undefined) registers.count = 1;
  else returnValues(saved);
}
