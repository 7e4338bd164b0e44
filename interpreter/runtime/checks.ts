/** Each check returns its argument as the type that it names, or signals a TYPE-ERROR. */
import { isString, stringText } from "../objects/array.ts";
import { Character } from "../objects/character.ts";
import { Cons, isList, type List, properLength } from "../objects/cons.ts";
import { type Integer, isInteger } from "../objects/number.ts";
import { isSymbol, type LispSymbol, symbolRecord } from "../objects/symbol.ts";
import { lisp } from "../objects/template.ts";
import type { Value } from "../objects/value.ts";
import { errorOfType, typeError } from "./errors.ts";

export function checkCons(value: Value): Cons {
  return value instanceof Cons ? value : typeError(value, "cons");
}

export function checkList(value: Value): List {
  return isList(value) ? value : typeError(value, "list");
}

/** The symbol's record, which for NIL is `NIL_RECORD`. */
export function checkSymbol(value: Value): LispSymbol {
  return isSymbol(value) ? symbolRecord(value) : typeError(value, "symbol");
}

export function checkCharacter(value: Value): Character {
  return value instanceof Character ? value : typeError(value, "character");
}

export function checkInteger(value: Value): Integer {
  return isInteger(value) ? value : typeError(value, "integer");
}

export function checkRange(value: Value, low: number, high: number): number {
  if (typeof value === "number" && value >= low && value <= high) return value;
  return typeError(value, lisp`(integer ${low} ${high})`);
}

/** A non-negative fixnum. */
export function checkIndex(value: Value): number {
  return checkRange(value, 0, Number.MAX_SAFE_INTEGER);
}

/** The text of a string. */
export function checkString(value: Value): string {
  return isString(value) ? stringText(value) : typeError(value, "string");
}

/** The text of a string, a symbol or a character. */
export function stringDesignator(value: Value): string {
  if (isString(value)) return stringText(value);
  if (isSymbol(value)) return symbolRecord(value).name;
  return value instanceof Character ? value.text : typeError(value, "(or string symbol character)");
}

const SUSPICIOUS_LENGTH = 1 << 20;

/** The elements of a proper list. */
export function listToArray(value: Value): Value[] {
  const items: Value[] = [];
  let rest = value;
  for (; rest instanceof Cons; rest = rest.cdr) {
    if (items.push(rest.car) === SUSPICIOUS_LENGTH && properLength(rest) === undefined) {
      const initargs = { datum: value, "expected-type": lisp`(and list (satisfies list-length))` };
      errorOfType("type-error", initargs, "A list is circular or dotted where it must be proper.");
    }
  }
  return rest === null ? items : typeError(rest, "list");
}
