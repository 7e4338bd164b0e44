/** The editing of one entry: what each key does. */
import type { Painter } from "../colour.ts";
import type { Entry, Question, ReadRequest } from "../protocol.ts";
import { EditBuffer } from "./buffer.ts";
import {
  callContext,
  commonPrefix,
  completable,
  fileCompletions,
  listChoices,
} from "./completion.ts";
import { highlight, lambdaListHint, type StyledText } from "./decoration.ts";
import type { History } from "./history.ts";
import { indentationAfter } from "./indentation.ts";
import type { Keystroke } from "./keys.ts";
import { Screen, type Size } from "./screen.ts";
import { isComplete } from "./syntax.ts";

/** What the editors of a session share. */
export interface Surroundings {
  readonly paint: Painter;
  readonly histories: Readonly<Record<ReadRequest["syntax"], History>>;
  /** The text that was last cut. */
  clipboard: string;
  size(): Size;
  write(text: string): void;
  ask(question: Question): Promise<string[] | undefined>;
  /** Asks for `draw` to be called soon. */
  changed(): void;
}

const MOVEMENTS: Partial<Record<string, (buffer: EditBuffer) => number>> = {
  left: (buffer) => buffer.characterBack(),
  right: (buffer) => buffer.characterForward(),
  "word-left": (buffer) => buffer.wordBack(),
  "word-right": (buffer) => buffer.wordForward(),
  home: (buffer) => buffer.lineStart(),
  end: (buffer) => buffer.lineEnd(),
  top: () => 0,
  bottom: (buffer) => buffer.text.length,
};

const CUTS: Partial<Record<string, (buffer: EditBuffer) => number>> = {
  "cut-to-start": (buffer) => buffer.lineStart(),
  "cut-to-end": (buffer) => Math.max(buffer.lineEnd(), buffer.characterForward()),
  "cut-word-left": (buffer) => buffer.wordBack(),
  "cut-word-right": (buffer) => buffer.wordForward(),
  "cut-token": (buffer) => buffer.backOver(/([^\s()]+|[()])?\s*$/),
};

export class Editor {
  readonly screen: Screen;
  private readonly surroundings: Surroundings;
  private readonly isLisp: boolean;
  private readonly buffer: EditBuffer;
  private readonly history: History;
  /** The index of the entry on show. The draft stands after the last. */
  private recalled: number;
  private draft = "";
  private search: { text: string; failed: boolean } | undefined = undefined;
  private readonly parameters = new Map<string, string[] | undefined>();

  constructor(request: ReadRequest, surroundings: Surroundings) {
    this.surroundings = surroundings;
    this.isLisp = request.syntax === "lisp";
    this.buffer = new EditBuffer(request.initial);
    this.history = surroundings.histories[request.syntax];
    this.recalled = this.history.entries.length;
    this.screen = new Screen(request, surroundings.paint, surroundings.size);
  }

  /** Asks Lisp the first time, and draws again when the answer comes. */
  private readonly parametersOf = (token: string): string[] | undefined => {
    if (!this.parameters.has(token)) {
      this.parameters.set(token, undefined);
      void this.surroundings.ask({ about: "parameters", token }).then((answer) => {
        this.parameters.set(token, answer);
        if (answer !== undefined) this.surroundings.changed();
      });
    }
    return this.parameters.get(token);
  };

  private styled(cursor: number | undefined): StyledText {
    const { text } = this.buffer;
    return this.isLisp ? highlight(text, cursor) : { text, styles: [] };
  }

  private footer(): StyledText | undefined {
    const { search, buffer } = this;
    if (search)
      return { text: `${search.failed ? "no match" : "search"}: ${search.text}`, styles: [] };
    return this.isLisp ? lambdaListHint(buffer.text, buffer.cursor, this.parametersOf) : undefined;
  }

  draw(): void {
    const { cursor } = this.buffer;
    this.surroundings.write(this.screen.draw(this.styled(cursor), cursor, this.footer()));
  }

  /** Moves the terminal's cursor below the entry. */
  leave(mark = ""): void {
    const { text, styles } = this.styled(undefined);
    this.surroundings.write(this.screen.leave({ text: text + mark, styles }));
  }

  private submit(): Entry {
    this.leave();
    this.history.add(this.buffer.text);
    return { text: this.buffer.text };
  }

  private indentLine(): void {
    const { buffer } = this;
    const start = buffer.lineStart();
    const indentation = indentationAfter(buffer.text.slice(0, start), this.parametersOf);
    buffer.cursor = buffer.forwardOver(/^[ \t]*/);
    buffer.replaceTo(start, " ".repeat(indentation));
  }

