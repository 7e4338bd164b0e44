/** The reader algorithm (section 2.2), and lists. */
import { isSplice } from "../objects/backquote.ts";
import { character } from "../objects/character.ts";
import { Cons, type List } from "../objects/cons.ts";
import { type Integer, normalizeInteger } from "../objects/number.ts";
import { END_OF_FILE, type SourcePosition, type Stream } from "../objects/stream.ts";
import { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { upcaseCode } from "../primitives/characters/index.ts";
import { pollInterrupts } from "../runtime/interrupts.ts";
import { MISPLACED_SPLICE } from "./backquote.ts";
import { reading } from "./context.ts";
import { positionBefore, readerError, unfinishedError } from "./errors.ts";
import {
  currentReadtable,
  type DispatchTable,
  NON_TERMINATING_MACRO,
  type Readtable,
  TERMINATING_MACRO,
  WHITESPACE,
} from "./readtable.ts";
import { gatherToken, interpretToken } from "./tokens.ts";
import { isSuppressed } from "./variables.ts";

const DOT = 0x2e;
export const CLOSE_PARENTHESIS = 0x29;

/** The next character that is not whitespace, or `END_OF_FILE`. */
function skipWhitespace(stream: Stream, readtable: Readtable): number {
  for (;;) {
    pollInterrupts();
    const code = stream.readChar();
    if (code === END_OF_FILE || readtable.syntaxOf(code) !== WHITESPACE) return code;
  }
}

export function readDispatch(
  stream: Stream,
  dispatching: number,
  table: DispatchTable,
): Value | undefined {
  let digits = "";
  let code = stream.readChar();
  for (; code >= 0x30 && code <= 0x39; code = stream.readChar()) digits += character(code).text;
  const prefix = character(dispatching).text + digits;
  if (code === END_OF_FILE) unfinishedError(stream, prefix.length, `after ${prefix}`);
  const argument: Integer | null = digits === "" ? null : normalizeInteger(BigInt(digits));
  const subReader = table.get(upcaseCode(code));
  if (subReader !== undefined) return subReader(stream, code, argument);
  // Another implementation's syntax, behind #+ or #-: skip it and let the next object be read.
  if (isSuppressed()) return undefined;
  const isBoolean = prefix === "#" && "tf".includes(character(code).text);
  const message = `No syntax is defined for ~a~:c.${isBoolean ? " True is T, and false is NIL." : ""}`;
  return readerError(stream, prefix.length + 1, message, prefix, character(code));
}

/** Reads what begins with `code`. It gives `undefined` for a comment or a skipped form. */
function readFrom(stream: Stream, readtable: Readtable, code: number): Value | undefined {
  const syntax = readtable.syntaxOf(code);
  const isMacro = syntax === TERMINATING_MACRO || syntax === NON_TERMINATING_MACRO;
  const macro = isMacro ? readtable.macroOf(code) : undefined;
  if (macro === undefined) return interpretToken(stream, gatherToken(stream, readtable, code));
  return typeof macro === "function" ? macro(stream, code) : readDispatch(stream, code, macro);
}

/** The next object, or `undefined` if the input ends before one begins. */
export function readNext(stream: Stream, outermost: boolean): Value | undefined {
  for (;;) {
    const readtable = currentReadtable();
    const code = skipWhitespace(stream, readtable);
    if (code === END_OF_FILE) return undefined;
    if (outermost) reading.context.start = positionBefore(stream, 1);
    const object = readFrom(stream, readtable, code);
    if (object !== undefined) return isSuppressed() ? null : object;
  }
}

/** The next object, which the syntax that is being read requires. */
export function readObject(stream: Stream): Value {
  const object = readNext(stream, false);
  if (object !== undefined) return object;
  return unfinishedError(stream, outermostStart(stream), "where an object should follow");
}

function outermostStart(stream: Stream): SourcePosition | undefined {
  return stream === reading.context.stream ? reading.context.start : undefined;
}

function unclosedList(stream: Stream, start: SourcePosition | undefined, close: number): never {
  const list = start ? `the list at line ${start.line}, column ${start.column}` : "a list";
  const where = `before the ${character(close).text} that closes ${list}`;
  return unfinishedError(stream, outermostStart(stream) ?? start, where);
}

/** The one object between a consing dot and the end of its list. */
function readTail(stream: Stream, start: SourcePosition | undefined, close: number): Value {
  const dot = positionBefore(stream, 1);
  const rest = readItems(stream, close, start, false);
  if (rest === null) return readerError(stream, dot, "Nothing follows the dot in a list.");
  if (rest.cdr !== null)
    readerError(stream, dot, "More than one object follows the dot in a list.");
  if (isSplice(rest.car)) readerError(stream, dot, MISPLACED_SPLICE);
  return rest.car;
}

/** The objects up to the character `close`. `start` is where the opening character stood. */
export function readItems(
  stream: Stream,
  close: number,
  start: SourcePosition | undefined,
  allowDot: boolean,
): List {
  let head: List = null;
  let last: List = null;
  const { positions, stream: source } = reading.context;
  for (;;) {
    const readtable = currentReadtable();
    const code = skipWhitespace(stream, readtable);
    if (code === close) return head;
    if (code === END_OF_FILE) unclosedList(stream, start, close);
    const place: SourcePosition | undefined =
      positions && last && stream === source ? positionBefore(stream, 1) : undefined;
    let item: Value | undefined;
    if (code === DOT && allowDot && last !== null && readtable.macroOf(DOT) === undefined) {
      const token = gatherToken(stream, readtable, code);
      if (token.width === 1 && !isSuppressed()) {
        last.cdr = readTail(stream, start, close);
        return head;
      }
      item = interpretToken(stream, token);
    } else item = readFrom(stream, readtable, code);
    if (item === undefined) continue;
    const cell: Cons = new Cons(item, null);
    if (place && item instanceof LispSymbol) positions?.set(cell, place);
    if (last === null) head = cell;
    else last.cdr = cell;
    last = cell;
  }
}

export function readList(stream: Stream): Value {
  const start = positionBefore(stream, 1);
  const items = readItems(stream, CLOSE_PARENTHESIS, start, true);
  const { context } = reading;
  if (start !== undefined && items !== null && stream === context.stream) {
    context.positions?.set(items, start);
  }
  return isSuppressed() ? null : items;
}
