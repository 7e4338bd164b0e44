/** MAP, MAP-INTO, REDUCE, EVERY, SOME, NOTANY and NOTEVERY. */
import { elementKinds, rowMajorGet, vectorLength } from "../../objects/array.ts";
import { Cons, isList } from "../../objects/cons.ts";
import { isTrue, type LispFunction, type Optional, type Value } from "../../objects/value.ts";
import { toFunction } from "../../runtime/functions.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { storeElement, totalSize } from "../arrays/access.ts";
import { hasFillPointer } from "../arrays/fill-pointers.ts";
import { allocate } from "../arrays/storage.ts";
import { checkEnd, checkNotCircular, isCircular } from "../conses/walking.ts";
import { applyKey, keyOf } from "../equality/tests.ts";
import {
  checkedEnd,
  checkStop,
  checkVector,
  endOf,
  sequenceElements,
  startOf,
  tailAt,
} from "./bounds.ts";
import { resultOfElements, resultTypeOf } from "./result-types.ts";
import { Traversal } from "./traversal.ts";

/** Calls a function on the elements of several sequences in step. */
class Mapping {
  declare private readonly fn: LispFunction;
  declare private readonly traversals: readonly Traversal[];

  constructor(designator: Value, sequences: readonly Value[]) {
    this.fn = toFunction(designator);
    this.traversals = sequences.map((sequence) => new Traversal(sequence));
  }

  /** The next result, or `undefined` once a sequence has ended. */
  next(): Optional {
    const { fn, traversals } = this;
    pollInterrupts();
    if (traversals.length === 0) return fn();
    const first = traversals[0].next();
    if (first === undefined) return undefined;
    if (traversals.length === 1) return fn(first);
    const second = traversals[1].next();
    if (second === undefined) return undefined;
    if (traversals.length === 2) return fn(first, second);
    const elements = [first, second];
    for (let which = 2; which < traversals.length; which++) {
      const element = traversals[which].next();
      if (element === undefined) return undefined;
      elements.push(element);
    }
    return fn(...elements);
  }
}

/** Room for the results of MAP: as many as the shortest vector has, and more as they come. */
function makeBuffer(specifier: Value, sequences: readonly Value[]): Value[] {
  resultTypeOf(specifier);
  let room = Infinity;
  for (const sequence of sequences) {
    if (!isList(sequence)) room = Math.min(room, vectorLength(checkVector(sequence)));
  }
  if (room < Infinity) return allocate(elementKinds.t, room) as Value[];
  if (sequences.every(isCircular)) checkNotCircular(sequences[0]);
  return [];
}

function addResult(buffer: Value[], count: number, result: Value): number {
  buffer[count] = result;
  return count + 1;
}

function finishMapping(specifier: Value, buffer: Value[], count: number): Value {
  if (count < buffer.length) buffer.length = count;
  return resultOfElements(resultTypeOf(specifier), buffer);
}

// For an open-coded MAP.
defineFunction("make-mapping-buffer", "result-type &rest sequences", makeBuffer);
defineFunction("add-mapping-result", "buffer count result", addResult, {
  returns: "(integer 0 4294967295)",
  inline: "($0[$1] = $2, $1 + 1)",
});
defineFunction("finish-mapping", "result-type buffer count", finishMapping);

function map(specifier: Value, designator: Value, first: Value, others: Value[]): Value {
  const sequences = [first, ...others];
  const mapping = new Mapping(designator, sequences);
  if (specifier === null) {
    while (mapping.next() !== undefined);
    return null;
  }
  const buffer = makeBuffer(specifier, sequences);
  let count = 0;
  for (let next = mapping.next(); next !== undefined; next = mapping.next()) buffer[count++] = next;
  return finishMapping(specifier, buffer, count);
}

function mapInto(target: Value, designator: Value, sequences: Value[]): Value {
  const mapping = new Mapping(designator, sequences);
  if (isList(target)) {
    let rest: Value = target;
    for (; rest instanceof Cons; rest = rest.cdr) {
      const next = mapping.next();
      if (next === undefined) return target;
      rest.car = next;
    }
    return checkEnd(rest) ?? target;
  }
  const vector = checkVector(target);
  let index = 0;
  for (; index < totalSize(vector); index++) {
    const next = mapping.next();
    if (next === undefined) break;
    storeElement(vector, index, next);
  }
  if (hasFillPointer(vector)) vector.fillPointer = index;
  return vector;
}

defineFunction("map", "result-type function sequence &rest more-sequences", map);
defineFunction("map-into", "result-sequence function &rest sequences", mapInto);

function some(predicate: Value, first: Value, others: Value[]): Value {
  const mapping = new Mapping(predicate, [first, ...others]);
  let next = mapping.next();
  while (next === null) next = mapping.next();
  return next ?? null;
}

function every(predicate: Value, first: Value, others: Value[]): boolean {
  const mapping = new Mapping(predicate, [first, ...others]);
  let next = mapping.next();
  while (next !== null && next !== undefined) next = mapping.next();
  return next === undefined;
}

type Quantified = Parameters<typeof every>;
const QUANTIFIER = "predicate sequence &rest more-sequences";

defineFunction("some", QUANTIFIER, some);
definePredicate("every", QUANTIFIER, every);
definePredicate("notany", QUANTIFIER, (...all: Quantified) => some(...all) === null);
definePredicate("notevery", QUANTIFIER, (...all: Quantified) => !every(...all));

function reduce(
  designator: Value,
  sequence: Value,
  keyArgument: Optional,
  fromEnd: Optional,
  start: Optional,
  end: Optional,
  initial: Optional,
): Value {
  const fn = toFunction(designator);
  const key = keyOf(keyArgument);
  let result = initial;
  if (isTrue(fromEnd)) {
    const elements = sequenceElements(sequence, start, end);
    for (let index = elements.length - 1; index >= 0; index--) {
      const element = applyKey(key, elements[index]);
      result = result === undefined ? element : fn(element, result);
    }
  } else if (isList(sequence)) {
    let rest = tailAt(sequence, start, end);
    let left = endOf(end) - startOf(start);
    for (; left > 0 && rest instanceof Cons; rest = rest.cdr, left--) {
      const element = applyKey(key, rest.car);
      result = result === undefined ? element : fn(result, element);
      pollInterrupts();
    }
    checkStop(rest, left, end);
  } else {
    const vector = checkVector(sequence);
    const last = checkedEnd(start, end, vectorLength(vector));
    for (let index = startOf(start); index < last; index++) {
      const element = applyKey(key, rowMajorGet(vector, index));
      result = result === undefined ? element : fn(result, element);
    }
  }
  return result === undefined ? fn() : result;
}

defineFunction("reduce", "function sequence &key key from-end start end initial-value", reduce);

// For open-coded loops, which walk a list by its conses and a vector by its indexes.
defineFunction(
  "vector-steps",
  "sequence",
  (sequence: Value) => (isList(sequence) ? 0 : vectorLength(checkVector(sequence))),
  { returns: "(integer 0 4294967295)", inline: "($0 === null || $0 instanceof Cons ? 0 : $slow)" },
);
