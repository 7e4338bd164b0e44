/** The :TEST, :TEST-NOT and :KEY arguments, turned into JavaScript predicates. */
import { Character } from "../../objects/character.ts";
import { eql, isBoxedNumber } from "../../objects/eql.ts";
import { lispSymbol } from "../../objects/package.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { LispFunction, Optional, Value } from "../../objects/value.ts";
import { simpleError } from "../../runtime/errors.ts";
import { isFunctionOf, toFunction } from "../../runtime/functions.ts";
import { equal, equalp, identical } from "./equal.ts";

export type Relation = (left: Value, right: Value) => boolean;
export type Matcher = (element: Value) => boolean;
export type Key = LispFunction | undefined;
export type StandardTest = "EQ" | "EQL" | "EQUAL" | "EQUALP";

const EQ = lispSymbol("eq");
const EQL = lispSymbol("eql");
const EQUAL = lispSymbol("equal");
const EQUALP = lispSymbol("equalp");
const IDENTITY = lispSymbol("identity");

export function keyOf(key: Optional): Key {
  if (key === undefined || key === null || isFunctionOf(key, IDENTITY)) return undefined;
  return toFunction(key);
}

export function applyKey(key: Key, element: Value): Value {
  return key === undefined ? element : key(element);
}

/** For the four standard tests this is the predicate itself, which callers may look for. */
export function relationOf(test: Optional, testNot: Optional): Relation {
  const hasTest = test !== undefined && test !== null;
  if (testNot !== undefined && testNot !== null) {
    if (hasTest) simpleError("Only one of :TEST and :TEST-NOT may be given.");
    return negatedRelation(toFunction(testNot));
  }
  if (!hasTest) return eql;
  if (isFunctionOf(test, EQUAL)) return equal;
  if (isFunctionOf(test, EQ)) return identical;
  if (isFunctionOf(test, EQL)) return eql;
  return isFunctionOf(test, EQUALP) ? equalp : calledRelation(toFunction(test));
}

function calledRelation(test: LispFunction): Relation {
  return (left, right) => test(left, right) !== null;
}

function negatedRelation(test: LispFunction): Relation {
  return (left, right) => test(left, right) === null;
}

/** The name of the relation, if a hash table can stand in for it. */
export function standardTestOf(relation: Relation): StandardTest | undefined {
  if (relation === eql) return "EQL";
  if (relation === equal) return "EQUAL";
  if (relation === identical) return "EQ";
  return relation === equalp ? "EQUALP" : undefined;
}

/** Whether the relation holds between this item and nothing but the item itself. */
export function isIdentityFor(relation: Relation, item: Value): boolean {
  if (typeof item !== "object" || item === null || item instanceof LispSymbol) {
    return relation === eql || relation === identical || relation === equal;
  }
  if (relation === eql) return !isBoxedNumber(item);
  return relation === identical || (relation === equal && item instanceof Character);
}

export function itemMatcher(item: Value, relation: Relation, key: Key): Matcher {
  if (isIdentityFor(relation, item)) {
    return key === undefined ? (element) => element === item : (element) => key(element) === item;
  }
  return key === undefined
    ? (element) => relation(item, element)
    : (element) => relation(item, key(element));
}

/** `wanted` is false for the -IF-NOT functions. */
export function predicateMatcher(predicate: Value, key: Key, wanted: boolean): Matcher {
  const test = toFunction(predicate);
  return key === undefined
    ? (element) => (test(element) !== null) === wanted
    : (element) => (test(key(element)) !== null) === wanted;
}

/** The name endings of the functions that take a predicate, with the answer that each looks for. */
export const PREDICATE_VARIANTS = [
  ["-if", true],
  ["-if-not", false],
] as const;
