/**
 * Shifts and logical operations. JavaScript's own work on the low 32 bits of any fixnum, so an
 * expression whose result is masked to 32 bits or fewer is computed in them throughout.
 */
import { COMMON_LISP } from "../../objects/package.ts";
import type { Emitter } from "../emit/emitter.ts";
import { allOf, choice, computed, type Expression } from "../emit/expression.ts";
import { type Node, type PrimitiveCall, typeOf } from "../tree.ts";
import * as types from "../lattice.ts";
import type { StaticType } from "../lattice.ts";
import { unlessOverflow } from "./arithmetic.ts";
import { defineOpenCoder, evaluateLeaves, type Operand, operandsOf } from "./coder.ts";
import { fixnumsOf, INTEGER_RESULTS, withLength, wordLength } from "./numeric-types.ts";

const INTEGER = types.ofBits(types.INTEGER);
const UNSIGNED_32 = 2 ** 32 - 1;
const SIGNED_32 = 2 ** 31 - 1;

/** The number of bits, if the mask is from 1 to 32 low ones. */
export function maskWidth(mask: number): number | undefined {
  const width = Math.log2(mask + 1);
  return Number.isInteger(width) && width >= 1 && width <= 32 && 2 ** width === mask + 1
    ? width
    : undefined;
}

const LOGICAL_OPERATORS: Record<string, string | undefined> = {
  LOGAND: "&",
  LOGIOR: "|",
  LOGXOR: "^",
};

/** The name of the call, if its low 32 bits follow from those of its arguments, or it is a shift. */
function modularName(node: Node): string | undefined {
  if (node.kind !== "primitive" || node.primitive.setf) return undefined;
  const { name, home } = node.primitive.symbol;
  if (home !== COMMON_LISP || (name !== "LOGNOT" && node.args.length !== 2)) return undefined;
  if (name !== "ASH")
    return ["+", "-", "*", "LOGNOT"].includes(name) || LOGICAL_OPERATORS[name] ? name : undefined;
  const count = typeOf(node.args[1]);
  return count.high > 0 && count.low < 32 ? name : undefined;
}

/**
 * A call that keeps the low `width` bits of its argument `at`. If every leaf of that argument is a
 * fixnum, nothing wider than 32 bits is made.
 */
export function emitMasked(
  out: Emitter,
  call: PrimitiveCall,
  at: number,
  width: number,
): Expression {
  const fused = new Map<Node, string>();
  const fuse = (node: Node): void => {
    const name = modularName(node);
    if (name === undefined || node.kind !== "primitive") return;
    fused.set(node, name);
    // A shift that may go right needs all of its argument.
    if (name !== "ASH") node.args.forEach(fuse);
    else if (typeOf(node.args[1]).low >= 0) fuse(node.args[0]);
  };
  fuse(call.args[at]);
  const { operand, slow } = evaluateLeaves(out, call, (node) => fused.has(node));
  const guards = new Set<string>();
  const shifted = ([integer, distance]: Node[]): string => {
    const count = operand(distance);
    guards.add(count.isFixnum(-31, 31));
    const left = `(${lowBits(integer)} << ${count})`;
    if (count.type.low >= 0) return left;
    guards.add(isUnsigned32(operand(integer)));
    return `(${count} >= 0 ? ${left} : ${operand(integer)} >>> -${count} | 0)`;
  };
  const signed = (code: string, node: Node): string =>
    fused.has(node) || types.isWithin(typeOf(node), -1 - SIGNED_32, SIGNED_32)
      ? code
      : `(${code} | 0)`;
  const lowBits = (node: Node): string => {
    const name = fused.get(node);
    if (node.kind === "constant" && typeof node.value === "bigint")
      return `(${BigInt.asIntN(32, node.value)})`;
    if (name === undefined || node.kind !== "primitive") {
      guards.add(operand(node).isFixnum());
      return `${operand(node)}`;
    }
    if (name === "ASH") return shifted(node.args);
    const [left, right] = node.args.map(lowBits);
    if (name === "LOGNOT") return `(~${left})`;
    if (name === "*") return `Math.imul(${left}, ${right})`;
    const logical = LOGICAL_OPERATORS[name];
    return logical
      ? `(${left} ${logical} ${right})`
      : `(${signed(left, node.args[0])} ${name} ${signed(right, node.args[1])} | 0)`;
  };
  const low = lowBits(call.args[at]);
  const code = width === 32 ? `(${low} >>> 0)` : `(${low} & ${2 ** width - 1})`;
  return computed(choice(allOf(...guards), code, slow));
}

