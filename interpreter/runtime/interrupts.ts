/**
 * What a poll serves: Ctrl-C, time limits, functions that other threads send, and the end of a time
 * slice. A program's code polls by `serviceInterrupt`, and may lose its turn there. The kernel and
 * the library poll by `pollInterrupts`, and keep their turn, so that their state needs no locks.
 */
import { T } from "../objects/symbol.ts";
import { callLisp } from "./errors.ts";
import { Unwind } from "./exits.ts";
import { hooks } from "./hooks.ts";
import { host } from "./host.ts";
import {
  ensureRoomToSwitch,
  hasRivals,
  noSwitching,
  scheduling,
  takeTick,
  wake,
  watchClock,
  yieldTurn,
} from "./scheduler.ts";
import {
  CLOCK_RUNNING,
  HEAP_CHECK,
  HOST_THREAD,
  INTERRUPT_REQUESTED,
  interruptFlag,
  INTERRUPTIONS,
  type LispThread,
  refreshFlag,
  running,
  setFlag,
  TICK,
  type TimeLimit,
} from "./thread.ts";
import { restoreValues, saveValues } from "./values.ts";
import { defineThreadVariable } from "./variables.ts";

export { INTERRUPT_REQUESTED, interruptFlag } from "./thread.ts";
export { sleepMilliseconds } from "./waiting.ts";

/** MP:WITHOUT-INTERRUPTS binds it. Time limits and preemption pay it no heed. */
const INTERRUPTS_ENABLED = defineThreadVariable("*interrupts-enabled*", T);

/** Thrown when a time limit runs out. No handler sees it, and cleanups run. */
export class TimeLimitExceeded extends Unwind {}

/** How long cleanups may run after a time-out before they are stopped in their turn. */
const CLEANUP_GRACE_MS = 100;
const POLLS_PER_CLOCK_READING = 256;
/** The library loses its turn all the same after this long, and this many readings of the clock. */
const OVERDUE = { milliseconds: 200, readings: 50 };
/**
 * The first tick may come at once, and a short turn is best left whole, as it may hold a lock. A
 * synchronous call gets longer, since its caller is waiting.
 */
const TICKS_PER_TURN = { usual: 2, pinned: 20 };

const counts = { polls: 0, overdueReadings: 0, overdueSince: 0, lastReading: 0 };

export function serviceInterrupt(): void {
  if (interruptFlag[0] === CLOCK_RUNNING && ++counts.polls < POLLS_PER_CLOCK_READING) return;
  serve();
  if ((interruptFlag[0] & TICK) !== 0) endSlice();
}

/** For the library's loops, and TypeScript's, that a user's data can make long or endless. */
export function pollInterrupts(): void {
  const flag = interruptFlag[0];
  if (flag === 0) return;
  if ((flag & ~(CLOCK_RUNNING | TICK)) === 0 && ++counts.polls < POLLS_PER_CLOCK_READING) return;
  checkInterrupts();
}

/** Like `pollInterrupts`, but always reads the clock: for loops whose steps are slow. */
export function checkInterrupts(): void {
  serve();
  if ((interruptFlag[0] & TICK) === 0 || !isOverdue()) return;
  running.thread.ticks = Infinity;
  endSlice();
}

function isOverdue(): boolean {
  const now = performance.now();
  if (counts.overdueReadings++ === 0 || now - counts.lastReading > OVERDUE.milliseconds) {
    counts.overdueReadings = 1;
    counts.overdueSince = now;
  }
  counts.lastReading = now;
  return (
    counts.overdueReadings > OVERDUE.readings && now - counts.overdueSince > OVERDUE.milliseconds
  );
}

/** Where the thread may not lose its turn, the tick stays for a later poll. */
function endSlice(): void {
  const thread = running.thread;
  if (thread.deferred > 0 || noSwitching.depth > 0) return;
  const { turnEnds, pinned } = thread;
  if (turnEnds !== undefined && performance.now() < turnEnds) return;
  ensureRoomToSwitch();
  counts.overdueReadings = 0;
  takeTick();
  const due = ++thread.ticks >= TICKS_PER_TURN[pinned === 0 ? "usual" : "pinned"];
  thread.turnEnds = undefined;
  if (!(due || (turnEnds !== undefined && pinned === 0)) || !hasRivals(thread)) return watchClock();
  thread.ticks = 0;
  thread.busy = pinned === 0;
  yieldTurn(turnEnds === undefined ? "all" : "woken");
  serve();
}

