/** Reaching, copying, filling, reversing and joining the elements of sequences. */
import {
  type AnyArray,
  elementKindOf,
  elementKinds,
  isVector,
  LispArray,
  putElement,
  rowMajorGet,
  rowMajorSet,
  vectorLength,
} from "../../objects/array.ts";
import { Character } from "../../objects/character.ts";
import { Cons, isList, type List } from "../../objects/cons.ts";
import { LispString, makeString } from "../../objects/string.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { isBelow, storeVectorElement, vectorElement } from "../../runtime/elements.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { indexError, storeElement } from "../arrays/access.ts";
import { checkDimension } from "../arrays/creation.ts";
import {
  checkElement,
  copyElements,
  fillElements,
  makeVector,
  offsetOf,
  plainText,
  reverseElements,
  sliceVector,
  stringOfPlainText,
  writableStorage,
} from "../arrays/storage.ts";
import { makeList, nreconc, revappend } from "../conses/lists.ts";
import { checkEnd, ListBuilder, listLength } from "../conses/walking.ts";
import {
  checkedEnd,
  checkStop,
  checkVector,
  endOf,
  NO_END,
  sequenceElements,
  sequenceLength,
  startOf,
  tailAt,
} from "./bounds.ts";
import { checkResult, resultTypeOf } from "./result-types.ts";
import { Traversal } from "./traversal.ts";

defineFunction("length", "sequence", sequenceLength, { returns: "(integer 0 4294967295)" });

function consAt(list: List, index: Value): Cons {
  let rest: Value = list;
  if (typeof index === "number" && index >= 0 && index < NO_END) {
    for (let left = index; rest instanceof Cons; rest = rest.cdr) if (left-- === 0) return rest;
  }
  return indexError(index, listLength(list), "a list of length");
}

function activeIndex(vector: AnyArray, index: Value): number {
  const length = vectorLength(vector);
  if (typeof index === "number" && index >= 0 && index < length) return index;
  return indexError(index, length, "a vector of length");
}

function isActive(vector: Value, index: Value): boolean {
  if (!(vector instanceof LispArray)) return true;
  return isBelow(index, vectorLength(vector));
}

function elt(sequence: Value, index: Value): Value {
  if (isList(sequence)) return consAt(sequence, index).car;
  const element = isActive(sequence, index) ? vectorElement(sequence, index) : undefined;
  if (element !== undefined) return element;
  const vector = checkVector(sequence);
  return rowMajorGet(vector, activeIndex(vector, index));
}

function setElt(value: Value, sequence: Value, index: Value): Value {
  if (isList(sequence)) return (consAt(sequence, index).car = value);
  const stored = isActive(sequence, index) ? storeVectorElement(value, sequence, index) : undefined;
  if (stored !== undefined) return stored;
  const vector = checkVector(sequence);
  return storeElement(vector, activeIndex(vector, index), value);
}

const inSimpleVector = (vector: string, index: string): string =>
  `Array.isArray(${vector}) && typeof ${index} === "number" && ${index} >= 0 && ${index} < ${vector}.length`;

defineFunction("elt", "sequence index", elt, {
  inline: `(${inSimpleVector("$0", "$1")} ? $0[$1] : $slow)`,
});
defineFunction("(setf elt)", "value sequence index", setElt, {
  inline: `(${inSimpleVector("$1", "$2")} ? ($1[$2] = $0) : $slow)`,
});

export function subseq(sequence: Value, start: Optional, end: Optional): Value {
  if (!isList(sequence)) {
    const vector = checkVector(sequence);
    return sliceVector(vector, startOf(start), checkedEnd(start, end, vectorLength(vector)));
  }
  const copy = new ListBuilder();
  let rest = tailAt(sequence, start, end);
  if (typeof end !== "number") checkEnd(copy.addAll(rest));
  else {
    for (let left = end - startOf(start); left > 0 && rest instanceof Cons; rest = rest.cdr) {
      copy.add(rest.car);
      left--;
    }
  }
  return copy.finish();
}

export function copySequence(sequence: Value): Value {
  return subseq(sequence, undefined, undefined);
}

defineFunction("subseq", "sequence start &optional end", subseq);
defineFunction("copy-seq", "sequence", copySequence);

/** Copies the first `count` elements of a sequence. Only a list may have fewer. */
export function copyIntoVector(target: AnyArray, at: number, source: Value, count: number): void {
  if (isVector(source)) return copyElements(target, at, source, 0, count);
  const kind = elementKindOf(target);
  const data = target instanceof LispString ? undefined : writableStorage(target);
  let rest: Value = source;
  let index = at + offsetOf(target);
  const end = index + count;
  for (; index < end && rest instanceof Cons; rest = rest.cdr) {
    const element = checkElement(kind, rest.car);
    if (data !== undefined) putElement(kind, data, index++, element);
    else rowMajorSet(target, index++, element);
  }
  if (index < end) checkEnd(rest);
}

/** Overwrites as much of the list as there are elements. */
export function copyIntoList(list: Value, elements: readonly Value[]): void {
  let rest = list;
  let index = 0;
  for (; index < elements.length && rest instanceof Cons; rest = rest.cdr) {
    rest.car = elements[index++];
  }
  if (index < elements.length) checkEnd(rest);
}

