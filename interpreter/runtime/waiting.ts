/**
 * Waiting, during which other Lisp threads run. Every wait serves interrupts and time limits, so it
 * may run Lisp code, and may end in an `Unwind`.
 */
import { arrayToList } from "../objects/cons.ts";
import { keyword } from "../objects/package.ts";
import { makeString } from "../objects/string.ts";
import type { Value } from "../objects/value.ts";
import { callLisp, simpleError } from "./errors.ts";
import { isInterrupted, serve } from "./interrupts.ts";
import { native, threadsUnavailable } from "./native.ts";
import {
  ensureRoomToSwitch,
  noSwitching,
  pause,
  scheduling,
  wake,
  watchClock,
  yieldTurn,
} from "./scheduler.ts";
import { HOST_THREAD, type LispThread, running, threads, type Wait } from "./thread.ts";

/** For a C callback, or kernel state that is half changed. A wait inside it blocks every thread. */
export function withoutSwitching<Result>(body: () => Result): Result {
  noSwitching.depth++;
  try {
    return body();
  } finally {
    noSwitching.depth--;
  }
}

/** For Lisp that JavaScript calls synchronously. Other threads may run inside it. */
export function withoutEventLoop<Result>(body: () => Result): Result {
  const thread = running.thread;
  thread.pinned++;
  try {
    watchClock();
    return body();
  } finally {
    thread.pinned--;
  }
}

/** Whether the event loop can run while this stack waits, as `waitForPromise` needs. */
export function canAwait(): boolean {
  return running.thread.pinned === 0 && noSwitching.depth === 0;
}

/** Whether a call that blocks would hold up another thread, or JavaScript's callbacks. */
export function hasOtherThreads(): boolean {
  if (running.thread === HOST_THREAD) return threads.size > 0;
  return threads.size > 1 || scheduling.eventLoopInUse;
}

/** Signals that the running thread waits for `what` in vain. */
export function signalDeadlock(what: Wait["what"]): void {
  const described = (wanted: Wait["what"]): Value =>
    typeof wanted === "string" ? makeString(wanted) : wanted;
  const waits = [arrayToList([makeString(running.thread.name), described(what)])];
  for (const { name, wait } of noSwitching.depth > 0 ? [] : threads)
    if (wait !== undefined) waits.push(arrayToList([makeString(name), described(wait.what)]));
  const place = noSwitching.depth > 0 ? "C" : canAwait() || threads.size === 0 ? "" : "JAVASCRIPT";
  callLisp("signal-deadlock", arrayToList(waits), place === "" ? null : keyword(place));
}

function deadlineOf({ limit, deferred }: LispThread): number {
  return limit === undefined || deferred > 0 ? Infinity : limit.deadline;
}

/** One pause, which may end early. It runs no Lisp code of this thread's. */
function pauseOnce(wait: Wait): boolean {
  const until = Math.min(wait.until, deadlineOf(running.thread));
  return pause({ ...wait, until }, isInterrupted);
}

/** False if the time ran out. */
function waitUntil(isOver: () => boolean, wait: Wait): boolean {
  for (;;) {
    serve();
    if (isOver()) return true;
    if (performance.now() >= wait.until) return false;
    if (threads.size > 0) ensureRoomToSwitch();
    if (!pauseOnce(wait)) signalDeadlock(wait.what);
  }
}

export function sleepMilliseconds(duration: number): void {
  // An endless sleep is meant, and so is no deadlock.
  const until = performance.now() + Math.min(duration, Number.MAX_SAFE_INTEGER);
  waitUntil(() => false, { what: "the end of a sleep", until });
}

/** Signals an error unless `canAwait`. */
export function requireEventLoop(what: string): void {
  if (canAwait()) return;
  const reason =
    noSwitching.depth > 0
      ? "This is a callback from C, under which nothing else can run."
      : (threadsUnavailable("Waits for promises") ??
        "This is a synchronous call from JavaScript, under which the event loop cannot run. " +
          "Use an asynchronous call, or wait in a new thread.");
  simpleError("Lisp cannot wait for ~a here. ~a", what, reason);
}

/** Gives the promise's value, or throws what it was rejected with. `what` names it in reports. */
export function waitForPromise<Result>(promise: PromiseLike<Result>, what: string): Result {
  const thread = running.thread;
  let outcome: { value: Result } | { reason: unknown } | undefined;
  const settle = (settled: typeof outcome): void => {
    outcome = settled;
    wake(thread);
  };
  Promise.resolve(promise).then(
    (value) => settle({ value }),
    (reason: unknown) => settle({ reason }),
  );
  requireEventLoop(what);
  scheduling.eventLoopInUse = true;
  while (outcome === undefined) waitUntil(() => outcome !== undefined, { what, until: Infinity });
  if ("reason" in outcome) throw outcome.reason;
  return outcome.value;
}

