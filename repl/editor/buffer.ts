/** The text that is being edited, and the places in it that keys refer to. */
import { lineEnd, lineStart } from "./syntax.ts";
import { clustersOf } from "./widths.ts";

const UNDO_STEPS = 200;
/** How far from the cursor a character or a word is sought. */
const NEAR = 256;

export class EditBuffer {
  text: string;
  cursor: number;
  private readonly earlier: { text: string; cursor: number }[] = [];
  /** Where the last insertion ended. Typing a word is one step to undo. */
  private typedTo = -1;

  constructor(text: string) {
    this.text = text;
    this.cursor = text.length;
  }

  get before(): string {
    return this.text.slice(0, this.cursor);
  }

  /** Replaces what lies between the cursor and `place`, and gives that. */
  replaceTo(place: number, replacement: string): string {
    const { text, cursor } = this;
    const [start, end] = [Math.min(place, cursor), Math.max(place, cursor)];
    const continuesWord = start === end && start === this.typedTo && /^\S$/u.test(replacement);
    if (!continuesWord && this.earlier.push({ text, cursor }) > UNDO_STEPS) this.earlier.shift();
    this.text = text.slice(0, start) + replacement + text.slice(end);
    this.cursor = start + replacement.length;
    this.typedTo = start === end && /^.$/u.test(replacement) ? this.cursor : -1;
    return text.slice(start, end);
  }

  insert(text: string): void {
    this.replaceTo(this.cursor, text);
  }

  replaceAll(text: string): void {
    this.cursor = this.text.length;
    this.replaceTo(0, text);
  }

  undo(): void {
    Object.assign(this, this.earlier.pop());
    this.typedTo = -1;
  }

  /** The place before what `pattern`, which ends in `$`, matches just before the cursor. */
  backOver(pattern: RegExp): number {
    const near = this.text.slice(Math.max(0, this.cursor - NEAR), this.cursor);
    return this.cursor - (pattern.exec(near)?.[0].length ?? 0);
  }

  /** The place after what `pattern`, which starts with `^`, matches at the cursor. */
  forwardOver(pattern: RegExp): number {
    return this.cursor + (pattern.exec(this.text.slice(this.cursor))?.[0].length ?? 0);
  }

  characterBack(): number {
    const near = this.text.slice(Math.max(0, this.cursor - NEAR), this.cursor);
    return this.cursor - (clustersOf(near).at(-1)?.segment.length ?? 0);
  }

  characterForward(): number {
    const near = this.text.slice(this.cursor, this.cursor + NEAR);
    return this.cursor + (clustersOf(near).at(0)?.segment.length ?? 0);
  }

  wordBack(): number {
    return this.backOver(/[\p{L}\p{M}\p{N}]*[^\p{L}\p{M}\p{N}]*$/u);
  }

  wordForward(): number {
    return this.forwardOver(/^[^\p{L}\p{M}\p{N}]*[\p{L}\p{M}\p{N}]*/u);
  }

  lineStart(): number {
    return lineStart(this.text, this.cursor);
  }

  lineEnd(): number {
    return lineEnd(this.text, this.cursor);
  }

  /** The same column of the line above or below, if there is such a line. */
  onNextLine(direction: -1 | 1): number | undefined {
    const inside = direction < 0 ? this.lineStart() - 1 : this.lineEnd() + 1;
    if (inside < 0 || inside > this.text.length) return undefined;
    const column = clustersOf(this.text.slice(this.lineStart(), this.cursor)).length;
    const start = lineStart(this.text, inside);
    const line = this.text.slice(start, lineEnd(this.text, inside));
    return start + (clustersOf(line).at(column)?.index ?? line.length);
  }
}
