/** `#(`, `#*` and `#A`. */
import {
  elementKinds,
  isVector,
  LispArray,
  rowMajorGet,
  rowMajorSet,
  vectorLength,
} from "../objects/array.ts";
import { arrayToList, Cons, properLength } from "../objects/cons.ts";
import type { Integer } from "../objects/number.ts";
import { keyword, lispSymbol } from "../objects/package.ts";
import type { Stream } from "../objects/stream.ts";
import type { Value } from "../objects/value.ts";
import { fillElements, makeVector } from "../primitives/arrays/index.ts";
import { listToArray } from "../runtime/checks.ts";
import { callLisp } from "../runtime/errors.ts";
import { symbolValue } from "../runtime/variables.ts";
import { type Place, positionBefore, readerError } from "./errors.ts";
import { CLOSE_PARENTHESIS, readItems } from "./read.ts";
import { readLiteral, readToken } from "./sharpsign.ts";
import { isSuppressed } from "./variables.ts";

/** The most elements that a length prefix or shared contents may ask for. */
const LITERAL_SIZE_LIMIT = 2 ** 25;

/** The length of a vector that shows `count` elements, the last of which fills the rest. */
function checkLength(stream: Stream, start: Place, count: number, length: Integer | null): number {
  if (length === null) return count;
  if (length > LITERAL_SIZE_LIMIT) {
    readerError(stream, start, "A literal vector of ~d elements is too large.", length);
  }
  if (count > length || (count === 0 && length > 0)) {
    readerError(stream, start, "A vector of length ~d shows ~d element~:p.", length, count);
  }
  return Number(length);
}

export function readVector(stream: Stream, _code: number, length: Integer | null): Value {
  const start = positionBefore(stream, 2);
  const items = listToArray(readItems(stream, CLOSE_PARENTHESIS, start, false));
  if (isSuppressed()) return null;
  const size = checkLength(stream, start, items.length, length);
  while (items.length < size) items.push(items[items.length - 1]);
  return items;
}

export function readBitVector(stream: Stream, _code: number, length: Integer | null): Value {
  const { text, escapes, width } = readToken(stream);
  if (isSuppressed()) return null;
  if (escapes !== undefined || /[^01]/.test(text)) {
    readerError(stream, width + 2, "#*~a has something other than the digits 0 and 1.", text);
  }
  const bits = makeVector(elementKinds.bit, checkLength(stream, width + 2, text.length, length));
  for (let index = 0; index < text.length; index++) {
    rowMajorSet(bits, index, text.charCodeAt(index) & 1);
  }
  if (text.endsWith("1")) fillElements(bits, 1, text.length, vectorLength(bits));
  return bits;
}

function sequenceElements(sequence: Value): Value[] | undefined {
  if (!isVector(sequence)) {
    return properLength(sequence) === undefined ? undefined : listToArray(sequence);
  }
  return Array.from({ length: vectorLength(sequence) }, (_, at) => rowMajorGet(sequence, at));
}

/** `#A(dimensions element-type . contents)`, which keeps what `#nA` cannot show. */
function specializedArray(stream: Stream, start: Place, written: Value): Value {
  if (!(written instanceof Cons && written.cdr instanceof Cons)) {
    return readerError(stream, start, "#A needs a rank, as in #2A((1 2) (3 4)).");
  }
  const { car: type, cdr: contents } = written.cdr;
  const options = [keyword("ELEMENT-TYPE"), type, keyword("INITIAL-CONTENTS"), contents];
  return callLisp("make-array", written.car, ...options);
}

export function readArray(stream: Stream, _code: number, rank: Integer | null): Value {
  const start = positionBefore(stream, 3);
  const contents = readLiteral(stream);
  if (isSuppressed()) return null;
  if (rank === null) return specializedArray(stream, start, contents);
  if (rank >= Number(symbolValue(lispSymbol("array-rank-limit")))) {
    readerError(stream, start, "An array cannot have the rank ~d.", rank);
  }
  const dimensions: number[] = [];
  let elements = [contents];
  for (let axis = 0; axis < rank; axis++) {
    const rows = elements;
    elements = [];
    dimensions.push(rows.length === 0 ? 0 : (sequenceElements(rows[0])?.length ?? 0));
    if (rows.length * dimensions[axis] > LITERAL_SIZE_LIMIT) {
      readerError(stream, start, "A literal array of ~s is too large.", arrayToList(dimensions));
    }
    for (const row of rows) {
      const items = sequenceElements(row);
      if (items?.length !== dimensions[axis]) {
        const message = "#~dA needs sequences of one length along axis ~d.";
        return readerError(stream, start, message, rank, axis);
      }
      for (const item of items) elements.push(item);
    }
  }
  return rank === 1 ? elements : new LispArray(elementKinds.t, dimensions, elements, true);
}
