/** Program text, however it was saved. */
import type { ChannelStream } from "./channel-stream.ts";
import { UTF_16BE, UTF_16LE } from "./encodings.ts";
import type { ExternalFormat } from "./external-formats.ts";
import { NEWLINE } from "./lisp-stream.ts";
import { RETURN, skipByteOrderMark } from "./text-coding.ts";

/** Source begins with ASCII and holds no nulls, which shows what a data file would not. */
function detectSourceFormat(stream: ChannelStream): ExternalFormat {
  const { channel, format } = stream;
  const start = channel.input.subarray(channel.index, channel.limit);
  const unmarked = format.detects && channel.position() === 0 && start.length > 1;
  let { encoding } = format;
  if (unmarked && (start[0] === 0) !== (start[1] === 0)) {
    encoding = start[0] === 0 ? UTF_16BE : UTF_16LE;
  }
  const onlyReturns = start.includes(RETURN) && !start.includes(NEWLINE);
  const lineEnd = onlyReturns || format.lineEnd === "CR" ? "CR" : "CRLF";
  return { ...format, encoding, lineEnd };
}

/** Steps over a first line that starts with `#!`. */
function skipInterpreterLine(stream: ChannelStream): void {
  const { channel } = stream;
  const { encoding } = stream.format;
  const marker = Buffer.alloc(8);
  const size = encoding.encode(0x23, marker, 0);
  encoding.encode(0x21, marker, size);
  const present =
    channel.need(size * 2) &&
    marker.compare(channel.input, channel.index, channel.index + size * 2, 0, size * 2) === 0;
  if (present) stream.readLine();
}

/** Makes a stream that has not been read yet give what its clean twin would. */
export function beginSource(stream: ChannelStream): void {
  skipByteOrderMark(stream);
  stream.channel.need(2);
  stream.useFormat(detectSourceFormat(stream));
  skipInterpreterLine(stream);
}
