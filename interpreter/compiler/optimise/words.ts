/**
 * Integer arithmetic in 64 bits, as two halves. The low bits of a sum, a product, a left shift or a
 * logical operation follow from the low bits of its arguments. So a nest of these needs no bignum,
 * if its result is known to fit a word, as it is after a mask.
 */
import { isInteger } from "../../objects/number.ts";
import { COMMON_LISP } from "../../objects/package.ts";
import { integerLength, shiftInteger } from "../../primitives/numbers/integers.ts";
import { MODULAR_LIMIT } from "../../runtime/modular.ts";
import type { Emitter } from "../emit/emitter.ts";
import { allOf, computed, type Expression, fixed, type Parts } from "../emit/expression.ts";
import { guardedParts, literalParts, paired, partsOf, wordKind } from "../emit/pairs.ts";
import { bitsTest } from "../emit/type-tests.ts";
import * as types from "../lattice.ts";
import { type Node, type PrimitiveCall, typeOf } from "../tree.ts";
import { evaluateLeaves, type Operand } from "./coder.ts";
import * as halves from "./halves.ts";

const BINARY: Record<string, ((out: Emitter, left: Parts, right: Parts) => Parts) | undefined> = {
  "+": halves.add,
  "-": halves.subtract,
  "*": halves.multiply,
  LOGAND: halves.and,
  LOGIOR: halves.or,
  LOGXOR: halves.xor,
};

/** The `n` of a constant that is 2^n, from 1 to 64. */
export function modulusWidth(node: Node): number | undefined {
  if (node.kind !== "constant" || !isInteger(node.value)) return undefined;
  const width = integerLength(node.value) - 1;
  return width >= 1 && width <= 64 && shiftInteger(1, width) === node.value ? width : undefined;
}

function isWord(node: Node): boolean {
  return wordKind(typeOf(node)) !== undefined;
}

/** Whether the type's integers are all given by their low 64 bits, and their sign. */
function fitsWord(node: Node): boolean {
  return isWord(node) || types.isFixnum(typeOf(node));
}

/** The name of the call, if it can be a step of a nest. */
function stepName(node: Node): string | undefined {
  if (node.kind !== "primitive" || node.primitive.setf) return undefined;
  const { name, home } = node.primitive.symbol;
  const { args } = node;
  if (home !== COMMON_LISP || args.some((arg) => (typeOf(arg).bits & types.INTEGER) === 0))
    return undefined;
  if (args.length === 1) return name === "LOGNOT" || name === "-" ? name : undefined;
  if (args.length !== 2) return undefined;
  if (name === "MOD") return modulusWidth(args[1]) === undefined ? undefined : name;
  if (name !== "ASH") return BINARY[name] && name;
  // A shift that may go right needs all of its argument. A variable can be tested for that.
  return typeOf(args[1]).low >= 0 || fitsWord(args[0]) || args[0].kind === "variable"
    ? name
    : undefined;
}

/** Whether a word goes into the nest, which 32-bit code would have to box. */
function hasWordInside(node: Node): boolean {
  if (node.kind === "constant" || (types.isFixnum(typeOf(node)) && !isWord(node))) return false;
  const name = stepName(node);
  if (name === undefined || node.kind !== "primitive") return isWord(node);
  const shiftsRight = name === "ASH" && typeOf(node.args[1]).low < 0;
  return (shiftsRight && isWord(node.args[0])) || node.args.some(hasWordInside);
}

/** The type of a step whose arguments are integers. */
function integerResult(call: PrimitiveCall): types.StaticType {
  const width = call.primitive.symbol.name === "MOD" ? modulusWidth(call.args[1]) : undefined;
  return types.intersection(
    typeOf(call),
    types.integerRange(width ? 0 : -Infinity, Infinity, width),
  );
}

function isWorthwhile(call: PrimitiveCall): boolean {
  if (isWord(call)) return true;
  const type = integerResult(call);
  const masks = call.primitive.symbol.name === "MOD" || call.primitive.symbol.name === "LOGAND";
  if (!masks) return types.isFixnum(typeOf(call)) && call.args.some(isWord);
  if (type.low < 0 || type.length > 64) return false;
  if (call.args.some(hasWordInside)) return true;
  // What is only as wide as a count or an index may be is nearly always small.
  return (
    type.length > 32 &&
    (type.length > types.FIXNUM_LENGTH || call.args.some(({ kind }) => kind === "constant"))
  );
}

