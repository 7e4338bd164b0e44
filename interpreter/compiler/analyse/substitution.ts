/**
 * Moves a variable's value to its only use, where nothing else happens in between. Macros and
 * inline functions bind many such variables, which would hide one operation from the next:
 * `(let ((x (* a b))) (logand x 255))` can then be computed without a bignum.
 */
import { constantArray } from "../optimise/constant-arrays.ts";
import { childrenOf, type Node, type NodeOf, type Variable } from "../tree.ts";

export function substituteVariables(node: Node): void {
  for (const child of childrenOf(node)) substituteVariables(child);
  if (node.kind === "special") Object.assign(node, constantArray(node.symbol));
  if (node.kind === "primitive") node.args = node.args.map(withoutEmptyLet);
  if (node.kind !== "let") return;
  node.body = withoutEmptyLet(node.body);
  for (const binding of node.bindings) binding.value = withoutEmptyLet(binding.value);
  while (node.bindings.length > 0 && moveLastBinding(node)) node.bindings.pop();
}

function withoutEmptyLet(node: Node): Node {
  return node.kind === "let" && node.bindings.length === 0 ? node.body : node;
}

function moveLastBinding({ bindings, body }: NodeOf<"let">): boolean {
  const { variable, value } = bindings[bindings.length - 1];
  return variable.references === 1 && !variable.assigned && replaceFirstUse(body, variable, value);
}

/** Whether evaluating it sooner or later makes no difference. */
function isInert(node: Node): boolean {
  return node.kind === "constant" || (node.kind === "variable" && !node.variable.assigned);
}

function replaceFirstUse(node: Node, variable: Variable, value: Node): boolean {
  if (node.kind !== "primitive") return false;
  const isUse = (arg: Node): boolean => arg.kind === "variable" && arg.variable === variable;
  const index = node.args.findIndex((arg) => isUse(arg) || !isInert(arg));
  if (index < 0) return false;
  if (!isUse(node.args[index])) return replaceFirstUse(node.args[index], variable, value);
  node.args[index] = value;
  return true;
}
