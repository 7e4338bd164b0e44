/** From namestrings to pathnames, in the physical syntax and in the logical one. */
import {
  ABSOLUTE,
  type Component,
  HOME,
  NEWEST,
  NO_PARTS,
  Pathname,
  RELATIVE,
  UP,
  type Version,
  WILD,
  WILD_INFERIORS,
  type Word,
} from "./pathname.ts";
import { ESCAPE, isPlainText, ON_WINDOWS, Pattern, type Piece } from "./pattern.ts";

/** Thrown inside this file only. The parsers return it. */
export class NamestringFault {
  readonly reason: string;
  /** Counts UTF-16 units of the text. */
  readonly offset: number;

  constructor(reason: string, offset: number) {
    this.reason = reason;
    this.offset = offset;
  }
}

function catchingFaults(parse: () => Pathname): Pathname | NamestringFault {
  try {
    return parse();
  } catch (thrown) {
    if (thrown instanceof NamestringFault) return thrown;
    throw thrown;
  }
}

/** The simplest word that has these pieces. */
export function wordOfPieces(pieces: readonly Piece[]): Word {
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (piece.kind === "text" && last?.kind === "text") {
      joined[joined.length - 1] = { kind: "text", text: last.text + piece.text };
    } else if (piece.kind !== "text" || piece.text !== "") joined.push(piece);
  }
  if (joined.length > 1) return new Pattern(joined);
  const only = joined.at(0) ?? { kind: "text", text: "" };
  return only.kind === "text" ? only.text : only.kind === "any" ? WILD : new Pattern(joined);
}

function parseWord(text: string, start: number, end: number): Word {
  const whole = text.slice(start, end);
  if (isPlainText(whole)) return whole;
  const pieces: Piece[] = [];
  for (let at = start; at < end; at++) {
    const letter = text[at];
    if (letter === "*") pieces.push({ kind: "any" });
    else if (letter === "?") pieces.push({ kind: "one" });
    else if (letter === "[") {
      const close = text.indexOf("]", at);
      if (close < 0 || close >= end) throw new NamestringFault("this [ has no ]", at);
      pieces.push({ kind: "set", text: text.slice(at + 1, close) });
      at = close;
    } else if (letter === ESCAPE && at + 1 === end) {
      throw new NamestringFault(`nothing follows this ${ESCAPE}`, at);
    } else pieces.push({ kind: "text", text: letter === ESCAPE ? text[++at] : letter });
  }
  return wordOfPieces(pieces);
}

/** Where the type begins: the last dot that is not escaped, in a set, or the first character. */
function findTypeDot(text: string, start: number): number | undefined {
  let dot: number | undefined;
  for (let at = start; at < text.length; at++) {
    if (text[at] === ESCAPE) at++;
    else if (text[at] === "[") at = Math.max(at, text.indexOf("]", at));
    else if (text[at] === "." && at > start) dot = at;
  }
  return dot;
}

/** On Windows, takes off the drive letter and turns the separators around. */
export function splitDrive(text: string): [drive: string | null, rest: string] {
  if (!ON_WINDOWS) return [null, text];
  const path = text.replaceAll("\\", "/");
  return /^[a-z]:/i.test(path) ? [path[0], path.slice(2)] : [null, path];
}

export function parsePhysical(namestring: string): Pathname | NamestringFault {
  return catchingFaults(() => {
    const [device, text] = splitDrive(namestring);
    const atHome = text === "~" || text.startsWith("~/");
    const directory: Word[] = atHome ? [ABSOLUTE, HOME] : [text[0] === "/" ? ABSOLUTE : RELATIVE];
    let start = atHome ? 1 : 0;
    for (let end = text.indexOf("/", start); end >= 0; end = text.indexOf("/", start)) {
      const level = text.slice(start, end);
      const word = level === "**" ? WILD_INFERIORS : parseWord(text, start, end);
      if (word !== "") directory.push(word === ".." ? UP : word);
      start = end + 1;
    }
    const parts = { ...NO_PARTS, device, directory: start === 0 ? null : directory };
    if (start === text.length) return new Pathname(parts);
    const dot = findTypeDot(text, start);
    const name = parseWord(text, start, dot ?? text.length);
    const type = dot === undefined ? null : parseWord(text, dot + 1, text.length);
    return new Pathname({ ...parts, name, type, version: NEWEST });
  });
}

function parseLogicalWord(word: string, offset: number): Word {
  if (word === "") throw new NamestringFault("a word is missing", offset);
  const stray = word.search(/[^A-Za-z0-9*-]|\*\*/);
  if (stray >= 0) {
    const reason = "a logical word has only letters, digits, hyphens and single asterisks";
    throw new NamestringFault(reason, offset + stray);
  }
  return parseWord(word.toUpperCase(), 0, word.length);
}

function parseVersion(word: string, offset: number): Version {
  if (word === "*") return WILD;
  if (word.toUpperCase() === "NEWEST") return NEWEST;
  if (/^\d{1,15}$/.test(word) && Number(word) > 0) return Number(word);
  throw new NamestringFault("a version is a positive integer, NEWEST or *", offset);
}

/** The text may begin with a host, which the caller has checked. */
export function parseLogical(text: string, host: string): Pathname | NamestringFault {
  return catchingFaults(() => {
    let at = text.indexOf(":") + 1;
    const directory: Word[] = [text[at] === ";" ? RELATIVE : ABSOLUTE];
    if (text[at] === ";") at++;
    for (let end = text.indexOf(";", at); end >= 0; end = text.indexOf(";", at)) {
      const level = text.slice(at, end);
      directory.push(level === "**" ? WILD_INFERIORS : parseLogicalWord(level, at));
      at = end + 1;
    }
    const [nameText, ...suffixes] = text.slice(at).split(".");
    const name: Component = nameText === "" ? null : parseLogicalWord(nameText, at);
    at += nameText.length + 1;
    const type = suffixes.length === 0 ? null : parseLogicalWord(suffixes[0], at);
    const version =
      suffixes.length < 2
        ? null
        : parseVersion(suffixes.slice(1).join("."), at + suffixes[0].length + 1);
    return new Pathname({ host, device: null, directory, name, type, version });
  });
}

/** The pathname of a path as the operating system gives it, where nothing is a wildcard. */
export function pathnameFromNative(path: string, isDirectory = false): Pathname {
  const [device, text] = splitDrive(path);
  const levels = (isDirectory && text !== "" ? `${text}/` : text).split("/");
  const file = levels.pop() ?? "";
  const words = levels.filter((level) => level !== "").map((word) => (word === ".." ? UP : word));
  const directory = levels.length === 0 ? null : [levels[0] === "" ? ABSOLUTE : RELATIVE, ...words];
  const dot = file.lastIndexOf(".");
  return new Pathname({
    ...NO_PARTS,
    device,
    directory,
    name: dot > 0 ? file.slice(0, dot) : file === "" ? null : file,
    type: dot > 0 ? file.slice(dot + 1) : null,
  });
}
