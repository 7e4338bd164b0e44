/** How characters are written as octets. */
import { isUtf8 } from "node:buffer";
import type { Channel } from "./channel.ts";

export interface Encoding {
  /** The name of its keyword. */
  readonly name: string;
  /** Whether an octet below 128 is always that character. */
  readonly extendsAscii: boolean;
  /**
   * Takes the next character from a channel that has at least one octet. For invalid octets it
   * takes nothing, and gives their number, negated.
   */
  decode(channel: Channel): number;
  /** Decodes many characters at once. `undefined` leaves them to `decode`. */
  decodeAll(octets: Buffer, start: number, end: number): string | undefined;
  /** Writes up to four octets and gives their number, which is 0 if there is no such character. */
  encode(code: number, octets: Buffer, at: number): number;
}

function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}

const LEAST_CODE_OF_SIZE = [0, 0, 0x80, 0x800, 0x10000];

export const UTF_8: Encoding = {
  name: "UTF-8",
  extendsAscii: true,
  decode(channel) {
    const first = channel.input[channel.index];
    if (first < 0x80) return channel.input[channel.index++];
    if (first < 0xc2 || first > 0xf4) return -1;
    const size = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    let code = first & (0x7f >> size);
    for (let place = 1; place < size; place++) {
      if (!channel.need(place + 1)) return -place;
      const octet = channel.input[channel.index + place];
      if ((octet & 0xc0) !== 0x80) return -place;
      code = (code << 6) | (octet & 0x3f);
    }
    if (code < LEAST_CODE_OF_SIZE[size] || code > 0x10ffff || isSurrogate(code)) return -size;
    channel.index += size;
    return code;
  },
  decodeAll(octets, start, end) {
    const text = octets.toString("utf8", start, end);
    return !text.includes("\ufffd") || isUtf8(octets.subarray(start, end)) ? text : undefined;
  },
  encode(code, octets, at) {
    if (isSurrogate(code)) return 0;
    const size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    let rest = code;
    for (let place = size - 1; place > 0; place--, rest >>= 6) {
      octets[at + place] = 0x80 | (rest & 0x3f);
    }
    octets[at] = size === 1 ? rest : (0xff00 >> size) | rest;
    return size;
  },
};

function utf16(name: string, bigEndian: boolean): Encoding {
  const unitAt = ({ input, index }: Channel, offset: number): number =>
    bigEndian ? input.readUInt16BE(index + offset) : input.readUInt16LE(index + offset);
  const putUnit = (unit: number, octets: Buffer, at: number): number =>
    bigEndian ? octets.writeUInt16BE(unit, at) : octets.writeUInt16LE(unit, at);
  return {
    name,
    extendsAscii: false,
    decode(channel) {
      if (!channel.need(2)) return -1;
      const high = unitAt(channel, 0);
      if (!isSurrogate(high)) {
        channel.index += 2;
        return high;
      }
      if (high >= 0xdc00 || !channel.need(4)) return -2;
      const low = unitAt(channel, 2);
      if ((low & 0xfc00) !== 0xdc00) return -2;
      channel.index += 4;
      return 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff);
    },
    decodeAll: () => undefined,
    encode(code, octets, at) {
      if (isSurrogate(code)) return 0;
      if (code < 0x10000) return putUnit(code, octets, at) - at;
      putUnit(0xd800 + ((code - 0x10000) >> 10), octets, at);
      return putUnit(0xdc00 + (code & 0x3ff), octets, at + 2) - at;
    },
  };
}

export const UTF_16LE = utf16("UTF-16LE", false);
export const UTF_16BE = utf16("UTF-16BE", true);
/** Begins with a byte-order mark, and is little-endian unless that says otherwise. */
export const UTF_16 = utf16("UTF-16", false);

/** Octets below `limit` are their own codes, but for those from 128 on that `upper` lists. */
function singleOctet(name: string, limit: number, upper = ""): Encoding {
  const codeOf = (octet: number): number =>
    octet >= 0x80 && octet < 0x80 + upper.length ? upper.charCodeAt(octet - 0x80) : octet;
  return {
    name,
    extendsAscii: true,
    decode: (channel) =>
      channel.input[channel.index] < limit ? codeOf(channel.input[channel.index++]) : -1,
    decodeAll(octets, start, end) {
      const text = octets.toString("latin1", start, end);
      return (limit === 0x100 && upper === "") || !/[\x80-\xff]/.test(text) ? text : undefined;
    },
    encode(code, octets, at) {
      const plain = code < limit && codeOf(code) === code;
      const place = plain ? 0 : upper.indexOf(String.fromCodePoint(code));
      if (place < 0) return 0;
      octets[at] = plain ? code : 0x80 + place;
      return 1;
    },
  };
}

export const ASCII = singleOctet("US-ASCII", 0x80);
export const LATIN_1 = singleOctet("LATIN-1", 0x100);
/** As Windows does, it reads the five unassigned octets as control characters. */
export const WINDOWS_1252 = singleOctet(
  "WINDOWS-1252",
  0x100,
  "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ",
);
