/** The Lisp thread's side of `repl/signals.ts`. */
import { nodeModule } from "../../interpreter/runtime/node-modules.ts";
import type { SignalLine, ToLisp } from "../protocol.ts";
import { api, port, send, setup } from "./lisp.ts";

const { ending, receipt, undelivered }: SignalLine = setup.signals;

/** Whether a signal is ending the program. */
export function isEndingBySignal(): boolean {
  return Atomics.load(ending, 0) !== 0;
}

/** Throws a `Quit`, once, if a signal has asked for that. */
export function quitIfSignalled(): void {
  const status = Atomics.load(ending, 0);
  if (status <= 0) return;
  Atomics.store(ending, 0, -1);
  throw new api.Quit(status);
}

/** A wait at the prompt pays no heed to Ctrl-C, so there the end comes as an interruption. */
export function hearEndingSignal(): void {
  const { foreground } = api.scheduling;
  if (foreground !== undefined && Atomics.load(ending, 0) > 0)
    api.interruptThread(foreground, quitIfSignalled);
}

function isSignal(event: string | symbol): event is NodeJS.Signals {
  const catchable = event !== "SIGKILL" && event !== "SIGSTOP";
  return (
    catchable &&
    typeof event === "string" &&
    Object.hasOwn(nodeModule("node:os").constants.signals, event)
  );
}

/** Node gives a worker no signals. With this, `process.on("SIGTERM")` works there. */
export function forwardSignals(): void {
  const announce = (event: string | symbol, wanted: boolean): void => {
    if (!isSignal(event) || process.listenerCount(event) > 0) return;
    const before = Atomics.load(receipt, 0);
    send({ kind: "listening", signal: event, wanted });
    Atomics.wait(receipt, 0, before);
  };
  process.on("newListener", (event) => announce(event, true));
  process.on("removeListener", (event) => announce(event, false));
  api.scheduling.eventIsUrgent = (): boolean => Atomics.load(undelivered, 0) > 0;
  port.on("message", (message: ToLisp) => {
    if (message.kind !== "signal") return;
    Atomics.sub(undelivered, 0, 1);
    process.emit(message.signal, message.signal);
  });
}
