/** What Tab can complete, and how the choices are listed. */
import { readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { type OpenList, openLists, scan } from "./syntax.ts";
import { displayWidth } from "./widths.ts";

const MOST_LISTED = 120;

/** The part of a symbol or of a string that ends the text. */
export function completable(before: string): { kind: "symbol" | "file"; text: string } | undefined {
  const token = scan(before).at(-1);
  if (token === undefined || token.end < before.length) return undefined;
  const text = before.slice(token.start);
  if (token.kind === "string" && !token.closed) return { kind: "file", text: text.slice(1) };
  // In CLSQL's syntax a bracket opens a form.
  return token.kind === "atom" ? { kind: "symbol", text: text.replace(/^.*\[/, "") } : undefined;
}

/** The `context` of a question about the keyword that ends the text. */
export function callContext(before: string): string[] {
  const lists = openLists(scan(before));
  const word = (list: OpenList | undefined, index: number): string => {
    const item = list?.items.at(index);
    return item ? before.slice(item.start, item.end).replace(/^'/, "") : "";
  };
  return [word(lists.at(-1), 0), word(lists.at(-1), 1), word(lists.at(-2), 0)];
}

export function fileCompletions(typed: string): string[] {
  const folder = typed.slice(0, typed.lastIndexOf("/") + 1);
  const start = typed.slice(folder.length);
  const path = folder.replace(/^~\//, `${homedir()}/`) || ".";
  const isFolder = (name: string): boolean =>
    statSync(join(path, name), { throwIfNoEntry: false })?.isDirectory() === true;
  try {
    return readdirSync(path)
      .filter((name) => name.startsWith(start) && (start !== "" || !name.startsWith(".")))
      .map((name) => folder + name + (isFolder(name) ? "/" : ""));
  } catch {
    return [];
  }
}

export function commonPrefix(choices: readonly string[]): string {
  const first = [...choices[0]];
  while (!choices.every((choice) => choice.startsWith(first.join("")))) first.pop();
  return first.join("");
}

/** In columns, each read downwards. */
export function listChoices(choices: readonly string[], columns: number): string {
  const shown = choices.slice(0, MOST_LISTED).map((choice) => choice.replace(/\p{Cc}/gu, "?"));
  const width = Math.max(...shown.map(displayWidth)) + 2;
  const rows = Math.ceil(shown.length / Math.max(1, Math.floor(columns / width)));
  const lines = Array.from({ length: rows }, (_, row) =>
    shown
      .filter((_choice, index) => index % rows === row)
      .map((choice) => choice + " ".repeat(width - displayWidth(choice)))
      .join("")
      .trimEnd(),
  );
  if (choices.length > shown.length) lines.push(`... and ${choices.length - shown.length} more`);
  return `${lines.join("\n")}\n`;
}
