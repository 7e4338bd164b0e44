/** The parameters and result of a C function, and how each kind of value travels in a call. */
import {
  BuiltInObject,
  defineFunction,
  elementKinds,
  type Integer,
  isString,
  keyword,
  LispArray,
  listToArray,
  simpleError,
  stringText,
  typedStorageOf,
  typeError,
  UTF_8,
  type Value,
} from "../interpreter/api.ts";
import { allocateCollected } from "./allocation.ts";
import { keptAddress } from "./cstrings.ts";
import { encode } from "./encodings.ts";
import { handleOf } from "./handles.ts";
import { type KoffiType, native } from "./native.ts";
import { ForeignPointer, shareAddress } from "./pointers.ts";
import { parseType } from "./specifiers.ts";
import { terminated } from "./strings.ts";
import {
  type ForeignType,
  mayAlias,
  PRIMITIVE_TYPES,
  type RecordType,
  sizeOf,
  UNSIGNED_CHAR,
  VOID,
} from "./types.ts";
import {
  aggregateAddress,
  type Dialect,
  floatToC,
  formatOf,
  integerToC,
  numberFromC,
  parseDialect,
  wrongPointee,
} from "./values.ts";

/** All but `IN` pass the address of a cell. `OUT` and `IN-OUT` return what C leaves there. */
const DIRECTIONS = ["IN", "OUT", "IN-OUT", "COPY"] as const;

export interface Parameter {
  readonly type: ForeignType;
  readonly direction: (typeof DIRECTIONS)[number];
}

export class Signature extends BuiltInObject {
  readonly dialect: Dialect;
  readonly result: ForeignType;
  readonly parameters: readonly Parameter[];
  readonly variadic: boolean;

  constructor(dialect: Dialect, result: ForeignType, parameters: Parameter[], variadic: boolean) {
    super();
    this.dialect = dialect;
    this.result = result;
    this.parameters = parameters;
    this.variadic = variadic;
  }

  get className(): string {
    return "FOREIGN-SIGNATURE";
  }
}

export function checkSignature(value: Value): Signature {
  return value instanceof Signature ? value : typeError(value, "foreign-signature");
}

function parseParameter(parameter: Value): Parameter {
  const [specifier, written] = listToArray(parameter);
  const type = parseType(specifier);
  const direction =
    DIRECTIONS.find((name) => keyword(name) === written) ??
    typeError(written, "(member :in :out :in-out :copy)");
  if (type.kind !== "array" || direction !== "IN") sizeOf(type);
  return { type, direction };
}

// Each parameter is a list of a type and a direction.
defineFunction(
  "make-foreign-signature",
  "dialect result parameters variadic-p",
  (dialect: Value, result: Value, parameters: Value, variadic: Value) => {
    const type = parseType(result);
    if (type.kind === "record") sizeOf(type);
    const parsed = listToArray(parameters).map(parseParameter);
    return new Signature(parseDialect(dialect), type, parsed, variadic !== null);
  },
);

function* leaves(type: ForeignType, start: number): Generator<[ForeignType, number]> {
  if (type.kind === "record") {
    for (const field of type.fields.values()) yield* leaves(field.type, start + field.offset);
  } else if (type.kind === "array") {
    for (let index = 0; index < (type.length ?? 0); index++) {
      yield* leaves(type.element, start + index * sizeOf(type.element));
    }
  } else yield [type, start];
}

/** koffi cannot copy a union whole. These pieces travel in the same registers as it would. */
function unionPieces(union: RecordType): KoffiType[] {
  const { alignment } = union;
  const kinds = new Array<string>(sizeOf(union) / alignment).fill("float");
  for (const [leaf, offset] of leaves(union, 0)) {
    if (leaf.kind !== "float") kinds[Math.floor(offset / alignment)] = "uint";
  }
  return kinds.map((kind) => `${kind}${8 * alignment}`);
}

/** These have no names, as koffi has one registry of names for the whole process. */
const mirrors = new WeakMap<RecordType, KoffiType>();

function mirrorOf(type: ForeignType): KoffiType {
  const { koffi } = native();
  if (type.kind === "array") {
    const hint = type.element.kind === "record" || type.element.kind === "array" ? null : "Array";
    return koffi.array(mirrorOf(type.element), type.length ?? 0, hint);
  }
  if (type.kind !== "record") return formatOf(type);
  let mirror = mirrors.get(type);
  if (mirror === undefined) {
    if (type.size === 0) simpleError("~s is empty, and cannot be passed by value.", type.name);
    const members = [...type.fields.values()].map((field) => field.type).filter(({ size }) => size);
    const pieces = type.isUnion ? unionPieces(type) : members.map(mirrorOf);
    mirror = koffi.struct(Object.fromEntries(pieces.map((piece, index) => [`m${index}`, piece])));
    mirrors.set(type, mirror);
  }
  return mirror;
}

