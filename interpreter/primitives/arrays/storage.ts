/** Allocating, copying and filling runs of elements. Callers check the indexes. */
import {
  type AnyArray,
  type ElementKind,
  elementKindOf,
  elementKinds,
  isStringKind,
  LispArray,
  loadElement,
  putElement,
  rowMajorGet,
  type Storage,
  typedVector,
} from "../../objects/array.ts";
import { Character } from "../../objects/character.ts";
import { isFloat } from "../../objects/number.ts";
import { filledVector, MOST_HEAP_BYTES } from "../../objects/storage.ts";
import {
  LispString,
  LONG_STRING,
  stringOfCharacters,
  stringOfOctets,
} from "../../objects/string.ts";
import { unitCount } from "../../objects/text.ts";
import type { Value } from "../../objects/value.ts";
import { simpleError, typeError } from "../../runtime/errors.ts";
import { type BitRun, copyBits, fillBits } from "./bit-runs.ts";
import { copyIntoOctets, fillOctets, octetsToChange } from "./long-strings.ts";
import { NilString } from "./nil-string.ts";
import { checkRoom, outOfRoom } from "../../runtime/room.ts";

/** What all typed arrays offer. */
interface TypedStorage extends Storage {
  set(source: Storage, offset: number): void;
  subarray(start: number, end: number): Storage;
  copyWithin(to: number, start: number, end: number): void;
  reverse(): void;
  readonly byteLength: number;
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
const SHORT_OCTETS = 80;

/** A simple vector of one element throughout. */
export function repeatedVector(size: number, element: Value): Value[] {
  if (size >= SHORT_RUN) {
    if (element !== 0 && size < LARGE) return filledVector(size, element);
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
function vectorOver(kind: ElementKind, data: Storage, length: number): AnyArray {
  if (kind === elementKinds.t) return data as Value[];
  if (kind === elementKinds.character) return stringOfCharacters(data as Character[]);
  if (kind === elementKinds.nil) return new NilString(data as Character[]);
  return typedVector(kind, data, length);
}

/** How many elements the array's own storage has room for. */
export function capacityOf({ kind, data }: LispArray): number {
  if (kind.paired) return data.length / 2;
  return kind === elementKinds.bit ? data.length * 32 : data.length;
}

/** Node cuts the smaller ones from a slab. */
function zeroOctets(length: number): Buffer {
  if (length >= Buffer.poolSize >>> 1) return Buffer.alloc(length);
  const octets = Buffer.allocUnsafe(length);
  fillOctets(octets, 0, 0, length);
  return octets;
}

/** A simple vector of zeros. */
export function makeVector(kind: ElementKind, length: number): AnyArray {
  if (kind === elementKinds.character && length >= LONG_STRING && length <= FAST_LENGTH) {
    // It needs this room once it holds a wide character.
    if (length >= LARGE) checkRoom(length * 8, `an array of ${length} elements`);
    return stringOfOctets(zeroOctets(length));
  }
  return vectorOver(kind, allocate(kind, length), length);
}

export function checkElement(kind: ElementKind, value: Value): Value {
  if (kind === elementKinds.t) return value;
  if (kind === elementKinds.character && value instanceof Character) return value;
  if (kind === elementKinds.u8 && typeof value === "number" && (value & 255) === value)
    return value;
  return kind.accepts(value) ? value : typeError(value, kind.type);
}

/** A simple vector of these elements, which it checks. It may take the array over. */
export function vectorOfElements(kind: ElementKind, elements: Value[]): AnyArray {
  if (kind === elementKinds.t) return elements;
  for (let index = 0; index < elements.length; index++) checkElement(kind, elements[index]);
  const { length } = elements;
  if (isStringKind(kind)) return vectorOver(kind, elements, length);
  const data = allocate(kind, length);
  for (let index = 0; index < length; index++) putElement(kind, data, index, elements[index]);
  return typedVector(kind, data, length);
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
  const room = base instanceof LispArray ? capacityOf(base) : base.length;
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

/** The bits of a bit array, from an index on. */
export function bitRun(array: AnyArray, index: number): BitRun {
  return { words: writableStorage(array) as Int32Array, start: offsetOf(array) + index };
}

/** The text of a simple string, where it is at hand and has one code unit for each character. */
export function plainText(value: Value): string | undefined {
  if (!(value instanceof LispString)) return undefined;
  const { text } = value;
  return text !== undefined && unitCount(text) === value.length ? text : undefined;
}

/** The caller knows that each code unit of the text is a character. */
export function stringOfPlainText(text: string): LispString {
  return new LispString(text, undefined, unitCount(text));
}

/** A fresh JavaScript array of some of the elements. */
export function vectorElements(array: AnyArray, start: number, end: number): Value[] {
  if (Array.isArray(array)) return array.slice(start, end);
  const elements = allocate(elementKinds.t, end - start) as Value[];
  for (let index = start; index < end; index++) elements[index - start] = rowMajorGet(array, index);
  return elements;
}

/** A fresh simple vector of the same element type. */
export function sliceVector(array: AnyArray, start: number, end: number): AnyArray {
  if (Array.isArray(array)) return array.slice(start, end);
  const base = baseOf(array);
  const from = offsetOf(array) + start;
  const count = end - start;
  if (base instanceof LispString && (base.octets !== undefined || plainText(base) !== undefined))
    return stringOfPlainText(base.slice(from, from + count));
  const kind = elementKindOf(array);
  const data = readableStorage(base);
  if (Array.isArray(data) && !kind.paired)
    return vectorOver(kind, data.slice(from, from + count), count);
  const copy = allocate(kind, count);
  copyStorage(kind, copy, 0, data, from, count);
  return typedVector(kind, copy, count);
}

/** It checks each element against the target's type, and the two runs may overlap. */
export function copyElements(
  target: AnyArray,
  targetStart: number,
  source: AnyArray,
  sourceStart: number,
  count: number,
): void {
  if (count === 0) return;
  if (target instanceof LispArray && source instanceof LispArray) {
    const { kind, data, vectorSize } = target;
    if (kind === source.kind && vectorSize > 0 && source.vectorSize > 0)
      return copyStorage(kind, data, targetStart, source.data, sourceStart, count);
  }
  const kind = elementKindOf(target);
  const to = targetStart + offsetOf(target);
  const [base, from] = [baseOf(source), sourceStart + offsetOf(source)];
  const octets = octetsToChange(baseOf(target));
  if (octets !== undefined && copyIntoOctets(octets, to, base, from, count) === count) return;
  const data = writableStorage(target);
  if (kind === elementKinds.character && base instanceof LispString && !base.characters) {
    for (let at = 0; at < count; at++) data[to + at] = base.get(from + at);
  } else if (kind === elementKindOf(source)) {
    copyStorage(kind, data, to, readableStorage(base), from, count);
  } else {
    for (let at = 0; at < count; at++) {
      putElement(kind, data, to + at, checkElement(kind, rowMajorGet(source, sourceStart + at)));
    }
  }
}

/** A loop that stored other objects too would have V8 box the floats of an ordinary array. */
function copyFloats(
  target: Storage,
  to: number,
  source: Readonly<Storage>,
  from: number,
  count: number,
): void {
  if (to <= from) for (let at = 0; at < count; at++) target[to + at] = source[from + at];
  else for (let at = count - 1; at >= 0; at--) target[to + at] = source[from + at];
}

/** Between the storage of arrays of one kind. */
export function copyStorage(
  kind: ElementKind,
  target: Storage,
  to: number,
  source: Readonly<Storage>,
  from: number,
  count: number,
): void {
  if (kind.paired) copyStorage(elementKinds.double, target, 2 * to, source, 2 * from, 2 * count);
  else if (!(isTyped(target) && isTyped(source))) {
    if (!kind.plain) copyFloats(target, to, source, from, count);
    else if (to <= from) for (let at = 0; at < count; at++) target[to + at] = source[from + at];
    else for (let at = count - 1; at >= 0; at--) target[to + at] = source[from + at];
  } else if (kind === elementKinds.bit) {
    const run = (words: Storage, start: number): BitRun => ({ words: words as Int32Array, start });
    copyBits(run(target, to), run(source, from), count);
  } else if (count === source.length) target.set(source, to);
  else if (target === source) target.copyWithin(to, from, from + count);
  else if (
    count >= (kind === elementKinds.u8 ? SHORT_OCTETS : SHORT_RUN) &&
    source.byteLength > MOST_HEAP_BYTES
  ) {
    // A view of a shorter one would first move it out of the heap.
    target.set(source.subarray(from, from + count), to);
  } else if (kind === elementKinds.u8) {
    for (let at = 0; at < count; at++) target[to + at] = source[from + at];
  } else for (let at = 0; at < count; at++) target[to + at] = source[from + at];
}

/** V8 stores fast what it knows is no pointer, so the commonest elements have loops of their own. */
function fillUntyped(data: Value[], element: Value, start: number, end: number): void {
  let at = start;
  // Each step tests what kind of array V8 has made of it, however many elements it stores.
  if (element === null) {
    for (; at + 3 < end; at += 4) data[at] = data[at + 1] = data[at + 2] = data[at + 3] = null;
  } else if (element === 0) {
    for (; at + 3 < end; at += 4) data[at] = data[at + 1] = data[at + 2] = data[at + 3] = 0;
  }
  if (end - at >= SHORT_RUN) data.fill(element, at, end);
  else for (; at < end; at++) data[at] = element;
}

/** Stores one, and then doubles the run. */
function fillPairs(
  kind: ElementKind,
  data: TypedStorage,
  element: Value,
  start: number,
  end: number,
): void {
  kind.store(data, start, element);
  for (let done = 1; start + done < end; done *= 2) {
    const count = Math.min(done, end - start - done);
    data.copyWithin(2 * (start + done), 2 * start, 2 * (start + count));
  }
}

export function fillElements(array: AnyArray, value: Value, start: number, end: number): void {
  const kind = elementKindOf(array);
  const element = checkElement(kind, value);
  const offset = offsetOf(array);
  if (element instanceof Character && element.code < 256) {
    const octets = octetsToChange(baseOf(array));
    if (octets !== undefined) return fillOctets(octets, element.code, offset + start, offset + end);
  }
  const data = writableStorage(array) as TypedStorage;
  if (kind === elementKinds.bit) {
    fillBits(bitRun(array, 0).words, element as number, offset + start, offset + end);
  } else if (Array.isArray(data) && kind.plain) {
    fillUntyped(data, element, offset + start, offset + end);
  } else if (end - start >= SHORT_RUN) {
    if (kind.paired) fillPairs(kind, data, element, offset + start, offset + end);
    else data.fill(isFloat(element) ? element.value : element, offset + start, offset + end);
  } else if (isFloat(element)) {
    for (let index = offset + start; index < offset + end; index++) data[index] = element.value;
  } else
    for (let index = start; index < end; index++) putElement(kind, data, offset + index, element);
}

/** Reverses the active elements in place. */
export function reverseElements(vector: AnyArray, length: number): void {
  const kind = elementKindOf(vector);
  const octets = octetsToChange(vector);
  if (octets !== undefined) return void octets.reverse();
  const data = writableStorage(vector) as TypedStorage;
  if (length === data.length && kind !== elementKinds.bit && !kind.paired) return data.reverse();
  for (let low = offsetOf(vector), high = low + length - 1; low < high; low++, high--) {
    const element = loadElement(kind, data, low);
    putElement(kind, data, low, loadElement(kind, data, high));
    putElement(kind, data, high, element);
  }
}
