/** Foreign types and their layout. Equal types are one object, so they compare with `===`. */
import {
  BuiltInObject,
  type Integer,
  keyword,
  lisp,
  type LispSymbol,
  normalizeInteger,
  simpleError,
  type Value,
} from "../interpreter/api.ts";

export const POINTER_SIZE = process.arch === "ia32" || process.arch === "arm" ? 4 : 8;
const WIDEST_ALIGNMENT = process.arch === "ia32" && process.platform !== "win32" ? 4 : 8;

/** How numbers lie in memory, by koffi's names. Generated code knows each by its position here. */
export const FORMATS = [
  ...["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"],
  ...["float32", "float64"],
] as const;
export type Format = (typeof FORMATS)[number];

export function sizeOfFormat(format: Format): number {
  return Number(format.replace(/\D+/, "")) / 8;
}

abstract class TypeBase extends BuiltInObject {
  /** In bytes. `undefined` for `:void`, an array of no length, or a structure not yet defined. */
  size: number | undefined = undefined;
  alignment = 1;
  pointerType: PointerType | undefined = undefined;
  arrayTypes: Map<number | undefined, ArrayType> | undefined = undefined;

  get className(): string {
    return "FOREIGN-TYPE";
  }

  /** The type as a user would write it. */
  abstract get specifier(): Value;

  protected occupy(size: number): void {
    this.size = size;
    this.alignment = Math.min(size, WIDEST_ALIGNMENT);
  }
}

abstract class NamedType extends TypeBase {
  readonly name: string;
  /** How C spells it. */
  readonly cName: string;

  constructor(name: string, cName: string, size: number | undefined) {
    super();
    this.name = name;
    this.cName = cName;
    if (size !== undefined) this.occupy(size);
  }

  get specifier(): Value {
    return keyword(this.name);
  }
}

export class IntegerType extends NamedType {
  readonly kind = "integer";
  readonly format: Format;
  readonly low: Integer;
  readonly high: Integer;
  /** Whether a character may stand for its code. */
  readonly holdsCharacters: boolean;

  constructor(name: string, cName: string, format: Format) {
    super(name, cName, sizeOfFormat(format));
    const signed = format.startsWith("int");
    const limit = 1n << BigInt(8 * sizeOfFormat(format) - (signed ? 1 : 0));
    this.format = format;
    this.low = signed ? normalizeInteger(-limit) : 0;
    this.high = normalizeInteger(limit - 1n);
    this.holdsCharacters = name === "CHAR" || name === "UNSIGNED-CHAR";
  }
}

export class FloatType extends NamedType {
  readonly kind = "float";
  readonly format: Format;

  constructor(name: string, format: Format) {
    super(name, name.toLowerCase(), sizeOfFormat(format));
    this.format = format;
  }
}

export class PlainType<Kind extends "void" | "boolean" | "cstring" | "object"> extends NamedType {
  readonly kind: Kind;

  constructor(kind: Kind, name: string, cName: string, size: number | undefined) {
    super(name, cName, size);
    this.kind = kind;
  }
}

export class PointerType extends TypeBase {
  readonly kind = "pointer";
  readonly target: ForeignType;

  /** Use `pointerTo`. */
  constructor(target: ForeignType) {
    super();
    this.target = target;
    this.occupy(POINTER_SIZE);
  }

  get specifier(): Value {
    return this.target === VOID ? keyword("POINTER-VOID") : lisp`(* ${this.target.specifier})`;
  }
}

export class ArrayType extends TypeBase {
  readonly kind = "array";
  readonly element: ForeignType;
  readonly length: number | undefined;

  /** Use `arrayOf`. */
  constructor(element: ForeignType, length: number | undefined) {
    super();
    this.element = element;
    this.length = length;
    this.size = length === undefined ? undefined : checkSize(length * sizeOf(element));
    this.alignment = element.alignment;
  }

  get specifier(): Value {
    const length = this.length === undefined ? [] : [this.length];
    return lisp`(:array ${this.element.specifier} @${length})`;
  }
}

export interface Field {
  readonly type: ForeignType;
  readonly offset: number;
}

/** A structure or a union. Others may point to it before `complete` gives it fields. */
export class RecordType extends TypeBase {
  readonly kind = "record";
  readonly name: LispSymbol;
  readonly fields = new Map<Value, Field>();
  isUnion = false;

  constructor(name: LispSymbol) {
    super();
    this.name = name;
  }

  get specifier(): Value {
    return this.name;
  }

  complete(isUnion: boolean, members: ReadonlyMap<Value, ForeignType>): void {
    // An array of no length takes no room, like C's flexible member.
    const sizes = [...members.values()].map((type) =>
      type.kind === "array" ? (type.size ?? 0) : sizeOf(type),
    );
    let end = 0;
    [...members].forEach(([name, type], index) => {
      const offset = isUnion ? 0 : roundUp(end, type.alignment);
      this.fields.set(name, { type, offset });
      this.alignment = Math.max(this.alignment, type.alignment);
      end = Math.max(end, offset + sizes[index]);
    });
    this.isUnion = isUnion;
    this.size = checkSize(roundUp(end, this.alignment));
  }
}

