import { BuiltInObject } from "./built-in.ts";

export const END_OF_FILE = -1;

/** Where the reader and the printer get their characters. Code points, or `END_OF_FILE`. */
export interface CharacterSource {
  readChar(): number;
  /** Puts back the character that was just read. */
  unreadChar(code: number): void;
}

export interface CharacterSink {
  writeText(text: string): void;
  /** The column of the next character, or `undefined` where the stream cannot tell. */
  column(): number | undefined;
}

/** A place in a source file. Both count from 1. */
export interface SourcePosition {
  readonly line: number;
  readonly column: number;
}

/** A built-in stream. The kinds, and the adapter for Gray streams, are in `primitives/streams/`. */
export abstract class Stream extends BuiltInObject implements CharacterSource, CharacterSink {
  abstract readChar(): number;
  abstract unreadChar(code: number): void;
  abstract writeText(text: string): void;
  abstract column(): number | undefined;

  /** Where the next character to be read stands, for streams that count their lines. */
  sourcePosition(): SourcePosition | undefined {
    return undefined;
  }
}
