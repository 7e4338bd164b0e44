/** V8 ends the process when its heap is full, so a large allocation asks first. */
import { errorOfType } from "./errors.ts";
import { nodeModule } from "./node-modules.ts";

/** Asking costs microseconds, which only an allocation of this many bytes can hide. */
const WORTH_ASKING = 1 << 23;
/** The heap's limit counts the young generation too, which holds nothing for long. */
const USABLE_SHARE = 0.85;

export function outOfRoom(what: string): never {
  return errorOfType("storage-condition", {}, "There is not enough memory for ~a.", what);
}

/**
 * Signals a STORAGE-CONDITION if that many bytes cannot fit in the heap. What is in use now is not
 * counted, as any of it may be garbage.
 */
export function checkRoom(bytes: number, what: string): void {
  if (bytes < WORTH_ASKING) return;
  if (bytes > nodeModule("node:v8").getHeapStatistics().heap_size_limit * USABLE_SHARE)
    outOfRoom(what);
}
