/** SEARCH and MISMATCH. */
import { type AnyArray, isString, rowMajorGet, vectorLength } from "../../objects/array.ts";
import { Cons, isList } from "../../objects/cons.ts";
import { eql } from "../../objects/eql.ts";
import { lispSymbol } from "../../objects/package.ts";
import { fitsOctets, LispString } from "../../objects/string.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { isFunctionOf } from "../../runtime/functions.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { plainText } from "../arrays/storage.ts";
import { cdr } from "../conses/accessors.ts";
import { checkEnd } from "../conses/walking.ts";
import { isIdentityFor, keyOf, type Relation, relationOf } from "../equality/tests.ts";
import { checkedEnd, checkVector, endOf, sequenceElements, startOf, tailAt } from "./bounds.ts";
import { Traversal } from "./traversal.ts";

const CHAR_EQUAL = lispSymbol("char=");

/** The part of a sequence between its bounds. */
interface Run {
  readonly vector: AnyArray;
  readonly start: number;
  readonly length: number;
}

function runOf(sequence: Value, start: Optional, end: Optional): Run {
  if (isList(sequence)) {
    const vector = sequenceElements(sequence, start, end);
    return { vector, start: 0, length: vector.length };
  }
  const vector = checkVector(sequence);
  const length = checkedEnd(start, end, vectorLength(vector)) - startOf(start);
  return { vector, start: startOf(start), length };
}

function textOf({ vector, start, length }: Run): string | undefined {
  return plainText(vector)?.slice(start, start + length);
}

/** The search by V8 or Node, or `undefined` unless the runs are of strings that they can take. */
function searchString(pattern: Run, subject: Run, backwards: boolean): number | undefined {
  const { vector, start, length } = subject;
  if (!(vector instanceof LispString && pattern.vector instanceof LispString)) return undefined;
  const text = textOf(subject);
  if (text === undefined && vector.octets === undefined) return undefined;
  const sought = pattern.vector.slice(pattern.start, pattern.start + pattern.length);
  if (sought.length !== pattern.length) return undefined;
  if (text !== undefined) return backwards ? text.lastIndexOf(sought) : text.indexOf(sought);
  if (!fitsOctets(sought)) return -1;
  const run = vector.octets?.subarray(start, start + length);
  return backwards ? run?.lastIndexOf(sought, length, "latin1") : run?.indexOf(sought, 0, "latin1");
}

function searchRun(pattern: Run, subject: Run, same: Relation, backwards: boolean): number {
  const last = subject.length - pattern.length;
  if (pattern.length === 0) return backwards ? last : 0;
  const found = same === eql ? searchString(pattern, subject, backwards) : undefined;
  if (found !== undefined) return found;
  const first = rowMajorGet(pattern.vector, pattern.start);
  const identical = isIdentityFor(same, first);
  for (let at = backwards ? last : 0; at >= 0 && at <= last; at += backwards ? -1 : 1) {
    const element = rowMajorGet(subject.vector, subject.start + at);
    if (identical ? element !== first : !same(first, element)) continue;
    let matched = 1;
    for (; matched < pattern.length; matched++) {
      const expected = rowMajorGet(pattern.vector, pattern.start + matched);
      if (!same(expected, rowMajorGet(subject.vector, subject.start + at + matched))) break;
    }
    if (matched === pattern.length) return at;
    pollInterrupts();
  }
  return -1;
}

/** Looks at no more than `room` elements, and at none after the first match. */
function searchList(pattern: Run, list: Value, room: number, same: Relation): number {
  let tail = list;
  for (let at = 0; at + pattern.length <= room; at++) {
    let matched = 0;
    for (let rest = tail; matched < pattern.length; matched++, rest = rest.cdr) {
      if (!(rest instanceof Cons)) return checkEnd(rest) ?? -1;
      if (!same(rowMajorGet(pattern.vector, pattern.start + matched), rest.car)) break;
    }
    if (matched === pattern.length) return at;
    tail = cdr(tail);
    pollInterrupts();
  }
  return -1;
}

function comparison(onStrings: boolean, key: Optional, test: Optional, not: Optional): Relation {
  const relation = relationOf(test, not);
  const keyFunction = keyOf(key);
  if (keyFunction !== undefined) {
    return (left, right) => relation(keyFunction(left), keyFunction(right));
  }
  return onStrings && isFunctionOf(test, CHAR_EQUAL) ? eql : relation;
}

function search(
  sought: Value,
  sequence: Value,
  fromEnd: Optional,
  start1: Optional,
  end1: Optional,
  start2: Optional,
  end2: Optional,
  key: Optional,
  test: Optional,
  testNot: Optional,
): Value {
  const same = comparison(isString(sought) && isString(sequence), key, test, testNot);
  const pattern = runOf(sought, start1, end1);
  const index =
    isList(sequence) && !isTrue(fromEnd)
      ? searchList(pattern, tailAt(sequence, start2, end2), endOf(end2) - startOf(start2), same)
      : searchRun(pattern, runOf(sequence, start2, end2), same, isTrue(fromEnd));
  return index < 0 ? null : index + startOf(start2);
}

/** How many elements agree before the two part, or -1 if they never do. */
function agreement(first: Traversal, second: Traversal, same: Relation): number {
  for (let matched = 0; ; matched++) {
    const left = first.next();
    const right = second.next();
    if (left === undefined || right === undefined) return left === right ? -1 : matched;
    if (!same(left, right)) return matched;
    pollInterrupts();
  }
}

function mismatch(
  first: Value,
  second: Value,
  fromEnd: Optional,
  start1: Optional,
  end1: Optional,
  start2: Optional,
  end2: Optional,
  key: Optional,
  test: Optional,
  testNot: Optional,
): Value {
  const same = comparison(isString(first) && isString(second), key, test, testNot);
  if (!isTrue(fromEnd)) {
    const left = new Traversal(first, start1, end1);
    const matched = agreement(left, new Traversal(second, start2, end2), same);
    return matched < 0 ? null : startOf(start1) + matched;
  }
  const [left, right] = [runOf(first, start1, end1), runOf(second, start2, end2)];
  const fromBack = (run: Run, distance: number): Value =>
    rowMajorGet(run.vector, run.start + run.length - 1 - distance);
  const common = Math.min(left.length, right.length);
  let matched = 0;
  while (matched < common && same(fromBack(left, matched), fromBack(right, matched))) matched++;
  if (matched === left.length && matched === right.length) return null;
  return startOf(start1) + left.length - matched;
}

const LAMBDA_LIST = "sequence-1 sequence-2 &key from-end start1 end1 start2 end2 key test test-not";
const POSITION = { returns: "(or null (integer 0 4294967295))" };

defineFunction("search", LAMBDA_LIST, search, POSITION);
defineFunction("mismatch", LAMBDA_LIST, mismatch, POSITION);
