/** Choosing how to print an object, and the printed form of the kinds that need few rules. */
import { isArray, isString, stringText } from "../objects/array.ts";
import { BuiltInObject } from "../objects/built-in.ts";
import { Character } from "../objects/character.ts";
import { Cons } from "../objects/cons.ts";
import { Instance, isFuncallableInstance, Structure, structureSlot } from "../objects/instance.ts";
import { isFloat, isNumber } from "../objects/number.ts";
import { keyword } from "../objects/package.ts";
import { LispString } from "../objects/string.ts";
import { isSymbol, LispSymbol, symbolRecord, T } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { isBroken } from "../primitives/arrays/storage.ts";
import { characterName } from "../primitives/characters/index.ts";
import { hasDispatchEntries } from "./dispatch-tables.ts";
import { HashTable } from "../primitives/hash-tables/index.ts";
import { Pathname } from "../primitives/pathnames/index.ts";
import { READ_EVAL } from "../reader/variables.ts";
import { isModuleLoaded } from "../runtime/autoload.ts";
import { definitionOf } from "../runtime/definitions.ts";
import { callLisp } from "../runtime/errors.ts";
import { toFunction } from "../runtime/functions.ts";
import { withBinding } from "../runtime/variables.ts";
import { printArray } from "./arrays.ts";
import { isBackquoteSyntax, printBackquoteSyntax } from "./backquote.ts";
import { isSharedTail, LONG_LIST, printWithLabel, refuseEndlessList } from "./circle.ts";
import { numberText } from "./numbers.ts";
import type { Output } from "./output.ts";
import { symbolText } from "./symbols.ts";
import { printFunction, printOpaque, printUnreadably, refuseIfReadably } from "./unreadable.ts";
import {
  CURRENT_LEVEL,
  currentLevel,
  isEscaping,
  isReadably,
  limitIn,
  PRINT_CIRCLE,
  PRINT_ESCAPE,
  PRINT_LENGTH,
  PRINT_LEVEL,
  PRINT_PRETTY,
} from "./variables.ts";

