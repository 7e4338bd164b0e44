/** Streams of characters, of integers or of both, over a channel: files, pipes and terminals. */
import { type Character, character } from "../../objects/character.ts";
import type { Integer } from "../../objects/number.ts";
import { END_OF_FILE, type SourcePosition } from "../../objects/stream.ts";
import { LispString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { type ByteFormat, byteType, loadInteger, OCTETS, storeInteger } from "./byte-formats.ts";
import { Channel, type Device } from "./channel.ts";
import { type ExternalFormat, externalFormatToLisp } from "./external-formats.ts";
import { CHARACTER, lastLine, LispStream, NEWLINE, NOT_READY, streamError } from "./lisp-stream.ts";
import { octetsOf, type Span } from "./spans.ts";
import {
  decodeCharacter,
  encodeCharacter,
  encodedLength,
  isCutShort,
  isPlainUtf8,
  LONGEST_CHARACTER,
  RETURN,
  skipByteOrderMark,
  type TextChannel,
} from "./text-coding.ts";

export interface ChannelOptions {
  /** What messages call the file or pipe. */
  readonly name: string;
  readonly input: boolean;
  readonly output: boolean;
  readonly characters: boolean;
  readonly bytes: ByteFormat | undefined;
  readonly format: ExternalFormat;
}

const NOTHING_UNREAD = -1;
/** Longer text is worth a call of Node's own encoder. */
const SHORT_TEXT = 32;
const LONGEST_BUFFERED_LINE = 1 << 28;

export class ChannelStream extends LispStream implements TextChannel {
  readonly channel: Channel;
  readonly options: ChannelOptions;
  format: ExternalFormat;
  /** Octets and codes below this are the same thing, and take the fast paths. */
  private asciiLimit = 0;
  private readonly ofOctets: boolean;
  /** A character that was put back, and that the buffer cannot give again. */
  private unread = NOTHING_UNREAD;
  /** The octets that the last character took; 0 if a fast path read it, as one octet. */
  private lastSize = 0;
  /** Of the next character to be read. `line` is 0 once a change of position has lost count. */
  private line = 1;
  private inputColumn = 1;
  private previousLineEnd = 1;
  protected outputColumn = 0;

  constructor(makeDevice: (stream: ChannelStream) => Device, options: ChannelOptions) {
    super();
    this.options = options;
    this.format = options.format;
    this.ofOctets = options.bytes === OCTETS;
    this.channel = new Channel(makeDevice(this));
    this.useFormat(options.format);
  }

  get className(): string {
    return "STREAM";
  }

  override describe(): string {
    return JSON.stringify(this.options.name);
  }

  useFormat(format: ExternalFormat): void {
    this.format = format;
    this.asciiLimit = this.options.characters && format.encoding.unit === 1 ? 0x80 : 0;
  }

  place(reading: boolean): string {
    const { name } = this.options;
    if (!reading) return name;
    return this.line > 0
      ? `${name}, line ${this.line}`
      : `${name}, byte ${this.channel.position()}`;
  }

  override isInput(): boolean {
    return this.options.input;
  }

  override isOutput(): boolean {
    return this.options.output;
  }

  override elementType(): Value {
    const { characters, bytes } = this.options;
    return characters || bytes === undefined ? CHARACTER : byteType(bytes);
  }

  override externalFormat(): Value {
    return externalFormatToLisp(this.format);
  }

  override setExternalFormat(format: ExternalFormat): void {
    this.checkOpen();
    this.rewindUnread();
    this.useFormat(format);
  }

  override close(abort = false): void {
    if (!this.open) return;
    try {
      if (!abort) this.channel.flush();
    } finally {
      this.open = false;
      this.unread = NOTHING_UNREAD;
      this.channel.release();
    }
  }

  private checkCharacterInput(): void {
    this.checkInput();
    if (!this.options.characters) this.refuseElements("characters");
  }

  override readChar(): number {
    const channel = this.channel;
    if (channel.index < channel.limit && this.unread === NOTHING_UNREAD) {
      const octet = channel.input[channel.index];
      if (octet < this.asciiLimit && octet > RETURN) {
        channel.index++;
        this.inputColumn++;
        this.lastSize = 0;
        return octet;
      }
      const code = this.readBufferedChar();
      if (code >= 0) return code;
    }
    return this.readAnyChar();
  }

  /** The next character if it is whole in the buffer, valid and no line end, and else below 0. */
  private readBufferedChar(): number {
    const { channel } = this;
    const { index } = channel;
    // The start of the buffer may be that of the file, and so a byte-order mark.
    const isInside = index > 0 && index + LONGEST_CHARACTER <= channel.limit;
    if (!isInside || this.asciiLimit === 0 || channel.input[index] < this.asciiLimit) return -1;
    const code = this.format.encoding.decode(channel);
    if (code < 0) return code;
    this.lastSize = channel.index - index;
    this.inputColumn++;
    return code;
  }

  override peekChar(): number {
    const { input, index, limit } = this.channel;
    const octet = index < limit && this.unread === NOTHING_UNREAD ? input[index] : 0;
    return octet < this.asciiLimit && octet > RETURN ? octet : super.peekChar();
  }

  private readAnyChar(): number {
    let code = this.unread;
    this.unread = NOTHING_UNREAD;
    if (code === NOTHING_UNREAD) {
      this.checkCharacterInput();
      const { channel } = this;
      if (!channel.need(1)) return END_OF_FILE;
      if (channel.position() === 0) skipByteOrderMark(this);
      const start = channel.position();
      code = decodeCharacter(this);
      this.lastSize = channel.position() - start;
    }
    if (code === NEWLINE) this.countLine();
    else if (code !== END_OF_FILE) this.inputColumn++;
    return code;
  }

  private countLine(): void {
    if (this.line > 0) this.line++;
    this.previousLineEnd = this.inputColumn;
    this.inputColumn = 1;
  }

  override unreadChar(code: number): void {
    const channel = this.channel;
    if (this.lastSize === 0 && channel.index > 0 && channel.input[channel.index - 1] === code) {
      channel.index--;
    } else {
      this.checkCharacterInput();
      if (this.unread !== NOTHING_UNREAD) {
        streamError(this, "Only one character can be unread on ~s.", this);
      }
      this.unread = code;
      this.lastSize ||= 1;
    }
    if (code !== NEWLINE) this.inputColumn--;
    else {
      if (this.line > 1) this.line--;
      this.inputColumn = this.previousLineEnd;
    }
  }

  override sourcePosition(): SourcePosition | undefined {
    return this.line > 0 ? { line: this.line, column: this.inputColumn } : undefined;
  }

  /** As for `Device.read`, without waiting. */
  private available(): number | undefined {
    this.checkInput();
    const { channel } = this;
    return this.unread !== NOTHING_UNREAD || channel.index < channel.limit
      ? 1
      : channel.fill(false);
  }

  override readCharNoHang(): number {
    let count = this.available();
    if (count === 0) return END_OF_FILE;
    while (count && this.unread === NOTHING_UNREAD && isCutShort(this))
      count = this.channel.fill(false);
    return count === undefined ? NOT_READY : this.readChar();
  }

  override listen(): boolean {
    return (this.available() ?? 0) > 0;
  }

  override clearInput(): void {
    this.checkInput();
    if (!this.isInteractive()) return;
    this.unread = NOTHING_UNREAD;
    this.channel.index = this.channel.limit;
  }

  override readLine(): string | undefined {
    const { channel, format } = this;
    const simple = this.asciiLimit > 0 && format.lineEnd !== "CR" && this.unread === NOTHING_UNREAD;
    if (!simple) return super.readLine();
    if (channel.limit === 0) this.checkInput();
    if (channel.position() === 0) {
      if (!channel.need(1)) return this.readLastLine();
      skipByteOrderMark(this);
      if (channel.position() > 0) return this.readLine();
    }
    let end = channel.input.indexOf(NEWLINE, channel.index);
    while (end < 0 || end >= channel.limit) {
      const searched = channel.limit - channel.index;
      if (searched > LONGEST_BUFFERED_LINE) return super.readLine();
      if (channel.fill() === 0) return this.readLastLine();
      end = channel.input.indexOf(NEWLINE, channel.index === 0 ? searched : channel.index);
    }
    const { input, index } = channel;
    const textEnd =
      format.lineEnd === "CRLF" && end > index && input[end - 1] === RETURN ? end - 1 : end;
    const text = format.encoding.decodeAll(input, index, textEnd);
    if (text === undefined) return super.readLine();
    channel.index = end + 1;
    this.lastSize = end + 1 - textEnd;
    this.countLine();
    lastLine.missingNewline = false;
    return text;
  }

  /** Takes what is buffered. Asking a terminal again would wait for a second end of file. */
  private readLastLine(): string | undefined {
    const { channel } = this;
    let text = "";
    while (channel.index < channel.limit) {
      const code = this.readChar();
      if (code !== END_OF_FILE) text += String.fromCodePoint(code);
    }
    lastLine.missingNewline = true;
    return text === "" ? undefined : text;
  }

  /** Gives a character that was put back to the channel again, for a reader of octets. */
  private rewindUnread(): void {
    if (this.unread === NOTHING_UNREAD) return;
    this.unread = NOTHING_UNREAD;
    const { channel, lastSize } = this;
    if (channel.index >= lastSize) channel.index -= lastSize;
    else if (channel.device.seekable) channel.seek(Math.max(0, channel.position() - lastSize));
  }

  override readByte(): Integer | undefined {
    const channel = this.channel;
    if (channel.index < channel.limit && this.ofOctets && this.unread === NOTHING_UNREAD) {
      return channel.input[channel.index++];
    }
    this.checkInput();
    const bytes = this.options.bytes ?? this.refuseElements("bytes");
    this.rewindUnread();
    if (!channel.need(bytes.size)) return undefined;
    channel.index += bytes.size;
    return loadInteger(bytes, channel.input, channel.index - bytes.size);
  }

  private readString(string: LispString, start: number, end: number): number {
    this.checkCharacterInput();
    const { channel } = this;
    let index = start;
    for (let code; index < end && (code = this.readChar()) !== END_OF_FILE;) {
      string.set(index++, character(code));
      // The plain characters that follow in the buffer.
      const { input, index: first } = channel;
      const { asciiLimit } = this;
      const last = Math.min(channel.limit, first + end - index);
      let at = first;
      for (; at < last && input[at] < asciiLimit && input[at] > RETURN; at++) {
        string.set(index++, character(input[at]));
      }
      if (at > first) this.lastSize = 0;
      this.inputColumn += at - first;
      channel.index = at;
    }
    return index;
  }

  override readSpan(span: Span): number {
    const { sequence, start, end } = span;
    if (sequence instanceof LispString) return this.readString(sequence, start, end);
    const { bytes } = this.options;
    const octets = bytes && octetsOf(span, bytes);
    if (octets === undefined) return super.readSpan(span);
    this.checkInput();
    this.rewindUnread();
    return start + this.channel.readInto(octets, this.elementSize) / this.elementSize;
  }

  private makeRoom(): void {
    this.checkOutput();
    if (this.channel.device.seekable) this.rewindUnread();
    this.channel.makeRoom();
  }

  private writeCode(code: number): void {
    const channel = this.channel;
    if (channel.pending + LONGEST_CHARACTER > channel.capacity) this.makeRoom();
    if (code < this.asciiLimit && (code !== NEWLINE || this.format.lineEnd === "LF")) {
      channel.output[channel.pending++] = code;
    } else if (this.options.characters) encodeCharacter(this, code);
    else this.refuseElements("characters");
    this.outputColumn = code === NEWLINE ? 0 : this.outputColumn + 1;
  }

  override writeChar(written: Character): void {
    this.writeCode(written.code);
  }

  override writeText(text: string): void {
    const { channel } = this;
    const { length } = text;
    if (length > SHORT_TEXT && this.asciiLimit > 0 && isPlainUtf8(this.format, text)) {
      if (channel.pending + length * 3 > channel.capacity) this.makeRoom();
      if (length * 3 > channel.capacity) channel.write(Buffer.from(text));
      else channel.pending += channel.output.write(text, channel.pending);
      const lineStart = text.lastIndexOf("\n") + 1;
      this.outputColumn = (lineStart === 0 ? this.outputColumn : 0) + length - lineStart;
      return;
    }
    if (length === 0) this.checkOutput();
    for (let index = 0; index < length; index++) {
      const code = text.codePointAt(index) ?? 0;
      if (code > 0xffff) index++;
      this.writeCode(code);
    }
  }

  override column(): number {
    return this.outputColumn;
  }

  override writeByte(byte: Value): void {
    const channel = this.channel;
    if (this.ofOctets && typeof byte === "number" && (byte & 0xff) === byte) {
      if (channel.pending >= channel.capacity) this.makeRoom();
      channel.output[channel.pending++] = byte;
      return;
    }
    const { bytes } = this.options;
    if (bytes === undefined) return super.writeByte(byte);
    if (channel.pending + bytes.size > channel.capacity) this.makeRoom();
    storeInteger(bytes, byte, channel.output, channel.pending);
    channel.pending += bytes.size;
  }

  override writeSpan(span: Span): void {
    const { bytes } = this.options;
    const octets = bytes && octetsOf(span, bytes);
    if (octets === undefined) return super.writeSpan(span);
    if (this.channel.capacity === 0) this.makeRoom();
    this.channel.write(octets);
  }

  override finishOutput(): void {
    this.checkOutput();
    this.channel.flush();
  }

  override encodedLength(text: string): number | undefined {
    return encodedLength(this.format, text);
  }

  /** The number of octets in the file. */
  protected octetLength(): number {
    return 0;
  }

  protected get elementSize(): number {
    return this.options.bytes?.size ?? 1;
  }

  override position(): number | undefined {
    this.checkOpen();
    if (!this.channel.device.seekable) return undefined;
    const octets = this.channel.position() - (this.unread === NOTHING_UNREAD ? 0 : this.lastSize);
    return Math.floor(Math.max(0, octets) / this.elementSize);
  }

  override setPosition(position: number | "end"): boolean {
    this.checkOpen();
    const { channel } = this;
    if (!channel.device.seekable) return false;
    // A mark decides the encoding, wherever reading begins.
    const { input, characters } = this.options;
    if (input && characters && channel.position() === 0) skipByteOrderMark(this);
    const octets = position === "end" ? this.octetLength() : position * this.elementSize;
    if (!Number.isSafeInteger(octets)) return false;
    channel.seek(octets);
    this.unread = NOTHING_UNREAD;
    this.line = octets === 0 ? 1 : 0;
    this.inputColumn = 1;
    if (octets === 0) this.outputColumn = 0;
    return true;
  }
}
