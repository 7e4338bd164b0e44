/** The Lisp thread that runs the script or the REPL. */
import { resourceLimits } from "node:worker_threads";
import { DEFAULT_STACK_MB } from "../invocation.ts";
import type { ToLisp } from "../protocol.ts";
import { finish, finishOnQuit } from "./ending.ts";
import { api, kernel, port, streams } from "./lisp.ts";
import { reportFailure } from "./reports.ts";
import { hearEndingSignal } from "./signals.ts";

api.scheduling.eventLoopInUse = false;
kernel.threadEndings.quit = finish;
kernel.threadEndings.report = ({ name }, failure): void => {
  streams.standardError.freshLine();
  streams.standardError.writeText(`The thread ${JSON.stringify(name)} has ended with an error.\n`);
  reportFailure(failure);
};

/** V8's profiler samples only the stack that started it. */
const PROFILED = /--(cpu-)?prof\b/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`);

export function runsAsFiber(): boolean {
  return !PROFILED && api.threadsUnavailable() === undefined;
}

function hearInterrupt({ kind }: ToLisp): void {
  if (kind !== "interrupt") return;
  hearEndingSignal();
  api.interruptForeground();
}

/** With the addon it is a fiber, so that the event loop can run whenever it waits. */
export async function asMainThread(body: () => void): Promise<void> {
  if (!runsAsFiber()) return finishOnQuit(body);
  // A port that kept the event loop alive would hide a deadlock.
  port.on("message", hearInterrupt).unref();
  const stackMb = resourceLimits.stackSizeMb ?? DEFAULT_STACK_MB;
  await api.runThread(() => finishOnQuit(body), { name: "main", stackMb, main: true });
}

/** The thread whose debugger has the console, if that is not the main one. */
let consoleHolder: object | undefined;
const consoleQueue = new api.WaitQueue();

export function lostConsole(): boolean {
  return consoleHolder !== undefined && consoleHolder !== api.currentThread();
}

export function awaitConsole(): void {
  while (lostConsole() && api.canAwait()) consoleQueue.wait("the console");
}

/** Threads that enter the debugger take the console, and with it Ctrl-C, one after another. */
export function withConsole<Result>(body: () => Result): Result {
  awaitConsole();
  const { scheduling } = api;
  const [holder, { foreground, editing }] = [consoleHolder, scheduling];
  consoleHolder = scheduling.foreground = api.currentThread();
  api.wakeDescriptorWaiters(0);
  try {
    return body();
  } finally {
    consoleHolder = holder;
    Object.assign(scheduling, { foreground, editing });
    consoleQueue.wake(Infinity);
  }
}
