/** Allocating and freeing, with C's own allocator so that either side may free. */
import { errorOfType, onShutdown, simpleError } from "../interpreter/api.ts";
import { native } from "./native.ts";
import { Block, ForeignPointer, FREED, windowAt } from "./pointers.ts";
import type { ForeignType } from "./types.ts";

/** By address: the live blocks, those in quarantine, and the spare ones. */
const blocks = new Map<number, Block>();

/**
 * Small freed blocks wait here before C gets them back. Meanwhile their addresses cannot be given
 * out again, so a second free is caught even through a pointer that has been to C and back.
 */
const quarantine: (Block | undefined)[] = new Array<undefined>(256).fill(undefined);
const LARGEST_QUARANTINED = 4096;
let oldest = 0;

/**
 * A small block that leaves quarantine is kept for the next request of about its size, which then
 * needs no call of C. Its size was rounded up to a whole number of `GRAIN`, by which it is filed.
 */
const GRAIN = 16;
const LARGEST_SPARE = 512;
const MOST_SPARES = 16;
const spares: Block[][] = Array.from({ length: LARGEST_SPARE / GRAIN + 1 }, () => []);

function grainsOf(size: number): number {
  return Math.max(1, Math.ceil(size / GRAIN));
}

/** The address of memory that is filled with zeros, or 0 if there is none. */
function obtain(size: number): number {
  if (size > LARGEST_SPARE) return Number.isSafeInteger(size) ? native().calloc(1, size) : 0;
  const grains = grainsOf(size);
  const spare = spares[grains].pop();
  if (spare === undefined) return native().calloc(grains, GRAIN);
  const { view, base } = windowAt(spare.start);
  for (let at = 0; at < grains * GRAIN; at += 8) view.setFloat64(spare.start - base + at, 0);
  return spare.start;
}

function retire(block: Block): void {
  const alike =
    block.keptSize && block.size <= LARGEST_SPARE ? spares[grainsOf(block.size)] : undefined;
  if (alike !== undefined && alike.length < MOST_SPARES) alike.push(block);
  else giveBack(block);
}

function giveBack(block: Block): void {
  blocks.delete(block.start);
  native().free(block.start);
}

/** C may still use, or may itself have freed, what it has seen. That is left alone. */
function releaseAtShutdown(): void {
  for (const block of blocks.values()) {
    if (block.live && block.shared) continue;
    block.expire();
    giveBack(block);
  }
  quarantine.fill(undefined);
  for (const alike of spares) alike.length = 0;
}

let cancelShutdown: (() => void) | undefined;

/** Filled with zeros. */
export function allocateBlock(size: number): Block {
  const start = obtain(size);
  if (start === 0) {
    errorOfType("storage-condition", {}, "C has no room for ~a bytes.", size.toFixed(0));
  }
  cancelShutdown ??= onShutdown(releaseAtShutdown);
  const block = new Block(start, size);
  blocks.set(start, block);
  return block;
}

export function allocate(type: ForeignType, size: number): ForeignPointer {
  const block = allocateBlock(size);
  return new ForeignPointer(block.start, type, block);
}

/** Memory that lasts as long as some pointer to it does. */
export function allocateCollected(type: ForeignType, size: number): ForeignPointer {
  const storage = new Uint8Array(new ArrayBuffer(Math.max(size, 1)));
  const start = Number(native().koffi.address(storage));
  return new ForeignPointer(start, type, new Block(start, size, storage));
}

export function freeBlock(block: Block): void {
  if (!block.live) return;
  block.expire();
  block.strings?.forEach(freeBlock);
  if (block.storage !== undefined) return;
  if (block.size > LARGEST_QUARANTINED) return giveBack(block);
  const released = quarantine[oldest];
  quarantine[oldest] = block;
  oldest = (oldest + 1) % quarantine.length;
  if (released !== undefined) retire(released);
}

/** Frees memory from Lisp or from C's `malloc`. */
export function freePointer(pointer: ForeignPointer): void {
  const { address, region } = pointer;
  if (address === 0) return;
  const block = region instanceof Block ? region : blocks.get(Number(address));
  if (pointer.isFreed || block?.live === false) simpleError("~s has been freed already.", pointer);
  if (block !== undefined && block.start !== address) {
    simpleError("~s points into the middle of an allocation, and cannot be freed.", pointer);
  }
  if (block === undefined) native().free(pointer.reach(0, 0));
  else freeBlock(block);
  if (region === block) return;
  if (block !== undefined) block.keptSize = false;
  pointer.region = FREED;
  pointer.dropElements();
}
