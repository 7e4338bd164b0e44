/** The global values of symbols. */
import { isArray, isString } from "../../objects/array.ts";
import { isKeyword, keyword } from "../../objects/package.ts";
import type { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { checkSymbol } from "../../runtime/checks.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import { continuableError, simpleError } from "../../runtime/errors.ts";
import { checkSymbolLock } from "../../runtime/packages.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import {
  setVariableKind,
  symbolValue,
  valueIfBound,
  variableKind,
} from "../../runtime/variables.ts";
import { equal, equalp } from "../equality/index.ts";

function assignable(name: Value): LispSymbol {
  const symbol = checkSymbol(name);
  if (variableKind(symbol) === "constant")
    simpleError("~s is a constant, so it cannot be changed.", name);
  return symbol;
}

defineFunction("symbol-value", "symbol", (symbol: Value) => symbolValue(checkSymbol(symbol)));
defineFunction(
  "(setf symbol-value)",
  "value symbol",
  (value: Value, symbol: Value) => (assignable(symbol).value = value),
);
defineFunction(
  "set",
  "symbol value",
  (symbol: Value, value: Value) => (assignable(symbol).value = value),
);
definePredicate(
  "boundp",
  "symbol",
  (symbol: Value) => valueIfBound(checkSymbol(symbol)) !== undefined,
);

defineFunction("makunbound", "symbol", (symbol: Value) => {
  assignable(symbol).value = undefined;
  return symbol;
});

defineFunction("variable-kind", "symbol", (symbol: Value) => {
  const kind = variableKind(checkSymbol(symbol));
  return kind === undefined ? null : keyword(kind.toUpperCase());
});

// A file that is compiled and then loaded evaluates `(defconstant +names+ '(a b))` twice. The first
// value stays if the second is only a copy of it.
defineFunction("define-constant-value", "name value", (name: Value, value: Value) => {
  const symbol = checkSymbol(name);
  const kind = variableKind(symbol);
  if (kind === "constant") {
    const old = symbolValue(symbol);
    if (equal(old, value) || (isArray(old) && !isString(old) && equalp(old, value))) return name;
    if (name === null || isKeyword(name)) assignable(name);
    const message = "The constant ~s is being changed from ~s to ~s.";
    continuableError("Change it.", "error", {}, message, name, old, value);
  } else if (kind === "special" || definitionOf(symbol, "SYMBOL-MACRO") !== null) {
    simpleError(
      "~s is already a special variable or symbol macro, so it cannot be a constant.",
      name,
    );
  }
  checkSymbolLock(symbol, "a constant");
  setVariableKind(symbol, "constant");
  symbol.value = value;
  return name;
});
