/** MAKE-ARRAY and ADJUST-ARRAY. */
import {
  type AnyArray,
  dimensionsOf,
  type ElementKind,
  elementKindOf,
  elementKinds,
  isArray,
  LispArray,
  NO_FILL_POINTER,
} from "../../objects/array.ts";
import { arrayToList, isList } from "../../objects/cons.ts";
import { T } from "../../objects/symbol.ts";
import { parseForm } from "../../objects/template.ts";
import { isTrue, type Optional, orDefault, type Value } from "../../objects/value.ts";
import { checkIndex, checkRange, listToArray } from "../../runtime/checks.ts";
import { simpleError, typeError } from "../../runtime/errors.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { defineConstant } from "../../runtime/variables.ts";
import { sequenceElements, sequenceLength } from "../sequences/bounds.ts";
import { copyIntoVector } from "../sequences/copying.ts";
import { upgradedElementKind } from "../types/index.ts";
import { checkArray, storeElement, totalSize } from "./access.ts";
import { outOfRoom } from "../../runtime/room.ts";
import {
  allocate,
  capacityOf,
  checkElement,
  copyElements,
  copyStorage,
  fillElements,
  makeVector,
  repeatedVector,
} from "./storage.ts";

const RANK_LIMIT = 129;
const SIZE_LIMIT = 2 ** 32;

defineConstant("array-rank-limit", RANK_LIMIT);
defineConstant("array-dimension-limit", SIZE_LIMIT);
defineConstant("array-total-size-limit", SIZE_LIMIT);

export function checkDimension(dimension: Value): number {
  return checkRange(dimension, 0, SIZE_LIMIT - 1);
}

function parseDimensions(designator: Value): number[] {
  if (!isList(designator)) return [checkDimension(designator)];
  const dimensions = listToArray(designator) as number[];
  for (let axis = 0; axis < dimensions.length; axis++) checkDimension(dimensions[axis]);
  checkRange(dimensions.length, 0, RANK_LIMIT - 1);
  return dimensions;
}

function sizeOf(dimensions: readonly number[]): number {
  let size = 1;
  for (const dimension of dimensions) size = dimension === 0 ? 0 : size * dimension;
  return size < SIZE_LIMIT ? size : outOfRoom(`an array of dimensions (${dimensions.join(" ")})`);
}

/** An array of zeros. One that is not simple is adjustable. */
export function createArray(kind: ElementKind, dimensions: number[], simple: boolean): AnyArray {
  if (simple && dimensions.length === 1) return makeVector(kind, dimensions[0]);
  return new LispArray(kind, dimensions, allocate(kind, sizeOf(dimensions)), simple);
}

/**
 * Arrays that others are displaced to. Their storage never shrinks, so that the others stay within
 * it whatever ADJUST-ARRAY does.
 */
const displacementTargets = new WeakSet<AnyArray>();

function createDisplaced(
  kind: ElementKind,
  dimensions: number[],
  object: Value,
  offsetArgument: Optional,
): LispArray {
  const target = checkArray(object);
  const offset = checkIndex(orDefault(offsetArgument, 0));
  if (elementKindOf(target) !== kind) {
    const message = "An array of ~s cannot be displaced to an array of ~s.";
    simpleError(message, parseForm(kind.type), parseForm(elementKindOf(target).type));
  }
  if (offset + sizeOf(dimensions) > totalSize(target)) {
    const message = "An array of size ~d does not fit at offset ~d of an array of size ~d.";
    simpleError(message, sizeOf(dimensions), offset, totalSize(target));
  }
  if (target instanceof LispArray && !target.simple) displacementTargets.add(target);
  const array = new LispArray(kind, dimensions, kind.allocate(0), false);
  array.reshape(dimensions, array.data, target, offset);
  return array;
}

/** Stores nested sequences from `index` on, and returns the index after them. */
function storeContents(array: AnyArray, contents: Value, axis: number, index: number): number {
  const dimensions = dimensionsOf(array);
  if (axis === dimensions.length) {
    storeElement(array, index, contents);
    return index + 1;
  }
  const length = sequenceLength(contents);
  if (length !== dimensions[axis]) {
    const message = "The initial contents have ~d element~:p on axis ~d, where the array has ~d.";
    simpleError(message, length, axis, dimensions[axis]);
  }
  if (axis === dimensions.length - 1) {
    copyIntoVector(array, index, contents, length);
    return index + length;
  }
  let next = index;
  for (const part of sequenceElements(contents)) next = storeContents(array, part, axis + 1, next);
  return next;
}

