/** The functions on files (chapter 20), but for DIRECTORY. */
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { makeString } from "../../objects/string.ts";
import { T, toLispBoolean } from "../../objects/symbol.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { callLisp } from "../../runtime/errors.ts";
import { requireCapability } from "../../runtime/host.ts";
import { defineFunction, defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues, values } from "../../runtime/values.ts";
import { FileStream } from "../streams/file-stream.ts";
import { UNIX_EPOCH } from "../environment/time.ts";
import { mergedPathname, mergePathnames, toPathname } from "./designators.ts";
import { attempt, fileError, onFile } from "./file-errors.ts";
import {
  existsSync,
  linkStatusOf,
  makeFolder,
  realPath,
  renameSync,
  statSync,
  unlinkSync,
} from "./file-system.ts";
import { homeDirectory, nativeNamestring, nativePath, physicalPathname } from "./native.ts";
import { pathnameFromNative } from "./parsing.ts";
import type { Pathname } from "./pathname.ts";

/** The path of a file that is about to be used. */
export function accessiblePath(designator: Value): string {
  requireCapability("files");
  return nativePath(designator);
}

/** With links followed, but for one that leads nowhere. `undefined` if there is no such file. */
export function findTruename(given: string, followLink = true): Pathname | undefined {
  const path = given.length > 1 && given.endsWith("/") ? given.slice(0, -1) : given;
  const own = attempt(() => linkStatusOf(path));
  if (own === undefined) return undefined;
  return attempt(() => {
    const follows = followLink || !own.isSymbolicLink();
    const real = follows ? attempt(() => realPath(path)) : undefined;
    if (real !== undefined) {
      return pathnameFromNative(real, (own.isSymbolicLink() ? statSync(real) : own).isDirectory());
    }
    return pathnameFromNative(join(realPath(dirname(path)), basename(path)));
  });
}

export function truename(designator: Value): Pathname {
  const found = findTruename(accessiblePath(designator));
  return found ?? fileError("find", mergedPathname(designator), "no such file or directory");
}

defineFunction("truename", "filespec", truename);

defineFunction(
  "probe-file",
  "pathspec",
  (designator: Value) => findTruename(accessiblePath(designator)) ?? null,
);

defineFunction("file-write-date", "pathspec", (designator: Value) => {
  const path = accessiblePath(designator);
  const { mtimeMs } = onFile("find", mergedPathname(designator), () => statSync(path));
  return Math.floor(mtimeMs / 1000) + UNIX_EPOCH;
});

defineFunction("file-author", "pathspec", (designator: Value) => {
  const path = accessiblePath(designator);
  const { uid } = onFile("find", mergedPathname(designator), () => statSync(path));
  const account = attempt(() => readFileSync("/etc/passwd", "utf8"))
    ?.split("\n")
    .map((line) => line.split(":"))
    .find((fields) => fields[2] === String(uid));
  return account === undefined ? null : makeString(account[0]);
});

defineFunction("delete-file", "filespec", (designator: Value) => {
  const path = accessiblePath(designator);
  if (designator instanceof FileStream) designator.forgetFile();
  onFile("delete", mergedPathname(designator), () => unlinkSync(path));
  return T;
});

defineValuesFunction("rename-file", "filespec new-name", (designator: Value, newName: Value) => {
  const path = accessiblePath(designator);
  const original = mergedPathname(designator);
  const renamed = mergePathnames(toPathname(newName, original), original);
  const newPath = nativePath(renamed);
  const oldTruename = truename(designator);
  onFile("rename", original, () => renameSync(path, newPath));
  if (designator instanceof FileStream) designator.followRename(renamed, newPath);
  return values(renamed, oldTruename, findTruename(newPath) ?? physicalPathname(renamed));
});

defineValuesFunction(
  "ensure-directories-exist",
  "pathspec &key verbose",
  (designator: Value, verbose: Optional) => {
    requireCapability("files");
    const folder = physicalPathname(designator).with({ name: null, type: null, version: null });
    const missing: string[] = [];
    let path = nativeNamestring(folder) || ".";
    for (; !existsSync(path) && dirname(path) !== path; path = dirname(path)) missing.unshift(path);
    for (const level of missing) {
      if (isTrue(verbose)) callLisp("format", T, "~&Creating the directory ~a~%", level);
      onFile("create", folder, () => makeFolder(level));
    }
    return twoValues(designator, toLispBoolean(missing.length > 0));
  },
);

defineFunction("user-homedir-pathname", "&optional host", () =>
  pathnameFromNative(`${homeDirectory()}/`),
);
