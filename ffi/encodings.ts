/** The encodings of foreign strings. What one cannot express is an error, never a replacement. */
import {
  decodeOctets,
  encodeText,
  type Encoding,
  encodingNamed,
  simpleError,
  UTF_8,
  type Value,
} from "../interpreter/api.ts";

/** NIL is UTF-8. */
export function findEncoding(designator: Value): Encoding {
  return (
    (designator === null ? UTF_8 : encodingNamed(designator)) ??
    simpleError("~s is not one of the encodings in UFFI:*FOREIGN-ENCODINGS*.", designator)
  );
}

export function encode(text: string, encoding: Encoding): Uint8Array {
  const octets = encodeText(text, encoding);
  if (typeof octets !== "number") return octets;
  return simpleError("The encoding ~a has no character U+~4,'0x.", encoding.name, octets);
}

export function decode(octets: Uint8Array, encoding: Encoding): string {
  const message =
    "~d foreign octet~:p are not valid ~a. To name another encoding, such as :LATIN-1, " +
    "pass a pointer and :ENCODING to CONVERT-FROM-FOREIGN-STRING.";
  return decodeOctets(octets, encoding) ?? simpleError(message, octets.length, encoding.name);
}
