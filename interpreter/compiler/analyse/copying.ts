/** Copies of the parts of a tree that only compute, and so have nothing else that must be renamed. */
import { childrenOf, type Node, reference, Variable } from "../tree.ts";

const COPYABLE = new Set([
  "constant",
  "variable",
  "special",
  "assign",
  "primitive",
  "the",
  "typep",
  "if",
  "or",
  "progn",
  "let",
  "values",
]);

/** The number of nodes, or infinity if they cannot be copied or are more than `most`. */
export function copyableSize(node: Node, most: number): number {
  const inlined = node.kind === "localCall" && node.inlined !== undefined;
  if (!(inlined || COPYABLE.has(node.kind)) || most < 1) return Infinity;
  return childrenOf(node).reduce((size, child) => size + copyableSize(child, most - size), 1);
}

export function freshCopy(variable: Variable): Variable {
  const { symbol, name, assigned, bound, type } = variable;
  return Object.assign(new Variable(symbol ?? name), { assigned, bound, type });
}

/** `renamed` gains each variable that the node binds. */
export function copyTree(node: Node, renamed: Map<Variable, Variable>): Node {
  const copy = (child: Node): Node => copyTree(child, renamed);
  switch (node.kind) {
    case "variable":
      return reference(renamed.get(node.variable) ?? node.variable);
    case "assign":
      return {
        ...node,
        variable: renamed.get(node.variable) ?? node.variable,
        value: copy(node.value),
      };
    case "primitive":
    case "values":
      return { ...node, args: node.args.map(copy) };
    case "the":
    case "typep":
      return { ...node, value: copy(node.value) };
    case "if":
      return {
        ...node,
        test: copy(node.test),
        then: copy(node.then),
        otherwise: copy(node.otherwise),
      };
    case "or":
      return { ...node, first: copy(node.first), second: copy(node.second) };
    case "progn":
      return { ...node, effects: node.effects.map(copy), result: copy(node.result) };
    case "let": {
      const bindings = node.bindings.map(({ variable, value }) => {
        const binding = { value: copy(value), variable: freshCopy(variable) };
        renamed.set(variable, binding.variable);
        return binding;
      });
      return { ...node, bindings, body: copy(node.body) };
    }
    case "localCall":
      return node.inlined ? copy(node.inlined) : node;
    default:
      return { ...node };
  }
}
