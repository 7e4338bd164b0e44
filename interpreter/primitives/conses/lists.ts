/** Making, joining, copying and cutting lists. */
import { arrayToList, Cons, type List, listWithTail, properLength } from "../../objects/cons.ts";
import { eql } from "../../objects/eql.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkIndex, checkList } from "../../runtime/checks.ts";
import { simpleError } from "../../runtime/errors.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { checkRoom } from "../../runtime/room.ts";
import { checkCount } from "./accessors.ts";
import {
  checkEnd,
  checkNotCircular,
  isCircular,
  lastCons,
  ListBuilder,
  listLength,
  SUSPICIOUS_LENGTH,
} from "./walking.ts";

const BYTES_PER_CONS = 40;
const LIST = { returns: "list" };

defineFunction("list", "&rest objects", (objects: Value[]) => arrayToList(objects), LIST);

defineFunction("list*", "object &rest objects", (first: Value, others: Value[]) => {
  const tail = others.pop();
  return tail === undefined ? first : new Cons(first, listWithTail(others, tail));
});

export function makeList(size: Value, element: Optional): List {
  const length = checkIndex(size);
  checkRoom(length * BYTES_PER_CONS, "so long a list");
  let list: List = null;
  for (let left = length; left > 0; left--) list = new Cons(element ?? null, list);
  return list;
}

defineFunction("make-list", "size &key initial-element", makeList, LIST);

defineFunction(
  "list-length",
  "list",
  (list: Value) => properLength(list) ?? (isCircular(list) ? null : listLength(list)),
  { returns: "(or null (integer 0 4294967295))" },
);

defineFunction(
  "copy-list",
  "list",
  (list: Value) => {
    const copy = new ListBuilder();
    return copy.finishWith(copy.addAll(checkList(list)));
  },
  LIST,
);

defineFunction(
  "copy-alist",
  "alist",
  (alist: Value) => {
    const builder = new ListBuilder();
    const copy = builder.finishWith(checkEnd(builder.addAll(alist)));
    for (let rest = copy; rest instanceof Cons; rest = rest.cdr) {
      if (rest.car instanceof Cons) rest.car = new Cons(rest.car.car, rest.car.cdr);
    }
    return copy;
  },
  LIST,
);

function appendTwo(front: Value, back: Value): Value {
  if (!(front instanceof Cons)) return checkEnd(front) ?? back;
  const head = new Cons(front.car, back);
  let last = head;
  let rest = front.cdr;
  for (let steps = 0; rest instanceof Cons; rest = rest.cdr) {
    if (++steps === SUSPICIOUS_LENGTH) checkNotCircular(rest);
    last = last.cdr = new Cons(rest.car, back);
  }
  checkEnd(rest);
  return head;
}

function nconcTwo(front: Value, back: Value): Value {
  if (!(front instanceof Cons)) return checkEnd(front) ?? back;
  lastCons(front).cdr = back;
  return front;
}

function append(lists: Value[]): Value {
  let result = lists.pop() ?? null;
  for (let at = lists.length - 1; at >= 0; at--) result = appendTwo(lists[at], result);
  return result;
}

function nconc(lists: Value[]): Value {
  let result = lists.pop() ?? null;
  for (let at = lists.length - 1; at >= 0; at--) result = nconcTwo(lists[at], result);
  return result;
}

defineFunction("append", "&rest lists", append, { binary: appendTwo });
defineFunction("nconc", "&rest lists", nconc, { binary: nconcTwo });

export function revappend(list: Value, tail: Value): Value {
  let result = tail;
  let rest = list;
  for (let steps = 0; rest instanceof Cons; rest = rest.cdr) {
    if (++steps === SUSPICIOUS_LENGTH) checkNotCircular(rest);
    result = new Cons(rest.car, result);
  }
  checkEnd(rest);
  return result;
}

export function nreconc(list: Value, tail: Value): Value {
  let result = tail;
  let rest = list;
  while (rest instanceof Cons) {
    const next: Value = rest.cdr;
    rest.cdr = result;
    result = rest;
    rest = next;
  }
  checkEnd(rest);
  return result;
}

defineFunction("revappend", "list tail", revappend);
defineFunction("nreconc", "list tail", nreconc);

/** The number of conses in a list that may be dotted. */
function consCount(list: Value): number {
  let count = 0;
  for (let rest: Value = checkList(list); rest instanceof Cons; rest = rest.cdr) {
    if (++count === SUSPICIOUS_LENGTH) checkNotCircular(rest);
  }
  return count;
}

defineFunction("last", "list &optional n", (list: Value, count: Optional) => {
  if (count === undefined) return list instanceof Cons ? lastCons(list) : checkEnd(list);
  let rest = list;
  let skipped = consCount(list) - checkCount(count);
  for (; skipped > 0 && rest instanceof Cons; skipped--) rest = rest.cdr;
  return rest;
});

function countKept(list: Value, dropped: Optional): number {
  return consCount(list) - (dropped === undefined ? 1 : checkCount(dropped));
}

function butlast(list: Value, dropped: Optional): List {
  const result = new ListBuilder();
  let kept = countKept(list, dropped);
  for (let rest = list; kept > 0 && rest instanceof Cons; rest = rest.cdr, kept--) {
    result.add(rest.car);
  }
  return result.finish();
}

function nbutlast(list: Value, dropped: Optional): Value {
  let kept = countKept(list, dropped);
  if (kept <= 0) return null;
  for (let rest = list; rest instanceof Cons; rest = rest.cdr) if (--kept === 0) rest.cdr = null;
  return list;
}

defineFunction("butlast", "list &optional n", butlast, LIST);
defineFunction("nbutlast", "list &optional n", nbutlast, LIST);

function ldiff(list: Value, object: Value): Value {
  const result = new ListBuilder();
  let rest: Value = checkList(list);
  for (let steps = 0; rest instanceof Cons && rest !== object; rest = rest.cdr) {
    if (++steps === SUSPICIOUS_LENGTH && !(object instanceof Cons)) checkNotCircular(rest);
    result.add(rest.car);
    pollInterrupts();
  }
  return result.finishWith(eql(rest, object) ? null : rest);
}

defineFunction("ldiff", "list object", ldiff, LIST);

definePredicate("tailp", "object list", (object: Value, list: Value) => {
  let rest: Value = checkList(list);
  for (; rest instanceof Cons && rest !== object; rest = rest.cdr) pollInterrupts();
  return eql(rest, object);
});

defineFunction(
  "acons",
  "key datum alist",
  (key: Value, datum: Value, alist: Value) => new Cons(new Cons(key, datum), alist),
  { returns: "cons", inline: "new Cons(new Cons($0, $1), $2)" },
);

defineFunction(
  "pairlis",
  "keys data &optional alist",
  (keys: Value, data: Value, alist: Optional) => {
    if (listLength(keys) !== listLength(data)) {
      simpleError("PAIRLIS needs as many keys as data, but was given ~s and ~s.", keys, data);
    }
    let result = alist ?? null;
    for (; keys instanceof Cons && data instanceof Cons; keys = keys.cdr, data = data.cdr) {
      result = new Cons(new Cons(keys.car, data.car), result);
    }
    return result;
  },
);
