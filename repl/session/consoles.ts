/** The two ways for the REPL to get an entry: from the main thread's editor, or line by line. */
import { receiveMessageOnPort } from "node:worker_threads";
import { isComplete } from "../editor/syntax.ts";
import type { Entry, ReadRequest, ToLisp } from "../protocol.ts";
import { api, kernel, port, send, streams } from "./lisp.ts";
import { awaitConsole, runsAsFiber, lostConsole } from "./main-thread.ts";
import { answer } from "./symbols.ts";

export interface ReplConsole {
  /** Lets threads and callbacks run where it can, and otherwise blocks. */
  read(request: ReadRequest): Entry;
  /** Without the addon, only this lets JavaScript callbacks run. */
  readAtTopLevel(request: ReadRequest): Promise<Entry>;
  /** The number of columns when the last entry was made. */
  width(): number;
}

const USUAL_WIDTH = 80;

function beforePrompt(): void {
  const { standardOutput, standardError } = streams;
  if (standardError.column() > 0) standardError.terpri();
  standardOutput.freshLine();
  streams.flushStandardStreams();
}

export class EditorConsole implements ReplConsole {
  private readonly bell = new Int32Array(new SharedArrayBuffer(4));
  private readonly waiting = new Map<number, (entry: Entry) => void>();
  private requests = 0;
  private columns = USUAL_WIDTH;
  private editing = 0;
  /** The entries that were being edited when an interrupt took their threads away. */
  private readonly abandoned = new WeakMap<object, Promise<Entry>>();

  constructor() {
    port.on("message", (message: ToLisp) => this.receive(message));
    api.host.stdin = (): string => this.readForProgram();
  }

  private receive(message: ToLisp): void {
    if (message.kind === "question") {
      send({ kind: "answer", id: message.id, answer: answer(message.question) });
    } else if (message.kind === "entry") {
      this.columns = message.columns;
      this.waiting.get(message.id)?.(message.entry);
      this.waiting.delete(message.id);
    }
  }

  private ask(request: ReadRequest, deliver: (entry: Entry) => void): void {
    const id = this.requests++;
    this.waiting.set(id, (entry) => {
      // Ctrl-C at a prompt also sets the flag, in case a callback is running.
      if (entry === "cancelled") api.takeCtrlC();
      streams.standardOutput.setColumn(0);
      deliver(entry);
    });
    send({ kind: "read", id, request, bell: this.bell });
  }

  /** Output appears above the entry while that is being edited. */
  private edit(request: ReadRequest): Promise<Entry> {
    const { host } = api;
    host.stdout = host.stderr = (text): void => {
      send({ kind: "output", text });
      // The editor ends the line, to draw the entry under it.
      for (const stream of [streams.standardOutput, streams.standardError]) stream.setColumn(0);
    };
    this.editing++;
    port.ref();
    return new Promise<Entry>((deliver) => this.ask(request, deliver)).finally(() => {
      if (--this.editing > 0) return;
      host.stdout = host.stderr = undefined;
      if (runsAsFiber()) port.unref();
    });
  }

  private wait(request: ReadRequest): Entry {
    if (!api.canAwait()) return this.block(request);
    const thread = api.currentThread();
    const entry = this.abandoned.get(thread) ?? this.edit(request);
    this.abandoned.set(thread, entry);
    api.scheduling.editing = true;
    try {
      const result = api.waitForPromise(entry, "an entry");
      this.abandoned.delete(thread);
      return result;
    } finally {
      api.scheduling.editing = false;
    }
  }

  private block(request: ReadRequest): Entry {
    let result: Entry | undefined;
    this.ask(request, (entry) => (result = entry));
    while (result === undefined) {
      const rung = Atomics.load(this.bell, 0);
      const received = receiveMessageOnPort(port);
      if (received === undefined) Atomics.wait(this.bell, 0, rung);
      else this.receive(received.message);
    }
    return result;
  }

  private readForProgram(): string {
    for (;;) {
      const column = streams.standardOutput.column();
      const entry = this.wait({ syntax: "text", prompt: "", column, initial: "", alert: false });
      if (entry !== "cancelled") return entry === "end" ? "" : `${entry.text}\n`;
      api.callLisp("signal-interrupt");
    }
  }

  width(): number {
    return this.columns;
  }

  private prepare(): void {
    beforePrompt();
    // READ leaves the end of its line, which a later READ-LINE must not take for an answer.
    if (streams.standardInput.open) streams.standardInput.clearInput();
    api.takeCtrlC();
  }

  read(request: ReadRequest): Entry {
    awaitConsole();
    this.prepare();
    return this.wait(request);
  }

  async readAtTopLevel(request: ReadRequest): Promise<Entry> {
    this.prepare();
    return this.edit(request);
  }
}

/** For `-i` with a pipe, and for terminals such as Emacs's that edit lines themselves. */
export class PlainConsole implements ReplConsole {
  width(): number {
    return USUAL_WIDTH;
  }

  private readLines(initial: string): Entry {
    for (let text = initial; ; text += "\n") {
      const line = streams.standardInput.readLine();
      if (line === undefined) return text === initial ? "end" : { text };
      text += line;
      if (isComplete(text)) return { text };
    }
  }

  /** Prompts again if the debugger of another thread has had the console meanwhile. */
  private prompt({ prompt, initial }: ReadRequest): void {
    const { channel } = streams.standardInput;
    do {
      awaitConsole();
      beforePrompt();
      if (initial === "") streams.standardOutput.writeText(prompt);
      streams.flushStandardStreams();
      if (!api.canAwait() || channel.index < channel.limit) return;
      api.waitForDescriptors([0], false, Infinity, lostConsole);
    } while (lostConsole());
  }

  read(request: ReadRequest): Entry {
    const { standardInput, standardOutput } = streams;
    const { initial } = request;
    const outcome = kernel.attempt(() => (this.prompt(request), this.readLines(initial)));
    if ("failure" in outcome) {
      return outcome.failure.type === "INTERACTIVE-INTERRUPT" ? "cancelled" : "end";
    }
    if (outcome.result === "end") standardOutput.freshLine();
    else if (standardInput.isInteractive()) standardOutput.setColumn(0);
    return outcome.result;
  }

  async readAtTopLevel(request: ReadRequest): Promise<Entry> {
    await new Promise((resume) => setTimeout(resume));
    return this.read(request);
  }
}
