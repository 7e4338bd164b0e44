/**
 * Node changes C's `errno` at any time, so Lisp has its own: it is stored into C's before each
 * call, and read back after it. A program that asks C for the address gets that of Lisp's.
 */
import { perThreadField } from "../interpreter/api.ts";
import { native } from "./native.ts";
import { Block, ForeignPointer } from "./pointers.ts";
import type { ForeignType } from "./types.ts";

const SIZE = Int32Array.BYTES_PER_ELEMENT;

export const errno = {
  own: new Int32Array(1),
  /** C's own, of which each thread has one. Reading it costs far less than `koffi.errno`. */
  cell: undefined as Int32Array | undefined,
  findCell: (): Int32Array =>
    (errno.cell = new Int32Array(native().koffi.view(native().errnoAddress(), SIZE))),
};
perThreadField(errno, "own", () => new Int32Array(1));
perThreadField(errno, "cell", () => undefined);

export function errnoPointer(target: ForeignType): ForeignPointer {
  // Asking for the buffer moves the element out of V8's heap, where its address could change.
  const storage = new Uint8Array(errno.own.buffer);
  const start = Number(native().koffi.address(storage));
  return new ForeignPointer(start, target, new Block(start, SIZE, storage));
}
