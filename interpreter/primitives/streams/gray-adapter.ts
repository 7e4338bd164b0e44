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
import { typeError } from "../../runtime/errors.ts";
import { extraValue } from "../../runtime/values.ts";
import { isSubclass, loadedClass } from "../clos/layouts.ts";
import { lastLine, LispStream, NOT_READY } from "./lisp-stream.ts";
import { checkSpan, type Span } from "./spans.ts";

const EOF = keyword("EOF");

const GENERIC_NAMES = [
  "close",
  "input-stream-p",
  "interactive-stream-p",
  "open-stream-p",
  "output-stream-p",
  "stream-clear-input",
  "stream-clear-output",
  "stream-element-type",
  "stream-file-length",
  "stream-file-position",
  "stream-finish-output",
  "stream-force-output",
  "stream-fresh-line",
  "stream-line-column",
  "stream-listen",
  "stream-peek-char",
  "stream-read-byte",
  "stream-read-char",
  "stream-read-char-no-hang",
  "stream-read-line",
  "stream-read-sequence",
  "stream-terpri",
  "stream-unread-char",
  "stream-write-byte",
  "stream-write-char",
  "stream-write-sequence",
  "stream-write-string",
] as const;

type Generics = Record<(typeof GENERIC_NAMES)[number], LispSymbol>;

/** Filled in with the first adapter, when their package exists. */
let generics: Generics;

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

  override isOpen(): boolean {
    return generics["open-stream-p"].fn(this.instance) !== null;
  }

  override isInput(): boolean {
    return generics["input-stream-p"].fn(this.instance) !== null;
  }

  override isOutput(): boolean {
    return generics["output-stream-p"].fn(this.instance) !== null;
  }

  override isInteractive(): boolean {
    return generics["interactive-stream-p"].fn(this.instance) !== null;
  }

  override elementType(): Value {
    return generics["stream-element-type"].fn(this.instance);
  }

  override close(abort = false): void {
    generics.close.fn(this.instance, keyword("ABORT"), toLispBoolean(abort));
  }

  override readChar(): number {
    return codeOf(generics["stream-read-char"].fn(this.instance));
  }

  override unreadChar(code: number): void {
    generics["stream-unread-char"].fn(this.instance, character(code));
  }

  override peekChar(): number {
    return codeOf(generics["stream-peek-char"].fn(this.instance));
  }

  override readCharNoHang(): number {
    const result = generics["stream-read-char-no-hang"].fn(this.instance);
    return result === null ? NOT_READY : codeOf(result);
  }

  override listen(): boolean {
    return generics["stream-listen"].fn(this.instance) !== null;
  }

  override clearInput(): void {
    generics["stream-clear-input"].fn(this.instance);
  }

  override readLine(): string | undefined {
    const line = generics["stream-read-line"].fn(this.instance);
    const atEnd = extraValue(1) !== null || line === EOF;
    const text = line === EOF || (atEnd && line === null) ? "" : checkString(line);
    lastLine.missingNewline = atEnd;
    return atEnd && text === "" ? undefined : text;
  }

  override readByte(): Integer | undefined {
    const result = generics["stream-read-byte"].fn(this.instance);
    return result === EOF ? undefined : checkInteger(result);
  }

  override readSpan({ sequence, start, end }: Span): number {
    return checkIndex(generics["stream-read-sequence"].fn(this.instance, sequence, start, end));
  }

  override writeChar(written: Character): void {
    generics["stream-write-char"].fn(this.instance, written);
  }

  override writeText(text: string): void {
    const string = makeString(text);
    generics["stream-write-string"].fn(this.instance, string, 0, string.length);
  }

  /** The method gets the caller's own string and bounds. */
  override writeString(string: Value, start: Optional, end: Optional): void {
    checkString(string);
    const span = checkSpan(string, start, end);
    generics["stream-write-string"].fn(this.instance, string, span.start, span.end);
  }

  override column(): number | undefined {
    const column = generics["stream-line-column"].fn(this.instance);
    return typeof column === "number" ? column : undefined;
  }

  override terpri(): void {
    generics["stream-terpri"].fn(this.instance);
  }

  override freshLine(): boolean {
    return generics["stream-fresh-line"].fn(this.instance) !== null;
  }

  override writeByte(byte: Value): void {
    generics["stream-write-byte"].fn(this.instance, checkInteger(byte));
  }

  override writeSpan({ sequence, start, end }: Span): void {
    generics["stream-write-sequence"].fn(this.instance, sequence, start, end);
  }

  override finishOutput(): void {
    generics["stream-finish-output"].fn(this.instance);
  }

  override forceOutput(): void {
    generics["stream-force-output"].fn(this.instance);
  }

  override clearOutput(): void {
    generics["stream-clear-output"].fn(this.instance);
  }

  override position(): number | undefined {
    const position = generics["stream-file-position"].fn(this.instance);
    return position === null ? undefined : checkIndex(position);
  }

  override setPosition(position: number | "end"): boolean {
    return (
      generics["stream-file-position"].fn(
        this.instance,
        position === "end" ? keyword("END") : position,
      ) !== null
    );
  }

  override fileLength(): number | undefined {
    const length = generics["stream-file-length"].fn(this.instance);
    return length === null ? undefined : checkIndex(length);
  }
}

const adapters = new WeakMap<Instance, GrayAdapter>();
const STREAM = lispSymbol("stream");

function adapt(instance: Instance): GrayAdapter | undefined {
  if (!isModuleLoaded("gray") || !isSubclass(instance.layout.lispClass, loadedClass(STREAM)))
    return undefined;
  generics ??= Object.fromEntries(
    GENERIC_NAMES.map((name) => [name, lispSymbol(`gray:${name}`)]),
  ) as Generics;
  const adapter = new GrayAdapter(instance);
  adapters.set(instance, adapter);
  return adapter;
}

/** `undefined` for anything but a Gray stream. */
export function grayAdapter(value: Value): LispStream | undefined {
  if (!(value instanceof Instance || isFuncallableInstance(value))) return undefined;
  return adapters.get(value) ?? adapt(value);
}
