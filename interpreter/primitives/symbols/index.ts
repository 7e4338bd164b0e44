/** Symbols (chapter 10). Their values and functions are in `../evaluation/`. */
import { isString, stringText } from "../../objects/array.ts";
import { arrayToList, Cons } from "../../objects/cons.ts";
import { isInteger, normalizeInteger } from "../../objects/number.ts";
import { isKeyword, lispSymbol } from "../../objects/package.ts";
import { isSymbol, LispSymbol, symbolNameString } from "../../objects/symbol.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { checkList, checkString, checkSymbol, listToArray } from "../../runtime/checks.ts";
import { errorOfType, typeError } from "../../runtime/errors.ts";
import { findFunction, setFunction } from "../../runtime/functions.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { defineVariable, symbolValue, valueIfBound } from "../../runtime/variables.ts";
import { internSymbol, optionalPackage } from "../packages/index.ts";

const GENSYM_COUNTER = defineVariable("*gensym-counter*", 1);
let gentempCounter = 0;

definePredicate("symbolp", "object", isSymbol, {
  inline: "($0 === null || $0 instanceof LispSymbol)",
});
definePredicate("keywordp", "object", isKeyword);

defineFunction("symbol-name", "symbol", (symbol: Value) => symbolNameString(checkSymbol(symbol)), {
  returns: "simple-string",
});

defineFunction("symbol-package", "symbol", (symbol: Value) => checkSymbol(symbol).home ?? null);

defineFunction("make-symbol", "name", (name: Value) => new LispSymbol(checkString(name)), {
  returns: "symbol",
});

defineFunction(
  "copy-symbol",
  "symbol &optional copy-properties",
  (symbol: Value, copyProperties: Optional) => {
    const original = checkSymbol(symbol);
    const copy = new LispSymbol(original.name);
    if (isTrue(copyProperties)) {
      copy.value = valueIfBound(original);
      copy.plist = arrayToList(listToArray(original.plist));
      setFunction(copy, false, findFunction(original));
    }
    return copy;
  },
  { returns: "symbol" },
);

export function gensym(prefix = "G"): LispSymbol {
  const count = symbolValue(GENSYM_COUNTER);
  if (!isInteger(count) || count < 0) {
    GENSYM_COUNTER.value = 1;
    return typeError(count, "(integer 0)");
  }
  const isSmall = typeof count === "number" && count < Number.MAX_SAFE_INTEGER;
  GENSYM_COUNTER.value = isSmall ? count + 1 : normalizeInteger(BigInt(count) + 1n);
  return new LispSymbol(prefix + count);
}

defineFunction(
  "gensym",
  "&optional x",
  (hint: Optional) => {
    if (hint === undefined) return gensym();
    if (isString(hint)) return gensym(stringText(hint));
    if (isInteger(hint) && hint >= 0) return new LispSymbol(`G${hint}`);
    return typeError(hint, "(or string (integer 0))");
  },
  { returns: "symbol" },
);

defineFunction("gentemp", "&optional prefix package", (prefix: Optional, designator: Optional) => {
  const text = prefix === undefined ? "T" : checkString(prefix);
  const home = optionalPackage(designator);
  let name: string;
  do name = text + ++gentempCounter;
  while (home.find(name) !== undefined);
  return internSymbol(home, name);
});

defineFunction("symbol-plist", "symbol", (symbol: Value) => checkSymbol(symbol).plist);

defineFunction(
  "(setf symbol-plist)",
  "plist symbol",
  (plist: Value, symbol: Value) => (checkSymbol(symbol).plist = checkList(plist)),
);

function malformedPlist(symbol: LispSymbol, datum: Value): never {
  const initargs = { datum, "expected-type": lispSymbol("cons") };
  const message = "The property list of ~a is dotted or has an odd length.";
  return errorOfType("type-error", initargs, message, symbol.name);
}

/** The cons whose car is the value of the property. */
function propertyCell(symbol: LispSymbol, indicator: Value): Cons | undefined {
  for (let rest = symbol.plist; rest !== null; pollInterrupts()) {
    if (!(rest instanceof Cons)) return malformedPlist(symbol, rest);
    const cell = rest.cdr;
    if (!(cell instanceof Cons)) return malformedPlist(symbol, cell);
    if (rest.car === indicator) return cell;
    rest = cell.cdr;
  }
  return undefined;
}

defineFunction(
  "get",
  "symbol indicator &optional default",
  (symbol: Value, indicator: Value, fallback: Optional) => {
    const cell = propertyCell(checkSymbol(symbol), indicator);
    return cell === undefined ? (fallback ?? null) : cell.car;
  },
);

defineFunction(
  "(setf get)",
  "value symbol indicator &optional default",
  (value: Value, symbol: Value, indicator: Value) => {
    const record = checkSymbol(symbol);
    const cell = propertyCell(record, indicator);
    if (cell === undefined) record.plist = new Cons(indicator, new Cons(value, record.plist));
    else cell.car = value;
    return value;
  },
);

definePredicate("remprop", "symbol indicator", (symbol: Value, indicator: Value) => {
  const record = checkSymbol(symbol);
  const cell = propertyCell(record, indicator);
  if (cell === undefined) return false;
  // Every second cons holds a value. Find the one before this property's indicator.
  const head = new Cons(null, record.plist);
  let before = head;
  while (before.cdr instanceof Cons && before.cdr.cdr instanceof Cons && before.cdr.cdr !== cell) {
    before = before.cdr.cdr;
  }
  before.cdr = cell.cdr;
  record.plist = head.cdr;
  return true;
});