/** Evaluates the leaves of the nests that are the call's arguments. */
class Nest {
  readonly slow: () => string;
  /** The names of leaves that later code may assign. A half can pass through a nest unchanged. */
  readonly assignable = new Set<string>();
  private readonly out: Emitter;
  private readonly steps = new Set<Node>();
  private readonly split = new Map<string, Parts>();
  private readonly guards = new Set<string>();
  private readonly operand: (leaf: Node) => Operand;

  constructor(out: Emitter, call: PrimitiveCall) {
    this.out = out;
    this.fuseArguments(call);
    const { operand, slow } = evaluateLeaves(out, call, (node) => this.steps.has(node));
    this.operand = operand;
    this.slow = slow;
    this.guardArguments(call);
  }

  /** What the leaves must be for the halves to be right. */
  get guard(): string {
    return allOf(...this.guards);
  }

  private fuseArguments({ primitive, args }: PrimitiveCall): void {
    for (const arg of primitive.symbol.name === "ASH" ? args.slice(0, 1) : args) {
      if (arg.kind !== "primitive" || stepName(arg) === undefined) continue;
      // A step on fixnums that gives one is quicker in doubles.
      if (types.isFixnum(typeOf(arg)) && !isWorthwhile(arg)) continue;
      this.steps.add(arg);
      this.fuseArguments(arg);
    }
  }

  private guardArguments({ primitive, args }: PrimitiveCall): void {
    const shifts = primitive.symbol.name === "ASH";
    args.forEach((arg, index) => {
      if (arg.kind === "primitive" && this.steps.has(arg)) return this.guardArguments(arg);
      const leaf = this.operand(arg);
      if (shifts && index === 1) this.guards.add(leaf.isFixnum(-1024, 1024));
      else if (shifts && typeOf(args[1]).low < 0 && !fitsWord(arg))
        this.guards.add(`isUnsignedWord(${leaf})`);
      else this.guards.add(bitsTest(types.INTEGER, `${leaf}`, leaf.type));
    });
  }

  /** The halves of an argument, as names or literals. */
  of(node: Node): Parts {
    if (node.kind === "primitive" && this.steps.has(node)) return this.compute(node);
    const { value, type } = this.operand(node);
    if ((value.pair ?? value).stability === "variable") {
      for (const name of value.pair?.parts ?? [value.code]) this.assignable.add(name);
    }
    const parts =
      this.split.get(value.code) ??
      literalParts(node) ??
      halves.named(this.out, partsOf(this.out, value, "unsigned", type));
    this.split.set(value.code, parts);
    return parts;
  }

  /** What lies above the word, for an argument that fits one. */
  fill(node: Node, [high]: Parts): string {
    return fitsWord(node) && typeOf(node).low < 0 ? `(${high} >> 31)` : "0";
  }

  compute({ primitive, args }: PrimitiveCall): Parts {
    const { out } = this;
    const { name } = primitive.symbol;
    const first = this.of(args[0]);
    if (name === "LOGNOT") return halves.xor(out, first, ["(-1)", "(-1)"]);
    if (args.length === 1) return halves.subtract(out, ["0", "0"], first);
    if (name === "MOD") return halves.and(out, first, halves.mask(modulusWidth(args[1]) ?? 0));
    if (name !== "ASH") return (BINARY[name] ?? halves.add)(out, first, this.of(args[1]));
    const count = this.operand(args[1]);
    return halves.shift(
      out,
      this.fill(args[0], first),
      first,
      types.knownFixnum(count.type) ?? `${count}`,
    );
  }
}

/** The integer that has these halves, and is of the type. */
function joined(type: types.StaticType, parts: Parts): Expression {
  const [high, low] = parts;
  const kind = wordKind(type);
  if (kind !== undefined) return paired(kind, parts);
  if (types.isWithin(type, -(2 ** 31), 2 ** 31 - 1)) return computed(low);
  if (types.isWithin(type, 0, 2 ** 32 - 1)) return computed(`(${low} >>> 0)`);
  return computed(`(${high} * ${2 ** 32} + (${low} >>> 0))`);
}

/** `fast` emits statements and gives a value, if the guard holds. */
function guarded(
  out: Emitter,
  guard: string,
  fast: () => Expression,
  slow: () => string,
): Expression {
  if (guard === "true") return fast();
  const name = out.newName("V");
  out.line(`let ${name};`);
  out.braced(`if (${guard})`, () => out.line(`${name} = ${fast().code};`));
  out.line(`else ${name} = ${slow()};`);
  return fixed(name);
}

