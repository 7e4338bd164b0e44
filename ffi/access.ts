/**
 * DEREF-POINTER, DEREF-ARRAY and GET-SLOT-VALUE in full. `open-coding.ts` has their direct reads.
 * As on SBCL, UFFI goes by the pointer's own type, and uses the written one only for `:void`.
 */
import {
  arrayToList,
  BuiltInObject,
  stringDesignator,
  defineFunction,
  elementKinds,
  typedVector,
  simpleError,
  typeError,
  type Value,
} from "../interpreter/api.ts";
import { native } from "./native.ts";
import {
  Block,
  checkPointer,
  type ForeignPointer,
  NO_FORMAT,
  type NumericArray,
  WINDOW_STEP,
  windowAt,
} from "./pointers.ts";
import { parseType } from "./specifiers.ts";
import {
  type Field,
  type ForeignType,
  type Format,
  FORMATS,
  innermost,
  rankOf,
  sizeOf,
  sizeOfFormat,
  VOID,
} from "./types.ts";
import { type Dialect, LITTLE_ENDIAN, parseDialect, readValue, writeValue } from "./values.ts";

type ArrayMaker = new (buffer: ArrayBufferLike, offset: number, length: number) => NumericArray;

/** A 64-bit integer is two elements, which generated code joins without making a `bigint`. */
const TYPED_ARRAYS: Record<Format, ArrayMaker & { readonly BYTES_PER_ELEMENT: number }> = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: Int32Array,
  uint64: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

const LARGEST_VIEW = 2 ** 31 - 8;

/** Gives a pointer to numbers a typed array over its block, or over at least `count` of them. */
export function attachElements(pointer: ForeignPointer, count: number): void {
  const { address, region } = pointer;
  const type = innermost(pointer.pointee);
  pointer.uses = 0;
  if (type.kind !== "integer" && type.kind !== "float") return;
  const size = sizeOfFormat(type.format);
  if (!LITTLE_ENDIAN || typeof address !== "number" || address % size !== 0) return;
  const wanted =
    region instanceof Block
      ? region.start + region.size - address
      : Math.max(WINDOW_STEP, 2 * count * size);
  const bytes = Math.floor(Math.min(wanted, LARGEST_VIEW) / size) * size;
  if (bytes <= pointer.elements.byteLength) return;
  const { view, base, limit } = windowAt(address);
  const Typed = TYPED_ARRAYS[type.format];
  const length = bytes / Typed.BYTES_PER_ELEMENT;
  if (region instanceof Block && pointer.elementFormat === NO_FORMAT) region.addViewer(pointer);
  pointer.elements =
    address - base + bytes <= limit
      ? new Typed(view.buffer, address - base, length)
      : new Typed(native().koffi.view(BigInt(address), bytes), 0, length);
  pointer.elementFormat = FORMATS.indexOf(type.format);
  if (type.kind !== "float") return;
  const kind = type.format === "float32" ? elementKinds.single : elementKinds.double;
  pointer.vector = typedVector(kind, pointer.elements);
}

/** A typed array costs about as much as this many accesses without one. */
const USES_BEFORE_ELEMENTS = 4;

/** The element of the type in DEREF-ARRAY. Programs write the array, a pointer or the element. */
export function elementOf(written: ForeignType): ForeignType {
  if (written.kind === "array") return written.element;
  if (written.kind !== "pointer" || written.target === VOID) return written;
  const { target } = written;
  return target.kind === "array" ? target.element : target;
}

/** The structure that the type written in GET-SLOT-VALUE is, or points to. */
export function recordOf(written: ForeignType): ForeignType {
  return innermost(written.kind === "pointer" ? written.target : written);
}

/** `memory` is CFFI's: the written type, at an offset in bytes. */
export type Operator = "pointer" | "array" | "slot" | "memory";

export function parseOperator(name: Value): Operator {
  const text = stringDesignator(name);
  if (text === "MEMORY") return "memory";
  return text === "ARRAY" ? "array" : text === "SLOT" ? "slot" : "pointer";
}

/** One use of an accessor, with the type that was written there. */
export class Access extends BuiltInObject {
  readonly operator: Operator;
  readonly dialect: Dialect;
  private readonly written: ForeignType;
  /** The pointee for which a direct read was compiled, if that is still right. */
  expected: ForeignType | null = null;
  /** The slot, where it is constant. */
  slot: Value = null;

  constructor(operator: Operator, dialect: Dialect, written: ForeignType) {
    super();
    this.operator = operator;
    this.dialect = dialect;
    this.written = written;
  }

  get className(): string {
    return "FOREIGN-ACCESS";
  }

  /** A pointer to an array also points to its first element: the written rank says which. */
  private follow({ pointee }: ForeignPointer, written: ForeignType): ForeignType {
    if (this.dialect === "ecl" || pointee === VOID) return written;
    let type = pointee;
    while (type.kind === "array" && rankOf(type) > rankOf(written)) type = type.element;
    return type;
  }

  /** `key` is the index, the offset or the slot's name. */
  private locate(pointer: ForeignPointer, key: Value): Field {
    const { operator, written } = this;
    if (operator === "pointer") return { type: this.follow(pointer, written), offset: 0 };
    if (operator === "memory") {
      if (typeof key !== "number") return typeError(key, "fixnum");
      const size = sizeOf(written);
      pointer.region.widen(pointer.reach(key, size) + size);
      return { type: written, offset: key };
    }
    if (operator === "array") {
      if (typeof key !== "number") return typeError(key, "fixnum");
      const type = this.follow(pointer, elementOf(written));
      const offset = key * sizeOf(type);
      if (++pointer.uses >= USES_BEFORE_ELEMENTS) {
        pointer.reach(offset, 0);
        attachElements(pointer, key + 1);
      }
      return { type, offset };
    }
    const own = innermost(pointer.pointee);
    const complete = own.kind === "record" && own.size !== undefined;
    const record = complete && this.dialect === "uffi" ? own : recordOf(written);
    if (record.kind !== "record") {
      return simpleError("~s is not a foreign structure or union.", record.specifier);
    }
    const message = "The foreign type ~s has no slot ~s. Its slots are ~:s.";
    return (
      record.fields.get(key) ??
      simpleError(message, record.name, key, arrayToList([...record.fields.keys()]))
    );
  }

  read(value: Value, key: Value): Value {
    const pointer = checkPointer(value);
    const { type, offset } = this.locate(pointer, key);
    return readValue(pointer, offset, type, this.dialect);
  }

  write(stored: Value, value: Value, key: Value): Value {
    const pointer = checkPointer(value);
    const { type, offset } = this.locate(pointer, key);
    writeValue(pointer, offset, type, this.dialect, stored);
    return stored;
  }
}

export function makeAccess(operator: Value, dialect: Value, type: Value): Access {
  return new Access(parseOperator(operator), parseDialect(dialect), parseType(type));
}

export function checkAccess(value: Value): Access {
  return value instanceof Access ? value : typeError(value, "foreign-access");
}

defineFunction("make-foreign-access", "operator dialect type", makeAccess);

defineFunction("foreign-ref", "pointer access key", (pointer: Value, access: Value, key: Value) =>
  checkAccess(access).read(pointer, key),
);

defineFunction(
  "(setf foreign-ref)",
  "value pointer access key",
  (value: Value, pointer: Value, access: Value, key: Value) =>
    checkAccess(access).write(value, pointer, key),
);
