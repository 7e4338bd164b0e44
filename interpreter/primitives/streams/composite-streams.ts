/** Echo, broadcast, concatenated and callback streams, and the functions on all composites. */
import { type Character, character } from "../../objects/character.ts";
import { arrayToList } from "../../objects/cons.ts";
import type { Integer } from "../../objects/number.ts";
import { END_OF_FILE } from "../../objects/stream.ts";
import { makeString } from "../../objects/string.ts";
import { recordToSymbol, T } from "../../objects/symbol.ts";
import type { LispFunction, Value } from "../../objects/value.ts";
import { checkSymbol } from "../../runtime/checks.ts";
import { typeError } from "../../runtime/errors.ts";
import { toFunction } from "../../runtime/functions.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { checkStream } from "./designators.ts";
import { SynonymStream, TwoWayStream } from "./forwarding-streams.ts";
import { DEFAULT, LispStream } from "./lisp-stream.ts";
import { readElements, type Span } from "./spans.ts";

class EchoStream extends TwoWayStream {
  /** Whether the next character has been echoed already, and then unread. */
  private echoed = false;

  override get className(): string {
    return "ECHO-STREAM";
  }

  private echo(code: number): number {
    if (code < 0) return code;
    if (!this.echoed) this.output.writeChar(character(code));
    this.echoed = false;
    return code;
  }

  override readChar(): number {
    return this.echo(super.readChar());
  }

  override readCharNoHang(): number {
    return this.echo(super.readCharNoHang());
  }

  override unreadChar(code: number): void {
    super.unreadChar(code);
    this.echoed = true;
  }

  override readLine(): string | undefined {
    return LispStream.prototype.readLine.call(this);
  }

  override readByte(): Integer | undefined {
    const byte = super.readByte();
    if (byte !== undefined) this.output.writeByte(byte);
    return byte;
  }

  override readSpan(span: Span): number {
    return readElements(this, span);
  }
}

class BroadcastStream extends LispStream {
  readonly streams: readonly LispStream[];

  constructor(streams: readonly LispStream[]) {
    super();
    this.streams = streams;
  }

  get className(): string {
    return "BROADCAST-STREAM";
  }

  private get targets(): readonly LispStream[] {
    this.checkOpen();
    return this.streams;
  }

  override isOutput(): boolean {
    return true;
  }

  override elementType(): Value {
    return this.streams.at(-1)?.elementType() ?? T;
  }

  override externalFormat(): Value {
    return this.streams.at(-1)?.externalFormat() ?? DEFAULT;
  }

  override writeChar(written: Character): void {
    for (const target of this.targets) target.writeChar(written);
  }

  override writeText(text: string): void {
    for (const target of this.targets) target.writeText(text);
  }

  override column(): number | undefined {
    return this.streams.at(-1)?.column();
  }

  override freshLine(): boolean {
    return this.targets.map((target) => target.freshLine()).at(-1) ?? false;
  }

  override writeByte(byte: Value): void {
    for (const target of this.targets) target.writeByte(byte);
  }

  override writeSpan(span: Span): void {
    for (const target of this.targets) target.writeSpan(span);
  }

  override finishOutput(): void {
    for (const target of this.targets) target.finishOutput();
  }

  override forceOutput(): void {
    for (const target of this.targets) target.forceOutput();
  }

  override clearOutput(): void {
    for (const target of this.targets) target.clearOutput();
  }

  override position(): number | undefined {
    return this.targets.length === 0 ? 0 : this.streams.at(-1)?.position();
  }

  override setPosition(position: number | "end"): boolean {
    return this.targets.map((target) => target.setPosition(position)).at(-1) ?? false;
  }

  override fileLength(): number | undefined {
    return this.targets.length === 0 ? 0 : this.streams.at(-1)?.fileLength();
  }

  override encodedLength(text: string): number | undefined {
    return this.targets.length === 0 ? 1 : this.streams.at(-1)?.encodedLength(text);
  }
}

class ConcatenatedStream extends LispStream {
  /** Those that have not reached their end. */
  readonly streams: LispStream[];

  constructor(streams: LispStream[]) {
    super();
    this.streams = streams;
  }

  get className(): string {
    return "CONCATENATED-STREAM";
  }

  override isInput(): boolean {
    return true;
  }