function initialise(zeros: AnyArray, kind: ElementKind, element: Optional): void {
  if (element === undefined || (element === 0 && kind.accepts(0))) return;
  fillElements(zeros, element, 0, totalSize(zeros));
}

/** A new array from the arguments that MAKE-ARRAY and ADJUST-ARRAY have in common. */
function buildArray(
  kind: ElementKind,
  dimensions: number[],
  simple: boolean,
  element: Optional,
  contents: Optional,
  displacedTo: Optional,
  offset: Optional,
): AnyArray {
  const displaced = displacedTo !== undefined && displacedTo !== null;
  if (Number(element !== undefined) + Number(contents !== undefined) + Number(displaced) > 1) {
    simpleError("Only one of :INITIAL-ELEMENT, :INITIAL-CONTENTS and :DISPLACED-TO may be given.");
  }
  if (displaced) return createDisplaced(kind, dimensions, displacedTo, offset);
  if (offset !== undefined && offset !== 0) {
    simpleError(":DISPLACED-INDEX-OFFSET needs :DISPLACED-TO.");
  }
  const array = createArray(kind, dimensions, simple);
  if (contents !== undefined) storeContents(array, contents, 0, 0);
  else initialise(array, kind, element);
  return array;
}

function parseFillPointer(fillPointer: Optional, dimensions: readonly number[]): number {
  if (fillPointer === undefined || fillPointer === null) return NO_FILL_POINTER;
  if (dimensions.length !== 1) simpleError("Only a vector can have a fill pointer.");
  return fillPointer === T ? dimensions[0] : checkRange(fillPointer, 0, dimensions[0]);
}

/** Compiled code calls this where the element type is constant. */
export function makeSimpleVector(kind: ElementKind, size: number, element: Optional): AnyArray {
  const length = checkDimension(size);
  if (kind === elementKinds.t) return repeatedVector(length, orDefault(element, 0));
  const vector = makeVector(kind, length);
  initialise(vector, kind, element);
  return vector;
}

function makeArray(
  shape: Value,
  elementType: Optional,
  element: Optional,
  contents: Optional,
  adjustable: Optional,
  fillPointer: Optional,
  displacedTo: Optional,
  offset: Optional,
): AnyArray {
  const kind = elementType === undefined ? elementKinds.t : upgradedElementKind(elementType);
  const ordinary = adjustable === undefined && fillPointer === undefined && contents === undefined;
  if (ordinary && typeof shape === "number" && displacedTo === undefined && offset === undefined) {
    return makeSimpleVector(kind, shape, element);
  }
  const dimensions = parseDimensions(shape);
  const active = parseFillPointer(fillPointer, dimensions);
  const simple = !isTrue(adjustable) && active === NO_FILL_POINTER;
  const array = buildArray(kind, dimensions, simple, element, contents, displacedTo, offset);
  if (array instanceof LispArray) array.fillPointer = active;
  return array;
}

/** Copies the elements whose subscripts are valid in both arrays. */
function copyCommonPart(target: AnyArray, source: AnyArray): void {
  const [ours, theirs] = [dimensionsOf(target), dimensionsOf(source)];
  const copyFrom = (axis: number, to: number, from: number): void => {
    const count = axis === ours.length ? 1 : Math.min(ours[axis], theirs[axis]);
    if (axis >= ours.length - 1) return copyElements(target, to, source, from, count);
    for (let step = 0; step < count; step++) {
      copyFrom(axis + 1, (to + step) * ours[axis + 1], (from + step) * theirs[axis + 1]);
    }
  };
  copyFrom(0, 0, 0);
}

