/** Checking and converting single values, and reading and writing them in C's memory. */
import { endianness } from "node:os";
import {
  Character,
  character,
  DoubleFloat,
  errorOfType,
  type Integer,
  isInteger,
  isReal,
  isString,
  keyword,
  lisp,
  normalizeInteger,
  simpleError,
  SingleFloat,
  stringText,
  toDouble,
  toLispBoolean,
  toSingle,
  typeError,
  UTF_8,
  type Value,
} from "../interpreter/api.ts";
import { freeBlock } from "./allocation.ts";
import { handleOf, objectOf } from "./handles.ts";
import { native } from "./native.ts";
import { Block, checkPointer, ForeignPointer, shareAddress, windowAt } from "./pointers.ts";
import { copyToBlock, readCString } from "./strings.ts";
import {
  ADDRESS,
  FLOAT,
  type FloatType,
  type ForeignType,
  type Format,
  type IntegerType,
  mayAlias,
  sizeOf,
} from "./types.ts";

/**
 * Whose conventions an operator follows. In ECL's, a `:char` is a character, any real converts to
 * a float, and the type that is written wins over the pointer's own.
 */
export type Dialect = "uffi" | "ecl";

export function parseDialect(name: Value): Dialect {
  return name === keyword("ECL") ? "ecl" : "uffi";
}

export const LITTLE_ENDIAN = endianness() === "LE";

export function integerToC(value: Value, type: IntegerType): Integer {
  if (isInteger(value) && value >= type.low && value <= type.high) return value;
  if (type.holdsCharacters && value instanceof Character && value.code < 256) {
    return value.code > type.high ? value.code - 256 : value.code;
  }
  return typeError(value, lisp`(integer ${type.low} ${type.high})`);
}

export function floatToC(value: Value, type: FloatType, dialect: Dialect): number {
  const single = type === FLOAT;
  if (single && value instanceof SingleFloat) return value.value;
  if (!single && value instanceof DoubleFloat) return value.value;
  if (dialect === "uffi") return typeError(value, single ? "single-float" : "double-float");
  if (!isReal(value)) return typeError(value, "real");
  return single ? toSingle(value) : toDouble(value);
}

/** NIL is NULL. */
export function addressToC(value: Value): Integer {
  return value === null ? 0 : shareAddress(checkPointer(value));
}

/** The Lisp object for a number that C gave. For all that points, the number is an address. */
export function numberFromC(raw: Integer, type: ForeignType, dialect: Dialect): Value {
  const number = typeof raw === "bigint" ? normalizeInteger(raw) : raw;
  switch (type.kind) {
    case "integer":
      return dialect === "ecl" && type.holdsCharacters ? character(Number(raw) & 0xff) : number;
    case "float":
      return type === FLOAT ? new SingleFloat(Number(raw)) : new DoubleFloat(Number(raw));
    case "boolean":
      return toLispBoolean(number !== 0);
    case "object":
      return objectOf(number);
    case "cstring":
      return readCString(number);
    case "pointer":
      return new ForeignPointer(number, type.target);
    case "array":
      return new ForeignPointer(number, type);
    default:
      return null;
  }
}

/** How a value that is no structure travels. An array does so as its address. */
export function formatOf(type: ForeignType): Format {
  if (type.kind === "integer" || type.kind === "float") return type.format;
  return type.kind === "boolean" ? "uint8" : ADDRESS.format;
}

export function readNumber(address: number, format: Format): Integer {
  const { view, base } = windowAt(address);
  const at = address - base;
  switch (format) {
    case "int8":
      return view.getInt8(at);
    case "uint8":
      return view.getUint8(at);
    case "int16":
      return view.getInt16(at, LITTLE_ENDIAN);
    case "uint16":
      return view.getUint16(at, LITTLE_ENDIAN);
    case "int32":
      return view.getInt32(at, LITTLE_ENDIAN);
    case "uint32":
      return view.getUint32(at, LITTLE_ENDIAN);
    case "int64":
      return normalizeInteger(view.getBigInt64(at, LITTLE_ENDIAN));
    case "uint64":
      return normalizeInteger(view.getBigUint64(at, LITTLE_ENDIAN));
    case "float32":
      return view.getFloat32(at, LITTLE_ENDIAN);
    case "float64":
      return view.getFloat64(at, LITTLE_ENDIAN);
  }
}

