/** How characters are written as octets, and Unicode's ways. `encoding-table.ts` has them all. */
import { isUtf8 } from "node:buffer";

/** Octets to decode, of which those from `index` on are unread. A channel is one. */
export interface OctetSource {
  readonly input: Buffer;
  index: number;
  /** Says whether that many octets are unread, having waited for them. It may move `input`. */
  need(count: number): boolean;
}

export interface Encoding {
  /** The name of its keyword. */
  readonly name: string;
  /** The size of an ASCII character. Where it is 1, a character's first octet below 128 is it. */
  readonly unit: 1 | 2 | 4;
  /**
   * Takes the next character from a channel that has at least one octet. For invalid octets it
   * takes nothing, and gives their number, negated.
   */
  decode(channel: OctetSource): number;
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
  unit: 1,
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
  const unitAt = ({ input, index }: OctetSource, offset: number): number =>
    bigEndian ? input.readUInt16BE(index + offset) : input.readUInt16LE(index + offset);
  const putUnit = (unit: number, octets: Buffer, at: number): number =>
    bigEndian ? octets.writeUInt16BE(unit, at) : octets.writeUInt16LE(unit, at);
  return {
    name,
    unit: 2,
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

function ucs2(name: string, wide: Encoding): Encoding {
  return {
    ...wide,
    name,
    encode: (code, octets, at) => (code > 0xffff ? 0 : wide.encode(code, octets, at)),
  };
}

export const UCS_2LE = ucs2("UCS-2LE", UTF_16LE);
export const UCS_2BE = ucs2("UCS-2BE", UTF_16BE);

function utf32(name: string, bigEndian: boolean): Encoding {
  return {
    name,
    unit: 4,
    decode(channel) {
      if (!channel.need(4)) return -1;
      const { input, index } = channel;
      const code = bigEndian ? input.readUInt32BE(index) : input.readUInt32LE(index);
      if (code > 0x10ffff || isSurrogate(code)) return -4;
      channel.index += 4;
      return code;
    },
    decodeAll: () => undefined,
    encode(code, octets, at) {
      if (isSurrogate(code)) return 0;
      return (bigEndian ? octets.writeUInt32BE(code, at) : octets.writeUInt32LE(code, at)) - at;
    },
  };
}

export const UTF_32LE = utf32("UTF-32LE", false);
export const UTF_32BE = utf32("UTF-32BE", true);
