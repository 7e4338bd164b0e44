/** Reading and writing one element. */
import {
  type AnyArray,
  dimensionsOf,
  elementKindOf,
  elementKinds,
  isArray,
  isString,
  LispArray,
  rowMajorGet,
  rowMajorSet,
} from "../../objects/array.ts";
import { arrayToList } from "../../objects/cons.ts";
import { LispString } from "../../objects/string.ts";
import { lisp } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { checkInteger } from "../../runtime/checks.ts";
import { errorOfType, simpleError, typeError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { checkElement, checkIntact } from "./storage.ts";

export function checkArray(value: Value): AnyArray {
  return isArray(value) ? checkIntact(value) : typeError(value, "array");
}

export function totalSize(array: AnyArray): number {
  return array instanceof LispArray ? array.size : array.length;
}

/** `what` reads "a list of length". */
export function indexError(index: Value, limit: number, what: string): never {
  const initargs = { datum: index, "expected-type": lisp`(integer 0 (${limit}))` };
  return errorOfType("type-error", initargs, "Invalid index ~s for ~a ~d.", index, what, limit);
}

function checkRowMajorIndex(array: AnyArray, index: Value): number {
  const size = totalSize(array);
  if (typeof index === "number" && index >= 0 && index < size) return index;
  return indexError(index, size, "an array of size");
}

function checkRank(array: AnyArray, subscripts: readonly Value[]): readonly number[] {
  const dimensions = dimensionsOf(array);
  if (dimensions.length === subscripts.length) return dimensions;
  const message = "An array of rank ~d cannot take the subscripts ~:s.";
  return simpleError(message, dimensions.length, arrayToList(subscripts));
}

function rowMajorIndex(array: AnyArray, subscripts: readonly Value[]): number {
  if (subscripts.length === 1 && !(array instanceof LispArray && array.dimensions.length !== 1)) {
    return checkRowMajorIndex(array, subscripts[0]);
  }
  const dimensions = checkRank(array, subscripts);
  let index = 0;
  for (let axis = 0; axis < dimensions.length; axis++) {
    const subscript = subscripts[axis];
    if (typeof subscript !== "number" || subscript < 0 || subscript >= dimensions[axis]) {
      return indexError(subscript, dimensions[axis], `axis ${axis} of an array, of size`);
    }
    index = index * dimensions[axis] + subscript;
  }
  return index;
}

/** The caller checks the index. */
export function storeElement(array: AnyArray, index: number, value: Value): Value {
  rowMajorSet(array, index, checkElement(elementKindOf(array), value));
  return value;
}

export function checkBitArray(value: Value): LispArray {
  if (value instanceof LispArray && value.kind === elementKinds.bit) return checkIntact(value);
  return typeError(value, "(array bit)");
}

function checkSimpleBitArray(value: Value): AnyArray {
  if (value instanceof LispArray && value.kind === elementKinds.bit && value.simple) return value;
  return typeError(value, "(simple-array bit)");
}

function checkSimpleVector(value: Value): AnyArray {
  return Array.isArray(value) ? value : typeError(value, "simple-vector");
}

function checkAnyString(value: Value): AnyArray {
  return isString(value) ? checkIntact(value) : typeError(value, "string");
}

function checkSimpleString(value: Value): AnyArray {
  return value instanceof LispString ? value : typeError(value, "simple-string");
}

type ArrayCheck = (value: Value) => AnyArray;

function defineSubscriptAccessor(name: string, check: ArrayCheck, returns?: string): void {
  defineFunction(
    name,
    "array &rest subscripts",
    (object: Value, subscripts: Value[]) => {
      const array = check(object);
      return rowMajorGet(array, rowMajorIndex(array, subscripts));
    },
    { returns },
  );
  defineFunction(
    `(setf ${name})`,
    "value array &rest subscripts",
    (value: Value, object: Value, subscripts: Value[]) => {
      const array = check(object);
      return storeElement(array, rowMajorIndex(array, subscripts), value);
    },
    { returns },
  );
}

function defineIndexAccessor(name: string, check: ArrayCheck, returns?: string): void {
  defineFunction(
    name,
    "array index",
    (object: Value, index: Value) => {
      const array = check(object);
      return rowMajorGet(array, checkRowMajorIndex(array, index));
    },
    { returns },
  );
  defineFunction(
    `(setf ${name})`,
    "value array index",
    (value: Value, object: Value, index: Value) => {
      const array = check(object);
      return storeElement(array, checkRowMajorIndex(array, index), value);
    },
    { returns },
  );
}

defineSubscriptAccessor("aref", checkArray);
defineSubscriptAccessor("bit", checkBitArray, "bit");
defineSubscriptAccessor("sbit", checkSimpleBitArray, "bit");

/** What BIT and SBIT become with one subscript, since only a fixed lambda list can be inline. */
function defineBitAccessor(name: string, check: ArrayCheck): void {
  const fits = (array: string, index: string): string =>
    `${array} !== null && ${array}.constructor === LispArray && ${array}.kind === elementKinds.bit && ` +
    `typeof ${index} === "number" && ${index} >= 0 && ${index} < ${array}.vectorSize` +
    (check === checkBitArray ? "" : ` && ${array}.simple`);
  defineFunction(
    name,
    "array index",
    (object: Value, index: Value) => {
      const array = check(object);
      return rowMajorGet(array, rowMajorIndex(array, [index]));
    },
    { returns: "bit", inline: `(${fits("$0", "$1")} ? ($0.data[$1 >>> 5] >>> $1) & 1 : $slow)` },
  );
  defineFunction(
    `(setf ${name})`,
    "value array index",
    (value: Value, object: Value, index: Value) => {
      const array = check(object);
      return storeElement(array, rowMajorIndex(array, [index]), value);
    },
    {
      returns: "bit",
      inline:
        `(${fits("$1", "$2")} && ($0 === 0 || $0 === 1) ? ` +
        "($1.data[$2 >>> 5] = ($1.data[$2 >>> 5] & ~(1 << $2)) | ($0 << $2), $0) : $slow)",
    },
  );
}

defineBitAccessor("bit-at", checkBitArray);
defineBitAccessor("sbit-at", checkSimpleBitArray);
defineIndexAccessor("row-major-aref", checkArray);
defineIndexAccessor("svref", checkSimpleVector);
defineIndexAccessor("char", checkAnyString, "character");
defineIndexAccessor("schar", checkSimpleString, "character");

defineFunction(
  "array-row-major-index",
  "array &rest subscripts",
  (array: Value, subscripts: Value[]) => rowMajorIndex(checkArray(array), subscripts),
  { returns: "(integer 0 4294967295)" },
);

definePredicate(
  "array-in-bounds-p",
  "array &rest subscripts",
  (array: Value, subscripts: Value[]) =>
    checkRank(checkArray(array), subscripts).every((dimension, axis) => {
      const subscript = checkInteger(subscripts[axis]);
      return subscript >= 0 && subscript < dimension;
    }),
);