  override elementType(): Value {
    return this.streams.at(0)?.elementType() ?? null;
  }

  /** Asks each stream in turn, until one gives something other than `end`. */
  private next<Result>(end: Result, read: (stream: LispStream) => Result): Result {
    this.checkOpen();
    for (; this.streams.length > 0; this.streams.shift()) {
      const result = read(this.streams[0]);
      if (result !== end) return result;
    }
    return end;
  }

  override readChar(): number {
    return this.next<number>(END_OF_FILE, (stream) => stream.readChar());
  }

  override peekChar(): number {
    return this.next<number>(END_OF_FILE, (stream) => stream.peekChar());
  }

  override readCharNoHang(): number {
    return this.next<number>(END_OF_FILE, (stream) => stream.readCharNoHang());
  }

  override unreadChar(code: number): void {
    this.checkOpen();
    this.streams.at(0)?.unreadChar(code);
  }

  override listen(): boolean {
    this.checkOpen();
    for (const stream of this.streams) {
      if (stream.listen()) return true;
      if (stream.isInteractive()) break;
    }
    return false;
  }

  override clearInput(): void {
    this.checkOpen();
    this.streams.at(0)?.clearInput();
  }

  override readByte(): Integer | undefined {
    return this.next(undefined, (stream) => stream.readByte());
  }
}

/** An output stream that the library writes in Lisp, without CLOS. */
class CallbackStream extends LispStream {
  private readonly write: LispFunction;
  private readonly findColumn: LispFunction;

  constructor(write: LispFunction, findColumn: LispFunction) {
    super();
    this.write = write;
    this.findColumn = findColumn;
  }

  get className(): string {
    return "STREAM";
  }

  override isOutput(): boolean {
    return true;
  }

  override writeText(text: string): void {
    this.checkOpen();
    this.write(makeString(text));
  }

  override column(): number | undefined {
    const column = this.findColumn();
    return typeof column === "number" ? column : undefined;
  }
}

function checkInputStream(value: Value): LispStream {
  const stream = checkStream(value);
  return stream.isInput() ? stream : typeError(value, "(satisfies input-stream-p)");
}

function checkOutputStream(value: Value): LispStream {
  const stream = checkStream(value);
  return stream.isOutput() ? stream : typeError(value, "(satisfies output-stream-p)");
}

function objectsOf(streams: readonly LispStream[]): Value {
  return arrayToList(streams.map((stream) => stream.object));
}

defineFunction(
  "make-synonym-stream",
  "symbol",
  (name: Value) => new SynonymStream(checkSymbol(name)),
);

defineFunction("synonym-stream-symbol", "synonym-stream", (stream: Value) =>
  stream instanceof SynonymStream
    ? recordToSymbol(stream.symbol)
    : typeError(stream, "synonym-stream"),
);

for (const [name, Kind] of [
  ["two-way-stream", TwoWayStream],
  ["echo-stream", EchoStream],
] as const) {
  defineFunction(
    `make-${name}`,
    "input-stream output-stream",
    (input: Value, output: Value) => new Kind(checkInputStream(input), checkOutputStream(output)),
  );
  for (const side of ["input", "output"] as const) {
    defineFunction(`${name}-${side}-stream`, name, (stream: Value) =>
      stream instanceof Kind ? stream[side].object : typeError(stream, name),
    );
  }
}

defineFunction(
  "make-broadcast-stream",
  "&rest streams",
  (streams: Value[]) => new BroadcastStream(streams.map(checkOutputStream)),
);

defineFunction("broadcast-stream-streams", "broadcast-stream", (stream: Value) =>
  stream instanceof BroadcastStream
    ? objectsOf(stream.streams)
    : typeError(stream, "broadcast-stream"),
);

defineFunction(
  "make-concatenated-stream",
  "&rest input-streams",
  (streams: Value[]) => new ConcatenatedStream(streams.map(checkInputStream)),
);

defineFunction("concatenated-stream-streams", "concatenated-stream", (stream: Value) =>
  stream instanceof ConcatenatedStream
    ? objectsOf(stream.streams)
    : typeError(stream, "concatenated-stream"),
);

defineFunction(
  "make-callback-stream",
  "write-string-function column-function",
  (write: Value, findColumn: Value) =>
    new CallbackStream(toFunction(write), toFunction(findColumn)),
);
