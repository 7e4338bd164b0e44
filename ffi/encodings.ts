/** The encodings of foreign strings. What one cannot express is an error, never a replacement. */
import { TextDecoder } from "node:util";
import { isSymbol, simpleError, symbolRecord, type Value } from "../interpreter/api.ts";

export interface Encoding {
  readonly name: string;
  /** The size of the zero that ends a string. */
  readonly unit: 1 | 2;
  /** These give `undefined` for what they cannot convert. */
  encode(text: string): Uint8Array | undefined;
  decode(octets: Uint8Array): string | undefined;
}

/** A decoder is made on first use, as all but a few need ICU's tables. */
function strictDecoder(label: string): Encoding["decode"] {
  let decoder: TextDecoder | undefined;
  return (octets) => {
    decoder ??= new TextDecoder(label, { fatal: true, ignoreBOM: true });
    try {
      return decoder.decode(octets);
    } catch {
      return undefined;
    }
  };
}

function unicode(name: string, label: "utf-8" | "utf-16le", lacks?: RegExp): Encoding {
  return {
    name,
    unit: label === "utf-8" ? 1 : 2,
    encode: (text) =>
      text.isWellFormed() && !lacks?.test(text) ? Buffer.from(text, label) : undefined,
    decode: strictDecoder(label),
  };
}

function singleOctet(name: string, lacks: RegExp): Encoding {
  return {
    name,
    unit: 1,
    encode: (text) => (lacks.test(text) ? undefined : Buffer.from(text, "latin1")),
    decode(octets) {
      const text = Buffer.from(octets.buffer, octets.byteOffset, octets.length).toString("latin1");
      return lacks.test(text) ? undefined : text;
    },
  };
}

/** Node only decodes these, so the table for encoding comes from decoding every pair of octets. */
function doubleOctet(name: string, label: string): Encoding {
  let table: Map<string, number[]> | undefined;
  const makeTable = (): Map<string, number[]> => {
    const decoder = new TextDecoder(label);
    const made = new Map<string, number[]>();
    const add = (...octets: number[]): boolean => {
      const text = decoder.decode(Uint8Array.from(octets));
      const valid = text.length === 1 && text !== "\ufffd";
      if (valid && !made.has(text)) made.set(text, octets);
      return valid;
    };
    for (let first = 0; first < 0x100; first++) {
      if (!add(first)) for (let second = 0x40; second < 0x100; second++) add(first, second);
    }
    return made;
  };
  return {
    name,
    unit: 1,
    encode(text) {
      const octets: number[] = [];
      for (const letter of text) {
        const found = (table ??= makeTable()).get(letter);
        if (found === undefined) return undefined;
        octets.push(...found);
      }
      return Uint8Array.from(octets);
    },
    decode: strictDecoder(label),
  };
}

export const UTF_8 = unicode("UTF-8", "utf-8");

export const ENCODINGS: readonly Encoding[] = [
  singleOctet("ASCII", /[\u0080-\uffff]/),
  singleOctet("LATIN-1", /[\u0100-\uffff]/),
  UTF_8,
  unicode("UCS-2", "utf-16le", /[\ud800-\udfff]/),
  unicode("UTF-16", "utf-16le"),
  doubleOctet("SJIS", "shift_jis"),
  doubleOctet("EUC-JP", "euc-jp"),
  doubleOctet("GBK", "gbk"),
];

/** NIL is UTF-8. */
export function findEncoding(designator: Value): Encoding {
  if (designator === null) return UTF_8;
  const wanted = isSymbol(designator) ? symbolRecord(designator).name : undefined;
  return (
    ENCODINGS.find(({ name }) => name === wanted) ??
    simpleError("~s is not one of the encodings in UFFI:*FOREIGN-ENCODINGS*.", designator)
  );
}

export function encode(text: string, encoding: Encoding): Uint8Array {
  const octets = encoding.encode(text);
  if (octets !== undefined) return octets;
  const lacking = [...text].find((letter) => encoding.encode(letter) === undefined);
  const message = "The encoding ~a has no character U+~4,'0x.";
  return simpleError(message, encoding.name, lacking?.codePointAt(0) ?? 0);
}

export function decode(octets: Uint8Array, encoding: Encoding): string {
  const message =
    "~d foreign octet~:p are not valid ~a. To name another encoding, such as :LATIN-1, " +
    "pass a pointer and :ENCODING to CONVERT-FROM-FOREIGN-STRING.";
  return encoding.decode(octets) ?? simpleError(message, octets.length, encoding.name);
}
