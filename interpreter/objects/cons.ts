import { makeRoot } from "./root.ts";
import type { Value } from "./value.ts";

export class Cons {
  declare car: Value;
  declare cdr: Value;

  constructor(car: Value, cdr: Value) {
    this.car = car;
    this.cdr = cdr;
  }
}

makeRoot(Cons);

// V8 guesses a field's representation from its first use, and discards code when the guess fails.
new Cons(null, null).car = 0;
new Cons(0, 0).cdr = null;

export type List = Cons | null;

export function isList(value: Value): value is List {
  return value === null || value instanceof Cons;
}

/** The items from `start` on, consed onto `tail`. */
export function listWithTail(items: readonly Value[], tail: Value, start = 0): Value {
  let result = tail;
  for (let index = items.length - 1; index >= start; index--) {
    result = new Cons(items[index], result);
  }
  return result;
}

export function arrayToList(items: readonly Value[], start = 0): List {
  let result: List = null;
  for (let index = items.length - 1; index >= start; index--) {
    result = new Cons(items[index], result);
  }
  return result;
}

export function list(...items: Value[]): List {
  return arrayToList(items);
}

/** The length of a proper list; `undefined` for an atom, a dotted list or a circular one. */
export function properLength(value: Value): number | undefined {
  let length = 0;
  let landmark: Value = null;
  let rest = value;
  for (; rest instanceof Cons; rest = rest.cdr) {
    if (rest === landmark) return undefined;
    length++;
    if ((length & (length - 1)) === 0) landmark = rest;
  }
  return rest === null ? length : undefined;
}
