/**
 * The standard discriminating function. It turns each argument that some method specialises into a
 * small integer, its key, and finds the effective method in a tree indexed by keys. Lisp supplies
 * what the tree lacks. Once calls have kept hitting the tree for a while, it is turned into code.
 */
import { BuiltInObject } from "../../objects/built-in.ts";
import { arrayToList, Cons } from "../../objects/cons.ts";
import { eql, isBoxedNumber } from "../../objects/eql.ts";
import { Instance, Structure } from "../../objects/instance.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { argumentCountError, checkKeywordArguments } from "../../runtime/arguments.ts";
import { listToArray } from "../../runtime/checks.ts";
import { callLisp } from "../../runtime/errors.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { extraValue } from "../../runtime/values.ts";
import { argumentNames, generateFunction, redirect, targetOf } from "./generation.ts";
import { hasSlots } from "./instances.ts";
import { builtInObjectLayout, layoutOf } from "./layouts.ts";

const HITS_BEFORE_GENERATING = 32;
/** A larger tree is not written out as `switch` statements: the code indexes it. */
const MOST_SWITCH_CASES = 24;
const MOST_COMPARED_OBJECTS = 12;

/** An argument to dispatch on. Its EQL objects have the first keys, and layouts the rest. */
class Position {
  readonly index: number;
  readonly objects: readonly Value[];
  private readonly keys: Map<Value, number>;
  /** The kinds of argument seen so far, whose layouts the code then finds first. */
  private onlyInstances = true;
  private onlyBuiltIns = true;

  constructor(index: number, objects: readonly Value[]) {
    this.index = index;
    this.objects = [...new Set(objects)];
    this.keys = new Map(this.objects.map((object, key) => [object, key]));
  }

  keyOf(argument: Value): number {
    const count = this.objects.length;
    if (count > 0) {
      const key = isBoxedNumber(argument)
        ? this.objects.findIndex((object) => eql(object, argument))
        : (this.keys.get(argument) ?? -1);
      if (key >= 0) return key;
    }
    this.onlyInstances &&= argument instanceof Instance;
    this.onlyBuiltIns &&= argument instanceof BuiltInObject;
    return layoutOf(argument).id + count;
  }

  private layoutCode(argument: string, scope: Record<string, unknown>): string {
    const general = `layoutOf(${argument})`;
    if (this.onlyInstances) {
      return `(${argument} !== null && ${argument}.constructor === Instance ? ${argument}.layout : ${general})`;
    }
    if (this.onlyBuiltIns) {
      Object.assign(scope, { BuiltInObject, builtInObjectLayout });
      return `(${argument} instanceof BuiltInObject ? builtInObjectLayout(${argument}) : ${general})`;
    }
    const direct = `${argument} instanceof Instance || ${argument} instanceof Structure`;
    return `(${direct} ? ${argument}.layout : ${general})`;
  }

  /** An expression for the key. What it refers to goes into `scope`. */
  keyCode(scope: Record<string, unknown>): string {
    const { index, objects } = this;
    const argument = `a${index}`;
    if (objects.length > MOST_COMPARED_OBJECTS) {
      scope[`position${index}`] = this;
      return `position${index}.keyOf(${argument})`;
    }
    const tests = objects.map((object, key) => {
      const name = `object${index}_${key}`;
      scope[name] = object;
      const test = isBoxedNumber(object) ? `eql(${argument}, ${name})` : `${argument} === ${name}`;
      return `${test} ? ${key} : `;
    });
    return `${tests.join("")}${this.layoutCode(argument, scope)}.id + ${objects.length}`;
  }
}

/** One level for each position, with effective methods as leaves. */
type Tree = LispFunction | Branches | undefined;
type Branches = Tree[];

/** By generic function, the one dispatcher of it that remembers anything. */
const filledDispatchers = new Map<LispFunction, Dispatcher>();

class Dispatcher {
  private readonly genericFunction: LispFunction;
  private readonly name: Value;
  private readonly required: number;
  /** The greatest number of arguments, or -1. */
  private readonly most: number;
  private readonly positions: readonly Position[];
  /** From a list of arguments to an effective method, and whether that may be kept. */
  private readonly resolve: LispFunction;
  private tree: Tree = undefined;
  private leaves = 0;
  private hits = 0;
  private generated: LispFunction | undefined = undefined;

  readonly entry: LispFunction = (...args) =>
    this.generated === undefined ? this.find(args)(...args) : this.generated(...args);

  constructor(
    genericFunction: LispFunction,
    name: Value,
    [required, most]: readonly [number, number],
    positions: readonly Position[],
    resolve: LispFunction,
  ) {
    this.genericFunction = genericFunction;
    this.name = name;
    this.required = required;
    this.most = most;
    this.positions = positions;
    this.resolve = resolve;
  }

  find(args: Value[]): LispFunction {
    if (args.length < this.required || (this.most >= 0 && args.length > this.most)) {
      argumentCountError(this.name, this.required, this.most, ...args);
    }
    let node = this.tree;
    for (const position of this.positions) {
      if (Array.isArray(node)) node = node[position.keyOf(args[position.index])];
    }
    if (typeof node !== "function") return this.miss(args);
    if (++this.hits === HITS_BEFORE_GENERATING) this.install(this.generate());
    return node;
  }

