/** Allocating, copying and filling runs of elements. Callers check the indexes. */
import {
  type AnyArray,
  type ElementKind,
  elementKindOf,
  elementKinds,
  isStringKind,
  LispArray,
  rowMajorGet,
  rowMajorSet,
  type Storage,
  typedVector,
} from "../../objects/array.ts";
import type { Character } from "../../objects/character.ts";
import { LispString, stringOfCharacters } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { simpleError, typeError } from "../../runtime/errors.ts";
import { NilString } from "./nil-string.ts";
import { checkRoom, outOfRoom } from "../../runtime/room.ts";

/** What all typed arrays offer. */
interface TypedStorage extends Storage {
  set(source: Storage, offset: number): void;
  subarray(start: number, end: number): Storage;
  slice(start: number, end: number): Storage;
  fill(value: Value, start: number, end: number): void;
}

export function isTyped(data: Storage): data is TypedStorage {
  return !Array.isArray(data);
}

/** V8 allows a little more in one ordinary array, and ends the process beyond that. */
const UNTYPED_LIMIT = 2 ** 27 - 1024;
/** V8 makes a longer array as a slow dictionary, unless it joins it from shorter ones. */
const FAST_LENGTH = 2 ** 25;
const LARGE = 1 << 20;
/** Below this, a loop is faster than a call of V8's own copying or filling. */
const SHORT_RUN = 32;

/** A simple vector of one element throughout. */
export function repeatedVector(size: number, element: Value): Value[] {
  if (size >= SHORT_RUN) {
    const vector = allocate(elementKinds.t, size) as Value[];
    return element === 0 ? vector : vector.fill(element);
  }
  const vector = new Array<Value>(size);
  for (let index = 0; index < size; index++) vector[index] = element;
  return vector;
}

export function allocate(kind: ElementKind, size: number): Storage {
  if (size < LARGE) return kind.allocate(size);
  const what = `an array of ${size} elements`;
  if (!isTyped(kind.allocate(0))) {
    if (size > UNTYPED_LIMIT) outOfRoom(what);
    checkRoom(size * (size > FAST_LENGTH ? 10 : 8), what);
    if (size <= FAST_LENGTH) return kind.allocate(size);
    const quarter = kind.allocate(size >> 2) as Value[];
    return quarter.concat(quarter, quarter, quarter, quarter.slice(0, size & 3));
  }
  try {
    return kind.allocate(size);
  } catch (thrown) {
    if (thrown instanceof RangeError) return outOfRoom(what);
    throw thrown;
  }
}

/** The simple vector over this storage, which it takes over. */
export function vectorOver(kind: ElementKind, data: Storage): AnyArray {
  if (kind === elementKinds.t) return data as Value[];
  if (kind === elementKinds.character) return stringOfCharacters(data as Character[]);
  if (kind === elementKinds.nil) return new NilString(data as Character[]);
  return typedVector(kind, data);
}

/** A simple vector of zeros. */
export function makeVector(kind: ElementKind, length: number): AnyArray {
  return vectorOver(kind, allocate(kind, length));
}

export function checkElement(kind: ElementKind, value: Value): Value {
  return kind === elementKinds.t || kind.accepts(value) ? value : typeError(value, kind.type);
}

/** A simple vector of these elements, which it checks. It may take the array over. */
export function vectorOfElements(kind: ElementKind, elements: Value[]): AnyArray {
  if (kind === elementKinds.t) return elements;
  for (let index = 0; index < elements.length; index++) checkElement(kind, elements[index]);
  if (isStringKind(kind)) return vectorOver(kind, elements);
  const data = allocate(kind, elements.length);
  for (let index = 0; index < elements.length; index++) data[index] = kind.store(elements[index]);
  return typedVector(kind, data);
}

/** The array at the end of a chain of displacements. */
function baseOf(array: AnyArray): AnyArray {
  let base = array;
  while (base instanceof LispArray && base.displacedTo !== undefined) base = base.displacedTo;
  return base;
}

/** Where the array's first element lies in its storage. */
export function offsetOf(array: AnyArray): number {
  let offset = 0;
  for (let at = array; at instanceof LispArray && at.displacedTo; at = at.displacedTo) {
    offset += at.displacedOffset;
  }
  return offset;
}

