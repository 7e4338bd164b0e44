/** Reader errors. Their classes, which carry a line and a column, are in `stdlib-lisp/standard/reader/`. */
import { arrayToList } from "../objects/cons.ts";
import type { SourcePosition, Stream } from "../objects/stream.ts";
import { makeString } from "../objects/string.ts";
import type { Value } from "../objects/value.ts";
import { streamObject } from "../primitives/streams/index.ts";
import { type Argument, type Initargs, signalError } from "../runtime/errors.ts";

/** Where a fault is: a position, or a number of characters back from where the stream stands. */
export type Place = SourcePosition | number | undefined;

/** The position of the character that was read `distance` characters ago, on this line. */
export function positionBefore(stream: Stream, distance: number): SourcePosition | undefined {
  const next = stream.sourcePosition();
  return next && { line: next.line, column: Math.max(1, next.column - distance) };
}

function initargsFor(stream: Stream, place: Place, control: string, args: Argument[]): Initargs {
  const position = typeof place === "object" ? place : positionBefore(stream, place ?? 0);
  const values = args.map((item) => (typeof item === "string" ? makeString(item) : item));
  return {
    stream: streamObject(stream),
    line: position?.line ?? null,
    column: position?.column ?? null,
    "format-control": control,
    "format-arguments": arrayToList(values),
  };
}

export function readerError(
  stream: Stream,
  place: Place,
  control: string,
  ...args: Argument[]
): never {
  return signalError("simple-reader-error", initargsFor(stream, place, control, args));
}

/** `culprit` is the package, or the name of one that does not exist. */
export function readerPackageError(
  stream: Stream,
  place: Place,
  culprit: Value,
  control: string,
  ...args: Argument[]
): never {
  const initargs = { ...initargsFor(stream, place, control, args), package: culprit };
  return signalError("reader-package-error", initargs);
}

/** The input ended in the middle of an object. `where` reads "inside a string". */
export function unfinishedError(stream: Stream, place: Place, where: string): never {
  const initargs = initargsFor(stream, place, "The input ends ~a.", [where]);
  return signalError("reader-end-of-file", initargs);
}
