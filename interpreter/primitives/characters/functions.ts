/** The characters dictionary of the standard. */
import { isString, rowMajorGet, vectorLength } from "../../objects/array.ts";
import { CHAR_CODE_LIMIT, Character, character } from "../../objects/character.ts";
import { isInteger } from "../../objects/number.ts";
import { makeString } from "../../objects/string.ts";
import { isSymbol, symbolRecord } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkCharacter, checkRange, stringDesignator } from "../../runtime/checks.ts";
import { errorOfType, typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { defineConstant } from "../../runtime/variables.ts";
import { parseForm } from "../../objects/template.ts";
import { defineChain, definePairwise } from "../numbers/comparison.ts";
import { characterName, nameToCode } from "./names.ts";
import {
  digitWeight,
  downcaseCode,
  isAlphaCode,
  isAlphanumericCode,
  isGraphicCode,
  isLowerCode,
  isStandardCode,
  isUpperCode,
  upcaseCode,
} from "./properties.ts";

function codeOf(value: Value): number {
  return value instanceof Character ? value.code : typeError(value, "character");
}

function foldedCodeOf(value: Value): number {
  return downcaseCode(codeOf(value));
}

const CHARACTERS = "character &rest more-characters";

function defineOrder(name: string, binary: (left: Value, right: Value) => boolean): void {
  defineChain(name, CHARACTERS, checkCharacter, binary);
}

defineOrder("char=", (x, y) => codeOf(x) === codeOf(y));
defineOrder("char<", (x, y) => codeOf(x) < codeOf(y));
defineOrder("char>", (x, y) => codeOf(x) > codeOf(y));
defineOrder("char<=", (x, y) => codeOf(x) <= codeOf(y));
defineOrder("char>=", (x, y) => codeOf(x) >= codeOf(y));
defineOrder("char-equal", (x, y) => foldedCodeOf(x) === foldedCodeOf(y));
defineOrder("char-lessp", (x, y) => foldedCodeOf(x) < foldedCodeOf(y));
defineOrder("char-greaterp", (x, y) => foldedCodeOf(x) > foldedCodeOf(y));
defineOrder("char-not-greaterp", (x, y) => foldedCodeOf(x) <= foldedCodeOf(y));
defineOrder("char-not-lessp", (x, y) => foldedCodeOf(x) >= foldedCodeOf(y));
definePairwise("char/=", CHARACTERS, checkCharacter, (x, y) => codeOf(x) !== codeOf(y));
definePairwise(
  "char-not-equal",
  CHARACTERS,
  checkCharacter,
  (x, y) => foldedCodeOf(x) !== foldedCodeOf(y),
);

definePredicate("characterp", "object", (value: Value) => value instanceof Character, {
  inline: "($0 instanceof Character)",
});
definePredicate("alpha-char-p", "character", (x: Value) => isAlphaCode(codeOf(x)));
definePredicate("alphanumericp", "character", (x: Value) => isAlphanumericCode(codeOf(x)));
definePredicate("graphic-char-p", "character", (x: Value) => isGraphicCode(codeOf(x)));
definePredicate("standard-char-p", "character", (x: Value) => isStandardCode(codeOf(x)));
definePredicate("upper-case-p", "character", (x: Value) => isUpperCode(codeOf(x)));
definePredicate("lower-case-p", "character", (x: Value) => isLowerCode(codeOf(x)));
definePredicate(
  "both-case-p",
  "character",
  (x: Value) => isUpperCode(codeOf(x)) || isLowerCode(codeOf(x)),
);

function designatedCharacter(designator: Value): Value {
  if (designator instanceof Character) return designator;
  const string = isSymbol(designator) ? makeString(symbolRecord(designator).name) : designator;
  if (isString(string) && vectorLength(string) === 1) return rowMajorGet(string, 0);
  const initargs = { datum: designator, "expected-type": parseForm("character") };
  const message = "~s is not a character, nor a string or symbol of one character.";
  return errorOfType("type-error", initargs, message, designator);
}

export function checkRadix(radix: Optional): number {
  return radix === undefined ? 10 : checkRange(radix, 2, 36);
}

function digitChar(weight: Value, radix: Optional): Value {
  const limit = checkRadix(radix);
  if (!isInteger(weight) || weight < 0) return typeError(weight, "unsigned-byte");
  if (typeof weight === "bigint" || weight >= limit) return null;
  return character(weight + (weight < 10 ? 48 : 55));
}

function digitCharP(value: Value, radix: Optional): Value {
  return digitWeight(codeOf(value), checkRadix(radix)) ?? null;
}

function nameChar(name: Value): Value {
  const code = nameToCode(stringDesignator(name));
  return code === undefined ? null : character(code);
}

const CHARACTER = { returns: "character" };
const CODE = {
  returns: `(integer 0 ${CHAR_CODE_LIMIT - 1})`,
  inline: "($0 instanceof Character ? $0.code : $slow)",
};

defineConstant("char-code-limit", CHAR_CODE_LIMIT);
defineFunction("char-code", "character", codeOf, CODE);
defineFunction("char-int", "character", codeOf, CODE);
defineFunction(
  "code-char",
  "code",
  (code: Value) => character(checkRange(code, 0, CHAR_CODE_LIMIT - 1)),
  CHARACTER,
);
defineFunction("character", "character", designatedCharacter, CHARACTER);
defineFunction(
  "char-upcase",
  "character",
  (x: Value) => character(upcaseCode(codeOf(x))),
  CHARACTER,
);
defineFunction("char-downcase", "character", (x: Value) => character(foldedCodeOf(x)), CHARACTER);
defineFunction("digit-char", "weight &optional radix", digitChar);
defineFunction("digit-char-p", "char &optional radix", digitCharP);
defineFunction("char-name", "character", (x: Value) => makeString(characterName(codeOf(x))));
defineFunction("name-char", "name", nameChar);
