/** A pathname component with wildcards among its text, such as `test-*`. */
import { BuiltInObject } from "../../objects/built-in.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";

/** `*`, `?` and `[abc]` are "any", "one" and "set". */
export type Piece =
  { readonly kind: "text" | "set"; readonly text: string } | { readonly kind: "any" | "one" };

export const ON_WINDOWS = process.platform === "win32";
/** What makes the next character of a namestring literal. */
export const ESCAPE = ON_WINDOWS ? "^" : "\\";
const SPECIAL = ON_WINDOWS ? /[*?[^]/g : /[*?[\\]/g;

export function isPlainText(text: string): boolean {
  return text.search(SPECIAL) < 0;
}

export function escapeText(text: string): string {
  return isPlainText(text) ? text : text.replace(SPECIAL, `${ESCAPE}$&`);
}

export function pieceText(piece: Piece, escape = escapeText): string {
  if (piece.kind === "text") return escape(piece.text);
  if (piece.kind === "set") return `[${piece.text}]`;
  return piece.kind === "any" ? "*" : "?";
}

function inSet(set: string, letter: string): boolean {
  const members = [...set];
  for (let index = 0; index < members.length; index++) {
    if (members[index + 1] === "-" && index + 2 < members.length) {
      if (letter >= members[index] && letter <= members[index + 2]) return true;
      index += 2;
    } else if (members[index] === letter) return true;
  }
  return false;
}

export class Pattern extends BuiltInObject {
  readonly pieces: readonly Piece[];

  constructor(pieces: readonly Piece[]) {
    super();
    this.pieces = pieces;
  }

  get className(): string {
    return "PATHNAME-PATTERN";
  }

  /** As it stands in a namestring. */
  get text(): string {
    return this.pieces.map((piece) => pieceText(piece)).join("");
  }

  override describe(): string {
    return JSON.stringify(this.text);
  }

  mapText(change: (text: string) => string): Pattern {
    return new Pattern(
      this.pieces.map((piece) =>
        "text" in piece ? { ...piece, text: change(piece.text) } : piece,
      ),
    );
  }

  /** What each wildcard stands for in the text, if it matches. */
  match(text: string): string[] | undefined {
    const { pieces } = this;
    const starts: number[] = [];
    let lastAny = -1;
    let afterAny = 0;
    let index = 0;
    let at = 0;
    while (index < pieces.length || at < text.length) {
      pollInterrupts();
      const piece = pieces.at(index);
      const size = piece === undefined ? undefined : matchedSize(piece, text, at);
      if (size !== undefined) {
        if (piece?.kind === "any") [lastAny, afterAny] = [index, at];
        starts[index++] = at;
        at += size;
      } else {
        // Only the latest `*` ever needs to take more.
        if (lastAny < 0 || afterAny === text.length) return undefined;
        index = lastAny + 1;
        at = ++afterAny;
      }
    }
    starts[pieces.length] = text.length;
    return pieces.flatMap((piece, place) =>
      piece.kind === "text" ? [] : [text.slice(starts[place], starts[place + 1])],
    );
  }
}

function matchedSize(piece: Piece, text: string, at: number): number | undefined {
  if (piece.kind === "any") return 0;
  if (piece.kind === "text") return text.startsWith(piece.text, at) ? piece.text.length : undefined;
  const code = text.codePointAt(at);
  if (code === undefined) return undefined;
  const letter = String.fromCodePoint(code);
  return piece.kind !== "set" || inSet(piece.text, letter) ? letter.length : undefined;
}
