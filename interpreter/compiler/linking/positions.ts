/**
 * Source positions of generated code. The emitter brackets code with marks, and assembling a script
 * turns them into a table that becomes the script's URL. V8's stack frames give a URL and an offset,
 * so a backtrace needs no registry, and the table is freed with the code.
 */
import type { SourcePosition } from "../../objects/stream.ts";

const [OPEN, SEPARATOR, CLOSE] = ["\u{e000}", "\u{e001}", "\u{e002}"];
const MARK = new RegExp(`${OPEN}([^${SEPARATOR}]*)${SEPARATOR}|${CLOSE}`, "g");
const SCHEME = "cleat:";
const UNKNOWN = "0.0";

/** The URL of a script of the library, whose frames have no positions. */
export const LIBRARY_SCHEME = "cleat-library:";

export function isLispScript(url: string): boolean {
  return url.startsWith(SCHEME) || url.startsWith(LIBRARY_SCHEME);
}

/** The line is 0 for code that has no source. `scope` is a variable's number: see `scopes.ts`. */
export interface CodePosition extends SourcePosition {
  readonly scope?: number;
}

export function markPosition({ line, column, scope }: CodePosition, code: string): string {
  const place = `${line.toString(36)}.${column.toString(36)}`;
  return `${OPEN}${scope ? `${place}.${scope.toString(36)}` : place}${SEPARATOR}${code}${CLOSE}`;
}

export function withoutMarks(code: string): string {
  return code.replace(MARK, "");
}

/** The script without its marks, ending in a `sourceURL` comment. */
export function withPositionTable(marked: string, file: string): string {
  const open = [UNKNOWN];
  const entries: string[] = [];
  let [removed, lastOffset, lastPosition] = [0, 0, UNKNOWN];
  const code = marked.replace(MARK, (mark, position: string | undefined, index: number) => {
    if (position === undefined) open.pop();
    else open.push(position);
    const [offset, current] = [index - removed, open[open.length - 1]];
    removed += mark.length;
    if (current !== lastPosition) {
      entries.push(`${(offset - lastOffset).toString(36)}.${current}`);
      [lastOffset, lastPosition] = [offset, current];
    }
    return "";
  });
  const name = encodeURI(file.toWellFormed()).replace(
    /[?']/g,
    (letter) => `%${letter.charCodeAt(0).toString(16)}`,
  );
  return `${code}\n//# sourceURL=${SCHEME}${name}?${entries.join()}`;
}

export interface Location {
  readonly file: string;
  readonly position: SourcePosition | undefined;
  readonly scope: number;
}

/**
 * For an offset in a user's script, its file and position as far as they are known. With `ahead`
 * they are those of the next marked code, for a statement that has no mark of its own.
 */
export function locate(url: string, offset: number, ahead = false): Location | undefined {
  if (!url.startsWith(SCHEME)) return undefined;
  const [name, table] = url.slice(SCHEME.length).split("?");
  let reached = 0;
  let found: string[] = [];
  for (const entry of table === "" ? [] : table.split(",")) {
    const beyond = (reached += parseInt(entry, 36)) > offset;
    if (!beyond || ahead) found = entry.split(".");
    if (beyond) break;
  }
  const [, line = 0, column = 0, scope = 0] = found.map((digits) => parseInt(digits, 36));
  const position = line > 0 ? { line, column } : undefined;
  return { file: decodeURIComponent(name), position, scope };
}
