/**
 * Node's functions on paths, for names of any octets. In a name that is not UTF-8, each stray octet
 * is the lone surrogate #xDC00 plus that octet, which no valid name holds.
 */
import * as fs from "node:fs";
import { decodeOctets } from "../streams/encoding-table.ts";
import { UTF_8 } from "../streams/encodings.ts";

const ESCAPES = 0xdc00;
const ESCAPE = /([\udc80-\udcff])/u;

export function systemName(name: string): string | Buffer {
  if (name.isWellFormed()) return name;
  const pieces = name.split(ESCAPE);
  return Buffer.concat(
    pieces.map((piece, index) =>
      index % 2 === 0 ? Buffer.from(piece) : Buffer.of(piece.charCodeAt(0) - ESCAPES),
    ),
  );
}

function lispName(octets: Buffer): string {
  return decodeOctets(octets, UTF_8, (octet) => String.fromCharCode(ESCAPES + octet)) ?? "";
}

/** These two give `undefined` if there is no such file. */
export function statusOf(path: string): fs.Stats | undefined {
  return fs.statSync(systemName(path), { throwIfNoEntry: false });
}

export function linkStatusOf(path: string): fs.Stats | undefined {
  return fs.lstatSync(systemName(path), { throwIfNoEntry: false });
}

export function statSync(path: string): fs.Stats {
  return fs.statSync(systemName(path));
}

export function existsSync(path: string): boolean {
  return fs.existsSync(systemName(path));
}

export function accessSync(path: string, mode: number): void {
  fs.accessSync(systemName(path), mode);
}

export function openSync(path: string, flags: number, mode?: number): number {
  return fs.openSync(systemName(path), flags, mode);
}

export function unlinkSync(path: string): void {
  fs.unlinkSync(systemName(path));
}

export function renameSync(from: string, to: string): void {
  fs.renameSync(systemName(from), systemName(to));
}

/** Lets another process make the same folder meanwhile. */
export function makeFolder(path: string): void {
  fs.mkdirSync(systemName(path), { recursive: true });
}

export function realPath(path: string): string {
  const real = fs.realpathSync.native(systemName(path));
  return real.includes("\ufffd")
    ? lispName(fs.realpathSync.native(systemName(path), "buffer"))
    : real;
}

export interface FolderEntry {
  readonly name: string;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

export function listFolder(folder: string): FolderEntry[] {
  const path = systemName(folder);
  if (typeof path === "string") {
    const entries = fs.readdirSync(path, { withFileTypes: true });
    if (!entries.some(({ name }) => name.includes("\ufffd"))) return entries;
  }
  return fs.readdirSync(path, "buffer").map((octets) => {
    const name = lispName(octets);
    const status = linkStatusOf(`${folder}/${name}`);
    return {
      name,
      isDirectory: () => status?.isDirectory() ?? false,
      isSymbolicLink: () => status?.isSymbolicLink() ?? false,
    };
  });
}
