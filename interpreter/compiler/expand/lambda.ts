/** Lambda expressions: as functions, and expanded in place where the arguments are at hand. */
import { Cons } from "../../objects/cons.ts";
import { KEYWORD } from "../../objects/package.ts";
import { isSymbol, LispSymbol, symbolRecord, T } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import type { Environment, InlineSource } from "../environment.ts";
import { constant, type Lambda, type Node, reference, Variable, withTemporaries } from "../tree.ts";
import { callNamed } from "./calls.ts";
import { Declarations, parseBody } from "./declarations.ts";
import { expand } from "./expand.ts";
import { withProclaimedType } from "./function-types.ts";
import { type LambdaList, type Parameter, parseLambdaList } from "./lambda-list.ts";
import { Scope } from "./scope.ts";
import { formArguments, LAMBDA, variableName } from "./syntax.ts";

export function lambdaSource(expression: Cons, env: Environment): InlineSource {
  const [lambdaList, ...body] = formArguments(expression, 1);
  return { lambdaList, body, env };
}

/** The variables that hold a call's arguments. An absent one is known not to be supplied. */
interface Arguments {
  readonly required: readonly Variable[];
  readonly optional: readonly (Variable | undefined)[];
  readonly rest: Node | undefined;
  readonly keys: readonly (Variable | undefined)[];
  /** Whether only run time can tell which of the optional and keyword variables have values. */
  readonly uncertain: boolean;
}

function bindParameters(list: LambdaList, args: Arguments, scope: Scope): void {
  const bindDefaulted = (parameter: Parameter, argument: Variable | undefined): void => {
    const initial = (): Node => expand(parameter.initial ?? null, scope.env);
    const given = (): Node =>
      argument && args.uncertain
        ? { kind: "supplied", variable: argument }
        : constant(argument ? T : null);
    let value = argument ? reference(argument) : initial();
    if (argument && args.uncertain) {
      value = { kind: "if", test: given(), then: value, otherwise: initial() };
    }
    scope.bind(variableName(parameter.target), value);
    if (parameter.supplied) scope.bind(parameter.supplied, given());
  };
  const policy = scope.declarations.applyPolicy(scope.env);
  scope.bindTogether(
    list.required.map((name, index) => {
      // Where the two disagree, the function's own declaration is the likelier to be true.
      const declared = scope.declarations.typesOf(variableName(name)).length > 0;
      const type = declared ? T : (scope.declarations.argumentTypes.at(index) ?? T);
      const argument = withProclaimedType(reference(args.required[index]), type, policy);
      return [variableName(name), argument];
    }),
  );
  list.optional.forEach((parameter, index) => bindDefaulted(parameter, args.optional[index]));
  if (list.rest !== undefined && args.rest) scope.bind(variableName(list.rest), args.rest);
  list.keys?.forEach((parameter, index) => bindDefaulted(parameter, args.keys[index]));
  for (const parameter of list.aux) bindDefaulted(parameter, undefined);
}

/** A name as backtraces show it, without package prefixes. */
function labelOf(name: Value): string {
  if (name instanceof LispSymbol && name.home === KEYWORD) return `:${name.name}`;
  if (isSymbol(name)) return symbolRecord(name).name;
  if (!(name instanceof Cons)) return typeof name === "number" ? String(name) : "?";
  const parts: string[] = [];
  for (let rest: Value = name; rest instanceof Cons && parts.length < 12; rest = rest.cdr) {
    parts.push(labelOf(rest.car));
  }
  return `(${parts.join(" ")})`;
}

