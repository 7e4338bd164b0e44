/**
 * Runs a child process while Lisp goes on. Lisp never returns to its event loop, so another thread
 * starts the child, serves its pipes and posts what happens.
 */
import type { SpawnOptions } from "node:child_process";
import type { MessagePort, Worker } from "node:worker_threads";
import { checkInterrupts } from "../../runtime/interrupts.ts";
import type { SystemError } from "../../primitives/pathnames/file-errors.ts";
import { nodeModule, type NodeModuleLoader } from "../../runtime/node-modules.ts";

export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  readonly options: SpawnOptions;
}

/** How a child ended: with a code, or by the signal of that name. */
export interface Ending {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
}

export type OutputPipe = 1 | 2;

type Report =
  | { readonly kind: "started"; readonly pid: number }
  | { readonly kind: "failed"; readonly error: SystemError }
  | { readonly kind: "ended"; readonly ending: Ending }
  | { readonly kind: "data"; readonly pipe: OutputPipe; readonly octets: Uint8Array }
  | { readonly kind: "drained"; readonly pipe: OutputPipe };

type Order =
  | { readonly kind: "write"; readonly octets: Uint8Array }
  | { readonly kind: "kill"; readonly signal: NodeJS.Signals }
  | { readonly kind: "resume" | "close"; readonly pipe: 0 | OutputPipe };

interface Assignment {
  readonly launch: Launch;
  readonly port: MessagePort;
  /** Counts the reports. */
  readonly bell: Int32Array;
}

/** The whole program of the other thread. It is sent as text, and so can use nothing around it. */
function supervise(load: NodeModuleLoader): void {
  const { launch, port, bell }: Assignment = load("node:worker_threads").workerData;
  const report = (message: Report): void => {
    port.postMessage(message);
    Atomics.add(bell, 0, 1);
    Atomics.notify(bell, 0);
  };
  const fail = ({ code = "UNKNOWN", errno = 0 }: NodeJS.ErrnoException): void => {
    report({ kind: "failed", error: { code, errno } });
    port.close();
  };
  process.on("uncaughtException", fail);
  const child = load("node:child_process").spawn(launch.command, launch.args, launch.options);
  child.on("spawn", () => report({ kind: "started", pid: child.pid ?? 0 }));
  child.on("error", fail);
  child.on("exit", (code, signal) => report({ kind: "ended", ending: { code, signal } }));
  // This comes just before the last pipe says that it has closed.
  child.on("close", () => setImmediate(() => port.close()));
  // A child need not read all its input.
  child.stdin?.on("error", () => undefined);
  for (const pipe of [1, 2] as const) {
    const stream = child.stdio[pipe];
    stream?.on("close", () => report({ kind: "drained", pipe }));
    stream?.on("data", (octets: Uint8Array) => {
      // The child is held back until Lisp has taken this.
      stream.pause();
      report({ kind: "data", pipe, octets });
    });
  }
  port.on("message", (order: Order) => {
    if (order.kind === "write") child.stdin?.write(order.octets);
    else if (order.kind === "kill") child.kill(order.signal);
    else if (order.pipe === 0) child.stdin?.end();
    else if (order.kind === "close") child.stdio[order.pipe]?.destroy();
    else child.stdio[order.pipe]?.resume();
  });
}

/** How often a wait looks for an interrupt. */
const WAKING_INTERVAL_MS = 20;

export class Supervisor {
  pid: number | undefined = undefined;
  failure: SystemError | undefined = undefined;
  ending: Ending | undefined = undefined;
  private readonly chunks: { readonly pipe: OutputPipe; octets: Uint8Array }[] = [];
  private readonly drained = new Set<OutputPipe>();
  private readonly port: MessagePort;
  private readonly bell = new Int32Array(new SharedArrayBuffer(4));
  private readonly threads = nodeModule("node:worker_threads");
  private readonly worker: Worker;

  constructor(launch: Launch) {
    const { port1, port2 } = new this.threads.MessageChannel();
    const workerData: Assignment = { launch, port: port2, bell: this.bell };
    const options = { eval: true, execArgv: [], workerData, transferList: [port2] };
    this.port = port1;
    this.worker = new this.threads.Worker(`(${String(supervise)})(require)`, options);
    this.worker.unref();
  }

  order(order: Order): void {
    this.port.postMessage(order);
  }

  /** Takes the reports that have come. */
  update(): void {
    for (let next; (next = this.threads.receiveMessageOnPort(this.port)) !== undefined;) {
      const report: Report = next.message;
      if (report.kind === "started") this.pid = report.pid;
      else if (report.kind === "failed") this.failure = report.error;
      else if (report.kind === "ended") this.ending = report.ending;
      else if (report.kind === "data") this.chunks.push(report);
      else this.drained.add(report.pipe);
    }
  }

  /** Also returns if the child could not be run. */
  waitUntil(isDone: () => boolean): void {
    for (;;) {
      const rung = Atomics.load(this.bell, 0);
      this.update();
      if (isDone() || this.failure !== undefined) return;
      Atomics.wait(this.bell, 0, rung, WAKING_INTERVAL_MS);
      checkInterrupts();
    }
  }

  /** Reads from whichever of the pipes has something. The result is as for `Device.read`. */
  read(pipes: readonly OutputPipe[], into: Uint8Array, wait: boolean): number | undefined {
    const findChunk = (): number => this.chunks.findIndex(({ pipe }) => pipes.includes(pipe));
    const atEnd = (): boolean => pipes.every((pipe) => this.drained.has(pipe));
    this.waitUntil(() => !wait || findChunk() >= 0 || atEnd());
    const place = findChunk();
    if (place < 0) return wait || atEnd() ? 0 : undefined;
    const chunk = this.chunks[place];
    const given = chunk.octets.subarray(0, into.length);
    into.set(given);
    chunk.octets = chunk.octets.subarray(given.length);
    if (chunk.octets.length === 0) {
      this.chunks.splice(place, 1);
      this.order({ kind: "resume", pipe: chunk.pipe });
    }
    return given.length;
  }

  /** Closes the pipes, and leaves the child to itself. */
  release(): void {
    void this.worker.terminate();
  }
}
