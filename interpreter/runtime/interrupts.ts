/**
 * Generated code reads `interruptFlag[0]` in each loop and each function that calls another, and
 * calls `serviceInterrupt` unless it is 0. Another thread may set it. So does a time limit, for as
 * long as it runs, since no other thread watches its clock.
 */
import { callLisp } from "./errors.ts";
import { Unwind } from "./exits.ts";
import { restoreValues, saveValues } from "./values.ts";

export const interruptFlag = new Int32Array(new SharedArrayBuffer(4));

/** The bit that asks for `ext:interactive-interrupt`. Set it with `Atomics.or`, then notify. */
export const INTERRUPT_REQUESTED = 1;
const CLOCK_RUNNING = 2;
const POLLS_PER_CLOCK_READING = 256;

/** Thrown when a time limit runs out. No handler sees it, and cleanups run. */
export class TimeLimitExceeded extends Unwind {}

/** How long cleanups may run after a time-out before they are stopped in their turn. */
const CLEANUP_GRACE_MS = 100;

const clock = { deadline: Infinity, expired: false, polls: 0, deferred: 0 };

export function serviceInterrupt(): void {
  if (interruptFlag[0] === CLOCK_RUNNING && ++clock.polls < POLLS_PER_CLOCK_READING) return;
  checkInterrupts();
}

/** For TypeScript loops that a user's data can make long or endless. */
export function pollInterrupts(): void {
  if (interruptFlag[0] !== 0) serviceInterrupt();
}

/** Like `pollInterrupts`, but always reads the clock: for loops whose steps are slow. */
export function checkInterrupts(): void {
  clock.polls = 0;
  if (clock.deferred > 0) return;
  if (clock.deadline !== Infinity && performance.now() >= clock.deadline) {
    // After the grace every poll throws, so a loop cannot go on by leaving from its cleanups.
    if (clock.expired) clock.polls = POLLS_PER_CLOCK_READING;
    else clock.deadline = performance.now() + CLEANUP_GRACE_MS;
    clock.expired = true;
    throw new TimeLimitExceeded();
  }
  if (Atomics.and(interruptFlag, 0, ~INTERRUPT_REQUESTED) & INTERRUPT_REQUESTED) {
    const pending = saveValues();
    callLisp("signal-interrupt");
    restoreValues(pending);
  }
}

/** Runs what must not be left half done, such as loading a module. */
export function withoutInterrupts<Result>(body: () => Result): Result {
  clock.deferred++;
  try {
    return body();
  } finally {
    clock.deferred--;
  }
}

/** Once the time has run out, the call ends in `TimeLimitExceeded` whatever its cleanups do. */
export function withTimeLimit<Result>(milliseconds: number, body: () => Result): Result {
  clock.deadline = performance.now() + milliseconds;
  clock.expired = false;
  Atomics.or(interruptFlag, 0, CLOCK_RUNNING);
  try {
    const result = body();
    if (clock.expired) throw new TimeLimitExceeded();
    return result;
  } finally {
    clock.deadline = Infinity;
    Atomics.and(interruptFlag, 0, ~CLOCK_RUNNING);
  }
}

/** Blocks the thread, and still answers interrupts and time limits. */
export function sleepMilliseconds(duration: number): void {
  const end = performance.now() + duration;
  for (let now = performance.now(); now < end; now = performance.now()) {
    const wake = clock.deferred > 0 ? end : Math.min(end, clock.deadline);
    Atomics.wait(interruptFlag, 0, interruptFlag[0] & CLOCK_RUNNING, wake - now);
    checkInterrupts();
  }
}
