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
  type NodeOf,
  reference,
  sequence,
  Tagbody,
  Variable,
} from "../tree.ts";
import { copyableSize, copyTree, freshCopy } from "./copying.ts";
import { bindAll, hasOnlyRequired, joinTailCycles, tailCallsOf } from "./tail-calls.ts";

/** The functions of a larger FLET or LABELS stay apart, as merged ones nest in one another. */
const LARGEST_GROUP = 100;

export function mergeLocalFunctions(root: Node): void {
  const groups: NodeOf<"functions">[] = [];
  const live = new Set<Node>();
  const visit = (node: Node): void => {
    if (node.kind === "localCall") live.add(node);
    for (const child of childrenOf(node)) visit(child);
    if (node.kind === "functions" && node.functions.length <= LARGEST_GROUP) groups.push(node);
  };
  visit(root);
  const mergeIfPossible = (local: LocalFunction): void => {
    const { lambda } = local;
    if (lambda === undefined || local.escapes) return;
    const calls = local.calls.filter((call) => live.has(call));
    if (calls.length === 0 || merge(lambda, calls) || copyIntoCallers(lambda, calls))
      local.lambda = undefined;
  };
  for (const group of groups) {
    group.functions.forEach(mergeIfPossible);
    joinTailCycles(group, live).forEach(mergeIfPossible);
  }
}

/** In nodes: the largest body that is copied, and the most that its copies may add up to. */
const LARGEST_COPY = 150;
const MOST_COPIED = 40_000;

const ARITHMETIC = new Set(["*", "/", "ASH", "LOGAND", "LOGIOR", "LOGXOR"]);

function hasArithmetic(node: Node): boolean {
  return (
    (node.kind === "primitive" && ARITHMETIC.has(node.primitive.symbol.name)) ||
    childrenOf(node).some(hasArithmetic)
  );
}

/** A call would box the floats and words that a small numerical function takes and gives. */
function copyIntoCallers(lambda: Lambda, calls: LocalCall[]): boolean {
  const { required, body } = lambda;
  if (!takesAll(lambda, calls) || copyableSize(body, LARGEST_COPY) * calls.length > MOST_COPIED)
    return false;
  if (!hasArithmetic(body)) return false;
  for (const call of calls) {
    const parameters = required.map(freshCopy);
    const renamed = new Map(required.map((variable, index) => [variable, parameters[index]]));
    call.inlined = bindAll(parameters, call.args, copyTree(body, renamed));
  }
  return true;
}

function takesAll(lambda: Lambda, calls: LocalCall[]): boolean {
  return (
    hasOnlyRequired(lambda) && calls.every(({ args }) => args.length === lambda.required.length)
  );
}

function merge(lambda: Lambda, calls: LocalCall[]): boolean {
  const { required } = lambda;
  if (!takesAll(lambda, calls)) return false;
  const tailCalls = new Set(tailCallsOf(lambda.body));
  const entries = calls.filter((call) => !tailCalls.has(call));
  if (entries.length !== 1 || contains(lambda.body, entries[0])) return false;
  const [entry] = entries;
  if (calls.length === 1) {
    entry.inlined = bindAll(required, entry.args, lambda.body);
    return true;
  }
  // Each round binds the parameters afresh from `next`, so that closures keep their own.
  const next = required.map(() => new Variable(""));
  const block = new Block(null);
  const tagbody = new Tagbody();
  for (const call of calls) {
    const steps = call === entry ? [] : call.args.map((arg, index) => assignment(next[index], arg));
    call.inlined = sequence([...steps, { kind: "go", tagbody, tag: null, segment: 0 }]);
  }
  const value = bindAll(required, next.map(reference), lambda.body);
  const loop: Node = { kind: "tagbody", tagbody, segments: [{ kind: "returnFrom", block, value }] };
  entry.inlined = bindAll(next, entry.args, { kind: "block", block, body: loop });
  return true;
}

function contains(node: Node, wanted: Node): boolean {
  return node === wanted || childrenOf(node).some((child) => contains(child, wanted));
}
