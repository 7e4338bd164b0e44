/** The standard functions that read, write and ask about any stream. */
import { Character, character } from "../../objects/character.ts";
import { arrayToList } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import { END_OF_FILE } from "../../objects/stream.ts";
import { makeString } from "../../objects/string.ts";
import { T, toLispBoolean } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkCharacter, checkString } from "../../runtime/checks.ts";
import { typeError } from "../../runtime/errors.ts";
import { hooks } from "../../runtime/hooks.ts";
import { pollInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues } from "../../runtime/values.ts";
import { checkStream, findStream, inputStream, outputStream } from "./designators.ts";
import { encodingNames } from "./encoding-table.ts";
import { parseExternalFormat } from "./external-formats.ts";
import { endOfFile, lastLine, type LispStream, NOT_READY } from "./lisp-stream.ts";
import { checkSpan, readElements, writeElements } from "./spans.ts";

function atEnd(stream: LispStream, isError: Optional, value: Optional): Value {
  return isError === null ? (value ?? null) : endOfFile(stream);
}

const READING = "&optional input-stream eof-error-p eof-value recursive-p";

defineFunction("read-char", READING, (designator: Optional, isError: Optional, value: Optional) => {
  const stream = inputStream(designator);
  const code = stream.readChar();
  return code === END_OF_FILE ? atEnd(stream, isError, value) : character(code);
});

defineFunction(
  "read-char-no-hang",
  READING,
  (designator: Optional, isError: Optional, value: Optional) => {
    const stream = inputStream(designator);
    const code = stream.readCharNoHang();
    if (code === NOT_READY) return null;
    return code === END_OF_FILE ? atEnd(stream, isError, value) : character(code);
  },
);

function stopsPeeking(type: Optional, code: number): boolean {
  if (type instanceof Character) return code === type.code;
  return type !== T || !hooks.isWhitespace(code);
}

defineFunction(
  "peek-char",
  "&optional peek-type input-stream eof-error-p eof-value recursive-p",
  (type: Optional, designator: Optional, isError: Optional, value: Optional) => {
    if (type !== undefined && type !== null && type !== T && !(type instanceof Character)) {
      typeError(type, "(or character boolean)");
    }
    const stream = inputStream(designator);
    for (let code = stream.peekChar(); code !== END_OF_FILE; code = stream.peekChar()) {
      if (stopsPeeking(type, code)) return character(code);
      stream.readChar();
      pollInterrupts();
    }
    return atEnd(stream, isError, value);
  },
);

defineFunction("unread-char", "character &optional input-stream", (read: Value, from: Optional) => {
  inputStream(from).unreadChar(checkCharacter(read).code);
  return null;
});

defineValuesFunction(
  "read-line",
  READING,
  (designator: Optional, isError: Optional, value: Optional) => {
    const stream = inputStream(designator);
    const text = stream.readLine();
    if (text === undefined) return twoValues(atEnd(stream, isError, value), T);
    return twoValues(makeString(text), toLispBoolean(lastLine.missingNewline));
  },
);

defineFunction(
  "read-byte",
  "stream &optional eof-error-p eof-value",
  (given: Value, isError: Optional, value: Optional) => {
    const stream = checkStream(given);
    return stream.readByte() ?? atEnd(stream, isError, value);
  },
);

defineFunction(
  "read-sequence",
  "sequence stream &key start end",
  (sequence: Value, stream: Value, start: Optional, end: Optional) =>
    checkStream(stream).readSpan(checkSpan(sequence, start, end)),
  { returns: "(and fixnum unsigned-byte)" },
);

definePredicate("listen", "&optional input-stream", (from: Optional) => inputStream(from).listen());

defineFunction("clear-input", "&optional input-stream", (designator: Optional) => {
  inputStream(designator).clearInput();
  return null;
});

defineFunction(
  "write-char",
  "character &optional output-stream",
  (written: Value, designator: Optional) => {
    outputStream(designator).writeChar(checkCharacter(written));
    return written;
  },
  { returns: "character" },
);

defineFunction(
  "write-string",
  "string &optional output-stream &key start end",
  (string: Value, designator: Optional, start: Optional, end: Optional) => {
    outputStream(designator).writeString(string, start, end);
    return string;
  },
  { returns: "string" },
);

defineFunction(
  "write-line",
  "string &optional output-stream &key start end",
  (string: Value, designator: Optional, start: Optional, end: Optional) => {
    const stream = outputStream(designator);
    stream.writeString(string, start, end);
    stream.terpri();
    return string;
  },
  { returns: "string" },
);

defineFunction("write-byte", "byte stream", (byte: Value, stream: Value) => {
  checkStream(stream).writeByte(byte);
  return byte;
});

defineFunction(
  "write-sequence",
  "sequence stream &key start end",
  (sequence: Value, stream: Value, start: Optional, end: Optional) => {
    checkStream(stream).writeSpan(checkSpan(sequence, start, end));
    return sequence;
  },
);

definePredicate("fresh-line", "&optional output-stream", (designator: Optional) =>
  outputStream(designator).freshLine(),
);

for (const [name, method] of [
  ["terpri", "terpri"],
  ["finish-output", "finishOutput"],
  ["force-output", "forceOutput"],
  ["clear-output", "clearOutput"],
] as const) {
  defineFunction(name, "&optional output-stream", (designator: Optional) => {
    outputStream(designator)[method]();
    return null;
  });
}

defineFunction("stream-column", "stream", (given: Value) => outputStream(given).column() ?? null);

definePredicate("streamp", "object", (object: Value) => findStream(object) !== undefined);

defineFunction("stream-external-format", "stream", (stream: Value) =>
  checkStream(stream).externalFormat(),
);

defineFunction("(setf stream-external-format)", "format stream", (format: Value, stream: Value) => {
  checkStream(stream).setExternalFormat(parseExternalFormat(format));
  return format;
});

defineFunction("ext:all-encodings", "", () => arrayToList(encodingNames().map(keyword)), {
  documentation: "Returns the keywords that name encodings, for streams and for C strings.",
});

defineFunction(
  "file-position",
  "stream &optional position-spec",
  (given: Value, place: Optional) => {
    const stream = checkStream(given);
    if (place === undefined || place === null) return stream.position() ?? null;
    const position = place === keyword("START") ? 0 : place === keyword("END") ? "end" : place;
    if (position === "end" || (typeof position === "number" && position >= 0)) {
      return toLispBoolean(stream.setPosition(position));
    }
    return typeError(place, "(or (and fixnum unsigned-byte) (member :start :end))");
  },
);

defineFunction(
  "file-length",
  "stream",
  (stream: Value) => checkStream(stream).fileLength() ?? null,
);

defineFunction("file-string-length", "stream object", (stream: Value, object: Value) => {
  const text = object instanceof Character ? object.text : checkString(object);
  return checkStream(stream).encodedLength(text) ?? null;
});

// The default methods of Gray streams use these.

defineFunction(
  "read-elements",
  "sequence stream start end",
  (sequence: Value, stream: Value, start: Value, end: Value) =>
    readElements(checkStream(stream), checkSpan(sequence, start, end)),
);

defineFunction(
  "write-elements",
  "sequence stream start end",
  (sequence: Value, stream: Value, start: Value, end: Value) => {
    writeElements(checkStream(stream), checkSpan(sequence, start, end));
    return sequence;
  },
);
