/**
 * Waiting, during which other Lisp threads run. Every wait serves interrupts and time limits, so it
 * may run Lisp code, and may end in an `Unwind`.
 */
import { simpleError } from "./errors.ts";
import { sleepMilliseconds } from "./interrupts.ts";

/** While `depth` is above 0, no other thread runs. `withoutSwitching` is the usual way to raise it. */
export const noSwitching: { depth: number } = { depth: 0 };

/** For a C callback, or kernel state that is half changed. A wait inside it blocks every thread. */
export function withoutSwitching<Result>(body: () => Result): Result {
  noSwitching.depth++;
  try {
    return body();
  } finally {
    noSwitching.depth--;
  }
}

/** Whether the event loop can run while this stack waits, as `waitForPromise` needs. */
export function canAwait(): boolean {
  return false;
}

/** Whether any other Lisp thread exists, so that a call that blocks would hold it up. */
export function hasOtherThreads(): boolean {
  return false;
}

/** Gives the promise's value, or throws what it was rejected with. `what` names it in reports. */
export function waitForPromise<Result>(_promise: PromiseLike<Result>, what: string): Result {
  return simpleError("Lisp cannot wait for ~a in a synchronous call.", what);
}

const PAUSE_MS = 0.2;

/**
 * False if the time ran out. True means that the descriptor is ready, closed or broken; without the
 * addon it means only that a pause has passed. So try the operation again, in a loop.
 */
export function waitForDescriptor(
  _descriptor: number,
  _direction: "read" | "write",
  timeoutMs = Infinity,
): boolean {
  sleepMilliseconds(Math.min(PAUSE_MS, timeoutMs));
  return timeoutMs > PAUSE_MS;
}

export interface LispThread {
  readonly name: string;
}

const ONLY_THREAD: LispThread = { name: "main" };

/** Its identity serves as an owner or as a key. */
export function currentThread(): LispThread {
  return ONLY_THREAD;
}
