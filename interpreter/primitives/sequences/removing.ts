/** REMOVE and DELETE, with their -IF and -IF-NOT forms. */
import { elementKindOf, vectorLength } from "../../objects/array.ts";
import { arrayToList, Cons, isList, type List } from "../../objects/cons.ts";
import type { Value } from "../../objects/value.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { hasFillPointer } from "../arrays/fill-pointers.ts";
import { copyElements, vectorOfElements } from "../arrays/storage.ts";
import { checkEnd, checkNotCircular, ListBuilder, SUSPICIOUS_LENGTH } from "../conses/walking.ts";
import { checkedEnd, checkVector, endOf, sequenceElements, startOf, tailAt } from "./bounds.ts";
import { copyIntoList } from "./copying.ts";
import { defineEditor, type Selection } from "./editing.ts";

/** A fresh sequence of the model's kind. It may take the array over. */
export function sequenceLike(model: Value, elements: Value[]): Value {
  if (isList(model)) return arrayToList(elements);
  return vectorOfElements(elementKindOf(checkVector(model)), elements);
}

/** Shortens a list, or a vector with a fill pointer, to these elements. Other vectors cannot be. */
export function shortenTo(sequence: Value, elements: Value[]): Value {
  if (hasFillPointer(sequence)) {
    copyElements(sequence, 0, elements, 0, elements.length);
    sequence.fillPointer = elements.length;
    return sequence;
  }
  if (!(sequence instanceof Cons) || elements.length === 0) {
    const unchanged = !isList(sequence) && vectorLength(checkVector(sequence)) === elements.length;
    return unchanged ? sequence : sequenceLike(sequence, elements);
  }
  copyIntoList(sequence, elements);
  const last = tailAt(sequence, elements.length - 1, undefined);
  if (last instanceof Cons) last.cdr = null;
  return sequence;
}

/** Takes the elements from `start` up to `end` out of the array. */
export function closeGap(elements: Value[], start: number, end: number): Value[] {
  let to = start;
  for (let from = end; from < elements.length; from++) elements[to++] = elements[from];
  elements.length = to;
  return elements;
}

/** The elements that stay, as a fresh array. */
function survivors(sequence: Value, selection: Selection): Value[] {
  const { matches } = selection;
  const elements = sequenceElements(sequence);
  const end = checkedEnd(selection.start, selection.end, elements.length);
  const start = startOf(selection.start);
  let left = selection.limit;
  if (selection.backwards) {
    let to = end;
    for (let from = end - 1; from >= start; from--) {
      if (left > 0 && matches(elements[from])) left--;
      else elements[--to] = elements[from];
    }
    return closeGap(elements, start, to);
  }
  let to = start;
  for (let from = start; from < end; from++) {
    if (left > 0 && matches(elements[from])) left--;
    else elements[to++] = elements[from];
  }
  return closeGap(elements, to, end);
}

function removeFromList(list: List, { matches, start, end, limit }: Selection): Value {
  const tail = tailAt(list, start, end);
  const result = new ListBuilder();
  let rest: Value = list;
  let index = 0;
  for (; rest !== tail && rest instanceof Cons; rest = rest.cdr, index++) result.add(rest.car);
  const last = endOf(end);
  for (let left = limit; left > 0 && index < last && rest instanceof Cons; rest = rest.cdr) {
    if (++index === SUSPICIOUS_LENGTH) checkNotCircular(rest);
    const element = rest.car;
    if (matches(element)) left--;
    else result.add(element);
  }
  checkEnd(result.addAll(rest));
  return result.finish();
}

function deleteFromList(list: List, { matches, start, end, limit }: Selection): Value {
  const tail = tailAt(list, start, end);
  const head = new Cons(null, list);
  let previous = head;
  while (previous.cdr !== tail && previous.cdr instanceof Cons) previous = previous.cdr;
  let steps = endOf(end) - startOf(start);
  for (let left = limit; left > 0 && steps > 0; steps--) {
    const rest = previous.cdr;
    if (!(rest instanceof Cons)) return checkEnd(rest) ?? head.cdr;
    if (matches(rest.car)) {
      previous.cdr = rest.cdr;
      left--;
    } else previous = rest;
    pollInterrupts();
  }
  return head.cdr;
}

/** Direction matters only where there is a count. */
function isForwardList(sequence: Value, selection: Selection): sequence is List {
  return isList(sequence) && !(selection.backwards && selection.limit !== Infinity);
}

defineEditor("remove", false, (sequence, selection) =>
  isForwardList(sequence, selection)
    ? removeFromList(sequence, selection)
    : sequenceLike(sequence, survivors(sequence, selection)),
);

defineEditor("delete", false, (sequence, selection) =>
  isForwardList(sequence, selection)
    ? deleteFromList(sequence, selection)
    : shortenTo(sequence, survivors(sequence, selection)),
);

// The last step of an open-coded REMOVE-IF, which collects what stays in a list.
defineFunction("sequence-like", "model list", (model: Value, list: Value) =>
  isList(model) ? list : sequenceLike(model, sequenceElements(list)),
);
