/** Gathering a token, and turning it into a number or a symbol (sections 2.2 and 2.3). */
import { character } from "../objects/character.ts";
import { KEYWORD, type Package } from "../objects/package.ts";
import { END_OF_FILE, type Stream } from "../objects/stream.ts";
import { makeString } from "../objects/string.ts";
import { type AnySymbol, recordToSymbol } from "../objects/symbol.ts";
import { unitAt } from "../objects/text.ts";
import type { Value } from "../objects/value.ts";
import { upcaseCode } from "../primitives/characters/index.ts";
import { internSymbol } from "../primitives/packages/index.ts";
import { currentPackage, findPackage, PACKAGE } from "../runtime/packages.ts";
import { withBinding } from "../runtime/variables.ts";
import { reading } from "./context.ts";
import { positionBefore, readerError, readerPackageError, unfinishedError } from "./errors.ts";
import { downcaseText, inversionFor } from "./letter-case.ts";
import { parseNumber } from "./numbers.ts";
import { readObject } from "./read.ts";
import {
  MULTIPLE_ESCAPE,
  NON_TERMINATING_MACRO,
  type Readtable,
  SINGLE_ESCAPE,
  TERMINATING_MACRO,
} from "./readtable.ts";
import { type Spelling, startSpelling } from "./spelling.ts";
import { isSuppressed, radixIn, READ_BASE } from "./variables.ts";

const COLON = 0x3a;
const RUBOUT = 0x7f;
const ONLY_DOTS = /^\.+$/;

/** Backspace, Tab, Newline, Page, Return, Space and Rubout may not be constituents. */
function isInvalid(code: number): boolean {
  return code === 0x20 || code === RUBOUT || (code >= 8 && code <= 13 && code !== 11);
}

export class Token {
  /** Without its escape characters, and in the case that the readtable asks for. */
  text = "";
  /** The start and end in `text` of each escaped stretch. */
  escapes: [start: number, end: number][] | undefined = undefined;
  /** The number of package markers, and where the first and last stand in `text`. */
  colons = 0;
  firstColon = -1;
  lastColon = -1;
  /** The number of characters that it took in the source. */
  width = 0;

  isEscapedAt(index: number): boolean {
    return this.escapes?.some(([start]) => start === index) ?? false;
  }
}

function readEscaped(stream: Stream, token: Token): number {
  const code = stream.readChar();
  if (code === END_OF_FILE) unfinishedError(stream, 1, "after an escape character");
  token.width++;
  return code;
}

function readBetweenBars(
  stream: Stream,
  readtable: Readtable,
  token: Token,
  spelling: Spelling,
): void {
  const start = positionBefore(stream, 1);
  for (;;) {
    const code = stream.readChar();
    if (code === END_OF_FILE) unfinishedError(stream, start, "inside a name that | began");
    token.width++;
    const syntax = readtable.syntaxOf(code);
    if (syntax === MULTIPLE_ESCAPE) return;
    spelling.add(syntax === SINGLE_ESCAPE ? readEscaped(stream, token) : code);
  }
}

/** For the readtable cases :DOWNCASE and :INVERT. */
function convertUnescaped(token: Token, invert: boolean): void {
  const { text, escapes = [] } = token;
  const plain = escapes.map(([start], index) => text.slice(escapes[index - 1]?.[1] ?? 0, start));
  plain.push(text.slice(escapes.at(-1)?.[1] ?? 0));
  const convert = invert ? inversionFor(plain.join("")) : downcaseText;
  token.text = plain
    .map(
      (run, index) => convert(run) + (index < escapes.length ? text.slice(...escapes[index]) : ""),
    )
    .join("");
}

/** `first` has been read already. If it ends a token, the token is empty. */
export function gatherToken(stream: Stream, readtable: Readtable, first: number): Token {
  const token = new Token();
  const { letterCase } = readtable;
  const upcase = letterCase === "UPCASE";
  const spelling = startSpelling();
  for (let code = first; code !== END_OF_FILE; code = stream.readChar()) {
    const syntax = readtable.syntaxOf(code);
    if (syntax >= TERMINATING_MACRO) {
      stream.unreadChar(code);
      break;
    }
    token.width++;
    if (syntax > NON_TERMINATING_MACRO) {
      const start = spelling.length;
      if (syntax === SINGLE_ESCAPE) spelling.add(readEscaped(stream, token));
      else readBetweenBars(stream, readtable, token, spelling);
      (token.escapes ??= []).push([start, spelling.length]);
      continue;
    }
    if (code >= 0x61 && code <= 0x7a) {
      if (upcase) code -= 0x20;
    } else if (code === COLON) {
      if (token.colons++ === 0) token.firstColon = spelling.length;
      token.lastColon = spelling.length;
    } else if (code > RUBOUT) {
      if (upcase) code = upcaseCode(code);
    } else if (isInvalid(code) && syntax !== NON_TERMINATING_MACRO && !isSuppressed()) {
      readerError(stream, 1, "The character ~:c must be escaped in a token.", character(code));
    }
    spelling.add(code);
  }
  token.text = spelling.finish();
  if (!upcase && letterCase !== "PRESERVE") convertUnescaped(token, letterCase === "INVERT");
  return token;
}

function externalSymbol(stream: Stream, token: Token, home: Package, name: string): AnySymbol {
  const external = home.external.get(name);
  if (external !== undefined) return recordToSymbol(external);
  const message =
    home.find(name) === undefined
      ? "The package ~a has no symbol named ~s."
      : "The package ~a does not export the symbol ~s. Two colons reach an internal symbol.";
  return readerPackageError(stream, token.width, home, message, home.name ?? "", name);
}

function qualifiedSymbol(stream: Stream, token: Token): Value {
  const { text, colons, firstColon, lastColon, width } = token;
  if (colons > 2 || lastColon - firstColon !== colons - 1) {
    readerError(stream, width, "There are too many colons in ~a.", text);
  }
  const packageName = text.slice(0, firstColon);
  const name = text.slice(lastColon + 1);
  const home = firstColon === 0 && !token.isEscapedAt(0) ? KEYWORD : findPackage(packageName);
  if (home === undefined) {
    const message = "There is no package named ~s, which the symbol ~a needs.";
    return readerPackageError(stream, width, makeString(packageName), message, packageName, text);
  }
  if (name === "" && !token.isEscapedAt(text.length)) {
    // PACKAGE::(FORM) reads a whole form in that package.
    if (colons === 2) return withBinding(PACKAGE, home, () => readObject(stream));
    readerError(stream, width, "A symbol's name must follow the colon in ~a", text);
  }
  if (colons === 2 || home === KEYWORD) return internSymbol(home, name);
  return externalSymbol(stream, token, home, name);
}

export function interpretToken(stream: Stream, token: Token): Value {
  const { context } = reading;
  if (context.conditionalDepth > 0 && context.positions !== undefined) {
    (context.conditionalNames ??= new Set()).add(token.text.slice(token.lastColon + 1));
  }
  if (isSuppressed()) return null;
  if (token.colons > 0) return qualifiedSymbol(stream, token);
  const { text } = token;
  if (token.escapes === undefined) {
    const number = parseNumber(stream, text, radixIn(READ_BASE));
    if (number !== undefined) return number;
    if (unitAt(text, 0) === 0x2e && ONLY_DOTS.test(text)) {
      const message =
        text === "." ? "A dot may stand only before a list's tail." : "~a has nothing but dots.";
      readerError(stream, token.width, message, text);
    }
  }
  return internSymbol(currentPackage(), text);
}
