/** DIRECTORY: the files that a wild pathname matches. */
import { resolve } from "node:path";
import { arrayToList } from "../../objects/cons.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { requireCapability } from "../../runtime/host.ts";
import { checkInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { attempt, fileError } from "./file-errors.ts";
import { type FolderEntry, listFolder, realPath, statSync } from "./file-system.ts";
import { findTruename } from "./files.ts";
import { componentMatches } from "./matching.ts";
import { nativeLevel, nativeNamestring, physicalPathname } from "./native.ts";
import { pathnameFromNative } from "./parsing.ts";
import {
  ABSOLUTE,
  BACK,
  isWildWord,
  type Pathname,
  UP,
  WILD_INFERIORS,
  type Word,
} from "./pathname.ts";

// A folder here is a path that ends in a slash.

function entriesOf(folder: string): FolderEntry[] {
  checkInterrupts();
  return attempt(() => listFolder(folder)) ?? [];
}

function subfolders(folder: string, followLinks: boolean): string[] {
  const leadsToFolder = (entry: FolderEntry): boolean =>
    entry.isSymbolicLink() && attempt(() => statSync(folder + entry.name).isDirectory()) === true;
  return entriesOf(folder)
    .filter((entry) => entry.isDirectory() || (followLinks && leadsToFolder(entry)))
    .map((entry) => entry.name);
}

/** The folders and all below them, each once, however links join them. */
function withInferiors(roots: readonly string[], followLinks: boolean): string[] {
  const found = new Map<string, string>();
  const waiting = [...roots];
  for (const folder of waiting) {
    const real = attempt(() => realPath(folder));
    if (real === undefined || found.has(real)) continue;
    found.set(real, folder);
    for (const name of subfolders(folder, followLinks)) waiting.push(`${folder}${name}/`);
  }
  return [...found.values()];
}

function descend(folders: readonly string[], level: Word, followLinks: boolean): string[] {
  if (level === WILD_INFERIORS) return withInferiors(folders, followLinks);
  if (!isWildWord(level)) return folders.map((folder) => `${folder}${nativeLevel(level)}/`);
  return folders.flatMap((folder) =>
    subfolders(folder, true)
      .filter((name) => componentMatches(name, level))
      .map((name) => `${folder}${name}/`),
  );
}

function matchingFiles(folder: string, { name, type }: Pathname): string[] {
  return entriesOf(folder)
    .filter((entry) => {
      const file = pathnameFromNative(entry.name);
      // A pattern with no type, such as "*", matches only what has none.
      const typeMatches = type === null ? file.type === null : componentMatches(file.type, type);
      return typeMatches && componentMatches(file.name, name);
    })
    .map((entry) => folder + entry.name);
}

function matchingPaths(wildcard: Pathname, followLinks: boolean): string[] {
  const levels = wildcard.directory ?? [];
  const climbsFromNowhere = (word: Word, place: number): boolean =>
    (word === UP || word === BACK) &&
    (levels[place - 1] === ABSOLUTE || levels[place - 1] === WILD_INFERIORS);
  if (levels.some(climbsFromNowhere)) fileError("list", wildcard, "/ and **/ have no parent");
  const firstWild = levels.findIndex(isWildWord);
  const fixed = firstWild < 0 ? levels.length : firstWild;
  const root = wildcard.with({
    directory: levels.slice(0, fixed),
    name: null,
    type: null,
    version: null,
  });
  let folders = [nativeNamestring(root) || "./"];
  for (const level of levels.slice(fixed)) folders = descend(folders, level, followLinks);
  const file = wildcard.with({ device: null, directory: null, version: null });
  if (file.isWild() || (file.name === null && file.type !== null)) {
    return folders.flatMap((folder) => matchingFiles(folder, file));
  }
  return folders.map((folder) => folder + nativeNamestring(file));
}

/** The file as the pattern reached it, in the form of a directory if it leads to one. */
function findUnresolved(path: string): Pathname | undefined {
  if (findTruename(path, false) === undefined) return undefined;
  const isFolder = attempt(() => statSync(path).isDirectory()) === true;
  return pathnameFromNative(resolve(path), isFolder);
}

defineFunction(
  "directory",
  "pathspec &key resolve-symlinks",
  (designator: Value, resolveSymlinks: Optional) => {
    requireCapability("files");
    const followLinks = resolveSymlinks !== null;
    const found = new Map<string, Pathname>();
    for (const path of matchingPaths(physicalPathname(designator), followLinks)) {
      const file = followLinks ? findTruename(path) : findUnresolved(path);
      if (file !== undefined) found.set(nativeNamestring(file), file);
    }
    const sorted = [...found].sort(([left], [right]) => (left < right ? -1 : 1));
    return arrayToList(sorted.map(([, file]) => file));
  },
  { returns: "list" },
);