  private addLine(indents: boolean): void {
    const { buffer } = this;
    const indentation = indents ? indentationAfter(`${buffer.before}\n`, this.parametersOf) : 0;
    if (indentation > 0) buffer.replaceTo(buffer.forwardOver(/^ */), "");
    buffer.insert(`\n${" ".repeat(indentation)}`);
  }

  private async complete(): Promise<void> {
    const { buffer, surroundings } = this;
    const typed = completable(buffer.before);
    if (typed === undefined) return;
    const context = callContext(buffer.before);
    const choices =
      typed.kind === "file"
        ? fileCompletions(typed.text)
        : ((await surroundings.ask({ about: "completions", token: typed.text, context })) ?? []);
    if (choices.length === 0) return surroundings.write("\x07");
    const common = commonPrefix(choices);
    if (choices.length === 1 || common.length > typed.text.length) {
      buffer.replaceTo(buffer.cursor - typed.text.length, common);
    } else {
      this.leave();
      surroundings.write(listChoices(choices, surroundings.size().columns));
    }
  }

  private recall(index: number): void {
    const { entries } = this.history;
    if (index < 0 || index > entries.length) return;
    if (this.recalled >= entries.length) this.draft = this.buffer.text;
    this.recalled = index;
    this.buffer.replaceAll(entries.at(index) ?? this.draft);
  }

  /** An entry that has just been recalled is passed as a whole, however many lines it has. */
  private moveVertically(direction: -1 | 1): void {
    const { buffer } = this;
    const untouched = buffer.before === this.history.entries.at(this.recalled);
    const place = untouched ? undefined : buffer.onNextLine(direction);
    if (place === undefined) this.recall(this.recalled + direction);
    else buffer.cursor = place;
  }

  /** Says whether the key was for the search. Any other ends it, and keeps the match. */
  private continueSearch(sought: string, { command, text }: Keystroke): boolean {
    this.search = undefined;
    const newest = this.history.entries.length;
    if (command === "escape") this.recall(newest);
    if (!["search", "insert", "backspace"].includes(command)) return false;
    const part = command === "backspace" ? sought.replace(/.$/su, "") : sought + text;
    const from = command === "backspace" ? newest : this.recalled - (command === "search" ? 1 : 0);
    const found = this.history.search(part, from);
    this.recall(found);
    this.search = { text: part, failed: found < 0 };
    return true;
  }

  private edit({ command, text }: Keystroke): void {
    const { buffer, surroundings } = this;
    const [movement, cut] = [MOVEMENTS[command], CUTS[command]];
    if (movement) buffer.cursor = movement(buffer);
    else if (cut)
      surroundings.clipboard = buffer.replaceTo(cut(buffer), "") || surroundings.clipboard;
    else if (command === "insert") buffer.insert(text);
    else if (command === "backspace") buffer.replaceTo(buffer.characterBack(), "");
    else if (command === "delete") buffer.replaceTo(buffer.characterForward(), "");
    else if (command === "yank") buffer.insert(surroundings.clipboard);
    else if (command === "undo") buffer.undo();
    else if (command === "up" || command === "down") this.moveVertically(command === "up" ? -1 : 1);
    else if (command === "previous") this.recall(this.recalled - 1);
    else if (command === "next") this.recall(this.recalled + 1);
    else if (command === "search") this.search = { text: "", failed: false };
    else if (command === "new-line") this.addLine(this.isLisp);
    else if (command === "clear") surroundings.write(`${this.screen.clear()}\x1b[H\x1b[2J`);
  }

  /**
   * Gives the entry once it is made, or a promise that the next key must wait for. `pasted` says
   * that more keys came with this one, so that the text brings its own indentation.
   */
  press(key: Keystroke, pasted: boolean): Entry | Promise<void> | undefined {
    const { buffer } = this;
    if (this.search && this.continueSearch(this.search.text, key)) return undefined;
    switch (key.command) {
      case "enter":
        if (!this.isLisp || isComplete(buffer.text)) return this.submit();
        return void this.addLine(!pasted);
      case "submit":
        return this.submit();
      case "cancel":
        this.leave("^C");
        return "cancelled";
      case "end-of-input":
        if (buffer.text !== "") return void this.edit({ command: "delete", text: "" });
        this.leave();
        return "end";
      case "tab":
        if (!this.isLisp) return void buffer.insert("\t");
        if (buffer.before.slice(buffer.lineStart()).trim() === "") return void this.indentLine();
        return this.complete();
      default:
        return void this.edit(key);
    }
  }
}
