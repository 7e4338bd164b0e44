/** Finds which exits leave a closure and must throw, the jumps of each TAGBODY, and recursion. */
import { parseFunctionName } from "../../runtime/functions.ts";
import { type Block, childrenOf, type Lambda, type Node, type Tagbody } from "../tree.ts";

/** Whether the call may be of the function that it is in. A global name can be redefined. */
export function isSelfCall(node: Node, lambda: Lambda): boolean {
  if (node.kind === "localCall") return node.target.lambda === lambda;
  if (node.kind !== "globalCall") return false;
  const own = parseFunctionName(lambda.name);
  return own?.symbol === node.name.symbol && own.setf === node.name.setf;
}

export function analyseControlFlow(root: Lambda): void {
  const owners = new Map<Block | Tagbody, Lambda>();
  const currentSegments = new Map<Tagbody, number>();

  const visit = (node: Node, owner: Lambda): void => {
    switch (node.kind) {
      case "lambda":
        return visit(node.body, node);
      case "block":
        owners.set(node.block, owner);
        break;
      case "returnFrom":
        node.throws = owners.get(node.block) !== owner;
        node.block.catches ||= node.throws;
        break;
      case "tagbody":
        owners.set(node.tagbody, owner);
        return node.segments.forEach((segment, index) => {
          currentSegments.set(node.tagbody, index);
          visit(segment, owner);
        });
      case "go":
        node.throws = owners.get(node.tagbody) !== owner;
        node.tagbody.catches ||= node.throws;
        node.tagbody.jumps.push({ from: currentSegments.get(node.tagbody) ?? 0, to: node.segment });
        break;
      case "localCall":
      case "globalCall":
      case "call":
        if (node.kind === "localCall" && node.inlined) break;
        if (node.kind === "call" && node.spread === "list") {
          const list = node.args[node.args.length - 1];
          if (list.kind === "variable") list.variable.spreadReferences++;
        }
        owner.makesCalls = true;
        owner.callsItself ||= isSelfCall(node, owner);
        break;
    }
    for (const child of childrenOf(node)) visit(child, owner);
  };
  visit(root, root);
}
