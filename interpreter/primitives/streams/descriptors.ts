/** Reading and writing file descriptors, which may be slow, non-blocking or broken. */
import { closeSync, constants, readSync, writeSync } from "node:fs";
import { sleepMilliseconds } from "../../runtime/interrupts.ts";
import { native } from "../../runtime/native.ts";
import { hasOtherThreads, waitForDescriptor } from "../../runtime/waiting.ts";
import { describeSystemError, type SystemError, systemErrorOf } from "../pathnames/file-errors.ts";
import { openSync } from "../pathnames/file-system.ts";
import type { Device } from "./channel.ts";
import type { ChannelStream } from "./channel-stream.ts";
import { streamError } from "./lisp-stream.ts";

/** How soon a wait notices that another thread has closed the stream. */
const CLOSE_CHECK_MS = 500;
/** How often a FIFO is tried for a reader. */
const READER_CHECK_MS = 5;
/** What a pipe that is ready takes without blocking. */
const PIPE_ROOM = 4096;

/** Whether `waitForDescriptor` can tell that one is ready. */
function canPoll(): boolean {
  return native() !== undefined;
}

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

  /** `undefined` if the descriptor is not ready. */
  private attempt(action: string, call: () => number): number | undefined {
    try {
      return call();
    } catch (thrown) {
      const error = systemErrorOf(thrown);
      // This is how Windows reports the end of a pipe.
      if (error.code === "EOF") return 0;
      return error.code === "EAGAIN" || error.code === "EINTR"
        ? undefined
        : this.fail(action, error);
    }
  }

  private await(direction: "read" | "write"): void {
    waitForDescriptor(this.descriptor, direction, CLOSE_CHECK_MS);
    this.stream.checkOpen();
  }

  read(into: Uint8Array, position: number, wait: boolean): number | undefined {
    const { descriptor, seekable } = this;
    // The descriptor may be one that blocks, or a FIFO that has had no writer yet.
    const isReady = seekable || !canPoll() || waitForDescriptor(descriptor, "read", 0);
    const call = (): number =>
      readSync(descriptor, into, 0, into.length, seekable ? position : null);
    const count = isReady ? this.attempt("read from", call) : undefined;
    if (count === undefined && wait) this.await("read");
    return count;
  }

  write(octets: Uint8Array, position: number): number {
    const { descriptor, seekable } = this;
    const mayHoldUp = !seekable && hasOtherThreads() && canPoll();
    const isReady = !mayHoldUp || waitForDescriptor(descriptor, "write", 0);
    const length = mayHoldUp ? Math.min(octets.length, PIPE_ROOM) : octets.length;
    const call = (): number => writeSync(descriptor, octets, 0, length, seekable ? position : null);
    const count = isReady ? this.attempt("write to", call) : undefined;
    if (count === undefined) this.await("write");
    return count ?? 0;
  }
}

/** Opens a FIFO or a device so that neither this, nor reading or writing it, blocks Lisp. */
export function openSlowFile(path: string, flags: number, isFifo: boolean): number {
  const { O_NONBLOCK, O_RDONLY } = constants;
  // Where Lisp cannot ask whether a writer has come, opening waits for one.
  const waiter = isFifo && flags === O_RDONLY && !canPoll() ? openSync(path, flags) : undefined;
  try {
    for (;;) {
      try {
        return openSync(path, flags | O_NONBLOCK);
      } catch (thrown) {
        if (!isFifo || systemErrorOf(thrown).code !== "ENXIO") throw thrown;
      }
      sleepMilliseconds(READER_CHECK_MS);
    }
  } finally {
    if (waiter !== undefined) closeSync(waiter);
  }
}
