/** The lambda lists that REMOVE, DELETE, SUBSTITUTE and NSUBSTITUTE share. */
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import {
  itemMatcher,
  keyOf,
  type Matcher,
  PREDICATE_VARIANTS,
  predicateMatcher,
  relationOf,
} from "../equality/tests.ts";
import { countLimit } from "./bounds.ts";

/** Which elements of a sequence to change. The bounds are not yet checked. */
export interface Selection {
  readonly matches: Matcher;
  readonly start: Optional;
  readonly end: Optional;
  /** How many at most. */
  readonly limit: number;
  readonly backwards: boolean;
}

function select(
  matches: Matcher,
  fromEnd: Optional,
  start: Optional,
  end: Optional,
  count: Optional,
): Selection {
  return { matches, start, end, limit: countLimit(count), backwards: isTrue(fromEnd) };
}

type Editor = (sequence: Value, selection: Selection, replacement: Value) => Value;

const KEYS = "sequence &key from-end start end count key";

/** Defines the function and its -IF and -IF-NOT forms. A substitution takes the new item first. */
export function defineEditor(name: string, substitutes: boolean, edit: Editor): void {
  const define = (
    fullName: string,
    lambdaList: string,
    matcherOf: (subject: Value, key: Optional, test: Optional, testNot: Optional) => Matcher,
  ): void => {
    const implementation = (
      replacement: Value,
      subject: Value,
      sequence: Value,
      fromEnd?: Value,
      start?: Value,
      end?: Value,
      count?: Value,
      key?: Value,
      test?: Value,
      testNot?: Value,
    ): Value => {
      const matches = matcherOf(subject, key, test, testNot);
      return edit(sequence, select(matches, fromEnd, start, end, count), replacement);
    };
    if (substitutes) defineFunction(fullName, `new ${lambdaList}`, implementation);
    else defineFunction(fullName, lambdaList, implementation.bind(undefined, null));
  };
  define(name, `item ${KEYS} test test-not`, (item, key, test, testNot) =>
    itemMatcher(item, relationOf(test, testNot), keyOf(key)),
  );
  for (const [ending, wanted] of PREDICATE_VARIANTS) {
    define(name + ending, `predicate ${KEYS}`, (predicate, key) =>
      predicateMatcher(predicate, keyOf(key), wanted),
    );
  }
}
