/** How a file holds integers: each in a power of two of octets, least significant first. */
import { type Integer, isInteger, normalizeInteger } from "../../objects/number.ts";
import { lispSymbol } from "../../objects/package.ts";
import { Cons, list } from "../../objects/cons.ts";
import type { Value } from "../../objects/value.ts";
import { callLisp, typeError } from "../../runtime/errors.ts";

export interface ByteFormat {
  /** In octets. */
  readonly size: number;
  readonly signed: boolean;
}

export const OCTETS: ByteFormat = { size: 1, signed: false };
const LARGEST_SIZE = 4096;
const LARGEST_FIXNUM_SIZE = 4;
/** How many integers each of those sizes holds. */
const SPANS = [1, 2 ** 8, 2 ** 16, 2 ** 24, 2 ** 32];

const UNSIGNED_BYTE = lispSymbol("unsigned-byte");
const SIGNED_BYTE = lispSymbol("signed-byte");

export function byteType({ size, signed }: ByteFormat): Value {
  return list(signed ? SIGNED_BYTE : UNSIGNED_BYTE, size * 8);
}

/** The smallest format that holds the type, if it is one of integers with bounds. */
export function findByteFormat(type: Value): ByteFormat | undefined {
  if (type === UNSIGNED_BYTE) return OCTETS;
  if (type === SIGNED_BYTE) return { size: 1, signed: true };
  const rest = type instanceof Cons && type.car === UNSIGNED_BYTE ? type.cdr : null;
  if (rest instanceof Cons && rest.car === 8 && rest.cdr === null) return OCTETS;
  for (let size = 1; size <= LARGEST_SIZE; size *= 2) {
    for (const format of [size === 1 ? OCTETS : { size, signed: false }, { size, signed: true }]) {
      if (callLisp("subtypep", type, byteType(format)) !== null) return format;
    }
  }
  return undefined;
}

export function loadInteger({ size, signed }: ByteFormat, octets: Buffer, at: number): Integer {
  if (size <= LARGEST_FIXNUM_SIZE) {
    let value = signed ? (octets[at + size - 1] << 24) >> 24 : octets[at + size - 1];
    for (let place = size - 2; place >= 0; place--) value = value * 256 + octets[at + place];
    return value;
  }
  let value = 0n;
  for (let place = size - 8; place >= 0; place -= 8) {
    value = (value << 64n) | octets.readBigUInt64LE(at + place);
  }
  return normalizeInteger(signed ? BigInt.asIntN(size * 8, value) : value);
}

export function storeInteger(format: ByteFormat, value: Value, octets: Buffer, at: number): void {
  const { size, signed } = format;
  if (size <= LARGEST_FIXNUM_SIZE) {
    const span = SPANS[size];
    const low = signed ? -span / 2 : 0;
    if (typeof value !== "number" || value < low || value >= low + span) {
      typeError(value, byteType(format));
    }
    for (let place = 0; place < size; place++) octets[at + place] = value >> (8 * place);
    return;
  }
  if (!isInteger(value)) typeError(value, byteType(format));
  let rest = BigInt(value);
  const fitted = signed ? BigInt.asIntN(size * 8, rest) : BigInt.asUintN(size * 8, rest);
  if (fitted !== rest) typeError(value, byteType(format));
  for (let place = 0; place < size; place += 8, rest >>= 64n) {
    octets.writeBigUInt64LE(BigInt.asUintN(64, rest), at + place);
  }
}