/** Without the addon a descriptor cannot be watched, so the pauses grow while it stays silent. */
const blind = { descriptor: -1, pauseMs: 0, ended: 0 };
const BLIND_PAUSE_MS = { first: 0.05, longest: 10, forgotten: 1 };

function pauseBlindly(descriptor: number, timeoutMs: number): boolean {
  const again =
    descriptor === blind.descriptor && performance.now() - blind.ended < BLIND_PAUSE_MS.forgotten;
  const pauseMs = again
    ? Math.min(blind.pauseMs * 1.25, BLIND_PAUSE_MS.longest)
    : BLIND_PAUSE_MS.first;
  sleepMilliseconds(Math.min(pauseMs, timeoutMs));
  Object.assign(blind, { descriptor, pauseMs, ended: performance.now() });
  return timeoutMs > pauseMs;
}

/** Like `waitForDescriptor`, for any of several. It also ends when `abandoned` holds. */
export function waitForDescriptors(
  descriptors: readonly number[],
  write: boolean,
  timeoutMs: number,
  abandoned?: () => boolean,
): boolean {
  const addon = native();
  if (addon === undefined) return pauseBlindly(descriptors[0], timeoutMs);
  const isReady = (): boolean =>
    abandoned?.() ||
    addon.poll(
      descriptors.flatMap((descriptor) => [descriptor, Number(write)]),
      0,
    );
  const what = write ? "room for output" : "input";
  return waitUntil(isReady, { what, until: performance.now() + timeoutMs, descriptors, write });
}

/**
 * False if the time ran out. True means that the descriptor is ready or broken; without the addon it
 * means only that a pause has passed. So try the operation in a loop.
 */
export function waitForDescriptor(
  descriptor: number,
  direction: "read" | "write",
  timeoutMs = Infinity,
): boolean {
  return waitForDescriptors([descriptor], direction === "write", timeoutMs);
}

/** Has each thread that waits for the descriptor ask its `abandoned` again. Call it on closing. */
export function wakeDescriptorWaiters(descriptor: number): void {
  for (const thread of [HOST_THREAD, ...threads])
    if (thread.wait?.descriptors?.includes(descriptor)) wake(thread);
}

/** Threads that wait for something that another thread will bring about, longest first. */
export class WaitQueue {
  /** Each with whether it has been woken before, only to find that another had been quicker. */
  private readonly waiting = new Map<LispThread, boolean>();
  /** Such a thread that has been woken again, and has not yet had its turn. */
  private owed: LispThread | undefined = undefined;

  get length(): number {
    return this.waiting.size;
  }

  /**
   * For a thread that is about to take what the queue waits for. It usually may, as that saves a
   * switch, but one that gave it up and took it again for ever would starve the others.
   */
  giveWay(): void {
    if (this.owed !== undefined && running.thread.deferred === 0) yieldTurn("woken");
  }

  /**
   * No other thread runs between the call and the thread's joining the queue. False if the time ran
   * out. An interrupt ends the wait too, so test what is awaited in a loop.
   */
  wait(what: Wait["what"], timeoutMs = Infinity, overtaken = false): boolean {
    const thread = running.thread;
    const wait = { what, until: performance.now() + timeoutMs };
    let possible: boolean;
    if (threads.size > 0) ensureRoomToSwitch();
    this.waiting.set(thread, overtaken);
    try {
      do possible = pauseOnce(wait);
      while (
        possible &&
        this.waiting.has(thread) &&
        !isInterrupted() &&
        performance.now() < Math.min(wait.until, deadlineOf(thread))
      );
      // A thread that was woken must act on that before an interrupt can take it away.
      if (!this.waiting.has(thread)) return true;
    } finally {
      this.waiting.delete(thread);
      if (this.owed === thread) this.owed = undefined;
    }
    if (!possible) signalDeadlock(what);
    serve();
    return performance.now() < wait.until;
  }

  wake(count: number): void {
    for (const [thread, overtaken] of this.waiting) {
      if (count-- <= 0) return;
      if (overtaken) this.owed = thread;
      this.waiting.delete(thread);
      wake(thread);
    }
  }
}
