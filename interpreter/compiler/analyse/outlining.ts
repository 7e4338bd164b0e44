/**
 * V8 never optimises a very long function, and takes seconds over one that is nearly so. Unrolled
 * loops make such functions. So a long row of statements is cut into pieces, each a local function.
 * A piece works on its own copies of the variables that it assigns, where nothing could see the
 * difference, since V8 keeps a shared variable in the heap.
 */
import {
  assignment,
  type Block,
  childrenOf,
  constant,
  type Lambda,
  type LocalCall,
  LocalFunction,
  type Node,
  type NodeOf,
  sequence,
  type Tagbody,
  typeOf,
  type Variable,
} from "../tree.ts";
import { freshCopy } from "./copying.ts";

/** In operations, of which one on words counts as several. */
const LONGEST_ROW = 900;
const PIECE = 250;

function ownWeight(node: Node): number {
  if (node.kind !== "primitive") return 0;
  return typeOf(node).length > 32 && typeOf(node).length <= 64 ? 3 : 1;
}

function weightOf(node: Node): number {
  if (node.kind === "lambda") return 1;
  return childrenOf(node).reduce((weight, child) => weight + weightOf(child), ownWeight(node));
}

function forEachNode(node: Node, visit: (node: Node) => void): void {
  visit(node);
  for (const child of childrenOf(node)) forEachNode(child, visit);
}

/** Whether it makes no function and leaves for nowhere outside itself. */
function isSelfContained(statement: Node): boolean {
  const targets = new Set<Block | Tagbody>();
  let contained = true;
  forEachNode(statement, (node) => {
    if (node.kind === "block") targets.add(node.block);
    else if (node.kind === "tagbody") targets.add(node.tagbody);
    else if (node.kind === "returnFrom") contained &&= targets.has(node.block);
    else if (node.kind === "go") contained &&= targets.has(node.tagbody);
    else if (node.kind === "lambda") contained = false;
  });
  return contained;
}

function statementsOf(node: Node): Node[] {
  return node.kind === "progn" ? [...node.effects, node.result].flatMap(statementsOf) : [node];
}

/** The variables that the function binds, and that only its own normal course reads or assigns. */
function privateVariables({ body }: Lambda): Set<Variable> {
  const own = new Set<Variable>();
  const closures: Node[] = [];
  let resumes = false;
  forEachNode(body, (node) => {
    if (node.kind === "let") for (const { variable } of node.bindings) own.add(variable);
    else if (node.kind === "lambda") closures.push(node);
    else if (node.kind === "block") resumes ||= node.block.catches;
    else if (node.kind === "tagbody") resumes ||= node.tagbody.catches;
    else if (node.kind === "catch" || node.kind === "unwindProtect") resumes = true;
  });
  for (const closure of closures) {
    forEachNode(closure, (node) => {
      if (node.kind === "variable" || node.kind === "assign") own.delete(node.variable);
    });
  }
  return resumes ? new Set() : own;
}

function outline(statements: Node[], owner: Lambda, copyable: Set<Variable>): Node {
  const work = sequence(statements);
  const copies = new Map<Variable, Variable>();
  const inner = new Set<Variable>();
  forEachNode(work, (node) => {
    if (node.kind === "let") for (const { variable } of node.bindings) inner.add(variable);
    if (node.kind !== "assign" || !copyable.has(node.variable) || inner.has(node.variable)) return;
    if (!copies.has(node.variable)) copies.set(node.variable, freshCopy(node.variable));
  });
  forEachNode(work, (node) => {
    if (node.kind === "variable" || node.kind === "assign")
      node.variable = copies.get(node.variable) ?? node.variable;
  });
  const read = (variable: Variable): Node => ({ kind: "variable", variable, type: variable.type });
  const bindings = [...copies].map(([outer, variable]) => ({ variable, value: read(outer) }));
  const stores = [...copies].map(([outer, copy]) => assignment(outer, read(copy)));
  const piece = new LocalFunction("PIECE");
  piece.lambda = {
    ...owner,
    ...{ required: [], optional: [], rest: undefined, keys: undefined },
    ...{ makesCalls: false, callsItself: false, returnsExits: undefined },
    body: { kind: "let", bindings, body: sequence([work, ...stores, constant(null)]) },
  };
  const call: LocalCall = { kind: "localCall", target: piece, args: [] };
  return { kind: "functions", functions: [piece], body: call };
}

function cutRow(row: NodeOf<"progn">, owner: Lambda, copyable: Set<Variable>): void {
  const statements = statementsOf(row);
  const effects: Node[] = [];
  let [run, weight]: [Node[], number] = [[], 0];
  const finishRun = (): void => {
    if (weight >= PIECE / 4) effects.push(outline(run, owner, copyable));
    else effects.push(...run);
    [run, weight] = [[], 0];
  };
  for (const statement of statements.slice(0, -1)) {
    const own = weightOf(statement);
    if (own > LONGEST_ROW || !isSelfContained(statement)) {
      finishRun();
      effects.push(statement);
      continue;
    }
    run.push(statement);
    if ((weight += own) >= PIECE) finishRun();
  }
  finishRun();
  Object.assign(row, { effects, result: statements[statements.length - 1] });
}

/** Runs after inference. The root is left whole, as its own statements run only once. */
export function outlineLongRows(root: Lambda): void {
  const copyables = new Map<Lambda, Set<Variable>>();
  /** Gives the weight that the node has once its rows are cut. */
  const visit = (node: Node, owner: Lambda): number => {
    if (node.kind === "lambda") return Math.min(1, visit(node.body, node));
    let weight = ownWeight(node);
    for (const child of childrenOf(node)) weight += visit(child, owner);
    if (node.kind !== "progn" || weight <= LONGEST_ROW || owner === root || owner.compact)
      return weight;
    if (!copyables.has(owner)) copyables.set(owner, privateVariables(owner));
    cutRow(node, owner, copyables.get(owner) ?? new Set());
    return weightOf(node);
  };
  visit(root.body, root);
}
