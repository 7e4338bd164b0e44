/** Loading the native addons and the client libraries, each when it is first needed. */
import { join } from "node:path";
import type { LibraryHandle } from "koffi";
import { loadAddon } from "../../interpreter/api.ts";
import { Fault } from "./driver.ts";

export type Koffi = typeof import("koffi");
/** An address in C's memory, where NULL is `null`. */
export type Pointer = bigint;

export function libraryFault(message: string): never {
  throw new Fault("library", message);
}

export function loadKoffi(): Koffi {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return loadAddon("koffi", (): Koffi => require("koffi"), libraryFault);
}

export interface ClientLibrary {
  readonly title: string;
  /** File names to try, by `process.platform`; `linux` serves for any other. */
  readonly files: Readonly<Record<string, readonly string[]>>;
  /** What to install. */
  readonly packages: string;
}

export function loadClientLibrary(
  koffi: Koffi,
  { title, files, packages }: ClientLibrary,
  folders: readonly string[],
): LibraryHandle {
  const names = files[process.platform] ?? files.linux;
  const inFolders = folders.flatMap((folder) => names.map((name) => join(folder, name)));
  for (const candidate of [...inFolders, ...names]) {
    try {
      return koffi.load(candidate);
    } catch {
      // The next name may be there.
    }
  }
  throw new Fault(
    "library",
    `The ${title} client library was not found (tried ${names.join(", ")}). ` +
      `Install ${packages}, or give its folder to clsql:push-library-path.`,
  );
}
