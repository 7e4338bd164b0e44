/** From pathnames to the paths that the operating system takes. */
import type { Value } from "../../objects/value.ts";
import { errorOfType } from "../../runtime/errors.ts";
import { nodeModule } from "../../runtime/node-modules.ts";
import { defaultsOf, mergedPathname, mergePathnames } from "./designators.ts";
import { translateLogicalPathname } from "./matching.ts";
import { ABSOLUTE, HOME, isPresent, type Pathname, type Word } from "./pathname.ts";

export function homeDirectory(): string {
  return nodeModule("node:os").homedir().replace(/\/$/, "");
}

/** The physical pathname of a designator, merged with the defaults. */
export function physicalPathname(designator: Value): Pathname {
  const merged = mergedPathname(designator);
  if (merged.host === null) return merged;
  const translated = translateLogicalPathname(merged);
  const defaults = defaultsOf(undefined);
  return defaults.host === null ? mergePathnames(translated, defaults) : translated;
}

export function nativeLevel(word: Word): string {
  return typeof word === "string" ? word : word === HOME ? homeDirectory() : "..";
}

/** The path of a physical pathname as it stands, without merging. */
export function nativeNamestring(pathname: Pathname): string {
  const { device, directory, name, type } = pathname;
  if (pathname.isWild()) {
    const message = "~s has wildcards, so it does not name one file.";
    errorOfType("file-error", { pathname }, message, pathname);
  }
  const levels = directory?.slice(1) ?? [];
  const path =
    (typeof device === "string" ? `${device}:` : "") +
    (directory?.[0] === ABSOLUTE && levels[0] !== HOME ? "/" : "") +
    levels.map((word) => `${nativeLevel(word)}/`).join("") +
    (isPresent(name) ? nativeLevel(name) : "") +
    (isPresent(type) ? `.${nativeLevel(type)}` : "");
  if (path.includes("\0")) {
    errorOfType("file-error", { pathname }, "A file name cannot hold a null character.");
  }
  return path;
}

/** The path of a pathname designator, merged and translated. */
export function nativePath(designator: Value): string {
  return nativeNamestring(physicalPathname(designator)) || ".";
}