/** The least `2^n - 1` that is no smaller than the bound. */
function allOnes(bound: number): number {
  let ones = 0;
  while (ones < bound && ones < types.SAFE) ones = ones * 2 + 1;
  return ones < bound ? Infinity : ones;
}

function logicalType(name: string, args: StaticType[]): StaticType {
  if (args.length !== 2 || args.some(({ bits }) => (bits & types.INTEGER) === 0)) return INTEGER;
  const natural = args.filter(({ low }) => low >= 0);
  if (name === "LOGAND" && natural.length > 0) {
    return types.integerRange(
      0,
      Math.min(...natural.map(({ high }) => high)),
      Math.min(...natural.map(({ length }) => length)),
    );
  }
  const ones = allOnes(Math.max(...args.flatMap(({ low, high }) => [high, -1 - low])));
  return types.integerRange(natural.length === 2 ? 0 : -1 - ones, ones, wordLength(...args));
}

function isUnsigned32(operand: Operand): string {
  if (types.isWithin(operand.type, 0, UNSIGNED_32)) return "true";
  const fixnum = operand.isFixnum();
  return fixnum === "false" ? fixnum : allOf(fixnum, `(${operand} >>> 0 === ${operand})`);
}

for (const [name, operator] of Object.entries(LOGICAL_OPERATORS)) {
  defineOpenCoder(name, {
    type: (args) => logicalType(name, args),
    emit: (out, call) => {
      if (call.args.length !== 2) return undefined;
      for (const at of name === "LOGAND" ? [0, 1] : []) {
        const width = maskWidth(types.knownFixnum(typeOf(call.args[1 - at])) ?? 0);
        if (width !== undefined) return emitMasked(out, call, at, width);
      }
      const { args, slow } = operandsOf(out, call);
      const code = `(${args[0]} ${operator} ${args[1]})`;
      if (args.every(({ type }) => types.isWithin(type, -1 - SIGNED_32, SIGNED_32)))
        return computed(code);
      // One unsigned argument of LOGAND clears all the high bits of the other.
      const cleared =
        name === "LOGAND" && args.some(({ type }) => types.isWithin(type, 0, UNSIGNED_32));
      const guards = args.map((arg) => (cleared ? arg.isFixnum() : isUnsigned32(arg)));
      const highs = args.map((arg) => `${arg} / ${2 ** 32}`).join(` ${operator} `);
      const natural = args.every(({ type }) => types.isWithin(type, 0, types.SAFE));
      const wide = natural ? (): string => `((${highs}) * ${2 ** 32} + (${code} >>> 0))` : slow;
      return computed(choice(allOf(...guards), `(${code} >>> 0)`, wide));
    },
  });
}

defineOpenCoder("lognot", {
  type: ([integer]) => types.integerRange(-1 - integer.high, -1 - integer.low, wordLength(integer)),
  emit: (out, call) => {
    const {
      args: [integer],
      slow,
    } = operandsOf(out, call);
    return computed(
      choice(integer.isFixnum(-types.SAFE, types.SAFE - 1), `(-1 - ${integer})`, slow),
    );
  },
});

