/** The files of shared libraries, before the system's loader sees them. */
import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { basename, join } from "node:path";

/** Where the loader usually looks, in its order. */
export function libraryFolders(): string[] {
  const machine = { x64: "x86_64", arm64: "aarch64", ia32: "i386" }[String(process.arch)];
  return [
    ...(process.env.LD_LIBRARY_PATH?.split(":").filter((folder) => folder !== "") ?? []),
    ...["/usr/local/lib", `/usr/lib/${machine}-linux-gnu`, "/usr/lib64", "/usr/lib", "/lib"],
  ].filter((folder) => existsSync(folder));
}

/** An ELF file of 64 bits, little-endian, and the places in its header and its table of segments. */
const ELF = { magic: "\x7fELF\x02\x01", size: 64, table: 32, entrySize: 54, entries: 56 };
const SEGMENT = { size: 56, start: 8, length: 32 };

/** Where the last segment ends. For any other kind of file it is 0. */
function neededSize(descriptor: number): number {
  const read = (position: number, size: number): Buffer => {
    const octets = Buffer.alloc(size);
    readSync(descriptor, octets, 0, size, position);
    return octets;
  };
  const offset = (octets: Buffer, at: number): number => Number(octets.readBigUInt64LE(at));
  const header = read(0, ELF.size);
  if (!header.toString("latin1").startsWith(ELF.magic)) return 0;
  let end = 0;
  for (let index = 0; index < header.readUInt16LE(ELF.entries); index++) {
    const at = offset(header, ELF.table) + index * header.readUInt16LE(ELF.entrySize);
    const segment = read(at, SEGMENT.size);
    const length = offset(segment, SEGMENT.length);
    if (length > 0) end = Math.max(end, offset(segment, SEGMENT.start) + length);
  }
  return end;
}

function sizesOf(file: string): [actual: number, needed: number] {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    return [fstatSync(descriptor).size, neededSize(descriptor)];
  } catch {
    // The loader says what is wrong with such a file.
    return [0, 0];
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Throws for a library that is cut short: the loader would map it, and the process die of SIGBUS. */
export function checkWholeLibrary(name: string): void {
  const places = basename(name) === name ? libraryFolders().map((at) => join(at, name)) : [name];
  const file = places.find((place) => existsSync(place));
  const [actual, needed] = file === undefined ? [0, 0] : sizesOf(file);
  if (actual < needed)
    throw new Error(`${file} is cut short: it has ${actual} bytes, of at least ${needed}`);
}