  forget(): void {
    this.tree = undefined;
    this.leaves = 0;
    this.install(undefined);
  }

  private miss(args: Value[]): LispFunction {
    const isObsolete = (argument: Value): boolean => hasSlots(argument) && argument.layout.obsolete;
    const dispatched = this.positions.map(({ index }) => args[index]);
    for (const argument of dispatched) {
      if (isObsolete(argument)) callLisp("update-obsolete-instance", argument);
    }
    const method = this.resolve(arrayToList(args)) as LispFunction;
    if (extraValue(1) !== null && !dispatched.some(isObsolete)) {
      this.tree = this.insert(this.tree, 0, args, method);
      this.leaves++;
      const previous = filledDispatchers.get(this.genericFunction);
      if (previous !== this) previous?.forget();
      filledDispatchers.set(this.genericFunction, this);
    }
    return method;
  }

  private insert(node: Tree, depth: number, args: Value[], method: LispFunction): Tree {
    if (depth === this.positions.length) return method;
    const position = this.positions[depth];
    const branches = Array.isArray(node) ? node : [];
    const key = position.keyOf(args[position.index]);
    // Filled up to the key, as V8 would turn an array with a long gap into a slower dictionary.
    while (branches.length <= key) branches.push(undefined);
    branches[key] = this.insert(branches[key], depth + 1, args, method);
    return branches;
  }

  /** Calls skip `entry` unless a user's discriminating function stands in front of it. */
  private install(generated: LispFunction | undefined): void {
    const current = targetOf(this.genericFunction);
    if (current === this.entry || current === this.generated) {
      redirect(this.genericFunction, generated ?? this.entry);
    }
    this.generated = generated;
    this.hits = 0;
  }

  private generate(): LispFunction {
    const scope: Record<string, unknown> = { Instance, Structure, layoutOf, eql, dispatcher: this };
    const required = argumentNames(this.required);
    const fixed = this.most === this.required;
    const passed = (fixed ? required : [...required, "...more"]).join(", ");
    const faults = required.slice(-1).map((last) => `${last} === undefined`);
    if (this.most >= 0) {
      faults.push(fixed ? "excess !== undefined" : `more.length > ${this.most - this.required}`);
    }
    const parameters = [...required, fixed ? "excess" : "...more"];
    scope.countError = argumentCountError.bind(undefined, this.name, this.required, this.most);
    const keys = this.positions.map((position) => position.keyCode(scope));
    const lines = [`if (${faults.join(" || ") || false}) countError(${parameters.join(", ")});`];
    lines.push(...keys.map((code, depth) => `const key${depth} = ${code};`));
    if (this.leaves <= MOST_SWITCH_CASES) lines.push(switchCode(this.tree, 0, passed, scope));
    else {
      scope.tree = this.tree;
      lines.push(`const method = tree${keys.map((_, depth) => `?.[key${depth}]`).join("")};`);
      lines.push(`if (method !== undefined) return method(${passed});`);
    }
    lines.push(`return dispatcher.find([${passed}])(${passed});`);
    return generateFunction(scope, parameters, lines.join("\n"));
  }
}

function switchCode(
  node: Tree,
  depth: number,
  passed: string,
  scope: Record<string, unknown>,
): string {
  if (node === undefined) return "";
  if (typeof node === "function") {
    const name = `method${Object.keys(scope).length}`;
    scope[name] = node;
    return `return ${name}(${passed});`;
  }
  // Keys that lead to the same method share one call of it.
  const labels = new Map<Tree, string>();
  node.forEach((branch, key) => {
    if (branch !== undefined) labels.set(branch, `${labels.get(branch) ?? ""}case ${key}: `);
  });
  const cases = [...labels].map(
    ([branch, label]) => `${label}${switchCode(branch, depth + 1, passed, scope)} break;`,
  );
  return `switch (key${depth}) {\n${cases.join("\n")}\n}`;
}

export function forgetDispatch(): void {
  for (const dispatcher of filledDispatchers.values()) dispatcher.forget();
  filledDispatchers.clear();
}

/** `specialized` has `(index . eql-objects)` for each argument to dispatch on. */
function makeDiscriminator(
  genericFunction: LispFunction,
  name: Value,
  required: number,
  most: Value,
  specialized: Value,
  resolve: LispFunction,
): LispFunction {
  const positions = listToArray(specialized).flatMap((item) =>
    item instanceof Cons ? [new Position(Number(item.car), listToArray(item.cdr))] : [],
  );
  const arity = [required, typeof most === "number" ? most : -1] as const;
  return new Dispatcher(genericFunction, name, arity, positions, resolve).entry;
}

/** Wraps an effective method in a check of the keyword arguments, which begin at `start`. */
function checkingKeywords(method: LispFunction, name: Value, start: number, keys: Value): Value {
  const known = listToArray(keys);
  return (...args: Value[]) => {
    for (let index = start; index < args.length; index += 2) {
      if (known.includes(args[index]) && index + 1 < args.length) continue;
      checkKeywordArguments(name, args.slice(start), known, false);
      break;
    }
    return method(...args);
  };
}

defineFunction(
  "make-discriminator",
  "generic-function name required most specialized resolve",
  makeDiscriminator,
);
defineFunction("checking-keywords", "method name start keys", checkingKeywords);