export type ForeignType =
  | IntegerType
  | FloatType
  | PlainType<"void">
  | PlainType<"boolean">
  | PlainType<"cstring">
  | PlainType<"object">
  | PointerType
  | ArrayType
  | RecordType;

export function isForeignType(value: Value): value is ForeignType {
  return value instanceof TypeBase;
}

function roundUp(size: number, alignment: number): number {
  return Math.ceil(size / alignment) * alignment;
}

function checkSize(size: number): number {
  return Number.isSafeInteger(size) ? size : simpleError("A foreign type is too large for memory.");
}

export function sizeOf(type: ForeignType): number {
  return type.size ?? simpleError("The foreign type ~s has no known size.", type.specifier);
}

export function pointerTo(target: ForeignType): PointerType {
  return (target.pointerType ??= new PointerType(target));
}

export function arrayOf(element: ForeignType, length: number | undefined): ArrayType {
  const known = (element.arrayTypes ??= new Map<number | undefined, ArrayType>());
  let type = known.get(length);
  if (type === undefined) known.set(length, (type = new ArrayType(element, length)));
  return type;
}

/** The type under all the dimensions of an array. */
export function innermost(type: ForeignType): ForeignType {
  return type.kind === "array" ? innermost(type.element) : type;
}

export function rankOf(type: ForeignType): number {
  return type.kind === "array" ? 1 + rankOf(type.element) : 0;
}

const WIDE_LONG = POINTER_SIZE === 8 && process.platform !== "win32";

export const VOID = new PlainType("void", "VOID", "void", undefined);
export const CHAR = new IntegerType("CHAR", "char", "int8");
export const UNSIGNED_CHAR = new IntegerType("UNSIGNED-CHAR", "unsigned char", "uint8");
export const INT = new IntegerType("INT", "int", "int32");
export const ADDRESS = new IntegerType(
  "SIZE-T",
  "__SIZE_TYPE__",
  POINTER_SIZE === 8 ? "uint64" : "uint32",
);
export const FLOAT = new FloatType("FLOAT", "float32");
export const DOUBLE = new FloatType("DOUBLE", "float64");

const BYTE = new IntegerType("BYTE", "signed char", "int8");
const UNSIGNED_BYTE = new IntegerType("UNSIGNED-BYTE", "unsigned char", "uint8");
const SHORT = new IntegerType("SHORT", "short", "int16");
const UNSIGNED_SHORT = new IntegerType("UNSIGNED-SHORT", "unsigned short", "uint16");
const UNSIGNED_INT = new IntegerType("UNSIGNED-INT", "unsigned int", "uint32");
const LONG = new IntegerType("LONG", "long", WIDE_LONG ? "int64" : "int32");
const LONG_LONG = new IntegerType("LONG-LONG", "long long", "int64");
const UNSIGNED_LONG_LONG = new IntegerType("UNSIGNED-LONG-LONG", "unsigned long long", "uint64");

/** By the name of its keyword. */
export const PRIMITIVE_TYPES = new Map<string, ForeignType>([
  ...[
    ...[VOID, CHAR, UNSIGNED_CHAR, BYTE, UNSIGNED_BYTE, SHORT, UNSIGNED_SHORT, INT, UNSIGNED_INT],
    ...[LONG, LONG_LONG, UNSIGNED_LONG_LONG, ADDRESS, FLOAT, DOUBLE],
    new IntegerType("UNSIGNED-LONG", "unsigned long", WIDE_LONG ? "uint64" : "uint32"),
    new PlainType("boolean", "BOOL", "_Bool", 1),
    new PlainType("object", "OBJECT", "cl_object", POINTER_SIZE),
    new PlainType("cstring", "CSTRING", "char *", POINTER_SIZE),
  ].map((type) => [type.name, type] as const),
  ["POINTER-VOID", pointerTo(VOID)],
  ["FIXNUM", LONG],
  ["INT8-T", BYTE],
  ["UINT8-T", UNSIGNED_BYTE],
  ["INT16-T", SHORT],
  ["UINT16-T", UNSIGNED_SHORT],
  ["INT32-T", INT],
  ["UINT32-T", UNSIGNED_INT],
  ["INT64-T", LONG_LONG],
  ["UINT64-T", UNSIGNED_LONG_LONG],
]);

/** Whether C may take memory that holds `actual` for `wanted`. Octets go with anything. */
export function mayAlias(actual: ForeignType, wanted: ForeignType): boolean {
  const [have, want] = [innermost(actual), innermost(wanted)];
  if (have === want || (have.size ?? 1) === 1 || (want.size ?? 1) === 1) return true;
  if (have.kind === "record") {
    const leading = [...have.fields.values()].filter(({ offset }) => offset === 0);
    return (
      (want.kind === "record" && want.name === have.name) ||
      leading.some(({ type }) => mayAlias(type, want))
    );
  }
  const family = ({ kind }: ForeignType): string => (kind === "cstring" ? "pointer" : kind);
  return family(have) === family(want) && have.size === want.size;
}
