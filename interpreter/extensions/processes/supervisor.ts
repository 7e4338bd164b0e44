/**
 * A child by Node's own means, for where `linux.ts` is of no use. Lisp may never return to its
 * event loop, so another thread starts the child, serves its pipes and posts what happens.
 */
import type { SpawnOptions } from "node:child_process";
import type { MessagePort, Worker } from "node:worker_threads";
import { checkInterrupts, sleepMilliseconds } from "../../runtime/interrupts.ts";
import { hasOtherThreads } from "../../runtime/waiting.ts";
import type { SystemError } from "../../primitives/pathnames/file-errors.ts";
import { nodeModule, type NodeModuleLoader } from "../../runtime/node-modules.ts";
import { cannotRun, type Child, type Ending, type Launch, type OutputPipe } from "./child.ts";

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
  readonly command: string;
  readonly args: readonly string[];
  readonly options: SpawnOptions;
  readonly port: MessagePort;
  /** Counts the reports. */
  readonly bell: Int32Array;
}

/** The whole program of the other thread. It is sent as text, and so can use nothing around it. */
function supervise(load: NodeModuleLoader): void {
  const { command, args, options, port, bell }: Assignment = load("node:worker_threads").workerData;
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
  const child = load("node:child_process").spawn(command, args, options);
  child.on("spawn", () => report({ kind: "started", pid: child.pid ?? 0 }));
  child.on("error", fail);
  child.on("exit", (code, signal) => {
    // Node has no name for a real-time signal, and so loses its number.
    const number = signal ? load("node:os").constants.signals[signal] : null;
    report({ kind: "ended", ending: { signaled: code === null, code: code ?? number } });
  });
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

/** How long other threads run between two looks. */
const SHARED_INTERVAL_MS = 1;

export class Supervisor implements Child {
  pid = 0;
  private failure: SystemError | undefined = undefined;
  private ended: Ending | undefined = undefined;
  private readonly merged: boolean;
  private readonly chunks: { readonly pipe: OutputPipe; octets: Uint8Array }[] = [];
  private readonly drained = new Set<number>();
  private readonly port: MessagePort;
  private readonly bell = new Int32Array(new SharedArrayBuffer(4));
  private readonly threads = nodeModule("node:worker_threads");
  private readonly worker: Worker;

  constructor(launch: Launch) {
    const { port1, port2 } = new this.threads.MessageChannel();
    const { command, args, env, cwd } = launch;
    const given = launch.stdio.map((stdio) => (typeof stdio === "object" ? stdio.spool : stdio));
    const stdio = [given[0], given[1], given[2] ?? given[1]];
    const workerData: Assignment = {
      command,
      args,
      options: { stdio, env, cwd },
      port: port2,
      bell: this.bell,
    };
    const options = { eval: true, execArgv: [], workerData, transferList: [port2] };
    this.port = port1;
    this.worker = new this.threads.Worker(`(${String(supervise)})(require)`, options);
    this.worker.unref();
    this.merged = given.length < stdio.length;
    this.waitUntil(() => this.pid !== 0);
    if (this.failure !== undefined) cannotRun(launch, this.failure);
  }

  private order(order: Order): void {
    this.port.postMessage(order);
  }

  /** Takes the reports that have come. */
  private update(): void {
    for (let next; (next = this.threads.receiveMessageOnPort(this.port)) !== undefined;) {
      const report: Report = next.message;
      if (report.kind === "started") this.pid = report.pid;
      else if (report.kind === "failed") this.failure = report.error;
      else if (report.kind === "ended") this.ended = report.ending;
      else if (report.kind === "data") this.chunks.push(report);
      else this.drained.add(report.pipe);
    }
  }

  /** Also returns if the child could not be run. */
  private waitUntil(isDone: () => boolean): void {
    for (;;) {
      const rung = Atomics.load(this.bell, 0);
      this.update();
      if (isDone() || this.failure !== undefined) return;
      if (hasOtherThreads()) sleepMilliseconds(SHARED_INTERVAL_MS);
      else Atomics.wait(this.bell, 0, rung, WAKING_INTERVAL_MS);
      checkInterrupts();
    }
  }

  ending(wait: boolean): Ending | undefined {
    this.waitUntil(() => !wait || this.ended !== undefined);
    return this.ended;
  }

  private pipesOf(pipe: 0 | OutputPipe): readonly (0 | OutputPipe)[] {
    return pipe === 1 && this.merged ? [1, 2] : [pipe];
  }

  read(from: OutputPipe, into: Uint8Array, wait: boolean): number | undefined {
    const pipes = this.pipesOf(from);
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

  write(octets: Uint8Array): number {
    this.order({ kind: "write", octets: new Uint8Array(octets) });
    return octets.length;
  }

  close(which: 0 | OutputPipe): void {
    for (const pipe of this.pipesOf(which)) this.order({ kind: "close", pipe });
  }

  kill(signal: NodeJS.Signals): void {
    this.order({ kind: "kill", signal });
  }

  release(): void {
    void this.worker.terminate();
  }
}
