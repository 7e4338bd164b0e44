/** FIND, POSITION and COUNT, with their -IF and -IF-NOT forms. */
import {
  type AnyArray,
  elementKinds,
  isVectorOf,
  rowMajorGet,
  vectorLength,
} from "../../objects/array.ts";
import { Character } from "../../objects/character.ts";
import { Cons, isList } from "../../objects/cons.ts";
import { LispString } from "../../objects/string.ts";
import { unitAt, unitCount } from "../../objects/text.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { checkInterrupts, pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { countOnes, findBit, findLastBit } from "../arrays/bit-runs.ts";
import { bitRun, plainText } from "../arrays/storage.ts";
import {
  isIdentityFor,
  itemMatcher,
  keyOf,
  type Matcher,
  PREDICATE_VARIANTS,
  predicateMatcher,
  relationOf,
} from "../equality/tests.ts";
import {
  checkedEnd,
  checkStop,
  checkVector,
  endOf,
  sequenceElements,
  startOf,
  tailAt,
} from "./bounds.ts";

/** The element at the position that a search has just returned. */
let found: Value = null;

function locateInList(matches: Matcher, tail: Value, start: number, end: number): number {
  let rest = tail;
  let index = start;
  for (; index < end && rest instanceof Cons; rest = rest.cdr, index++) {
    const element = rest.car;
    if (matches(element)) {
      found = element;
      return index;
    }
    pollInterrupts();
  }
  checkStop(rest, end - index, end);
  return -1;
}

function locateInVector(
  matches: Matcher,
  vector: AnyArray,
  start: number,
  end: number,
  backwards: boolean,
): number {
  const step = backwards ? -1 : 1;
  for (let index = backwards ? end - 1 : start; index >= start && index < end; index += step) {
    const element = rowMajorGet(vector, index);
    if (matches(element)) {
      found = element;
      return index;
    }
  }
  return -1;
}

/** The position of the first or last match, or -1. */
function locate(
  matches: Matcher,
  sequence: Value,
  fromEnd: Optional,
  start: Optional,
  end: Optional,
): number {
  if (!isList(sequence)) {
    const vector = checkVector(sequence);
    const last = checkedEnd(start, end, vectorLength(vector));
    return locateInVector(matches, vector, startOf(start), last, isTrue(fromEnd));
  }
  if (!isTrue(fromEnd)) {
    return locateInList(matches, tailAt(sequence, start, end), startOf(start), endOf(end));
  }
  const elements = sequenceElements(sequence, start, end);
  const index = locateInVector(matches, elements, 0, elements.length, true);
  return index < 0 ? -1 : index + startOf(start);
}

function identicalInList(item: Value, tail: Value, start: number, end: number): number {
  let rest = tail;
  let index = start;
  for (; index < end && rest instanceof Cons; rest = rest.cdr, index++) {
    if (rest.car === item) return index;
    if ((index & 0xffff) === 0xffff) pollInterrupts();
  }
  checkStop(rest, end - index, end);
  return -1;
}

/** A call of V8's own search costs about as much as comparing this many characters. */
const SHORT_TEXT = 16;

function characterInText(item: Value, text: string, start: number, end: number): number {
  if (!(item instanceof Character) || item.code > 0xffff) return -1;
  if (end - start > SHORT_TEXT) {
    return (end === unitCount(text) ? text : text.slice(0, end)).indexOf(item.text, start);
  }
  const { code } = item;
  for (let index = start; index < end; index++) if (unitAt(text, index) === code) return index;
  return -1;
}

function characterInString(
  item: Value,
  string: LispString,
  start: number,
  end: number,
  backwards: boolean,
): number {
  const code = item instanceof Character ? item.code : -1;
  const step = backwards ? -1 : 1;
  for (let index = backwards ? end - 1 : start; index >= start && index < end; index += step) {
    if (string.codeAt(index) === code) return index;
  }
  return -1;
}

function identicalInVector(
  item: Value,
  vector: AnyArray,
  start: number,
  end: number,
  backwards: boolean,
): number {
  const text = backwards ? undefined : plainText(vector);
  if (text !== undefined) return characterInText(item, text, start, end);
  if (vector instanceof LispString) return characterInString(item, vector, start, end, backwards);
  if (isVectorOf(vector, elementKinds.bit) && (item === 0 || item === 1)) {
    const distance = (backwards ? findLastBit : findBit)(bitRun(vector, start), end - start, item);
    return distance < 0 ? -1 : start + distance;
  }
  const step = backwards ? -1 : 1;
  for (let index = backwards ? end - 1 : start; index >= start && index < end; index += step) {
    if (rowMajorGet(vector, index) === item) return index;
  }
  return -1;
}

