/** An open coder replaces the call of a primitive by code for its common case. */
import { lispSymbol } from "../../objects/package.ts";
import type { LispSymbol } from "../../objects/symbol.ts";
import { slowCall } from "../emit/calls.ts";
import { emitNames, emitOperands } from "../emit/emit.ts";
import type { Emitter } from "../emit/emitter.ts";
import type { Expression } from "../emit/expression.ts";
import { expectedTest, rangeTest } from "../emit/type-tests.ts";
import { type Node, type PrimitiveCall, typeOf } from "../tree.ts";
import type { StaticType } from "../lattice.ts";

/** Returns `undefined`, having emitted nothing, to leave the call to the primitive. */
type CallEmitter = (out: Emitter, call: PrimitiveCall) => Expression | undefined;

export interface OpenCoder {
  /** The type of the first value. It must grow, never shrink, as the arguments' types grow. */
  readonly type?: (args: StaticType[], call: PrimitiveCall) => StaticType | undefined;
  /** For the first value. */
  readonly emit?: CallEmitter;
  /** For all the values of a primitive that has several. */
  readonly emitValues?: CallEmitter;
  /** Whether the code is no larger than the call, and so is used in compact code too. */
  readonly always?: boolean;
}

const coders = new Map<LispSymbol, OpenCoder>();
const setfCoders = new Map<LispSymbol, OpenCoder>();

export function defineOpenCoder(name: string, coder: OpenCoder): void {
  coders.set(lispSymbol(name), coder);
}

export function defineSetfOpenCoder(name: string, coder: OpenCoder): void {
  setfCoders.set(lispSymbol(name), coder);
}

export function openCoderFor({ primitive }: PrimitiveCall): OpenCoder | undefined {
  return (primitive.setf ? setfCoders : coders).get(primitive.symbol);
}

/** An argument that has been evaluated into a name. */
export class Operand {
  readonly value: Expression;
  readonly type: StaticType;
  private readonly out: Emitter;

  constructor(out: Emitter, value: Expression, type: StaticType) {
    this.out = out;
    this.value = value;
    this.type = type;
  }

  /** The argument as a Lisp object. */
  toString(): string {
    const code = this.out.object(this.value);
    return /^\d/.test(code) ? `(${code})` : code;
  }

  /** The test for its having the one representation that it is expected to have. */
  is(bits: number): string {
    return expectedTest(bits, this.toString(), this.type);
  }

  /** The test for its being a fixnum, within the bounds if any. */
  isFixnum(low?: number, high?: number): string {
    return rangeTest(this.toString(), this.type, low, high);
  }
}

/** Evaluates the arguments. `slow` gives the call of the primitive on them. */
export function operandsOf(
  out: Emitter,
  call: PrimitiveCall,
): { args: Operand[]; slow: () => string } {
  const values = emitNames(out, call.args);
  const args = values.map((value, index) => new Operand(out, value, typeOf(call.args[index])));
  return { args, slow: () => slowCall(out, call, args.map(String)) };
}

/**
 * For a call and those calls inside it that `isFused` picks: evaluates all their other arguments.
 * `slow` gives the whole nest as calls of the primitives.
 */
export function evaluateLeaves(
  out: Emitter,
  call: PrimitiveCall,
  isFused: (node: Node) => boolean,
): { operand: (leaf: Node) => Operand; slow: () => string } {
  const leavesOf = (node: Node): Node[] =>
    node.kind === "primitive" && isFused(node) ? node.args.flatMap(leavesOf) : [node];
  const leaves = call.args.flatMap(leavesOf);
  const names = emitOperands(out, leaves, "or pairs");
  const operand = (leaf: Node): Operand =>
    new Operand(out, names[leaves.indexOf(leaf)], typeOf(leaf));
  const nested = (node: Node): string =>
    node.kind === "primitive" && !leaves.includes(node)
      ? slowCall(out, node, node.args.map(nested))
      : `${operand(node)}`;
  return { operand, slow: () => nested(call) };
}
