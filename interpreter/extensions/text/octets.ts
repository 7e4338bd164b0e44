/** Strings to and from lists of octets, in the encodings of streams. */
import { arrayToList } from "../../objects/cons.ts";
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import type { OctetSource } from "../../primitives/streams/encodings.ts";
import { parseExternalFormat } from "../../primitives/streams/external-formats.ts";
import { checkRange, checkString, listToArray } from "../../runtime/checks.ts";
import { simpleError } from "../../runtime/errors.ts";
import { defineFunction } from "../../runtime/primitives.ts";

defineFunction("encode-octets", "string external-format", (string: Value, format: Value) => {
  const { encoding, replacement } = parseExternalFormat(format);
  const text = checkString(string);
  const octets = Buffer.alloc(4 * text.length);
  let end = 0;
  for (const letter of text) {
    const code = letter.codePointAt(0) ?? 0;
    end +=
      encoding.encode(code, octets, end) ||
      (replacement !== undefined && encoding.encode(replacement, octets, end)) ||
      simpleError("~a has no character of code ~d.", makeString(encoding.name), code);
  }
  return arrayToList([...octets.subarray(0, end)]);
});

defineFunction("decode-octets", "octets external-format", (list: Value, format: Value) => {
  const { encoding, replacement } = parseExternalFormat(format);
  const input = Buffer.from(listToArray(list).map((octet) => checkRange(octet, 0, 255)));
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
