/** Standard input, output and error, over the host's functions or the process's descriptors. */
import { closeSync, constants, fstatSync, openSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import type { Character } from "../../objects/character.ts";
import type { Value } from "../../objects/value.ts";
import { Quit } from "../../runtime/exits.ts";
import { host, onShutdown } from "../../runtime/host.ts";
import { attempt, type SystemError } from "../pathnames/file-errors.ts";
import { nodeModule } from "../../runtime/node-modules.ts";
import { OCTETS } from "./byte-formats.ts";
import { type ChannelOptions, ChannelStream } from "./channel-stream.ts";
import { DescriptorDevice } from "./descriptors.ts";
import { DEFAULT_FORMAT } from "./external-formats.ts";
import { NEWLINE } from "./lisp-stream.ts";
import type { Span } from "./spans.ts";

/** The exit status of a process that SIGPIPE ended. */
const BROKEN_PIPE_STATUS = 141;

function isTerminal(descriptor: number): boolean {
  const isDevice = attempt(() => fstatSync(descriptor).isCharacterDevice()) === true;
  return isDevice && nodeModule("node:tty").isatty(descriptor);
}

function standardOptions(name: string, input: boolean): ChannelOptions {
  const format = input ? DEFAULT_FORMAT : { ...DEFAULT_FORMAT, replacement: 0xfffd };
  return { name, input, output: !input, characters: true, bytes: OCTETS, format };
}

class InputDevice extends DescriptorDevice {
  /** What the host gave beyond the room that there was. */
  private surplus: Uint8Array = new Uint8Array(0);
  private reopened = false;

  /**
   * Linux gives a pipe or terminal a second descriptor, which can be non-blocking without harm to
   * other processes. LISTEN needs that, and so does interrupting a wait.
   */
  private reopen(): void {
    this.reopened = true;
    if (process.platform !== "linux") return;
    if (attempt(() => fstatSync(0).isFIFO()) !== true && !isTerminal(0)) return;
    const flags = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY;
    const descriptor = attempt(() => openSync("/proc/self/fd/0", flags));
    if (descriptor === undefined) return;
    this.descriptor = descriptor;
    onShutdown(() => {
      this.descriptor = 0;
      closeSync(descriptor);
    });
  }

  override read(into: Uint8Array, position: number, wait: boolean): number | undefined {
    flushStandardStreams();
    if (host.stdin === undefined) {
      if (!this.reopened) this.reopen();
      return super.read(into, position, wait);
    }
    if (this.surplus.length === 0) {
      if (!wait) return undefined;
      this.surplus = Buffer.from(host.stdin());
    }
    const given = this.surplus.subarray(0, into.length);
    this.surplus = this.surplus.subarray(given.length);
    into.set(given);
    return given.length;
  }
}

class StandardInput extends ChannelStream {
  override isInteractive(): boolean {
    return isTerminal(0);
  }
}

class OutputDevice extends DescriptorDevice {
  private broken = false;
  private decoder: StringDecoder | undefined = undefined;

  /** What cannot be written is dropped, or reporting the failure would fail in its turn. */
  protected override fail(action: string, error: SystemError): never {
    this.stream.channel.discardOutput();
    if (error.code !== "EPIPE") return super.fail(action, error);
    this.broken = true;
    throw new Quit(BROKEN_PIPE_STATUS);
  }

  override write(octets: Uint8Array, position: number): number {
    const sink = this.descriptor === 1 ? host.stdout : host.stderr;
    if (sink === undefined) return this.broken ? octets.length : super.write(octets, position);
    const text = (this.decoder ??= new StringDecoder()).write(octets);
    // The sink may throw, or call Lisp, which may write.
    this.stream.channel.discardOutput();
    if (text !== "") sink(text);
    return 0;
  }
}

/** Of the two outputs, the one that last moved the cursor, should they share a terminal. */
let lastWriter: StandardOutput | undefined;

class StandardOutput extends ChannelStream {
  readonly descriptor: 1 | 2;
  private terminal: boolean | undefined = undefined;

  constructor(descriptor: 1 | 2, name: string) {
    super((stream) => new OutputDevice(stream, descriptor, false), standardOptions(name, false));
    this.descriptor = descriptor;
  }

  /** Whether the output goes to the process's own descriptor, which a child can share. */
  get isDirect(): boolean {
    return (this.descriptor === 1 ? host.stdout : host.stderr) === undefined;
  }

  override isInteractive(): boolean {
    return (this.terminal ??= isTerminal(this.descriptor));
  }

  /** Keeps the two outputs in order, should they lead to one place. */
  private takeTurn(): void {
    const other = this.descriptor === 1 ? standardError : standardOutput;
    if (other.channel.pending > 0) other.channel.flush();
    if (lastWriter !== this) this.setColumn(this.column());
  }

  private get isOnTerminal(): boolean {
    return this.isDirect && this.isInteractive();
  }

  override column(): number {
    if (lastWriter === undefined || lastWriter === this) return this.outputColumn;
    return (this.isOnTerminal && lastWriter.isOnTerminal ? lastWriter : this).outputColumn;
  }

  private get flushesLines(): boolean {
    return this.descriptor === 2 || host.stdout !== undefined || this.isInteractive();
  }

  override writeChar(written: Character): void {
    this.takeTurn();
    super.writeChar(written);
    if (written.code === NEWLINE && this.flushesLines) this.channel.flush();
  }

  override writeText(text: string): void {
    this.takeTurn();
    super.writeText(text);
    if (this.flushesLines && text.includes("\n")) this.channel.flush();
  }

  override writeByte(byte: Value): void {
    this.takeTurn();
    super.writeByte(byte);
  }

  override writeSpan(span: Span): void {
    this.takeTurn();
    super.writeSpan(span);
  }

  /** For when something else, such as a terminal's echo, has moved the cursor. */
  setColumn(column: number): void {
    this.outputColumn = column;
    lastWriter = this.descriptor === 1 ? standardOutput : standardError;
  }
}

export const standardInput: ChannelStream = new StandardInput(
  (stream) => new InputDevice(stream, 0, false),
  standardOptions("standard input", true),
);
export const standardOutput = new StandardOutput(1, "standard output");
export const standardError = new StandardOutput(2, "standard error");

/** Throws `Quit` the first time that it finds a pipe closed. */
export function flushStandardStreams(): void {
  standardOutput.channel.flush();
  standardError.channel.flush();
}
