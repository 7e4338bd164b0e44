/** The primitives under the MP package. Its locks and other objects are in Lisp. */
import { arrayToList, Cons } from "../../objects/cons.ts";
import { BuiltInObject } from "../../objects/built-in.ts";
import { keyword, lispSymbol } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import type { LispSymbol } from "../../objects/symbol.ts";
import { isTrue, type LispFunction, type Optional, type Value } from "../../objects/value.ts";
import { toDouble } from "../../primitives/numbers/index.ts";
import { flushStandardStreams } from "../../primitives/streams/index.ts";
import { defineBuiltInType } from "../../primitives/types/index.ts";
import { checkString } from "../../runtime/checks.ts";
import { callLisp, simpleError, typeError } from "../../runtime/errors.ts";
import { Quit } from "../../runtime/exits.ts";
import { interruptThread, serve, withoutInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { scheduling, yieldTurn } from "../../runtime/scheduler.ts";
import { HOST_THREAD, LispThread, running, threads } from "../../runtime/thread.ts";
import { endOtherThreads, Killed, startThread } from "../../runtime/thread-life.ts";
import { perThreadField } from "../../runtime/thread-state.ts";
import { WaitQueue, withoutSwitching } from "../../runtime/waiting.ts";
import { attempt, type Failure } from "../js/failures.ts";
import { specials } from "../../runtime/bindings.ts";
import { native } from "../../runtime/native.ts";
import { defineVariable } from "../../runtime/variables.ts";

/** SBCL gives a thread 2 MB. JavaScript's frames are larger, and unused pages cost nothing. */
const STACK_MB = 32;

/** NIL, or the value of `*debugger*` in a new thread. The REPL sets it. */
defineVariable("*thread-debugger*", null);

/** What the program around the instance does about the ends of threads. */
export const threadEndings: {
  /** Hears of a condition that nothing handled, once the thread has unwound. */
  report(thread: LispThread, failure: Failure): void;
  /** For `ext:quit`, when there is no main thread to unwind. */
  quit(status: number): void;
} = {
  report({ name }, { report, location }) {
    callLisp("report-thread-failure", name, report, location ?? null);
  },
  quit: endOtherThreads,
};

/** Libraries choose by these whether to use threads. */
export function announceThreads(): void {
  const features = lispSymbol("*features*");
  for (const name of native() ? ["ECL-READ-WRITE-LOCK", "THREADS"] : [])
    features.value = new Cons(keyword(name), features.value ?? null);
}

function passOnQuit(quit: Quit): void {
  const main = [...threads].find(({ isMain }) => isMain);
  if (main === undefined) return threadEndings.quit(quit.status);
  interruptThread(main, () => {
    throw quit;
  });
}

/** Nothing may escape from a fiber, whatever becomes of a step. */
function runStep(step: () => void): void {
  try {
    const outcome = attempt(step);
    if ("failure" in outcome)
      withoutInterrupts(() => attempt(() => threadEndings.report(running.thread, outcome.failure)));
  } catch (thrown) {
    if (thrown instanceof Quit) passOnQuit(thrown);
  }
}

// Whoever reads the output may be what the threads are waiting for.
scheduling.onIdle = (): void => withoutSwitching(() => runStep(flushStandardStreams));

function checkThread(value: Value): LispThread {
  return value instanceof LispThread ? value : typeError(value, "mp:process");
}

function isActive(thread: LispThread): boolean {
  return thread === HOST_THREAD || threads.has(thread);
}

/** The kernel starts without the package that has these names. */
defineFunction("install-process-names", "variable", (variable: LispSymbol) => {
  defineBuiltInType("mp:process");
  variable.value = running.thread;
  perThreadField(variable, "value", () => running.thread);
  return lispSymbol("mp:process");
});

defineFunction("current-thread", "", () => running.thread);
defineFunction("main-thread", "", () => [...threads].find(({ isMain }) => isMain) ?? HOST_THREAD);
defineFunction("make-thread", "name", (name: Value) => new LispThread(checkString(name)));
defineFunction("thread-name", "thread", (thread: Value) => makeString(checkThread(thread).name));
defineFunction("thread-record", "thread", (thread: Value) => checkThread(thread).record);
defineFunction(
  "(setf thread-record)",
  "record thread",
  (record: Value, thread: LispThread) => (thread.record = record),
);
definePredicate("thread-active-p", "thread", (thread: Value) => isActive(checkThread(thread)));
defineFunction("all-threads", "", () => arrayToList([...new Set([running.thread, ...threads])]));

defineFunction("thread-bindings", "", () => {
  const pairs: Value[] = [];
  for (let at = specials.innermost; at.outerBound !== undefined; at = at.outerBound)
    if (at.value !== undefined) pairs.push(new Cons(at, at.value));
  return arrayToList(pairs);
});

defineFunction("thread-awaited-object", "thread", (thread: Value) => {
  const what = checkThread(thread).wait?.what ?? null;
  return typeof what === "string" ? makeString(what) : what;
});

defineFunction("start-thread", "thread function", (thread: LispThread, body: LispFunction) => {
  const refusal = startThread(thread, STACK_MB, () => {
    runStep(body);
    withoutInterrupts(() => runStep(flushStandardStreams));
  });
  return refusal === undefined ? thread : simpleError("~a", refusal);
});

defineFunction("interrupt-thread", "thread function", (thread: LispThread, fn: LispFunction) => {
  interruptThread(thread, () => void fn());
  if (thread === running.thread) serve();
  return null;
});

// A script or a synchronous call has no thread of its own to end.
defineFunction("exit-thread", "", (): Value => {
  const thread = running.thread;
  throw thread === HOST_THREAD || thread.isMain ? new Quit(0) : new Killed();
});

defineFunction("yield-thread", "", () => (yieldTurn(), serve(), null));
defineFunction("serve-interrupts", "", () => (serve(), null));
defineValuesFunction("call-atomically", "function", (body: LispFunction) =>
  withoutInterrupts(body),
);

class Queue extends BuiltInObject {
  readonly threads = new WaitQueue();

  get className(): string {
    return "WAIT-QUEUE";
  }
}

/** NIL is no limit. */
export function toMilliseconds(seconds: Value): number {
  return seconds === null ? Infinity : toDouble(seconds) * 1000;
}

defineBuiltInType("wait-queue");
defineFunction("make-wait-queue", "", () => new Queue());
defineFunction("wait-queue-length", "queue", (queue: Queue) => queue.threads.length);
definePredicate(
  "wait-in-queue",
  "queue what seconds &optional overtaken",
  (queue: Queue, what: Value, seconds: Value, overtaken: Optional) =>
    queue.threads.wait(what, toMilliseconds(seconds), isTrue(overtaken)),
);
defineFunction("give-way", "queue", (queue: Queue) => (queue.threads.giveWay(), null));
definePredicate("wait-for-thread", "thread seconds", (thread: LispThread, seconds: Value) =>
  (thread.joiners ??= new WaitQueue()).wait(thread, toMilliseconds(seconds)),
);
// NIL wakes them all.
defineFunction("wake-queue", "queue count", (queue: Queue, count: Value) => {
  queue.threads.wake(typeof count === "number" ? count : Infinity);
  return null;
});
