/** From what the terminal sends to the editor's commands. */
import type { Key } from "node:readline";

export interface Keystroke {
  readonly command: string;
  /** What `insert` inserts. */
  readonly text: string;
}

/** Each command, with its keys. C- is Control and M- is Alt. */
const BINDINGS: Readonly<Record<string, string>> = {
  enter: "return enter",
  "new-line": "M-return M-enter",
  submit: "C-o",
  cancel: "C-c",
  "end-of-input": "C-d",
  suspend: "C-z",
  clear: "C-l",
  tab: "tab",
  left: "left C-b",
  right: "right C-f",
  up: "up C-p",
  down: "down C-n",
  previous: "M-p C-up pageup",
  next: "M-n C-down pagedown",
  search: "C-r",
  escape: "C-g",
  "word-left": "M-b C-left M-left",
  "word-right": "M-f C-right M-right",
  home: "home C-a",
  end: "end C-e",
  top: "C-home",
  bottom: "C-end",
  backspace: "backspace",
  delete: "delete",
  "cut-to-start": "C-u",
  "cut-to-end": "C-k",
  "cut-token": "C-w",
  "cut-word-left": "M-backspace",
  "cut-word-right": "M-d",
  yank: "C-y",
  undo: "\x1f",
};

const COMMANDS = new Map(
  Object.entries(BINDINGS).flatMap(([command, keys]) =>
    keys.split(" ").map((key) => [key, command] as const),
  ),
);

/** Gathers a bracketed paste into one insertion, and takes CR LF as one Enter. */
export class KeyDecoder {
  private pasted: string | undefined = undefined;
  private afterReturn = false;

  decode({ name, ctrl, meta, sequence = "" }: Key): Keystroke | undefined {
    const redundant = this.afterReturn && sequence === "\n";
    this.afterReturn = sequence === "\r";
    if (redundant) return undefined;
    if (name === "paste-start") return void (this.pasted = "");
    if (this.pasted !== undefined) {
      if (name !== "paste-end") return void (this.pasted += sequence === "\r" ? "\n" : sequence);
      const text = this.pasted;
      this.pasted = undefined;
      return { command: "insert", text };
    }
    if (/^\P{Cc}+$/u.test(sequence)) return { command: "insert", text: sequence };
    const command = COMMANDS.get(`${ctrl ? "C-" : ""}${meta ? "M-" : ""}${name ?? sequence}`);
    return { command: command ?? "unbound", text: "" };
  }
}
