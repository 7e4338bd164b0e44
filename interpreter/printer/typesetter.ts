/**
 * Dynamic control of the arrangement of output (section 22.2.1).
 *
 * What is written to a pretty stream reaches its typesetter as a queue of operations. Whether a
 * block fits on its line, or a newline is taken, depends on what follows. So operations wait in the
 * queue until more text is there than the line can hold, a newline is forced, or the outermost
 * block ends. The queue therefore stays about one line long, and *PRINT-LINES* can stop a circular
 * list.
 */
import type { CharacterSink } from "../objects/stream.ts";
import { checkFieldWidth } from "../primitives/format/fields.ts";
import { countCharacters } from "../primitives/streams/lisp-stream.ts";

/** What PPRINT-NEWLINE takes, or "LITERAL" for a newline character. */
export type NewlineKind = "LINEAR" | "FILL" | "MISER" | "MANDATORY" | "LITERAL";

export interface Tab {
  readonly relative: boolean;
  readonly inSection: boolean;
  readonly target: number;
  readonly increment: number;
}

/** All but the first two fields are filled in when the block leaves the queue. */
interface Block {
  readonly perLinePrefix: string | undefined;
  readonly suffix: string;
  startColumn: number;
  /** What starts each line: the per-line prefixes of this block and those around it, in place. */
  linePrefix: string;
  indentation: number;
  /** Where the block's latest section began. */
  sectionColumn: number;
  sectionLine: number;
  /** Whether all of it fits on one line. */
  flat: boolean;
}

/**
 * A block's start, which is queued after its prefix, and a newline each open a section. That runs
 * up to the next newline whose depth, the number of blocks around it, is no greater.
 */
type Operation = { amount: number; next: Operation | undefined } & (
  | { readonly kind: "text"; readonly detail: string } // Without newlines. The amount is its width.
  | { readonly kind: "newline"; readonly detail: NewlineKind } // The amount is the depth.
  | { readonly kind: "start"; readonly detail: Block } // Likewise.
  | { readonly kind: "end"; readonly detail: undefined } // Queued before the block's suffix.
  | { readonly kind: "indent"; readonly detail: "BLOCK" | "CURRENT" }
  | { readonly kind: "tab"; readonly detail: Tab }
);

/** Until the queue is complete, it may be too soon to tell. */
type Fit = "fits" | "overflows" | "unknown";

export interface Page {
  readonly width: number;
  /** `-Infinity` where miser style is never used. */
  readonly miserWidth: number;
  readonly lines: number;
  /** Leaves the outermost block, once `lines` have been written. */
  abandon(): void;
}

function makeBlock(perLinePrefix: string | undefined, suffix: string): Block {
  return {
    perLinePrefix,
    suffix,
    startColumn: 0,
    linePrefix: "",
    indentation: 0,
    sectionColumn: 0,
    sectionLine: 0,
    flat: false,
  };
}

/** How many spaces a tab writes at a column, which counts from its section's if it is in one. */
export function tabWidth({ relative, target, increment }: Tab, column: number): number {
  const upTo = (excess: number): number => (increment - (excess % increment)) % increment;
  if (relative) return increment > 0 ? target + upTo(column + target) : target;
  if (column < target) return target - column;
  return increment > 0 ? upTo(column - target) || increment : 0;
}

const widthOf = (text: string): number => countCharacters(text, 0, text.length);
const isForced = (kind: NewlineKind): boolean => kind === "MANDATORY" || kind === "LITERAL";
const blanks = (count: number): string => " ".repeat(checkFieldWidth(count));

const SPACE = 32;
/** A line this long is written before it ends. */
const LONG_LINE = 8192;

export class Typesetter {
  private readonly target: CharacterSink;
  private readonly page: Page;

  // The side on which operations arrive.
  private head: Operation | undefined = undefined;
  private tail: Operation | undefined = undefined;
  private queuedWidth = 0;
  private atLineStart: boolean;
  depth = 0;

