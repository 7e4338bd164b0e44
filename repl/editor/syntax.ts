/**
 * The editor's own view of Lisp text. It knows the standard syntax only, and evaluates nothing.
 * The real reader has the last word, and hands back a form that it finds unfinished.
 */

export interface Token {
  /** A prefix, such as a quote, needs a form after it. */
  readonly kind: "open" | "close" | "string" | "comment" | "prefix" | "atom";
  readonly start: number;
  readonly end: number;
  /** False for a string, comment or `|name|` that the text ends inside. */
  readonly closed: boolean;
}

/** A list that is open at some place, and the forms in it that begin before that place. */
export interface OpenList {
  readonly start: number;
  readonly items: { readonly start: number; end: number }[];
}

const PREFIX = /['`]|,[@.]?|#['.]|#\d+=|#\d*[aAcCsSpP]?(?=[("])/y;
const DELIMITER = /[\s()'`,";]/;

/** The index after the `quote` that ends what begins at `start`, or -1. */
function endOfQuoted(text: string, start: number, quote: string): number {
  for (let index = start + 1; index < text.length; index++) {
    if (text[index] === "\\") index++;
    else if (text[index] === quote) return index + 1;
  }
  return -1;
}

function endOfBlockComment(text: string, start: number): number {
  const marks = /#\||\|#/g;
  marks.lastIndex = start;
  for (let depth = 0, mark; (mark = marks.exec(text));) {
    if ((depth += mark[0] === "#|" ? 1 : -1) === 0) return marks.lastIndex;
  }
  return -1;
}

function endOfAtom(text: string, start: number): number {
  let index = start;
  while (index >= 0 && index < text.length && !DELIMITER.test(text[index])) {
    if (text[index] === "|") index = endOfQuoted(text, index, "|");
    else index += text[index] === "\\" ? 2 : 1;
  }
  return Math.min(index, text.length);
}

function kindAndEnd(text: string, start: number): [Token["kind"], number] {
  const first = text[start];
  if (first === "(") return ["open", start + 1];
  if (first === ")") return ["close", start + 1];
  if (first === '"') return ["string", endOfQuoted(text, start, '"')];
  if (first === ";") return ["comment", lineEnd(text, start)];
  if (text.startsWith("#|", start)) return ["comment", endOfBlockComment(text, start)];
  PREFIX.lastIndex = start;
  return PREFIX.test(text) ? ["prefix", PREFIX.lastIndex] : ["atom", endOfAtom(text, start)];
}

export function scan(text: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < text.length;) {
    if (/\s/.test(text[start])) {
      start++;
      continue;
    }
    const [kind, end] = kindAndEnd(text, start);
    tokens.push({ kind, start, end: end < 0 ? text.length : end, closed: end >= 0 });
    start = end < 0 ? text.length : end;
  }
  return tokens;
}

export function lineStart(text: string, index: number): number {
  return index === 0 ? 0 : text.lastIndexOf("\n", index - 1) + 1;
}

export function lineEnd(text: string, index: number): number {
  const end = text.indexOf("\n", index);
  return end < 0 ? text.length : end;
}

/** The lists that are open after the tokens, outermost first. */
export function openLists(tokens: readonly Token[]): OpenList[] {
  const lists: OpenList[] = [];
  let prefixed = false;
  for (const { kind, start, end } of tokens) {
    if (kind === "comment") continue;
    if (kind === "close") lists.pop();
    else if (!prefixed) lists.at(-1)?.items.push({ start, end });
    const item = lists.at(-1)?.items.at(-1);
    if (item !== undefined) item.end = end;
    if (kind === "open") lists.push({ start, items: [] });
    prefixed = kind === "prefix";
  }
  return lists;
}

/** Whether Enter should hand the text to Lisp. */
export function isComplete(text: string): boolean {
  const tokens = scan(text);
  const dangling = tokens.findLast(({ kind }) => kind !== "comment")?.kind === "prefix";
  return tokens.every(({ closed }) => closed) && !dangling && openLists(tokens).length === 0;
}

/** The places of the parenthesis just before or at the cursor and of its partner, or none. */
export function matchingParentheses(tokens: readonly Token[], cursor: number): number[] {
  const opened: number[] = [];
  const pairs = tokens.flatMap(({ kind, start }) => {
    if (kind === "open") opened.push(start);
    const open = kind === "close" ? opened.pop() : undefined;
    return open === undefined ? [] : [[open, start]];
  });
  return (
    pairs.find(([, close]) => close === cursor - 1) ?? pairs.find(([open]) => open === cursor) ?? []
  );
}
