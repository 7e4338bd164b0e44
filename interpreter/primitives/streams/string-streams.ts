/** Streams that read from a string or collect one. */
import { LispArray, NO_FILL_POINTER, isString, rowMajorGet } from "../../objects/array.ts";
import { type Character, character } from "../../objects/character.ts";
import { END_OF_FILE, type SourcePosition } from "../../objects/stream.ts";
import {
  charactersToText,
  LispString,
  makeString,
  textToCharacters,
} from "../../objects/string.ts";
import { lisp } from "../../objects/template.ts";
import { unitAt, unitCount } from "../../objects/text.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { callLisp, errorOfType, typeError } from "../../runtime/errors.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { NilString } from "../arrays/nil-string.ts";
import { checkIntact } from "../arrays/storage.ts";
import {
  CHARACTER,
  countCharacters,
  isSurrogatePair,
  lastLine,
  LispStream,
  NEWLINE,
  streamError,
} from "./lisp-stream.ts";
import { boundedText, checkSpan, type Span } from "./spans.ts";

const SURROGATE = /[\ud800-\udfff]/;

abstract class StringStream extends LispStream {
  get className(): string {
    return "STRING-STREAM";
  }
}

export class StringInputStream extends StringStream {
  private text: string;
  /** In UTF-16 units, as is `counted`. */
  private index = 0;
  /** The place up to which lines and characters have been counted, and the counts there. */
  private counted = 0;
  private characters = 0;
  private line = 1;
  private lineStart = 0;
  private narrow: boolean | undefined = undefined;

  constructor(text: string) {
    super();
    this.text = text;
  }

  override isInput(): boolean {
    return true;
  }

  override close(): void {
    this.open = false;
    this.index = 0;
    this.text = "";
  }

  override readChar(): number {
    if (this.index >= unitCount(this.text)) {
      this.checkOpen();
      return END_OF_FILE;
    }
    const unit = unitAt(this.text, this.index++);
    if (unit < 0xd800) return unit;
    const code = this.text.codePointAt(this.index - 1) ?? unit;
    if (code > 0xffff) this.index++;
    return code;
  }

  override peekChar(): number {
    const unit = this.index < unitCount(this.text) ? unitAt(this.text, this.index) : 0xd800;
    return unit < 0xd800 ? unit : super.peekChar();
  }

  override unreadChar(code: number): void {
    const previous = this.index - (code > 0xffff ? 2 : 1);
    if (previous < 0 || !this.open) {
      this.checkOpen();
      streamError(this, "Nothing has been read from ~s, so nothing can be unread.", this);
    }
    this.index = previous;
  }

  override readLine(): string | undefined {
    this.checkOpen();
    const { text, index } = this;
    const end = text.indexOf("\n", index);
    lastLine.missingNewline = end < 0;
    this.index = end < 0 ? unitCount(text) : end + 1;
    return index === unitCount(text) ? undefined : text.slice(index, end < 0 ? undefined : end);
  }

  /** Counts only when asked, so that reading pays nothing. */
  private count(): void {
    if (this.counted === this.index + 1 && unitAt(this.text, this.index) !== NEWLINE) {
      this.counted--;
      this.characters--;
    } else if (this.counted > this.index) {
      [this.counted, this.characters, this.line, this.lineStart] = [0, 0, 1, 0];
    }
    while (this.counted < this.index) {
      const code = this.text.codePointAt(this.counted) ?? 0;
      this.counted += code > 0xffff ? 2 : 1;
      this.characters++;
      if (code === NEWLINE) [this.line, this.lineStart] = [this.line + 1, this.characters];
    }
  }

  override sourcePosition(): SourcePosition {
    this.count();
    return { line: this.line, column: this.characters - this.lineStart + 1 };
  }

  /** Whether every character is one unit, so that a position is an index. */
  private isNarrow(): boolean {
    return (this.narrow ??= !SURROGATE.test(this.text));
  }

  override position(): number {
    this.checkOpen();
    if (this.isNarrow()) return this.index;
    this.count();
    return this.characters;
  }

