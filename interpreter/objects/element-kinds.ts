/** The upgraded array element types, and how the elements of each are stored. */
import { Character, character } from "./character.ts";
import {
  Complex,
  DoubleFloat,
  type Float,
  type Integer,
  isInteger,
  SingleFloat,
} from "./number.ts";
import {
  bitAt,
  floatAllocator,
  setBitAt,
  type Storage,
  typedAllocator,
  type TypedConstructor,
  uniformAllocator,
} from "./storage.ts";
import type { Value } from "./value.ts";
import { HIGH, highHalf, isLongFixnum, LOW, lowHalf, signedWord, unsignedWord } from "./words.ts";

export interface ElementKind {
  /** The type specifier, as source text. */
  readonly type: string;
  /** Whether the storage holds the Lisp objects themselves, one in each place. */
  readonly plain: boolean;
  /** Whether an element takes two places: the halves of a word, or the parts of a complex. */
  readonly paired: boolean;
  /** The bounds, for an integer kind. */
  readonly range?: readonly [low: Integer, high: Integer];
  /** For the kind `bit` that is an `Int32Array` of packed bits, which `load` and `store` ignore. */
  allocate(size: number): Storage;
  accepts(value: Value): boolean;
  load(data: Storage, index: number): Value;
  /** For a value that it accepts. */
  store(data: Storage, index: number, value: Value): void;
}

const loadPlain = (data: Storage, index: number): Value => data[index];
const storePlain = (data: Storage, index: number, value: Value): void => void (data[index] = value);

/** Every kind is a copy of one of these, so that V8 sees one shape. */
function plainKind(
  type: string,
  allocate: (size: number) => Storage,
  accepts: (value: Value) => boolean,
): ElementKind {
  const [plain, paired, range] = [true, false, undefined];
  return { type, plain, paired, range, allocate, accepts, load: loadPlain, store: storePlain };
}

function fixnumKind(type: string, low: number, high: number, Typed: TypedConstructor): ElementKind {
  const accepts = (value: Value): boolean =>
    typeof value === "number" && value >= low && value <= high;
  return { ...plainKind(type, typedAllocator(Typed), accepts), range: [low, high] };
}

const allocateWords = typedAllocator(Int32Array);

/** The halves lie as the processor has them, so that C and files can share the storage. */
function wordKind(type: string, low: bigint, high: bigint): ElementKind {
  const [join, least] = low < 0n ? [signedWord, -Infinity] : [unsignedWord, 0];
  const accepts = (value: Value): boolean =>
    typeof value === "number" ? value >= least : isInteger(value) && value >= low && value <= high;
  return {
    ...plainKind(type, (size) => allocateWords(2 * size), accepts),
    plain: false,
    paired: true,
    range: [low, high],
    load: (data, index) => join(data[2 * index + HIGH] as number, data[2 * index + LOW] as number),
    store(data, index, value) {
      data[2 * index + HIGH] = highHalf(value as Integer);
      data[2 * index + LOW] = lowHalf(value as Integer);
    },
  };
}

type FloatClass = typeof SingleFloat | typeof DoubleFloat;

function floatKind(type: string, Box: FloatClass, Typed: TypedConstructor): ElementKind {
  return {
    ...plainKind(type, floatAllocator(Typed), (value) => value instanceof Box),
    plain: false,
    load: (data, index) => new Box(data[index] as number),
    store: (data, index, value) => void (data[index] = (value as Float).value),
  };
}

function storeComplex(data: Storage, index: number, value: Value): void {
  data[2 * index] = ((value as Complex).real as Float).value;
  data[2 * index + 1] = ((value as Complex).imaginary as Float).value;
}

function complexKind(part: ElementKind, load: ElementKind["load"]): ElementKind {
  const accepts = (value: Value): boolean => value instanceof Complex && part.accepts(value.real);
  return {
    ...plainKind(`(complex ${part.type})`, (size) => part.allocate(2 * size), accepts),
    plain: false,
    paired: true,
    load,
    store: storeComplex,
  };
}

const single = floatKind("single-float", SingleFloat, Float32Array);
const double = floatKind("double-float", DoubleFloat, Float64Array);

