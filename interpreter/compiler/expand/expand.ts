/** From a form to a tree: the dispatch on what kind of form it is. */
import { Character } from "../../objects/character.ts";
import { Cons } from "../../objects/cons.ts";
import { isNumber } from "../../objects/number.ts";
import { lispSymbol } from "../../objects/package.ts";
import { isSymbol, LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import { programError } from "../../runtime/errors.ts";
import { variableKind } from "../../runtime/variables.ts";
import { compilation } from "../compilation.ts";
import type { Environment } from "../environment.ts";
import { noteReference } from "../origins.ts";
import { constant, type Node, reference, sequence } from "../tree.ts";
import { ANY } from "../lattice.ts";
import { declaredType } from "../optimise/declared-types.ts";
import { leaveVariableClue } from "../warnings/clues.ts";
import { noteUndefinedVariable } from "../warnings/names.ts";
import { placeOfSymbol } from "../warnings/places.ts";
import { checkNotIgnored } from "../warnings/variables.ts";
import { expandCall, expandLambdaCall } from "./calls.ts";
import { ExpansionFailure, failedForm } from "./deferred-errors.ts";
import { macroexpand } from "./macroexpand.ts";
import { enterForm, nesting } from "./nesting.ts";
import { specialForms } from "./registry.ts";
import { formArguments, isFormOf, LAMBDA } from "./syntax.ts";

const DECLARE = lispSymbol("declare");

export function isSpecialForm(form: Value, env: Environment): boolean {
  if (!(form instanceof Cons && form.car instanceof LispSymbol)) return false;
  return specialForms.has(form.car) && env.find("function", form.car) === undefined;
}

export function expand(form: Value, env: Environment): Node {
  const outer = compilation.position;
  const known = form instanceof Cons ? compilation.source?.positions.get(form) : undefined;
  const position = (compilation.position = known ?? outer);
  const depth = enterForm(form);
  let node: Node;
  try {
    const expansion = macroexpand(form, env, isSpecialForm);
    node = expansion === form ? expandMacroless(form, env) : expand(expansion, env);
  } catch (thrown) {
    if (!(thrown instanceof ExpansionFailure)) throw thrown;
    node = failedForm(thrown, env, form);
  } finally {
    nesting.depth = depth;
  }
  node.position ??= position;
  compilation.position = outer;
  return node;
}

export function expandAll(forms: readonly Value[], env: Environment): Node[] {
  return forms.map((form) => expand(form, env));
}

export function expandSequence(forms: readonly Value[], env: Environment): Node {
  return sequence(expandAll(forms, env));
}

function expandMacroless(form: Value, env: Environment): Node {
  if (form instanceof LispSymbol) return expandVariable(form, env);
  if (!(form instanceof Cons)) return constant(form);
  const operator = form.car;
  if (isFormOf(operator, LAMBDA)) return expandLambdaCall(operator, formArguments(form, 0), env);
  if (!isSymbol(operator)) {
    const message = "~s is not a function name, so it cannot begin the form ~s. ~a";
    programError(message, operator, form, operatorAdvice(form));
  }
  if (operator === DECLARE) {
    programError("A declaration is not allowed here: ~s. It must come first in a body.", form);
  }
  const special = operator !== null && isSpecialForm(form, env) && specialForms.get(operator);
  return special ? special(form, env) : expandCall(form, env);
}

function operatorAdvice({ car: first, cdr: rest }: Cons): string {
  const second = rest instanceof Cons ? rest.car : null;
  if (second instanceof LispSymbol && /^[-+*/<=>]+$/.test(second.name)) {
    return `The operator comes first, as in (${second.name} 1 2).`;
  }
  if (!(first instanceof Cons)) return "A list that is data needs a quote, or LIST.";
  if (rest === null) return "It has one pair of parentheses too many.";
  return "PROGN runs several forms in turn, and FUNCALL calls a function that a form computes.";
}

function expandVariable(symbol: LispSymbol, env: Environment): Node {
  const binding = env.find("variable", symbol);
  if (binding?.kind === "lexical") {
    checkNotIgnored(symbol, binding.variable);
    return checked(reference(binding.variable), binding.unproven ?? [], env);
  }
  noteReference("READS", symbol);
  const kind = variableKind(symbol);
  const value = symbol.value;
  if (kind === "constant" && value !== undefined) {
    if (isNumber(value) || isSymbol(value) || value instanceof Character) return constant(value);
  }
  let { position } = compilation;
  if (kind === undefined && binding === undefined) {
    noteUndefinedVariable(symbol, env, false);
    leaveVariableClue(symbol, env);
    // Its error is likely, so it is worth finding the very place.
    if (value === undefined) position = placeOfSymbol(symbol, "use")?.position;
  }
  const node: Node = { kind: "special", symbol, position };
  return checked(node, proclaimedTypes(symbol), env.withSafety(0));
}

export function proclaimedTypes(symbol: LispSymbol): Value[] {
  const type = symbol.definitions && definitionOf(symbol, "VARIABLE-TYPE");
  return type ? [type] : [];
}

/** The node under a check of each type. */
export function checked(
  node: Node,
  specifiers: readonly Value[],
  env: Environment,
  inlinedArgument = false,
): Node {
  let value = node;
  for (const specifier of specifiers) {
    const { test, bound } = declaredType(specifier, env, inlinedArgument);
    if (bound === ANY && test.kind === "bits") continue;
    const { position } = compilation;
    value = { kind: "the", value, bound, test, specifier, forSpeed: !env.safe, position };
  }
  return value;
}