function emitStep(out: Emitter, call: PrimitiveCall): Expression {
  const nest = new Nest(out, call);
  const kind = wordKind(typeOf(call));
  if (kind !== undefined) {
    const parts = guardedParts(out, kind, nest.guard, () => nest.compute(call), nest.slow);
    return paired(
      kind,
      parts,
      parts.some((part) => nest.assignable.has(part)) ? "variable" : "fixed",
    );
  }
  return guarded(out, nest.guard, () => joined(integerResult(call), nest.compute(call)), nest.slow);
}

/** A word's remainder by a positive fixnum. */
function emitRemainder(out: Emitter, call: PrimitiveCall): Expression | undefined {
  if (wordKind(typeOf(call.args[0])) !== "unsigned") return undefined;
  const { operand, slow } = evaluateLeaves(out, call, () => false);
  const [word, divisor] = call.args.map(operand);
  const fast = (): Expression => {
    const [high, low] = partsOf(out, word.value, "unsigned");
    return computed(`multiplyModulo(${high} >>> 0, ${2 ** 32}, ${low} >>> 0, ${divisor})`);
  };
  return guarded(out, divisor.isFixnum(1, MODULAR_LIMIT), fast, slow);
}

const RELATIONS: Record<string, string | undefined> = {
  "=": "===",
  EQL: "===",
  "/=": "!==",
  "<": "<",
  ">": ">",
  "<=": "<=",
  ">=": ">=",
};

/** The halves of arguments that all fit words. */
function exactArguments(out: Emitter, call: PrimitiveCall): Parts[] {
  const { operand } = evaluateLeaves(out, call, () => false);
  return call.args.map(
    (arg) =>
      literalParts(arg) ??
      halves.named(out, partsOf(out, operand(arg).value, "unsigned", typeOf(arg))),
  );
}

function emitRelation(out: Emitter, call: PrimitiveCall, operator: string): Expression | undefined {
  const argumentTypes = call.args.map(typeOf);
  const unsigned = argumentTypes.every(({ low }) => low >= 0);
  if (call.args.length !== 2 || !call.args.every(fitsWord)) return undefined;
  if (!unsigned && argumentTypes.some(({ length }) => length > 63)) return undefined;
  const [left, right] = exactArguments(out, call);
  return computed(halves.relation(left, operator, right, unsigned), "boolean");
}

function emitBitTest(out: Emitter, call: PrimitiveCall): Expression | undefined {
  if (!isWord(call.args[1]) || !types.isWithin(typeOf(call.args[0]), 0, 63)) return undefined;
  const known = types.knownFixnum(typeOf(call.args[0]));
  const [[, index], [high, low]] = exactArguments(out, call);
  const half = known === undefined ? `(${index} < 32 ? ${low} : ${high})` : known < 32 ? low : high;
  return computed(`((${half} >> ${index} & 1) !== 0)`, "boolean");
}

/** The call in halves, or `undefined`, having emitted nothing, if it has nothing to do with words. */
export function emitOnWords(out: Emitter, call: PrimitiveCall): Expression | undefined {
  const narrow = (node: Node): boolean => typeOf(node).length <= 32;
  if (narrow(call) && call.args.every(narrow)) return undefined;
  if (stepName(call) !== undefined) return isWorthwhile(call) ? emitStep(out, call) : undefined;
  const { name, home } = call.primitive.symbol;
  if (home !== COMMON_LISP || call.primitive.setf || !call.args.some(isWord)) return undefined;
  const relation = RELATIONS[name];
  if (relation !== undefined) return emitRelation(out, call, relation);
  if (name === "MOD" || name === "REM") return emitRemainder(out, call);
  if (name === "LOGBITP") return emitBitTest(out, call);
  if (name === "ODDP" || name === "EVENP") {
    const [[, low]] = exactArguments(out, call);
    return computed(`((${low} & 1) ${name === "ODDP" ? "!==" : "==="} 0)`, "boolean");
  }
  if (name !== "LOGCOUNT" || typeOf(call.args[0]).low < 0) return undefined;
  const [[high, low]] = exactArguments(out, call);
  return computed(`(countHalfBits(${high}) + countHalfBits(${low}))`);
}
