/** Lengths and bounding indexes. A list is walked only as far as its bounds reach. */
import { type AnyArray, isVector, vectorLength } from "../../objects/array.ts";
import { Cons, isList, type List, list } from "../../objects/cons.ts";
import { lisp } from "../../objects/template.ts";
import { type Optional, orDefault, type Value } from "../../objects/value.ts";
import { errorOfType, typeError } from "../../runtime/errors.ts";
import { checkIntact, vectorElements } from "../arrays/storage.ts";
import { checkEnd, checkNotCircular, listLength, SUSPICIOUS_LENGTH } from "../conses/walking.ts";

/** For a sequence that is known not to be a list. */
export function checkVector(sequence: Value): AnyArray {
  return isVector(sequence) ? checkIntact(sequence) : typeError(sequence, "sequence");
}

export function sequenceLength(sequence: Value): number {
  return isList(sequence) ? listLength(sequence) : vectorLength(checkVector(sequence));
}

function boundsError(start: Optional, end: Optional, length: number): never {
  const [first, last] = [orDefault(start, 0), end ?? null];
  const endIsValid = last === null || (typeof last === "number" && last >= 0 && last <= length);
  const initargs = endIsValid
    ? { datum: first, "expected-type": lisp`(integer 0 ${last ?? length})` }
    : { datum: last, "expected-type": lisp`(or null (integer 0 ${length}))` };
  const message = "The bounding indexes ~{~s and ~s~} are bad for a sequence of length ~d.";
  return errorOfType("type-error", initargs, message, list(first, last), length);
}

/** Checks both indexes, and returns the end. The start is then `startOf(start)`. */
export function checkedEnd(start: Optional, end: Optional, length: number): number {
  const first = start === undefined ? 0 : start;
  const last = end ?? length;
  if (typeof first === "number" && typeof last === "number") {
    if (first >= 0 && first <= last && last <= length) return last;
  }
  return boundsError(start, end, length);
}

/** For a start that has been checked. */
export function startOf(start: Optional): number {
  return typeof start === "number" ? start : 0;
}

/** The :START and :END arguments, checked and with their defaults. */
export function bounds(start: Optional, end: Optional, length: number): [number, number] {
  return [startOf(start), checkedEnd(start, end, length)];
}

/** Stands for the end of a list whose length is not known. It is a small integer for V8. */
export const NO_END = 0x3fffffff;

/** For the end of a list, once `tailAt` has checked it. */
export function endOf(end: Optional): number {
  return typeof end === "number" ? end : NO_END;
}

/** For where a walk stopped, `steps` short of `endOf(end)`. Only a cycle takes it to `NO_END`. */
export function checkStop(rest: Value, steps: number, end: Optional): void {
  if (steps > 0) checkEnd(rest);
  else if (endOf(end) === NO_END) checkNotCircular(rest);
}

/** Checks both indexes against the list, and returns its tail at the start. */
export function tailAt(sequence: List, start: Optional, end: Optional): Value {
  if (start === undefined && end === undefined) return sequence;
  const first = start === undefined ? 0 : start;
  const last = end ?? first;
  if (typeof first === "number" && typeof last === "number") {
    if (first >= 0 && first <= last && last < NO_END) {
      let tail: Value = sequence;
      let index = 0;
      for (; index < first && tail instanceof Cons; index++) tail = tail.cdr;
      for (let rest = tail; index < last && rest instanceof Cons; index++) rest = rest.cdr;
      if (index === last) return tail;
    }
  }
  return boundsError(start, end, listLength(sequence));
}

/** A fresh JavaScript array of the elements between the bounds. */
export function sequenceElements(sequence: Value, start?: Value, end?: Value): Value[] {
  if (!isList(sequence)) {
    const vector = checkVector(sequence);
    return vectorElements(vector, startOf(start), checkedEnd(start, end, vectorLength(vector)));
  }
  const elements: Value[] = [];
  let rest = tailAt(sequence, start, end);
  let left = endOf(end) - startOf(start);
  for (; left > 0 && rest instanceof Cons; rest = rest.cdr, left--) {
    if (elements.push(rest.car) === SUSPICIOUS_LENGTH) checkNotCircular(rest);
  }
  if (left > 0) checkEnd(rest);
  return elements;
}

/** How many elements a :COUNT argument allows to be changed. */
export function countLimit(count: Optional): number {
  if (count === undefined || count === null) return Infinity;
  if (typeof count === "number") return Math.max(count, 0);
  if (typeof count === "bigint") return count > 0 ? Infinity : 0;
  return typeError(count, "(or integer null)");
}
