/** The tree that expansion builds. Names are resolved to binding objects, and macros are gone. */
import type { Primitive } from "../objects/primitive.ts";
import type { SourcePosition } from "../objects/stream.ts";
import type { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import type { FunctionName } from "../runtime/functions.ts";
import { ANY, NEVER, type StaticType } from "./lattice.ts";
import type { TypeTest } from "./constant-types.ts";

/** A lexical variable. One that the compiler makes for itself has an empty name. */
export class Variable {
  readonly name: string;
  /** What the program calls it, for the debugger. The compiler's own variables have none. */
  readonly symbol: LispSymbol | undefined;
  references = 0;
  /** How many of the references are the last argument of APPLY. */
  spreadReferences = 0;
  assigned = false;
  /** What its declaration allows. */
  bound: StaticType = ANY;
  /** All that it may hold, as far as inference has got. */
  type: StaticType = NEVER;

  constructor(name: string | LispSymbol) {
    this.name = typeof name === "string" ? name : name.name;
    this.symbol = typeof name === "string" ? undefined : name;
  }
}

/** A function of FLET or LABELS. */
export class LocalFunction {
  readonly name: string;
  lambda: Lambda | undefined = undefined;
  /** Whether `#'name` makes an object of it. */
  escapes = false;
  readonly calls: LocalCall[] = [];

  constructor(name: string) {
    this.name = name;
  }
}

export class Block {
  readonly name: Value;
  used = false;
  /** Whether a RETURN-FROM is written inside a nested function, inlined later or not. */
  usedInFunction = false;
  /** Whether a real closure leaves it, so that it must catch. */
  catches = false;
  type: StaticType = NEVER;

  constructor(name: Value) {
    this.name = name;
  }
}

/** A TAGBODY is a row of segments. Segment 0 comes before any tag, and each tag starts another. */
export class Tagbody {
  /** The GOs that stay within one function, by segment. */
  readonly jumps: { from: number; to: number }[] = [];
  catches = false;
}

export interface Lambda {
  kind: "lambda";
  /** A function name, or `(lambda)`-like description, for messages. */
  name: Value;
  /** The name in backtraces. */
  label: string;
  required: Variable[];
  /** These and the keys hold `undefined` when absent: `body` supplies the defaults. */
  optional: Variable[];
  rest: Variable | undefined;
  keys: { keyword: Value; variable: Variable }[] | undefined;
  allowOtherKeys: boolean;
  /** Whether size matters more than speed, as in a macro's expander. */
  compact: boolean;
  /** Whether it calls any function but primitives, and whether that may be itself. */
  makesCalls: boolean;
  callsItself: boolean;
  /** When it may return an exit in place of throwing it: see `analyse/returned-exits.ts`. */
  returnsExits?: "always" | "when invited";
  body: Node;
}

export interface LocalCall {
  kind: "localCall";
  target: LocalFunction;
  args: Node[];
  /** What runs instead, once the function has been merged into its one caller. */
  inlined?: Node;
  position?: SourcePosition;
}

export interface PrimitiveCall {
  kind: "primitive";
  primitive: Primitive;
  args: Node[];
  /** For each parameter of the implementation, the index of its argument, or of each in `&rest`. */
  parameters: (number | number[] | undefined)[];
  /** False under `(safety 0)`. */
  safe: boolean;
  position?: SourcePosition;
}

/** THE. */
interface TypeAssertion {
  kind: "the";
  value: Node;
  bound: StaticType;
  /** Without one, the type is taken on trust. */
  test: TypeTest | undefined;
  specifier: Value;
  /** Whether the test is made only so that the code which uses the value may rely on the type. */
  forSpeed?: boolean;
}

type Shape =
  | { kind: "constant"; value: Value }
  /** The value of LOAD-TIME-VALUE in a compiled file. Those of one `name` share it. */
  | { kind: "loadTime"; form: Value; name?: LispSymbol }
  | { kind: "variable"; variable: Variable }
  | { kind: "assign"; variable: Variable; value: Node }
  /** Whether an optional or keyword parameter was given an argument. */
  | { kind: "supplied"; variable: Variable }
  | { kind: "special"; symbol: LispSymbol }
  | { kind: "assignSpecial"; symbol: LispSymbol; value: Node }
  | { kind: "if"; test: Node; then: Node; otherwise: Node }
  | { kind: "or"; first: Node; second: Node }
  | { kind: "case"; key: Node; clauses: { keys: Value[]; body: Node }[]; otherwise: Node }
  | { kind: "progn"; effects: Node[]; result: Node }
  /** Binds in order. */
  | { kind: "let"; bindings: { variable: Variable; value: Node }[]; body: Node }
  | { kind: "bindSpecials"; bindings: { symbol: LispSymbol; value: Node }[]; body: Node }
  | { kind: "bindValues"; variables: Variable[]; value: Node; body: Node }
  | { kind: "progv"; symbols: Node; values: Node; body: Node }
  | { kind: "functions"; functions: LocalFunction[]; body: Node }
  | Lambda
  | { kind: "localFunction"; target: LocalFunction }
  | { kind: "globalFunction"; name: FunctionName }
  | { kind: "globalCall"; name: FunctionName; args: Node[] }
  | LocalCall
  | PrimitiveCall
  /** FUNCALL; APPLY, which spreads the last argument; or MULTIPLE-VALUE-CALL, which spreads all. */
  | { kind: "call"; callee: Node; args: Node[]; spread: "none" | "list" | "values" }
  | { kind: "values"; args: Node[] }
  | { kind: "valuesProg1"; first: Node; effects: Node }
  | { kind: "block"; block: Block; body: Node }
  | { kind: "returnFrom"; block: Block; value: Node; throws?: boolean }
  | { kind: "tagbody"; tagbody: Tagbody; segments: Node[] }
  | { kind: "go"; tagbody: Tagbody; tag: Value; segment: number; throws?: boolean }
  | { kind: "catch"; tag: Node; body: Node }
  | { kind: "throw"; tag: Node; value: Node }
  | { kind: "unwindProtect"; body: Node; cleanup: Node }
  /** Turns a JavaScript exception in the body into a condition. */
  | { kind: "guard"; body: Node }
  | { kind: "typep"; value: Node; test: TypeTest }
  | TypeAssertion;

/** Inference fills in the type of the node's first value. */
export type Node = Shape & { type?: StaticType; position?: SourcePosition };

export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;

export function typeOf(node: Node): StaticType {
  return node.type ?? ANY;
}

export function constant(value: Value): Node {
  return { kind: "constant", value };
}

export function reference(variable: Variable): Node {
  variable.references++;
  return { kind: "variable", variable };
}

export function assignment(variable: Variable, value: Node): Node {
  variable.assigned = true;
  return { kind: "assign", variable, value };
}

export function sequence(nodes: Node[]): Node {
  if (nodes.length <= 1) return nodes[0] ?? constant(null);
  return { kind: "progn", effects: nodes.slice(0, -1), result: nodes[nodes.length - 1] };
}

/** Evaluates the nodes once each, in order, and gives their variables to `body`. */
export function withTemporaries(nodes: Node[], body: (variables: Variable[]) => Node): Node {
  const bindings = nodes.map((value) => ({ variable: new Variable(""), value }));
  return { kind: "let", bindings, body: body(bindings.map(({ variable }) => variable)) };
}

/** The nodes directly inside this one, in order of evaluation. */
export function childrenOf(node: Node): Node[] {
  switch (node.kind) {
    case "constant":
    case "loadTime":
    case "variable":
    case "supplied":
    case "special":
    case "localFunction":
    case "globalFunction":
    case "go":
      return [];
    case "assign":
    case "assignSpecial":
    case "returnFrom":
    case "typep":
    case "the":
      return [node.value];
    case "if":
      return [node.test, node.then, node.otherwise];
    case "or":
      return [node.first, node.second];
    case "case":
      return [node.key, ...node.clauses.map(({ body }) => body), node.otherwise];
    case "progn":
      return [...node.effects, node.result];
    case "let":
    case "bindSpecials":
      return [...node.bindings.map(({ value }) => value), node.body];
    case "bindValues":
      return [node.value, node.body];
    case "progv":
      return [node.symbols, node.values, node.body];
    case "functions":
      return [...node.functions.flatMap(({ lambda }) => lambda ?? []), node.body];
    case "lambda":
    case "block":
    case "guard":
      return [node.body];
    case "localCall":
      return node.inlined ? [node.inlined] : node.args;
    case "globalCall":
    case "primitive":
    case "values":
      return node.args;
    case "call":
      return [node.callee, ...node.args];
    case "valuesProg1":
      return [node.first, node.effects];
    case "tagbody":
      return node.segments;
    case "catch":
      return [node.tag, node.body];
    case "throw":
      return [node.tag, node.value];
    case "unwindProtect":
      return [node.body, node.cleanup];
  }
}
