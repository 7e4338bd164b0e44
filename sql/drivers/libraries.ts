/** Loading the native addons and the client libraries, each when it is first needed. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { LibraryHandle } from "koffi";
import { checkWholeLibrary, loadAddon } from "../../interpreter/api.ts";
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

/** The file that each client library came from, by its title. */
export const loadedFiles = new Map<string, string>();

export function loadClientLibrary(
  koffi: Koffi,
  { title, files, packages }: ClientLibrary,
  folders: readonly string[],
): LibraryHandle {
  const names = files[process.platform] ?? files.linux;
  const inFolders = folders.flatMap((folder) => names.map((name) => join(folder, name)));
  let damage: string | undefined;
  for (const candidate of [...inFolders.filter((file) => existsSync(file)), ...names]) {
    try {
      checkWholeLibrary(candidate);
      const library = koffi.load(candidate);
      loadedFiles.set(title, candidate);
      return library;
    } catch (thrown) {
      const reason = thrown instanceof Error ? thrown.message : String(thrown);
      // A library that the user's own folder has is not passed over for the system's.
      if (inFolders.includes(candidate)) libraryFault(cannotLoad(title, candidate, reason));
      if (!isAbsence(reason, candidate)) damage ??= cannotLoad(title, candidate, reason);
    }
  }
  return libraryFault(
    damage ??
      `The ${title} client library was not found (tried ${names.join(", ")}). ` +
        `Install ${packages}, or give its folder to clsql:push-library-path.`,
  );
}

function cannotLoad(title: string, file: string, reason: string): string {
  return `The ${title} client library ${file} could not be loaded: ${reason}`;
}

/** Whether the loader missed the file itself, rather than something that the file needs. */
function isAbsence(reason: string, file: string): boolean {
  if (process.platform === "win32") return /could not be found/i.test(reason);
  const missed = /([^\s:]+): cannot open shared object/.exec(reason)?.[1] ?? file;
  return (
    /no such file/i.test(reason) && !/needed by/.test(reason) && [file, "library"].includes(missed)
  );
}
