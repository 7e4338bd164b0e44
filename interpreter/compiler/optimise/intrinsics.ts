/** Calls that become nodes of their own: FUNCALL, APPLY, VALUES, and those of a constant type. */
import { Cons, properLength } from "../../objects/cons.ts";
import { StructureLayout } from "../../objects/instance.ts";
import { lispSymbol } from "../../objects/package.ts";
import { LispSymbol, T } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import { parseFunctionName } from "../../runtime/functions.ts";
import { DoubleFloat, SingleFloat } from "../../objects/number.ts";
import type { Environment } from "../environment.ts";
import { constant, type Node, reference, withTemporaries } from "../tree.ts";
import { DOUBLE, SINGLE } from "../lattice.ts";
import { parseType, typePassing } from "../constant-types.ts";
import { callNamed, expandLambdaCall, expandNamedCall } from "../expand/calls.ts";
import { expand, expandAll } from "../expand/expand.ts";
import { macroFunction } from "../expand/macroexpand.ts";
import { defineIntrinsic, specialOperators } from "../expand/registry.ts";
import { FUNCTION, isFormOf, literalLambda, QUOTE } from "../expand/syntax.ts";
import { trustedType } from "./declared-types.ts";

const VALUES = lispSymbol("values");

/** The `x` of `(operator x)`. */
function operandOf(form: Value, operator: LispSymbol): Value | undefined {
  const matches = isFormOf(form, operator) && properLength(form) === 2;
  return matches && form.cdr instanceof Cons ? form.cdr.car : undefined;
}

function quotedType(form: Value): Value | undefined {
  return form === T ? T : operandOf(form, QUOTE);
}

function unknownCall(forms: Value[], spread: "none" | "list", env: Environment): Node {
  const [callee, ...args] = expandAll(forms, env);
  return { kind: "call", callee, args, spread };
}

defineIntrinsic("funcall", (forms, env) => {
  if (forms.length === 0) return undefined;
  const [callee, ...args] = forms;
  const lambda = literalLambda(callee);
  if (lambda !== undefined) return expandLambdaCall(lambda, args, env);
  const written = operandOf(callee, FUNCTION);
  const name = written === undefined ? undefined : parseFunctionName(written);
  if (
    name &&
    (name.setf || !(macroFunction(name.symbol, env) || specialOperators.has(name.symbol)))
  ) {
    return expandNamedCall(name, args, env);
  }
  return unknownCall(forms, "none", env);
});

defineIntrinsic("apply", (forms, env) =>
  forms.length < 2 ? undefined : unknownCall(forms, "list", env),
);

defineIntrinsic("values", (forms, env) => ({ kind: "values", args: expandAll(forms, env) }));

defineIntrinsic("call-guarded", (forms, env) => {
  const lambda = forms.length === 1 ? literalLambda(forms[0]) : undefined;
  return lambda && { kind: "guard", body: expandLambdaCall(lambda, [], env) };
});

defineIntrinsic("typep", (forms, env) => {
  const specifier = forms.length === 2 ? quotedType(forms[1]) : undefined;
  // These can only be declared, which the function reports.
  const declarative =
    specifier === VALUES || [VALUES, FUNCTION].some((head) => isFormOf(specifier ?? null, head));
  if (specifier === undefined || declarative) return undefined;
  return { kind: "typep", value: expand(forms[0], env), test: parseType(specifier, env, "exact") };
});

defineIntrinsic("structure-typep", (forms, env) => {
  const name = forms.length === 2 ? operandOf(forms[1], QUOTE) : undefined;
  const layout = name instanceof LispSymbol ? definitionOf(name, "STRUCTURE") : null;
  if (!(layout instanceof StructureLayout)) return undefined;
  return { kind: "typep", value: expand(forms[0], env), test: { kind: "structure", layout } };
});

function defineTrusting(name: string, boundOf: typeof trustedType): void {
  defineIntrinsic(name, (forms, env) => {
    const specifier = forms.length === 2 ? quotedType(forms[0]) : undefined;
    if (specifier === undefined) return undefined;
    const bound = boundOf(specifier, env);
    return { kind: "the", value: expand(forms[1], env), bound, test: undefined, specifier };
  });
}

defineTrusting("known-the", (specifier, env) => typePassing(parseType(specifier, env, "cheap")));
defineTrusting("declared-the", trustedType);

defineIntrinsic("coerce", (forms, env) => {
  const specifier = forms.length === 2 ? quotedType(forms[1]) : undefined;
  if (!(specifier instanceof LispSymbol)) return undefined;
  const test = parseType(specifier, env, "exact");
  if (test.kind !== "bits" || (test.bits !== DOUBLE && test.bits !== SINGLE)) return undefined;
  const prototype = test.bits === DOUBLE ? new DoubleFloat(1) : new SingleFloat(1);
  return withTemporaries([expand(forms[0], env)], ([number]) =>
    callNamed("float", [reference(number), constant(prototype)]),
  );
});