function shiftedType(integer: StaticType, count: StaticType): StaticType {
  if ((integer.bits & count.bits & types.INTEGER) === 0) return INTEGER;
  if (count.low === count.high && count.low <= 0 && count.low > -types.SAFE) {
    const scale = 2 ** Math.max(count.low, -64);
    return types.integerRange(
      Math.floor(integer.low * scale),
      Math.floor(integer.high * scale),
      wordLength(integer) > 64 ? Infinity : Math.max(integer.length + count.low, 0),
    );
  }
  const distance = Math.max(count.high, 0);
  const length = (integer.length <= 32 ? integer.length : wordLength(integer)) + distance;
  return withLength(INTEGER_RESULTS["*"](integer, { low: 0, high: 2 ** distance }), length);
}

defineOpenCoder("ash", {
  type: ([integer, count]) => shiftedType(integer, count),
  emit: (out, call) => {
    const {
      args: [integer, count],
      slow,
    } = operandsOf(out, call);
    const known = types.knownFixnum(count.type);
    if (known === undefined) {
      const right = allOf(isUnsigned32(integer), count.isFixnum(-31, 0));
      const left = allOf(integer.isFixnum(), count.isFixnum(0, 30));
      const shiftLeft = (): string =>
        unlessOverflow(left, `${integer} * (1 << ${count})`, INTEGER, slow);
      return computed(choice(right, `(${integer} >>> (0 - ${count}))`, shiftLeft));
    }
    if (Math.abs(known) > 53) return computed(slow());
    if (known >= 0 && known < 32 && types.isFixnum(integer.type)) {
      const shifted = `${integer} << ${known}`;
      if (types.isWithin(typeOf(call), -1 - SIGNED_32, SIGNED_32)) return computed(`(${shifted})`);
      if (types.isWithin(typeOf(call), 0, UNSIGNED_32)) return computed(`((${shifted}) >>> 0)`);
    }
    if (known >= 0) {
      const result = INTEGER_RESULTS["*"](fixnumsOf(integer.type), {
        low: 2 ** known,
        high: 2 ** known,
      });
      return computed(
        unlessOverflow(integer.isFixnum(), `(${integer} * ${2 ** known})`, result, slow, known < 8),
      );
    }
    const wide = (): string =>
      choice(integer.isFixnum(), `floorQuotient(${integer}, ${2 ** -known})`, slow);
    if (known < -31) return computed(wide());
    if (types.isWithin(integer.type, -1 - SIGNED_32, SIGNED_32))
      return computed(`(${integer} >> ${-known})`);
    return computed(choice(isUnsigned32(integer), `(${integer} >>> ${-known})`, wide));
  },
});

defineOpenCoder("logbitp", {
  emit: (out, call) => {
    const {
      args: [index, integer],
      slow,
    } = operandsOf(out, call);
    const high = index.type.low >= 32;
    const half = high ? `Math.floor(${integer} / ${2 ** 32})` : integer;
    const guard = allOf(index.isFixnum(0, high ? 63 : 31), integer.isFixnum());
    return computed(choice(guard, `((${half} >> ${index} & 1) !== 0)`, slow), "boolean");
  },
});

defineOpenCoder("logcount", {
  type: ([{ length }]) => types.integerRange(0, length <= 64 ? length : types.SAFE),
  emit: (out, call) => {
    const {
      args: [integer],
      slow,
    } = operandsOf(out, call);
    return computed(choice(isUnsigned32(integer), `countHalfBits(${integer} | 0)`, slow));
  },
});

defineOpenCoder("load-byte", {
  type: ([size]) => types.integerRange(0, Infinity, Math.max(size.high, 0)),
  emit: (out, call) => {
    const {
      args: [size, position, integer],
      slow,
    } = operandsOf(out, call);
    const guard = allOf(size.isFixnum(0, 30), position.isFixnum(0, 31), isUnsigned32(integer));
    return computed(choice(guard, `(${integer} >>> ${position} & (1 << ${size}) - 1)`, slow));
  },
});
