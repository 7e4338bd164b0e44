/** Allocating and freeing, with C's own allocator so that either side may free. */
import { errorOfType, onShutdown, simpleError } from "../interpreter/api.ts";
import { native } from "./native.ts";
import { Block, ForeignPointer, FREED } from "./pointers.ts";
import type { ForeignType } from "./types.ts";

/** By address: the live blocks, and those in quarantine. */
const blocks = new Map<number, Block>();

/**
 * Small freed blocks wait here before C gets them back. Meanwhile their addresses cannot be given
 * out again, so a second free is caught even through a pointer that has been to C and back.
 */
const quarantine: (Block | undefined)[] = new Array<undefined>(256).fill(undefined);
const LARGEST_QUARANTINED = 4096;
let oldest = 0;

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
}

let cancelShutdown: (() => void) | undefined;

/** Filled with zeros. */
export function allocateBlock(size: number): Block {
  const start = Number.isSafeInteger(size) ? native().calloc(1, Math.max(size, 1)) : 0;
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
  if (released !== undefined) giveBack(released);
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
  pointer.region = FREED;
  pointer.dropElements();
}
