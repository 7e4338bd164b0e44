/**
 * Encodings that extend ASCII by a table. Node can decode most of them but encode none, so a table
 * is made, at its first use, by decoding everything that could be a character.
 */
import type { Encoding } from "./encodings.ts";

/** The octets of a character are one number here, with the first most significant. */
interface Table {
  readonly codes: Map<number, number>;
  readonly sequences: Map<number, number>;
}

type Entries = Iterable<readonly [sequence: number, text: string]>;

function sizeOf(sequence: number): number {
  return sequence < 0x100 ? 1 : sequence < 0x10000 ? 2 : 3;
}

/** Of two sequences for one character, the earlier is written. */
function makeTable(entries: Entries): Table {
  const table: Table = { codes: new Map(), sequences: new Map() };
  for (const [sequence, text] of entries) {
    const code = text.codePointAt(0) ?? 0;
    if (code < 0x80 || code === 0xfffd || text !== String.fromCodePoint(code)) continue;
    table.codes.set(sequence, code);
    if (!table.sequences.has(code)) table.sequences.set(code, sequence);
  }
  return table;
}

/** `sizeAfter` gives the size of the character that begins with an octet from 128 on. */
function tabled(name: string, entries: () => Entries, sizeAfter = (_: number) => 1): Encoding {
  let table: Table | undefined;
  return {
    name,
    unit: 1,
    decode(source) {
      let sequence = source.input[source.index];
      if (sequence < 0x80) return source.input[source.index++];
      const size = sizeAfter(sequence);
      if (!source.need(size)) return -1;
      if (size > 1) sequence = source.input.readUIntBE(source.index, size);
      const code = (table ??= makeTable(entries())).codes.get(sequence);
      if (code === undefined) return -1;
      source.index += size;
      return code;
    },
    decodeAll(octets, start, end) {
      const text = octets.toString("latin1", start, end);
      return /[\x80-\xff]/.test(text) ? undefined : text;
    },
    encode(code, octets, at) {
      const sequence = code < 0x80 ? code : (table ??= makeTable(entries())).sequences.get(code);
      return sequence === undefined ? 0 : octets.writeUIntBE(sequence, at, sizeOf(sequence)) - at;
    },
  };
}

function range(low: number, high: number): number[] {
  return Array.from({ length: high - low + 1 }, (_, index) => low + index);
}

/** Decodes all at once, with a newline after each, which is no part of any other character. */
function decodeEach(label: string, sequences: readonly number[]): Entries {
  const octets = Buffer.alloc(4 * sequences.length);
  let end = 0;
  for (const sequence of sequences) {
    end = octets.writeUInt8(10, octets.writeUIntBE(sequence, end, sizeOf(sequence)));
  }
  const texts = new TextDecoder(label).decode(octets.subarray(0, end)).split("\n");
  return sequences.map((sequence, index) => [sequence, texts[index]]);
}

function listed(first: number, letters: string): Entries {
  return [...letters].map((letter, index) => [first + index, letter]);
}

/** Every part of ISO 8859 has the control characters from 128 to 159. */
function iso8859(part: number, upper: () => Entries): Encoding {
  const controls = (): Entries => listed(0x80, String.fromCharCode(...range(0x80, 0x9f)));
  return tabled(`ISO-8859-${part}`, () => [...controls(), ...upper()]);
}

/** Where a part has no decoder of its own, a code page that agrees with it from 160 on. */
const ISO_LABELS: Partial<Record<number, string>> = { 9: "windows-1254", 11: "windows-874" };

const LATIN_10 =
  "\xa0ĄąŁ€„Š§š©Ș«Ź\xadźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚß" +
  "àáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ";

export function isoPart(part: number): Encoding {
  const label = ISO_LABELS[part] ?? `iso-8859-${part}`;
  return iso8859(part, () =>
    part === 16 ? listed(0xa0, LATIN_10) : decodeEach(label, range(0xa0, 0xff)),
  );
}

/** `label` is the name that `TextDecoder` knows. */
export function codePage(name: string, label: string): Encoding {
  return tabled(name, () => decodeEach(label, range(0x80, 0xff)));
}

export const ASCII = tabled("US-ASCII", () => []);

export const LATIN_1: Encoding = {
  name: "LATIN-1",
  unit: 1,
  decode: (source) => source.input[source.index++],
  decodeAll: (octets, start, end) => octets.toString("latin1", start, end),
  encode: (code, octets, at) => (code < 0x100 ? octets.writeUInt8(code, at) - at : 0),
};

/** As Windows does, it reads the five unassigned octets as control characters. */
export const WINDOWS_1252 = tabled("WINDOWS-1252", () =>
  listed(
    0x80,
    `€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ${String.fromCharCode(...range(0xa0, 0xff))}`,
  ),
);

/** `upper` has the character of each octet from 128 on, or U+FFFD where there is none. */
export function listedPage(name: string, upper: string): Encoding {
  return tabled(name, () => listed(0x80, upper));
}

function withEach(starts: readonly number[], low: number, high: number): number[] {
  const ends = range(low, high);
  return starts.flatMap((start) => ends.map((end) => start * 0x100 + end));
}

/** Windows reads six characters of JIS X 0208 as others. The standard's may be written too. */
function withJisSpellings(encoding: Encoding): Encoding {
  const [standard, windows] = ["〜‖−¢£¬", "～∥－￠￡￢"];
  return {
    ...encoding,
    encode(code, octets, at) {
      const place = standard.indexOf(String.fromCodePoint(code));
      const size = encoding.encode(code, octets, at);
      return size > 0 || place < 0 ? size : encoding.encode(windows.charCodeAt(place), octets, at);
    },
  };
}

export const SHIFT_JIS = withJisSpellings(
  tabled(
    "SHIFT_JIS",
    () => {
      // Rows 0xED and 0xEE repeat those from 0xFA on, which Windows writes.
      const rows = [...range(0x81, 0x9f), ...range(0xe0, 0xec), ...range(0xf0, 0xfc), 0xed, 0xee];
      return decodeEach("shift_jis", [...range(0xa1, 0xdf), ...withEach(rows, 0x40, 0xfc)]);
    },
    (first) => (first >= 0xa0 && first < 0xe0 ? 1 : 2),
  ),
);

export const EUC_JP = withJisSpellings(
  tabled(
    "EUC-JP",
    () => {
      // The rows from 0xF5 on repeat characters of the set behind 0x8F.
      const rows = [
        0x8e,
        ...range(0xa1, 0xf4),
        ...withEach([0x8f], 0xa1, 0xfe),
        ...range(0xf5, 0xfe),
      ];
      return decodeEach("euc-jp", withEach(rows, 0xa1, 0xfe));
    },
    (first) => (first === 0x8f ? 3 : 2),
  ),
);

/** An encoding in which all that is not ASCII takes two octets. */
export function doubleOctet(name: string, label: string): Encoding {
  return tabled(
    name,
    () => decodeEach(label, withEach(range(0x81, 0xfe), 0x40, 0xfe)),
    () => 2,
  );
}
