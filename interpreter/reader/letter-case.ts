/** Case conversion that maps one character to one, as CHAR-UPCASE does and JavaScript's does not. */
import { downcaseCode, upcaseCode } from "../primitives/characters/index.ts";

const BEYOND_ASCII = /[\x80-\uffff]/;

function mapCodes(text: string, convert: (code: number) => number): string {
  let result = "";
  for (const letter of text) result += String.fromCodePoint(convert(letter.codePointAt(0) ?? 0));
  return result;
}

export function upcaseText(text: string): string {
  return BEYOND_ASCII.test(text) ? mapCodes(text, upcaseCode) : text.toUpperCase();
}

export function downcaseText(text: string): string {
  return BEYOND_ASCII.test(text) ? mapCodes(text, downcaseCode) : text.toLowerCase();
}

/** The conversion that the readtable case :INVERT applies to a token with these letters. */
export function inversionFor(letters: string): (text: string) => string {
  if (upcaseText(letters) === letters) return downcaseText;
  return downcaseText(letters) === letters ? upcaseText : (text) => text;
}
