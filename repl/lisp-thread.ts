/** The worker that runs Lisp, as the main thread sees it. */
import { writeFileSync, writeSync } from "node:fs";
import { totalmem } from "node:os";
import { join } from "node:path";
import { SHARE_ENV, Worker } from "node:worker_threads";
import { WORKER_OPTION } from "../interpreter/runtime/worker-option.ts";
import { DEFAULT_STACK_MB, type Sizes } from "./invocation.ts";
import { type FromLisp, STATUS, type ToLisp } from "./protocol.ts";

/** As in `interpreter/runtime/interrupts.ts`, which this thread does not load. */
const INTERRUPT_REQUESTED = 1;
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

function startWorker(stackSize: number, heapSize: number): Worker {
  if (WORKER_OPTION === undefined) return newWorker(stackSize, heapSize, undefined);
  try {
    return newWorker(stackSize, heapSize, [...process.execArgv, WORKER_OPTION]);
  } catch {
    // Node refuses a list that has an option of the whole process, which holds in any case.
    return newWorker(stackSize, heapSize, [WORKER_OPTION]);
  }
}

function newWorker(stackSize: number, heapSize: number, execArgv: string[] | undefined): Worker {
  return new Worker(join(__dirname, "worker.js"), {
    execArgv,
    env: SHARE_ENV,
    workerData: { heapLimit: heapSize * 2 ** 20 },
    // Lisp writes to the descriptors itself, so this thread need not open its own streams.
    stdout: true,
    stderr: true,
    trackUnmanagedFds: false,
    resourceLimits: {
      stackSizeMb: stackSize,
      maxOldGenerationSizeMb: Math.ceil(1.25 * heapSize) + HEAP_RESERVE_MB,
      maxYoungGenerationSizeMb: Math.min(YOUNG_GENERATION_MB, heapSize / 4),
    },
  });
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

  constructor({ stackSize = DEFAULT_STACK_MB, heapSize = defaultHeapSize() }: Sizes) {
    let unwritten: Uint8Array = new Uint8Array(0);
    const fail = (error: unknown): never => {
      saveOutput(unwritten);
      return reportDeath(error, stackSize, heapSize);
    };
    try {
      this.worker = startWorker(stackSize, heapSize);
    } catch (error) {
      this.worker = fail(error);
    }
    this.listen((message) => {
      if (message.kind === "ready") ({ interruptFlag: this.interruptFlag, unwritten } = message);
    });
    this.worker.on("error", fail);
    this.worker.on("exit", (status) => process.exit(status));
    process.on("SIGINT", () => this.answerSignal());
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

  interrupt(): void {
    if (this.interruptFlag === undefined) return;
    const before = Atomics.or(this.interruptFlag, 0, INTERRUPT_REQUESTED);
    if ((before & INTERRUPT_REQUESTED) === 0) this.interruptedAt = Date.now();
    Atomics.notify(this.interruptFlag, 0);
    this.send({ kind: "interrupt" });
  }

  /** Lisp cannot answer while it is inside C, or before it has started. */
  private answerSignal(): void {
    const flag = this.interruptFlag;
    const unanswered = flag !== undefined && (Atomics.load(flag, 0) & INTERRUPT_REQUESTED) !== 0;
    if (flag === undefined) process.exit(STATUS.interrupted);
    if (!unanswered || Date.now() - this.interruptedAt < PATIENCE_MS) return this.interrupt();
    process.removeAllListeners("SIGINT");
    process.kill(process.pid, "SIGINT");
  }
}
