/** MEMBER, ASSOC, RASSOC and ADJOIN. */
import { Cons, type List } from "../../objects/cons.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkInterrupts, pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import {
  applyKey,
  isIdentityFor,
  itemMatcher,
  type Key,
  keyOf,
  type Matcher,
  PREDICATE_VARIANTS,
  predicateMatcher,
  type Relation,
  relationOf,
} from "../equality/tests.ts";
import { checkEnd } from "./walking.ts";

/** These loops are too tight to poll at every step. */
const POLL_MASK = 0xffff;

export function memberIdentical(item: Value, list: Value): List {
  let rest = list;
  for (let steps = 1; rest instanceof Cons; rest = rest.cdr, steps = (steps + 1) & POLL_MASK) {
    if (rest.car === item) return rest;
    if (steps === 0) checkInterrupts();
  }
  return checkEnd(rest);
}

function assocIdentical(item: Value, alist: Value): List {
  let rest = alist;
  for (let steps = 1; rest instanceof Cons; rest = rest.cdr, steps = (steps + 1) & POLL_MASK) {
    const pair = rest.car;
    if (!(pair instanceof Cons)) checkEnd(pair);
    else if (pair.car === item) return pair;
    if (steps === 0) checkInterrupts();
  }
  return checkEnd(rest);
}

/** A loop of its own: one shared with ASSOC takes half as long again when their keys differ in type. */
function rassocIdentical(item: Value, alist: Value): List {
  let rest = alist;
  for (let steps = 1; rest instanceof Cons; rest = rest.cdr, steps = (steps + 1) & POLL_MASK) {
    const pair = rest.car;
    if (!(pair instanceof Cons)) checkEnd(pair);
    else if (pair.cdr === item) return pair;
    if (steps === 0) checkInterrupts();
  }
  return checkEnd(rest);
}

export function memberBy(item: Value, list: Value, relation: Relation, key: Key): List {
  if (key === undefined && isIdentityFor(relation, item)) return memberIdentical(item, list);
  let rest = list;
  for (; rest instanceof Cons; rest = rest.cdr) {
    if (relation(item, applyKey(key, rest.car))) return rest;
    pollInterrupts();
  }
  return checkEnd(rest);
}

export function assocBy(item: Value, alist: Value, relation: Relation, key: Key): List {
  if (key === undefined && isIdentityFor(relation, item)) return assocIdentical(item, alist);
  let rest = alist;
  for (; rest instanceof Cons; rest = rest.cdr) {
    const pair = rest.car;
    if (!(pair instanceof Cons)) checkEnd(pair);
    else if (relation(item, applyKey(key, pair.car))) return pair;
    pollInterrupts();
  }
  return checkEnd(rest);
}

export function memberMatching(matches: Matcher, list: Value): List {
  let rest = list;
  for (; rest instanceof Cons; rest = rest.cdr) {
    if (matches(rest.car)) return rest;
    pollInterrupts();
  }
  return checkEnd(rest);
}

function pairMatching(matches: Matcher, alist: Value, byCar: boolean): List {
  let rest = alist;
  for (; rest instanceof Cons; rest = rest.cdr) {
    const pair = rest.car;
    if (!(pair instanceof Cons)) checkEnd(pair);
    else if (matches(byCar ? pair.car : pair.cdr)) return pair;
    pollInterrupts();
  }
  return checkEnd(rest);
}

function member(item: Value, list: Value, key: Optional, test: Optional, testNot: Optional): List {
  return memberBy(item, list, relationOf(test, testNot), keyOf(key));
}

function assoc(item: Value, alist: Value, key: Optional, test: Optional, testNot: Optional): List {
  return assocBy(item, alist, relationOf(test, testNot), keyOf(key));
}

function rassoc(item: Value, alist: Value, key: Optional, test: Optional, testNot: Optional): List {
  const [relation, keyFunction] = [relationOf(test, testNot), keyOf(key)];
  if (keyFunction === undefined && isIdentityFor(relation, item))
    return rassocIdentical(item, alist);
  return pairMatching(itemMatcher(item, relation, keyFunction), alist, false);
}

function adjoin(item: Value, list: Value, key: Optional, test: Optional, testNot: Optional): Value {
  const keyFunction = keyOf(key);
  const found = memberBy(applyKey(keyFunction, item), list, relationOf(test, testNot), keyFunction);
  return found === null ? new Cons(item, list) : list;
}

const LIST = { returns: "list" };

defineFunction("member", "item list &key key test test-not", member, LIST);
defineFunction("assoc", "item alist &key key test test-not", assoc, LIST);
defineFunction("rassoc", "item alist &key key test test-not", rassoc, LIST);
defineFunction("adjoin", "item list &key key test test-not", adjoin, { returns: "cons" });

// What MEMBER and ASSOC become where the compiler can see that EQ is test enough.
defineFunction("member-eq", "item list", memberIdentical, { ...LIST, standsFor: "member" });
defineFunction("assoc-eq", "item alist", assocIdentical, { ...LIST, standsFor: "assoc" });

for (const [ending, wanted] of PREDICATE_VARIANTS) {
  defineFunction(
    `member${ending}`,
    "predicate list &key key",
    (predicate: Value, list: Value, key: Optional) =>
      memberMatching(predicateMatcher(predicate, keyOf(key), wanted), list),
    LIST,
  );
  for (const name of ["assoc", "rassoc"]) {
    defineFunction(
      name + ending,
      "predicate alist &key key",
      (predicate: Value, alist: Value, key: Optional) =>
        pairMatching(predicateMatcher(predicate, keyOf(key), wanted), alist, name === "assoc"),
      LIST,
    );
  }
}
