/** The primitives that make, cast, inspect and free pointers. */
import {
  checkIndex,
  defineFunction,
  definePredicate,
  isString,
  normalizeInteger,
  type Value,
} from "../interpreter/api.ts";
import { attachElements } from "./access.ts";
import { allocate, freePointer } from "./allocation.ts";
import { checkPointer, ForeignPointer } from "./pointers.ts";
import { parseType } from "./specifiers.ts";
import { ADDRESS, sizeOf } from "./types.ts";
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
