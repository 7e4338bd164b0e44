/** Stream designators, and the standard stream variables. */
import { lispSymbol } from "../../objects/package.ts";
import type { Stream } from "../../objects/stream.ts";
import { type LispSymbol, T } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { typeError } from "../../runtime/errors.ts";
import { symbolValue } from "../../runtime/variables.ts";
import { grayAdapter } from "./gray-adapter.ts";
import { LispStream } from "./lisp-stream.ts";

export const STANDARD_INPUT = lispSymbol("*standard-input*");
export const STANDARD_OUTPUT = lispSymbol("*standard-output*");
export const TERMINAL_IO = lispSymbol("*terminal-io*");

/** The stream itself, or the adapter of a Gray stream. */
export function findStream(value: Value): LispStream | undefined {
  return value instanceof LispStream ? value : grayAdapter(value);
}

export function checkStream(value: Value): LispStream {
  return findStream(value) ?? typeError(value, "stream");
}

function designatedStream(designator: Optional, usual: LispSymbol): LispStream {
  if (designator === undefined || designator === null) return checkStream(symbolValue(usual));
  if (designator === T) return checkStream(symbolValue(TERMINAL_IO));
  return grayAdapter(designator) ?? typeError(designator, "(or stream boolean)");
}

export function inputStream(designator: Optional): LispStream {
  return designator instanceof LispStream
    ? designator
    : designatedStream(designator, STANDARD_INPUT);
}

export function outputStream(designator: Optional): LispStream {
  return designator instanceof LispStream
    ? designator
    : designatedStream(designator, STANDARD_OUTPUT);
}

/** What Lisp should see of a stream. */
export function streamObject(stream: Stream): Value {
  return stream instanceof LispStream ? stream.object : stream;
}