function writeNumber(address: number, format: Format, number: Integer): void {
  const { view, base } = windowAt(address);
  const at = address - base;
  switch (format) {
    case "int8":
    case "uint8":
      return view.setUint8(at, Number(number));
    case "int16":
    case "uint16":
      return view.setUint16(at, Number(number), LITTLE_ENDIAN);
    case "int32":
    case "uint32":
      return view.setUint32(at, Number(number), LITTLE_ENDIAN);
    case "int64":
    case "uint64":
      return view.setBigUint64(at, BigInt(number), LITTLE_ENDIAN);
    case "float32":
      return view.setFloat32(at, Number(number), LITTLE_ENDIAN);
    case "float64":
      return view.setFloat64(at, Number(number), LITTLE_ENDIAN);
  }
}

function sizeInPlace(type: ForeignType): number {
  if (type.kind !== "void") return type.kind === "array" ? (type.size ?? 0) : sizeOf(type);
  return simpleError("A pointer to :VOID needs WITH-CAST-POINTER, or a type, to be followed.");
}

/** The value at a distance from the pointer. A structure or an array is a pointer to its place. */
export function readValue(
  pointer: ForeignPointer,
  distance: number,
  type: ForeignType,
  dialect: Dialect,
): Value {
  // C often allocates less than a whole aggregate, so its parts are checked as they are used.
  if (type.kind === "record" || type.kind === "array") {
    return pointer.derive(pointer.reach(distance, 0), type);
  }
  const address = pointer.reach(distance, sizeInPlace(type));
  return numberFromC(readNumber(address, formatOf(type)), type, dialect);
}

/** The copies of strings that were stored into C's own memory, by the address of their place. */
const strayStrings = new Map<number, Block>();

/** C gets a copy of a Lisp string, which lasts until its place is stored into again or freed. */
function writeCString({ region }: ForeignPointer, address: number, value: Value): void {
  const copy = isString(value) ? copyToBlock(stringText(value), UTF_8) : undefined;
  if (copy === undefined && value !== null && !(value instanceof ForeignPointer)) {
    typeError(value, "(or string null foreign-pointer)");
  }
  const stored = copy?.start ?? addressToC(value);
  const copies =
    region instanceof Block ? (region.strings ??= new Map<number, Block>()) : strayStrings;
  const earlier = copies.get(address);
  if (earlier?.start === stored) return;
  // If C has changed the place, it has taken the earlier copy over.
  if (earlier?.start === readNumber(address, ADDRESS.format)) freeBlock(earlier);
  if (copy === undefined) copies.delete(address);
  else {
    copy.shared = true;
    copies.set(address, copy);
  }
  writeNumber(address, ADDRESS.format, stored);
}

/** The address of a whole structure or array of the type, to be copied. */
export function aggregateAddress(value: Value, type: ForeignType): number {
  const source = checkPointer(value);
  if (!mayAlias(source.pointee, type)) wrongPointee(source, type);
  return source.reach(0, sizeOf(type));
}

export function wrongPointee(value: Value, wanted: ForeignType): never {
  return errorOfType(
    "type-error",
    { datum: value, "expected-type": lisp`null` },
    "~s does not point to ~s. If that is meant, use WITH-CAST-POINTER.",
    value,
    wanted.specifier,
  );
}

export function writeValue(
  pointer: ForeignPointer,
  distance: number,
  type: ForeignType,
  dialect: Dialect,
  value: Value,
): void {
  const address = pointer.reach(distance, sizeInPlace(type));
  switch (type.kind) {
    case "integer":
      return writeNumber(address, type.format, integerToC(value, type));
    case "float":
      return writeNumber(address, type.format, floatToC(value, type, dialect));
    case "boolean":
      return writeNumber(address, "uint8", value === null ? 0 : 1);
    case "object":
      return writeNumber(address, ADDRESS.format, handleOf(value));
    case "cstring":
      return writeCString(pointer, address, value);
    case "pointer":
      return writeNumber(address, ADDRESS.format, addressToC(value));
    default:
      return native().memmove(address, aggregateAddress(value, type), sizeOf(type));
  }
}
