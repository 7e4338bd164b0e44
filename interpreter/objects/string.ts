import { type Character, character } from "./character.ts";

const SURROGATE = /[\ud800-\udfff]/;

/**
 * A simple string, indexed by code point. Any other string is a `LispArray` of characters.
 * At least one of `text` and `characters` is present, and `characters` is whenever the text has
 * surrogates. A change drops `text`, and `toString` builds it again.
 */
export class LispString {
  declare text: string | undefined;
  declare characters: Character[] | undefined;
  declare readonly length: number;

  /** Use `makeString` or `stringOfCharacters`. */
  constructor(text: string | undefined, characters: Character[] | undefined, length: number) {
    this.text = text;
    this.characters = characters;
    this.length = length;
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

  set(index: number, value: Character): void {
    this.writable()[index] = value;
  }

  /** The characters, for reading only. */
  readable(): readonly Character[] {
    return (this.characters ??= textToCharacters(this.text as string));
  }

  /** The characters, to be changed before anything next asks for the text. */
  writable(): Character[] {
    const characters = (this.characters ??= textToCharacters(this.text as string));
    this.text = undefined;
    return characters;
  }

  toString(): string {
    return (this.text ??= charactersToText(this.characters as Character[], 0, this.length));
  }

  /** The text between two code-point indexes, which the caller checks. */
  slice(start: number, end: number): string {
    const text = this.text;
    if (text !== undefined && text.length === this.length) return text.slice(start, end);
    return charactersToText(this.readable(), start, end);
  }
}

export function makeString(text: string): LispString {
  if (!SURROGATE.test(text)) return new LispString(text, undefined, text.length);
  const characters = textToCharacters(text);
  return new LispString(text, characters, characters.length);
}

/** The string takes the array over. */
export function stringOfCharacters(characters: Character[]): LispString {
  return new LispString(undefined, characters, characters.length);
}

export function textToCharacters(text: string): Character[] {
  const characters: Character[] = [];
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index) as number;
    if (code > 0xffff) index++;
    characters.push(character(code));
  }
  return characters;
}

export function charactersToText(
  characters: readonly Character[],
  start: number,
  end: number,
): string {
  let text = "";
  if (end - start < 13) {
    for (let index = start; index < end; index++) text += characters[index].text;
    return text;
  }
  for (let from = start; from < end; from += 4096) {
    const codes: number[] = [];
    const to = Math.min(end, from + 4096);
    for (let index = from; index < to; index++) codes.push(characters[index].code);
    text += String.fromCodePoint(...codes);
  }
  return text;
}