export function expandLambda({ lambdaList, body, env }: InlineSource): Lambda {
  const list = parseLambdaList(lambdaList, "ordinary");
  const { forms, declarations: declareForms } = parseBody(body, true);
  const declarations = new Declarations(declareForms);
  const parameter = (name: Value): Variable => new Variable(variableName(name));
  const required = list.required.map(parameter);
  const optional = list.optional.map(({ target }) => parameter(target));
  const keys = list.keys?.map(({ keyword, target }) => ({ keyword, variable: parameter(target) }));
  const rest = list.rest === undefined ? undefined : parameter(list.rest);
  const scope = new Scope(env.insideFunction(), declarations);
  const keyVariables = keys?.map(({ variable }) => variable) ?? [];
  const args = { required, optional, rest: rest && reference(rest), keys: keyVariables };
  bindParameters(list, { ...args, uncertain: true }, scope);
  const name = declarations.functionName ?? LAMBDA;
  return {
    kind: "lambda",
    name,
    label: labelOf(name),
    required,
    optional,
    rest,
    keys,
    allowOtherKeys: list.allowOtherKeys,
    compact: declarations.compact,
    makesCalls: false,
    callsItself: false,
    body: scope.finish(forms),
  };
}

/** For each keyword parameter, the index of its value among `args`; `undefined` if that is unclear. */
export function matchKeywords(
  keywords: readonly Value[],
  args: readonly Node[],
  start: number,
): (number | undefined)[] | undefined {
  const indexes: (number | undefined)[] = keywords.map(() => undefined);
  for (let index = start; index < args.length; index += 2) {
    const key = args[index];
    if (key.kind !== "constant" || index + 1 === args.length) return undefined;
    if (!keywords.includes(key.value)) return undefined;
    keywords.forEach((keyword, at) => {
      if (keyword === key.value) indexes[at] ??= index + 1;
    });
  }
  return indexes;
}

/** The function's body with its parameters bound to `args`, unless the call needs run-time checks. */
export function expandInPlace(source: InlineSource, args: Node[]): Node | undefined {
  const list = parseLambdaList(source.lambdaList, "ordinary");
  const positional = list.required.length + list.optional.length;
  if (args.length < list.required.length) return undefined;
  if (args.length > positional && list.rest === undefined && !list.keys) return undefined;
  const keywords = list.keys?.map(({ keyword }) => keyword);
  const keyIndexes = keywords ? matchKeywords(keywords, args, positional) : [];
  if (keyIndexes === undefined) return undefined;
  return withTemporaries(args, (variables) => {
    const more = list.rest === undefined ? undefined : variables.slice(positional).map(reference);
    return expandBoundBody(source, list, {
      required: variables,
      optional: variables.slice(list.required.length, positional),
      rest: more && callNamed("list", more),
      keys: keyIndexes.map((index) => (index === undefined ? undefined : variables[index])),
      uncertain: false,
    });
  });
}

function expandBoundBody(source: InlineSource, list: LambdaList, args: Arguments): Node {
  const { forms, declarations } = parseBody(source.body, true);
  const scope = new Scope(source.env, new Declarations(declarations), source.env.isInlined);
  bindParameters(list, args, scope);
  return scope.finish(forms);
}

/**
 * `(multiple-value-call function form)` without a call, for a function of the shape that
 * MULTIPLE-VALUE-BIND makes: plain optional parameters, and an ignored rest parameter.
 */
export function expandValueReceiver(source: InlineSource, form: Value): Node | undefined {
  const list = parseLambdaList(source.lambdaList, "ordinary");
  const { ignored } = new Declarations(parseBody(source.body, true).declarations);
  const plain = list.optional.every(({ initial, supplied }) => !initial && !supplied);
  const dropsRest = list.rest instanceof LispSymbol && ignored.has(list.rest);
  if (!plain || !dropsRest || list.required.length > 0 || list.keys) return undefined;
  const value = expand(form, source.env);
  const body = (optional: Variable[]): Node =>
    expandBoundBody(source, list, {
      required: [],
      optional,
      rest: constant(null),
      keys: [],
      uncertain: false,
    });
  if (value.kind === "values") return withTemporaries(value.args, body);
  if (list.optional.length <= 1) return withTemporaries([value], body);
  const variables = list.optional.map(({ target }) => new Variable(variableName(target)));
  return { kind: "bindValues", variables, value, body: body(variables) };
}
