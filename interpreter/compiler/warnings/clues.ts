/**
 * What the expander saw around an undefined name or a failed macro, for the advice that follows the
 * error when the form runs. Only the latest use of each name is kept.
 */
import { Cons, list } from "../../objects/cons.ts";
import { COMMON_LISP, keyword } from "../../objects/package.ts";
import { emptyFunctionCell, LispSymbol, toLispBoolean } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { moduleDefining } from "../../runtime/autoload.ts";
import { checkSymbol } from "../../runtime/checks.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import type { Environment } from "../environment.ts";
import { macroFunction } from "../expand/macroexpand.ts";
import { isProgramsOwn } from "./variables.ts";

interface Clue {
  /** The outermost undefined operator among whose arguments the name stands. */
  readonly operator: LispSymbol | undefined;
  /** A variable of that name is in scope of a call, or is being bound by the LET around a read. */
  readonly isLocal: boolean;
  /** The call is in a definition of the FLET that binds the name. */
  readonly inFlet?: boolean;
}

const clues = {
  VARIABLE: new WeakMap<LispSymbol, Clue>(),
  FUNCTION: new WeakMap<LispSymbol, Clue>(),
};

export function isUndefinedFunction(symbol: LispSymbol): boolean {
  const empty = symbol.fn === emptyFunctionCell && symbol.primitive === undefined;
  return empty && moduleDefining(symbol, "FUNCTION") === undefined;
}

/** Notes a call of an undefined function, and gives the environment for its arguments. */
export function enterUndefinedCall(symbol: LispSymbol, env: Environment): Environment {
  const operator = env.find("around", "operator")?.[0];
  const isLocal = env.find("variable", symbol) !== undefined;
  const inFlet = env.find("around", "flet")?.includes(symbol);
  clues.FUNCTION.set(symbol, { operator, isLocal, inFlet });
  return operator === undefined ? env.bind("around", "operator", [symbol]) : env;
}

/** The environment for the initial values of a LET that binds these names. */
export function enterParallelBindings(names: LispSymbol[], env: Environment): Environment {
  return names.length > 1 ? env.bind("around", "let", names) : env;
}

/** The environment for the definitions of a FLET that binds these names. */
export function enterFletDefinitions(names: LispSymbol[], env: Environment): Environment {
  return env.bind("around", "flet", names);
}

export function leaveVariableClue(symbol: LispSymbol, env: Environment): void {
  const isLocal = env.find("around", "let")?.includes(symbol) === true;
  clues.VARIABLE.set(symbol, { operator: env.find("around", "operator")?.[0], isLocal });
}

// NIL, or a list of the operator, if that is still undefined, and the other two parts of the clue.
defineFunction("undefined-name-clue", "name kind", (name: Value, kind: Value) => {
  const clue = clues[kind === keyword("VARIABLE") ? "VARIABLE" : "FUNCTION"].get(checkSymbol(name));
  if (clue === undefined) return null;
  const { operator, isLocal, inFlet = false } = clue;
  const stillUndefined = operator && isUndefinedFunction(operator) ? operator : null;
  return list(stillUndefined, toLispBoolean(isLocal), toLispBoolean(inFlet));
});

const failedMacros = new WeakMap<object, LispSymbol>();

/** Gives the name of the form's macro, if that is one of the program's own. */
export function leaveExpansionClue(condition: Value, form: Value, env: Environment): Optional {
  const name = form instanceof Cons ? form.car : null;
  if (!(name instanceof LispSymbol && isProgramsOwn(name)) || name.home === COMMON_LISP)
    return undefined;
  if (macroFunction(name, env) === undefined) return undefined;
  failedMacros.set(Object(condition), name);
  return name;
}

// The program's macro in whose expansion CONDITION was signalled, or NIL.
defineFunction(
  "failed-macro",
  "condition",
  (condition: Value) => failedMacros.get(Object(condition)) ?? null,
);
