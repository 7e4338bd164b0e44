/** Strings to and from octets, in the encodings of streams. */
import { elementKinds, typedVector } from "../../objects/array.ts";
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { encodeText } from "../../primitives/streams/encoding-table.ts";
import type { Encoding, OctetSource } from "../../primitives/streams/encodings.ts";
import { parseExternalFormat } from "../../primitives/streams/external-formats.ts";
import { checkSpan, octetsOf } from "../../primitives/streams/spans.ts";
import { checkString } from "../../runtime/checks.ts";
import { simpleError, typeError } from "../../runtime/errors.ts";
import { defineFunction } from "../../runtime/primitives.ts";

/** The encoding, but writing the replacement for a character that it lacks. */
function replacing(encoding: Encoding, replacement: number): Encoding {
  return {
    ...encoding,
    encode: (code, octets, at) =>
      encoding.encode(code, octets, at) || encoding.encode(replacement, octets, at),
  };
}

defineFunction("encode-octets", "string external-format", (string: Value, format: Value) => {
  const { encoding, replacement } = parseExternalFormat(format);
  const encoder = replacement === undefined ? encoding : replacing(encoding, replacement);
  const octets = encodeText(checkString(string), encoder);
  if (typeof octets === "number") {
    return simpleError("~a has no character of code ~d.", makeString(encoding.name), octets);
  }
  return typedVector(elementKinds.u8, new Uint8Array(octets));
});

defineFunction("decode-octets", "octets external-format", (vector: Value, format: Value) => {
  const { encoding, replacement } = parseExternalFormat(format);
  const octets =
    octetsOf(checkSpan(vector, 0, null)) ?? typeError(vector, "(vector (unsigned-byte 8))");
  // A copy costs less than a view, for which V8 moves a short vector out of its heap.
  const input = Buffer.allocUnsafe(octets.length);
  input.set(octets);
  const whole = encoding.decodeAll(input, 0, input.length);
  if (whole !== undefined) return makeString(whole);
  const source: OctetSource = {
    input,
    index: 0,
    need: (count) => source.index + count <= input.length,
  };
  let text = "";
  while (source.need(1)) {
    const code = encoding.decode(source);
    const valid = code >= 0 ? code : replacement;
    if (valid === undefined) {
      return simpleError("Octet ~d is not valid ~a.", source.index, makeString(encoding.name));
    }
    text += String.fromCodePoint(valid);
    if (code < 0) source.index -= code;
  }
  return makeString(text);
});
