/** Hash functions that agree with EQL, EQUAL and EQUALP. Each gives a signed 32-bit integer. */
import {
  type AnyArray,
  elementKinds,
  isArray,
  isString,
  isVectorOf,
  LispArray,
  rowMajorGet,
  vectorLength,
} from "../../objects/array.ts";
import { Character } from "../../objects/character.ts";
import { Cons } from "../../objects/cons.ts";
import { Instance, Structure, structureSlots } from "../../objects/instance.ts";
import {
  Complex,
  isFloat,
  isNumber,
  type LispNumber,
  Ratio,
  type Real,
} from "../../objects/number.ts";
import { LispString } from "../../objects/string.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import { unitAt, unitCount } from "../../objects/text.ts";
import type { Value } from "../../objects/value.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { hashBits } from "../arrays/bit-runs.ts";
import { bitRun, offsetOf, readableStorage } from "../arrays/storage.ts";
import { downcaseCode } from "../characters/properties.ts";
import { HashTable } from "../hash-tables/table.ts";
import { activeSize, isComparedByParts } from "./equal.ts";

/** How many conses, arrays and structures one hash looks into, which ends it on a circular key. */
const CONTAINERS_HASHED = 256;
const NIL_HASH = 0x2f0b4a87;
const CONS_HASH = 0x1b873593;

let containersLeft = 0;

function combine(hash: number, part: number): number {
  const product = Math.imul(hash ^ part, 0x2c1b3c6d) + 0x165667b1;
  return product ^ (product >>> 15);
}

/** Neighbouring integers get neighbouring hashes, which keeps their buckets in the cache. */
export function fixnumHash(value: number): number {
  const low = value | 0;
  const high = low === value ? 0 : Math.imul(Math.floor(value / 0x100000000), 0x27d4eb2f);
  const block = Math.imul((low >> 4) ^ high, 0x9e3779b1);
  return (low + (block ^ (block >>> 15))) | 0;
}

const doubleCell = new Float64Array(1);
const doubleWords = new Int32Array(doubleCell.buffer);

function doubleHash(value: number): number {
  if (value !== value) return NIL_HASH;
  doubleCell[0] = value;
  return combine(combine(combine(0, doubleWords[1]), doubleWords[0]), 0);
}

const BIGNUM_MODULUS = 9007199254740881n;
const WORD_LIMIT = 2n ** 64n;
const wordCell = new BigUint64Array(doubleCell.buffer);

function bignumHash(value: bigint): number {
  wordCell[0] = value > 0n && value < WORD_LIMIT ? value : value % BIGNUM_MODULUS;
  return combine(combine(3, doubleWords[1]), doubleWords[0]);
}

