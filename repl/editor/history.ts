/**
 * Saved entries. The file's first line is a JSON header with the format's version, and each later
 * line is one entry as a JSON string. Sessions only append, so several can share it.
 */
import { appendFileSync, readFileSync } from "node:fs";

const FORMAT = "cleat-history";
const VERSION = 1;

function parse(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    // A session that was killed may leave half a line.
    return undefined;
  }
}

function isOurHeader(header: unknown): boolean {
  const { format, version }: { format?: unknown; version?: unknown } = Object(header);
  return format === FORMAT && version === VERSION;
}

export class History {
  /** Oldest first. */
  readonly entries: string[] = [];
  private path: string | undefined;
  /** What the file needs before the next entry. */
  private opening = "";
  private readonly warn: (message: string) => void;

  /** Without a path it lasts for the session. */
  constructor(path?: string, warn: (message: string) => void = () => undefined) {
    this.path = path;
    this.warn = warn;
    if (path !== undefined) this.useFile(() => this.load(path));
  }

  private useFile(action: () => void): void {
    try {
      action();
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      this.warn(`History is not being saved in ${this.path}: ${reason}`);
      this.path = undefined;
    }
  }

  private load(path: string): void {
    // It may come to hold passwords.
    appendFileSync(path, "", { mode: 0o600 });
    const text = readFileSync(path, "utf8");
    if (text === "") {
      return appendFileSync(path, `${JSON.stringify({ format: FORMAT, version: VERSION })}\n`);
    }
    const [header, ...lines] = text.split("\n").map(parse);
    if (!isOurHeader(header)) throw new Error("it is in a format that this version does not know");
    for (const line of lines) if (typeof line === "string") this.entries.push(line);
    this.opening = text.endsWith("\n") ? "" : "\n";
  }

  /** An entry that begins with a space is not saved. */
  add(text: string): void {
    const entry = text.trimEnd();
    if (entry === "" || entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    const { path } = this;
    if (path === undefined || entry.startsWith(" ")) return;
    this.useFile(() => appendFileSync(path, `${this.opening}${JSON.stringify(entry)}\n`));
    this.opening = "";
  }

  /** The index of the newest entry at or before `from` that contains the text, or -1. */
  search(part: string, from: number): number {
    const wanted = part.toLowerCase();
    return this.entries.findLastIndex(
      (entry, index) => index <= from && entry.toLowerCase().includes(wanted),
    );
  }
}