/** The koffi type of what comes from C. A pointer comes as a number, which needs no `bigint`. */
export function incomingType(type: ForeignType): KoffiType {
  if (type.kind === "void") return "void";
  return type.kind === "record" ? mirrorOf(type) : formatOf(type);
}

export function outgoingType(type: ForeignType): KoffiType {
  if (type.kind === "cstring") return "str";
  return type.kind === "pointer" || type.kind === "array" ? "void *" : incomingType(type);
}

/** The foreign type of the elements of each kind of Lisp array that C can share. */
const SHARED_ELEMENTS = new Map(
  (
    [
      ["UINT8-T", elementKinds.u7, elementKinds.u8],
      ["INT8-T", elementKinds.s8],
      ["UINT16-T", elementKinds.u15, elementKinds.u16],
      ["INT16-T", elementKinds.s16],
      ["UINT32-T", elementKinds.u31, elementKinds.u32],
      ["INT32-T", elementKinds.s32],
      ["UINT64-T", elementKinds.u63, elementKinds.u64],
      ["INT64-T", elementKinds.s64],
      ["FLOAT", elementKinds.single],
      ["DOUBLE", elementKinds.double],
    ] as const
  ).flatMap(([name, ...kinds]) => kinds.map((kind) => [kind, PRIMITIVE_TYPES.get(name)] as const)),
);

/** The array's own storage, from its first element on. */
export function sharedStorage(array: LispArray, target: ForeignType): Uint8Array | undefined {
  const element = SHARED_ELEMENTS.get(array.kind);
  let holder = array;
  let skipped = 0;
  for (; holder.displacedTo instanceof LispArray; holder = holder.displacedTo) {
    skipped += holder.displacedOffset;
  }
  const data = typedStorageOf(holder);
  if (element === undefined || !ArrayBuffer.isView(data)) return undefined;
  if (!mayAlias(element, target)) wrongPointee(array, target);
  const size = sizeOf(element);
  return new Uint8Array(data.buffer, data.byteOffset + skipped * size, array.size * size);
}

export function pointerToC(value: Value, target: ForeignType, dialect: Dialect): unknown {
  if (value instanceof ForeignPointer) {
    const { pointee } = value;
    const fits = pointee === target || target === VOID || dialect === "ecl";
    return fits || mayAlias(pointee, target) ? shareAddress(value) : wrongPointee(value, target);
  }
  if (value === null) return null;
  const kept = keptAddress(value);
  if (kept !== undefined) return kept;
  return (
    (value instanceof LispArray ? sharedStorage(value, target) : undefined) ??
    typeError(value, "(or foreign-pointer null (array (unsigned-byte 8)))")
  );
}

/** koffi's copy of a string ends with the call. If `lasting`, it gets octets that Lisp holds. */
export function cstringToC(value: Value, lasting: boolean): unknown {
  if (isString(value)) {
    const kept = keptAddress(value);
    if (kept !== undefined) return kept;
    const text = stringText(value);
    return lasting || !text.isWellFormed() ? terminated(encode(text, UTF_8), 1) : text;
  }
  if (value === null || value instanceof ForeignPointer) return pointerToC(value, VOID, "uffi");
  const isOctets = value instanceof LispArray && value.kind === elementKinds.u8;
  const octets = isOctets ? sharedStorage(value, UNSIGNED_CHAR) : undefined;
  return octets ? terminated(octets, 1) : typeError(value, "(or string null foreign-pointer)");
}

/** What koffi takes for a value of the type, as `outgoingType` declares it. */
export function toC(value: Value, type: ForeignType, dialect: Dialect): unknown {
  switch (type.kind) {
    case "void":
      return undefined;
    case "integer":
      return integerToC(value, type);
    case "float":
      return floatToC(value, type, dialect);
    case "boolean":
      return value === null ? 0 : 1;
    case "object":
      return handleOf(value);
    case "cstring":
      return cstringToC(value, false);
    case "pointer":
      return pointerToC(value, type.target, dialect);
    case "array":
      return pointerToC(value, type.element, dialect);
    case "record":
      return native().koffi.decode(BigInt(aggregateAddress(value, type)), mirrorOf(type));
  }
}

function isNumeric(raw: unknown): raw is Integer {
  return typeof raw === "number" || typeof raw === "bigint";
}

/** The Lisp object for what koffi gave, as `incomingType` declares it. */
export function fromC(raw: unknown, type: ForeignType, dialect: Dialect): Value {
  if (type.kind !== "record") {
    if (!isNumeric(raw)) return null;
    // koffi hands a callback its unsigned 64-bit arguments as signed ones.
    const wraps = raw < 0 && formatOf(type) === "uint64";
    return numberFromC(wraps ? BigInt.asUintN(64, BigInt(raw)) : raw, type, dialect);
  }
  const copy = allocateCollected(type, sizeOf(type));
  native().koffi.encode(BigInt(copy.address), mirrorOf(type), raw);
  return copy;
}