export function numberHash(value: LispNumber): number {
  if (typeof value === "number") return fixnumHash(value);
  if (typeof value === "bigint") return bignumHash(value);
  if (isFloat(value)) return doubleHash(value.value);
  return value instanceof Ratio
    ? combine(combine(1, numberHash(value.numerator)), numberHash(value.denominator))
    : combine(combine(2, numberHash(value.real)), numberHash(value.imaginary));
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

function nextIdentity(): number {
  return combine(++identityCount | 0, CONS_HASH) || 1;
}

export function instanceHash(instance: Instance): number {
  return (instance.hashCode ||= nextIdentity());
}

export function identityHash(object: object): number {
  if (object instanceof Instance) return instanceHash(object);
  let hash = identities.get(object);
  if (hash === undefined) identities.set(object, (hash = nextIdentity()));
  return hash;
}

export function symbolHash(symbol: LispSymbol): number {
  return (symbol.hashCode ||= nextIdentity());
}

function textHash(text: string): number {
  let hash = unitCount(text);
  for (let index = 0; index < unitCount(text); index++) {
    hash = Math.imul(hash ^ unitAt(text, index), 0x01000193);
  }
  return combine(hash, 0);
}

export function stringHash(string: LispString | LispArray): number {
  if (string instanceof LispString) {
    const text = string.octets === undefined ? string.text : string.toString();
    if (text !== undefined && unitCount(text) === string.length)
      return (string.textHash ||= textHash(text));
  }
  const length = vectorLength(string);
  const characters = readableStorage(string) as readonly Character[];
  const start = offsetOf(string);
  let hash = length;
  for (let index = start; index < start + length; index++) {
    hash = Math.imul(hash ^ characters[index].code, 0x01000193);
  }
  return combine(hash, 0);
}

function elementsHash(array: AnyArray, hashOf: (element: Value) => number): number {
  const size = activeSize(array);
  let hash = size;
  for (let index = 0; index < size; index++) {
    hash = combine(hash, hashOf(rowMajorGet(array, index)));
  }
  return hash;
}

/** A `portable` hash is the same for similar objects in every session, as SXHASH must be. */
function structuralHash(value: Value, portable: boolean): number {
  if (typeof value === "number") return fixnumHash(value);
  if (value === null) return NIL_HASH;
  if (value instanceof Cons) {
    let hash = CONS_HASH;
    let rest: Value = value;
    for (; rest instanceof Cons; rest = rest.cdr) {
      if (--containersLeft < 0) return hash;
      hash = combine(hash, structuralHash(rest.car, portable));
    }
    return combine(hash, structuralHash(rest, portable));
  }
  if (value instanceof LispSymbol) return portable ? ~textHash(value.name) : symbolHash(value);
  if (isString(value)) return stringHash(value);
  if (value instanceof Character) return ~value.code;
  if (isNumber(value)) return numberHash(value);
  if (isVectorOf(value, elementKinds.bit)) return hashBits(bitRun(value, 0), vectorLength(value));
  if (isComparedByParts(value)) return structuralHash(value.equalityParts(), portable);
  if (portable && isArray(value)) return CONS_HASH;
  return identityHash(value);
}

export function equalHash(value: Value): number {
  containersLeft = CONTAINERS_HASHED;
  return structuralHash(value, false);
}

/** Reals that are `=` have the same magnitude here. */
function magnitude(real: Real): number {
  if (isFloat(real)) return real.value;
  return real instanceof Ratio ? Number(real.numerator) / Number(real.denominator) : Number(real);
}

/** Below this, a ratio that equals a float may have a denominator too large for a double. */
const TINY = 1e-290;

function magnitudeHash(real: Real): number {
  // Bignums that no double holds exactly equal no float, and so need not share a rounded hash.
  const size = magnitude(real);
  if (typeof real === "bigint" && !(Number.isFinite(size) && BigInt(size) === real)) {
    return numberHash(real);
  }
  if (Math.abs(size) < TINY) return fixnumHash(0);
  return Number.isSafeInteger(size) ? fixnumHash(size) : doubleHash(size);
}

/** The same as for any other vector of these characters. */
function looseStringHash(string: LispString): number {
  let hash = string.length;
  for (let index = 0; index < string.length; index++) {
    hash = combine(hash, ~downcaseCode(string.codeAt(index)));
  }
  return hash;
}

function looseHash(value: Value): number {
  if (typeof value === "number") return fixnumHash(value);
  if (value instanceof LispString) return --containersLeft < 0 ? 0 : looseStringHash(value);
  if (value instanceof LispSymbol) return symbolHash(value);
  if (value instanceof Character) return ~downcaseCode(value.code);
  if (value instanceof Cons) {
    let hash = CONS_HASH;
    let rest: Value = value;
    for (; rest instanceof Cons; rest = rest.cdr) {
      if (--containersLeft < 0) return hash;
      hash = combine(hash, looseHash(rest.car));
    }
    return combine(hash, looseHash(rest));
  }
  if (isArray(value)) return --containersLeft < 0 ? 0 : elementsHash(value, looseHash);
  if (value instanceof Structure) {
    let hash = value.layout.id;
    if (--containersLeft < 0) return hash;
    for (const slot of structureSlots(value)) hash = combine(hash, looseHash(slot));
    return hash;
  }
  if (value instanceof Complex) {
    const real = magnitudeHash(value.real);
    return Math.abs(magnitude(value.imaginary)) < TINY
      ? real
      : combine(combine(2, real), magnitudeHash(value.imaginary));
  }
  if (isNumber(value)) return magnitudeHash(value);
  return value instanceof HashTable ? value.count : structuralHash(value, false);
}

export function equalpHash(value: Value): number {
  containersLeft = CONTAINERS_HASHED;
  return looseHash(value);
}

export function sxhash(value: Value): number {
  containersLeft = CONTAINERS_HASHED;
  return structuralHash(value, true) & 0x7fffffff;
}

defineFunction("sxhash", "object", sxhash, { returns: "(integer 0 2147483647)" });