  // The side on which text leaves.
  private block = makeBlock(undefined, "");
  /** The open blocks around `block`, outermost first. */
  private readonly outerBlocks: Block[] = [];
  private column: number;
  private line = 0;
  private unwritten = "";
  /** Blanks at the end of the line so far, held back because a line break drops them. */
  private heldBlanks = 0;

  constructor(target: CharacterSink, page: Page) {
    this.target = target;
    this.page = page;
    this.column = target.column() ?? 0;
    this.atLineStart = this.column === 0;
  }

  /** The column after all that is queued, if no further newline is taken and no tab moves. */
  endColumn(): number {
    return this.atLineStart ? 0 : this.column + this.queuedWidth;
  }

  addText(text: string): void {
    let start = 0;
    for (let end; (end = text.indexOf("\n", start)) >= 0; start = end + 1) {
      this.addWithinLine(text.slice(start, end));
      this.addNewline("LITERAL");
    }
    this.addWithinLine(start === 0 ? text : text.slice(start));
  }

  addWithinLine(text: string, width = widthOf(text)): void {
    if (width === 0) return;
    this.enqueue({ amount: width, next: undefined, kind: "text", detail: text });
    this.atLineStart = false;
    this.queuedWidth += width;
    while (this.column + this.queuedWidth > this.page.width && this.advance(false));
  }

  addNewline(kind: NewlineKind): void {
    this.enqueue({ amount: this.depth, next: undefined, kind: "newline", detail: kind });
    if (!isForced(kind)) return;
    this.atLineStart = true;
    while (this.advance(false));
  }

  addIndent(from: "BLOCK" | "CURRENT", amount: number): void {
    this.enqueue({ amount, next: undefined, kind: "indent", detail: from });
  }

  addTab(tab: Tab): void {
    this.atLineStart = false;
    this.enqueue({ amount: 0, next: undefined, kind: "tab", detail: tab });
  }

  startBlock(prefix: string, perLine: boolean, suffix: string): void {
    this.addText(prefix);
    const block = makeBlock(perLine ? prefix : undefined, suffix);
    this.enqueue({ amount: this.depth++, next: undefined, kind: "start", detail: block });
  }

  /** Ends the block that began at the depth, and any within it that were left open. */
  endBlock(depth: number, suffix: string): void {
    for (; this.depth > depth; this.depth--) {
      this.enqueue({ amount: 0, next: undefined, kind: "end", detail: undefined });
    }
    this.addText(suffix);
  }

  /** Lays out all that is queued. */
  finish(): void {
    while (this.advance(true));
    this.releaseBlanks();
  }

  /** Hands the target what has been laid out. */
  flush(): void {
    const text = this.unwritten;
    this.unwritten = "";
    if (text !== "") this.target.writeText(text);
  }

  private enqueue(operation: Operation): void {
    if (this.head === undefined || this.tail === undefined) this.head = operation;
    else this.tail.next = operation;
    this.tail = operation;
  }

  /** Carries out the first operation, if there is one that need not wait, and says whether it did. */
  private advance(complete: boolean): boolean {
    const { head } = this;
    if (head === undefined || !this.perform(head, complete)) return false;
    this.head = head.next;
    return true;
  }

  private perform(operation: Operation, complete: boolean): boolean {
    const { block, column } = this;
    switch (operation.kind) {
      case "text":
        this.queuedWidth -= operation.amount;
        this.emit(operation.detail, operation.amount);
        return true;
      case "newline": {
        const fit = this.newlineFit(operation, operation.detail, complete);
        if (fit === "unknown") return false;
        if (fit === "overflows") this.breakLine(operation.detail === "LITERAL");
        block.sectionColumn = this.column;
        return true;
      }
      case "start": {
        const fit = block.flat ? "fits" : this.sectionFit(operation, complete);
        if (fit !== "unknown") this.open(operation.detail, fit === "fits");
        return fit !== "unknown";
      }
      case "end":
        this.block = this.outerBlocks.pop() ?? block;
        return true;
      case "indent": {
        const origin = operation.detail === "BLOCK" ? block.startColumn : column;
        if (!this.isMiserly()) block.indentation = origin + operation.amount;
        return true;
      }
      case "tab": {
        const origin = operation.detail.inSection ? block.sectionColumn : 0;
        this.emitBlanks(tabWidth(operation.detail, column - origin));
        return true;
      }
    }
  }

