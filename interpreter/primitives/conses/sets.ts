/**
 * Lists as sets. Large ones under a standard test go through a hash table. The standard leaves the
 * order of a result open: it is the one that SBCL gives for short lists. The destructive functions
 * change nothing.
 */
import { Cons } from "../../objects/cons.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import {
  applyKey,
  type Key,
  keyOf,
  type Matcher,
  type Relation,
  relationOf,
  standardTestOf,
} from "../equality/tests.ts";
import { HashTable } from "../hash-tables/table.ts";
import { memberBy, memberMatching } from "./searching.ts";
import { listLength } from "./walking.ts";

/** Below this length of either list, comparing every pair is faster than hashing. */
const WORTH_HASHING = 24;

interface Comparison {
  readonly relation: Relation;
  readonly key: Key;
  readonly firstLength: number;
  readonly secondLength: number;
}

/** Tests whether an element of one list is in `set`. The first list's element is passed first. */
function membership(set: Value, isFirst: boolean, comparison: Comparison): Matcher {
  const { relation, key, firstLength, secondLength } = comparison;
  const test = standardTestOf(relation);
  if (test !== undefined && Math.min(firstLength, secondLength) >= WORTH_HASHING) {
    const table = new HashTable(test);
    for (let rest = set; rest instanceof Cons; rest = rest.cdr) table.add(applyKey(key, rest.car));
    return (element) => table.has(applyKey(key, element));
  }
  const related: Relation =
    isFirst && test === undefined ? (left, right) => relation(right, left) : relation;
  return (element) => memberBy(applyKey(key, element), set, related, key) !== null;
}

/** Pushes onto `tail` each element for which the answer of `matches` is `wanted`. */
function pushMatching(list: Value, matches: Matcher, wanted: boolean, tail: Value): Value {
  let result = tail;
  for (let rest = list; rest instanceof Cons; rest = rest.cdr) {
    if (matches(rest.car) === wanted) result = new Cons(rest.car, result);
  }
  return result;
}

function union(first: Value, second: Value, comparison: Comparison): Value {
  return comparison.firstLength < comparison.secondLength
    ? pushMatching(second, membership(first, true, comparison), false, first)
    : pushMatching(first, membership(second, false, comparison), false, second);
}

function intersection(first: Value, second: Value, comparison: Comparison): Value {
  return pushMatching(first, membership(second, false, comparison), true, null);
}

function difference(first: Value, second: Value, comparison: Comparison): Value {
  if (second === null) return first;
  return pushMatching(first, membership(second, false, comparison), false, null);
}

function exclusiveOr(first: Value, second: Value, comparison: Comparison): Value {
  const onlyFirst = pushMatching(first, membership(second, false, comparison), false, null);
  return pushMatching(second, membership(first, true, comparison), false, onlyFirst);
}

function isSubset(first: Value, second: Value, comparison: Comparison): boolean {
  const isInSecond = membership(second, false, comparison);
  return memberMatching((element) => !isInSecond(element), first) === null;
}

function withComparison<Result>(
  operation: (first: Value, second: Value, comparison: Comparison) => Result,
): (first: Value, second: Value, key: Optional, test: Optional, testNot: Optional) => Result {
  return (first, second, key, test, testNot) =>
    operation(first, second, {
      relation: relationOf(test, testNot),
      key: keyOf(key),
      firstLength: listLength(first),
      secondLength: listLength(second),
    });
}

const LAMBDA_LIST = "list-1 list-2 &key key test test-not";
const LIST = { returns: "list" };

for (const prefix of ["", "n"]) {
  defineFunction(`${prefix}union`, LAMBDA_LIST, withComparison(union), LIST);
  defineFunction(`${prefix}intersection`, LAMBDA_LIST, withComparison(intersection), LIST);
  defineFunction(`${prefix}set-difference`, LAMBDA_LIST, withComparison(difference), LIST);
  defineFunction(`${prefix}set-exclusive-or`, LAMBDA_LIST, withComparison(exclusiveOr), LIST);
}
definePredicate("subsetp", LAMBDA_LIST, withComparison(isSubset));