/** ADJUST-ARRAY can leave a displaced array reaching past the end of what it is displaced to. */
export function isBroken(object: Value): boolean {
  if (!(object instanceof LispArray) || object.displacedTo === undefined) return false;
  const base = baseOf(object);
  const room = base instanceof LispArray ? base.data.length : base.length;
  return offsetOf(object) + object.size > room;
}

export function checkIntact<Checked extends AnyArray>(array: Checked): Checked {
  if (isBroken(array)) {
    simpleError("A displaced array no longer fits in the array that it is displaced to.");
  }
  return array;
}

export function readableStorage(array: AnyArray): Readonly<Storage> {
  const base = baseOf(array);
  if (Array.isArray(base)) return base;
  return base instanceof LispString ? base.readable() : base.data;
}

export function writableStorage(array: AnyArray): Storage {
  const base = baseOf(array);
  if (Array.isArray(base)) return base;
  return base instanceof LispString ? base.writable() : base.data;
}

/** The text of a simple string, where it is at hand and has one code unit for each character. */
export function plainText(value: Value): string | undefined {
  return value instanceof LispString && value.characters === undefined ? value.text : undefined;
}

/** The caller knows that the text has no surrogates. */
export function stringOfPlainText(text: string): LispString {
  return new LispString(text, undefined, text.length);
}

/** A fresh JavaScript array of some of the elements. */
export function vectorElements(array: AnyArray, start: number, end: number): Value[] {
  if (Array.isArray(array)) return array.slice(start, end);
  const elements = repeatedVector(end - start, 0);
  for (let index = start; index < end; index++) elements[index - start] = rowMajorGet(array, index);
  return elements;
}

/** A fresh simple vector of the same element type. */
export function sliceVector(array: AnyArray, start: number, end: number): AnyArray {
  if (Array.isArray(array)) return array.slice(start, end);
  const text = plainText(array);
  if (text !== undefined) return stringOfPlainText(text.slice(start, end));
  const offset = offsetOf(array);
  const data = readableStorage(array) as TypedStorage;
  return vectorOver(elementKindOf(array), data.slice(offset + start, offset + end));
}

/** It checks each element against the target's type, and the two runs may overlap. */
export function copyElements(
  target: AnyArray,
  targetStart: number,
  source: AnyArray,
  sourceStart: number,
  count: number,
): void {
  const kind = elementKindOf(target);
  if (kind !== elementKindOf(source) || plainText(source) !== undefined) {
    const from = baseOf(target) === source ? sliceVector(source, 0, sourceStart + count) : source;
    for (let step = 0; step < count; step++) {
      const element = checkElement(kind, rowMajorGet(from, sourceStart + step));
      rowMajorSet(target, targetStart + step, element);
    }
    return;
  }
  const to = targetStart + offsetOf(target);
  const from = sourceStart + offsetOf(source);
  copyStorage(writableStorage(target), to, readableStorage(source), from, count);
}

/** Between the storage of arrays of one kind. */
export function copyStorage(
  target: Storage,
  to: number,
  source: Readonly<Storage>,
  from: number,
  count: number,
): void {
  if (Array.isArray(target) && Array.isArray(source)) {
    if (to <= from) for (let at = 0; at < count; at++) target[to + at] = source[from + at];
    else for (let at = count - 1; at >= 0; at--) target[to + at] = source[from + at];
  } else if (count < SHORT_RUN && target !== source) {
    for (let at = 0; at < count; at++) target[to + at] = source[from + at];
  } else if (isTyped(target) && isTyped(source)) {
    target.set(source.subarray(from, from + count), to);
  }
}

export function fillElements(array: AnyArray, value: Value, start: number, end: number): void {
  const kind = elementKindOf(array);
  const stored = kind.store(checkElement(kind, value));
  const offset = offsetOf(array);
  const data = writableStorage(array) as TypedStorage;
  if (end - start >= SHORT_RUN) data.fill(stored, offset + start, offset + end);
  else for (let index = start; index < end; index++) data[offset + index] = stored;
}
