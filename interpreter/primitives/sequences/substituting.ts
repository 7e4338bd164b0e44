/** SUBSTITUTE and NSUBSTITUTE, with their -IF and -IF-NOT forms. */
import { type AnyArray, rowMajorGet, vectorLength } from "../../objects/array.ts";
import { Cons, isList } from "../../objects/cons.ts";
import type { Value } from "../../objects/value.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { storeElement } from "../arrays/access.ts";
import { checkEnd } from "../conses/walking.ts";
import { checkedEnd, checkVector, endOf, sequenceElements, startOf, tailAt } from "./bounds.ts";
import { copyIntoList, copySequence } from "./copying.ts";
import { defineEditor, type Selection } from "./editing.ts";

function substituteInVector(vector: AnyArray, selection: Selection, replacement: Value): void {
  const { matches, backwards } = selection;
  const end = checkedEnd(selection.start, selection.end, vectorLength(vector));
  const start = startOf(selection.start);
  const step = backwards ? -1 : 1;
  let index = backwards ? end - 1 : start;
  for (let left = selection.limit; left > 0 && index >= start && index < end; index += step) {
    if (!matches(rowMajorGet(vector, index))) continue;
    storeElement(vector, index, replacement);
    left--;
  }
}

function substituteInPlace(sequence: Value, selection: Selection, replacement: Value): Value {
  if (!isList(sequence)) substituteInVector(checkVector(sequence), selection, replacement);
  else if (selection.backwards) {
    const elements = sequenceElements(sequence);
    substituteInVector(elements, selection, replacement);
    copyIntoList(sequence, elements);
  } else {
    let rest = tailAt(sequence, selection.start, selection.end);
    let steps = endOf(selection.end) - startOf(selection.start);
    for (let left = selection.limit; left > 0 && steps > 0; steps--, rest = rest.cdr) {
      if (!(rest instanceof Cons)) return checkEnd(rest) ?? sequence;
      if (selection.matches(rest.car)) {
        rest.car = replacement;
        left--;
      }
      pollInterrupts();
    }
  }
  return sequence;
}

defineEditor("nsubstitute", true, substituteInPlace);
defineEditor("substitute", true, (sequence, selection, replacement) =>
  substituteInPlace(copySequence(sequence), selection, replacement),
);
