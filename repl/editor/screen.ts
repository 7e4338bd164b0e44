/** Drawing an entry, and drawing it again in the same place. */
import type { Painter, Style } from "../colour.ts";
import type { ReadRequest } from "../protocol.ts";
import type { StyledText } from "./decoration.ts";
import { clustersOf, clusterWidth, displayWidth } from "./widths.ts";

const ERASE_BELOW = "\x1b[J";
const TAB_WIDTH = 8;

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

interface Cell {
  text: string;
  readonly style: Style | undefined;
}

interface Layout {
  /** A row that `continues` is the overflow of the one before. */
  readonly rows: { readonly cells: Cell[]; readonly continues: boolean }[];
  readonly cursor: { row: number; column: number };
}

/** The first row starts at `margin`, and later lines at `indent`. */
function layOut(
  { text, styles }: StyledText,
  cursor: number,
  [margin, indent, columns]: readonly number[],
): Layout {
  const layout: Layout = { rows: [{ cells: [], continues: false }], cursor: { row: 0, column: 0 } };
  let column = margin;
  const put = (shown: string, style: Style | undefined, width: number, index: number): void => {
    if (column + Math.max(width, 1) > columns) {
      layout.rows.push({ cells: [], continues: true });
      column = 0;
    }
    if (index <= cursor) Object.assign(layout.cursor, { row: layout.rows.length - 1, column });
    const { cells } = layout.rows[layout.rows.length - 1];
    const last = cells.at(-1);
    if (last !== undefined && last.style === style) last.text += shown;
    else cells.push({ text: shown, style });
    column += width;
  };
  for (const { segment: cluster, index } of clustersOf(text)) {
    if (cluster === "\n") {
      if (index === cursor) put("", undefined, 0, index);
      layout.rows.push({
        cells: [{ text: " ".repeat(indent), style: undefined }],
        continues: false,
      });
      column = indent;
    } else if (cluster === "\t") {
      const width = TAB_WIDTH - (Math.abs(column - indent) % TAB_WIDTH);
      put(" ".repeat(width), undefined, width, index);
    } else put(cluster.replace(/\p{Cc}/u, "\ufffd"), styles[index], clusterWidth(cluster), index);
  }
  if (cursor === text.length) put("", undefined, 0, cursor);
  return layout;
}

/** What is on the terminal, from the row of the prompt down to that of the cursor. */
interface Drawn {
  /** The terminal's width at the time. */
  readonly columns: number;
  /** The width of what stands before the entry, which may itself have wrapped. */
  readonly lead: number;
  /** The width of each row. The first includes `lead`, and the cursor is in the last. */
  readonly widths: readonly number[];
  readonly cursor: number;
}

/**
 * How far the cursor is below the row in which `lead` ends. A terminal that has become narrower
 * has wrapped each row that no longer fits.
 */
function depthOf({ lead, widths, cursor }: Drawn, columns: number): number {
  const rowsOf = (width: number): number => Math.max(1, Math.ceil(width / columns));
  const above = widths.slice(0, -1).reduce((sum, width) => sum + rowsOf(width), 0);
  const last = Math.max(cursor, widths[widths.length - 1]);
  const within = Math.min(Math.floor(cursor / columns), rowsOf(last) - 1);
  return above + within - Math.floor(lead / columns);
}

function move(count: number, direction: "A" | "C"): string {
  return count > 0 ? `\x1b[${count}${direction}` : "";
}

/** Each method gives the text to write. The prompt is written once, and then stepped over. */
export class Screen {
  private readonly request: ReadRequest;
  private readonly paint: Painter;
  private readonly size: () => Size;
  private drawn: Drawn | undefined = undefined;
  private promptShown: boolean;

  constructor(request: ReadRequest, paint: Painter, size: () => Size) {
    this.request = request;
    this.paint = paint;
    this.size = size;
    this.promptShown = request.prompt === "";
  }

  private geometry(): number[] {
    const { columns } = this.size();
    const margin = (this.request.column + displayWidth(this.request.prompt)) % columns;
    return [margin, margin * 2 > columns ? 0 : margin, columns];
  }

  private painted(cells: readonly Cell[]): string {
    return cells.map(({ text, style }) => this.paint(style, text)).join("");
  }

  /** Moves up to the first row that was drawn. */
  private rewind(): string {
    const { drawn } = this;
    this.drawn = undefined;
    return `${move(drawn ? depthOf(drawn, this.size().columns) : 0, "A")}\r`;
  }

  /** Erases the entry, and leaves the cursor where its first character goes. */
  private restart(): string {
    const { prompt, alert } = this.request;
    const { columns } = this.size();
    // Wrapping anew may have pushed the prompt off the top of the screen.
    const resized = this.drawn !== undefined && this.drawn.columns !== columns;
    if (resized && prompt !== "" && displayWidth(prompt) < columns) this.promptShown = false;
    const opening = this.promptShown
      ? move(this.geometry()[0], "C") + ERASE_BELOW
      : ERASE_BELOW +
        (this.paint(alert ? "red" : "prompt", prompt) || move(this.geometry()[0], "C"));
    this.promptShown = true;
    return this.rewind() + opening;
  }

  /** Erases the prompt too. */
  clear(): string {
    this.promptShown = false;
    return this.rewind() + ERASE_BELOW;
  }

  /** Of an entry taller than the terminal, it shows the part around the cursor. */
  draw(entry: StyledText, cursor: number, footer: StyledText | undefined): string {
    const { columns, rows: height } = this.size();
    const layout = layOut(entry, cursor, this.geometry());
    const room = Math.max(1, height - 1);
    const top = Math.max(0, layout.cursor.row - room + 1);
    const rows = layout.rows.slice(top, top + room);
    if (footer !== undefined) rows.push(layOut(footer, -1, [0, 0, columns - 1]).rows[0]);
    const opening = top === 0 ? this.restart() : this.clear();
    const depth = layout.cursor.row - top;
    const lead = top === 0 ? this.request.column + displayWidth(this.request.prompt) : 0;
    const widths = rows
      .slice(0, depth + 1)
      .map(
        ({ cells }, row) => (row ? 0 : lead) + displayWidth(cells.map(({ text }) => text).join("")),
      );
    const wrapped = depth === 0 ? lead - (lead % columns) : 0;
    this.drawn = { columns, lead, widths, cursor: wrapped + layout.cursor.column };
    const body = rows.map(({ cells }) => this.painted(cells)).join("\r\n");
    const back = `${move(rows.length - 1 - depth, "A")}\r${move(layout.cursor.column, "C")}`;
    return opening + body + back;
  }

  /** Leaves the whole entry on the terminal, which wraps it so that it can be copied. */
  leave(entry: StyledText): string {
    const { rows } = layOut(entry, -1, this.geometry());
    const lines = rows.map(
      ({ cells, continues }, index) =>
        (continues || index === 0 ? "" : "\r\n") + this.painted(cells),
    );
    const text = `${this.restart()}${lines.join("")}\r\n`;
    this.promptShown = false;
    return text;
  }
}
