/** Tail calls of local functions, and the joining of functions that make them of one another. */
import type { SourcePosition } from "../../objects/stream.ts";
import {
  assignment,
  Block,
  childrenOf,
  constant,
  type Lambda,
  type LocalCall,
  LocalFunction,
  type Node,
  type NodeOf,
  reference,
  sequence,
  Tagbody,
  Variable,
} from "../tree.ts";

/** The forms that have something to undo, or whose inside is another function. */
const BARRIERS = new Set(["lambda", "bindSpecials", "progv", "catch", "unwindProtect", "guard"]);

/** Those of the node's children whose values are its own. */
function passesValuesOf(node: Node, index: number, count: number): boolean {
  switch (node.kind) {
    case "if":
    case "case":
      return index > 0;
    case "or":
    case "progn":
    case "let":
    case "bindValues":
    case "functions":
      return index === count - 1;
    case "localCall":
      return node.inlined !== undefined;
    default:
      return false;
  }
}

/** The local calls whose values are those of `body`, with nothing left to undo after them. */
export function tailCallsOf(body: Node): LocalCall[] {
  const calls: LocalCall[] = [];
  const visit = (node: Node, tail: boolean, blocks: readonly Block[]): void => {
    if (BARRIERS.has(node.kind) || (!tail && blocks.length === 0)) return;
    if (node.kind === "block") {
      // A closure may need the block to stay in force.
      if (node.block.usedInFunction) return;
      return visit(node.body, tail, tail ? [...blocks, node.block] : blocks);
    }
    if (node.kind === "returnFrom") return visit(node.value, blocks.includes(node.block), blocks);
    if (node.kind === "tagbody" && hasFunction(node)) return;
    if (node.kind === "localCall" && !node.inlined && tail) calls.push(node);
    const children = childrenOf(node);
    children.forEach((child, index) =>
      visit(child, tail && passesValuesOf(node, index, children.length), blocks),
    );
  };
  visit(body, true, []);
  return calls;
}

/** A function inside a TAGBODY may go to its tags for as long as it runs. */
function hasFunction(node: Node): boolean {
  return node.kind === "lambda" || childrenOf(node).some(hasFunction);
}

export function hasOnlyRequired({ optional, rest, keys }: Lambda): boolean {
  return optional.length === 0 && !rest && !keys;
}

export function bindAll(variables: Variable[], values: Node[], body: Node): Node {
  const bindings = variables.map((variable, index) => ({ variable, value: values[index] }));
  return { kind: "let", bindings, body };
}

interface Member {
  readonly local: LocalFunction;
  readonly lambda: Lambda;
  readonly tailCalls: LocalCall[];
}

/** Joins each cycle of tail calls among the form's functions. `live` gains the calls that it makes. */
export function joinTailCycles(group: NodeOf<"functions">, live: Set<Node>): LocalFunction[] {
  const members = new Map<LocalFunction, Member>();
  if (group.functions.filter(({ lambda }) => lambda).length < 2) return [];
  for (const local of group.functions) {
    const { lambda } = local;
    if (lambda === undefined || !hasOnlyRequired(lambda)) continue;
    const tailCalls = tailCallsOf(lambda.body).filter(fits);
    members.set(local, { local, lambda, tailCalls });
  }
  const reach = new Map([...members.values()].map((member) => [member, reached(member, members)]));
  const joined: LocalFunction[] = [];
  for (const [member, ahead] of reach) {
    const cycle = [...ahead].filter((other) => reach.get(other)?.has(member));
    if (cycle.length < 2) continue;
    for (const other of cycle) reach.delete(other);
    joined.push(join(cycle, live));
  }
  group.functions.push(...joined);
  return joined;
}

function fits({ target, args }: LocalCall): boolean {
  return args.length === target.lambda?.required.length;
}

function reached(start: Member, members: Map<LocalFunction, Member>): Set<Member> {
  const found = new Set([start]);
  for (const { tailCalls } of found) {
    for (const { target } of tailCalls) {
      const member = members.get(target);
      if (member !== undefined) found.add(member);
    }
  }
  return found;
}

/**
 * One function with a TAGBODY, in which each member is a segment. Its first argument is the number
 * of the member to start at. A member remains, as a call of it, only for `#'name`.
 */
function join(cycle: Member[], live: Set<Node>): LocalFunction {
  const joined = new LocalFunction(cycle.map(({ local }) => local.name).join("/"));
  const width = Math.max(...cycle.map(({ lambda }) => lambda.required.length));
  const start = new Variable("");
  const parameters = Array.from({ length: width }, () => new Variable(""));
  // Each member has its own, so that their types stay apart.
  const next = cycle.map(({ lambda }) => lambda.required.map(() => new Variable("")));
  const [block, tagbody] = [new Block(null), new Tagbody()];
  const goTo = (member: number, args: Node[]): Node =>
    sequence([
      ...args.map((arg, index) => assignment(next[member][index], arg)),
      { kind: "go", tagbody, tag: null, segment: member + 1 },
    ]);
  const enter = (member: number): Node =>
    goTo(member, parameters.slice(0, next[member].length).map(reference));
  const entry: Node = {
    kind: "case",
    key: reference(start),
    clauses: cycle.slice(1).map((_, index) => ({ keys: [index + 1], body: enter(index + 1) })),
    otherwise: enter(0),
  };
  const segments = cycle.map(({ lambda }, member): Node => {
    const value = bindAll(lambda.required, next[member].map(reference), lambda.body);
    return { kind: "returnFrom", block, value };
  });
  const loop: Node = { kind: "tagbody", tagbody, segments: [entry, ...segments] };
  const unset = next.flat();
  joined.lambda = {
    ...cycle[0].lambda,
    label: joined.name,
    required: [start, ...parameters],
    body: bindAll(
      unset,
      unset.map(() => constant(0)),
      { kind: "block", block, body: loop },
    ),
  };

  const tailCalls = new Set(cycle.flatMap((member) => member.tailCalls));
  cycle.forEach(({ local, lambda }, member) => {
    const callOn = (args: Node[], position?: SourcePosition): LocalCall => {
      const padding = parameters.slice(args.length).map(() => constant(null));
      const all = [constant(member), ...args, ...padding];
      const call: LocalCall = { kind: "localCall", target: joined, args: all, position };
      joined.calls.push(call);
      live.add(call);
      return call;
    };
    const calls = local.calls.filter((call) => live.has(call));
    for (const call of calls.filter(fits)) {
      call.inlined = tailCalls.has(call)
        ? goTo(member, call.args)
        : callOn(call.args, call.position);
    }
    if (!local.escapes && calls.every(fits)) local.lambda = undefined;
    else {
      const required = lambda.required.map(({ symbol, name }) => new Variable(symbol ?? name));
      local.lambda = { ...lambda, required, body: callOn(required.map(reference)) };
    }
  });
  return joined;
}
