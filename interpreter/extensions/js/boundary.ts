/** Calls between JavaScript and Lisp, and what becomes of errors and exits that cross them. */
import { inspect } from "node:util";
import { backtrace, blamedFrames, type StackFrame } from "../../compiler/linking/backtrace.ts";
import { Cons } from "../../objects/cons.ts";
import type { Value } from "../../objects/value.ts";
import { HANDLER_CLUSTERS } from "../../primitives/clos/escapes.ts";
import { flushStandardStreams } from "../../primitives/streams/index.ts";
import { callLisp } from "../../runtime/errors.ts";
import { Quit, Unwind, unwinding } from "../../runtime/exits.ts";
import { isStackOverflow } from "../../runtime/guard.ts";
import { TimeLimitExceeded, withTimeLimit } from "../../runtime/interrupts.ts";
import { running } from "../../runtime/thread.ts";
import { Aborted, Killed, runThread } from "../../runtime/thread-life.ts";
import { perThread } from "../../runtime/thread-state.ts";
import { single } from "../../runtime/values.ts";
import { withBinding } from "../../runtime/variables.ts";
import { waitForPromise, withoutEventLoop } from "../../runtime/waiting.ts";
import { backtraceLines } from "../debugging/backtrace-lines.ts";
import { attempt, describeFailure, type Failure, type Outcome } from "./failures.ts";
import { JavaScriptObject, LispObject } from "./handles.ts";
import { placeInText } from "./text-places.ts";

