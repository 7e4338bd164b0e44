/** Where in its text a stream was when reading it failed. */
import type { Place } from "../../compiler/linking/backtrace.ts";
import { lispSymbol } from "../../objects/package.ts";
import type { Stream } from "../../objects/stream.ts";
import type { Value } from "../../objects/value.ts";
import { displayName } from "../../primitives/evaluation/source-names.ts";
import { nativePath } from "../../primitives/pathnames/index.ts";
import { findStream } from "../../primitives/streams/index.ts";
import { typep } from "../../primitives/types/index.ts";
import { isModuleLoaded } from "../../runtime/autoload.ts";
import { callLisp } from "../../runtime/errors.ts";
import { collectValues } from "../../runtime/values.ts";

/** What messages call the streams of source that are not files. */
export const sourceNames = new WeakMap<Stream, string>();

/** For a reader error or an undecodable byte in a file or a named source. */
export function placeInText(condition: Value): Place | undefined {
  const is = (module: string, type: string): boolean =>
    isModuleLoaded(module) && typep(condition, lispSymbol(type));
  const ofReader = is("reader-errors", "reader-fault");
  if (!ofReader && !is("coding-errors", "ext:character-decoding-error")) return undefined;
  const stream = findStream(callLisp("stream-error-stream", condition));
  if (stream === undefined) return undefined;
  const isFile = stream.className === "FILE-STREAM";
  const file = isFile ? displayName(nativePath(stream)) : sourceNames.get(stream);
  const [line, column] = ofReader
    ? collectValues(callLisp("reader-error-position", condition))
    : [];
  const known = typeof line === "number" && typeof column === "number";
  const position = known ? { line, column } : stream.sourcePosition();
  return file === undefined || position === undefined ? undefined : { file, position };
}
