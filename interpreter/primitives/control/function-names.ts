/** What names a function, a macro or a compiler macro. */
import { toEnvironment } from "../../compiler/environment.ts";
import { inlineNamespaces } from "../../compiler/expand/calls.ts";
import { compilerMacroFunction, macroFunction } from "../../compiler/expand/macroexpand.ts";
import { specialOperators } from "../../compiler/expand/registry.ts";
import { isFormOf } from "../../compiler/expand/syntax.ts";
import { Cons } from "../../objects/cons.ts";
import { lispSymbol } from "../../objects/package.ts";
import type { LispSymbol } from "../../objects/symbol.ts";
import type { LispFunction, Optional, Value } from "../../objects/value.ts";
import { checkCons, checkString, checkSymbol } from "../../runtime/checks.ts";
import { definitionOf, setDefinition } from "../../runtime/definitions.ts";
import { signalError } from "../../runtime/errors.ts";
import { setFunctionInfo } from "../../runtime/function-info.ts";
import {
  checkFunctionName,
  findFunction,
  type FunctionName,
  functionOf,
  setFunction,
} from "../../runtime/functions.ts";
import { checkSymbolLock } from "../../runtime/packages.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { checkFunction } from "./calling.ts";

function isOperatorOnly({ symbol, setf }: FunctionName): boolean {
  return !setf && (specialOperators.has(symbol) || definitionOf(symbol, "MACRO") !== null);
}

/**
 * The cell of a traced function holds a wrapper. This definition is then a cons of the real function,
 * which FDEFINITION reads and writes, and that wrapper, which calls whatever the car holds.
 */
function wrappingNamespace(setf: boolean): string {
  return setf ? "SETF-WRAPPER" : "WRAPPER";
}

function fdefinition(name: FunctionName): LispFunction {
  const wrapping = name.symbol.definitions?.get(wrappingNamespace(name.setf));
  if (wrapping instanceof Cons) return checkFunction(wrapping.car);
  const found = findFunction(name.symbol, name.setf);
  if (found !== undefined || !isOperatorOnly(name))
    return found ?? functionOf(name.symbol, name.setf);
  return () => signalError("undefined-function", { name: name.symbol });
}

/** Replaces whatever function or macro has the name. */
function redefine({ symbol, setf }: FunctionName, fn: LispFunction | undefined): void {
  checkSymbolLock(symbol, "a function");
  // Loads the module of a library function first, or it would later undo this.
  findFunction(symbol, setf);
  if (!setf) setDefinition(symbol, "MACRO", null);
  setDefinition(symbol, inlineNamespaces(setf).source, null);
  const wrapping = symbol.definitions?.get(wrappingNamespace(setf));
  if (wrapping instanceof Cons && fn !== undefined) {
    if (fn !== wrapping.cdr) wrapping.car = fn;
    return;
  }
  setDefinition(symbol, wrappingNamespace(setf), null);
  setFunction(symbol, setf, fn);
}

function plainName(symbol: Value): FunctionName {
  return { symbol: checkSymbol(symbol), setf: false };
}

for (const [accessor, parse] of [
  ["fdefinition", checkFunctionName],
  ["symbol-function", plainName],
] as const) {
  defineFunction(accessor, "name", (name: Value) => fdefinition(parse(name)), {
    returns: "function",
  });
  defineFunction(`(setf ${accessor})`, "function name", (fn: Value, name: Value) => {
    redefine(parse(name), checkFunction(fn));
    return fn;
  });
}

definePredicate("fboundp", "name", (written: Value) => {
  const name = checkFunctionName(written);
  return findFunction(name.symbol, name.setf) !== undefined || isOperatorOnly(name);
});

defineFunction("fmakunbound", "name", (name: Value) => {
  redefine(checkFunctionName(name), undefined);
  return name;
});

definePredicate("special-operator-p", "symbol", (symbol: Value) =>
  specialOperators.has(checkSymbol(symbol)),
);

defineFunction(
  "install-function",
  "name function lambda-list documentation",
  (name: Value, fn: LispFunction, lambdaList: Value, documentation: Value) => {
    redefine(checkFunctionName(name), fn);
    setFunctionInfo(fn, { name, lambdaList, documentation });
    return name;
  },
);

defineFunction("keep-inline-source", "name lambda", (written: Value, lambda: Value) => {
  const { symbol, setf } = checkFunctionName(written);
  setDefinition(symbol, inlineNamespaces(setf).source, lambda);
  return written;
});

function setMacro(symbol: LispSymbol, expander: LispFunction): void {
  checkSymbolLock(symbol, "a macro");
  if (findFunction(symbol) !== undefined) redefine({ symbol, setf: false }, undefined);
  setDefinition(symbol, "MACRO", expander);
}

defineFunction(
  "install-macro",
  "name expander lambda-list documentation",
  (name: Value, expander: LispFunction, lambdaList: Value, documentation: Value) => {
    setMacro(checkSymbol(name), expander);
    setFunctionInfo(expander, { name, lambdaList, documentation });
    return name;
  },
);

defineFunction(
  "macro-function",
  "symbol &optional environment",
  (symbol: Value, env: Optional) => macroFunction(checkSymbol(symbol), toEnvironment(env)) ?? null,
);

defineFunction(
  "(setf macro-function)",
  "function symbol &optional environment",
  (fn: Value, symbol: Value) => {
    setMacro(checkSymbol(symbol), checkFunction(fn));
    return fn;
  },
);

function setCompilerMacro(expander: Value, name: Value): Value {
  const { symbol, setf } = checkFunctionName(name);
  checkSymbolLock(symbol, "a compiler macro");
  setDefinition(
    symbol,
    setf ? "SETF-COMPILER-MACRO" : "COMPILER-MACRO",
    expander && checkFunction(expander),
  );
  return expander;
}

defineFunction(
  "compiler-macro-function",
  "name &optional environment",
  (name: Value, env: Optional) =>
    compilerMacroFunction(checkFunctionName(name), toEnvironment(env)) ?? null,
);
defineFunction(
  "(setf compiler-macro-function)",
  "function name &optional environment",
  setCompilerMacro,
);

defineFunction(
  "install-compiler-macro",
  "name expander documentation",
  (name: Value, expander: LispFunction, documentation: Value) => {
    setCompilerMacro(expander, name);
    setFunctionInfo(expander, { name, documentation });
    return name;
  },
);

const FUNCALL = lispSymbol("funcall");

// The arguments of a compiler macro's form, which may be `(funcall #'name ...)`.
defineFunction("call-arguments", "form", (form: Value) =>
  isFormOf(form, FUNCALL) && form.cdr instanceof Cons ? form.cdr.cdr : checkCons(form).cdr,
);

definePredicate(
  "local-function-p",
  "name environment",
  (name: Value, env: Value) =>
    toEnvironment(env).findFunction(checkFunctionName(name)) !== undefined,
);

defineFunction("check-symbol-lock", "symbol what", (symbol: Value, what: Value) => {
  checkSymbolLock(checkSymbol(symbol), checkString(what));
  return null;
});

defineFunction("definition", "symbol namespace", (symbol: Value, namespace: LispSymbol) =>
  definitionOf(checkSymbol(symbol), namespace.name),
);

defineFunction(
  "(setf definition)",
  "value symbol namespace",
  (value: Value, symbol: Value, namespace: LispSymbol) => {
    setDefinition(checkSymbol(symbol), namespace.name, value);
    return value;
  },
);
