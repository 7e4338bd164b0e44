/** PROCLAIM. */
import { GLOBAL_SAFETY } from "../../compiler/environment.ts";
import { inlineNamespaces } from "../../compiler/expand/calls.ts";
import { declaredSafety, isTypeIdentifier } from "../../compiler/expand/declarations.ts";
import { Cons } from "../../objects/cons.ts";
import { COMMON_LISP, keyword } from "../../objects/package.ts";
import { LispSymbol, T } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { checkCons, checkSymbol, listToArray } from "../../runtime/checks.ts";
import { definitionOf, setDefinition } from "../../runtime/definitions.ts";
import { programError, simpleError, warn } from "../../runtime/errors.ts";
import { checkFunctionName } from "../../runtime/functions.ts";
import { checkSymbolLock } from "../../runtime/packages.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { defineVariable, setVariableKind, variableKind } from "../../runtime/variables.ts";
import { noteDefinition } from "../../compiler/origins.ts";
import { announceFunction } from "../../compiler/warnings/names.ts";
import { noteProclaimedType } from "../../compiler/warnings/type-conflicts.ts";

/** The specifiers that `declaration-information` reports, latest first. A file's OPTIMIZE is its own. */
export const PROCLAIMED_QUALITIES = defineVariable("*proclaimed-qualities*", null);
const OTHER_PROCLAMATIONS = defineVariable("*other-proclamations*", null);

function remember(specifier: Value, variable: LispSymbol): void {
  variable.value = new Cons(specifier, variable.value ?? null);
}

function proclaimSpecial(name: Value): void {
  const symbol = checkSymbol(name);
  const kind = variableKind(symbol);
  if (kind === "special") return noteDefinition(symbol, "VARIABLE");
  if (kind === "constant" || definitionOf(symbol, "SYMBOL-MACRO") !== null) {
    programError("~s is a constant or symbol macro, so it cannot be a special variable.", name);
  }
  checkSymbolLock(symbol, "a special variable");
  setVariableKind(symbol, "special");
}

function proclaimType(type: Value, names: Value[]): void {
  for (const name of names) setDefinition(checkSymbol(name), "VARIABLE-TYPE", type);
}

function proclaimInline(policy: string, names: Value[]): void {
  for (const { symbol, setf } of names.map(checkFunctionName)) {
    setDefinition(symbol, inlineNamespaces(setf).policy, keyword(policy));
  }
}

function proclaimDeclaration(name: Value): void {
  if (isTypeIdentifier(name))
    simpleError("~s names a type, so it cannot name a declaration.", name);
  setDefinition(checkSymbol(name), "DECLARATION", T);
}

defineFunction("proclaim", "specifier", (specifier: Value) => {
  const [identifier, ...args] = listToArray(checkCons(specifier));
  const standard =
    identifier instanceof LispSymbol && identifier.home === COMMON_LISP ? identifier.name : "";
  if (standard === "SPECIAL") args.forEach(proclaimSpecial);
  else if (standard === "TYPE") proclaimType(args[0], args.slice(1));
  else if (standard === "INLINE" || standard === "NOTINLINE") proclaimInline(standard, args);
  else if (standard === "OPTIMIZE")
    GLOBAL_SAFETY.value = declaredSafety(args) ?? GLOBAL_SAFETY.value;
  else if (standard === "DECLARATION") args.forEach(proclaimDeclaration);
  else if (standard === "FTYPE") {
    for (const name of args.slice(1).map(checkFunctionName)) {
      announceFunction(name);
      if (!name.setf) noteProclaimedType(name.symbol, args[0]);
    }
  } else if (isTypeIdentifier(identifier)) proclaimType(identifier, args);
  else if (definitionOf(checkSymbol(identifier), "DECLARATION") === null) {
    warn("~s is not a declaration that can be proclaimed.", identifier);
  }
  if (standard === "OPTIMIZE") remember(specifier, PROCLAIMED_QUALITIES);
  else if (standard === "DECLARATION" || (standard === "" && !isTypeIdentifier(identifier))) {
    remember(specifier, OTHER_PROCLAMATIONS);
  }
  return null;
});