function adjustedFillPointer(array: AnyArray, given: Optional, dimensions: number[]): number {
  const current = array instanceof LispArray ? array.fillPointer : NO_FILL_POINTER;
  if (isTrue(given)) {
    if (current === NO_FILL_POINTER) typeError(array, "(satisfies array-has-fill-pointer-p)");
    return parseFillPointer(given, dimensions);
  }
  if (current !== NO_FILL_POINTER && current > dimensions[0]) {
    const message = "A vector whose fill pointer is ~d cannot shrink to ~d without a new one.";
    simpleError(message, current, dimensions[0]);
  }
  return current;
}

/** Makes `array` hold what `model` does. */
function takeOver(array: LispArray, model: LispArray): void {
  let { data } = model;
  let room = totalSize(model);
  for (let at: Optional = model.displacedTo; at instanceof LispArray; at = at.displacedTo) {
    if (at === array) simpleError("An array cannot be displaced to itself.");
  }
  if (displacementTargets.has(array) && model.displacedTo === undefined) {
    room = Math.max(room, array.size, capacityOf(array));
    if (room > capacityOf(model)) {
      const larger = new LispArray(array.kind, [room], allocate(array.kind, room), true);
      copyElements(larger, 0, model, 0, model.size);
      data = larger.data;
    }
  }
  array.reshape(model.dimensions, data, model.displacedTo, model.displacedOffset);
}

/** Room to spare could take a longer vector past a limit. */
const MOST_RESERVED_FOR = 2 ** 24;

/**
 * Lengthens a vector that has its own storage. Programs add a little at a time, so that storage
 * grows by half at least, which makes their work linear.
 */
function lengthen(vector: LispArray, length: number, element: Optional): void {
  const { kind, size } = vector;
  if (element !== undefined) checkElement(kind, element);
  const reused = length <= capacityOf(vector);
  let { data } = vector;
  if (!reused) {
    data = allocate(kind, Math.max(length, size < MOST_RESERVED_FOR ? size + (size >> 1) : 0));
    copyStorage(kind, data, 0, vector.data, 0, size);
  }
  vector.reshape([length], data);
  if (element !== undefined) fillElements(vector, element, size, length);
  else if (reused) copyElements(vector, size, makeVector(kind, length - size), 0, length - size);
}

function adjustArray(
  object: Value,
  shape: Value,
  elementType: Optional,
  element: Optional,
  contents: Optional,
  fillPointer: Optional,
  displacedTo: Optional,
  offset: Optional,
): AnyArray {
  const array = isArray(object) ? object : typeError(object, "array");
  const dimensions = parseDimensions(shape);
  const kind = elementKindOf(array);
  const rank = dimensionsOf(array).length;
  if (dimensions.length !== rank) {
    simpleError(
      "An array of rank ~d cannot have the dimensions ~:s.",
      rank,
      arrayToList(dimensions),
    );
  }
  if (elementType !== undefined && upgradedElementKind(elementType) !== kind) {
    simpleError("An array of ~s cannot become one of ~s.", parseForm(kind.type), elementType);
  }
  const active = adjustedFillPointer(array, fillPointer, dimensions);
  const inPlace = array instanceof LispArray && !array.simple;
  const plain = contents === undefined && displacedTo === undefined && offset === undefined;
  if (inPlace && plain && array.vectorSize > 0 && dimensions[0] >= array.size) {
    lengthen(array, dimensions[0], element);
    array.fillPointer = active;
    return array;
  }
  const model = buildArray(kind, dimensions, !inPlace, element, contents, displacedTo, offset);
  if (contents === undefined && !isTrue(displacedTo)) copyCommonPart(model, checkArray(array));
  if (!(inPlace && model instanceof LispArray)) return model;
  takeOver(array, model);
  array.fillPointer = active;
  return array;
}

const INITIAL = "element-type initial-element initial-contents";
const PLACEMENT = "fill-pointer displaced-to displaced-index-offset";
const ARRAY = { returns: "array" };

defineFunction(
  "make-array",
  `dimensions &key ${INITIAL} adjustable ${PLACEMENT}`,
  makeArray,
  ARRAY,
);
defineFunction("adjust-array", `array dimensions &key ${INITIAL} ${PLACEMENT}`, adjustArray, ARRAY);
defineFunction("vector", "&rest objects", (objects: Value[]) => objects, {
  returns: "simple-vector",
});