/** Serves all but the end of a time slice. */
export function serve(): void {
  const thread = running.thread;
  counts.polls = 0;
  routeInterrupt();
  // This request is repeated, so one that comes at a bad time is dropped.
  const checksHeap = (interruptFlag[0] & HEAP_CHECK) !== 0;
  setFlag(HEAP_CHECK, false);
  if (thread.deferred > 0) return;
  if (checksHeap) hooks.checkHeap();
  if (thread.limit !== undefined) checkLimit(thread.limit);
  if (INTERRUPTS_ENABLED.value === null) return;
  if ((interruptFlag[0] & INTERRUPTIONS) === 0 && !hasCtrlC()) return;
  const values = saveValues();
  if (hasCtrlC() && takeCtrlC()) signalInterrupt();
  try {
    // With the bit off, each runs to its end, or to the end of its turn, before the next begins.
    for (let next; (next = thread.interruptions.shift()); next()) setFlag(INTERRUPTIONS, false);
  } finally {
    refreshFlag();
  }
  restoreValues(values);
}

/** Whether `serve` would call Lisp. */
export function isInterrupted(): boolean {
  if (running.thread.deferred > 0 || INTERRUPTS_ENABLED.value === null) return false;
  refreshFlag();
  return (interruptFlag[0] & INTERRUPTIONS) !== 0 || hasCtrlC();
}

/** Whether one is waiting that is for the running thread. */
function hasCtrlC(): boolean {
  if ((interruptFlag[0] & INTERRUPT_REQUESTED) === 0) return false;
  const thread = running.thread;
  return thread === HOST_THREAD || (thread === scheduling.foreground && !scheduling.editing);
}

/** Says whether a Ctrl-C was waiting, and forgets it. */
export function takeCtrlC(): boolean {
  return (Atomics.and(interruptFlag, 0, ~INTERRUPT_REQUESTED) & INTERRUPT_REQUESTED) !== 0;
}

function signalInterrupt(): void {
  host.beforeInterrupt();
  callLisp("signal-interrupt");
}

function routeInterrupt(): void {
  if ((interruptFlag[0] & INTERRUPT_REQUESTED) !== 0 && !hasCtrlC()) interruptForeground();
}

scheduling.routeInterrupt = routeInterrupt;

/** Passes a Ctrl-C that is waiting to the foreground thread. */
export function interruptForeground(): void {
  const { foreground, editing } = scheduling;
  if (foreground !== undefined && !editing && takeCtrlC())
    interruptThread(foreground, signalInterrupt);
}

/** Has the thread call `action` at its next poll, or at once if it is waiting. */
export function interruptThread(thread: LispThread, action: () => void): void {
  thread.interruptions.push(action);
  if (thread === running.thread) refreshFlag();
  else wake(thread);
}

/** Runs what must not be left half done. Other threads run only if it waits. */
export function withoutInterrupts<Result>(body: () => Result): Result {
  const thread = running.thread;
  thread.deferred++;
  try {
    return body();
  } finally {
    thread.deferred--;
  }
}

function checkLimit(limit: TimeLimit): void {
  if (performance.now() < limit.deadline) return;
  const first = !limit.expired;
  // After the grace every poll throws, so a loop cannot go on by leaving from its cleanups.
  if (!first) counts.polls = POLLS_PER_CLOCK_READING;
  limit.expired = true;
  refreshFlag();
  try {
    throw withoutInterrupts(() => limit.expire(first));
  } finally {
    if (first) limit.deadline = performance.now() + CLEANUP_GRACE_MS;
  }
}

/** Once the limit has run out, the call ends in what that throws, whatever its cleanups do. */
export function withLimit<Result>(limit: TimeLimit, body: () => Result): Result {
  const thread = running.thread;
  const outer = thread.limit;
  thread.limit = limit;
  refreshFlag();
  try {
    watchClock();
    const result = body();
    if (limit.expired) throw limit.expire(false);
    return result;
  } finally {
    thread.limit = outer;
    refreshFlag();
  }
}

/** `onExpiry` is called where the time runs out, before anything unwinds. */
export function withTimeLimit<Result>(
  milliseconds: number,
  body: () => Result,
  onExpiry?: () => void,
): Result {
  const expire = (first: boolean): Unwind => {
    if (first) onExpiry?.();
    return new TimeLimitExceeded();
  };
  return withLimit({ deadline: performance.now() + milliseconds, expired: false, expire }, body);
}

/** For loading a module, which a program does not ask for, and so is not charged with. */
export function outsideTimeLimit<Result>(body: () => Result): Result {
  const { limit } = running.thread;
  if (limit === undefined) return body();
  const left = limit.deadline - performance.now();
  try {
    return body();
  } finally {
    limit.deadline = performance.now() + left;
  }
}
