/** MAPCAR and its five relatives. */
import { Cons } from "../../objects/cons.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { checkList } from "../../runtime/checks.ts";
import { toFunction } from "../../runtime/functions.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { checkEnd, lastCons, ListBuilder } from "./walking.ts";

/** Says whether every list has an element left. */
function takeArguments(tails: readonly Value[], args: Value[], onTails: boolean): boolean {
  for (let which = 0; which < tails.length; which++) {
    const tail = tails[which];
    if (!(tail instanceof Cons)) return false;
    args[which] = onTails ? tail : tail.car;
  }
  return true;
}

/** Calls `fn` on the elements, or the tails, of the lists in step, and hands on each result. */
function mapLists(
  fn: LispFunction,
  first: Value,
  others: Value[],
  onTails: boolean,
  receive: (result: Value) => void,
): void {
  let rest = first;
  if (others.length === 0) {
    for (; rest instanceof Cons; rest = rest.cdr) {
      receive(fn(onTails ? rest : rest.car));
      pollInterrupts();
    }
    checkEnd(rest);
  } else if (others.length === 1) {
    let other = others[0];
    for (; rest instanceof Cons && other instanceof Cons; rest = rest.cdr, other = other.cdr) {
      receive(onTails ? fn(rest, other) : fn(rest.car, other.car));
      pollInterrupts();
    }
    checkList(rest);
    checkList(other);
  } else {
    const tails = [first, ...others];
    const args = tails.slice();
    while (takeArguments(tails, args, onTails)) {
      receive(fn(...args));
      for (let which = 0; which < tails.length; which++) tails[which] = (tails[which] as Cons).cdr;
      pollInterrupts();
    }
    tails.forEach(checkList);
  }
}

type Mapper = (designator: Value, first: Value, others: Value[]) => Value;

function ignore(): void {}

function forEffect(onTails: boolean): Mapper {
  return (designator, first, others) => {
    mapLists(toFunction(designator), first, others, onTails, ignore);
    return first;
  };
}

function collect(designator: Value, first: Value, others: Value[], onTails: boolean): Value {
  const results = new ListBuilder();
  mapLists(toFunction(designator), first, others, onTails, (result) => results.add(result));
  return results.finish();
}

function mapcar(designator: Value, list: Value, others: Value[]): Value {
  if (others.length > 0) return collect(designator, list, others, false);
  const fn = toFunction(designator);
  const head = new Cons(null, null);
  let last = head;
  let rest = list;
  for (; rest instanceof Cons; rest = rest.cdr) {
    last = last.cdr = new Cons(fn(rest.car), null);
    pollInterrupts();
  }
  checkEnd(rest);
  return head.cdr;
}

/** Joins `piece` to the list that ends at `last`, and returns the new end. */
function spliceAfter(last: Cons, piece: Value): Cons {
  last.cdr = piece;
  return piece instanceof Cons ? lastCons(piece) : last;
}

function splicing(onTails: boolean): Mapper {
  return (designator, first, others) => {
    const head = new Cons(null, null);
    let last = head;
    mapLists(toFunction(designator), first, others, onTails, (piece) => {
      last = spliceAfter(last, piece);
    });
    return head.cdr;
  };
}

const LAMBDA_LIST = "function list &rest more-lists";
const LIST = { returns: "list" };

defineFunction("mapc", LAMBDA_LIST, forEffect(false), LIST);
defineFunction("mapl", LAMBDA_LIST, forEffect(true), LIST);
defineFunction("mapcar", LAMBDA_LIST, mapcar, LIST);
defineFunction(
  "maplist",
  LAMBDA_LIST,
  (designator: Value, first: Value, others: Value[]) => collect(designator, first, others, true),
  LIST,
);
defineFunction("mapcan", LAMBDA_LIST, splicing(false));
defineFunction("mapcon", LAMBDA_LIST, splicing(true));

// How an open-coded loop signals that a list is dotted.
defineFunction("check-list-tail", "tail", checkList, {
  returns: "list",
  inline: "($0 === null || $0 instanceof Cons ? $0 : $slow)",
});

// For the open-coded MAPCAN and MAPCON, which pass only the cons that it last returned.
defineFunction("splice-after", "last piece", spliceAfter, { returns: "cons" });
