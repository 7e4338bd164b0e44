/** Function calls: compiler macros, inline functions, and direct calls of primitives. */
import { arrayToList, Cons } from "../../objects/cons.ts";
import { keyword, lispSymbol } from "../../objects/package.ts";
import type { Primitive } from "../../objects/primitive.ts";
import { lisp } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import { type FunctionName, functionNameToLisp, primitiveOf } from "../../runtime/functions.ts";
import { signatureOf } from "../../runtime/primitives.ts";
import { compilation } from "../compilation.ts";
import { type Environment, type InlineSource, NULL_ENVIRONMENT } from "../environment.ts";
import { noteReference } from "../origins.ts";
import type { LocalCall, Node, PrimitiveCall } from "../tree.ts";
import { checkLocalCall, checkProgramsCall, checkStandardCall } from "../warnings/calls.ts";
import { enterUndefinedCall, isUndefinedFunction } from "../warnings/clues.ts";
import { noteFunctionUse } from "../warnings/names.ts";
import { checkArgumentTypes } from "../warnings/type-conflicts.ts";
import { expand, expandAll } from "./expand.ts";
import { withProclaimedResult } from "./function-types.ts";
import { expandInPlace, expandLambda, lambdaSource, matchKeywords } from "./lambda.ts";
import { callExpander, compilerMacroFunction } from "./macroexpand.ts";
import { intrinsics } from "./registry.ts";
import { rewriteCall } from "../optimise/rewrites.ts";
import { formArguments, functionNameSyntax } from "./syntax.ts";

export const INLINE = keyword("INLINE");
export const NOTINLINE = keyword("NOTINLINE");

/** The namespaces of a function's INLINE proclamation, and of the lambda expression kept for it. */
export function inlineNamespaces(setf: boolean): { policy: string; source: string } {
  return setf
    ? { policy: "SETF-INLINE-POLICY", source: "SETF-INLINE-SOURCE" }
    : { policy: "INLINE-POLICY", source: "INLINE-SOURCE" };
}

/** True under INLINE, false under NOTINLINE, and `undefined` under neither. */
function inlinePolicy({ symbol, setf }: FunctionName, env: Environment): boolean | undefined {
  const local = env.find(setf ? "setfInline" : "inline", symbol);
  if (local !== undefined) return local;
  const proclaimed = definitionOf(symbol, inlineNamespaces(setf).policy);
  return proclaimed === null ? undefined : proclaimed === INLINE;
}

export function expandCall(form: Cons, env: Environment): Node {
  return expandNamedCall(functionNameSyntax(form.car), formArguments(form, 0), env, form);
}

/** `whole` is the form that a compiler macro receives. */
export function expandNamedCall(
  name: FunctionName,
  forms: Value[],
  env: Environment,
  whole?: Cons,
): Node {
  const local = env.findFunction(name);
  if (local?.kind === "local") {
    const args = expandAll(forms, env);
    checkLocalCall(functionNameToLisp(name.symbol, name.setf), local.lambdaList, forms, env);
    const inlined = local.inline && inlineCall(local.inline, local.target, args, env);
    if (inlined) return inlined;
    const call: LocalCall = { kind: "localCall", target: local.target, args };
    local.target.calls.push(call);
    return call;
  }
  noteReference(name.setf ? "CALLS-SETF" : "CALLS", name.symbol);
  const policy = inlinePolicy(name, env);
  if (policy === false) {
    noteFunctionUse(name, env);
    return globalCall(name, expandAll(forms, env));
  }
  checkStandardCall(name, forms, env);
  const expander = compilerMacroFunction(name, env);
  if (expander !== undefined) {
    const written = functionNameToLisp(name.symbol, name.setf);
    const form = whole ?? lisp`(funcall #'${written} . ${arrayToList(forms)})`;
    const expansion = callExpander(expander, form, env);
    if (expansion !== form) return expand(expansion, env);
  }
  const intrinsic = name.setf ? undefined : intrinsics.get(name.symbol)?.(forms, env);
  if (intrinsic !== undefined) return intrinsic;
  const isUndefined = !name.setf && isUndefinedFunction(name.symbol);
  const args = expandAll(forms, isUndefined ? enterUndefinedCall(name.symbol, env) : env);
  noteFunctionUse(name, env);
  checkProgramsCall(name, forms, env);
  if (!name.setf) checkArgumentTypes(name.symbol, args, env);
  const kept = policy ? definitionOf(name.symbol, inlineNamespaces(name.setf).source) : null;
  const source = kept instanceof Cons ? lambdaSource(kept, NULL_ENVIRONMENT) : undefined;
  const inlined = source && inlineCall(source, kept, args, env);
  return inlined ?? withProclaimedResult(callFunction(name, args, env.safe), name, env);
}

/** `key` identifies the function, so that a recursive one is expanded only once. */
function inlineCall(
  source: InlineSource,
  key: unknown,
  args: Node[],
  caller: Environment,
): Node | undefined {
  if (caller.find("expanding", key)) return undefined;
  return expandInPlace({ ...source, env: source.env.expandedIn(caller, key) }, args);
}

export function expandLambdaCall(expression: Cons, forms: Value[], env: Environment): Node {
  const source = lambdaSource(expression, env);
  const args = expandAll(forms, env);
  checkLocalCall(expression.car, source.lambdaList, forms, env);
  return (
    expandInPlace(source, args) ?? {
      kind: "call",
      callee: expandLambda(source),
      args,
      spread: "none",
    }
  );
}

/** A call of a function of the kernel, for the compiler's own use. */
export function callNamed(name: string, args: Node[], safe = true): Node {
  return callFunction({ symbol: lispSymbol(name), setf: false }, args, safe);
}

export function callFunction(name: FunctionName, args: Node[], safe: boolean): Node {
  const primitive = primitiveOf(name.symbol, name.setf);
  const parameters = primitive && matchParameters(primitive, args);
  if (primitive === undefined || parameters === undefined) return globalCall(name, args);
  const call: Node = { kind: "primitive", primitive, args, parameters, safe };
  call.position = compilation.position;
  return rewriteCall(call) ?? call;
}

function globalCall(name: FunctionName, args: Node[]): Node {
  return { kind: "globalCall", name, args, position: compilation.position };
}

function matchParameters(
  primitive: Primitive,
  args: Node[],
): PrimitiveCall["parameters"] | undefined {
  const { required, optional, rest, keys } = signatureOf(primitive);
  const positional = required + optional;
  if (args.length < required || (args.length > positional && !rest && !keys)) return undefined;
  const keyIndexes = keys ? matchKeywords(keys, args, positional) : [];
  if (keyIndexes === undefined) return undefined;
  const indexes = args.map((_, index) => index);
  const leading = Array.from({ length: positional }, (_, index) => indexes.at(index));
  return [...leading, ...(rest ? [indexes.slice(positional)] : []), ...keyIndexes];
}
