/** Where a child process's input comes from, and where its output goes. */
import { closeSync, fstatSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";
import { keyword } from "../../objects/package.ts";
import { T } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { onShutdown } from "../../runtime/host.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { attempt, onFile } from "../../primitives/pathnames/file-errors.ts";
import { pathnameFromNative } from "../../primitives/pathnames/parsing.ts";
import { OCTETS } from "../../primitives/streams/byte-formats.ts";
import { type ChannelOptions, ChannelStream } from "../../primitives/streams/channel-stream.ts";
import { DescriptorDevice } from "../../primitives/streams/descriptors.ts";
import { findStream } from "../../primitives/streams/designators.ts";
import type { ExternalFormat } from "../../primitives/streams/external-formats.ts";
import { SynonymStream } from "../../primitives/streams/forwarding-streams.ts";
import { CHARACTER, lastLine, type LispStream } from "../../primitives/streams/lisp-stream.ts";
import { openStream } from "../../primitives/streams/opening.ts";
import {
  standardError,
  standardInput,
  standardOutput,
} from "../../primitives/streams/standard-streams.ts";
import { nodeModule } from "../../runtime/node-modules.ts";
import type { Stdio } from "./child.ts";

export const STREAM = keyword("STREAM");

export interface Redirection {
  readonly stdio: Stdio;
  readonly file?: LispStream;
  /** Runs once the child has ended, or with `false` if it never began. */
  readonly finish?: (ran: boolean) => void;
  /** Gives the output for Lisp to read, once the child has ended. */
  readonly collect?: () => ChannelStream;
}

export function pipeOptions(name: string, input: boolean, format: ExternalFormat): ChannelOptions {
  return { name, input, output: !input, characters: true, bytes: OCTETS, format };
}

const LARGEST_IN_MEMORY = 1 << 22;

/** A file without a name, which holds any amount without a second thread to serve it. */
class Spool extends ChannelStream {
  readonly descriptor: number;
  private readonly cancelShutdown = onShutdown(() => this.close(true));

  constructor(options: ChannelOptions) {
    const parent = nodeModule("node:os").tmpdir();
    const descriptor = onFile("create a file in", pathnameFromNative(parent, true), () => {
      const folder = mkdtempSync(join(parent, "cleat-"));
      try {
        return openSync(join(folder, "spool"), "w+");
      } finally {
        attempt(() => rmSync(folder, { recursive: true }));
      }
    });
    super((stream) => new DescriptorDevice(stream, descriptor, true), options);
    this.descriptor = descriptor;
  }

  /**
   * Moves what was written into memory, unless it is large. Few programs close the output of a
   * child, and each would otherwise keep a descriptor.
   */
  settle(): ChannelStream {
    const { size } = fstatSync(this.descriptor);
    if (size > LARGEST_IN_MEMORY) return this;
    const octets = Buffer.allocUnsafe(size);
    const count = this.channel.readInto(octets);
    this.close();
    const read = (into: Uint8Array, position: number): number =>
      octets.copy(into, 0, Math.min(position, count), count);
    return new ChannelStream(() => ({ seekable: false, read, write: () => 0 }), this.options);
  }

  override close(abort = false): void {
    if (!this.open) return;
    super.close(abort);
    this.cancelShutdown();
    closeSync(this.descriptor);
  }
}

/** `whole` is the stream that is not a spool, whose elements decide what is copied. */
function copyStream(from: LispStream, to: LispStream, whole: LispStream): void {
  const type = whole.elementType();
  if (type === CHARACTER || type === T) {
    for (let line; (line = from.readLine()) !== undefined;) {
      to.writeText(lastLine.missingNewline ? line : `${line}\n`);
      pollInterrupts();
    }
  } else for (let byte; (byte = from.readByte()) !== undefined;) to.writeByte(byte);
}

function underlyingStream(value: Value): LispStream | undefined {
  const stream = findStream(value);
  return stream instanceof SynonymStream ? underlyingStream(stream.resolve().object) : stream;
}

export interface RedirectionOptions {
  readonly name: string;
  readonly format: ExternalFormat;
  readonly waits: boolean;
}

export function redirectInput(
  source: Value,
  ifDoesNotExist: Optional,
  { name, format, waits }: RedirectionOptions,
): Redirection | undefined {
  // Nobody could write to a pipe while Lisp waits.
  if (source === null || (source === STREAM && waits)) return { stdio: "ignore" };
  if (source === STREAM) return { stdio: "pipe" };
  const stream = source === T ? standardInput : underlyingStream(source);
  if (stream === standardInput) return { stdio: 0 };
  if (stream === undefined) {
    const file = openStream(source, { ifDoesNotExist });
    return file === null ? undefined : { stdio: file.descriptor, file, finish: () => file.close() };
  }
  const spool = new Spool(pipeOptions(name, false, format));
  try {
    copyStream(stream, spool, stream);
    spool.finishOutput();
  } catch (thrown) {
    spool.close(true);
    throw thrown;
  }
  return { stdio: spool.descriptor, finish: () => spool.close() };
}

/** `inherited` is the stream that T stands for. */
export function redirectOutput(
  target: Value,
  inherited: LispStream,
  ifExists: Optional,
  { name, format, waits }: RedirectionOptions,
): Redirection | undefined {
  if (target === null) return { stdio: "ignore" };
  if (target === STREAM && !waits) return { stdio: "pipe" };
  const stream = target === T ? inherited : underlyingStream(target);
  if (stream === standardOutput && standardOutput.isDirect) return { stdio: 1 };
  if (stream === standardError && standardError.isDirect) return { stdio: 2 };
  if (stream === undefined && target !== STREAM) {
    const file = openStream(target, {
      direction: keyword("OUTPUT"),
      ifExists: ifExists === undefined ? keyword("SUPERSEDE") : ifExists,
      ifDoesNotExist: keyword("CREATE"),
    });
    return file === null
      ? undefined
      : { stdio: file.descriptor, file, finish: (ran) => file.close(!ran) };
  }
  stream?.checkOutput();
  const spool = new Spool(pipeOptions(name, true, format));
  const finish = (ran: boolean): void => {
    try {
      if (ran && stream !== undefined) copyStream(spool, stream, stream);
    } finally {
      if (!ran || stream !== undefined) spool.close();
    }
  };
  const collect = stream === undefined ? (): ChannelStream => spool.settle() : undefined;
  return { stdio: { spool: spool.descriptor }, finish, collect };
}