  override setPosition(position: number | "end"): boolean {
    this.checkOpen();
    const { text } = this;
    if (this.isNarrow()) {
      if (position !== "end" && position > unitCount(text)) return false;
      this.index = position === "end" ? unitCount(text) : position;
      return true;
    }
    const wanted = position === "end" ? countCharacters(text, 0, unitCount(text)) : position;
    let index = 0;
    for (let count = 0; count < wanted; count++) {
      if (index === unitCount(text)) return false;
      index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
    }
    this.index = index;
    return true;
  }
}

export function stringInputStream(text: string): StringInputStream {
  return new StringInputStream(text);
}

/** Short pieces are joined until there is this much, and then gather in a buffer. */
const LONGEST_JOINED = 256;
const SHORT_PIECE = 128;
const BUFFER_UNITS = 2000;
const NO_UNITS = new Uint16Array(0);

export class StringOutputStream extends StringStream {
  /** The output is `text`, and then the first `filled` of `units`. */
  private text = "";
  private units: Uint16Array = NO_UNITS;
  private filled = 0;
  /** In characters. */
  private length = 0;
  private lineStart = 0;
  /** After FILE-POSITION has moved back: the characters from `length` on are still these. */
  private overwritten: Character[] | undefined = undefined;
  private readonly type: Value;

  constructor(elementType: Value = CHARACTER) {
    super();
    this.type = elementType;
  }

  override isOutput(): boolean {
    return true;
  }

  override elementType(): Value {
    return this.type;
  }

  override close(): void {
    this.drain();
    this.units = NO_UNITS;
    this.open = false;
  }

  private drain(): void {
    const { units, filled } = this;
    if (filled === 0) return;
    const octets = Buffer.from(units.buffer, units.byteOffset, filled * 2);
    this.text += octets.toString("utf16le");
    this.filled = 0;
  }

  override writeChar(written: Character): void {
    const { code } = written;
    if (this.filled === this.units.length || code > 0xffff) return this.writeText(written.text);
    this.units[this.filled++] = code;
    this.length++;
    if (code === NEWLINE) this.lineStart = this.length;
  }

  /** Says whether the text is to go into the buffer, which then has room for it. */
  private prepareFor(text: string): boolean {
    this.checkOpen();
    this.drain();
    if (unitCount(this.text) < LONGEST_JOINED || unitCount(text) > SHORT_PIECE) return false;
    if (this.units === NO_UNITS) {
      const { buffer, byteOffset } = Buffer.allocUnsafe(BUFFER_UNITS * 2);
      this.units = new Uint16Array(buffer, byteOffset, BUFFER_UNITS);
    }
    return true;
  }

  override writeText(text: string): void {
    const buffered = this.filled + unitCount(text) < this.units.length || this.prepareFor(text);
    if (!buffered) this.text += text;
    if (!buffered && unitCount(text) > SHORT_PIECE) return this.countLongText(text);
    const { units, filled } = this;
    let length = this.length;
    let previous = 0;
    for (let index = 0; index < unitCount(text); index++) {
      const unit = unitAt(text, index);
      if (buffered) units[filled + index] = unit;
      if (unit < 0xdc00 || !isSurrogatePair(previous, unit)) length++;
      if (unit === NEWLINE) this.lineStart = length;
      previous = unit;
    }
    this.length = length;
    if (buffered) this.filled += unitCount(text);
  }

  private countLongText(text: string): void {
    const count = (start: number): number =>
      SURROGATE.test(text)
        ? countCharacters(text, start, unitCount(text))
        : unitCount(text) - start;
    const lineStart = text.includes("\n") ? text.lastIndexOf("\n") + 1 : 0;
    this.length += count(0);
    if (lineStart > 0) this.lineStart = this.length - count(lineStart);
  }

  override writeString(string: Value, start: Optional, end: Optional): void {
    if (!(string instanceof LispString) || string.text !== undefined) {
      return super.writeString(string, start, end);
    }
    this.writeSpan(checkSpan(string, start, end));
  }

