/** The standard readtable (section 2.1.4), and the simplest of its macro characters. */
import { character } from "../objects/character.ts";
import { list } from "../objects/cons.ts";
import { lispSymbol } from "../objects/package.ts";
import { END_OF_FILE, type Stream } from "../objects/stream.ts";
import { makeString } from "../objects/string.ts";
import type { Value } from "../objects/value.ts";
import { pollInterrupts } from "../runtime/interrupts.ts";
import { readArray, readBitVector, readVector } from "./arrays.ts";
import { readBackquote, readComma } from "./backquote.ts";
import { positionBefore, readerError, unfinishedError } from "./errors.ts";
import { readLabelDefinition, readLabelReference } from "./labels.ts";
import { CLOSE_PARENTHESIS, readList, readObject } from "./read.ts";
import {
  currentReadtable,
  type DispatchTable,
  initialReadtable,
  type MacroReader,
  MULTIPLE_ESCAPE,
  NON_TERMINATING_MACRO,
  SINGLE_ESCAPE,
  standardReadtable,
  type SubReader,
  TERMINATING_MACRO,
  WHITESPACE,
} from "./readtable.ts";
import {
  conditionalReader,
  fixedRadixReader,
  readBlockComment,
  readCharacter,
  readComplex,
  readEvaluated,
  readFunction,
  readInRadix,
  readInvalid,
  readPathname,
  readStructure,
  readUninterned,
} from "./sharpsign.ts";
import { startSpelling } from "./spelling.ts";

const QUOTE = lispSymbol("quote");
const NEWLINE = 0x0a;
const BLANKS = "\t\n\f\r ";

function readString(stream: Stream, close: number): Value {
  const start = positionBefore(stream, 1);
  const readtable = currentReadtable();
  const spelling = startSpelling();
  for (let code = stream.readChar(); code !== close; code = stream.readChar()) {
    if (code !== END_OF_FILE && readtable.syntaxOf(code) === SINGLE_ESCAPE) {
      code = stream.readChar();
    }
    if (code === END_OF_FILE) {
      unfinishedError(stream, start, `before the ${character(close).text} that closes a string`);
    }
    spelling.add(code);
  }
  return makeString(spelling.finish());
}

function readLineComment(stream: Stream): undefined {
  for (let code = 0; code !== NEWLINE && code !== END_OF_FILE; pollInterrupts()) {
    code = stream.readChar();
  }
  return undefined;
}

function readQuotation(stream: Stream): Value {
  const next = stream.readChar();
  if (next !== END_OF_FILE) stream.unreadChar(next);
  if (next === CLOSE_PARENTHESIS && currentReadtable().macroOf(next) === macros[")"]) {
    readerError(
      stream,
      1,
      "Nothing follows this quote. It needs no partner, and strings take double quotes.",
    );
  }
  return list(QUOTE, readObject(stream));
}

const macros: Record<string, MacroReader> = {
  "(": readList,
  ")": (stream) => readerError(stream, 1, "This closing parenthesis has no list to close."),
  "'": readQuotation,
  ";": readLineComment,
  '"': readString,
  "`": readBackquote,
  ",": readComma,
};

const sharpsignReaders: Record<string, SubReader> = {
  "\\": readCharacter,
  "'": readFunction,
  "(": readVector,
  "*": readBitVector,
  ":": readUninterned,
  ".": readEvaluated,
  B: fixedRadixReader(2),
  O: fixedRadixReader(8),
  X: fixedRadixReader(16),
  R: readInRadix,
  C: readComplex,
  A: readArray,
  S: readStructure,
  P: readPathname,
  "=": readLabelDefinition,
  "#": readLabelReference,
  "+": conditionalReader(true),
  "-": conditionalReader(false),
  "|": readBlockComment,
};

const sharpsign: DispatchTable = new Map();
for (const [key, read] of Object.entries(sharpsignReaders)) sharpsign.set(key.charCodeAt(0), read);
for (const key of `<)\b${BLANKS}`) sharpsign.set(key.charCodeAt(0), readInvalid);

for (const blank of BLANKS) standardReadtable.setSyntax(blank.charCodeAt(0), WHITESPACE);
for (const [key, read] of Object.entries(macros)) {
  standardReadtable.setSyntax(key.charCodeAt(0), TERMINATING_MACRO, read);
}
standardReadtable.setSyntax("\\".charCodeAt(0), SINGLE_ESCAPE);
standardReadtable.setSyntax("|".charCodeAt(0), MULTIPLE_ESCAPE);
standardReadtable.setSyntax("#".charCodeAt(0), NON_TERMINATING_MACRO, sharpsign);
initialReadtable.copyFrom(standardReadtable);
