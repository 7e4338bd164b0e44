/** Looking into lexical environments and extending them, for `stdlib-lisp/extensions/environments/`. */
import { type Environment, toEnvironment } from "../../compiler/environment.ts";
import { Declarations } from "../../compiler/expand/declarations.ts";
import { LocalFunction, Variable } from "../../compiler/tree.ts";
import { proclaimedType } from "../../compiler/warnings/type-conflicts.ts";
import { Cons } from "../../objects/cons.ts";
import { keyword, lispSymbol } from "../../objects/package.ts";
import type { Value } from "../../objects/value.ts";
import { checkSymbol } from "../../runtime/checks.ts";
import { checkFunctionName, toFunction } from "../../runtime/functions.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { variableKind } from "../../runtime/variables.ts";

const KINDS = {
  lexical: "LEXICAL",
  special: "SPECIAL",
  symbolMacro: "SYMBOL-MACRO",
  constant: "CONSTANT",
  local: "FUNCTION",
  macro: "MACRO",
};

function bindingOf(name: Value, namespace: Value, env: Value): ReturnType<typeof lookUp> {
  return lookUp(name, namespace === keyword("FUNCTION"), toEnvironment(env));
}

function lookUp(
  name: Value,
  isFunction: boolean,
  env: Environment,
): { kind: keyof typeof KINDS; variable?: Variable } | undefined {
  return isFunction ? env.findFunction(checkFunctionName(name)) : env.find("variable", name);
}

// NAMESPACE is :VARIABLE or :FUNCTION.
defineFunction(
  "local-binding-kind",
  "name namespace environment",
  (name: Value, namespace: Value, env: Value) => {
    const binding = bindingOf(name, namespace, env);
    return binding === undefined ? null : keyword(KINDS[binding.kind]);
  },
);

defineFunction("global-variable-kind", "symbol", (symbol: Value) => {
  const kind = variableKind(checkSymbol(symbol));
  return kind === undefined ? null : keyword(KINDS[kind]);
});

definePredicate(
  "same-binding-p",
  "name namespace one other",
  (name: Value, namespace: Value, one: Value, other: Value) => {
    const [first, second] = [one, other].map((env) => bindingOf(name, namespace, env));
    return (first?.variable ?? first) === (second?.variable ?? second);
  },
);

// Pairs of a specifier and the environment that it was declared in, innermost first.
defineFunction(
  "local-declarations",
  "environment",
  (env: Value) => toEnvironment(env).find("declarations", null) ?? null,
);

defineFunction("proclaimed-function-type", "symbol", (symbol: Value) =>
  proclaimedType(checkSymbol(symbol)),
);

defineFunction(
  "bind-in-environment",
  "environment kind name definition",
  (designator: Value, kind: Value, name: Value, definition: Value) => {
    const env = toEnvironment(designator);
    if (kind === keyword("FUNCTION")) {
      const target = new LocalFunction(checkFunctionName(name).symbol.name);
      const lambdaList = new Cons(lispSymbol("&rest"), new Cons(lispSymbol("arguments"), null));
      return env.bindFunction(checkFunctionName(name), { kind: "local", target, lambdaList });
    }
    const symbol = checkSymbol(name);
    if (kind === keyword("MACRO")) {
      return env.bind("function", symbol, { kind: "macro", expander: toFunction(definition) });
    }
    if (kind === keyword("SYMBOL-MACRO")) {
      return env.bind("variable", symbol, { kind: "symbolMacro", expansion: definition });
    }
    if (variableKind(symbol) === "special") return env.bindSpecial(symbol);
    return env.bind("variable", symbol, {
      kind: "lexical",
      variable: new Variable(symbol),
      types: [],
    });
  },
);

defineFunction("declare-in-environment", "environment specifiers", (env: Value, list: Value) =>
  new Declarations([new Cons(lispSymbol("declare"), list)]).applyToBody(toEnvironment(env)),
);
