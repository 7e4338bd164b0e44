import { Character, character } from "./character.ts";
import { DoubleFloat, isInteger, normalizeInteger, SingleFloat } from "./number.ts";
import { makeRoot } from "./root.ts";
import {
  bitAt,
  floatAllocator,
  setBitAt,
  type Storage,
  typedAllocator,
  type TypedConstructor,
  uniformAllocator,
} from "./storage.ts";
import { charactersToText, LispString } from "./string.ts";
import type { Value } from "./value.ts";
import { isLongFixnum } from "./words.ts";

export type { Storage };

/** One upgraded array element type, and how its elements are stored. */
export interface ElementKind {
  /** The type specifier, as source text. */
  readonly type: string;
  /** Whether the storage holds the Lisp objects themselves, needing no `load` or `store`. */
  readonly plain: boolean;
  /** The bounds, for an integer kind. */
  readonly range?: readonly [low: number | bigint, high: number | bigint];
  /** For the kind `bit` that is an `Int32Array` of packed bits, which `load` and `store` ignore. */
  allocate(size: number): Storage;
  accepts(value: Value): boolean;
  /** Turns what the storage holds into a Lisp object. */
  load(stored: Value): Value;
  /** Turns an accepted Lisp object into what the storage holds. */
  store(value: Value): Value;
}

const same = (value: Value): Value => value;

function plainKind(
  type: string,
  allocate: (size: number) => Storage,
  accepts: (value: Value) => boolean,
): ElementKind {
  return { type, plain: true, range: undefined, allocate, accepts, load: same, store: same };
}

function fixnumKind(type: string, low: number, high: number, Typed: TypedConstructor): ElementKind {
  const accepts = (value: Value): boolean =>
    typeof value === "number" && value >= low && value <= high;
  return { ...plainKind(type, typedAllocator(Typed), accepts), range: [low, high] };
}

function wideKind(type: string, low: bigint, high: bigint, Typed: TypedConstructor): ElementKind {
  return {
    type,
    plain: false,
    range: [low, high],
    allocate: typedAllocator(Typed),
    accepts: (value) => isInteger(value) && value >= low && value <= high,
    load: (stored) => normalizeInteger(stored as bigint),
    store: (value) => BigInt(value as number | bigint),
  };
}

function floatKind(
  type: string,
  Box: typeof SingleFloat | typeof DoubleFloat,
  Typed: TypedConstructor,
): ElementKind {
  return {
    type,
    plain: false,
    range: undefined,
    allocate: floatAllocator(Typed),
    accepts: (value) => value instanceof Box,
    load: (stored) => new Box(stored as number),
    store: (value) => (value as DoubleFloat).value,
  };
}

const allocateCharacters = uniformAllocator(character(0));
const allocateZeros = uniformAllocator(0);
const allocateWords = typedAllocator(Int32Array);

const SAFE = Number.MAX_SAFE_INTEGER;

/** In upgrading order: a type upgrades to the first kind that holds all of it. */
export const elementKinds = {
  // Its vectors are strings, so it is stored as characters are.
  nil: plainKind("nil", allocateCharacters, () => false),
  bit: {
    ...fixnumKind("bit", 0, 1, Int32Array),
    plain: false,
    allocate: (size: number): Storage => allocateWords(Math.ceil(size / 32)),
  },
  u7: fixnumKind("(unsigned-byte 7)", 0, 0x7f, Uint8Array),
  u8: fixnumKind("(unsigned-byte 8)", 0, 0xff, Uint8Array),
  s8: fixnumKind("(signed-byte 8)", -0x80, 0x7f, Int8Array),
  u15: fixnumKind("(unsigned-byte 15)", 0, 0x7fff, Uint16Array),
  u16: fixnumKind("(unsigned-byte 16)", 0, 0xffff, Uint16Array),
  s16: fixnumKind("(signed-byte 16)", -0x8000, 0x7fff, Int16Array),
  u31: fixnumKind("(unsigned-byte 31)", 0, 0x7fffffff, Uint32Array),
  u32: fixnumKind("(unsigned-byte 32)", 0, 0xffffffff, Uint32Array),
  s32: fixnumKind("(signed-byte 32)", -0x80000000, 0x7fffffff, Int32Array),
  // Fixnums live in an ordinary array, where V8 keeps the small ones as machine integers.
  u53: {
    ...fixnumKind("(unsigned-byte 53)", 0, SAFE, Float64Array),
    allocate: allocateZeros,
  },
  fixnum: {
    ...fixnumKind("fixnum", -SAFE, SAFE, Float64Array),
    // Programs that were written for other Lisps store their longer fixnums here.
    accepts: (value: Value): boolean => typeof value === "number" || isLongFixnum(value),
    allocate: allocateZeros,
  },
  u63: wideKind("(unsigned-byte 63)", 0n, 2n ** 63n - 1n, BigUint64Array),
  u64: wideKind("(unsigned-byte 64)", 0n, 2n ** 64n - 1n, BigUint64Array),
  s64: wideKind("(signed-byte 64)", -(2n ** 63n), 2n ** 63n - 1n, BigInt64Array),
  single: floatKind("single-float", SingleFloat, Float32Array),
  double: floatKind("double-float", DoubleFloat, Float64Array),
  character: plainKind("character", allocateCharacters, (value) => value instanceof Character),
  t: plainKind("t", allocateZeros, () => true),
} satisfies Record<string, ElementKind>;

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
  return (array.data = (kind === elementKinds.double ? Float64Array : Float32Array).from(data));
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

const { bit, double, single, t, u8 } = elementKinds;

/** The common kinds have a line each, so that V8 sees one class of storage at each. */
export function loadElement(kind: ElementKind, data: Storage, index: number): Value {
  if (kind === t) return data[index];
  if (kind === elementKinds.character) return data[index];
  if (kind === u8) return data[index];
  if (kind === double) return new DoubleFloat(data[index] as number);
  if (kind === single) return new SingleFloat(data[index] as number);
  if (kind === bit) return bitAt(data as Int32Array, index);
  return kind.plain ? data[index] : kind.load(data[index]);
}

/** The caller checks that the kind accepts the value. */
export function putElement(kind: ElementKind, data: Storage, index: number, value: Value): void {
  if (kind === t) data[index] = value;
  else if (kind === elementKinds.character) data[index] = value;
  else if (kind === u8) data[index] = value;
  else if (kind === bit) setBitAt(data as Int32Array, index, value as number);
  else if (kind.plain) data[index] = value;
  else data[index] = kind.store(value);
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
