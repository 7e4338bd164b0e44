/** Calls between JavaScript and Lisp, and what becomes of errors and exits that cross them. */
import { inspect } from "node:util";
import type { Value } from "../../objects/value.ts";
import { HANDLER_CLUSTERS } from "../../primitives/clos/escapes.ts";
import { flushStandardStreams } from "../../primitives/streams/index.ts";
import { callLisp } from "../../runtime/errors.ts";
import { Quit, Unwind, unwinding } from "../../runtime/exits.ts";
import { isStackOverflow } from "../../runtime/guard.ts";
import { TimeLimitExceeded, withTimeLimit } from "../../runtime/interrupts.ts";
import { backtraceLines } from "./backtrace-lines.ts";
import { attempt, type Failure } from "./failures.ts";
import { JavaScriptObject } from "./handles.ts";

/** What the host decides about calls from JavaScript. */
export interface Boundary {
  makeError(message: string, type: string, backtrace: string[]): Error;
  /** For `ext:quit` in a call that no Lisp code encloses. It must not return. */
  quit(status: number): never;
  /** Runs before Lisp first reaches into JavaScript. */
  beforeJavaScript(): void;
  /** The file that `js:require` starts from when none is being loaded. */
  script: string | undefined;
  timeoutMs: number | undefined;
  disposed: boolean;
}

export const boundary: Boundary = {
  makeError: (message) => new Error(message),
  quit(status) {
    throw this.makeError(`The Lisp program quit with status ${status}.`, "QUIT", []);
  },
  beforeJavaScript: () => undefined,
  script: undefined,
  timeoutMs: undefined,
  disposed: false,
};

/** `offered` says that the handlers around the JavaScript code have seen the condition already. */
const failures = new WeakMap<object, Failure & { offered: boolean }>();

/** The condition behind an error that a call into this instance threw. */
export function failureBehind(thrown: unknown): (Failure & { offered: boolean }) | undefined {
  return thrown instanceof Error ? failures.get(thrown) : undefined;
}

function toError(failure: Failure, offered: boolean): Error {
  const lines = backtraceLines(failure.frames.filter(({ library }) => !library));
  const error = boundary.makeError(failure.report, failure.type, lines);
  failures.set(error, { ...failure, offered });
  return error;
}

/** How many calls from Lisp to JavaScript are under way. */
let callsOut = 0;

/**
 * Runs Lisp for JavaScript. With `ownErrors`, handlers outside the JavaScript caller are hidden, so
 * that it can catch an error itself. A callback's errors go to those handlers first.
 */
export function enterLisp<Result>(ownErrors: boolean, body: () => Result): Result {
  if (boundary.disposed)
    throw boundary.makeError("This Lisp has been disposed of.", "DISPOSED", []);
  const { timeoutMs } = boundary;
  const outermost = callsOut === 0;
  const handlers = HANDLER_CLUSTERS.value;
  if (ownErrors) HANDLER_CLUSTERS.value = null;
  try {
    const limited = outermost && timeoutMs !== undefined;
    const outcome = limited ? withTimeLimit(timeoutMs, () => attempt(body)) : attempt(body);
    if ("result" in outcome) return outcome.result;
    throw toError(outcome.failure, !ownErrors);
  } catch (thrown) {
    if (outermost && thrown instanceof Quit) boundary.quit(thrown.status);
    if (!outermost || !(thrown instanceof TimeLimitExceeded)) throw thrown;
    throw boundary.makeError(`The Lisp code ran for more than ${timeoutMs} ms.`, "TIMEOUT", []);
  } finally {
    HANDLER_CLUSTERS.value = handlers;
    flushStandardStreams();
  }
}

/** The condition for something that JavaScript threw, or rejected a promise with. */
export function conditionFor(thrown: unknown): Value {
  const known = failureBehind(thrown);
  if (known !== undefined) return known.condition;
  const message = thrown instanceof Error ? `${thrown.name}: ${thrown.message}` : inspect(thrown);
  return callLisp("make-javascript-error", JavaScriptObject.of(thrown), message);
}

/** Runs JavaScript for Lisp. An exception becomes a condition, and a Lisp exit goes on its way. */
export function leaveLisp<Result>(body: () => Result): Result {
  const { target } = unwinding;
  let exception: unknown;
  flushStandardStreams();
  callsOut++;
  try {
    const result = body();
    // The JavaScript code may have caught a Lisp exit, which is then over.
    unwinding.target = target;
    return result;
  } catch (thrown) {
    if (thrown instanceof Unwind || isStackOverflow(thrown)) throw thrown;
    exception = thrown;
  } finally {
    callsOut--;
  }
  unwinding.target = target;
  const signaller = failureBehind(exception)?.offered ? "invoke-debugger" : "error";
  return callLisp(signaller, conditionFor(exception)) as never;
}
