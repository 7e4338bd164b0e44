/** The special operators that bind or assign names. */
import { Cons } from "../../objects/cons.ts";
import { isSymbol, LispSymbol, recordToSymbol } from "../../objects/symbol.ts";
import { lisp } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { programError } from "../../runtime/errors.ts";
import { type FunctionName, functionNameToLisp, toFunction } from "../../runtime/functions.ts";
import { variableKind } from "../../runtime/variables.ts";
import type { Environment, InlineSource } from "../environment.ts";
import { evaluate } from "../top-level.ts";
import { assignment, LocalFunction, type Node, sequence } from "../tree.ts";
import { enterFletDefinitions, enterParallelBindings } from "../warnings/clues.ts";
import { noteFunctionUse, noteUndefinedVariable } from "../warnings/names.ts";
import { checkDeclaredType } from "../warnings/type-conflicts.ts";
import { checkDistinct, checkNotIgnored } from "../warnings/variables.ts";
import { Declarations, parseBody } from "./declarations.ts";
import { checked, expand, expandSequence, proclaimedTypes } from "./expand.ts";
import { expandLambda, lambdaSource } from "./lambda.ts";
import { symbolExpansion } from "./macroexpand.ts";
import { defineSpecialOperator, specialOperators } from "./registry.ts";
import { Scope } from "./scope.ts";
import {
  formArguments,
  functionNameSyntax,
  isFormOf,
  LAMBDA,
  syntaxList,
  variableName,
} from "./syntax.ts";

interface BindingForm {
  readonly bindings: Value[];
  readonly declarations: Declarations;
  readonly forms: Value[];
}

function parseBindingForm(form: Cons): BindingForm {
  const [bindings, ...body] = formArguments(form, 1);
  const { forms, declarations } = parseBody(body, false);
  const list = syntaxList(bindings, `the list of bindings of ${(form.car as LispSymbol).name}`);
  return { bindings: list, declarations: new Declarations(declarations), forms };
}

function letBinding(binding: Value): [LispSymbol, Value] {
  if (!(binding instanceof Cons)) {
    const message = "~s is not a binding. Each has its own parentheses, as in (LET ((X 1)) ...).";
    return isSymbol(binding) ? [variableName(binding), null] : programError(message, binding);
  }
  const [name, value = null, ...extra] = syntaxList(binding, "a binding");
  if (extra.length > 0) programError("The binding ~s has more than one value.", binding);
  return [variableName(name), value];
}

defineSpecialOperator("let", (form, env) => {
  const { bindings, declarations, forms } = parseBindingForm(form);
  const scope = new Scope(env, declarations);
  const pairs = bindings.map(letBinding);
  const names = pairs.map(([name]) => name);
  checkDistinct(form.car, names, env);
  const around = enterParallelBindings(names, env);
  scope.bindTogether(pairs.map(([name, value]) => [name, expand(value, around)]));
  return scope.finish(forms);
});

defineSpecialOperator("let*", (form, env) => {
  const { bindings, declarations, forms } = parseBindingForm(form);
  const scope = new Scope(env, declarations);
  const pairs = bindings.map(letBinding);
  const last = new Map(pairs.map(([name], index) => [name, index]));
  pairs.forEach(([name, value], index) => {
    scope.bind(name, expand(value, scope.env), last.get(name) === index);
  });
  return scope.finish(forms);
});

function expandAssignment(name: Value, form: Value, env: Environment): Node {
  const expansion = name instanceof LispSymbol ? symbolExpansion(name, env) : undefined;
  if (expansion !== undefined) return expand(lisp`(setf ${expansion} ${form})`, env);
  if (name instanceof Cons)
    programError("~s is not a variable. SETF, not SETQ, sets a place.", name);
  const symbol = variableName(name);
  const binding = env.find("variable", symbol);
  const value = expand(form, env);
  if (binding?.kind === "lexical") {
    const typed = checked(value, binding.types, env);
    checkNotIgnored(symbol, binding.variable);
    checkDeclaredType(typed, value, env, symbol);
    return assignment(binding.variable, typed);
  }
  if (binding === undefined && variableKind(symbol) === undefined) {
    noteUndefinedVariable(symbol, env, true);
  }
  const typed = checked(value, proclaimedTypes(symbol), env);
  checkDeclaredType(typed, value, env, symbol);
  return { kind: "assignSpecial", symbol, value: typed };
}

defineSpecialOperator("setq", (form, env) => {
  const args = formArguments(form, 0);
  if (args.length % 2 !== 0) programError("SETQ has a variable without a value in ~s.", form);
  const assignments: Node[] = [];
  for (let index = 0; index < args.length; index += 2) {
    assignments.push(expandAssignment(args[index], args[index + 1], env));
  }
  return sequence(assignments);
});

defineSpecialOperator("progv", (form, env) => {
  const [symbols, values, ...body] = formArguments(form, 2);
  const lists = { symbols: expand(symbols, env), values: expand(values, env) };
  return { kind: "progv", ...lists, body: expandSequence(body, env) };
});

