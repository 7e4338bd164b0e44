/** Making strings, changing their case and trimming them. */
import {
  elementKinds,
  isString,
  isStringKind,
  type LispArray,
  rowMajorGet,
  rowMajorSet,
  vectorLength,
} from "../../objects/array.ts";
import { character, Character } from "../../objects/character.ts";
import { LispString, makeString } from "../../objects/string.ts";
import { isSymbol, symbolNameString, symbolRecord } from "../../objects/symbol.ts";
import { lisp } from "../../objects/template.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { stringDesignator } from "../../runtime/checks.ts";
import { errorOfType, typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { checkDimension } from "../arrays/creation.ts";
import { octetsToChange } from "../arrays/long-strings.ts";
import {
  fillElements,
  makeVector,
  plainText,
  sliceVector,
  stringOfPlainText,
} from "../arrays/storage.ts";
import { downcaseCode, isAlphanumericCode, upcaseCode } from "../characters/properties.ts";
import { checkedEnd, sequenceElements, startOf } from "../sequences/bounds.ts";
import { upgradedElementKind } from "../types/index.ts";

export type AnyString = LispString | LispArray;

export function toLispString(designator: Value): AnyString {
  if (designator instanceof LispString) return designator;
  if (isSymbol(designator)) return symbolNameString(symbolRecord(designator));
  if (designator instanceof Character && designator.code <= 0xffff) {
    return stringOfPlainText(designator.text);
  }
  return isString(designator) ? designator : makeString(stringDesignator(designator));
}

export function codeAt(string: AnyString, index: number): number {
  return string instanceof LispString ? string.codeAt(index) : characterAt(string, index).code;
}

function characterAt(string: AnyString, index: number): Character {
  return string instanceof LispString
    ? string.get(index)
    : (rowMajorGet(string, index) as Character);
}

const STRING = { returns: "string" };
const SIMPLE_STRING = { returns: "simple-string" };

definePredicate("stringp", "object", isString, {
  inline: "($0 instanceof LispString || ($0 instanceof LispArray && $slow))",
});
definePredicate("simple-string-p", "object", (object: Value) => object instanceof LispString, {
  inline: "($0 instanceof LispString)",
});
defineFunction("string", "designator", toLispString, STRING);

defineFunction(
  "make-string",
  "size &key initial-element element-type",
  (size: Value, element: Optional, type: Optional) => {
    const kind = type === undefined ? elementKinds.character : upgradedElementKind(type);
    if (type !== undefined && !isStringKind(kind)) {
      const initargs = { datum: type, "expected-type": lisp`(member character base-char)` };
      errorOfType("type-error", initargs, "A string cannot hold elements of type ~s.", type);
    }
    const length = checkDimension(size);
    const string = makeVector(kind, length);
    if (element !== undefined) fillElements(string, element, 0, length);
    return string;
  },
  SIMPLE_STRING,
);

/** Gives the new code of a character, knowing the one before it in the range, or -1. */
type CaseRule = (code: number, previous: number) => number;

function isWordCode(code: number): boolean {
  return code >= 0 && isAlphanumericCode(code);
}

function changeCase(string: AnyString, start: Optional, end: Optional, rule: CaseRule): AnyString {
  const last = checkedEnd(start, end, vectorLength(string));
  for (let index = startOf(start), previous = -1; index < last; index++) {
    const code = codeAt(string, index);
    const changed = rule(code, previous);
    previous = code;
    if (changed === code) continue;
    if (string instanceof LispString) string.set(index, character(changed));
    else rowMajorSet(string, index, character(changed));
  }
  return string;
}

const NOT_ASCII = /[^\0-\x7f]/;

/** `onAscii` does the same to a text of ASCII, where JavaScript and Lisp agree about case. */
function defineCaseChange(name: string, rule: CaseRule, onAscii?: (text: string) => string): void {
  const copying = (designator: Value, start: Optional, end: Optional): Value => {
    const string = toLispString(designator);
    const text = start === undefined && end === undefined ? plainText(string) : undefined;
    if (onAscii !== undefined && text !== undefined && !NOT_ASCII.test(text)) {
      return stringOfPlainText(onAscii(text));
    }
    return changeCase(toLispString(sliceVector(string, 0, vectorLength(string))), start, end, rule);
  };
  const inPlace = (object: Value, start: Optional, end: Optional): Value => {
    const string = isString(object) ? object : typeError(object, "string");
    const whole = start === undefined && end === undefined;
    const text = whole && octetsToChange(string)?.toString("latin1");
    if (!text || onAscii === undefined || NOT_ASCII.test(text))
      return changeCase(string, start, end, rule);
    octetsToChange(string)?.write(onAscii(text), "latin1");
    return string;
  };
  defineFunction(name, "string &key start end", copying, SIMPLE_STRING);
  defineFunction(`n${name}`, "string &key start end", inPlace, STRING);
}

defineCaseChange(
  "string-upcase",
  (code) => upcaseCode(code),
  (text) => text.toUpperCase(),
);
defineCaseChange(
  "string-downcase",
  (code) => downcaseCode(code),
  (text) => text.toLowerCase(),
);
defineCaseChange("string-capitalize", (code, previous) =>
  isWordCode(previous) ? downcaseCode(code) : upcaseCode(code),
);

function holds(bag: readonly Value[], sought: Character): boolean {
  for (let index = 0; index < bag.length; index++) if (bag[index] === sought) return true;
  return false;
}

function defineTrim(name: string, left: boolean, right: boolean): void {
  const trim = (bag: Value, designator: Value): Value => {
    const unwanted: readonly Value[] =
      bag instanceof LispString ? bag.readable() : sequenceElements(bag);
    const string = toLispString(designator);
    let start = 0;
    let end = vectorLength(string);
    while (left && start < end && holds(unwanted, characterAt(string, start))) start++;
    while (right && start < end && holds(unwanted, characterAt(string, end - 1))) end--;
    const unchanged = string instanceof LispString && end - start === string.length;
    return unchanged ? string : sliceVector(string, start, end);
  };
  defineFunction(name, "character-bag string", trim, SIMPLE_STRING);
}

defineTrim("string-trim", true, true);
defineTrim("string-left-trim", true, false);
defineTrim("string-right-trim", false, true);
