/** The signals that end the process, and those that a program's JavaScript listens for. */
import { constants } from "node:os";
import type { SignalLine, ToLisp } from "./protocol.ts";

/** These make Lisp quit, so that its cleanups run. */
const ENDING: readonly NodeJS.Signals[] = ["SIGTERM", "SIGHUP"];

/** Lisp cannot hear of a signal while it is inside C. It gets this long. */
const PATIENCE_MS = 2000;

export interface Lisp {
  send(message: ToLisp): void;
  /** Makes running Lisp code look at `SignalLine.ending`. False if Lisp has not started. */
  interrupt(): boolean;
  /** Makes running Lisp code look at `SignalLine.undelivered`. */
  endTimeSlice(): void;
  answerCtrlC(): void;
}

/** Ends the process as the signal does by itself. The first process of a container survives that. */
function die(signal: NodeJS.Signals): never {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]);
}

export class Signals {
  readonly line: SignalLine = {
    ending: new Int32Array(new SharedArrayBuffer(4)),
    receipt: new Int32Array(new SharedArrayBuffer(4)),
    undelivered: new Int32Array(new SharedArrayBuffer(4)),
  };
  private readonly lisp: Lisp;
  private readonly forwarded = new Set<NodeJS.Signals>();
  private ending = false;

  constructor(lisp: Lisp) {
    this.lisp = lisp;
    for (const signal of ["SIGINT", ...ENDING]) process.on(signal, this.receive);
  }

  /** The program's JavaScript has begun, or ceased, to listen. It waits for the receipt. */
  forward(signal: NodeJS.Signals, wanted: boolean): void {
    this.forwarded[wanted ? "add" : "delete"](signal);
    if (signal !== "SIGINT" && !ENDING.includes(signal))
      process[wanted ? "on" : "off"](signal, this.receive);
    Atomics.add(this.line.receipt, 0, 1);
    Atomics.notify(this.line.receipt, 0);
  }

  private readonly receive = (signal: NodeJS.Signals): void => {
    if (this.forwarded.has(signal)) this.deliver(signal);
    else if (signal === "SIGINT") this.lisp.answerCtrlC();
    else this.end(signal);
  };

  private deliver(signal: NodeJS.Signals): void {
    Atomics.add(this.line.undelivered, 0, 1);
    this.lisp.send({ kind: "signal", signal });
    this.lisp.endTimeSlice();
  }

  private end(signal: NodeJS.Signals): void {
    const status = 128 + constants.signals[signal];
    Atomics.store(this.line.ending, 0, status);
    if (this.ending || !this.lisp.interrupt()) die(signal);
    this.ending = true;
    // A parent can tell this from an exit with the same status, and service managers do.
    process.on("exit", (code) => code === status && die(signal));
    setTimeout(() => Atomics.load(this.line.ending, 0) > 0 && die(signal), PATIENCE_MS);
  }
}
