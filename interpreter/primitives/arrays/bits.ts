/** Logical operations on bit arrays, which hold one bit in each byte. */
import { type AnyArray, elementKinds, type LispArray } from "../../objects/array.ts";
import { arrayToList } from "../../objects/cons.ts";
import { T } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { simpleError } from "../../runtime/errors.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { checkBitArray } from "./access.ts";
import { createArray } from "./creation.ts";
import { offsetOf, writableStorage } from "./storage.ts";

/** Bit 2a + b of a table is the result for the bits a and b. */
const TRUTH_TABLES = {
  and: 0b1000,
  ior: 0b1110,
  xor: 0b0110,
  eqv: 0b1001,
  nand: 0b0111,
  nor: 0b0001,
  andc1: 0b0010,
  andc2: 0b0100,
  orc1: 0b1011,
  orc2: 0b1101,
};

function checkSameShape(model: LispArray, object: Value): LispArray {
  const array = checkBitArray(object);
  const [ours, theirs] = [model.dimensions, array.dimensions];
  if (ours.length !== theirs.length || ours.some((size, axis) => size !== theirs[axis])) {
    const message = "Bit arrays of dimensions ~:s and ~:s cannot be combined.";
    simpleError(message, arrayToList(ours), arrayToList(theirs));
  }
  return array;
}

function bitsOf(array: AnyArray, size: number): Uint8Array {
  const offset = offsetOf(array);
  const data = writableStorage(array) as Uint8Array;
  return offset === 0 ? data : data.subarray(offset, offset + size);
}

function wordsOf(bits: Uint8Array, count: number): Int32Array {
  return new Int32Array(bits.buffer, bits.byteOffset, count);
}

const ONE_IN_EACH_BYTE = 0x01010101;
/** Making views costs about as much as combining this many bits one at a time. */
const WORTH_WORDS = 256;

/** Combines four bits at a step, and returns how many it has done. */
function combineWords(table: number, arrays: readonly Uint8Array[], size: number): number {
  if (size < WORTH_WORDS || arrays.some((bits) => bits.byteOffset % 4 !== 0)) return 0;
  const count = size >>> 2;
  const [left, right, result] = arrays.map((bits) => wordsOf(bits, count));
  const [neither, onlyRight, onlyLeft, both] = [0, 1, 2, 3].map(
    (row) => ((table >> row) & 1) * ONE_IN_EACH_BYTE,
  );
  for (let at = 0; at < count; at++) {
    const a = left[at];
    const b = right[at];
    result[at] = (a & ((b & both) | (~b & onlyLeft))) | (~a & ((b & onlyRight) | (~b & neither)));
  }
  return count * 4;
}

function combineBits(table: number, first: Value, second: Value, destination: Optional): AnyArray {
  const model = checkBitArray(first);
  const other = checkSameShape(model, second);
  const { size } = model;
  const target =
    destination === undefined || destination === null
      ? createArray(elementKinds.bit, [...model.dimensions], true)
      : checkSameShape(model, destination === T ? model : destination);
  const [left, right, result] = [model, other, target].map((array) => bitsOf(array, size));
  for (let at = combineWords(table, [left, right, result], size); at < size; at++) {
    result[at] = (table >> (left[at] * 2 + right[at])) & 1;
  }
  return target;
}

for (const [name, table] of Object.entries(TRUTH_TABLES)) {
  defineFunction(
    `bit-${name}`,
    "bit-array-1 bit-array-2 &optional result",
    (first: Value, second: Value, result: Optional) => combineBits(table, first, second, result),
  );
}

defineFunction("bit-not", "bit-array &optional result", (array: Value, result: Optional) =>
  combineBits(TRUTH_TABLES.nor, array, array, result),
);
