/** OPEN, and opening source files. */
import { closeSync, constants, fchmodSync, fchownSync, readSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { keyword, lispSymbol } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import { parseForm } from "../../objects/template.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkString } from "../../runtime/checks.ts";
import { callLisp, simpleError, typeError } from "../../runtime/errors.ts";
import { toFunction } from "../../runtime/functions.ts";
import { requireCapability } from "../../runtime/host.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { defineVariable, symbolValue } from "../../runtime/variables.ts";
import { mergedPathname } from "../pathnames/designators.ts";
import { attempt, fileError, onFile, systemErrorOf } from "../pathnames/file-errors.ts";
import { accessSync, openSync, realPath, statusOf } from "../pathnames/file-system.ts";
import { nativePath } from "../pathnames/native.ts";
import type { Pathname } from "../pathnames/pathname.ts";
import { findByteFormat, OCTETS } from "./byte-formats.ts";
import type { ChannelOptions } from "./channel-stream.ts";
import { openSlowFile } from "./descriptors.ts";
import { UTF_16, UTF_16BE } from "./encodings.ts";
import { type ExternalFormat, parseExternalFormat } from "./external-formats.ts";
import { FileStream, type OpenFile } from "./file-stream.ts";
import { CHARACTER, DEFAULT } from "./lisp-stream.ts";
import { beginSource } from "./source-text.ts";

const { O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY, W_OK } = constants;

/** The name of the keyword, in lower case, or "nil". */
function choice<Name extends string>(value: Value, names: readonly Name[]): Name {
  const symbolOf = (name: string): Value => (name === "nil" ? null : keyword(name.toUpperCase()));
  const found = names.find((name) => value === symbolOf(name));
  if (found !== undefined) return found;
  const members = names.map((name) => (name === "nil" ? name : `:${name}`)).join(" ");
  return typeError(value, parseForm(`(member ${members})`));
}

const DIRECTIONS = ["input", "output", "io", "probe"] as const;
const IF_MISSING = ["error", "create", "nil"] as const;
const IF_EXISTS = [
  "error",
  "new-version",
  "rename",
  "rename-and-delete",
  "overwrite",
  "append",
  "supersede",
  "nil",
] as const;

interface Request {
  readonly pathname: Pathname;
  readonly path: string;
  readonly access: number;
  /** `undefined` if the file is only to be read. */
  readonly ifExists: (typeof IF_EXISTS)[number] | undefined;
  readonly ifMissing: (typeof IF_MISSING)[number];
}

/** Names for what is already open, and the kernel's own files: these cannot be replaced. */
const SPECIAL_PATH = /^\/(dev\/(std(in|out|err)$|fd\/)|proc\/|sys\/)/;

let replacementCount = 0;

/** Opens a new file beside the old one, which stays as it is until the stream is closed. */
function openReplacement({ pathname, path, access, ifExists }: Request, old: Stats): OpenFile {
  return onFile("replace", pathname, () => {
    accessSync(path, W_OK);
    const real = realPath(path);
    const unique = `${process.pid}-${replacementCount++}-${Math.random().toString(36).slice(2)}`;
    const temporary = join(dirname(real), `.cleat-${unique}.tmp`);
    const descriptor = openSync(temporary, access | O_CREAT | O_EXCL, 0o600);
    attempt(() => fchownSync(descriptor, old.uid, old.gid));
    attempt(() => fchmodSync(descriptor, old.mode));
    const keepsBackup = ifExists === "rename";
    return { descriptor, seekable: true, path: real, created: false, temporary, keepsBackup };
  });
}

function openExisting(request: Request, old: Stats): OpenFile | undefined {
  const { pathname, path, access, ifExists } = request;
  if (ifExists === "nil") return undefined;
  if (old.isDirectory()) return fileError("open", pathname, "it is a directory");
  if (ifExists === "error") {
    return fileError("create", pathname, "it exists, and :IF-EXISTS does not say what to do");
  }
  const replaces = ifExists !== undefined && ifExists !== "append" && ifExists !== "overwrite";
  const special = SPECIAL_PATH.test(path);
  if (replaces && old.isFile() && !special) return openReplacement(request, old);
  const mode = replaces ? O_TRUNC : ifExists === "append" && access === O_WRONLY ? O_APPEND : 0;
  const descriptor = onFile("open", pathname, () =>
    old.isFile() ? openSync(path, access | mode) : openSlowFile(path, access | mode, old.isFIFO()),
  );
  return { descriptor, seekable: old.isFile(), path, created: false };
}

function openFile(request: Request): OpenFile | undefined {
  const { pathname, path, access, ifExists, ifMissing } = request;
  const old = attempt(() => statusOf(path));
  if (old !== undefined) return openExisting(request, old);
  if (ifMissing === "nil") return undefined;
  const exclusive = ifExists === "error" || ifExists === "nil" ? O_EXCL : 0;
  const appends = ifExists === "append" && access === O_WRONLY ? O_APPEND : 0;
  const flags = access | appends | (ifMissing === "create" ? O_CREAT | exclusive : 0);
  const descriptor = onFile("open", pathname, () => {
    try {
      return openSync(path, flags);
    } catch (thrown) {
      // Another process has just made it.
      if (ifExists === "nil" && systemErrorOf(thrown).code === "EEXIST") return undefined;
      throw thrown;
    }
  });
  if (descriptor === undefined) return undefined;
  // A log that is appended to is never removed, as others may be writing it too.
  const created = ifExists !== undefined && ifExists !== "append";
  return { descriptor, seekable: true, path, created };
}

export function elementsOf(type: Optional): Pick<ChannelOptions, "characters" | "bytes"> {
  if (type === DEFAULT) return { characters: true, bytes: OCTETS };
  const common = type === undefined || type === CHARACTER || type === lispSymbol("base-char");
  const bytes = common ? undefined : findByteFormat(type);
  if (!common && bytes === undefined && callLisp("subtypep", type, CHARACTER) === null) {
    simpleError("A file holds characters or a bounded range of integers, not ~s.", type);
  }
  return { characters: bytes === undefined, bytes };
}

/** What is added to a UTF-16 file must have the byte order of what is there. */
function formatForAppending(format: ExternalFormat, path: string): ExternalFormat {
  if (format.encoding !== UTF_16) return format;
  const mark = Buffer.alloc(2);
  attempt(() => {
    const descriptor = openSync(path, O_RDONLY);
    attempt(() => readSync(descriptor, mark, 0, 2, 0));
    closeSync(descriptor);
  });
  return mark.readUInt16BE() === 0xfeff ? { ...format, encoding: UTF_16BE } : format;
}

export interface OpenOptions {
  readonly direction?: Optional;
  readonly elementType?: Optional;
  readonly ifExists?: Optional;
  readonly ifDoesNotExist?: Optional;
  readonly externalFormat?: Optional;
  /** A Lisp function from the path of a file that is only to be read, to the path to open. */
  readonly redirector?: Value;
}

/** The redirector of OPEN. A standalone program holds some files by it. */
const INPUT_REDIRECTOR = defineVariable("*input-redirector*", null);

function pathToOpen(pathname: Pathname, redirector: Value): string {
  const path = nativePath(pathname);
  return redirector === null ? path : checkString(toFunction(redirector)(makeString(path)));
}

export function openStream(designator: Value, options: OpenOptions): FileStream | null {
  requireCapability("files");
  const pathname = mergedPathname(designator);
  const direction =
    options.direction === undefined ? "input" : choice(options.direction, DIRECTIONS);
  const path = pathToOpen(pathname, direction === "input" ? (options.redirector ?? null) : null);
  const input = direction === "input" || direction === "io";
  const output = direction === "output" || direction === "io";
  const given =
    options.ifExists === undefined || !output ? "error" : choice(options.ifExists, IF_EXISTS);
  const ifExists = output ? given : undefined;
  const creates = output && ifExists !== "append" && ifExists !== "overwrite";
  const usual = direction === "probe" ? "nil" : creates ? "create" : "error";
  const { ifDoesNotExist } = options;
  const ifMissing = ifDoesNotExist === undefined ? usual : choice(ifDoesNotExist, IF_MISSING);
  const elements = elementsOf(options.elementType);
  let format = parseExternalFormat(options.externalFormat);
  const access = output ? (input ? O_RDWR : O_WRONLY) : O_RDONLY;
  const file = openFile({ pathname, path, access, ifExists, ifMissing });
  if (file === undefined) return null;
  if (ifExists === "append" && file.seekable) format = formatForAppending(format, path);
  const stream = new FileStream(pathname, file, { name: path, input, output, format, ...elements });
  if (direction === "probe") stream.close();
  else if (ifExists === "append") stream.setPosition("end");
  return stream;
}

defineFunction(
  "open",
  "filespec &key direction element-type if-exists if-does-not-exist external-format",
  (
    designator: Value,
    direction: Optional,
    elementType: Optional,
    ifExists: Optional,
    ifDoesNotExist: Optional,
    externalFormat: Optional,
  ) =>
    openStream(designator, {
      direction,
      elementType,
      ifExists,
      ifDoesNotExist,
      externalFormat,
      redirector: symbolValue(INPUT_REDIRECTOR),
    }),
);

/** Reads the file as its clean twin would be read, whatever its mark and its line ends. */
export function openSourceFile(designator: Value, externalFormat: Optional): FileStream {
  const stream =
    openStream(designator, { externalFormat }) ??
    fileError("open", designator, "no such file or directory");
  try {
    beginSource(stream);
    return stream;
  } catch (thrown) {
    stream.close();
    throw thrown;
  }
}
