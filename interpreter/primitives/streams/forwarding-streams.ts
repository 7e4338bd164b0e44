/** Streams that hand each operation to another: synonym and two-way streams. */
import type { Character } from "../../objects/character.ts";
import type { Integer } from "../../objects/number.ts";
import type { SourcePosition } from "../../objects/stream.ts";
import type { LispSymbol } from "../../objects/symbol.ts";
import { lisp } from "../../objects/template.ts";
import type { Value } from "../../objects/value.ts";
import { callLisp } from "../../runtime/errors.ts";
import { symbolValue } from "../../runtime/variables.ts";
import type { Pathname } from "../pathnames/pathname.ts";
import { checkStream } from "./designators.ts";
import type { ExternalFormat } from "./external-formats.ts";
import { LispStream } from "./lisp-stream.ts";
import type { Span } from "./spans.ts";

abstract class ForwardingStream extends LispStream {
  /** Both check that this stream is open. */
  protected abstract source(): LispStream;
  protected abstract target(): LispStream;

  override setExternalFormat(format: ExternalFormat): void {
    for (const stream of new Set([this.source(), this.target()])) stream.setExternalFormat(format);
  }

  override readChar(): number {
    return this.source().readChar();
  }

  override unreadChar(code: number): void {
    this.source().unreadChar(code);
  }

  override peekChar(): number {
    return this.source().peekChar();
  }

  override readCharNoHang(): number {
    return this.source().readCharNoHang();
  }

  override listen(): boolean {
    return this.source().listen();
  }

  override clearInput(): void {
    this.source().clearInput();
  }

  override readLine(): string | undefined {
    return this.source().readLine();
  }

  override readByte(): Integer | undefined {
    return this.source().readByte();
  }

  override readSpan(span: Span): number {
    return this.source().readSpan(span);
  }

  override sourcePosition(): SourcePosition | undefined {
    return this.source().sourcePosition();
  }

  override isInteractive(): boolean {
    return this.open && this.source().isInteractive();
  }

  override writeChar(written: Character): void {
    this.target().writeChar(written);
  }

  override writeText(text: string): void {
    this.target().writeText(text);
  }

  override column(): number | undefined {
    return this.target().column();
  }

  override terpri(): void {
    this.target().terpri();
  }

  override freshLine(): boolean {
    return this.target().freshLine();
  }

  override writeByte(byte: Value): void {
    this.target().writeByte(byte);
  }

  override writeSpan(span: Span): void {
    this.target().writeSpan(span);
  }

  override finishOutput(): void {
    this.target().finishOutput();
  }

  override forceOutput(): void {
    this.target().forceOutput();
  }

  override clearOutput(): void {
    this.target().clearOutput();
  }
}

export class SynonymStream extends ForwardingStream {
  readonly symbol: LispSymbol;

  constructor(symbol: LispSymbol) {
    super();
    this.symbol = symbol;
  }

  get className(): string {
    return "SYNONYM-STREAM";
  }

  override describe(): string {
    return this.symbol.name;
  }

  /** The stream that it now stands for. */
  resolve(): LispStream {
    return checkStream(symbolValue(this.symbol));
  }

  protected source(): LispStream {
    this.checkOpen();
    return this.resolve();
  }

  protected target(): LispStream {
    return this.source();
  }

  override isInput(): boolean {
    return this.resolve().isInput();
  }

  override isOutput(): boolean {
    return this.resolve().isOutput();
  }

  override elementType(): Value {
    return this.resolve().elementType();
  }

  override externalFormat(): Value {
    return this.resolve().externalFormat();
  }

  override position(): number | undefined {
    return this.source().position();
  }

  override setPosition(position: number | "end"): boolean {
    return this.source().setPosition(position);
  }

  override fileLength(): number | undefined {
    return this.source().fileLength();
  }

  override encodedLength(text: string): number | undefined {
    return this.source().encodedLength(text);
  }

  override pathname(): Pathname | undefined {
    return this.resolve().pathname();
  }
}

export class TwoWayStream extends ForwardingStream {
  readonly input: LispStream;
  readonly output: LispStream;

  constructor(input: LispStream, output: LispStream) {
    super();
    this.input = input;
    this.output = output;
  }

  get className(): string {
    return "TWO-WAY-STREAM";
  }

  protected source(): LispStream {
    this.checkOpen();
    return this.input;
  }

  protected target(): LispStream {
    this.checkOpen();
    return this.output;
  }

  override isInput(): boolean {
    return true;
  }

  override isOutput(): boolean {
    return true;
  }

  override elementType(): Value {
    const [read, written] = [this.input.elementType(), this.output.elementType()];
    return callLisp("equal", read, written) !== null ? read : lisp`(and ${read} ${written})`;
  }
}
