/** Strings and octets, to and from C's memory. */
import {
  checkIndex,
  checkRange,
  checkString,
  defineFunction,
  elementKinds,
  type Encoding,
  type Integer,
  isVector,
  makeString,
  rowMajorGet,
  typedVector,
  typeError,
  UTF_8,
  type Value,
  vectorLength,
} from "../interpreter/api.ts";
import { allocateBlock } from "./allocation.ts";
import { decode, encode, findEncoding } from "./encodings.ts";
import { native } from "./native.ts";
import {
  Block,
  checkPointer,
  copyFromMemory,
  ForeignPointer,
  octetsAt,
  WINDOW_STEP,
  windowAt,
} from "./pointers.ts";
import { UNSIGNED_CHAR } from "./types.ts";

/** A new block that holds the text and the zero that ends it. */
export function copyToBlock(text: string, encoding: Encoding): Block {
  const octets = encode(text, encoding);
  const block = allocateBlock(octets.length + encoding.unit);
  if (octets.length > WINDOW_STEP) native().memmove(block.start, octets, octets.length);
  else octetsAt(block.start, octets.length).set(octets);
  return block;
}

/** The octets with a zero after them, in storage of their own. */
export function terminated(octets: Uint8Array, unit: number): Uint8Array {
  const copy = new Uint8Array(octets.length + unit);
  copy.set(octets);
  return copy;
}

/** How many octets stand before the first zero, but at most `most` and the rest of a block. */
function terminatedLength(pointer: ForeignPointer, unit: number, most: number): number {
  const start = pointer.reach(0, 0);
  const { region } = pointer;
  const end = Math.min(most, region instanceof Block ? region.start + region.size - start : most);
  if (unit === 1 && end === Infinity) return native().strlen(start);
  let { view, base, limit } = windowAt(start);
  for (let length = 0; length + unit <= end; length += unit) {
    if (start + length + unit - base > limit) ({ view, base, limit } = windowAt(start + length));
    const at = start + length - base;
    const code =
      unit === 1 ? view.getUint8(at) : unit === 2 ? view.getUint16(at) : view.getUint32(at);
    if (code === 0) return length;
  }
  return end;
}

function readString(
  pointer: ForeignPointer,
  encoding: Encoding,
  length: number | undefined,
  stopsAtZero: boolean,
): Value {
  if (pointer.address === 0) return null;
  const size =
    stopsAtZero || length === undefined
      ? terminatedLength(pointer, encoding.unit, length ?? Infinity)
      : length;
  return makeString(decode(octetsAt(pointer.reach(0, size), size), encoding));
}

/** A `:cstring` from C, where NULL is NIL. */
export function readCString(address: Integer): Value {
  if (address === 0) return null;
  const pointer = new ForeignPointer(address, UNSIGNED_CHAR);
  // koffi is quicker, but replaces what is not UTF-8.
  const text = native().koffi.decode.string(pointer.reach(0, 0));
  return text.includes("\ufffd") ? readString(pointer, UTF_8, undefined, true) : makeString(text);
}

defineFunction("write-foreign-string", "string encoding", (string: Value, encoding: Value) => {
  if (string === null) return new ForeignPointer(0, UNSIGNED_CHAR);
  const block = copyToBlock(checkString(string), findEncoding(encoding));
  return new ForeignPointer(block.start, UNSIGNED_CHAR, block);
});

defineFunction(
  "read-foreign-string",
  "pointer encoding length null-terminated-p",
  (pointer: Value, encoding: Value, length: Value, stops: Value) =>
    readString(
      checkPointer(pointer),
      findEncoding(encoding),
      length === null ? undefined : checkIndex(length),
      stops !== null,
    ),
);

defineFunction("measure-foreign-string", "pointer", (pointer: Value) =>
  terminatedLength(checkPointer(pointer), 1, Infinity),
);

defineFunction("read-foreign-octets", "pointer length", (pointer: Value, length: Value) => {
  const size = checkRange(length, 0, 2 ** 31 - 1);
  const source = checkPointer(pointer);
  return typedVector(elementKinds.u8, copyFromMemory(size === 0 ? 0 : source.reach(0, size), size));
});

defineFunction(
  "encode-foreign-octets",
  "string encoding null-terminate",
  (string: Value, designator: Value, terminate: Value) => {
    const encoding = findEncoding(designator);
    const octets = encode(checkString(string), encoding);
    return typedVector(elementKinds.u8, terminated(octets, terminate === null ? 0 : encoding.unit));
  },
);

defineFunction("decode-foreign-octets", "octets encoding", (vector: Value, encoding: Value) => {
  if (!isVector(vector)) return typeError(vector, "vector");
  const octets = new Uint8Array(vectorLength(vector));
  for (let index = 0; index < octets.length; index++) {
    octets[index] = checkRange(rowMajorGet(vector, index), 0, 255);
  }
  return makeString(decode(octets, findEncoding(encoding)));
});
