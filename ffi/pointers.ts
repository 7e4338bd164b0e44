/**
 * Pointers, and how JavaScript sees C's memory. A view from koffi is slow to make, so the address
 * space is cut into windows, each viewed once. Windows overlap by half: whatever starts in one and
 * is no longer than `WINDOW_STEP` ends in it too. A window grows when a large array starts in it.
 */
import {
  BuiltInObject,
  defineBuiltInType,
  elementKinds,
  type Integer,
  type LispArray,
  type Storage,
  typedVector,
  normalizeInteger,
  printToText,
  simpleError,
  typeError,
  type Value,
} from "../interpreter/api.ts";
import { native } from "./native.ts";
import type { ForeignType } from "./types.ts";

export const WINDOW_STEP = 2 ** 20;
/** No view is longer, so that an offset into one is a small integer. */
const WIDEST_WINDOW = 2 ** 30;
/** No system maps the first page, so an address in it comes from NULL. */
const FIRST_ADDRESS = 4096;

export type NumericArray = ArrayBufferView & Storage;

/** One stretch of memory, seen as bytes and as Lisp vectors of floats. */
interface Views {
  readonly view: DataView;
  readonly floats: { readonly float32: LispArray; readonly float64: LispArray };
}

function viewsOf(buffer: ArrayBuffer): Views {
  const float32 = typedVector(elementKinds.single, new Float32Array(buffer));
  const float64 = typedVector(elementKinds.double, new Float64Array(buffer));
  return { view: new DataView(buffer), floats: { float32, float64 } };
}

const NO_VIEW = viewsOf(new ArrayBuffer(0));
const NO_ELEMENTS = new Uint8Array(0);
export const NO_FORMAT = -1;

/**
 * What is known of the memory around a pointer. Generated code reads its fields directly.
 * The bare class stands for C's own memory, of unknown extent.
 */
export class Region {
  view: DataView;
  floats: Views["floats"];
  /** The address of the view's first byte. */
  readonly base: number;
  /** How much of the view may be used. It is 0 where nothing may. */
  limit: number;
  live = true;
  /** Whether C may know the address. */
  shared = false;

  constructor({ view, floats }: Views, base: number, limit: number) {
    this.view = view;
    this.floats = floats;
    this.base = base;
    this.limit = limit;
  }

  /** Lengthens the view, if it can, so that generated code reaches what lies before `end`. */
  widen(end: number): void {
    const needed = end - this.base;
    if (needed <= this.limit || needed > WIDEST_WINDOW || this.limit === 0) return;
    this.limit = 2 ** Math.ceil(Math.log2(needed));
    ({ view: this.view, floats: this.floats } = viewsOf(
      native().koffi.view(BigInt(this.base), this.limit),
    ));
  }
}

/** Of NULL, and of addresses too high to be memory. */
const NOWHERE = new Region(NO_VIEW, 0, 0);
/** Of a pointer from C that Lisp has freed. */
export const FREED = new Region(NO_VIEW, 0, 0);
FREED.live = false;

const windows = new Map<number, Region>();

let latest = NOWHERE;

export function windowAt(address: number): Region {
  const distance = address - latest.base;
  if (distance >= 0 && distance < WINDOW_STEP && latest !== NOWHERE) return latest;
  const index = Math.floor(address / WINDOW_STEP);
  let window = windows.get(index);
  if (window === undefined) {
    const base = Math.max(index * WINDOW_STEP, FIRST_ADDRESS);
    const views = viewsOf(native().koffi.view(BigInt(base), 2 * WINDOW_STEP));
    windows.set(index, (window = new Region(views, base, 2 * WINDOW_STEP)));
  }
  return (latest = window);
}

const MOST_VIEWERS = 16;

/** Memory that Lisp allocated, so that its extent and its end of life are known. */
export class Block extends Region {
  readonly start: number;
  readonly size: number;
  /** Where the garbage collector owns the memory, what holds it. */
  readonly storage: Uint8Array | undefined;
  /** The copies of the strings stored into it as `:cstring`, by the address of their place. */
  strings: Map<number, Block> | undefined = undefined;
  /** False once it is freed through a pointer from C, which may have reallocated it in place. */
  keptSize = true;
  /** The pointers whose `elements` must go when the block does. */
  private viewers: ForeignPointer[] | undefined = undefined;

  constructor(start: number, size: number, storage?: Uint8Array) {
    const window = windowAt(start);
    super(window, window.base, Math.min(window.limit, start + size - window.base));
    this.start = start;
    this.size = size;
    this.storage = storage;
  }