// Each has its own `load`, in which V8 can put the making of the parts inline.
const singleComplex = complexKind(single, (data, index) => {
  const [real, imaginary] = [data[2 * index] as number, data[2 * index + 1] as number];
  return new Complex(new SingleFloat(real), new SingleFloat(imaginary));
});
const doubleComplex = complexKind(double, (data, index) => {
  const [real, imaginary] = [data[2 * index] as number, data[2 * index + 1] as number];
  return new Complex(new DoubleFloat(real), new DoubleFloat(imaginary));
});

const NUL = character(0);
const allocateManyCharacters = uniformAllocator(NUL);

/** Buffers for tokens are made by the million, and V8 makes a short array inline. */
function allocateCharacters(size: number): Storage {
  if (size > 32) return allocateManyCharacters(size);
  const characters = new Array<Character>(size);
  for (let index = 0; index < size; index++) characters[index] = NUL;
  return characters;
}

const allocateZeros = uniformAllocator(0);

const SAFE = Number.MAX_SAFE_INTEGER;

/** In upgrading order: a type upgrades to the first kind that holds all of it. */
export const elementKinds = {
  // Its vectors are strings, so it is stored as characters are.
  nil: plainKind("nil", allocateCharacters, () => false),
  bit: {
    ...fixnumKind("bit", 0, 1, Int32Array),
    plain: false,
    allocate: (size: number): Storage => allocateWords(Math.ceil(size / 32)),
  },
  u7: fixnumKind("(unsigned-byte 7)", 0, 0x7f, Uint8Array),
  u8: fixnumKind("(unsigned-byte 8)", 0, 0xff, Uint8Array),
  s8: fixnumKind("(signed-byte 8)", -0x80, 0x7f, Int8Array),
  u15: fixnumKind("(unsigned-byte 15)", 0, 0x7fff, Uint16Array),
  u16: fixnumKind("(unsigned-byte 16)", 0, 0xffff, Uint16Array),
  s16: fixnumKind("(signed-byte 16)", -0x8000, 0x7fff, Int16Array),
  u31: fixnumKind("(unsigned-byte 31)", 0, 0x7fffffff, Uint32Array),
  u32: fixnumKind("(unsigned-byte 32)", 0, 0xffffffff, Uint32Array),
  s32: fixnumKind("(signed-byte 32)", -0x80000000, 0x7fffffff, Int32Array),
  // Fixnums live in an ordinary array, where V8 keeps the small ones as machine integers.
  u53: {
    ...fixnumKind("(unsigned-byte 53)", 0, SAFE, Float64Array),
    allocate: allocateZeros,
  },
  fixnum: {
    ...fixnumKind("fixnum", -SAFE, SAFE, Float64Array),
    // Programs that were written for other Lisps store their longer fixnums here.
    accepts: (value: Value): boolean => typeof value === "number" || isLongFixnum(value),
    allocate: allocateZeros,
  },
  u63: wordKind("(unsigned-byte 63)", 0n, 2n ** 63n - 1n),
  u64: wordKind("(unsigned-byte 64)", 0n, 2n ** 64n - 1n),
  s64: wordKind("(signed-byte 64)", -(2n ** 63n), 2n ** 63n - 1n),
  single,
  double,
  singleComplex,
  doubleComplex,
  character: plainKind("character", allocateCharacters, (value) => value instanceof Character),
  t: plainKind("t", allocateZeros, () => true),
} satisfies Record<string, ElementKind>;

const { bit, t, u8 } = elementKinds;

/** The common kinds have a line each, so that V8 sees one class of storage at each. */
export function loadElement(kind: ElementKind, data: Storage, index: number): Value {
  if (kind === t) return data[index];
  if (kind === elementKinds.character) return data[index];
  if (kind === u8) return data[index];
  if (kind === double) return new DoubleFloat(data[index] as number);
  if (kind === single) return new SingleFloat(data[index] as number);
  if (kind === bit) return bitAt(data as Int32Array, index);
  return kind.plain ? data[index] : kind.load(data, index);
}

/** The caller checks that the kind accepts the value. */
export function putElement(kind: ElementKind, data: Storage, index: number, value: Value): void {
  if (kind === t) data[index] = value;
  else if (kind === elementKinds.character) data[index] = value;
  else if (kind === u8) data[index] = value;
  else if (kind === bit) setBitAt(data as Int32Array, index, value as number);
  else if (kind.plain) data[index] = value;
  else kind.store(data, index, value);
}
