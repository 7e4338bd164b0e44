/** Reading and writing file descriptors, which may be slow, non-blocking or broken. */
import { readSync, writeSync } from "node:fs";
import { pollInterrupts, sleepMilliseconds } from "../../runtime/interrupts.ts";
import { describeSystemError, type SystemError, systemErrorOf } from "../pathnames/file-errors.ts";
import type { Device } from "./channel.ts";
import type { ChannelStream } from "./channel-stream.ts";
import { streamError } from "./lisp-stream.ts";

const FIRST_PAUSE_MS = 0.05;
const LONGEST_PAUSE_MS = 10;

export class DescriptorDevice implements Device {
  readonly seekable: boolean;
  protected readonly stream: ChannelStream;
  protected descriptor: number;

  constructor(stream: ChannelStream, descriptor: number, seekable: boolean) {
    this.stream = stream;
    this.descriptor = descriptor;
    this.seekable = seekable;
  }

  /** `action` reads "read from" or "write to". */
  protected fail(action: string, error: SystemError): never {
    const { stream } = this;
    const reason = describeSystemError(error);
    return streamError(stream, "Cannot ~a ~a: ~a.", action, stream.options.name, reason);
  }

  /** Repeats a call for as long as the descriptor is not ready. */
  private persist(action: string, wait: boolean, call: () => number): number | undefined {
    for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      try {
        return call();
      } catch (thrown) {
        const error = systemErrorOf(thrown);
        // This is how Windows reports the end of a pipe.
        if (error.code === "EOF") return 0;
        if (error.code !== "EAGAIN" && error.code !== "EINTR") this.fail(action, error);
      }
      if (!wait) return undefined;
      sleepMilliseconds(pause);
    }
  }

  read(into: Uint8Array, position: number, wait: boolean): number | undefined {
    pollInterrupts();
    const place = this.seekable ? position : null;
    return this.persist("read from", wait, () =>
      readSync(this.descriptor, into, 0, into.length, place),
    );
  }

  write(octets: Uint8Array, position: number): number {
    const place = this.seekable ? position : null;
    const call = (): number => writeSync(this.descriptor, octets, 0, octets.length, place);
    return this.persist("write to", true, call) ?? 0;
  }
}
