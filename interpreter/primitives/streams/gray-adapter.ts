/** Lets the kernel use an instance of a Gray stream class, through the generic functions. */
import { Character, character } from "../../objects/character.ts";
import { Instance, isFuncallableInstance } from "../../objects/instance.ts";
import type { Integer } from "../../objects/number.ts";
import { keyword, lispSymbol } from "../../objects/package.ts";
import { END_OF_FILE } from "../../objects/stream.ts";
import { makeString } from "../../objects/string.ts";
import { type LispSymbol, toLispBoolean } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { isModuleLoaded } from "../../runtime/autoload.ts";
import { checkIndex, checkInteger, checkString } from "../../runtime/checks.ts";
import { callLisp, typeError } from "../../runtime/errors.ts";
import { extraValue } from "../../runtime/values.ts";
import { lastLine, LispStream, NOT_READY } from "./lisp-stream.ts";
import { checkSpan, type Span } from "./spans.ts";

const EOF = keyword("EOF");
const generics = new Map<string, LispSymbol>();

function generic(name: string): LispSymbol {
  let symbol = generics.get(name);
  if (symbol === undefined) generics.set(name, (symbol = lispSymbol(`gray:${name}`)));
  return symbol;
}

function codeOf(result: Value): number {
  if (result instanceof Character) return result.code;
  return result === EOF ? END_OF_FILE : typeError(result, "(or character (eql :eof))");
}

class GrayAdapter extends LispStream {
  private readonly instance: Value;

  constructor(instance: Value) {
    super();
    this.instance = instance;
  }

  get className(): string {
    return "STREAM";
  }

  override get object(): Value {
    return this.instance;
  }

  private send(name: string, ...args: Value[]): Value {
    return generic(name).fn(this.instance, ...args);
  }

  override isOpen(): boolean {
    return this.send("open-stream-p") !== null;
  }

  override isInput(): boolean {
    return this.send("input-stream-p") !== null;
  }

  override isOutput(): boolean {
    return this.send("output-stream-p") !== null;
  }

  override isInteractive(): boolean {
    return this.send("interactive-stream-p") !== null;
  }

  override elementType(): Value {
    return this.send("stream-element-type");
  }

  override close(abort = false): void {
    this.send("close", keyword("ABORT"), toLispBoolean(abort));
  }

  override readChar(): number {
    return codeOf(this.send("stream-read-char"));
  }

  override unreadChar(code: number): void {
    this.send("stream-unread-char", character(code));
  }

  override peekChar(): number {
    return codeOf(this.send("stream-peek-char"));
  }

  override readCharNoHang(): number {
    const result = this.send("stream-read-char-no-hang");
    return result === null ? NOT_READY : codeOf(result);
  }

  override listen(): boolean {
    return this.send("stream-listen") !== null;
  }

  override clearInput(): void {
    this.send("stream-clear-input");
  }

  override readLine(): string | undefined {
    const line = this.send("stream-read-line");
    const atEnd = extraValue(1) !== null || line === EOF;
    const text = line === EOF || (atEnd && line === null) ? "" : checkString(line);
    lastLine.missingNewline = atEnd;
    return atEnd && text === "" ? undefined : text;
  }

  override readByte(): Integer | undefined {
    const result = this.send("stream-read-byte");
    return result === EOF ? undefined : checkInteger(result);
  }

  override readSpan({ sequence, start, end }: Span): number {
    return checkIndex(this.send("stream-read-sequence", sequence, start, end));
  }

  override writeChar(written: Character): void {
    this.send("stream-write-char", written);
  }

  override writeText(text: string): void {
    const string = makeString(text);
    this.send("stream-write-string", string, 0, string.length);
  }

  /** The method gets the caller's own string and bounds. */
  override writeString(string: Value, start: Optional, end: Optional): void {
    checkString(string);
    const span = checkSpan(string, start, end);
    this.send("stream-write-string", string, span.start, span.end);
  }

  override column(): number | undefined {
    const column = this.send("stream-line-column");
    return typeof column === "number" ? column : undefined;
  }

  override terpri(): void {
    this.send("stream-terpri");
  }

  override freshLine(): boolean {
    return this.send("stream-fresh-line") !== null;
  }

  override writeByte(byte: Value): void {
    this.send("stream-write-byte", checkInteger(byte));
  }

  override writeSpan({ sequence, start, end }: Span): void {
    this.send("stream-write-sequence", sequence, start, end);
  }

  override finishOutput(): void {
    this.send("stream-finish-output");
  }

  override forceOutput(): void {
    this.send("stream-force-output");
  }

  override clearOutput(): void {
    this.send("stream-clear-output");
  }

  override position(): number | undefined {
    const position = this.send("stream-file-position");
    return position === null ? undefined : checkIndex(position);
  }

  override setPosition(position: number | "end"): boolean {
    return (
      this.send("stream-file-position", position === "end" ? keyword("END") : position) !== null
    );
  }

  override fileLength(): number | undefined {
    const length = this.send("stream-file-length");
    return length === null ? undefined : checkIndex(length);
  }
}

const adapters = new WeakMap<object, GrayAdapter>();

/** `undefined` for anything but a Gray stream. */
export function grayAdapter(value: Value): LispStream | undefined {
  if (!(value instanceof Instance || isFuncallableInstance(value))) return undefined;
  let adapter = adapters.get(value);
  if (
    adapter === undefined &&
    isModuleLoaded("gray") &&
    callLisp("gray-stream-p", value) !== null
  ) {
    adapters.set(value, (adapter = new GrayAdapter(value)));
  }
  return adapter;
}
