/** READ and its kin, for Lisp and for the rest of the kernel. */
import { isString, stringText, vectorLength } from "../objects/array.ts";
import type { Cons } from "../objects/cons.ts";
import { END_OF_FILE, type SourcePosition, type Stream } from "../objects/stream.ts";
import { LispString, makeString } from "../objects/string.ts";
import { isTrue, type Optional, orDefault, type Value } from "../objects/value.ts";
import { inputStream, streamObject, stringInputStream } from "../primitives/streams/index.ts";
import { checkCharacter, checkRange } from "../runtime/checks.ts";
import { signalError, typeError } from "../runtime/errors.ts";
import { defineFunction, defineValuesFunction } from "../runtime/primitives.ts";
import { twoValues } from "../runtime/values.ts";
import { reading, withReadContext } from "./context.ts";
import { positionBefore } from "./errors.ts";
import { readItems, readNext } from "./read.ts";
import { currentReadtable, WHITESPACE } from "./readtable.ts";
import { isSuppressed } from "./variables.ts";

export interface SourceForm {
  readonly form: Value;
  readonly start: SourcePosition | undefined;
  /** Where each list in the form began, and for its later cells that hold a symbol, where that did. */
  readonly positions: Map<Cons, SourcePosition>;
  readonly conditionalNames: ReadonlySet<string> | undefined;
}

/** The next form of a program, or `undefined` at its end. */
export function readSourceForm(stream: Stream): SourceForm | undefined {
  return withReadContext(stream, false, () => {
    const { context } = reading;
    const positions = (context.positions = new Map());
    context.backquoteDepth = 0;
    const form = readNext(stream, true);
    const { start, conditionalNames } = context;
    return form === undefined ? undefined : { form, start, positions, conditionalNames };
  });
}

const readOutermost = (stream: Stream): Value | undefined => readNext(stream, true);
const readInner = (stream: Stream): Value | undefined => readNext(stream, false);

function read(
  stream: Stream,
  eofError: Optional,
  eofValue: Optional,
  recursive: boolean,
  preserveWhitespace: boolean,
): Value {
  const object = withReadContext(stream, recursive, recursive ? readInner : readOutermost);
  if (object === undefined) {
    if (eofError === null) return eofValue ?? null;
    return signalError("end-of-file", { stream: streamObject(stream) });
  }
  if (!recursive && !preserveWhitespace) {
    const next = stream.readChar();
    if (next !== END_OF_FILE && currentReadtable().syntaxOf(next) !== WHITESPACE) {
      stream.unreadChar(next);
    }
  }
  return object;
}

/** The first object in the text. */
export function readFromText(text: string): Value {
  return read(stringInputStream(text), undefined, undefined, false, true);
}

for (const [name, preserve] of [
  ["read", false],
  ["read-preserving-whitespace", true],
] as const) {
  defineFunction(
    name,
    "&optional stream eof-error-p eof-value recursive-p",
    (stream: Optional, eofError: Optional, eofValue: Optional, recursive: Optional) =>
      read(inputStream(stream), eofError, eofValue, isTrue(recursive), preserve),
  );
}

defineFunction(
  "read-delimited-list",
  "char &optional stream recursive-p",
  (char: Value, designator: Optional, recursive: Optional) => {
    const { code } = checkCharacter(char);
    const items = withReadContext(inputStream(designator), isTrue(recursive), (stream) =>
      readItems(stream, code, positionBefore(stream, 1), false),
    );
    return isSuppressed() ? null : items;
  },
  { returns: "list" },
);

defineValuesFunction(
  "read-from-string",
  "string &optional eof-error-p eof-value &key start end preserve-whitespace",
  (
    string: Value,
    eofError: Optional,
    eofValue: Optional,
    start: Optional,
    end: Optional,
    preserve: Optional,
  ) => {
    if (!isString(string)) return typeError(string, "string");
    const length = vectorLength(string);
    const to = checkRange(end ?? length, 0, length);
    const from = checkRange(orDefault(start, 0), 0, to);
    const simple = string instanceof LispString ? string : makeString(stringText(string));
    const stream = stringInputStream(simple.slice(from, to));
    const object = read(stream, eofError, eofValue, false, isTrue(preserve));
    return twoValues(object, from + stream.position());
  },
);
