/** SEARCH and MISMATCH. */
import { type AnyArray, rowMajorGet, vectorLength } from "../../objects/array.ts";
import { isList } from "../../objects/cons.ts";
import { eql } from "../../objects/eql.ts";
import { lispSymbol } from "../../objects/package.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { isFunctionOf } from "../../runtime/functions.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { plainText } from "../arrays/storage.ts";
import { keyOf, type Relation, relationOf } from "../equality/tests.ts";
import { checkedEnd, checkVector, sequenceElements, startOf } from "./bounds.ts";

const CHAR_EQUAL = lispSymbol("char=");

/** The part of a sequence between its bounds. Element i of the sequence is at `i - shift`. */
interface Run {
  readonly vector: AnyArray;
  readonly start: number;
  readonly length: number;
  readonly shift: number;
}

function runOf(sequence: Value, start: Optional, end: Optional): Run {
  if (isList(sequence)) {
    const vector = sequenceElements(sequence, start, end);
    return { vector, start: 0, length: vector.length, shift: startOf(start) };
  }
  const vector = checkVector(sequence);
  const length = checkedEnd(start, end, vectorLength(vector)) - startOf(start);
  return { vector, start: startOf(start), length, shift: 0 };
}

function textOf({ vector, start, length }: Run): string | undefined {
  return plainText(vector)?.slice(start, start + length);
}

/** Each operation returns an index into one of the runs, counted from the run's start, or -1. */
type Operation = (first: Run, second: Run, same: Relation, backwards: boolean) => number;

const search: Operation = (pattern, subject, same, backwards) => {
  if (same === eql) {
    const [sought, text] = [textOf(pattern), textOf(subject)];
    if (sought !== undefined && text !== undefined) {
      return backwards ? text.lastIndexOf(sought) : text.indexOf(sought);
    }
  }
  const last = subject.length - pattern.length;
  for (let at = backwards ? last : 0; at >= 0 && at <= last; at += backwards ? -1 : 1) {
    let matched = 0;
    for (; matched < pattern.length; matched++) {
      const expected = rowMajorGet(pattern.vector, pattern.start + matched);
      if (!same(expected, rowMajorGet(subject.vector, subject.start + at + matched))) break;
    }
    if (matched === pattern.length) return at;
    pollInterrupts();
  }
  return -1;
};

const mismatch: Operation = (first, second, same, backwards) => {
  const common = Math.min(first.length, second.length);
  const step = backwards ? -1 : 1;
  let left = first.start + (backwards ? first.length - 1 : 0);
  let right = second.start + (backwards ? second.length - 1 : 0);
  let matched = 0;
  for (; matched < common; matched++, left += step, right += step) {
    if (!same(rowMajorGet(first.vector, left), rowMajorGet(second.vector, right))) break;
  }
  if (matched === first.length && matched === second.length) return -1;
  return backwards ? first.length - matched : matched;
};

function comparison(
  first: Run,
  second: Run,
  key: Optional,
  test: Optional,
  not: Optional,
): Relation {
  const relation = relationOf(test, not);
  const keyFunction = keyOf(key);
  if (keyFunction !== undefined) {
    return (left, right) => relation(keyFunction(left), keyFunction(right));
  }
  const onText = plainText(first.vector) !== undefined && plainText(second.vector) !== undefined;
  return onText && isFunctionOf(test, CHAR_EQUAL) ? eql : relation;
}

function defineComparison(name: string, operation: Operation, indexesFirst: boolean): void {
  const implementation = (
    sequence1: Value,
    sequence2: Value,
    fromEnd: Optional,
    start1: Optional,
    end1: Optional,
    start2: Optional,
    end2: Optional,
    key: Optional,
    test: Optional,
    testNot: Optional,
  ): Value => {
    const first = runOf(sequence1, start1, end1);
    const second = runOf(sequence2, start2, end2);
    const same = comparison(first, second, key, test, testNot);
    const index = operation(first, second, same, isTrue(fromEnd));
    const run = indexesFirst ? first : second;
    return index < 0 ? null : index + run.start + run.shift;
  };
  const keys = "from-end start1 end1 start2 end2 key test test-not";
  defineFunction(name, `sequence-1 sequence-2 &key ${keys}`, implementation, {
    returns: "(or null (integer 0 4294967295))",
  });
}

defineComparison("search", search, false);
defineComparison("mismatch", mismatch, true);
