/**
 * Merges a local function into its caller when one call enters it and its own calls to itself are
 * tail calls. Its exits are then jumps, and its parameters get inferred types.
 */
import {
  assignment,
  Block,
  childrenOf,
  type Lambda,
  type LocalCall,
  type LocalFunction,
  type Node,
  reference,
  sequence,
  Tagbody,
  Variable,
} from "../tree.ts";

/** The functions of a larger FLET or LABELS stay apart, as merged ones nest in one another. */
const LARGEST_GROUP = 100;

export function mergeLocalFunctions(root: Node): void {
  const functions: LocalFunction[] = [];
  const live = new Set<Node>();
  const visit = (node: Node): void => {
    if (node.kind === "localCall") live.add(node);
    for (const child of childrenOf(node)) visit(child);
    if (node.kind === "functions" && node.functions.length <= LARGEST_GROUP) {
      functions.push(...node.functions);
    }
  };
  visit(root);
  for (const local of functions) {
    const { lambda } = local;
    const calls = local.calls.filter((call) => live.has(call));
    if (lambda === undefined || local.escapes) continue;
    if (calls.length === 0 || merge(lambda, calls)) local.lambda = undefined;
  }
}

function merge(lambda: Lambda, calls: LocalCall[]): boolean {
  const { required, optional, rest, keys } = lambda;
  if (optional.length > 0 || rest || keys) return false;
  if (calls.some(({ args }) => args.length !== required.length)) return false;
  const tailCalls = new Set(tailNodes(lambda.body));
  const entries = calls.filter((call) => !tailCalls.has(call));
  if (entries.length !== 1 || contains(lambda.body, entries[0])) return false;
  const [entry] = entries;
  const bind = (variables: Variable[], values: Node[], body: Node): Node => {
    const bindings = variables.map((variable, index) => ({ variable, value: values[index] }));
    return { kind: "let", bindings, body };
  };
  if (calls.length === 1) {
    entry.inlined = bind(required, entry.args, lambda.body);
    return true;
  }
  // Each round binds the parameters afresh from `next`, so that closures keep their own.
  const next = required.map(({ name }) => new Variable(name));
  const block = new Block(null);
  const tagbody = new Tagbody();
  for (const call of calls) {
    const steps = call === entry ? [] : call.args.map((arg, index) => assignment(next[index], arg));
    call.inlined = sequence([...steps, { kind: "go", tagbody, tag: null, segment: 0 }]);
  }
  const value = bind(required, next.map(reference), lambda.body);
  const loop: Node = { kind: "tagbody", tagbody, segments: [{ kind: "returnFrom", block, value }] };
  entry.inlined = bind(next, entry.args, { kind: "block", block, body: loop });
  return true;
}

function contains(node: Node, wanted: Node): boolean {
  return node === wanted || childrenOf(node).some((child) => contains(child, wanted));
}

/** The nodes whose values are those of `node`, with nothing left to undo after them. */
function tailNodes(node: Node): Node[] {
  switch (node.kind) {
    case "if":
      return [...tailNodes(node.then), ...tailNodes(node.otherwise)];
    case "or":
      return tailNodes(node.second);
    case "case":
      return childrenOf(node).slice(1).flatMap(tailNodes);
    case "progn":
      return tailNodes(node.result);
    case "let":
    case "bindValues":
    case "functions":
      return tailNodes(node.body);
    case "block":
      return node.block.usedInFunction ? [] : tailNodes(node.body);
    case "localCall":
      return node.inlined ? tailNodes(node.inlined) : [node];
    default:
      return [node];
  }
}
