/** Between streams and the file descriptors that C functions give and take. */
import { fstatSync, readFileSync } from "node:fs";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { checkRange, stringDesignator } from "../../runtime/checks.ts";
import { typeError } from "../../runtime/errors.ts";
import { requireCapability } from "../../runtime/host.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { attempt, onFile } from "../pathnames/file-errors.ts";
import { pathnameFromNative } from "../pathnames/parsing.ts";
import { checkStream } from "./designators.ts";
import { parseExternalFormat } from "./external-formats.ts";
import { FileStream } from "./file-stream.ts";
import { SynonymStream } from "./forwarding-streams.ts";
import { streamError } from "./lisp-stream.ts";
import { elementsOf } from "./opening.ts";
import { standardInput } from "./standard-streams.ts";

function descriptorOf(value: Value): number {
  const stream = checkStream(value);
  stream.checkOpen();
  if (stream instanceof SynonymStream) return descriptorOf(stream.resolve().object);
  if (stream === standardInput) return 0;
  if ("descriptor" in stream && typeof stream.descriptor === "number") return stream.descriptor;
  return streamError(stream, "~s has no file descriptor.", value);
}

defineFunction("ext:file-stream-fd", "stream", descriptorOf, {
  documentation: "The file descriptor of a standard stream, or of one on a file or a socket.",
});

/** Node cannot ask for a descriptor's position, but Linux shows it. */
function positionOf(descriptor: number): number | undefined {
  const facts = attempt(() => readFileSync(`/proc/self/fdinfo/${descriptor}`, "latin1"));
  const found = /^pos:\s*(\d+)/.exec(facts ?? "");
  return found === null ? undefined : Number(found[1]);
}

defineFunction(
  "ext:make-stream-from-fd",
  "descriptor direction &key element-type external-format name buffering",
  (given: Value, direction: Value, type: Optional, externalFormat: Optional, label: Optional) => {
    requireCapability("files");
    const descriptor = checkRange(given, 0, 2 ** 31 - 1);
    const way = stringDesignator(direction);
    if (!["INPUT", "OUTPUT", "IO"].includes(way))
      typeError(direction, "(member :input :output :io)");
    const path = `/dev/fd/${descriptor}`;
    const pathname = pathnameFromNative(path);
    const options = {
      name: isTrue(label) ? stringDesignator(label ?? null) : `descriptor ${descriptor}`,
      input: way !== "OUTPUT",
      output: way !== "INPUT",
      format: parseExternalFormat(externalFormat ?? undefined),
      ...elementsOf(type ?? undefined),
    };
    const isFile = onFile("open", pathname, () => fstatSync(descriptor)).isFile();
    const position = isFile ? positionOf(descriptor) : undefined;
    const seekable = position !== undefined;
    const stream = new FileStream(
      pathname,
      { descriptor, seekable, path, created: false },
      options,
    );
    if (seekable) stream.channel.seek(position);
    return stream;
  },
  {
    documentation:
      "A stream on an open file descriptor, which closing the stream closes. DIRECTION is :INPUT, " +
      ":OUTPUT or :IO. Output is buffered until FINISH-OUTPUT, whatever BUFFERING is.",
  },
);
