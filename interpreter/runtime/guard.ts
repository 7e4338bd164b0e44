/** Turns what V8 throws, above all for a full stack, into Lisp conditions. */
import { BootstrapError, callLisp } from "./errors.ts";
import { Unwind } from "./exits.ts";
import { invitation } from "./invitation.ts";
import { perThreadField } from "./thread-state.ts";

/** The exception that is being signalled, whose stack is the one for a backtrace to show. */
export const hostException: { current: Error | undefined } = { current: undefined };
perThreadField(hostException, "current", () => undefined);

/** Frames enough to load the condition system and run an ordinary handler. */
const ROOM_TO_SIGNAL = 2000;

function descend(depth: number): number {
  return depth === 0 ? 0 : descend(depth - 1) + 1;
}

export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof RangeError && thrown.message.includes("call stack");
}

/**
 * Never returns. An exit goes on its way. So does a full stack, if there is no room to handle it
 * here, for a guard further out to catch.
 */
export function signalHostException(thrown: unknown): never {
  invitation.callee = undefined;
  if (thrown instanceof Unwind || thrown instanceof BootstrapError) throw thrown;
  const overflow = isStackOverflow(thrown);
  if (overflow) {
    try {
      descend(ROOM_TO_SIGNAL);
    } catch {
      throw thrown;
    }
  }
  const outer = hostException.current;
  hostException.current = thrown instanceof Error ? thrown : undefined;
  try {
    if (overflow) callLisp("stack-overflow-error");
    else callLisp("host-error", thrown instanceof Error ? thrown.message : String(thrown));
  } finally {
    hostException.current = outer;
  }
  throw thrown;
}

export function guarded<Result>(body: () => Result): Result {
  try {
    return body();
  } catch (thrown) {
    return signalHostException(thrown);
  }
}
