import { type AnyArray, rowMajorGet, vectorLength } from "../../objects/array.ts";
import { Cons, isList } from "../../objects/cons.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkEnd } from "../conses/walking.ts";
import { checkedEnd, checkVector, startOf, tailAt } from "./bounds.ts";

/** Steps through a list or a vector, and looks no further into a list than it must. */
export class Traversal {
  /** The cons of the last element given. Its cdr is read only when the next is wanted. */
  declare private current: Cons;
  declare private readonly vector: AnyArray | undefined;
  declare private index: number;
  /** -1 for a list that runs to its end. */
  declare private readonly end: number;

  constructor(sequence: Value, start?: Value, end?: Value) {
    const vector = isList(sequence) ? undefined : checkVector(sequence);
    this.current = new Cons(null, isList(sequence) ? tailAt(sequence, start, end) : null);
    this.vector = vector;
    this.index = startOf(start);
    if (vector !== undefined) this.end = checkedEnd(start, end, vectorLength(vector));
    else this.end = typeof end === "number" ? end : -1;
  }

  /** `undefined` at the end. */
  next(): Optional {
    if (this.index === this.end) return undefined;
    if (this.vector !== undefined) return rowMajorGet(this.vector, this.index++);
    const rest = this.current.cdr;
    if (!(rest instanceof Cons)) return checkEnd(rest) ?? undefined;
    this.current = rest;
    this.index++;
    return rest.car;
  }
}