function replace(
  target: Value,
  source: Value,
  start1: Optional,
  end1: Optional,
  start2: Optional,
  end2: Optional,
): Value {
  if (isList(target)) {
    let rest = tailAt(target, start1, end1);
    const elements =
      source === target
        ? new Traversal(sequenceElements(source, start2, end2))
        : new Traversal(source, start2, end2);
    let left = endOf(end1) - startOf(start1);
    for (; left > 0 && rest instanceof Cons; rest = rest.cdr, left--) {
      const element = elements.next();
      if (element === undefined) return target;
      rest.car = element;
      pollInterrupts();
    }
    checkStop(rest, left, end1);
    return target;
  }
  const vector = checkVector(target);
  const room = checkedEnd(start1, end1, vectorLength(vector)) - startOf(start1);
  if (isList(source)) {
    const count = Math.min(room, endOf(end2) - startOf(start2));
    copyIntoVector(vector, startOf(start1), tailAt(source, start2, end2), count);
  } else {
    const from = checkVector(source);
    const count = Math.min(room, checkedEnd(start2, end2, vectorLength(from)) - startOf(start2));
    copyElements(vector, startOf(start1), from, startOf(start2), count);
  }
  return target;
}

defineFunction("replace", "sequence-1 sequence-2 &key start1 end1 start2 end2", replace);

defineFunction(
  "(setf subseq)",
  "new sequence start &optional end",
  (source: Value, target: Value, start: Value, end: Optional) => {
    replace(target, source, start, end, undefined, undefined);
    return source;
  },
);

function fill(sequence: Value, item: Value, start: Optional, end: Optional): Value {
  if (isList(sequence)) {
    let rest = tailAt(sequence, start, end);
    let left = endOf(end) - startOf(start);
    for (; left > 0 && rest instanceof Cons; rest = rest.cdr, left--) {
      rest.car = item;
      pollInterrupts();
    }
    checkStop(rest, left, end);
  } else {
    const vector = checkVector(sequence);
    fillElements(vector, item, startOf(start), checkedEnd(start, end, vectorLength(vector)));
  }
  return sequence;
}

defineFunction("fill", "sequence item &key start end", fill);

function reverseVector(vector: AnyArray): AnyArray {
  reverseElements(vector, vectorLength(vector));
  return vector;
}

defineFunction("reverse", "sequence", (sequence: Value) => {
  if (isList(sequence)) return revappend(sequence, null);
  const vector = checkVector(sequence);
  return reverseVector(sliceVector(vector, 0, vectorLength(vector)));
});

defineFunction("nreverse", "sequence", (sequence: Value) =>
  isList(sequence) ? nreconc(sequence, null) : reverseVector(checkVector(sequence)),
);

defineFunction(
  "make-sequence",
  "result-type size &key initial-element",
  (specifier: Value, size: Value, element: Optional) => {
    const type = resultTypeOf(specifier);
    if (type.kind === undefined) return checkResult(type, makeList(size, element));
    const length = checkDimension(size);
    const vector = makeVector(type.kind, length);
    if (element !== undefined) fillElements(vector, element, 0, length);
    return checkResult(type, vector);
  },
);

/** Well below the longest text that V8 allows. */
const TEXT_LIMIT = 2 ** 27;

/** Joins simple strings as text, which copies nothing, where that keeps every character apart. */
function joinTexts(sequences: readonly Value[]): LispString | undefined {
  let text = "";
  let length = 0;
  let plain = true;
  for (const sequence of sequences) {
    // A list of one character is how programs add one to a string.
    const only = sequence instanceof Cons && sequence.cdr === null ? sequence.car : null;
    if (only instanceof Character && only.code < 0xd800) {
      text += only.text;
      length++;
      continue;
    }
    if (!(sequence instanceof LispString) || (length += sequence.length) > TEXT_LIMIT) {
      return undefined;
    }
    text += sequence.toString();
    plain &&= plainText(sequence) !== undefined;
  }
  if (plain) return stringOfPlainText(text);
  const joined = makeString(text);
  return joined.length === length ? joined : undefined;
}

/** With one sequence, this is also COERCE's conversion. */
export function concatenate(specifier: Value, sequences: readonly Value[]): Value {
  const type = resultTypeOf(specifier);
  if (type.kind === undefined) {
    const list = new ListBuilder();
    for (const sequence of sequences) {
      if (isList(sequence)) checkEnd(list.addAll(sequence));
      else {
        const vector = checkVector(sequence);
        const length = vectorLength(vector);
        for (let index = 0; index < length; index++) list.add(rowMajorGet(vector, index));
      }
    }
    return checkResult(type, list.finish());
  }
  const joined = type.kind === elementKinds.character ? joinTexts(sequences) : undefined;
  if (joined !== undefined) return checkResult(type, joined);
  const lengths = sequences.map(sequenceLength);
  const vector = makeVector(type.kind, checkDimension(lengths.reduce((sum, add) => sum + add, 0)));
  for (let which = 0, at = 0; which < sequences.length; at += lengths[which++]) {
    copyIntoVector(vector, at, sequences[which], lengths[which]);
  }
  return checkResult(type, vector);
}

defineFunction("concatenate", "result-type &rest sequences", concatenate);
