/** The worker that runs Lisp, as the main thread sees it. */
import { constants, existsSync, fstatSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { totalmem } from "node:os";
import { join } from "node:path";
import { SHARE_ENV, Worker, type WorkerOptions } from "node:worker_threads";
import type { ProgramLocation } from "../interpreter/extensions/programs/program-file.ts";
import { WORKER_OPTION } from "../interpreter/runtime/worker-option.ts";
import { DEFAULT_STACK_MB, type Sizes } from "./invocation.ts";
import { type FromLisp, type InputChange, type Setup, STATUS, type ToLisp } from "./protocol.ts";
import { Signals } from "./signals.ts";

/** As in `interpreter/runtime/thread.ts`, which this thread does not load. */
const INTERRUPT_REQUESTED = 1;
const TICK = 4;
const HEAP_CHECK = 16;

/** V8 ends a thread at its limit, so that stands this much, and a quarter, above Lisp's. */
const HEAP_RESERVE_MB = 64;
/** No program fills the heap faster than this. */
const MB_PER_MILLISECOND = 2;
const HEAP_WATCH_MS = 10;

/** A second SIGINT ends the process if the first has gone unanswered for this long. */
const PATIENCE_MS = 1000;

/**
 * A large young generation makes consing cheap. V8 allocates in a third of it and copies into
 * another third, and grows to this size only if much survives. Those two then take about as much
 * memory as SBCL's nursery.
 */
const YOUNG_GENERATION_MB = 96;

/** Half of the machine's memory, or of its container's. */
function defaultHeapSize(): number {
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(128, Math.floor(bytes / 2 / 2 ** 20));
}

/**
 * Makes reads of a socket or pipe return at once, so that Ctrl-C can end a wait for input. Node does
 * that on opening `process.stdin`, and undoes it at exit. On Linux the kernel sees to pipes itself.
 */
export function unblockStandardInput(): InputChange {
  const input = fstatSync(0);
  if (!input.isSocket() && !(input.isFIFO() && process.platform !== "linux")) return "none";
  const record = "/proc/self/fdinfo/0";
  const flags = existsSync(record) && /^flags:\s*(\d+)/m.exec(readFileSync(record, "latin1"))?.[1];
  process.stdin.pause();
  if (!flags) return "unknown";
  return parseInt(flags, 8) & constants.O_NONBLOCK ? "none" : "unblocked";
}

/** A standalone program, and the text of its worker. */
interface Program {
  readonly location: ProgramLocation;
  readonly worker: string;
}

function startWorker(entry: string, options: WorkerOptions): Worker {
  if (WORKER_OPTION === undefined) return new Worker(entry, options);
  try {
    return new Worker(entry, { ...options, execArgv: [...process.execArgv, WORKER_OPTION] });
  } catch {
    // Node refuses a list that has an option of the whole process, which holds in any case.
    return new Worker(entry, { ...options, execArgv: [WORKER_OPTION] });
  }
}

function workerOptions(stackSize: number, heapSize: number, setup: Setup): WorkerOptions {
  return {
    eval: setup.program !== undefined,
    env: SHARE_ENV,
    workerData: setup,
    // Lisp writes to the descriptors itself, so this thread need not open its own streams.
    stdout: true,
    stderr: true,
    trackUnmanagedFds: false,
    resourceLimits: {
      stackSizeMb: stackSize,
      maxOldGenerationSizeMb: Math.ceil(1.25 * heapSize) + HEAP_RESERVE_MB,
      maxYoungGenerationSizeMb: Math.min(YOUNG_GENERATION_MB, heapSize / 4),
    },
  };
}

function saveOutput(unwritten: Uint8Array): void {
  const length = unwritten.findLastIndex((octet) => octet !== 0) + 1;
  try {
    writeFileSync(1, unwritten.subarray(0, length));
  } catch {
    // The reader may be gone, and the report of the failure matters more.
  }
}

function reportDeath(error: unknown, stackSize: number, heapSize: number): never {
  const { code, message }: Partial<NodeJS.ErrnoException> = Object(error);
  const reports: Partial<Record<string, string>> = {
    ERR_WORKER_OUT_OF_MEMORY: `The heap is full, at its limit of ${heapSize} MB. --heap-size sets another.`,
    ERR_WORKER_INIT_FAILED: `Lisp cannot start with a stack of ${stackSize} MB. Try a smaller --stack-size.`,
  };
  writeSync(
    2,
    `cleat: ${reports[code ?? ""] ?? `Lisp stopped: ${message ?? "no reason is known"}`}\n`,
  );
  process.exit(STATUS.failure);
}

export class LispThread {
  private readonly worker: Worker;
  private interruptFlag: Int32Array | undefined = undefined;
  private interruptedAt = 0;

  constructor(
    { stackSize = DEFAULT_STACK_MB, heapSize = defaultHeapSize() }: Sizes,
    program?: Program,
  ) {
    const signals = new Signals(this);
    const setup = {
      heapLimit: heapSize * 2 ** 20,
      signals: signals.line,
      program: program?.location,
    };
    let unwritten: Uint8Array = new Uint8Array(0);
    const fail = (error: unknown): never => {
      saveOutput(unwritten);
      return reportDeath(error, stackSize, heapSize);
    };
    try {
      const entry = program?.worker ?? join(__dirname, "worker.js");
      this.worker = startWorker(entry, workerOptions(stackSize, heapSize, setup));
    } catch (error) {
      this.worker = fail(error);
    }
    this.listen((message) => {
      if (message.kind === "ready") ({ interruptFlag: this.interruptFlag, unwritten } = message);
      else if (message.kind === "listening") signals.forward(message.signal, message.wanted);
    });
    this.worker.on("error", fail);
    this.worker.on("exit", (status) => process.exit(status));
    this.watchHeap(heapSize);
  }

  /** Lisp is asked to measure its heap only once the whole process is as large as that may be. */
  private watchHeap(heapSize: number): void {
    const room = heapSize - process.memoryUsage.rss() / 2 ** 20;
    if (room < 0 && this.interruptFlag !== undefined) Atomics.or(this.interruptFlag, 0, HEAP_CHECK);
    const delay = Math.max(HEAP_WATCH_MS, room / MB_PER_MILLISECOND);
    setTimeout(() => this.watchHeap(heapSize), delay).unref();
  }

  send(message: ToLisp): void {
    this.worker.postMessage(message);
  }

  listen(listener: (message: FromLisp) => void): void {
    this.worker.on("message", listener);
  }

  /** False if Lisp has not started. */
  interrupt(): boolean {
    if (this.interruptFlag === undefined) return false;
    const before = Atomics.or(this.interruptFlag, 0, INTERRUPT_REQUESTED);
    if ((before & INTERRUPT_REQUESTED) === 0) this.interruptedAt = Date.now();
    Atomics.notify(this.interruptFlag, 0);
    this.send({ kind: "interrupt" });
    return true;
  }

  endTimeSlice(): void {
    if (this.interruptFlag !== undefined) Atomics.or(this.interruptFlag, 0, TICK);
  }

  /** Lisp cannot answer while it is inside C, or before it has started. */
  answerCtrlC(): void {
    const flag = this.interruptFlag;
    const unanswered = flag !== undefined && (Atomics.load(flag, 0) & INTERRUPT_REQUESTED) !== 0;
    if (flag === undefined) process.exit(STATUS.interrupted);
    if (!unanswered || Date.now() - this.interruptedAt < PATIENCE_MS) return void this.interrupt();
    process.removeAllListeners("SIGINT");
    process.kill(process.pid, "SIGINT");
  }
}
