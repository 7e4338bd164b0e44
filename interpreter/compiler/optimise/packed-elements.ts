/** The elements of simple arrays that take less or more than one place: bits, words and complexes. */
import { type ElementKind, elementKinds } from "../../objects/array.ts";
import { HIGH, LOW } from "../../objects/words.ts";
import type { Emitter } from "../emit/emitter.ts";
import {
  allOf,
  choice,
  computed,
  type Expression,
  type PairKind,
  type Parts,
} from "../emit/expression.ts";
import { assignParts, guardedParts, paired, pairKind, partsOf } from "../emit/pairs.ts";
import * as types from "../lattice.ts";
import { type Node, type PrimitiveCall, typeOf } from "../tree.ts";
import { evaluateLeaves, type Operand, operandsOf } from "./coder.ts";
import { directPlace, elementType } from "./element-places.ts";

function packedKind(array: Node): ElementKind | undefined {
  const { bits, element } = typeOf(array);
  const packed = element === elementKinds.bit || element?.paired;
  return packed && (bits & types.ARRAY) === types.OTHER_ARRAY ? element : undefined;
}

function partPlaces(array: Operand, index: string, kind: PairKind): Parts {
  const [first, second] = kind === "signed" || kind === "unsigned" ? [HIGH, LOW] : [0, 1];
  const place = (part: number): string => `${array}.data[2 * ${index}${part ? " + 1" : ""}]`;
  return [place(first), place(second)];
}

/** For the arguments of AREF. It gives `undefined`, having emitted nothing, for other arrays. */
export function emitPackedRead(out: Emitter, call: PrimitiveCall): Expression | undefined {
  const element = packedKind(call.args[0]);
  if (element === undefined) return undefined;
  const { args, slow } = operandsOf(out, call);
  const [array, ...subscripts] = args;
  const { fits, index } = directPlace(array, subscripts, false);
  const kind = pairKind(elementType(element));
  if (kind === undefined)
    return computed(choice(fits, `(${array}.data[(t = ${index}) >>> 5] >>> t & 1)`, slow));
  const parts = guardedParts(out, kind, fits, () => partPlaces(array, index, kind), slow);
  return paired(kind, parts);
}

function emitBitWrite(out: Emitter, call: PrimitiveCall): Expression {
  const { args, slow } = operandsOf(out, call);
  const [bit, array, ...subscripts] = args;
  const { fits, index } = directPlace(array, subscripts, false);
  const word = `${array}.data[t >>> 5]`;
  const store = `(t = ${index}, ${word} = ${word} & ~(1 << t) | ${bit} << t, ${bit})`;
  return computed(choice(allOf(fits, bit.isFixnum(0, 1)), store, slow));
}

/** Likewise for those of (SETF AREF), and also for a value that may not be of the element type. */
export function emitPackedWrite(out: Emitter, call: PrimitiveCall): Expression | undefined {
  const element = packedKind(call.args[1]);
  if (element === undefined) return undefined;
  const [given, held] = [typeOf(call.args[0]), elementType(element)];
  const kind = pairKind(held);
  if (kind === undefined) return emitBitWrite(out, call);
  if (given.bits !== held.bits || given.low < held.low || given.length > held.length)
    return undefined;
  const { operand, slow } = evaluateLeaves(out, call, () => false);
  const [value, array, ...subscripts] = call.args.map(operand);
  const { fits, index } = directPlace(array, subscripts, false);
  const parts = partsOf(out, value.value, kind, value.type);
  out.line(`if (${fits}) ${assignParts(partPlaces(array, index, kind), parts)} else ${slow()};`);
  return value.value;
}
