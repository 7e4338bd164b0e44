/** A socket, which is a stream. One that listens, or carries datagrams, has neither direction. */
import { getSystemErrorMap } from "node:util";
import { keyword } from "../../objects/package.ts";
import type { Value } from "../../objects/value.ts";
import type { Device } from "../../primitives/streams/channel.ts";
import { type ChannelOptions, ChannelStream } from "../../primitives/streams/channel-stream.ts";
import { flushStandardStreams } from "../../primitives/streams/index.ts";
import { callLisp, simpleError } from "../../runtime/errors.ts";
import { onShutdown, requireCapability } from "../../runtime/host.ts";
import {
  type Endpoint,
  type Errno,
  type Native,
  native,
  threadsUnavailable,
} from "../../runtime/native.ts";
import { waitForDescriptors, wakeDescriptorWaiters } from "../../runtime/waiting.ts";

/** Every way to the network passes through this. */
export function network(): Native {
  requireCapability("network");
  return native() ?? simpleError("~a", threadsUnavailable("Sockets") ?? "");
}

let errors: Map<number, [name: string, reason: string]> | undefined;

function errorName(errno: Errno): string {
  return (errors ??= getSystemErrorMap()).get(errno)?.[0] ?? "UNKNOWN";
}

/** `action` reads like "connect to 127.0.0.1:80". */
export function socketError(socket: Value, action: string, errno: Errno): never {
  const code = keyword(errorName(errno));
  const reason = errors?.get(errno)?.[1] ?? `error ${-errno}`;
  return callLisp("signal-socket-error", socket, action, code, reason) as never;
}

export function wouldBlock(result: unknown): boolean {
  return typeof result === "number" && result < 0 && /^(EAGAIN|EINTR)$/.test(errorName(result));
}

/** Waits for one of the sockets, or for its closing. False if the time ran out. */
export function awaitSockets(
  sockets: readonly Socket[],
  write: boolean,
  timeoutMs: number,
): boolean {
  // Whoever reads the output may be what the socket is waiting for.
  if (timeoutMs > 0) flushStandardStreams();
  const descriptors = sockets.map(({ descriptor }) => descriptor);
  return waitForDescriptors(descriptors, write, timeoutMs, () => sockets.some(({ open }) => !open));
}

class SocketDevice implements Device {
  readonly seekable = false;
  private readonly socket: Socket;

  constructor(socket: Socket) {
    this.socket = socket;
  }

  read(into: Uint8Array, _position: number, wait: boolean): number | undefined {
    const { socket } = this;
    const count = network().receive(socket.liveDescriptor(), into);
    if (!wouldBlock(count)) return socket.checked("read from", count);
    if (wait) socket.awaitTransfer(false);
    return undefined;
  }

  write(octets: Uint8Array): number {
    const { socket } = this;
    const count = network().send(socket.liveDescriptor(), octets);
    if (!wouldBlock(count)) return socket.checked("write to", count);
    socket.awaitTransfer(true);
    return 0;
  }

  offer(octets: Uint8Array): number {
    return Math.max(0, network().send(this.socket.liveDescriptor(), octets));
  }
}

/** By descriptor. */
export const openSockets = new Map<number, Socket>();

export class Socket extends ChannelStream {
  readonly descriptor: number;
  readTimeoutMs = Infinity;
  writeTimeoutMs = Infinity;
  private released = false;
  /** This end's and the peer's. Those of a connection never change, and servers ask at each request. */
  private readonly ends: (Endpoint | undefined)[] = [undefined, undefined];
  private readonly cancelShutdown: () => void;

  constructor(descriptor: number, options: ChannelOptions) {
    super((stream) => new SocketDevice(stream as Socket), options);
    this.descriptor = descriptor;
    openSockets.set(descriptor, this);
    this.cancelShutdown = onShutdown(() => this.close(true));
  }

  override get className(): string {
    return "CLEAT-SOCKETS:SOCKET";
  }

  /** The number of a closed socket may be another's by now. */
  liveDescriptor(): number {
    this.checkOpen();
    return this.descriptor;
  }

  /** `verb` reads like "read from". */
  checked<Result>(verb: string, result: Result | Errno): Result {
    const failed = typeof result === "number" && result < 0;
    return failed ? socketError(this, `${verb} ${this.options.name}`, result) : (result as Result);
  }

  endpoint(peer: boolean): Endpoint {
    const descriptor = this.liveDescriptor();
    const known = this.ends[Number(peer)];
    if (known !== undefined) return known;
    const [host, port] = this.checked("find an address of", network().socketName(descriptor, peer));
    const isConnection = this.options.input && (peer || this.ends[1] !== undefined);
    if (isConnection) this.ends[Number(peer)] = [host, port];
    return [host, port];
  }

  await(verb: string, write: boolean, timeoutMs: number): void {
    if (awaitSockets([this], write, timeoutMs)) return this.checkOpen();
    this.timeOut(verb);
  }

  timeOut(verb: string): never {
    return callLisp("signal-socket-timeout", this, `${verb} ${this.options.name}`) as never;
  }

  awaitTransfer(write: boolean): void {
    if (write) this.await("write to", true, this.writeTimeoutMs);
    else this.await("read from", false, this.readTimeoutMs);
  }

  override close(abort = false): void {
    if (!this.open) return;
    try {
      super.close(abort);
    } finally {
      // Another thread may have closed it while this one waited to write.
      if (!this.released) this.release();
    }
  }

  private release(): void {
    this.released = true;
    openSockets.delete(this.descriptor);
    this.cancelShutdown();
    wakeDescriptorWaiters(this.descriptor);
    native()?.close(this.descriptor);
  }
}
