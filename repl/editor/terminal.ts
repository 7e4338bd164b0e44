/**
 * The main thread's half of the REPL. The terminal is raw only while an entry is edited. While Lisp
 * runs it is as the shell left it, so Ctrl-C is a signal and child processes can use it.
 */
import { homedir } from "node:os";
import { join } from "node:path";
import { emitKeypressEvents, type Key } from "node:readline";
import { painterFor } from "../colour.ts";
import type { LispThread } from "../lisp-thread.ts";
import type { Entry, FromLisp, Question, ReadRequest, ToLisp } from "../protocol.ts";
import { Editor, type Surroundings } from "./editor.ts";
import { History } from "./history.ts";
import { KeyDecoder, type Keystroke } from "./keys.ts";
import type { Size } from "./screen.ts";

const { stdin, stdout } = process;

/** Keys that arrive this soon after the terminal turns raw were typed before it did. */
const TYPED_AHEAD_MS = 50;

class Terminal implements Surroundings {
  readonly paint = painterFor(true);
  readonly histories = {
    lisp: new History(join(homedir(), ".cleat_history"), (text) => this.write(`cleat: ${text}\n`)),
    text: new History(),
  };
  clipboard = "";
  private readonly thread: LispThread;
  private bell: Int32Array | undefined = undefined;
  /** The last is on show. There are two when a callback reads a line during an entry. */
  private readonly editors: { readonly id: number; readonly editor: Editor }[] = [];
  private readonly decoder = new KeyDecoder();
  /** Those that are left over after one entry go to the next. */
  private keys: Keystroke[] = [];
  private readonly questions = new Map<number, (answer: string[] | undefined) => void>();
  private asked = 0;
  private awaitingAnswer = false;
  private scheduled = false;
  private rawSince = 0;

  constructor(thread: LispThread) {
    this.thread = thread;
    thread.listen((message) => this.receive(message));
    emitKeypressEvents(stdin);
    stdin.pause();
    stdin.on("keypress", (_text: string | undefined, key: Key) => this.takeKey(key));
    stdin.on("end", () => this.hangUp()).on("error", () => this.hangUp());
    stdout.on("resize", () => this.changed()).on("error", () => this.hangUp());
    process.on("exit", () => this.setRaw(false));
  }

  readonly size = (): Size => ({ columns: stdout.columns || 80, rows: stdout.rows || 24 });

  write(text: string): void {
    stdout.write(text);
  }

  ask(question: Question): Promise<string[] | undefined> {
    const id = this.asked++;
    this.send({ kind: "question", id, question });
    return new Promise((deliver) => this.questions.set(id, deliver));
  }

  changed(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      this.pressKeys();
      this.editors.at(-1)?.editor.draw();
    });
  }

  private send(message: ToLisp): void {
    this.thread.send(message);
    if (this.bell === undefined) return;
    Atomics.add(this.bell, 0, 1);
    Atomics.notify(this.bell, 0);
  }

  private setRaw(raw: boolean): void {
    if (stdin.isRaw === raw) return;
    stdin.setRawMode(raw);
    // The terminal then marks the ends of a paste.
    this.write(raw ? "\x1b[?2004h" : "\x1b[?2004l");
    this.rawSince = Date.now();
    if (raw) stdin.resume();
    else stdin.pause();
  }

  private hangUp(): void {
    process.kill(process.pid, "SIGHUP");
  }

  private receive(message: FromLisp): void {
    if (message.kind === "read") {
      this.bell = message.bell;
      this.begin(message.id, message.request);
    } else if (message.kind === "answer") {
      this.questions.get(message.id)?.(message.answer);
      this.questions.delete(message.id);
    } else if (message.kind === "output") this.printAbove(message.text);
  }

  private printAbove(text: string): void {
    const editor = this.editors.at(-1)?.editor;
    if (editor === undefined) return this.write(text);
    this.write(`${editor.screen.clear()}${text.replace(/\n?$/, "\n")}`);
    this.changed();
  }

  private begin(id: number, request: ReadRequest): void {
    const outer = this.editors.at(-1)?.editor;
    this.setRaw(true);
    // A line of spaces wraps only if something, such as a child process, left the line unfinished.
    if (outer) this.write(outer.screen.clear());
    else if (request.prompt !== "") this.write(`${" ".repeat(this.size().columns)}\r`);
    this.editors.push({
      id,
      editor: new Editor(outer ? { ...request, column: 0 } : request, this),
    });
    this.changed();
  }

  private end(id: number, entry: Entry): void {
    this.editors.pop();
    if (this.editors.length === 0) this.setRaw(false);
    // A callback may be running, and never see the entry until it is stopped.
    if (entry === "cancelled") this.thread.interrupt();
    this.send({ kind: "entry", id, entry, columns: this.size().columns });
    // A Ctrl-C that came with the entry is meant for its evaluation.
    const cancel = this.keys.findIndex(({ command }) => command === "cancel");
    if (typeof entry === "string" || cancel < 0) return;
    this.keys = this.keys.slice(cancel + 1);
    this.thread.interrupt();
  }

  private takeKey(key: Key): void {
    // Linux turns a Ctrl-D that waits to be read into a null when the terminal turns raw.
    const wasEnd = key.sequence === "\0" && Date.now() - this.rawSince < TYPED_AHEAD_MS;
    const keystroke = this.decoder.decode(wasEnd ? { name: "d", ctrl: true } : key);
    if (keystroke === undefined) return;
    if (keystroke.command === "cancel") this.awaitingAnswer = false;
    this.keys.push(keystroke);
    this.changed();
  }

  private suspend(editor: Editor): void {
    if (process.platform === "win32") return;
    editor.leave();
    this.setRaw(false);
    process.kill(0, "SIGTSTP");
    this.setRaw(true);
  }

  private pressKeys(): void {
    for (let top; !this.awaitingAnswer && (top = this.editors.at(-1));) {
      const key = this.keys.shift();
      if (key === undefined) return;
      if (key.command === "suspend") this.suspend(top.editor);
      const outcome = top.editor.press(key, this.keys.length > 0);
      if (outcome instanceof Promise) {
        this.awaitingAnswer = true;
        void outcome.then(() => {
          this.awaitingAnswer = false;
          this.changed();
        });
      } else if (outcome !== undefined) this.end(top.id, outcome);
    }
  }
}

/** From now on, answers the thread's requests for entries. */
export function serveTerminal(thread: LispThread): void {
  new Terminal(thread);
}
