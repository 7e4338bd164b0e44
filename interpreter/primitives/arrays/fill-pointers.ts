/** Vectors with a fill pointer, as stacks. */
import {
  LispArray,
  NO_FILL_POINTER,
  putElement,
  rowMajorGet,
  rowMajorSet,
} from "../../objects/array.ts";
import type { Value } from "../../objects/value.ts";
import { checkRange } from "../../runtime/checks.ts";
import { simpleError, typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { checkArray } from "./access.ts";
import { checkDimension } from "./creation.ts";
import {
  allocate,
  capacityOf,
  checkElement,
  copyStorage,
  offsetOf,
  readableStorage,
} from "./storage.ts";

export function hasFillPointer(value: Value): value is LispArray {
  return value instanceof LispArray && value.fillPointer !== NO_FILL_POINTER;
}

function checkStack(value: Value): LispArray {
  if (hasFillPointer(value)) return value;
  return typeError(value, "(and vector (satisfies array-has-fill-pointer-p))");
}

function push(value: Value, vector: LispArray): number {
  const { kind, fillPointer: index } = vector;
  const element = checkElement(kind, value);
  if (index < vector.vectorSize) putElement(kind, vector.data, index, element);
  else rowMajorSet(vector, index, element);
  vector.fillPointer = index + 1;
  return index;
}

const LEAST_EXTENSION = 16;

/** It at least doubles, whatever the extension, so that pushing stays linear. */
function extend(vector: LispArray, extension: number): void {
  const { size, kind } = vector;
  const larger = checkDimension(size + Math.max(size, extension));
  const data = allocate(kind, Math.max(larger, capacityOf(vector)));
  copyStorage(kind, data, 0, readableStorage(vector), offsetOf(vector), size);
  vector.reshape([larger], data);
}

export function vectorPushExtend(value: Value, object: Value, extension?: Value): number {
  const vector = checkStack(object);
  const least =
    extension === undefined ? LEAST_EXTENSION : checkRange(extension, 1, Number.MAX_SAFE_INTEGER);
  if (vector.fillPointer === vector.size) extend(vector, least);
  return push(value, vector);
}

const INDEX = { returns: "(integer 0 4294967295)" };

definePredicate("array-has-fill-pointer-p", "array", (array: Value) =>
  hasFillPointer(checkArray(array)),
);

defineFunction("fill-pointer", "vector", (vector: Value) => checkStack(vector).fillPointer, INDEX);

defineFunction(
  "(setf fill-pointer)",
  "index vector",
  (index: Value, object: Value) => {
    const vector = checkStack(object);
    return (vector.fillPointer = checkRange(index, 0, vector.size));
  },
  INDEX,
);

defineFunction("vector-push", "element vector", (value: Value, object: Value) => {
  const vector = checkStack(object);
  return vector.fillPointer === vector.size ? null : push(value, vector);
});

defineFunction("vector-push-extend", "element vector &optional extension", vectorPushExtend, INDEX);

defineFunction("vector-pop", "vector", (object: Value) => {
  const vector = checkStack(object);
  if (vector.fillPointer === 0) simpleError("VECTOR-POP has nothing left to pop.");
  return rowMajorGet(vector, --vector.fillPointer);
});
