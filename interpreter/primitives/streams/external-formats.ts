/** External formats: an encoding, a way to end lines, and what replaces the undecodable. */
import { Character, character } from "../../objects/character.ts";
import { arrayToList, Cons } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { listToArray, stringDesignator } from "../../runtime/checks.ts";
import { simpleError, typeError } from "../../runtime/errors.ts";
import { encodingNamed } from "./encoding-table.ts";
import { type Encoding, UTF_16, UTF_16BE, UTF_16LE, UTF_8 } from "./encodings.ts";

export type LineEnd = "LF" | "CRLF" | "CR";

export interface ExternalFormat {
  readonly encoding: Encoding;
  /** Whether a byte-order mark may choose another encoding. */
  readonly detects: boolean;
  readonly lineEnd: LineEnd;
  /** The code that stands for whatever cannot be decoded or encoded. */
  readonly replacement: number | undefined;
}

export const DEFAULT_FORMAT: ExternalFormat = {
  encoding: UTF_8,
  detects: true,
  lineEnd: "LF",
  replacement: undefined,
};

function unknownFormat(specifier: Value): never {
  const message =
    "~s is not an external format. That is an encoding such as :UTF-8 or :LATIN-1, of those in " +
    "(EXT:ALL-ENCODINGS), or a list of one and the options :NEWLINE and :REPLACEMENT.";
  return simpleError(message, specifier);
}

function lineEndOf(value: Optional): LineEnd | undefined {
  return (["LF", "CRLF", "CR"] as const).find((name) => value === keyword(name));
}

export function checkReplacement(value: Value): number {
  if (value instanceof Character) return value.code;
  const letters = [...stringDesignator(value)];
  return (
    (letters.length === 1 ? letters[0].codePointAt(0) : undefined) ?? typeError(value, "character")
  );
}

/** A keyword, or a list such as `(:utf-8 :replacement #\?)` or `(:latin-1 :crlf)`. */
export function parseExternalFormat(specifier: Optional): ExternalFormat {
  if (specifier === undefined) return DEFAULT_FORMAT;
  const parts = specifier instanceof Cons ? listToArray(specifier) : [specifier];
  // ECL takes a line end alone, or before the encoding.
  if (lineEndOf(parts[0]) !== undefined)
    parts.splice(0, 2, parts[1] ?? keyword("DEFAULT"), parts[0]);
  const [name, ...options] = parts;
  const encoding = name === keyword("DEFAULT") ? UTF_8 : encodingNamed(name);
  if (encoding === undefined) return unknownFormat(specifier);
  let lineEnd: LineEnd = "LF";
  let replacement: number | undefined;
  while (options.length > 0) {
    const option = options.shift();
    if (option === keyword("REPLACEMENT") && options.length > 0) {
      replacement = checkReplacement(options.shift() ?? null);
    } else {
      const named = option === keyword("NEWLINE") || option === keyword("EOL-STYLE");
      lineEnd = lineEndOf(named ? options.shift() : option) ?? unknownFormat(specifier);
    }
  }
  const detects = name === keyword("DEFAULT") || encoding === UTF_16;
  return { encoding, detects, lineEnd, replacement };
}

export function externalFormatToLisp({ encoding, lineEnd, replacement }: ExternalFormat): Value {
  const options: Value[] = [];
  if (lineEnd !== "LF") options.push(keyword("NEWLINE"), keyword(lineEnd));
  if (replacement !== undefined) options.push(keyword("REPLACEMENT"), character(replacement));
  const name = keyword(encoding.name);
  return options.length === 0 ? name : new Cons(name, arrayToList(options));
}

/** The encodings that a byte-order mark shows, with the mark. */
export const BYTE_ORDER_MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  [UTF_8, [0xef, 0xbb, 0xbf]],
  [UTF_16LE, [0xff, 0xfe]],
  [UTF_16BE, [0xfe, 0xff]],
];
