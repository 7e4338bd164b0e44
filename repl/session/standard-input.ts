/** `process.stdin` for the program's JavaScript. A worker's own is always empty. */
import { createReadStream, fstatSync } from "node:fs";
import type { Readable } from "node:stream";
import { api, streams } from "./lisp.ts";

function openDescriptor(): Readable {
  const load = api.host.distribution.require;
  const { ReadStream, isatty }: typeof import("node:tty") = load("node:tty");
  const { Socket }: typeof import("node:net") = load("node:net");
  const status = fstatSync(0);
  if (!isatty(0) && !status.isFIFO() && !status.isSocket())
    return createReadStream("", { fd: 0, autoClose: false });
  // Until the program reads, the input stays Lisp's.
  const options = { fd: 0, readable: true, writable: false, manualStart: true };
  const socket = isatty(0) ? new ReadStream(0) : new Socket(options);
  // As with Node's own, one that is paused does not keep the process alive.
  return socket.on("pause", () => socket.unref()).on("resume", () => socket.ref());
}

/** It starts with what Lisp has buffered and not yet read. */
export function openStandardInput(): Readable {
  const stream = openDescriptor();
  const { _read: read } = stream;
  stream._read = (size): void => {
    stream._read = read;
    const { channel } = streams.standardInput;
    const unread = Buffer.from(channel.input.subarray(channel.index, channel.limit));
    channel.index = channel.limit;
    if (unread.length > 0) stream.push(unread);
    else stream._read(size);
  };
  return Object.assign(stream, { fd: 0 });
}
