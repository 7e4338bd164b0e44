/**
 * The files of the built product. They stand in the folder `dist/`, or travel in an archive inside a
 * bundled application or a standalone program. Names are relative, as `modules/loop.js` is.
 */
import { isAscii } from "node:buffer";

export interface Distribution {
  /** The folder or file that holds them, for messages and stack traces. */
  readonly root: string;
  readonly packaging: "folder" | "bundle" | "program";
  /** `undefined` if there is no such file. */
  read(name: string): Buffer | undefined;
  /** The path of a real file or folder, for what the system must open. An archive unpacks it. */
  file(name: string): string;
  /** Loads Node's modules, and the npm packages that Cleat depends on. */
  readonly require: NodeJS.Require;
}

export function readText(distribution: Distribution, name: string): string {
  return decodeText(readBytes(distribution, name));
}

/** Code is nearly always ASCII, which needs no decoding. */
export function decodeText(bytes: Buffer): string {
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}

export function readBytes(distribution: Distribution, name: string): Buffer {
  const contents = distribution.read(name);
  if (contents !== undefined) return contents;
  throw new Error(`Cleat's file ${name} is missing from ${distribution.root}. Install it again.`);
}
