/**
 * Runs a tree that has no function, loop or exit in it, without generating code. Each of its nodes
 * runs at most once, so compiling it could never pay.
 */
import type { LispFunction, Value } from "../objects/value.ts";
import { toLispBoolean } from "../objects/symbol.ts";
import { spreadArguments } from "../runtime/dynamic-calls.ts";
import { functionOf, toFunction } from "../runtime/functions.ts";
import { collectValues, returnValues, single } from "../runtime/values.ts";
import { symbolValue, valueIfBound } from "../runtime/variables.ts";
import { compilation, type Compilation } from "./compilation.ts";
import { childrenOf, type Node, type NodeOf, type PrimitiveCall, type Variable } from "./tree.ts";

const DIRECT_KINDS = [
  ...["constant", "variable", "assign", "special", "assignSpecial", "if", "or", "progn", "let"],
  ...["globalFunction", "globalCall", "primitive", "call", "values"],
] as const;

type DirectNode = NodeOf<(typeof DIRECT_KINDS)[number]>;

const directKinds = new Set<string>(DIRECT_KINDS);

export function canRunDirectly(node: Node): boolean {
  return directKinds.has(node.kind) && childrenOf(node).every(canRunDirectly);
}

/** Returns the values of a tree that `canRunDirectly`. Backtraces know this function by name. */
export function runDirectly(root: Node): Value {
  const state = compilation;
  const { position, running } = state;
  state.running = true;
  try {
    return new Run(state).values(root);
  } finally {
    state.position = position;
    state.running = running;
  }
}

class Run {
  private readonly state: Compilation;
  private variables: Map<Variable, Value> | undefined = undefined;

  constructor(state: Compilation) {
    this.state = state;
  }

  private set(variable: Variable, value: Value): Value {
    (this.variables ??= new Map()).set(variable, value);
    return value;
  }

  /** Makes the node the one that an error report or a backtrace points at. */
  private reach({ position }: Node): void {
    if (position !== undefined) this.state.position = position;
  }

  private each(nodes: readonly Node[]): Value[] {
    const values: Value[] = [];
    for (const node of nodes) values.push(this.values(node));
    return values;
  }

  values(any: Node): Value {
    const node = any as DirectNode;
    switch (node.kind) {
      case "constant":
        return single(node.value);
      case "variable":
        return single(this.variables?.get(node.variable) ?? null);
      case "assign":
        return single(this.set(node.variable, this.values(node.value)));
      case "special":
        this.reach(node);
        return single(symbolValue(node.symbol));
      case "assignSpecial":
        // A module that is loaded later must not give the variable its first value then.
        valueIfBound(node.symbol);
        return single((node.symbol.value = this.values(node.value)));
      case "if":
        return this.values(this.values(node.test) !== null ? node.then : node.otherwise);
      case "or": {
        const first = this.values(node.first);
        return first !== null ? single(first) : this.values(node.second);
      }
      case "progn":
        for (const effect of node.effects) this.values(effect);
        return this.values(node.result);
      case "let":
        for (const { variable, value } of node.bindings) this.set(variable, this.values(value));
        return this.values(node.body);
      case "values":
        return returnValues(this.each(node.args));
      case "globalFunction":
        this.reach(node);
        return single(functionOf(node.name.symbol, node.name.setf));
      case "globalCall": {
        const args = this.each(node.args);
        const { symbol, setf } = node.name;
        this.reach(node);
        return setf ? symbol.setfFn(...args) : symbol.fn(...args);
      }
      case "primitive":
        return this.callPrimitive(node);
      case "call":
        return this.call(node);
    }
  }

  private callPrimitive(call: PrimitiveCall): Value {
    const args = this.each(call.args);
    const { implementation, options, result } = call.primitive;
    const binary = args.length === 2 ? options?.binary : undefined;
    const arranged = binary
      ? args
      : call.parameters.map((parameter) => {
          if (parameter === undefined) return undefined;
          return typeof parameter === "number" ? args[parameter] : parameter.map((at) => args[at]);
        });
    this.reach(call);
    const value = (binary ?? implementation)(...(arranged as never[]));
    if (typeof value === "boolean") return single(toLispBoolean(value));
    return result === "values" ? value : single(value);
  }

  private call(node: NodeOf<"call">): Value {
    const callee = this.values(node.callee);
    let args =
      node.spread === "values"
        ? node.args.flatMap((arg) => collectValues(this.values(arg)))
        : this.each(node.args);
    this.reach(node);
    const fn: LispFunction = toFunction(callee);
    if (node.spread === "list")
      args = [...args.slice(0, -1), ...spreadArguments(args.at(-1) ?? null)];
    return fn(...args);
  }
}
