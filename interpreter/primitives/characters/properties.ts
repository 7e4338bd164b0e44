/** What Unicode says of a code point, from the JavaScript engine's own tables. */
import { CHAR_CODE_LIMIT } from "../../objects/character.ts";

/** ASCII needs no table. For the rest, a block of 256 is worked out when it is first needed. */
interface Block {
  readonly categories: Uint8Array;
  /** The other case of a character that has one, and otherwise 0. */
  readonly partners: Int32Array;
}

const OTHER = 0;
const DIGIT = 1;
const CASELESS_LETTER = 2;
const UPPER = 3;
const LOWER = 4;

const blocks = new Array<Block | undefined>(CHAR_CODE_LIMIT >> 8);

/** A character has case only if it and its partner map to each other, which ß and µ do not. */
function partnerOf(text: string): string | undefined {
  const upper = text.toUpperCase();
  const lower = text.toLowerCase();
  if (text !== upper && text !== lower) return undefined;
  const paired = upper.toLowerCase() === lower && lower.toUpperCase() === upper;
  if (!paired || !/^\p{Lu}$/u.test(upper) || !/^\p{Ll}$/u.test(lower)) return undefined;
  return text === upper ? lower : upper;
}

function makeBlock(start: number): Block {
  const block = { categories: new Uint8Array(256), partners: new Int32Array(256) };
  for (let offset = 0; offset < 256; offset++) {
    const text = String.fromCodePoint(start + offset);
    if (!/\p{L}/u.test(text)) {
      block.categories[offset] = /\p{Nd}/u.test(text) ? DIGIT : OTHER;
      continue;
    }
    const partner = partnerOf(text);
    const cased = text === text.toUpperCase() ? UPPER : LOWER;
    block.categories[offset] = partner === undefined ? CASELESS_LETTER : cased;
    block.partners[offset] = partner?.codePointAt(0) ?? 0;
  }
  return block;
}

function blockOf(code: number): Block {
  return (blocks[code >> 8] ??= makeBlock(code & ~255));
}

function categoryOf(code: number): number {
  return blockOf(code).categories[code & 255];
}

export function isUpperCode(code: number): boolean {
  return code < 128 ? code >= 65 && code <= 90 : categoryOf(code) === UPPER;
}

export function isLowerCode(code: number): boolean {
  return code < 128 ? code >= 97 && code <= 122 : categoryOf(code) === LOWER;
}

// For ASCII, arithmetic stands in place of a branch, which the processor could not predict.
export function upcaseCode(code: number): number {
  if (code < 128) return code - ((((96 - code) & (code - 123)) >> 31) & 32);
  return categoryOf(code) === LOWER ? blockOf(code).partners[code & 255] : code;
}

export function downcaseCode(code: number): number {
  if (code < 128) return code + ((((64 - code) & (code - 91)) >> 31) & 32);
  return categoryOf(code) === UPPER ? blockOf(code).partners[code & 255] : code;
}

export function isAlphaCode(code: number): boolean {
  if (code < 128) return (code | 32) >= 97 && (code | 32) <= 122;
  return categoryOf(code) >= CASELESS_LETTER;
}

export function isAlphanumericCode(code: number): boolean {
  if (code < 128) return (code >= 48 && code <= 57) || isAlphaCode(code);
  return categoryOf(code) !== OTHER;
}

export function isGraphicCode(code: number): boolean {
  return (code >= 32 && code < 127) || code >= 160;
}

export function isStandardCode(code: number): boolean {
  return (code >= 32 && code < 127) || code === 10;
}

/** Every script's decimal digits stand in runs of ten, from 0 to 9. */
function scriptDigitWeight(code: number): number {
  let first = code;
  while (categoryOf(first - 1) === DIGIT) first--;
  return (code - first) % 10;
}

/** `undefined` for a character that is no digit in that radix. */
export function digitWeight(code: number, radix: number): number | undefined {
  let weight = 36;
  if (code >= 128) weight = categoryOf(code) === DIGIT ? scriptDigitWeight(code) : 36;
  else if (code >= 48 && code <= 57) weight = code - 48;
  else if (isAlphaCode(code)) weight = (code | 32) - 87;
  return weight < radix ? weight : undefined;
}