/** What the host's exception is made from. */
export interface ErrorParts {
  readonly message: string;
  readonly type: string;
  readonly backtrace?: string[];
  readonly frames?: string[];
  readonly condition?: LispObject;
  /** What a host function threw, if that began the error. */
  readonly origin?: { readonly cause: unknown };
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** What the host decides about calls from JavaScript. */
export interface Boundary {
  makeError(parts: ErrorParts): Error;
  /** Hears of each warning that no handler muffles, which is then not printed. */
  onWarning: ((parts: ErrorParts) => void) | undefined;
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
  makeError: ({ message }) => new Error(message),
  onWarning: undefined,
  quit(status) {
    throw this.makeError({ message: `The Lisp program quit with status ${status}.`, type: "QUIT" });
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

/** What JavaScript threw, by the condition that stands for it. */
const origins = new WeakMap<object, { cause: unknown }>();

/** The `file` of an error in the text that `eval` is given. Its frames have a position alone. */
export const EVALUATED_TEXT = "<eval>";

function partsOf({ report, type, frames, calls, condition }: Failure): ErrorParts {
  const place =
    (condition === null ? undefined : placeInText(condition)) ??
    blamedFrames(frames).find(({ position }) => position);
  const object = typeof condition === "object" && condition !== null ? condition : undefined;
  const lines = backtraceLines(frames.filter(({ library }) => !library));
  return {
    message: report,
    type,
    backtrace: lines,
    frames: calls ?? lines,
    condition: object && LispObject.of(object),
    origin: object && origins.get(object),
    file: place && (place.file ?? EVALUATED_TEXT),
    ...place?.position,
  };
}

function passOnWarning(warning: Value): Value {
  const parts = partsOf(describeFailure(warning));
  leaveLisp(() => boundary.onWarning?.(parts));
  return single(null);
}

function reportingWarnings<Result>(body: () => Result): Result {
  if (boundary.onWarning === undefined) return body();
  const cluster = (condition: Value): Value => callLisp("divert-warning", condition, passOnWarning);
  return withBinding(HANDLER_CLUSTERS, new Cons(cluster, HANDLER_CLUSTERS.value ?? null), body);
}

function toError(failure: Failure, offered: boolean): Error {
  const error = boundary.makeError(partsOf(failure));
  failures.set(error, { ...failure, offered });
  return error;
}

/** How many calls from Lisp to JavaScript are under way. */
let callsOut = 0;
perThread(
  () => 0,
  () => callsOut,
  (own) => (callsOut = own),
);

/** What ends a call early. */
export interface CallLimits {
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
}

/** How much of the stack an error shows of a call that was stopped. */
const FRAMES_AT_EXPIRY = 100;

function disposedError(): Error {
  return boundary.makeError({ message: "This Lisp has been disposed of.", type: "DISPOSED" });
}

/** `frames` is where the call was when it was stopped. */
function stoppedError(
  thrown: TimeLimitExceeded,
  { timeoutMs, signal }: CallLimits,
  frames: StackFrame[],
): Error {
  if (boundary.disposed) return disposedError();
  const [type, report] =
    thrown instanceof Killed
      ? ["ABORTED", "The thread of the call was killed."]
      : thrown instanceof Aborted
        ? ["ABORTED", "The call was aborted."]
        : ["TIMEOUT", `The Lisp code ran for more than ${timeoutMs} ms.`];
  const parts = partsOf({ type, report, frames, condition: null, location: undefined });
  const origin = type === "ABORTED" && signal?.aborted ? { cause: signal.reason } : undefined;
  return boundary.makeError({ ...parts, origin });
}

const NO_LIMITS: CallLimits = {};

/**
 * Runs Lisp for JavaScript. With `ownErrors`, handlers outside the JavaScript caller are hidden, so
 * that it can catch an error itself. A callback's errors go to those handlers first.
 */
export function enterLisp<Result>(
  ownErrors: boolean,
  body: () => Result,
  limits = NO_LIMITS,
): Result {
  if (boundary.disposed) throw disposedError();
  if (limits.signal?.aborted) throw stoppedError(new Aborted(), limits, []);
  const outermost = callsOut === 0;
  const timeoutMs = limits.timeoutMs ?? (outermost ? boundary.timeoutMs : undefined) ?? Infinity;
  const handlers = HANDLER_CLUSTERS.value;
  let expiry: StackFrame[] | undefined;
  if (ownErrors) HANDLER_CLUSTERS.value = null;
  try {
    const run = (): Outcome<Result> =>
      withoutEventLoop(() => attempt(() => reportingWarnings(body)));
    // An enclosing call's limit that is the nearer one stays in force.
    const outcome =
      timeoutMs === Infinity ||
      performance.now() + timeoutMs >= (running.thread.limit?.deadline ?? Infinity)
        ? run()
        : withTimeLimit(timeoutMs, run, () => (expiry = backtrace(FRAMES_AT_EXPIRY)));
    if ("result" in outcome) return outcome.result;
    throw toError(outcome.failure, !ownErrors);
  } catch (thrown) {
    if (outermost && thrown instanceof Quit) boundary.quit(thrown.status);
    if (!(thrown instanceof TimeLimitExceeded) || !(outermost || expiry)) throw thrown;
    throw stoppedError(thrown, { timeoutMs }, expiry ?? []);
  } finally {
    HANDLER_CLUSTERS.value = handlers;
    flushStandardStreams();
  }
}

/** Runs Lisp for JavaScript as a thread of its own, while the event loop goes on. */
export async function enterLispAsThread<Result>(
  body: () => Result,
  given: CallLimits,
): Promise<Result> {
  if (boundary.disposed) throw disposedError();
  const limits = { signal: given.signal, timeoutMs: given.timeoutMs ?? boundary.timeoutMs };
  let expiry: StackFrame[] = [];
  const onExpiry = (): void => void (expiry = backtrace(FRAMES_AT_EXPIRY));
  const run = (): Outcome<Result> => {
    try {
      if (boundary.disposed) throw new Killed();
      return attempt(() => reportingWarnings(body));
    } finally {
      flushStandardStreams();
    }
  };
  const options = { name: "asynchronous call", ...limits, onExpiry };
  const outcome = await runThread(run, options).catch((thrown: unknown) => {
    if (thrown instanceof Quit) boundary.quit(thrown.status);
    throw thrown instanceof TimeLimitExceeded ? stoppedError(thrown, limits, expiry) : thrown;
  });
  if ("result" in outcome) return outcome.result;
  throw toError(outcome.failure, false);
}

/** The condition for something that JavaScript threw, or rejected a promise with. */
export function conditionFor(thrown: unknown): Value {
  const known = failureBehind(thrown);
  if (known !== undefined) return known.condition;
  const message = thrown instanceof Error ? `${thrown.name}: ${thrown.message}` : inspect(thrown);
  const condition = callLisp("make-javascript-error", JavaScriptObject.of(thrown), message);
  origins.set(Object(condition), { cause: thrown });
  return condition;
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

/** Waits for a promise. A rejection becomes a condition, as an exception does. */
export function awaitJavaScript(promise: unknown, what: string): unknown {
  const [outcome] = waitForPromise(
    leaveLisp(() => Promise.allSettled([promise])),
    what,
  );
  return leaveLisp(() => {
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  });
}