  override widen(end: number): void {
    if (end - this.base <= this.limit || !this.live) return;
    const window = windowAt(this.base);
    window.widen(Math.min(this.start + this.size, this.base + WIDEST_WINDOW));
    if (window.base !== this.base) return;
    ({ view: this.view, floats: this.floats } = window);
    this.limit = Math.min(window.limit, this.start + this.size - this.base);
  }

  addViewer(pointer: ForeignPointer): void {
    if ((this.viewers ??= []).push(pointer) > MOST_VIEWERS) this.viewers.shift()?.dropElements();
  }

  expire(): void {
    this.live = false;
    this.limit = 0;
    if (this.viewers !== undefined) for (const viewer of this.viewers) viewer.dropElements();
  }
}

/** Generated code reads its fields directly. */
export class ForeignPointer implements BuiltInObject {
  declare readonly address: Integer;
  declare readonly pointee: ForeignType;
  declare region: Region;
  /** The address, from the start of the region's view. */
  declare readonly offset: number;
  /** For a pointer in use as an array of numbers, a typed array over them, and its format. */
  declare elements: NumericArray;
  declare elementFormat: number;
  /** `elements` as a Lisp vector, where they are floats. */
  declare vector: LispArray | null;
  /** How often it has been indexed without `elements`. */
  declare uses: number;

  /** A pointer into a block keeps the block as its region. */
  constructor(address: Integer, pointee: ForeignType, block?: Region) {
    const mapped = typeof address === "number" && address >= FIRST_ADDRESS;
    const region = block ?? (mapped ? windowAt(address) : NOWHERE);
    this.address = address;
    this.pointee = pointee;
    this.region = region;
    // Far into a large block it only has to be past the limit.
    this.offset = mapped ? Math.min(address - region.base, WIDEST_WINDOW) | 0 : 0;
    this.elements = NO_ELEMENTS;
    this.elementFormat = NO_FORMAT;
    this.vector = null;
    this.uses = 0;
  }

  get className(): string {
    return "FOREIGN-POINTER";
  }

  describe(): string {
    const digits = this.address.toString(16).toUpperCase();
    return `#x${digits} to ${printToText(this.pointee.specifier, true)}`;
  }

  get isFreed(): boolean {
    return !this.region.live;
  }

  dropElements(): void {
    this.elements = NO_ELEMENTS;
    this.elementFormat = NO_FORMAT;
    this.vector = null;
    this.uses = 0;
  }

  /** A pointer to something at `address` in the same memory. */
  derive(address: Integer, pointee: ForeignType): ForeignPointer {
    const { region } = this;
    const keeps = region instanceof Block || region === FREED;
    return new ForeignPointer(address, pointee, keeps ? region : undefined);
  }

  /** The address of the `size` bytes that lie `distance` from here, which must be fit to use. */
  reach(distance: number, size: number): number {
    const { address, region } = this;
    if (address === 0) simpleError("There is nothing to read or write through a NULL pointer.");
    if (this.isFreed) simpleError("~s points to memory that has been freed.", this);
    const target = Number(address) + distance;
    if (region instanceof Block) {
      if (target < region.start || target + size > region.start + region.size) {
        const message = "~d byte~:p at offset ~d from ~s would be outside the ~d allocated.";
        simpleError(message, size, normalizeInteger(BigInt(distance)), this, region.size);
      }
    } else if (region === NOWHERE || target < FIRST_ADDRESS || !Number.isSafeInteger(target)) {
      simpleError("Offset ~d from ~s is not in memory.", normalizeInteger(BigInt(distance)), this);
    }
    return target;
  }
}

// Not `extends`, which would make each allocation call a second constructor.
Object.setPrototypeOf(ForeignPointer.prototype, BuiltInObject.prototype);
defineBuiltInType("foreign-pointer");

export function checkPointer(value: Value): ForeignPointer {
  return value instanceof ForeignPointer ? value : typeError(value, "foreign-pointer");
}

/** The address, for C to keep. */
export function shareAddress(pointer: ForeignPointer): Integer {
  if (pointer.isFreed) simpleError("~s points to memory that has been freed.", pointer);
  pointer.region.shared = true;
  return pointer.address;
}

export function copyFromMemory(address: number, size: number): Uint8Array {
  const octets = new Uint8Array(size);
  if (size > 0) native().memmove(octets, address, size);
  return octets;
}

/** The memory itself where one window holds it, and otherwise a copy. For reading at once. */
export function octetsAt(address: number, size: number): Uint8Array {
  if (size > WINDOW_STEP) return copyFromMemory(address, size);
  const { view, base } = windowAt(address);
  return new Uint8Array(view.buffer, address - base, size);
}