  private open(block: Block, flat: boolean): void {
    const { column, block: outer } = this;
    const prefix = block.perLinePrefix;
    block.flat = flat;
    block.startColumn = block.indentation = block.sectionColumn = column;
    block.sectionLine = this.line;
    block.linePrefix = outer.linePrefix;
    if (prefix !== undefined) {
      block.linePrefix += blanks(column - widthOf(prefix) - widthOf(outer.linePrefix)) + prefix;
    }
    this.outerBlocks.push(outer);
    this.block = block;
  }

  private isMiserly(): boolean {
    return this.page.width - this.block.startColumn <= this.page.miserWidth;
  }

  /** "overflows" if the newline is to be taken. */
  private newlineFit(newline: Operation, kind: NewlineKind, complete: boolean): Fit {
    if (this.block.flat) return "fits";
    if ((kind !== "MISER" && kind !== "FILL") || this.isMiserly()) return "overflows";
    if (kind === "MISER") return "fits";
    return this.line > this.block.sectionLine ? "overflows" : this.sectionFit(newline, complete);
  }

  /** Whether the section that the head of the queue opens fits on the line. */
  private sectionFit(opener: Operation, complete: boolean): Fit {
    const { width } = this.page;
    let { column } = this;
    // A tab with no text after it takes no room.
    let textEnd = column;
    let sectionColumn = column;
    const outerSections: number[] = [];
    let outer = this.outerBlocks.length - (opener.kind === "start" ? 0 : 1);
    for (let at = opener.next; at !== undefined && textEnd <= width; at = at.next) {
      if (at.kind === "text") textEnd = column += at.amount;
      else if (at.kind === "newline") {
        if (at.amount <= opener.amount) return "fits";
        if (isForced(at.detail)) return "overflows";
        sectionColumn = column;
      } else if (at.kind === "start") {
        outerSections.push(sectionColumn);
        sectionColumn = column;
      } else if (at.kind === "end") {
        sectionColumn =
          outerSections.pop() ?? (this.outerBlocks[outer--] ?? this.block).sectionColumn;
      } else if (at.kind === "tab") {
        column += tabWidth(at.detail, column - (at.detail.inSection ? sectionColumn : 0));
      }
    }
    return textEnd > width ? "overflows" : complete ? "fits" : "unknown";
  }

  private releaseBlanks(): void {
    const count = this.heldBlanks;
    if (count > 0) this.unwritten += count === 1 ? " " : blanks(count);
    this.heldBlanks = 0;
  }

  private emitBlanks(count: number): void {
    this.heldBlanks += count;
    this.column += count;
  }

  private emit(text: string, width = widthOf(text)): void {
    let end = text.length;
    while (end > 0 && text.charCodeAt(end - 1) === SPACE) end--;
    if (end > 0) {
      this.releaseBlanks();
      this.unwritten += end === text.length ? text : text.slice(0, end);
      if (this.unwritten.length >= LONG_LINE) this.flush();
    }
    this.heldBlanks += text.length - end;
    this.column += width;
  }

  private breakLine(literal: boolean): void {
    const { block } = this;
    if (literal) this.releaseBlanks();
    else this.heldBlanks = 0;
    if (++this.line >= this.page.lines) this.abbreviate();
    this.unwritten += "\n";
    this.flush();
    this.column = 0;
    this.emit(block.linePrefix);
    if (literal) return;
    this.emitBlanks(Math.max(0, block.indentation - this.column));
    block.sectionLine = this.line;
  }

  /** Ends the output as *PRINT-LINES* asks. */
  private abbreviate(): void {
    this.emit(" ..");
    for (const { suffix } of [...this.outerBlocks, this.block].reverse()) this.emit(suffix);
    this.releaseBlanks();
    this.page.abandon();
  }
}
