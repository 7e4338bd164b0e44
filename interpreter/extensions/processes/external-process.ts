/** The object that stands for a child process, and the functions on it. */
import { BuiltInObject } from "../../objects/built-in.ts";
import { keyword } from "../../objects/package.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { typeError } from "../../runtime/errors.ts";
import { defineFunction, defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues } from "../../runtime/values.ts";
import type { Device } from "../../primitives/streams/channel.ts";
import { type ChannelOptions, ChannelStream } from "../../primitives/streams/channel-stream.ts";
import type { Child, Ending, OutputPipe } from "./child.ts";
import type { Redirection } from "./redirections.ts";

/** Lisp's end of one of a child's pipes. */
export class PipeStream extends ChannelStream {
  private readonly child: Child;
  private readonly pipe: 0 | OutputPipe;

  constructor(child: Child, pipe: 0 | OutputPipe, options: ChannelOptions) {
    const device: Device = {
      seekable: false,
      read: (into, _position, wait) => (pipe === 0 ? 0 : child.read(pipe, into, wait)),
      write: (octets) => child.write(octets),
    };
    super(() => device, options);
    this.child = child;
    this.pipe = pipe;
  }

  override close(abort = false): void {
    if (!this.open) return;
    try {
      super.close(abort);
    } finally {
      this.child.close(this.pipe);
    }
  }
}

export class ExternalProcess extends BuiltInObject {
  child: Child | undefined = undefined;
  ending: Ending | undefined = undefined;
  /** Of the child's input, output and error output. */
  streams: (ChannelStream | undefined)[] = [];
  redirections: Redirection[] = [];

  get className(): string {
    return "EXTERNAL-PROCESS";
  }

  override describe(): string {
    return `${this.child?.pid ?? ""} :${this.status}`;
  }

  get status(): string {
    if (this.ending === undefined) return "RUNNING";
    return this.ending.signaled ? "SIGNALED" : "EXITED";
  }

  /** The exit code, or the number of the signal. */
  get code(): number | null {
    return this.ending?.code ?? null;
  }

  /** Finishes each redirection once, even if another fails. */
  finish(ran: boolean): void {
    const redirection = this.redirections.pop();
    if (redirection === undefined) return;
    try {
      redirection.finish?.(ran);
    } finally {
      this.finish(ran);
    }
  }

  update(wait: boolean): void {
    this.ending = this.child?.ending(wait);
    if (this.ending !== undefined) this.finish(true);
  }
}

function checkProcess(value: Value): ExternalProcess {
  return value instanceof ExternalProcess ? value : typeError(value, "external-process");
}

function statusOf(given: Value, wait: Optional): Value {
  const child = checkProcess(given);
  child.update(isTrue(wait));
  return twoValues(keyword(child.status), child.code);
}

defineValuesFunction(
  "ext:external-process-status",
  "process",
  (child: Value) => statusOf(child, null),
  {
    documentation: "Returns :RUNNING, :EXITED or :SIGNALED, and the exit code or signal number.",
  },
);

defineValuesFunction("ext:external-process-wait", "process &optional wait", statusOf, {
  documentation: "Like EXTERNAL-PROCESS-STATUS. If WAIT is true, it first waits for the end.",
});

defineFunction(
  "ext:external-process-pid",
  "process",
  (child: Value) => checkProcess(child).child?.pid ?? null,
  {
    documentation: "The process's number in the operating system.",
  },
);

["input", "output", "error-stream"].forEach((name, index) => {
  defineFunction(
    `ext:external-process-${name}`,
    "process",
    (child: Value) => checkProcess(child).streams[index] ?? null,
    { documentation: "The stream that RUN-PROGRAM made when given :STREAM for this, or NIL." },
  );
});

defineFunction(
  "ext:terminate-process",
  "process &optional force",
  (child: Value, force: Optional) => {
    const signal = isTrue(force) ? "SIGKILL" : "SIGTERM";
    checkProcess(child).child?.kill(signal);
    return null;
  },
  { documentation: "Sends the process SIGTERM, or with FORCE SIGKILL." },
);