/** The body of a lambda expression for the named function: its declarations, then its block. */
export function namedBody(name: FunctionName, body: readonly Value[]): Value[] {
  const { forms, declarations } = parseBody(body, true);
  return [
    lisp`(declare (function-name ${functionNameToLisp(name.symbol, name.setf)}))`,
    ...declarations,
    lisp`(block ${recordToSymbol(name.symbol)} @${forms})`,
  ];
}

function localDefinition(definition: Value): {
  name: FunctionName;
  lambdaList: Value;
  body: Value[];
} {
  if (!(definition instanceof Cons)) {
    const example = "(FLET ((NAME (X) ...)) ...)";
    programError(
      "~s is not a definition. Each has its own parentheses, as in ~a.",
      definition,
      example,
    );
  }
  const [name, lambdaList, ...body] = syntaxList(definition, "a local definition");
  if (lambdaList === undefined) programError("The definition ~s has no lambda list.", definition);
  return { name: functionNameSyntax(name), lambdaList, body };
}

function expandLocalFunctions(form: Cons, env: Environment, recursive: boolean): Node {
  const { bindings, declarations, forms } = parseBindingForm(form);
  const written = bindings.map((definition) => definition instanceof Cons && definition.car);
  const names = written.filter((name) => name instanceof LispSymbol);
  checkDistinct(form.car, names, env);
  let inner = env;
  const definitions = bindings.map(localDefinition).map(({ name, lambdaList, body }) => {
    const target = new LocalFunction(name.symbol.name);
    const source: InlineSource = { lambdaList, body: namedBody(name, body), env };
    const inline = !recursive && declarations.declaresInline(name) ? source : undefined;
    inner = inner.bindFunction(name, { kind: "local", target, lambdaList, inline });
    return { target, source };
  });
  const functions = definitions.map(({ target, source }) => {
    target.lambda = expandLambda({
      ...source,
      env: recursive ? inner : enterFletDefinitions(names, env),
    });
    return target;
  });
  return {
    kind: "functions",
    functions,
    body: expandSequence(forms, declarations.applyToBody(inner)),
  };
}

defineSpecialOperator("flet", (form, env) => expandLocalFunctions(form, env, false));
defineSpecialOperator("labels", (form, env) => expandLocalFunctions(form, env, true));

defineSpecialOperator("function", (form, env) => {
  const [written] = formArguments(form, 1, 1);
  if (isFormOf(written, LAMBDA)) return expandLambda(lambdaSource(written, env));
  const name = functionNameSyntax(written);
  const local = env.findFunction(name);
  if (local?.kind === "local") {
    local.target.escapes = true;
    return { kind: "localFunction", target: local.target };
  }
  if (local !== undefined || (!name.setf && specialOperators.has(name.symbol))) {
    const kind = local === undefined ? "special operator" : "macro";
    programError("~s is a ~a, not a function.", written, kind);
  }
  noteFunctionUse(name, env);
  return { kind: "globalFunction", name };
});

/** The forms of a body, and their environment. At top level they are top-level forms too. */
export interface ScopedForms {
  readonly forms: Value[];
  readonly env: Environment;
}

function enterLocally(form: Cons, env: Environment): ScopedForms {
  const { forms, declarations } = parseBody(formArguments(form, 0), false);
  return { forms, env: new Declarations(declarations).applyToBody(env) };
}

function enterMacrolet(form: Cons, env: Environment): ScopedForms {
  const { bindings, declarations, forms } = parseBindingForm(form);
  let inner = env;
  for (const { name, lambdaList, body } of bindings.map(localDefinition)) {
    const written = functionNameToLisp(name.symbol, name.setf);
    const source = lisp`(macro-lambda ${written} ${lambdaList} @${body})`;
    const expander = toFunction(evaluate(source, env.atCompileTime()));
    inner = inner.bindFunction(name, { kind: "macro", expander });
  }
  return { forms, env: declarations.applyToBody(inner) };
}

function enterSymbolMacrolet(form: Cons, env: Environment): ScopedForms {
  const { bindings, declarations, forms } = parseBindingForm(form);
  let inner = env;
  for (const binding of bindings) {
    const parts = syntaxList(binding, "a symbol macro's definition");
    if (parts.length !== 2) programError("~s is not a symbol and its expansion.", binding);
    const symbol = variableName(parts[0]);
    if (variableKind(symbol) === "special" || declarations.specials.has(symbol)) {
      programError("~s is a special variable, so it cannot be a symbol macro.", symbol);
    }
    const expansion = declarations.typedExpansion(symbol, parts[1]);
    inner = inner.bind("variable", symbol, { kind: "symbolMacro", expansion });
  }
  return { forms, env: declarations.applyToBody(inner) };
}

/** The operators that only give their body an environment, by name. */
export const SCOPING_OPERATORS = new Map<string, (form: Cons, env: Environment) => ScopedForms>([
  ["PROGN", (form, env) => ({ forms: formArguments(form, 0), env })],
  ["LOCALLY", enterLocally],
  ["MACROLET", enterMacrolet],
  ["SYMBOL-MACROLET", enterSymbolMacrolet],
]);

for (const [name, enter] of SCOPING_OPERATORS) {
  defineSpecialOperator(name, (form, outer) => {
    const { forms, env } = enter(form, outer);
    return expandSequence(forms, env);
  });
}
