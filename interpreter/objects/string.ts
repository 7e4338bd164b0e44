import { type Character, character } from "./character.ts";
import { makeRoot } from "./root.ts";
import { unitAt, unitCount } from "./text.ts";

const SURROGATE = /[\ud800-\udfff]/;

const BEYOND_OCTETS = /[^\0-\xff]/;

/** From this length, a string that is changed is held as octets for as long as it can be. */
export const LONG_STRING = 96;

/**
 * A simple string, indexed by code point. Any other string is a `LispArray` of characters.
 * It has `text`, or one of `characters` and `octets`, or both. It has `characters` whenever a
 * character takes two units of the text. A change drops `text`, and `toString` builds it again.
 */
export class LispString {
  declare text: string | undefined;
  declare characters: Character[] | undefined;
  /** The codes of a long string, which take an eighth of the room and are copied as a block. */
  declare octets: Buffer | undefined;
  declare readonly length: number;
  /** The hash of `text`, or 0. Given by primitives/equality/hashing.ts when first needed. */
  declare textHash: number;

  /** Use `makeString`, `stringOfCharacters` or `stringOfOctets`. */
  constructor(text: string | undefined, characters: Character[] | undefined, length: number) {
    this.text = text;
    this.characters = characters;
    this.octets = undefined;
    this.length = length;
    this.textHash = 0;
  }

  /** Whether the element type is NIL. */
  get holdsNothing(): boolean {
    return false;
  }

  /** The caller checks the index. */
  get(index: number): Character {
    const characters = this.characters;
    if (characters !== undefined) return characters[index];
    const octets = this.octets;
    return character(octets !== undefined ? octets[index] : unitAt(this.text as string, index));
  }

  codeAt(index: number): number {
    const characters = this.characters;
    if (characters !== undefined) return characters[index].code;
    const octets = this.octets;
    return octets !== undefined ? octets[index] : unitAt(this.text as string, index);
  }

  set(index: number, value: Character): Character {
    const { characters, octets } = this;
    if (characters !== undefined) characters[index] = value;
    else if (octets !== undefined && value.code < 256) octets[index] = value.code;
    else this.convertAndSet(index, value);
    this.text = undefined;
    return value;
  }

  private convertAndSet(index: number, value: Character): void {
    const octets = value.code < 256 ? this.writableOctets() : undefined;
    if (octets !== undefined) octets[index] = value.code;
    else this.writable()[index] = value;
  }

  /** The characters, for reading only. A long string takes eight times the room from then on. */
  readable(): readonly Character[] {
    return this.characters ?? this.widen();
  }

  /** The characters, to be changed before anything next asks for the text. */
  writable(): Character[] {
    const characters = this.characters ?? this.widen();
    this.text = undefined;
    return characters;
  }

  private widen(): Character[] {
    const characters = unitsToCharacters(this.text ?? this.slice(0, this.length));
    this.octets = undefined;
    return (this.characters = characters);
  }

  /** Like `writable`, or `undefined` for a string that is not to be held as octets. */
  writableOctets(): Buffer | undefined {
    if (this.octets === undefined) {
      const { text = "" } = this;
      if (this.characters !== undefined || this.length < LONG_STRING || !fitsOctets(text))
        return undefined;
      this.octets = Buffer.from(text, "latin1");
    }
    this.text = undefined;
    return this.octets;
  }

  toString(): string {
    if (this.text !== undefined) return this.text;
    this.textHash = 0;
    return (this.text = this.slice(0, this.length));
  }

  /** The text between two code-point indexes, which the caller checks. */
  slice(start: number, end: number): string {
    const { text, octets } = this;
    if (text !== undefined && unitCount(text) === this.length) return text.slice(start, end);
    if (octets !== undefined) return octetsToText(octets, start, end);
    return charactersToText(this.readable(), start, end);
  }
}

makeRoot(LispString);

/** Up to this length, a loop is quicker than a regular expression. */
const SCANNED_TEXT = 12;

function hasSurrogate(text: string): boolean {
  if (unitCount(text) > SCANNED_TEXT) return SURROGATE.test(text);
  for (let index = 0; index < unitCount(text); index++) {
    if ((unitAt(text, index) & 0xf800) === 0xd800) return true;
  }
  return false;
}

export function makeString(text: string): LispString {
  if (!hasSurrogate(text)) return new LispString(text, undefined, unitCount(text));
  const characters = textToCharacters(text);
  return new LispString(text, characters, characters.length);
}

/** The string takes the octets over, as its codes. */
export function stringOfOctets(octets: Buffer): LispString {
  const string = new LispString(undefined, undefined, octets.length);
  string.octets = octets;
  return string;
}

/** Whether each code unit of the text is a character that an octet can hold. */
export function fitsOctets(text: string): boolean {
  return !BEYOND_OCTETS.test(text);
}

/** The string takes the array over. */
export function stringOfCharacters(characters: Character[]): LispString {
  return new LispString(undefined, characters, characters.length);
}

function unitsToCharacters(text: string): Character[] {
  const characters = new Array<Character>(unitCount(text));
  for (let index = 0; index < unitCount(text); index++) {
    characters[index] = character(unitAt(text, index));
  }
  return characters;
}

export function textToCharacters(text: string): Character[] {
  if (!SURROGATE.test(text)) return unitsToCharacters(text);
  return Array.from(text, (one) => character(one.codePointAt(0) as number));
}

/** Up to this length, a text is made from an array of its codes, kept for each length. */
const SHORT_TEXT = 48;
const shortCodes = new Array<number[] | undefined>(SHORT_TEXT + 1);
const PIECE = 8192;
let octets: Buffer | undefined;

function codesToText(characters: readonly Character[], start: number, codes: number[]): string {
  let all = 0;
  for (let index = 0; index < codes.length; index++) {
    all |= codes[index] = characters[start + index].code;
  }
  return all < 0x10000 ? String.fromCharCode(...codes) : String.fromCodePoint(...codes);
}

function pieceToText(characters: readonly Character[], start: number, length: number): string {
  if (length <= SHORT_TEXT) {
    return codesToText(characters, start, (shortCodes[length] ??= new Array(length).fill(0)));
  }
  const buffer = (octets ??= Buffer.alloc(PIECE));
  for (let index = 0; index < length; index++) {
    const { code } = characters[start + index];
    if (code > 255) return codesToText(characters, start, new Array<number>(length));
    buffer[index] = code;
  }
  return buffer.toString("latin1", 0, length);
}

/** A call into Node costs as much as copying this many. */
const FEW_OCTETS = 16;

function octetsToText(source: Buffer, start: number, end: number): string {
  const length = end - start;
  if (length > FEW_OCTETS) return source.toString("latin1", start, end);
  const codes = (shortCodes[length] ??= new Array<number>(length).fill(0));
  for (let index = 0; index < length; index++) codes[index] = source[start + index];
  return String.fromCharCode(...codes);
}

export function charactersToText(
  characters: readonly Character[],
  start: number,
  end: number,
): string {
  let text = "";
  for (let from = start; from < end; from += PIECE) {
    text += pieceToText(characters, from, Math.min(end - from, PIECE));
  }
  return text;
}
