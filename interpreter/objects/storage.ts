/** Making what arrays keep their elements in, and reaching one bit of a bit array's. */
import type { Value } from "./value.ts";

/** An array or a typed array, whichever the element kind allocates. */
export interface Storage {
  [index: number]: Value;
  readonly length: number;
}

export interface TypedConstructor {
  new (size: number): Storage;
  new (buffer: ArrayBuffer, offset: number, size: number): Storage;
  readonly BYTES_PER_ELEMENT: number;
}

/** V8 keeps a typed array of up to this many bytes in its own heap, where it is cheap to make. */
export const MOST_HEAP_BYTES = 64;
/** A buffer of its own costs ten times as much, so up to this size typed arrays share a slab. */
const MOST_SHARED_BYTES = 4096;
/** One surviving array keeps all of its slab, which therefore stays small. */
const SLAB_BYTES = 16384;

let slab = new ArrayBuffer(0);
let slabUsed = SLAB_BYTES;

/** The function that makes a typed array of zeros. Its `buffer` may hold other arrays too. */
export function typedAllocator(Typed: TypedConstructor): (size: number) => Storage {
  const width = Typed.BYTES_PER_ELEMENT;
  return (size) => {
    const bytes = size * width;
    if (bytes <= MOST_HEAP_BYTES || bytes > MOST_SHARED_BYTES) return new Typed(size);
    if (slabUsed + bytes > SLAB_BYTES) {
      slab = new ArrayBuffer(SLAB_BYTES);
      slabUsed = 0;
    }
    const offset = slabUsed;
    slabUsed += (bytes + 15) & ~15;
    return new Typed(slab, offset, size);
  };
}

/** Points, colours and 4-by-4 matrices are made by the million. */
const MOST_UNTYPED_FLOATS = 16;

/**
 * Like `typedAllocator`, but a few floats go into an ordinary array, which V8 makes five times as
 * fast and also keeps unboxed. What needs their octets asks for `typedStorageOf`.
 */
export function floatAllocator(Typed: TypedConstructor): (size: number) => Storage {
  const allocateTyped = typedAllocator(Typed);
  // An array that has held a fraction stays one of doubles, as its copies are.
  const zeros = Array.from({ length: MOST_UNTYPED_FLOATS }, () => 0.5).fill(0);
  return (size) =>
    size > 0 && size <= MOST_UNTYPED_FLOATS ? zeros.slice(0, size) : allocateTyped(size);
}

export function filledVector<Item extends Value>(size: number, item: Item): Item[] {
  return new Array<Item>(size).fill(item);
}

const MODEL_SIZE = 1024;

/** The function that makes an array of one item throughout. Copying is faster than filling. */
export function uniformAllocator(item: Value): (size: number) => Storage {
  let model: Value[] | undefined;
  return (size) =>
    size > MODEL_SIZE
      ? filledVector(size, item)
      : (model ??= filledVector(MODEL_SIZE, item)).slice(0, size);
}

/** Bits are packed into words, from the low end of the first. Those past the last mean nothing. */
export function bitAt(words: Int32Array, index: number): number {
  return (words[index >>> 5] >>> index) & 1;
}

export function setBitAt(words: Int32Array, index: number, bit: number): void {
  words[index >>> 5] = (words[index >>> 5] & ~(1 << index)) | (bit << index);
}
