/** Finding and applying macros, symbol macros and compiler macros. */
import { Cons } from "../../objects/cons.ts";
import { isSymbol, LispSymbol, symbolRecord } from "../../objects/symbol.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import { programError } from "../../runtime/errors.ts";
import { type FunctionName, toFunction } from "../../runtime/functions.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineVariable, symbolValue } from "../../runtime/variables.ts";
import { lispSymbol } from "../../objects/package.ts";
import { type Environment, NULL_ENVIRONMENT } from "../environment.ts";
import { noteReference } from "../origins.ts";
import { noteMacroForm } from "../warnings/names.ts";

const FUNCALL = lispSymbol("funcall");
const MACROEXPAND_HOOK = defineVariable("*macroexpand-hook*", FUNCALL);

/** How often in a row a form may expand into another macro form. */
const EXPANSION_LIMIT = 100_000;

function asFunction(value: Value): LispFunction | undefined {
  return typeof value === "function" ? value : undefined;
}

export function macroFunction(symbol: LispSymbol, env: Environment): LispFunction | undefined {
  const local = env.find("function", symbol);
  if (local === undefined) return asFunction(definitionOf(symbol, "MACRO"));
  return local.kind === "macro" ? local.expander : undefined;
}

export function compilerMacroFunction(
  name: FunctionName,
  env: Environment,
): LispFunction | undefined {
  if (env.findFunction(name) !== undefined) return undefined;
  return asFunction(
    definitionOf(name.symbol, name.setf ? "SETF-COMPILER-MACRO" : "COMPILER-MACRO"),
  );
}

export function callExpander(expander: LispFunction, form: Value, env: Environment): Value {
  if (form instanceof Cons) noteMacroForm(form);
  const hook = symbolValue(MACROEXPAND_HOOK);
  const visible = env === NULL_ENVIRONMENT ? null : env;
  return hook === FUNCALL ? expander(form, visible) : toFunction(hook)(expander, form, visible);
}

/** `undefined` if the symbol is no symbol macro. */
export function symbolExpansion(symbol: LispSymbol, env: Environment): Value | undefined {
  const local = env.find("variable", symbol);
  if (local !== undefined) return local.kind === "symbolMacro" ? local.expansion : undefined;
  const global = symbol.kind === undefined ? definitionOf(symbol, "SYMBOL-MACRO") : null;
  return global instanceof Cons ? global.car : undefined;
}

/** `undefined` if the form is no macro form. */
export function macroexpandOnce(form: Value, env: Environment): Value | undefined {
  if (form instanceof LispSymbol) {
    const expansion = symbolExpansion(form, env);
    if (expansion === undefined || MACROEXPAND_HOOK.value === FUNCALL) return expansion;
    return callExpander(() => expansion, form, env);
  }
  if (!(form instanceof Cons && isSymbol(form.car))) return undefined;
  const expander = macroFunction(symbolRecord(form.car), env);
  if (expander !== undefined) noteReference("EXPANDS", symbolRecord(form.car));
  return expander && callExpander(expander, form, env);
}

/** Expands until the form is no macro form, or `isFinal` wants it as it is. */
export function macroexpand(
  form: Value,
  env: Environment,
  isFinal?: (form: Value, env: Environment) => boolean,
): Value {
  let current = form;
  for (let count = 0; count < EXPANSION_LIMIT; count++) {
    const next = isFinal?.(current, env) ? undefined : macroexpandOnce(current, env);
    if (next === undefined) return current;
    current = next;
    pollInterrupts();
  }
  const name = form instanceof Cons ? form.car : form;
  return programError("The expansion of the macro ~s does not end.", name);
}
