/** The ways in which the Lisp thread ends. */
import type { Failure } from "../../interpreter/kernel.ts";
import { STATUS } from "../protocol.ts";
import { api, kernel, streams } from "./lisp.ts";
import { exitQuicklyIfSafe } from "./quick-exit.ts";
import { reportFailure } from "./reports.ts";
import { isEndingBySignal, quitIfSignalled } from "./signals.ts";

/** In a worker this ends the thread alone. JavaScript code gets a `process.exit` that cleans up. */
const exitThread = process.exit.bind(process);

/** Takes every step, whatever becomes of the others, and gives the status that they leave. */
function takeLastSteps(status: number, steps: (() => void)[]): number {
  for (const step of steps) {
    try {
      const outcome = api.withoutInterrupts(() => kernel.attempt(step));
      if ("result" in outcome) continue;
      status ||= STATUS.failure;
      kernel.attempt(() => reportFailure(outcome.failure));
    } catch (thrown) {
      if (!(thrown instanceof api.Quit)) throw thrown;
      status ||= thrown.status;
    }
  }
  return status;
}

/** Flushes, and closes what is open. `first` runs before that. */
export function finish(status: number, ...first: (() => void)[]): never {
  const { flushStandardStreams: flush } = streams;
  api.host.stdout = api.host.stderr = undefined;
  if (isEndingBySignal()) first.unshift(streams.abandonReplacements);
  const final = takeLastSteps(status, [flush, ...first, api.endOtherThreads, api.shutDown, flush]);
  exitQuicklyIfSafe(final);
  return exitThread(final);
}

export function finishOnQuit<Result>(body: () => Result): Result {
  try {
    return body();
  } catch (thrown) {
    if (thrown instanceof api.Quit) finish(thrown.status);
    throw thrown;
  }
}

/** Cleanups have run. A file that was being replaced keeps its old contents. */
export function endOnFailure(failure: Failure): never {
  if (failure.type === "INTERACTIVE-INTERRUPT")
    finish(STATUS.interrupted, streams.abandonReplacements);
  // Where the heap happened to fill says nothing of what filled it.
  if (failure.type === "STORAGE-EXHAUSTED") {
    const report = (): void => streams.standardError.writeText(`cleat: ${failure.report}\n`);
    finish(STATUS.failure, streams.abandonReplacements, report);
  }
  return finish(STATUS.failure, streams.abandonReplacements, () => reportFailure(failure));
}

/** With no Lisp on the stack, nothing can handle an interrupt. */
export function interruptWhileIdle(): void {
  finishOnQuit(quitIfSignalled);
  if (api.takeCtrlC()) finish(STATUS.interrupted, streams.abandonReplacements);
}
