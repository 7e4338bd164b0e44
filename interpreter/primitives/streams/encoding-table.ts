/** The one table of encodings, for streams and C strings, and the conversion of whole texts. */
import { isKeyword } from "../../objects/package.ts";
import type { Value } from "../../objects/value.ts";
import {
  type Encoding,
  UCS_2BE,
  UCS_2LE,
  UTF_16,
  UTF_16BE,
  UTF_16LE,
  UTF_32BE,
  UTF_32LE,
  UTF_8,
} from "./encodings.ts";
import { DOS_PAGES, KOI8_U } from "./listed-pages.ts";
import {
  ASCII,
  codePage,
  doubleOctet,
  EUC_JP,
  isoPart,
  LATIN_1,
  listedPage,
  SHIFT_JIS,
  WINDOWS_1252,
} from "./national-encodings.ts";

/** An encoding, and its other names. */
type Row = readonly [Encoding, ...string[]];

/** The parts of ISO 8859 that are Latin-2, Latin-3 and so on. */
const LATIN_PARTS = [2, 3, 4, 9, 10, 13, 14, 15, 16];

function windows(encoding: Encoding, page: number): Row {
  return [encoding, `CP${page}`, `WINDOWS-CP${page}`];
}

function makeRows(): Row[] {
  return [
    [ASCII, "ASCII"],
    [LATIN_1, "ISO-8859-1", "PASSTHROUGH"],
    [UTF_8],
    [UTF_16],
    [UTF_16LE],
    [UTF_16BE],
    [UCS_2LE, "UCS-2"],
    [UCS_2BE],
    [UTF_32LE, "UCS-4LE"],
    [UTF_32BE, "UCS-4BE"],
    ...LATIN_PARTS.map((part, index): Row => [isoPart(part), `LATIN-${index + 2}`]),
    ...[5, 6, 7, 8, 11].map((part): Row => [isoPart(part)]),
    windows(WINDOWS_1252, 1252),
    ...[874, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258].map((page) =>
      windows(codePage(`WINDOWS-${page}`, `windows-${page}`), page),
    ),
    ...Object.entries(DOS_PAGES).map(([page, upper]): Row => [
      listedPage(`CP${page}`, upper),
      `DOS-CP${page}`,
    ]),
    [codePage("CP866", "ibm866"), "DOS-CP866", "IBM866"],
    [codePage("KOI8-R", "koi8-r")],
    [listedPage("KOI8-U", KOI8_U)],
    [codePage("MAC-ROMAN", "macintosh"), "MACINTOSH"],
    [codePage("X-MAC-CYRILLIC", "x-mac-cyrillic")],
    [SHIFT_JIS, "SJIS", "CP932", "WINDOWS-CP932", "WINDOWS-31J"],
    [EUC_JP],
    [doubleOctet("EUC-KR", "euc-kr")],
    [doubleOctet("GBK", "gbk"), "CP936", "WINDOWS-CP936", "GB2312", "EUC-CN"],
    [doubleOctet("BIG5", "big5"), "CP950", "WINDOWS-CP950"],
  ];
}

let rows: Row[] | undefined;
let byName: Map<string, Encoding> | undefined;

const bare = (name: string): string => name.replace(/[-_]/g, "");

export function encodingNames(): string[] {
  return (rows ??= makeRows()).flatMap(([{ name }, ...others]) => [name, ...others]);
}

/** The encoding that a keyword names, with or without its hyphens. */
export function encodingNamed(designator: Value): Encoding | undefined {
  if (!isKeyword(designator)) return undefined;
  if (designator.name === UTF_8.name) return UTF_8;
  byName ??= new Map(
    (rows ??= makeRows()).flatMap(([encoding, ...others]) =>
      [encoding.name, ...others].map((name) => [bare(name), encoding]),
    ),
  );
  return byName.get(bare(designator.name));
}

/** The octets of the text, or the code of the first character that the encoding lacks. */
export function encodeText(text: string, encoding: Encoding): Uint8Array | number {
  if (encoding === UTF_8 && text.isWellFormed()) return Buffer.from(text);
  const octets = Buffer.allocUnsafe(4 * text.length);
  let end = 0;
  for (const letter of text) {
    const code = letter.codePointAt(0) ?? 0;
    const size = encoding.encode(code, octets, end);
    if (size === 0) return code;
    end += size;
  }
  return octets.subarray(0, end);
}

/** Each invalid octet becomes what `mend` gives. Without that, it makes the result `undefined`. */
export function decodeOctets(
  octets: Uint8Array,
  encoding: Encoding,
  mend?: (octet: number) => string,
): string | undefined {
  const input = Buffer.from(octets.buffer, octets.byteOffset, octets.length);
  const whole = encoding.decodeAll(input, 0, input.length);
  if (whole !== undefined) return whole;
  const source = { input, index: 0, need: (count: number) => source.index + count <= input.length };
  let text = "";
  while (source.index < input.length) {
    const code = encoding.decode(source);
    if (code >= 0) text += String.fromCodePoint(code);
    else if (mend === undefined) return undefined;
    else text += mend(input[source.index++]);
  }
  return text;
}
