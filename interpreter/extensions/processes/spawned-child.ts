/** A child on real pipes. Whenever Lisp waits for it, Lisp takes what it writes, so it never jams. */
import { closeSync, openSync, readSync, writeFileSync, writeSync } from "node:fs";
import { waitForDescriptor } from "../../runtime/waiting.ts";
import { systemErrorOf } from "../../primitives/pathnames/file-errors.ts";
import { cannotRun, type Child, type Ending, type Launch, type OutputPipe } from "./child.ts";
import type { Linux } from "./linux.ts";

const CHUNK_SIZE = 1 << 16;
/** A pipe holds no more chunks than this, so the rest is from a process that still runs. */
const CHUNKS_IN_PIPE = 16;
/** How long a wait lasts, with and without a descriptor for the child's end. */
const [LONG_WAIT_MS, SHORT_WAIT_MS] = [500, 2];

/** `undefined` if the descriptor is not ready. */
function ifReady(call: () => number): number | undefined {
  try {
    return call();
  } catch (thrown) {
    const { code } = systemErrorOf(thrown);
    if (code === "EAGAIN" || code === "EINTR") return undefined;
    throw thrown;
  }
}

let scratch: Buffer | undefined;

/** Lisp's end of a pipe from the child. */
class Outlet {
  /** `undefined` once it has ended or been closed. */
  descriptor: number | undefined;
  readonly spool: number | undefined;
  /** What was taken while Lisp waited for something else. */
  private backlog: Buffer[] = [];

  constructor(descriptor: number, spool: number | undefined) {
    this.descriptor = descriptor;
    this.spool = spool;
  }

  private receive(into: Uint8Array): number | undefined {
    const { descriptor } = this;
    const count = descriptor === undefined ? 0 : ifReady(() => readSync(descriptor, into));
    if (count === 0) this.close();
    return count;
  }

  /** Takes what the pipe holds. */
  drain(): void {
    const chunk = (scratch ??= Buffer.allocUnsafeSlow(CHUNK_SIZE));
    for (let round = 0, count; round < CHUNKS_IN_PIPE && (count = this.receive(chunk)); round++) {
      if (this.spool === undefined) this.backlog.push(Buffer.from(chunk.subarray(0, count)));
      else writeFileSync(this.spool, chunk.subarray(0, count));
    }
  }

  read(into: Uint8Array): number | undefined {
    const first = this.backlog.at(0);
    if (first === undefined) return this.receive(into);
    const count = first.copy(into);
    if (count === first.length) this.backlog.shift();
    else this.backlog[0] = first.subarray(count);
    return count;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

/** Few programs wait for every child, and each would otherwise keep descriptors and a zombie. */
const running = new Set<SpawnedChild>();

export class SpawnedChild implements Child {
  readonly pid: number;
  private readonly system: Linux;
  private inlet: number | undefined = undefined;
  private readonly outlets = new Map<number, Outlet>();
  private ended: Ending | undefined = undefined;

  constructor(system: Linux, launch: Launch) {
    for (const child of running) child.reap();
    this.system = system;
    const opened: number[] = [];
    try {
      const descriptors = launch.stdio.map((stdio, index) => {
        if (typeof stdio === "number") return stdio;
        const descriptor =
          stdio === "ignore"
            ? openSync("/dev/null", "r+")
            : this.makePipe(index, stdio === "pipe" ? undefined : stdio.spool);
        opened.push(descriptor);
        return descriptor;
      });
      this.pid = system.spawn(launch, [
        descriptors[0],
        descriptors[1],
        descriptors[2] ?? descriptors[1],
      ]);
    } catch (thrown) {
      this.release();
      cannotRun(launch, systemErrorOf(thrown));
    } finally {
      for (const descriptor of opened) closeSync(descriptor);
    }
    running.add(this);
  }

  /** Gives the child's end. */
  private makePipe(index: number, spool: number | undefined): number {
    const [own, other] = this.system.pipe(index > 0);
    if (index === 0) this.inlet = own;
    else this.outlets.set(index, new Outlet(own, spool));
    return other;
  }

  /** A pipe that a grandchild still holds stays open, as closing it would kill that. */
  private reap(): void {
    if (!running.has(this) || (this.ended = this.system.reap(this.pid)) === undefined) return;
    running.delete(this);
    this.close(0);
    for (const [index, outlet] of this.outlets) {
      outlet.drain();
      if (outlet.spool !== undefined) this.outlets.delete(index);
    }
  }

  /** Waits for the child to write, or for one of these, and takes what it wrote but on `spared`. */
  private await(readable: number[], writable: number[], timeout: number, spared?: Outlet): void {
    const outlets = [...this.outlets.values()].flatMap(({ descriptor }) => descriptor ?? []);
    const watcher = this.system.anyOf([...readable, ...outlets], writable);
    try {
      waitForDescriptor(watcher, "read", timeout);
    } finally {
      closeSync(watcher);
    }
    for (const outlet of this.outlets.values()) if (outlet !== spared) outlet.drain();
  }

  ending(wait: boolean): Ending | undefined {
    for (const outlet of this.outlets.values()) if (outlet.spool !== undefined) outlet.drain();
    this.reap();
    if (!wait || this.ended !== undefined) return this.ended;
    const end = this.system.endOf(this.pid);
    try {
      for (; this.ended === undefined; this.reap()) {
        if (end === undefined) this.await([], [], SHORT_WAIT_MS);
        else this.await([end], [], LONG_WAIT_MS);
      }
    } finally {
      if (end !== undefined) closeSync(end);
    }
    return this.ended;
  }

  read(pipe: OutputPipe, into: Uint8Array, wait: boolean): number | undefined {
    const outlet = this.outlets.get(pipe);
    const count = outlet === undefined ? 0 : outlet.read(into);
    if (count === undefined && wait) this.await([], [], LONG_WAIT_MS, outlet);
    return count;
  }

  write(octets: Uint8Array): number {
    const { inlet } = this;
    if (inlet === undefined) return octets.length;
    try {
      const count = ifReady(() => writeSync(inlet, octets));
      if (count !== undefined) return count;
    } catch (thrown) {
      if (systemErrorOf(thrown).code === "EPIPE") return octets.length;
      throw thrown;
    }
    this.await([], [inlet], LONG_WAIT_MS);
    return 0;
  }

  close(pipe: number): void {
    this.outlets.get(pipe)?.close();
    this.outlets.delete(pipe);
    if (pipe !== 0 || this.inlet === undefined) return;
    closeSync(this.inlet);
    this.inlet = undefined;
  }

  kill(signal: "SIGTERM" | "SIGKILL"): void {
    // Once the child has been collected, its number may be another's.
    if (running.has(this)) process.kill(this.pid, signal);
  }

  release(): void {
    for (const pipe of [0, 1, 2]) this.close(pipe);
  }
}
