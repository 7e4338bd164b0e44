/** Buffered octets, to and from a file, a pipe or the host. */
import { pollInterrupts } from "../../runtime/interrupts.ts";

/** Where a channel's octets go and come from. A failure is signalled as a condition. */
export interface Device {
  /** Whether `read` and `write` heed their position. */
  readonly seekable: boolean;
  /**
   * Gives the count, which is 0 at the end, or `undefined` if nothing is ready. Other threads may
   * use the buffer during a wait, so after one a device can give `undefined`, to be asked again.
   */
  read(into: Uint8Array, position: number, wait: boolean): number | undefined;
  /** Gives the count. Likewise that can be 0 after a wait. */
  write(octets: Uint8Array, position: number): number;
  /** For a device with two directions: writes what it can at once, and gives 0 if it fails. */
  offer?(octets: Uint8Array): number;
}

const BUFFER_SIZE = 1 << 16;
const NO_BUFFER = Buffer.alloc(0);
/** Fewer octets are copied sooner than a view of them is made. */
const SHORT_COPY = 48;

function copyOctets(
  from: Uint8Array,
  start: number,
  to: Uint8Array,
  at: number,
  count: number,
): void {
  if (count > SHORT_COPY) to.set(from.subarray(start, start + count), at);
  else for (let index = 0; index < count; index++) to[at + index] = from[start + index];
}

/** The buffers of closed files. Allocating one costs more than opening a file does. */
const spareBuffers: Buffer[] = [];
const MOST_SPARE_BUFFERS = 8;

function newBuffer(size = BUFFER_SIZE): Buffer {
  return (size === BUFFER_SIZE ? spareBuffers.pop() : undefined) ?? Buffer.allocUnsafeSlow(size);
}

/**
 * Streams use the buffers directly, and call `fill` or `makeRoom` when they run out. On a seekable
 * device only one direction is active at a time.
 */
export class Channel {
  readonly device: Device;
  /** The octets from `index` to `limit` have not been read. */
  input: Buffer = NO_BUFFER;
  index = 0;
  limit = 0;
  /** The first `pending` octets have not been written. `capacity` is 0 until `makeRoom`. */
  output: Buffer = NO_BUFFER;
  pending = 0;
  capacity = 0;
  /** Whether the last write did not come back. */
  failed = false;
  /** Where the active buffer begins in the file. */
  private offset = 0;
  private shared = false;

  constructor(device: Device) {
    this.device = device;
  }

  position(): number {
    return this.offset + this.index + this.pending;
  }

  seek(position: number): void {
    this.flush();
    if (position >= this.offset && position <= this.offset + this.limit) {
      this.index = position - this.offset;
    } else {
      this.offset = position;
      this.index = this.limit = 0;
    }
  }

  /** Reads more, keeping what is unread. Gives the count, or `undefined` if it may not wait. */
  fill(wait = true): number | undefined {
    const kept = this.limit - this.index;
    for (;;) {
      pollInterrupts();
      const added = this.limit - this.index - kept;
      const count = added > 0 ? added : this.readMore(wait);
      if (count !== undefined || !wait) return count;
    }
  }

  private readMore(wait: boolean): number | undefined {
    // The other side may want the output first, or may itself be waiting for its own to be read.
    if (this.device.offer === undefined) this.flush();
    else if (this.pending > 0) this.drop(this.device.offer(this.output.subarray(0, this.pending)));
    this.capacity = 0;
    const kept = this.limit - this.index;
    const old = this.input;
    if (kept === old.length) this.input = newBuffer(Math.max(BUFFER_SIZE, kept * 2));
    if (kept > 0) old.copy(this.input, 0, this.index, this.limit);
    this.offset += this.index;
    this.index = 0;
    this.limit = kept;
    const count = this.device.read(this.input.subarray(kept), this.offset + kept, wait);
    this.limit += count ?? 0;
    return count;
  }

  /** Waits until that many octets are unread, and says whether they came. */
  need(count: number): boolean {
    while (this.limit - this.index < count) if (this.fill() === 0) return false;
    return true;
  }

  /** Takes whole units of that size. Gives the count of octets, which falls short only at the end. */
  readInto(octets: Uint8Array, unit = 1): number {
    let done = 0;
    while (done < octets.length && this.need(unit)) {
      const count = Math.min(octets.length - done, (this.limit - this.index) & -unit);
      copyOctets(this.input, this.index, octets, done, count);
      this.index += count;
      done += count;
    }
    return done;
  }

  /**
   * Moves the output buffer to shared memory, where another thread can save it should this one die.
   * Only zeros follow what is pending.
   */
  shareOutput(): Uint8Array {
    this.flush();
    this.shared = true;
    return (this.output = Buffer.from(new SharedArrayBuffer(BUFFER_SIZE)));
  }

  /** Leaves the output buffer active and empty. */
  makeRoom(): void {
    this.flush();
    if (this.output === NO_BUFFER) this.output = newBuffer();
    if (this.device.seekable) {
      this.offset += this.index;
      this.index = this.limit = 0;
    }
    this.capacity = BUFFER_SIZE;
  }

  write(octets: Uint8Array): void {
    for (let done = 0; done < octets.length;) {
      if (this.pending >= this.capacity) this.makeRoom();
      const count = Math.min(octets.length - done, this.capacity - this.pending);
      copyOctets(octets, done, this.output, this.pending, count);
      done += count;
      this.pending += count;
    }
  }

  /** What a failure leaves unwritten stays pending, so that closing fails too. */
  flush(): void {
    while (this.pending > 0) {
      this.failed = true;
      const count = this.device.write(this.output.subarray(0, this.pending), this.offset);
      this.failed = false;
      this.drop(count);
    }
  }

  /** That many of the pending octets have been written. */
  private drop(count: number): void {
    this.output.copyWithin(0, count, this.pending);
    this.offset += count;
    this.pending -= count;
    if (this.shared) this.output.fill(0, this.pending, this.pending + count);
  }

  discardOutput(): void {
    if (this.shared) this.output.fill(0, 0, this.pending);
    this.pending = 0;
  }

  /** Drops the buffers, so that any further use takes a slow path. */
  release(): void {
    // A device that can wait may still be using them.
    for (const buffer of this.device.seekable ? [this.input, this.output] : []) {
      const isWanted = buffer.length === BUFFER_SIZE && spareBuffers.length < MOST_SPARE_BUFFERS;
      if (isWanted) spareBuffers.push(buffer);
    }
    this.input = this.output = NO_BUFFER;
    this.index = this.limit = this.pending = this.capacity = 0;
  }
}
