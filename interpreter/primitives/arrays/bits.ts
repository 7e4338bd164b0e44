/** Logical operations on bit arrays. */
import { type AnyArray, elementKinds, type LispArray } from "../../objects/array.ts";
import { arrayToList } from "../../objects/cons.ts";
import { T } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { simpleError } from "../../runtime/errors.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { checkBitArray } from "./access.ts";
import { type BitOperation, combineBits } from "./bit-runs.ts";
import { createArray } from "./creation.ts";
import { bitRun } from "./storage.ts";

const NOT = -1;

function conjunction(left: number, right: number, result: number): BitOperation {
  return { exclusive: false, left, right, result };
}

const OPERATIONS = {
  and: conjunction(0, 0, 0),
  ior: conjunction(NOT, NOT, NOT),
  xor: { exclusive: true, left: 0, right: 0, result: 0 },
  eqv: { exclusive: true, left: 0, right: 0, result: NOT },
  nand: conjunction(0, 0, NOT),
  nor: conjunction(NOT, NOT, 0),
  andc1: conjunction(NOT, 0, 0),
  andc2: conjunction(0, NOT, 0),
  orc1: conjunction(0, NOT, NOT),
  orc2: conjunction(NOT, 0, NOT),
};

function checkSameShape({ dimensions: ours }: LispArray, object: Value): LispArray {
  const array = checkBitArray(object);
  const theirs = array.dimensions;
  if (ours.length !== theirs.length || ours.some((size, axis) => size !== theirs[axis])) {
    const message = "Bit arrays of dimensions ~:s and ~:s cannot be combined.";
    simpleError(message, arrayToList(ours), arrayToList(theirs));
  }
  return array;
}

function combine(operation: BitOperation, first: Value, second: Value, result: Optional): AnyArray {
  const model = checkBitArray(first);
  const other = checkSameShape(model, second);
  const target =
    result === undefined || result === null
      ? createArray(elementKinds.bit, model.dimensions, true)
      : checkSameShape(model, result === T ? model : result);
  combineBits(operation, bitRun(target, 0), bitRun(model, 0), bitRun(other, 0), model.size);
  return target;
}

for (const [name, operation] of Object.entries(OPERATIONS)) {
  defineFunction(
    `bit-${name}`,
    "bit-array-1 bit-array-2 &optional result",
    (first: Value, second: Value, result: Optional) => combine(operation, first, second, result),
  );
}

defineFunction("bit-not", "bit-array &optional result", (array: Value, result: Optional) =>
  combine(OPERATIONS.nand, array, array, result),
);