  /** A string that has been changed holds characters, and no text. */
  override writeSpan(span: Span): void {
    const { sequence, start, end } = span;
    const isChanged =
      sequence instanceof LispString && sequence.text === undefined && !sequence.octets;
    if (!isChanged || end - start < LONGEST_JOINED) return super.writeSpan(span);
    this.checkOpen();
    const characters = sequence.readable();
    for (let index = start; index < end; index++) this.writeChar(characters[index]);
  }

  override column(): number {
    return this.length - this.lineStart;
  }

  /** All that has been written. The stream is then empty. */
  takeText(): string {
    this.drain();
    const { overwritten, length } = this;
    let { text } = this;
    if (overwritten !== undefined)
      text += charactersToText(overwritten, length, overwritten.length);
    this.text = "";
    this.length = this.lineStart = 0;
    this.overwritten = undefined;
    return text;
  }

  override position(): number {
    this.checkOpen();
    return this.length;
  }

  override setPosition(position: number | "end"): boolean {
    const length = Math.max(this.position(), this.overwritten?.length ?? 0);
    if (position !== "end" && position > length) return false;
    const all = textToCharacters(this.takeText());
    this.writeText(
      charactersToText(all, 0, position === "end" ? all.length : Math.min(position, all.length)),
    );
    this.overwritten = all;
    return true;
  }
}

/** Appends to a string with a fill pointer. */
class FillPointerStream extends StringStream {
  private readonly string: LispArray;
  /** Found when first asked for, as FORMAT makes a stream for each addition to a long string. */
  private currentColumn: number | undefined = undefined;

  constructor(string: LispArray) {
    super();
    this.string = checkIntact(string);
  }

  override isOutput(): boolean {
    return true;
  }

  override writeText(text: string): void {
    this.checkOpen();
    for (let index = 0; index < unitCount(text); index++) {
      const code = text.codePointAt(index) ?? 0;
      if (code > 0xffff) index++;
      this.writeChar(character(code));
    }
  }

  override writeChar(written: Character): void {
    this.checkOpen();
    const { string } = this;
    if (string.fillPointer < string.plainSize) string.data[string.fillPointer++] = written;
    else callLisp("vector-push-extend", written, string);
    if (written.code === NEWLINE) this.currentColumn = 0;
    else if (this.currentColumn !== undefined) this.currentColumn++;
  }

  override column(): number {
    if (this.currentColumn !== undefined) return this.currentColumn;
    const { string } = this;
    let start = string.fillPointer;
    while (start > 0 && rowMajorGet(string, start - 1) !== character(NEWLINE)) start--;
    return (this.currentColumn = string.fillPointer - start);
  }

  override position(): number {
    this.checkOpen();
    return this.string.fillPointer;
  }
}

defineFunction(
  "make-string-input-stream",
  "string &optional start end",
  (string: Value, start: Optional, end: Optional) =>
    new StringInputStream(boundedText(string, start, end)),
);

defineFunction("make-string-output-stream", "&key element-type", (type: Optional) => {
  if (type === undefined || type === CHARACTER) return new StringOutputStream();
  if (callLisp("subtypep", type, CHARACTER) === null) {
    const initargs = { datum: type, "expected-type": lisp`(member character base-char)` };
    errorOfType("type-error", initargs, "~s is not a subtype of CHARACTER.", type);
  }
  return new StringOutputStream(type === null ? null : CHARACTER);
});

function takeString(stream: StringOutputStream): Value {
  const text = stream.takeText();
  return text === "" && stream.elementType() === null ? new NilString([]) : makeString(text);
}

defineFunction(
  "get-output-stream-string",
  "string-output-stream",
  (stream: Value) =>
    stream instanceof StringOutputStream
      ? takeString(stream)
      : typeError(stream, "(and string-stream (satisfies output-stream-p))"),
  { returns: "simple-string" },
);

defineFunction("make-fill-pointer-stream", "string", (string: Value) =>
  isString(string) && string instanceof LispArray && string.fillPointer !== NO_FILL_POINTER
    ? new FillPointerStream(string)
    : typeError(string, "(and string (satisfies array-has-fill-pointer-p))"),
);