function locateItem(
  item: Value,
  sequence: Value,
  fromEnd: Optional,
  start: Optional,
  end: Optional,
  key: Optional,
  test: Optional,
  testNot: Optional,
): number {
  const relation = relationOf(test, testNot);
  const keyFunction = keyOf(key);
  const backwards = isTrue(fromEnd);
  if (
    keyFunction !== undefined ||
    (backwards && isList(sequence)) ||
    !isIdentityFor(relation, item)
  ) {
    return locate(itemMatcher(item, relation, keyFunction), sequence, fromEnd, start, end);
  }
  found = item;
  if (isList(sequence)) {
    return identicalInList(item, tailAt(sequence, start, end), startOf(start), endOf(end));
  }
  const vector = checkVector(sequence);
  const last = checkedEnd(start, end, vectorLength(vector));
  return identicalInVector(item, vector, startOf(start), last, backwards);
}

function count(
  matches: Matcher,
  sequence: Value,
  fromEnd: Optional,
  start: Optional,
  end: Optional,
): number {
  let total = 0;
  const tally: Matcher = (element) => {
    if (matches(element)) total++;
    return false;
  };
  locate(tally, sequence, fromEnd, start, end);
  return total;
}

function countItem(
  item: Value,
  sequence: Value,
  fromEnd: Optional,
  start: Optional,
  end: Optional,
  key: Optional,
  test: Optional,
  testNot: Optional,
): number {
  const relation = relationOf(test, testNot);
  const keyFunction = keyOf(key);
  if (keyFunction !== undefined || !isIdentityFor(relation, item)) {
    return count(itemMatcher(item, relation, keyFunction), sequence, fromEnd, start, end);
  }
  let total = 0;
  if (isList(sequence)) {
    let rest = tailAt(sequence, start, end);
    let left = endOf(end) - startOf(start);
    for (; left > 0 && rest instanceof Cons; rest = rest.cdr, left--) {
      if (rest.car === item) total++;
      if ((left & 0xffff) === 0) checkInterrupts();
    }
    checkStop(rest, left, end);
    return total;
  }
  const vector = checkVector(sequence);
  const last = checkedEnd(start, end, vectorLength(vector));
  if (isVectorOf(vector, elementKinds.bit) && (item === 0 || item === 1)) {
    const length = last - startOf(start);
    const ones = countOnes(bitRun(vector, startOf(start)), length);
    return item === 1 ? ones : length - ones;
  }
  for (let index = startOf(start); index < last; index++) {
    if (rowMajorGet(vector, index) === item) total++;
  }
  return total;
}

type ItemArguments = Parameters<typeof locateItem>;
type PredicateArguments = [Value, Value, Optional, Optional, Optional, Optional];

const ITEM_LAMBDA_LIST = "item sequence &key from-end start end key test test-not";
const PREDICATE_LAMBDA_LIST = "predicate sequence &key from-end start end key";
const POSITION = { returns: "(or null (integer 0 4294967295))" };
const COUNT = { returns: "(integer 0 4294967295)" };

function asElement(position: number): Value {
  return position < 0 ? null : found;
}

function asPosition(position: number): Value {
  return position < 0 ? null : position;
}

defineFunction("find", ITEM_LAMBDA_LIST, (...all: ItemArguments) => asElement(locateItem(...all)));
defineFunction(
  "position",
  ITEM_LAMBDA_LIST,
  (...all: ItemArguments) => asPosition(locateItem(...all)),
  POSITION,
);

/** POSITION without options, or -1. Looking for a character in a short string is very common. */
function plainPosition(item: Value, sequence: Value): number {
  if (sequence instanceof LispString && sequence.length <= SHORT_TEXT) {
    found = item;
    const code = item instanceof Character ? item.code : -1;
    for (let index = 0; index < sequence.length; index++) {
      if (sequence.codeAt(index) === code) return index;
    }
    return -1;
  }
  return locateItem(
    item,
    sequence,
    undefined,
    undefined,
    undefined,
    undefined,
    undefined,
    undefined,
  );
}

defineFunction(
  "find-item",
  "item sequence",
  (item: Value, sequence: Value) => asElement(plainPosition(item, sequence)),
  { standsFor: "find" },
);
defineFunction(
  "position-of-item",
  "item sequence",
  (item: Value, sequence: Value) => asPosition(plainPosition(item, sequence)),
  { ...POSITION, standsFor: "position" },
);
defineFunction("count", ITEM_LAMBDA_LIST, countItem, COUNT);

for (const [ending, wanted] of PREDICATE_VARIANTS) {
  const using =
    (operation: typeof locate, finish: (result: number) => Value) =>
    (...[predicate, sequence, fromEnd, start, end, key]: PredicateArguments): Value => {
      const matches = predicateMatcher(predicate, keyOf(key), wanted);
      return finish(operation(matches, sequence, fromEnd, start, end));
    };
  defineFunction(`find${ending}`, PREDICATE_LAMBDA_LIST, using(locate, asElement));
  defineFunction(`position${ending}`, PREDICATE_LAMBDA_LIST, using(locate, asPosition), POSITION);
  defineFunction(`count${ending}`, PREDICATE_LAMBDA_LIST, using(count, Number), COUNT);
}
