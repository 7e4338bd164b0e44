/** What every kind of stream can be asked, with the answers of one that can do nothing. */
import { type Character, character } from "../../objects/character.ts";
import type { Integer } from "../../objects/number.ts";
import { keyword, lispSymbol } from "../../objects/package.ts";
import { END_OF_FILE, Stream } from "../../objects/stream.ts";
import { lisp } from "../../objects/template.ts";
import { unitAt, unitCount } from "../../objects/text.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { type Argument, errorOfType, signalError } from "../../runtime/errors.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import type { ExternalFormat } from "./external-formats.ts";
import type { Pathname } from "../pathnames/pathname.ts";
import { boundedText, readElements, type Span, writeElements } from "./spans.ts";

/** What `readCharNoHang` gives when it would have to wait. */
export const NOT_READY = -2;
export const NEWLINE = 10;
export const CHARACTER = lispSymbol("character");
export const DEFAULT = keyword("DEFAULT");

/** How the last `readLine` ended. This saves making a pair for each line. */
export const lastLine = { missingNewline: false };

export abstract class LispStream extends Stream {
  declare open: boolean;

  /** What Lisp sees. Only the adapter of a Gray stream is not that itself. */
  get object(): Value {
    return this;
  }

  isOpen(): boolean {
    return this.open;
  }

  isInput(): boolean {
    return false;
  }

  isOutput(): boolean {
    return false;
  }

  isInteractive(): boolean {
    return false;
  }

  elementType(): Value {
    return CHARACTER;
  }

  externalFormat(): Value {
    return DEFAULT;
  }

  setExternalFormat(_format: ExternalFormat): void {
    streamError(this, "~s has no octets, and so no external format to change.", this.object);
  }

  close(_abort = false): void {
    this.open = false;
  }

  checkOpen(): void {
    if (!this.open) streamError(this, "~s is closed.", this.object);
  }

  /** `wanted` reads "a binary input stream". */
  refuse(wanted: string, predicate: string): never {
    this.checkOpen();
    const type = lisp`(satisfies ${lispSymbol(predicate)})`;
    const initargs = { datum: this.object, "expected-type": type };
    return errorOfType("type-error", initargs, "~s is not ~a.", this.object, wanted);
  }

  checkInput(): void {
    if (!this.open || !this.isInput()) this.refuse("an input stream", "input-stream-p");
  }

  checkOutput(): void {
    if (!this.open || !this.isOutput()) this.refuse("an output stream", "output-stream-p");
  }

  /** For an operation on characters where the stream has bytes, or the other way round. */
  refuseElements(wanted: "characters" | "bytes"): never {
    return streamError(this, "~s is not a stream of ~a.", this.object, wanted);
  }

  readChar(): number {
    this.checkInput();
    return this.refuseElements("characters");
  }

  unreadChar(_code: number): void {
    this.checkInput();
    this.refuseElements("characters");
  }

  peekChar(): number {
    const code = this.readChar();
    if (code !== END_OF_FILE) this.unreadChar(code);
    return code;
  }

  readCharNoHang(): number {
    return this.readChar();
  }

  listen(): boolean {
    const code = this.readCharNoHang();
    if (code >= 0) this.unreadChar(code);
    return code >= 0;
  }

  clearInput(): void {
    this.checkInput();
  }

  /** `undefined` at the end of the file. It sets `lastLine`. */
  readLine(): string | undefined {
    let text = "";
    let code = this.readChar();
    for (; code !== NEWLINE && code !== END_OF_FILE; code = this.readChar()) {
      text += character(code).text;
      pollInterrupts();
    }
    lastLine.missingNewline = code === END_OF_FILE;
    return code === END_OF_FILE && text === "" ? undefined : text;
  }

  /** `undefined` at the end of the file. */
  readByte(): Integer | undefined {
    this.checkInput();
    return this.refuseElements("bytes");
  }

  /** Fills the span as far as it can, and gives the index of the first element left alone. */
  readSpan(span: Span): number {
    this.checkInput();
    return readElements(this, span);
  }

  writeText(_text: string): void {
    this.checkOutput();
    this.refuseElements("characters");
  }

  writeChar(written: Character): void {
    this.writeText(written.text);
  }

  column(): number | undefined {
    return undefined;
  }

  terpri(): void {
    this.writeChar(character(NEWLINE));
  }

  freshLine(): boolean {
    this.checkOutput();
    if (this.column() === 0) return false;
    this.terpri();
    return true;
  }

  writeByte(_byte: Value): void {
    this.checkOutput();
    this.refuseElements("bytes");
  }

  writeString(string: Value, start: Optional, end: Optional): void {
    this.writeText(boundedText(string, start, end));
  }

  writeSpan(span: Span): void {
    this.checkOutput();
    writeElements(this, span);
  }

  finishOutput(): void {
    this.checkOutput();
  }

  forceOutput(): void {
    this.finishOutput();
  }

  clearOutput(): void {
    this.checkOutput();
  }

  /** `undefined` where the stream cannot tell. */
  position(): number | undefined {
    this.checkOpen();
    return undefined;
  }

  /** Says whether it could. */
  setPosition(_position: number | "end"): boolean {
    this.checkOpen();
    return false;
  }

  fileLength(): number | undefined {
    const initargs = { datum: this.object, "expected-type": lisp`file-stream` };
    return errorOfType("type-error", initargs, "~s is not a stream on a file.", this.object);
  }

  /** How far writing the text would move the position. */
  encodedLength(_text: string): number | undefined {
    return undefined;
  }

  pathname(): Pathname | undefined {
    return undefined;
  }
}

// On the prototype, as one constructor that serves every kind of stream would be slow for each.
LispStream.prototype.open = true;

export function streamError(stream: LispStream, control: string, ...args: Argument[]): never {
  return errorOfType("stream-error", { stream: stream.object }, control, ...args);
}

export function endOfFile(stream: LispStream): never {
  return signalError("end-of-file", { stream: stream.object });
}

export function isSurrogatePair(high: number, low: number): boolean {
  return (low & 0xfc00) === 0xdc00 && (high & 0xfc00) === 0xd800;
}

/** The number of characters in the text between two UTF-16 indexes. */
export function countCharacters(text: string, start: number, end: number): number {
  let count = end - start;
  for (let index = start + 1; index < end; index++) {
    if (isSurrogatePair(unitAt(text, index - 1), unitAt(text, index))) count--;
  }
  return count;
}

/** The column that writing the text leads to. */
export function columnAfter(column: number, text: string): number {
  const lineStart = text.lastIndexOf("\n") + 1;
  return (lineStart === 0 ? column : 0) + countCharacters(text, lineStart, unitCount(text));
}
