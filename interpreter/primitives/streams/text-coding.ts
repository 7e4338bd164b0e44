/** Reading and writing characters on a channel, in an external format. */
import { Character, character } from "../../objects/character.ts";
import { arrayToList } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import { END_OF_FILE } from "../../objects/stream.ts";
import type { Value } from "../../objects/value.ts";
import { callLisp } from "../../runtime/errors.ts";
import type { Channel } from "./channel.ts";
import { UTF_16, UTF_8 } from "./encodings.ts";
import {
  BYTE_ORDER_MARKS,
  checkReplacement,
  type ExternalFormat,
  parseExternalFormat,
} from "./external-formats.ts";
import { NEWLINE } from "./lisp-stream.ts";

export const RETURN = 13;
const BYTE_ORDER_MARK = 0xfeff;

/** What the coding functions need of a stream. */
export interface TextChannel {
  readonly object: Value;
  readonly channel: Channel;
  format: ExternalFormat;
  useFormat(format: ExternalFormat): void;
  /** For messages: the file and, if it is known, the line being read. */
  place(reading: boolean): string;
}

/** At the start of the input, steps over a mark, and follows it if the format allows. */
export function skipByteOrderMark(stream: TextChannel): void {
  const { channel, format } = stream;
  for (const [encoding, mark] of BYTE_ORDER_MARKS) {
    const applies = format.detects || encoding === format.encoding;
    const isMark = (octet: number, place: number): boolean =>
      channel.need(place + 1) && channel.input[channel.index + place] === octet;
    if (!applies || !mark.every(isMark)) continue;
    channel.index += mark.length;
    if (encoding !== format.encoding) stream.useFormat({ ...format, encoding });
    return;
  }
}

/** The next character, before line ends are translated. */
function decodeCode(stream: TextChannel): number {
  const { channel } = stream;
  while (channel.need(1)) {
    const { encoding, replacement } = stream.format;
    const code = encoding.decode(channel);
    if (code >= 0) return code;
    const { index } = channel;
    const invalid = [...channel.input.subarray(index, index - code)];
    // The octets stay unread while the error is signalled, for another format to take them.
    const remedy =
      replacement === undefined
        ? callLisp(
            "signal-decoding-error",
            stream.object,
            stream.place(true),
            keyword(encoding.name),
            arrayToList(invalid),
          )
        : character(replacement);
    if (remedy !== null && !(remedy instanceof Character)) {
      stream.useFormat({ ...parseExternalFormat(remedy), lineEnd: stream.format.lineEnd });
      continue;
    }
    channel.index = Math.min(channel.limit, channel.index + invalid.length);
    if (remedy !== null) return remedy.code;
  }
  return END_OF_FILE;
}

export function decodeCharacter(stream: TextChannel): number {
  const code = decodeCode(stream);
  const { channel, format } = stream;
  if (code !== RETURN || format.lineEnd === "LF") return code;
  if (format.lineEnd === "CR") return NEWLINE;
  if (!channel.need(format.encoding.unit)) return code;
  const before = channel.position();
  if (format.encoding.decode(channel) === NEWLINE) return NEWLINE;
  channel.index -= channel.position() - before;
  return code;
}

/** Whether the buffer, which is not empty, has only the start of the next character or line end. */
export function isCutShort({ channel: { input, index, limit }, format }: TextChannel): boolean {
  if (index + LONGEST_CHARACTER <= limit) return false;
  let whole = true;
  const source = {
    input,
    index,
    need: (count: number): boolean => (whole &&= source.index + count <= limit),
  };
  if (format.encoding.decode(source) === RETURN && format.lineEnd === "CRLF")
    source.need(format.encoding.unit);
  return !whole;
}

/** The most octets that one character takes, with a mark before it or as a line end. */
export const LONGEST_CHARACTER = 8;

/** The caller has made room for `LONGEST_CHARACTER`. */
export function encodeCharacter(stream: TextChannel, code: number): void {
  const { channel } = stream;
  const { encoding, lineEnd, replacement } = stream.format;
  const put = (written: number): number => {
    const size = encoding.encode(written, channel.output, channel.pending);
    channel.pending += size;
    return size;
  };
  if (encoding === UTF_16 && channel.position() === 0) put(BYTE_ORDER_MARK);
  if (code === NEWLINE && lineEnd !== "LF") {
    put(RETURN);
    if (lineEnd === "CR") return;
  }
  if (put(code) > 0 || (replacement !== undefined && put(replacement) > 0)) return;
  const remedy = callLisp(
    "signal-encoding-error",
    stream.object,
    stream.place(false),
    keyword(encoding.name),
    character(code),
  );
  if (remedy === null) return;
  channel.makeRoom();
  encodeCharacter(stream, checkReplacement(remedy));
}

/** `undefined` if the format lacks one of the characters. */
export function encodedLength(format: ExternalFormat, text: string): number | undefined {
  const scratch = Buffer.alloc(4);
  const sizeOf = (code = 0): number => format.encoding.encode(code, scratch, 0);
  let length = 0;
  for (const letter of format.lineEnd === "CRLF" ? text.replaceAll("\n", "\r\n") : text) {
    const size = sizeOf(letter.codePointAt(0));
    if (size === 0 && format.replacement === undefined) return undefined;
    length += size || sizeOf(format.replacement);
  }
  return length;
}

/** Whether `Buffer` writes the text just as `encodeCharacter` would. */
export function isPlainUtf8({ encoding, lineEnd }: ExternalFormat, text: string): boolean {
  return encoding === UTF_8 && lineEnd === "LF" && !/[\ud800-\udfff]/.test(text);
}
