import { type Character, character } from "./character.ts";
import { makeRoot } from "./root.ts";

const SURROGATE = /[\ud800-\udfff]/;

/** From this length, fresh memory for the characters costs more than anything done with them. */
export const LONG_TEXT = 16384;

/**
 * A simple string, indexed by code point. Any other string is a `LispArray` of characters.
 * At least one of `text` and `characters` is present, and `characters` is whenever a character
 * takes two units of the text. A change drops `text`, and `toString` builds it again.
 */
export class LispString {
  declare text: string | undefined;
  declare characters: Character[] | undefined;
  declare readonly length: number;
  /** The hash of `text`, or 0. Given by primitives/equality/hashing.ts when first needed. */
  declare textHash: number;

  /** Use `makeString` or `stringOfCharacters`. */
  constructor(text: string | undefined, characters: Character[] | undefined, length: number) {
    this.text = text;
    this.characters = characters;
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
    return characters !== undefined
      ? characters[index]
      : character((this.text as string).charCodeAt(index));
  }

  codeAt(index: number): number {
    const characters = this.characters;
    return characters !== undefined
      ? characters[index].code
      : (this.text as string).charCodeAt(index);
  }

  set(index: number, value: Character): void {
    this.writable()[index] = value;
  }

  /** The characters, for reading only. */
  readable(): readonly Character[] {
    return (this.characters ??= unitsToCharacters(this.text as string));
  }

  /** The characters, to be changed before anything next asks for the text. */
  writable(): Character[] {
    const characters = (this.characters ??= unitsToCharacters(this.text as string));
    this.text = undefined;
    return characters;
  }

  /** Whether a change of the whole is best made by `replaceText`, which needs an eighth of the room. */
  get isLongText(): boolean {
    return this.characters === undefined && this.length >= LONG_TEXT;
  }

  /** For a string that `isLongText`, and a text with one unit for each of its characters. */
  replaceText(text: string): void {
    this.text = text;
    this.textHash = 0;
  }

  toString(): string {
    if (this.text !== undefined) return this.text;
    this.textHash = 0;
    return (this.text = charactersToText(this.characters as Character[], 0, this.length));
  }

  /** The text between two code-point indexes, which the caller checks. */
  slice(start: number, end: number): string {
    const text = this.text;
    if (text !== undefined && text.length === this.length) return text.slice(start, end);
    return charactersToText(this.readable(), start, end);
  }
}

makeRoot(LispString);

export function makeString(text: string): LispString {
  if (!SURROGATE.test(text)) return new LispString(text, undefined, text.length);
  const characters = textToCharacters(text);
  return new LispString(text, characters, characters.length);
}

/** The string takes the array over. */
export function stringOfCharacters(characters: Character[]): LispString {
  return new LispString(undefined, characters, characters.length);
}

function unitsToCharacters(text: string): Character[] {
  const characters = new Array<Character>(text.length);
  for (let index = 0; index < text.length; index++) {
    characters[index] = character(text.charCodeAt(index));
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
