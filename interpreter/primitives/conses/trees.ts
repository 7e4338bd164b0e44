/** Conses as trees. Each function iterates along the cdrs, and recurses only into the cars. */
import { Cons } from "../../objects/cons.ts";
import { eql } from "../../objects/eql.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkList } from "../../runtime/checks.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import {
  applyKey,
  itemMatcher,
  keyOf,
  type Matcher,
  PREDICATE_VARIANTS,
  predicateMatcher,
  type Relation,
  relationOf,
} from "../equality/tests.ts";
import { assocBy } from "./searching.ts";
import { checkNotCircular, SUSPICIOUS_LENGTH } from "./walking.ts";

function copyTree(tree: Value): Value {
  if (!(tree instanceof Cons)) return tree;
  const head = new Cons(copyTree(tree.car), tree.cdr);
  for (let last = head, steps = 0; last.cdr instanceof Cons;) {
    const rest: Cons = last.cdr;
    if (++steps === SUSPICIOUS_LENGTH) checkNotCircular(rest);
    last = last.cdr = new Cons(rest.car instanceof Cons ? copyTree(rest.car) : rest.car, rest.cdr);
  }
  return head;
}

function treeEqual(left: Value, right: Value, relation: Relation): boolean {
  for (; left instanceof Cons; left = left.cdr, right = right.cdr) {
    if (!(right instanceof Cons)) return false;
    const same = relation === eql && left.car === right.car;
    if (!same && !treeEqual(left.car, right.car, relation)) return false;
    pollInterrupts();
  }
  if (relation === eql) return eql(left, right);
  return !(right instanceof Cons) && relation(left, right);
}

defineFunction("copy-tree", "tree", copyTree);
definePredicate(
  "tree-equal",
  "tree-1 tree-2 &key test test-not",
  (left: Value, right: Value, test: Optional, testNot: Optional) =>
    treeEqual(left, right, relationOf(test, testNot)),
);

/** What takes the place of a subtree, or `undefined` to keep it and look inside. */
type Replacer = (subtree: Value) => Value | undefined;

/** The result shares with the tree every part in which nothing is replaced. */
function replaceInCopy(tree: Value, replacer: Replacer): Value {
  let head: Cons | undefined;
  let last: Cons | undefined;
  /** The first cons that has not been copied. */
  let shared = tree;
  for (let rest = tree, steps = 0; ; rest = rest.cdr) {
    const replacement = replacer(rest);
    let changed = replacement;
    if (replacement === undefined) {
      if (!(rest instanceof Cons)) break;
      if (++steps === SUSPICIOUS_LENGTH) checkNotCircular(rest);
      changed = replaceInCopy(rest.car, replacer);
      if (changed === rest.car) continue;
    }
    if (head === undefined || last === undefined) {
      if (rest === tree && replacement !== undefined) return replacement;
      head = last = new Cons(null, null);
    }
    for (; shared !== rest && shared instanceof Cons; shared = shared.cdr) {
      last = last.cdr = new Cons(shared.car, null);
    }
    if (replacement !== undefined || !(rest instanceof Cons)) {
      shared = replacement ?? null;
      break;
    }
    last = last.cdr = new Cons(changed ?? null, null);
    shared = rest.cdr;
  }
  if (head === undefined || last === undefined) return tree;
  last.cdr = shared;
  return head.cdr;
}

function replaceInPlace(tree: Value, replacer: Replacer): Value {
  const whole = replacer(tree);
  if (whole !== undefined) return whole;
  for (let rest = tree; rest instanceof Cons; rest = rest.cdr) {
    rest.car = replaceInPlace(rest.car, replacer);
    const tail = replacer(rest.cdr);
    if (tail !== undefined) {
      rest.cdr = tail;
      break;
    }
    pollInterrupts();
  }
  return tree;
}

function replacing(replacement: Value, matches: Matcher): Replacer {
  return (subtree) => (matches(subtree) ? replacement : undefined);
}

for (const [prefix, replace] of [
  ["", replaceInCopy],
  ["n", replaceInPlace],
] as const) {
  defineFunction(
    `${prefix}subst`,
    "new old tree &key key test test-not",
    (item: Value, old: Value, tree: Value, key: Optional, test: Optional, testNot: Optional) =>
      replace(tree, replacing(item, itemMatcher(old, relationOf(test, testNot), keyOf(key)))),
  );
  for (const [ending, wanted] of PREDICATE_VARIANTS) {
    defineFunction(
      `${prefix}subst${ending}`,
      "new predicate tree &key key",
      (item: Value, predicate: Value, tree: Value, key: Optional) =>
        replace(tree, replacing(item, predicateMatcher(predicate, keyOf(key), wanted))),
    );
  }
  defineFunction(
    `${prefix}sublis`,
    "alist tree &key key test test-not",
    (alist: Value, tree: Value, key: Optional, test: Optional, testNot: Optional) => {
      const [relation, keyFunction] = [relationOf(test, testNot), keyOf(key)];
      checkList(alist);
      return replace(
        tree,
        (subtree) => assocBy(applyKey(keyFunction, subtree), alist, relation, undefined)?.cdr,
      );
    },
  );
}
