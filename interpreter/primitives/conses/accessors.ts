/** Making a cons, testing for one, and reading and writing the parts of a list. */
import { Cons, isList } from "../../objects/cons.ts";
import type { Value } from "../../objects/value.ts";
import { checkCons, checkList } from "../../runtime/checks.ts";
import { typeError } from "../../runtime/errors.ts";
import { checkInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { checkEnd } from "./walking.ts";

export function car(list: Value): Value {
  return list instanceof Cons ? list.car : checkEnd(list);
}

export function cdr(list: Value): Value {
  return list instanceof Cons ? list.cdr : checkEnd(list);
}

/** A count of conses. No list is as long as a bignum, which therefore counts as endless. */
export function checkCount(count: Value): number {
  if (typeof count === "number" && count >= 0) return count;
  return typeof count === "bigint" && count > 0 ? Infinity : typeError(count, "unsigned-byte");
}

function nthcdr(count: Value, list: Value): Value {
  let rest: Value = checkList(list);
  for (let left = checkCount(count); left > 0; left--) {
    if (!(rest instanceof Cons)) return checkEnd(rest);
    rest = rest.cdr;
    if ((left & 0xffff) === 0) checkInterrupts();
  }
  return rest;
}

defineFunction("cons", "car cdr", (head: Value, tail: Value) => new Cons(head, tail), {
  returns: "cons",
});
definePredicate("consp", "object", (object: Value) => object instanceof Cons);
definePredicate("atom", "object", (object: Value) => !(object instanceof Cons));
definePredicate("listp", "object", isList, { inline: "($0 === null || $0 instanceof Cons)" });
definePredicate("null", "object", (object: Value) => object === null);
definePredicate("endp", "list", (list: Value) => checkList(list) === null);

function rplaca(cons: Value, object: Value): Value {
  checkCons(cons).car = object;
  return cons;
}

function rplacd(cons: Value, object: Value): Value {
  checkCons(cons).cdr = object;
  return cons;
}

defineFunction("rplaca", "cons object", rplaca, {
  returns: "cons",
  inline: "($0 instanceof Cons ? ($0.car = $1, $0) : $slow)",
});
defineFunction("rplacd", "cons object", rplacd, {
  returns: "cons",
  inline: "($0 instanceof Cons ? ($0.cdr = $1, $0) : $slow)",
});

/** Follows the letters of a name such as CADDR from the right, down to the one at `last`. */
function follow(path: string, last: number, list: Value): Value {
  let part = list;
  for (let at = path.length - 1; at >= last; at--) part = path[at] === "a" ? car(part) : cdr(part);
  return part;
}

/** Those that are often passed as a key have functions of their own. */
const READERS: Record<string, ((list: Value) => Value) | undefined> = {
  a: car,
  d: cdr,
  aa: (list) => car(car(list)),
  ad: (list) => car(cdr(list)),
  dd: (list) => cdr(cdr(list)),
  add: (list) => car(cdr(cdr(list))),
};

function definePath(name: string, path: string): void {
  defineFunction(name, "list", READERS[path] ?? ((list: Value) => follow(path, 0, list)));
  defineFunction(`(setf ${name})`, "object list", (object: Value, list: Value) => {
    const cons = checkCons(follow(path, 1, list));
    return path[0] === "a" ? (cons.car = object) : (cons.cdr = object);
  });
}

function definePathsFrom(path: string): void {
  definePath(`c${path}r`, path);
  if (path.length < 4) for (const letter of "ad") definePathsFrom(path + letter);
}

definePathsFrom("a");
definePathsFrom("d");
definePath("rest", "d");
"first second third fourth fifth sixth seventh eighth ninth tenth"
  .split(" ")
  .forEach((name, index) => definePath(name, `a${"d".repeat(index)}`));

defineFunction("nthcdr", "n list", nthcdr);
defineFunction("nth", "n list", (index: Value, list: Value) => car(nthcdr(index, list)));
defineFunction(
  "(setf nth)",
  "object n list",
  (object: Value, index: Value, list: Value) => (checkCons(nthcdr(index, list)).car = object),
);
