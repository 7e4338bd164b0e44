/**
 * *PRINT-CIRCLE*. The object is printed twice: first to nowhere, to learn which parts occur more
 * than once, and then with labels. So sharing is found through PRINT-OBJECT methods too.
 */
import { Character } from "../objects/character.ts";
import { Cons } from "../objects/cons.ts";
import { isNumber } from "../objects/number.ts";
import { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { outputStream } from "../primitives/streams/index.ts";
import { callLisp, simpleError } from "../runtime/errors.ts";
import { perThread } from "../runtime/thread-state.ts";
import { Output } from "./output.ts";
import { limitIn, PRINT_CIRCLE, PRINT_LENGTH } from "./variables.ts";

/** Marks in the table. A positive number is a label that has been written. */
const SEEN_ONCE = -1;
const SHARED = 0;

interface Sharing {
  readonly marks: Map<Value, number>;
  scanning: boolean;
  labelCount: number;
  /** The object that was checked last, if nothing else has been printed since. */
  justChecked: Value;
}

let sharing: Sharing | undefined;
perThread(
  () => undefined,
  () => sharing,
  (own) => (sharing = own),
);

function canBeLabelled(object: Value): boolean {
  if (object instanceof LispSymbol) return object.home === undefined;
  return object !== null && !isNumber(object) && !(object instanceof Character);
}

/** Writes a label if one is due, and says whether the object itself must follow. */
function enter(state: Sharing, object: Value, output: Output): boolean {
  const mark = state.marks.get(object);
  if (state.scanning) {
    state.marks.set(object, mark === undefined ? SEEN_ONCE : SHARED);
    return mark === undefined;
  }
  if (mark === undefined || mark === SEEN_ONCE) return true;
  if (mark === SHARED) state.marks.set(object, ++state.labelCount);
  output.write(mark === SHARED ? `#${state.labelCount}=` : `#${mark}#`);
  return mark === SHARED;
}

type Print = (object: Value, output: Output) => void;

function printTwice(object: Value, output: Output, print: Print): void {
  const state: Sharing = { marks: new Map(), scanning: true, labelCount: 0, justChecked: null };
  sharing = state;
  try {
    const nowhere = new Output(outputStream(callLisp("make-broadcast-stream")));
    printWithLabel(object, nowhere, print);
    nowhere.flush();
    state.scanning = false;
    printWithLabel(object, output, print);
  } finally {
    sharing = undefined;
  }
}

/** Calls `print`, unless a reference to an earlier label stands for the object. */
export function printWithLabel(object: Value, output: Output, print: Print): void {
  if (sharing !== undefined) sharing.justChecked = null;
  if (PRINT_CIRCLE.value === null || !canBeLabelled(object)) print(object, output);
  else if (sharing === undefined) printTwice(object, output, print);
  else if (enter(sharing, object, output)) {
    sharing.justChecked = object;
    print(object, output);
  }
}

/** For a logical block, whose object the printer has often just labelled. */
export function printBlockWithLabel(object: Value, output: Output, print: Print): void {
  const labelled = sharing?.justChecked === object;
  const printContents: Print = (_, destination) => {
    if (sharing !== undefined) sharing.justChecked = null;
    print(object, destination);
  };
  if (labelled) printContents(object, output);
  else printWithLabel(object, output, printContents);
}

/** Whether the rest of a list must be printed after a dot, so that it can have a label. */
export function isSharedTail(tail: Value): boolean {
  if (sharing === undefined || PRINT_CIRCLE.value === null || !canBeLabelled(tail)) return false;
  const mark = sharing.marks.get(tail);
  if (!sharing.scanning) return mark !== undefined && mark !== SEEN_ONCE;
  if (mark === undefined) sharing.marks.set(tail, SEEN_ONCE);
  return mark !== undefined;
}

/** After this many elements the printer looks ahead, once, to see that the list has an end. */
export const LONG_LIST = 200;

export function refuseEndlessList(list: Value): void {
  if (PRINT_CIRCLE.value !== null || limitIn(PRINT_LENGTH) !== Infinity) return;
  let [slow, fast] = [list, list];
  while (slow instanceof Cons && fast instanceof Cons && fast.cdr instanceof Cons) {
    [slow, fast] = [slow.cdr, fast.cdr.cdr];
    if (slow === fast) {
      simpleError("A circular list cannot be printed without *PRINT-CIRCLE* or *PRINT-LENGTH*.");
    }
  }
}
