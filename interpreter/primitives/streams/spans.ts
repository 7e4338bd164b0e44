/** Parts of sequences, as READ-SEQUENCE, WRITE-SEQUENCE and WRITE-STRING take them. */
import {
  type AnyArray,
  type ElementKind,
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
import { type ByteFormat, OCTETS } from "./byte-formats.ts";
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
  if (string.displacedTo === undefined)
    return charactersToText(string.data as Character[], span.start, span.end);
  const characters: Character[] = [];
  for (let index = span.start; index < span.end; index++) {
    characters.push(rowMajorGet(string, index) as Character);
  }
  return charactersToText(characters, 0, characters.length);
}

/** The arrays whose elements lie in memory as a file of that format holds them. */
const FILE_LAYOUTS = new Map<ElementKind, ByteFormat>([
  [elementKinds.u8, { size: 1, signed: false }],
  [elementKinds.s8, { size: 1, signed: true }],
  [elementKinds.u16, { size: 2, signed: false }],
  [elementKinds.s16, { size: 2, signed: true }],
  [elementKinds.u32, { size: 4, signed: false }],
  [elementKinds.s32, { size: 4, signed: true }],
  [elementKinds.u64, { size: 8, signed: false }],
  [elementKinds.s64, { size: 8, signed: true }],
]);

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** The span's own storage, if that is what a file of the format would hold. */
export function octetsOf({ sequence, start, end }: Span, format = OCTETS): Uint8Array | undefined {
  let array: Value = sequence;
  let offset = 0;
  while (array instanceof LispArray && array.displacedTo !== undefined) {
    offset += array.displacedOffset;
    array = array.displacedTo;
  }
  if (!(array instanceof LispArray)) return undefined;
  const data: unknown = array.data;
  if (format === OCTETS && array.kind === elementKinds.u8 && data instanceof Uint8Array) {
    const isWhole = offset + start === 0 && end === data.length;
    return isWhole ? data : data.subarray(offset + start, offset + end);
  }
  const { size, signed } = format;
  const layout = FILE_LAYOUTS.get(array.kind);
  const agrees = layout?.size === size && layout.signed === signed && IS_LITTLE_ENDIAN;
  if (!agrees || !ArrayBuffer.isView(data)) return undefined;
  return new Uint8Array(
    data.buffer,
    data.byteOffset + (offset + start) * size,
    (end - start) * size,
  );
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
