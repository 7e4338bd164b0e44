/** The primitives that make, cast, inspect and free pointers. */
import {
  checkIndex,
  defineFunction,
  definePredicate,
  isInteger,
  isString,
  LispArray,
  normalizeInteger,
  simpleError,
  typeError,
  type Value,
} from "../interpreter/api.ts";
import { attachElements } from "./access.ts";
import { allocate, allocateCollected, freePointer } from "./allocation.ts";
import { native } from "./native.ts";
import { Block, checkPointer, ForeignPointer } from "./pointers.ts";
import { sharedStorage } from "./signatures.ts";
import { parseType } from "./specifiers.ts";
import { ADDRESS, POINTER_SIZE, sizeOf, VOID } from "./types.ts";
import { integerToC } from "./values.ts";

/** From this size on, an allocation is taken for an array that will be indexed. */
const LIKELY_ARRAY = 128;

// The count is NIL for one object.
defineFunction("allocate-foreign-memory", "type count", (specifier: Value, count: Value) => {
  const type = parseType(specifier);
  const isOpenArray = type.kind === "array" && type.length === undefined && count !== null;
  const unit = isOpenArray ? type.element : type;
  const size = sizeOf(unit) * (count === null ? 1 : checkIndex(count));
  const pointer = allocate(unit, size);
  if (size >= LIKELY_ARRAY) attachElements(pointer, 0);
  return pointer;
});

defineFunction("allocate-foreign-octets", "size", (size: Value) =>
  allocate(VOID, checkIndex(size)),
);

defineFunction("free-foreign-memory", "pointer", (pointer: Value) => {
  if (pointer !== null) freePointer(checkPointer(pointer));
  return null;
});

// For the WITH- macros, whose body may have freed the memory itself.
defineFunction("release-foreign-memory", "pointer", (value: Value) => {
  const pointer = checkPointer(value);
  if (!pointer.isFreed) freePointer(pointer);
  return null;
});

// A negative address is taken in two's complement, as in C's `(void *) -1`.
defineFunction("make-foreign-pointer", "address type", (address: Value, type: Value) => {
  const wraps = typeof address === "number" && address < 0;
  const unsigned = wraps ? normalizeInteger(BigInt(ADDRESS.high) + 1n + BigInt(address)) : address;
  return new ForeignPointer(integerToC(unsigned, ADDRESS), parseType(type));
});

defineFunction(
  "make-void-pointer",
  "address",
  (address: Value) => new ForeignPointer(integerToC(address, ADDRESS), VOID),
);

// Programs reach one allocation from another in this way, so a pointer that leaves its own forgets it.
defineFunction("offset-foreign-pointer", "pointer offset", (value: Value, offset: Value) => {
  const pointer = checkPointer(value);
  const { address, region } = pointer;
  if (!isInteger(offset)) return typeError(offset, "integer");
  const sum = typeof address === "number" && typeof offset === "number" ? address + offset : -1;
  if (sum < 0 || !Number.isSafeInteger(sum)) {
    const wrapped = BigInt.asUintN(8 * POINTER_SIZE, BigInt(address) + BigInt(offset));
    return new ForeignPointer(normalizeInteger(wrapped), VOID);
  }
  const leaves =
    region instanceof Block && (sum < region.start || sum > region.start + region.size);
  return leaves ? new ForeignPointer(sum, VOID) : pointer.derive(sum, VOID);
});

// The pointer keeps the array's storage from the garbage collector.
defineFunction("foreign-array-pointer", "array", (array: Value) => {
  const storage = array instanceof LispArray ? sharedStorage(array, VOID) : undefined;
  if (storage === undefined) {
    const message =
      "C can share only an array of floats or of 8, 16, 32 or 64-bit integers, not ~s.";
    return simpleError(message, array);
  }
  if (storage.length === 0) return allocateCollected(VOID, 0);
  const start = Number(native().koffi.address(storage));
  return new ForeignPointer(start, VOID, new Block(start, storage.length, storage));
});

definePredicate("foreign-pointer-p", "object", (value: Value) => value instanceof ForeignPointer, {
  inline: "$0?.pointee !== undefined",
});

defineFunction("cast-foreign-pointer", "pointer type", (value: Value, type: Value) => {
  const pointer = checkPointer(value);
  return pointer.derive(pointer.address, parseType(type));
});

defineFunction(
  "foreign-pointer-address",
  "pointer",
  (value: Value) => {
    const { address, region } = checkPointer(value);
    region.shared = true;
    return address;
  },
  { returns: "(integer 0)" },
);

// A `:cstring` is NIL or a string.
definePredicate(
  "foreign-null-p",
  "pointer",
  (value: Value) => value === null || (!isString(value) && checkPointer(value).address === 0),
  { inline: "$0?.pointee !== undefined ? $0.address === 0 : $slow" },
);
