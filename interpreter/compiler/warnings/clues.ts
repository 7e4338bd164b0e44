/**
 * What the expander saw around an undefined name, for the advice that follows the error when the
 * form runs. Only the latest use of each name is kept.
 */
import { list } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import { emptyFunctionCell, type LispSymbol, toLispBoolean } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { moduleDefining } from "../../runtime/autoload.ts";
import { checkSymbol } from "../../runtime/checks.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import type { Environment } from "../environment.ts";

interface Clue {
  /** The outermost undefined operator among whose arguments the name stands. */
  readonly operator: LispSymbol | undefined;
  /** A variable of that name is in scope of a call, or is being bound by the LET around a read. */
  readonly isLocal: boolean;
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
  clues.FUNCTION.set(symbol, { operator, isLocal: env.find("variable", symbol) !== undefined });
  return operator === undefined ? env.bind("around", "operator", [symbol]) : env;
}

/** The environment for the initial values of a LET that binds these names. */
export function enterParallelBindings(names: LispSymbol[], env: Environment): Environment {
  return names.length > 1 ? env.bind("around", "let", names) : env;
}

export function leaveVariableClue(symbol: LispSymbol, env: Environment): void {
  const isLocal = env.find("around", "let")?.includes(symbol) === true;
  clues.VARIABLE.set(symbol, { operator: env.find("around", "operator")?.[0], isLocal });
}

// NIL, or a list of the operator, if that is still undefined, and whether the name is local.
defineFunction("undefined-name-clue", "name kind", (name: Value, kind: Value) => {
  const clue = clues[kind === keyword("VARIABLE") ? "VARIABLE" : "FUNCTION"].get(checkSymbol(name));
  if (clue === undefined) return null;
  const { operator, isLocal } = clue;
  return list(operator && isUndefinedFunction(operator) ? operator : null, toLispBoolean(isLocal));
});
