/** Parts of sequences, as READ-SEQUENCE, WRITE-SEQUENCE and WRITE-STRING take them. */
import {
  type AnyArray,
  elementKindOf,
  elementKinds,
  isString,
  isVector,
  LispArray,
  rowMajorGet,
  rowMajorSet,
  vectorLength,
} from "../../objects/array.ts";
import { Character, character } from "../../objects/character.ts";
import { Cons, type List, properLength } from "../../objects/cons.ts";
import { lispSymbol } from "../../objects/package.ts";
import { END_OF_FILE } from "../../objects/stream.ts";
import { charactersToText, LispString } from "../../objects/string.ts";
import { T } from "../../objects/symbol.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { checkList, checkRange, listToArray } from "../../runtime/checks.ts";
import { callLisp, typeError } from "../../runtime/errors.ts";
import type { LispStream } from "./lisp-stream.ts";

export interface Span {
  readonly sequence: AnyArray | List;
  readonly start: number;
  readonly end: number;
}

export function checkSpan(given: Value, start: Optional, end: Optional): Span {
  if (!(isVector(given) || given === null || given instanceof Cons)) typeError(given, "sequence");
  const sequence = isVector(given) ? given : checkList(given);
  const length = isVector(sequence)
    ? vectorLength(sequence)
    : (properLength(sequence) ?? listToArray(sequence).length);
  const to = checkRange(end ?? length, 0, length);
  return { sequence, start: start === undefined ? 0 : checkRange(start, 0, to), end: to };
}

/** The text of a string between bounding indexes. */
export function boundedText(string: Value, start: Optional, end: Optional): string {
  if (string instanceof LispString && (start === undefined || start === 0) && !isTrue(end)) {
    return string.toString();
  }
  if (!isString(string)) return typeError(string, "string");
  const span = checkSpan(string, start, end);
  if (string instanceof LispString) return string.slice(span.start, span.end);
  const characters: Character[] = [];
  for (let index = span.start; index < span.end; index++) {
    characters.push(rowMajorGet(string, index) as Character);
  }
  return charactersToText(characters, 0, characters.length);
}

/** The span's own storage, if it is of octets. */
export function octetsOf({ sequence, start, end }: Span): Uint8Array | undefined {
  let array: Value = sequence;
  let offset = 0;
  while (array instanceof LispArray && array.displacedTo !== undefined) {
    offset += array.displacedOffset;
    array = array.displacedTo;
  }
  if (!(array instanceof LispArray && array.kind === elementKinds.u8)) return undefined;
  const data: unknown = array.data;
  return data instanceof Uint8Array ? data.subarray(offset + start, offset + end) : undefined;
}

/** A stream that has both gives whichever the sequence is made for. */
function wantsCharacters(stream: LispStream, { sequence }: Span): boolean {
  if (isString(sequence)) return true;
  if (isVector(sequence) && elementKindOf(sequence).range !== undefined) return false;
  const type = stream.elementType();
  return type === T || callLisp("subtypep", type, lispSymbol("character")) !== null;
}

export function readElements(stream: LispStream, span: Span): number {
  const { sequence, start, end } = span;
  let index = start;
  if (sequence instanceof LispString) {
    for (let code; index < end && (code = stream.readChar()) !== END_OF_FILE; index++) {
      sequence.set(index, character(code));
    }
    return index;
  }
  const characters = wantsCharacters(stream, span);
  const next = (): Optional => {
    if (!characters) return stream.readByte();
    const code = stream.readChar();
    return code === END_OF_FILE ? undefined : character(code);
  };
  if (isVector(sequence)) {
    const kind = elementKindOf(sequence);
    for (let element; index < end && (element = next()) !== undefined; index++) {
      rowMajorSet(sequence, index, kind.accepts(element) ? element : typeError(element, kind.type));
    }
    return index;
  }
  let rest: Value = sequence;
  for (let skipped = 0; skipped < start && rest instanceof Cons; skipped++) rest = rest.cdr;
  for (; index < end && rest instanceof Cons; index++, rest = rest.cdr) {
    const element = next();
    if (element === undefined) break;
    rest.car = element;
  }
  return index;
}

export function writeElements(stream: LispStream, { sequence, start, end }: Span): void {
  if (isString(sequence)) return stream.writeText(boundedText(sequence, start, end));
  const vector = isVector(sequence) ? sequence : listToArray(sequence);
  for (let index = start; index < end; index++) {
    const element = rowMajorGet(vector, index);
    if (element instanceof Character) stream.writeChar(element);
    else stream.writeByte(element);
  }
}
