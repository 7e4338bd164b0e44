/**
 * SORT, STABLE-SORT and MERGE. Both sorts are one stable merge sort. It works on a copy, so a
 * non-local exit from the predicate leaves the sequence as it was, and a sorted list keeps its
 * conses in their order.
 */
import { Character } from "../../objects/character.ts";
import { isList } from "../../objects/cons.ts";
import { DoubleFloat, SingleFloat } from "../../objects/number.ts";
import { lispSymbol } from "../../objects/package.ts";
import { isSymbol, type LispSymbol, symbolNameString, symbolRecord } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { isFunctionOf, toFunction } from "../../runtime/functions.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { copyElements, plainText, repeatedVector } from "../arrays/storage.ts";
import { applyKey, keyOf } from "../equality/tests.ts";
import { checkVector, sequenceElements } from "./bounds.ts";
import { copyIntoList } from "./copying.ts";
import { allocateDoubles, mergeSort, numericOrder, type Precedes } from "./merge-sort.ts";
import { resultOfElements, resultTypeOf } from "./result-types.ts";

const LESS = lispSymbol("<");
const GREATER = lispSymbol(">");
const CHAR_LESS = lispSymbol("char<");
const CHAR_GREATER = lispSymbol("char>");
const STRING_LESS = lispSymbol("string<");
const STRING_GREATER = lispSymbol("string>");

/** Below this, typed arrays cost more to make than they save. */
const WORTH_TYPED = 64;

/** The keys as doubles, if each is a fixnum or a float. Those compare exactly. */
function asDoubles(keys: readonly Value[], sign: number): Float64Array | undefined {
  const doubles = allocateDoubles(keys.length);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    if (typeof key === "number") doubles[index] = sign * key;
    else if (key instanceof DoubleFloat || key instanceof SingleFloat) {
      doubles[index] = sign * key.value;
    } else return undefined;
  }
  return doubles;
}

function isFixnum(value: Value): value is number {
  return typeof value === "number";
}

function isCharacter(value: Value): value is Character {
  return value instanceof Character;
}

/** 1 for the ascending predicate, -1 for the descending one, and 0 for any other. */
function directionOf(predicate: Value, ascending: LispSymbol, descending: LispSymbol): number {
  return isFunctionOf(predicate, ascending) ? 1 : isFunctionOf(predicate, descending) ? -1 : 0;
}

function isText(text: string | undefined): text is string {
  return text !== undefined;
}

/** An insertion sort of both arrays in step. They may be the same array. */
function sortFewFixnums(elements: Value[], keys: number[], sign: number): Value[] {
  for (let next = 1; next < keys.length; next++) {
    const key = keys[next];
    const element = elements[next];
    let at = next;
    for (; at > 0 && (sign > 0 ? key < keys[at - 1] : key > keys[at - 1]); at--) {
      keys[at] = keys[at - 1];
      elements[at] = elements[at - 1];
    }
    keys[at] = key;
    elements[at] = element;
  }
  return elements;
}

function sortByKeys<Key>(
  elements: Value[],
  keys: readonly Key[],
  precedes: Precedes<Key>,
): Value[] {
  const indexes = keys.map((_, index) => index);
  const order = mergeSort(indexes, (left, right) => precedes(keys[left], keys[right]));
  return order.map((index) => elements[index]);
}

function sortElements(elements: Value[], predicate: Value, keyArgument: Optional): Value[] {
  const precedes = toFunction(predicate);
  const key = keyOf(keyArgument);
  if (elements.length < 2) return elements;
  let keys = key === undefined ? elements : elements.map((element) => key(element));
  let sign = directionOf(predicate, LESS, GREATER);
  const characterSign = directionOf(predicate, CHAR_LESS, CHAR_GREATER);
  if (characterSign !== 0 && keys.every(isCharacter)) {
    [keys, sign] = [keys.map(({ code }) => code), characterSign];
  }
  if (sign !== 0 && keys.length < WORTH_TYPED) {
    if (keys.every(isFixnum)) return sortFewFixnums(elements, keys, sign);
  } else if (sign !== 0) {
    const doubles = asDoubles(keys, sign);
    if (doubles !== undefined) {
      const order = numericOrder(doubles);
      return elements.map((_, index) => elements[order[index]]);
    }
  }
  const textSign = directionOf(predicate, STRING_LESS, STRING_GREATER);
  if (textSign !== 0) {
    const texts = keys.map((each) =>
      plainText(isSymbol(each) ? symbolNameString(symbolRecord(each)) : each),
    );
    if (texts.every(isText)) {
      return sortByKeys(elements, texts, (a, b) => (textSign > 0 ? a < b : a > b) || null);
    }
  }
  return key === undefined ? mergeSort(elements, precedes) : sortByKeys(elements, keys, precedes);
}

function sort(sequence: Value, predicate: Value, key: Optional): Value {
  const sorted = sortElements(sequenceElements(sequence), predicate, key);
  if (isList(sequence)) copyIntoList(sequence, sorted);
  else copyElements(checkVector(sequence), 0, sorted, 0, sorted.length);
  return sequence;
}

defineFunction("sort", "sequence predicate &key key", sort);
defineFunction("stable-sort", "sequence predicate &key key", sort);

function merge(
  specifier: Value,
  first: Value,
  second: Value,
  predicate: Value,
  keyArgument: Optional,
): Value {
  const type = resultTypeOf(specifier);
  const precedes = toFunction(predicate);
  const key = keyOf(keyArgument);
  const left = sequenceElements(first);
  const right = sequenceElements(second);
  const merged = repeatedVector(left.length + right.length, 0);
  let fromLeft = 0;
  let fromRight = 0;
  for (let to = 0; to < merged.length; to++) {
    const takeRight =
      fromLeft === left.length ||
      (fromRight < right.length &&
        precedes(applyKey(key, right[fromRight]), applyKey(key, left[fromLeft])) !== null);
    merged[to] = takeRight ? right[fromRight++] : left[fromLeft++];
    pollInterrupts();
  }
  return resultOfElements(type, merged);
}

defineFunction("merge", "result-type sequence-1 sequence-2 predicate &key key", merge);
