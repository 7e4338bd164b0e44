import type { Character } from "./character.ts";
import { type ElementKind, elementKinds, loadElement, putElement } from "./element-kinds.ts";
import { makeRoot } from "./root.ts";
import type { Storage } from "./storage.ts";
import { charactersToText, LispString } from "./string.ts";
import type { Value } from "./value.ts";

export { type ElementKind, elementKinds, loadElement, putElement, type Storage };

export type AnyArray = Value[] | LispString | LispArray;

export const NO_FILL_POINTER = -1;

/**
 * Every array but a simple vector (a JavaScript array) and a simple string (a `LispString`).
 * Generated code reads its fields directly. One comparison with a size there checks the rank too.
 */
export class LispArray {
  declare readonly kind: ElementKind;
  declare dimensions: number[];
  /** The total size, whatever the fill pointer. */
  declare size: number;
  /** The elements in row-major order. Empty while the array is displaced. */
  declare data: Storage;
  /** `size` for a vector whose `data[i]` is element i as it stands, and otherwise 0. */
  declare plainSize: number;
  /** The dimensions of a vector or a matrix that has its own `data`, and otherwise 0. */
  declare vectorSize: number;
  declare rows: number;
  declare columns: number;
  declare fillPointer: number;
  /** Not adjustable, not displaced, and without a fill pointer. */
  declare readonly simple: boolean;
  /** `kind` for a simple vector, and otherwise `undefined`. Nothing else has such a property. */
  declare readonly simpleVectorKind: ElementKind | undefined;
  declare displacedTo: AnyArray | undefined;
  declare displacedOffset: number;

  constructor(kind: ElementKind, dimensions: number[], data: Storage, simple: boolean) {
    this.kind = kind;
    this.dimensions = dimensions;
    this.size = 0;
    this.data = data;
    this.plainSize = this.vectorSize = this.rows = this.columns = 0;
    this.fillPointer = NO_FILL_POINTER;
    this.simple = simple;
    this.simpleVectorKind = simple && dimensions.length === 1 ? kind : undefined;
    this.displacedTo = undefined;
    this.displacedOffset = 0;
    this.reshape(dimensions, data);
  }

  /** Gives the array new dimensions, and either new storage or an array to be displaced to. */
  reshape(dimensions: number[], data: Storage, displacedTo?: AnyArray, offset = 0): void {
    let size = 1;
    for (let axis = 0; axis < dimensions.length; axis++) size *= dimensions[axis];
    this.dimensions = dimensions;
    this.size = size;
    this.data = data;
    this.displacedTo = displacedTo;
    this.displacedOffset = offset;
    const rank = displacedTo === undefined ? dimensions.length : 0;
    this.vectorSize = rank === 1 ? size : 0;
    this.plainSize = this.kind.plain ? this.vectorSize : 0;
    this.rows = rank === 2 ? dimensions[0] : 0;
    this.columns = rank === 2 ? dimensions[1] : 0;
  }
}

makeRoot(LispArray);

/** A simple vector of a numeric kind over existing storage, such as a `Uint8Array` of octets. */
export function typedVector(kind: ElementKind, data: Storage, length = data.length): LispArray {
  return new LispArray(kind, [length], data, true);
}

/** The array's own storage, as a typed array from now on if its elements are floats. */
export function typedStorageOf(array: LispArray): Storage {
  const { kind, data } = array;
  if (!Array.isArray(data) || kind.plain) return data;
  const wide = kind === elementKinds.double || kind === elementKinds.doubleComplex;
  return (array.data = (wide ? Float64Array : Float32Array).from(data));
}

export function isArray(value: Value): value is AnyArray {
  return Array.isArray(value) || value instanceof LispString || value instanceof LispArray;
}

export function isVector(value: Value): value is AnyArray {
  return (
    Array.isArray(value) ||
    value instanceof LispString ||
    (value instanceof LispArray && value.dimensions.length === 1)
  );
}

export function isVectorOf(value: Value, kind: ElementKind): value is LispArray {
  return value instanceof LispArray && value.kind === kind && value.dimensions.length === 1;
}

/** Whether vectors of the kind are strings. */
export function isStringKind(kind: ElementKind): boolean {
  return kind === elementKinds.character || kind === elementKinds.nil;
}

export function isString(value: Value): value is LispString | LispArray {
  if (!(value instanceof LispArray)) return value instanceof LispString;
  return isStringKind(value.kind) && value.dimensions.length === 1;
}

export function elementKindOf(array: AnyArray): ElementKind {
  if (array instanceof LispArray) return array.kind;
  if (Array.isArray(array)) return elementKinds.t;
  return array.holdsNothing ? elementKinds.nil : elementKinds.character;
}

export function dimensionsOf(array: AnyArray): readonly number[] {
  return array instanceof LispArray ? array.dimensions : [array.length];
}

/** The number of active elements, which a fill pointer limits. */
export function vectorLength(vector: AnyArray): number {
  if (!(vector instanceof LispArray)) return vector.length;
  return vector.fillPointer === NO_FILL_POINTER ? vector.size : vector.fillPointer;
}

/** The caller checks the index. */
export function rowMajorGet(array: AnyArray, index: number): Value {
  if (Array.isArray(array)) return array[index];
  if (array instanceof LispString) return array.get(index);
  if (array.displacedTo === undefined) return loadElement(array.kind, array.data, index);
  return rowMajorGet(array.displacedTo, index + array.displacedOffset);
}

/** The caller checks the index, and that the array's kind accepts the value. */
export function rowMajorSet(array: AnyArray, index: number, value: Value): void {
  if (Array.isArray(array)) array[index] = value;
  else if (array instanceof LispString) array.set(index, value as Character);
  else if (array.displacedTo === undefined) putElement(array.kind, array.data, index, value);
  else rowMajorSet(array.displacedTo, index + array.displacedOffset, value);
}

/** The active characters of any string. */
export function stringText(string: LispString | LispArray): string {
  if (string instanceof LispString) return string.toString();
  let base: AnyArray = string;
  let start = 0;
  for (; base instanceof LispArray && base.displacedTo !== undefined; base = base.displacedTo) {
    start += base.displacedOffset;
  }
  const end = start + vectorLength(string);
  if (base instanceof LispString) return base.slice(start, end);
  return charactersToText((base as LispArray).data as Character[], start, end);
}
