/** What every walk along a list needs: its end, its length, and building a list from the front. */
import { Cons, type List, properLength } from "../../objects/cons.ts";
import { lisp } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { errorOfType, typeError } from "../../runtime/errors.ts";

/** A walk that has come this far looks, once, for a cycle. */
export const SUSPICIOUS_LENGTH = 1 << 20;

/** For the atom at which a walk along a proper list stopped. */
export function checkEnd(rest: Value): null {
  return rest === null ? null : typeError(rest, "list");
}

export function isCircular(list: Value): boolean {
  let steps = 0;
  let landmark: Value = null;
  for (let rest = list; rest instanceof Cons; rest = rest.cdr) {
    if (rest === landmark) return true;
    steps++;
    if ((steps & (steps - 1)) === 0) landmark = rest;
  }
  return false;
}

export function checkNotCircular(list: Value): void {
  if (!isCircular(list)) return;
  const initargs = { datum: list, "expected-type": lisp`(and list (satisfies list-length))` };
  errorOfType("type-error", initargs, "A list is circular where it must have an end.");
}

/** The length of a proper list. */
export function listLength(list: Value): number {
  let length = 0;
  let rest = list;
  for (; rest instanceof Cons; rest = rest.cdr) {
    if (++length === SUSPICIOUS_LENGTH) return length - 1 + longListLength(rest);
  }
  checkEnd(rest);
  return length;
}

function longListLength(list: Cons): number {
  const length = properLength(list);
  if (length !== undefined) return length;
  checkNotCircular(list);
  return typeError(lastCons(list).cdr, "list");
}

export function lastCons(list: Cons): Cons {
  let last = list;
  for (let steps = 0; last.cdr instanceof Cons; last = last.cdr) {
    if (++steps === SUSPICIOUS_LENGTH) checkNotCircular(last);
  }
  return last;
}

/** Builds a list from its first element to its last. */
export class ListBuilder {
  declare private readonly head: Cons;
  declare private last: Cons;

  constructor() {
    this.head = this.last = new Cons(null, null);
  }

  add(element: Value): void {
    this.last = this.last.cdr = new Cons(element, null);
  }

  /** Adds the elements of a list, and returns the atom that ends it. */
  addAll(list: Value): Value {
    let last = this.last;
    let rest = list;
    for (let steps = 0; rest instanceof Cons; rest = rest.cdr) {
      if (++steps === SUSPICIOUS_LENGTH) checkNotCircular(rest);
      last = last.cdr = new Cons(rest.car, null);
    }
    this.last = last;
    return rest;
  }

  finish(): List {
    return this.head.cdr as List;
  }

  finishWith(tail: Value): Value {
    this.last.cdr = tail;
    return this.head.cdr;
  }
}