const NEEDS_BACKSLASH = /["\\]/;

export function isLevelReached(): boolean {
  return PRINT_LEVEL.value !== null && currentLevel() >= limitIn(PRINT_LEVEL);
}

/** Prints the components of an object one level down, or `#` in the place of it all. */
export function printNested(output: Output, body: () => void): void {
  if (isLevelReached()) output.write("#");
  else withBinding(CURRENT_LEVEL, currentLevel() + 1, body);
}

function quotedText(text: string): string {
  return `"${NEEDS_BACKSLASH.test(text) ? text.replace(/["\\]/g, "\\$&") : text}"`;
}

function characterText({ code, text }: Character): string {
  const showsItself = (code > 0x20 && code < 0x7f) || (code === 0x20 && !isReadably());
  return `#\\${showsItself ? text : (characterName(code) ?? text)}`;
}

/** The text of a number, symbol, string or character, and `undefined` for anything else. */
export function atomText(object: Value): string | undefined {
  if (typeof object === "number") return numberText(object);
  if (isSymbol(object)) return symbolText(symbolRecord(object));
  if (isBroken(object)) return undefined;
  if (isString(object)) return isEscaping() ? quotedText(stringText(object)) : stringText(object);
  if (object instanceof Character) return isEscaping() ? characterText(object) : object.text;
  if (!isNumber(object)) return undefined;
  if (isFloat(object) && !Number.isFinite(object.value)) {
    if (Number.isNaN(object.value) || READ_EVAL.value === null) refuseIfReadably(object);
  }
  return numberText(object);
}

/** Whether the rest of a list, though a list itself, must be printed after a dot. */
export function isDottedTail(tail: Value): boolean {
  return isBackquoteSyntax(tail) || isSharedTail(tail);
}

function printList(list: Cons, output: Output): void {
  if (isBackquoteSyntax(list)) return printBackquoteSyntax(list, output);
  if (isLevelReached()) return output.write("#");
  const limit = limitIn(PRINT_LENGTH);
  const level = currentLevel();
  CURRENT_LEVEL.value = level + 1;
  try {
    output.write("(");
    for (let rest = list, count = 0; ; count++) {
      if (count >= limit) {
        output.write("...");
        break;
      }
      printObject(rest.car, output);
      const next = rest.cdr;
      if (next === null) break;
      if (!(next instanceof Cons) || (count + 1 < limit && isDottedTail(next))) {
        output.write(" . ");
        // The rest of a list is no deeper than the list.
        if (next instanceof Cons) CURRENT_LEVEL.value = level;
        printObject(next, output);
        break;
      }
      if (count === LONG_LIST) refuseEndlessList(next);
      output.write(" ");
      rest = next;
    }
    output.write(")");
  } finally {
    CURRENT_LEVEL.value = level;
  }
}

function printStructure(structure: Structure, output: Output): void {
  const { name, slotNames } = structure.layout;
  const printer = definitionOf(name, "STRUCTURE-PRINTER");
  if (printer !== null) return void toFunction(printer)(structure, output.lispStream());
  if (PRINT_PRETTY.value !== null) return output.delegate("output-pretty-structure", structure);
  const limit = limitIn(PRINT_LENGTH);
  const escaped = (symbol: typeof name): string =>
    withBinding(PRINT_ESCAPE, T, () => symbolText(symbol));
  printNested(output, () => {
    output.write(`#S(${escaped(name)}`);
    for (let index = 0; index < slotNames.length; index++) {
      if (index >= limit) {
        output.write(" ...");
        break;
      }
      output.write(` ${escaped(keyword(symbolRecord(slotNames[index]).name))} `);
      printObject(structureSlot(structure, index), output);
    }
    output.write(")");
  });
}

function printBuiltIn(object: BuiltInObject, output: Output): void {
  const namestring = object instanceof Pathname ? object.namestring() : undefined;
  if (namestring !== undefined) {
    return output.write(isEscaping() ? `#P${quotedText(namestring)}` : namestring);
  }
  const isRebuilt = object instanceof HashTable || object.className === "RANDOM-STATE";
  if (!isRebuilt || !isReadably() || READ_EVAL.value === null) return printOpaque(object, output);
  output.write("#.");
  printObject(callLisp("rebuilding-form", object), output);
}

/** The built-in way to print the object, which PRINT-OBJECT's default methods use. */
export function printPlain(object: Value, output: Output): void {
  if (object instanceof Cons) return printList(object, output);
  const text = atomText(object);
  if (text !== undefined) output.write(text);
  else if (isArray(object)) printArray(object, output);
  else if (object instanceof Structure) printStructure(object, output);
  else if (object instanceof BuiltInObject) printBuiltIn(object, output);
  else if (typeof object === "function") printFunction(object, output);
  else printUnreadably(object, output, true, true);
}

/** Until CLOS has loaded, nothing can have a method. */
function mayHaveMethod(object: Value): boolean {
  if (object instanceof Instance || isFuncallableInstance(object)) return true;
  return (object instanceof Structure || object instanceof BuiltInObject) && isModuleLoaded("clos");
}

/** Prints without consulting the pprint dispatch table. */
export function printUgly(object: Value, output: Output): void {
  if (object instanceof Cons) printList(object, output);
  else if (typeof object !== "number" && mayHaveMethod(object)) {
    output.delegate("print-object", object);
  } else printPlain(object, output);
}

/** Whether the pretty printer could have a say. */
function isForPrettyPrinter(object: Value): boolean {
  if (PRINT_PRETTY.value === null || isBackquoteSyntax(object)) return false;
  const isCompound =
    object instanceof Cons || (isArray(object) && !isString(object) && !isBroken(object));
  return isCompound || hasDispatchEntries();
}

function printUnlabelled(object: Value, output: Output): void {
  if (isForPrettyPrinter(object)) output.delegate("output-pretty-object", object);
  else printUgly(object, output);
}

/** Whether it is one of the commonest atoms, and nothing but its own text can stand for it. */
export function isPlainAtom(object: Value): boolean {
  return (
    (typeof object === "number" || object instanceof LispSymbol || object instanceof LispString) &&
    PRINT_CIRCLE.value === null &&
    (PRINT_PRETTY.value === null || !hasDispatchEntries())
  );
}

export function printObject(object: Value, output: Output): void {
  if (isPlainAtom(object)) return printPlain(object, output);
  const isCutOff = object instanceof Cons && isLevelReached();
  if (PRINT_CIRCLE.value === null || isCutOff) printUnlabelled(object, output);
  else printWithLabel(object, output, printUnlabelled);
}
