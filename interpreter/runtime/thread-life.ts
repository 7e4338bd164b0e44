/** How threads begin and end. */
import { getSystemErrorMap } from "node:util";
import type { Unwind } from "./exits.ts";
import { host, onShutdown } from "./host.ts";
import { interruptThread, TimeLimitExceeded, withLimit } from "./interrupts.ts";
import { native, threadsUnavailable } from "./native.ts";
import { scheduling, wake, watchClock } from "./scheduler.ts";
import { LispThread, running, threads, type TimeLimit } from "./thread.ts";
import { sleepMilliseconds } from "./waiting.ts";

/** Thrown in a thread whose `AbortSignal` has fired. */
export class Aborted extends TimeLimitExceeded {}

/** Thrown in a thread that is killed. */
export class Killed extends Aborted {}

/** Only the pages that a thread touches take memory. */
const DEEP_STACK_MB = 256;

/** V8 ends the process if it collects WebAssembly code, as `fetch` has, while there are fibers. */
export const fiberFlags = { on: "--no-wasm-code-gc", off: "--wasm-code-gc", areSet: false };

/** From now on, JavaScript other than Cleat's own may run. A change of flags rejects code caches. */
export function useEventLoop(): void {
  scheduling.eventLoopInUse = true;
  if (fiberFlags.areSet || native() === undefined) return;
  native()?.setFlags(fiberFlags.on);
  fiberFlags.areSet = true;
}

let cancelShutdown: (() => void) | undefined;

/** Gives the reason if the thread cannot begin. `body` must not throw. */
export function startThread(
  thread: LispThread,
  stackMb: number,
  body: () => void,
): string | undefined {
  const addon = native();
  if (addon === undefined) return threadsUnavailable();
  const fiber = addon.createFiber(() => {
    body();
    threads.delete(thread);
    thread.ended = true;
    thread.joiners?.wake(Infinity);
    thread.interruptions.length = 0;
  }, stackMb);
  if (typeof fiber === "number") {
    const reason = getSystemErrorMap().get(fiber)?.[1];
    return `A thread with a stack of ${stackMb} MB cannot start: ${reason}.`;
  }
  if (scheduling.eventLoopInUse) {
    useEventLoop();
    const hooks: typeof import("node:async_hooks") = host.distribution.require("node:async_hooks");
    const resource = new hooks.AsyncResource("CleatThread");
    thread.inContext = (turn) => resource.runInAsyncScope(turn);
  }
  thread.fiber = fiber;
  thread.ended = false;
  thread.suspended = true;
  threads.add(thread);
  cancelShutdown ??= onShutdown(endOtherThreads);
  wake(thread);
  watchClock();
  return undefined;
}

export function killThread(thread: LispThread): void {
  interruptThread(thread, () => {
    throw new Killed();
  });
}

/** How long the cleanups of all threads together may take when the program ends. */
const LAST_CLEANUPS_MS = 1000;

/** Kills every thread that can still be resumed, and gives their cleanups a moment. */
export function endOtherThreads(): void {
  const others = [...threads].filter(({ suspended }) => suspended);
  const thread = running.thread;
  others.forEach(killThread);
  thread.pinned++;
  try {
    const end = performance.now() + LAST_CLEANUPS_MS;
    while (others.some((other) => threads.has(other)) && performance.now() < end)
      sleepMilliseconds(0.2);
  } finally {
    thread.pinned--;
  }
  // One that is still there must not keep the process alive.
  if (others.some((other) => threads.has(other))) detachThreads();
}

/** From now on, threads run only for as long as something else keeps the process alive. */
export function detachThreads(): void {
  scheduling.keepAlive = false;
  // Each then waits anew, without a hold on the event loop.
  threads.forEach(wake);
}

let awaitedCount = 0;

/** The event loop has run out of work, so nothing is left that could wake a thread. */
function reportDeadlocks(): void {
  for (const thread of threads) {
    if (!thread.awaited) continue;
    thread.deadlocked = true;
    wake(thread);
  }
}

function countAwaited(change: 1 | -1): void {
  awaitedCount += change;
  if (awaitedCount !== (change === 1 ? 1 : 0)) return;
  // Any number of instances may listen, without a warning from Node.
  const most = process.getMaxListeners();
  if (most > 0) process.setMaxListeners(Math.max(1, most + change));
  process[change === 1 ? "on" : "off"]("beforeExit", reportDeadlocks);
}

export interface ThreadOptions {
  readonly name: string;
  readonly stackMb?: number;
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
  /** Called where the time runs out or the signal is heard, before anything unwinds. */
  readonly onExpiry?: () => void;
  /** For the command's own thread, which Ctrl-C is for. */
  readonly main?: boolean;
}

/** Calls `body` within the time limit, and for as long as the signal allows. */
function limited<Result>(
  { timeoutMs, signal, onExpiry }: ThreadOptions,
  body: () => Result,
): Result {
  if (timeoutMs === undefined && signal === undefined) return body();
  if (signal?.aborted) throw new Aborted();
  const thread = running.thread;
  let aborted = false;
  const limit: TimeLimit = {
    deadline: performance.now() + (timeoutMs ?? Infinity),
    expired: false,
    expire(first): Unwind {
      if (first) onExpiry?.();
      return aborted ? new Aborted() : new TimeLimitExceeded();
    },
  };
  const abort = (): void => {
    if (limit.expired) return;
    aborted = true;
    limit.deadline = 0;
    wake(thread);
  };
  signal?.addEventListener("abort", abort);
  try {
    return withLimit(limit, body);
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}

/** Runs `body` as a new thread. The promise is rejected with whatever that throws. */
export function runThread<Result>(body: () => Result, options: ThreadOptions): Promise<Result> {
  return new Promise((resolve, reject) => {
    const thread = new LispThread(options.name);
    thread.awaited = true;
    thread.isMain = options.main ?? false;
    if (thread.isMain) scheduling.foreground = thread;
    const refusal = startThread(thread, options.stackMb ?? DEEP_STACK_MB, () => {
      try {
        resolve(limited(options, body));
      } catch (thrown) {
        reject(thrown);
      }
      if (scheduling.foreground === thread) scheduling.foreground = undefined;
      countAwaited(-1);
    });
    if (refusal === undefined) countAwaited(1);
    else reject(new Error(refusal));
  });
}
