/** What ASDF and `ql:install` need of the installer and its store. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { arrayToList } from "../../objects/cons.ts";
import { makeString } from "../../objects/string.ts";
import { T } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { nativePath, pathnameFromNative } from "../../primitives/pathnames/index.ts";
import { homeDirectory } from "../../primitives/pathnames/native.ts";
import { checkString } from "../../runtime/checks.ts";
import { simpleError } from "../../runtime/errors.ts";
import { host, requireCapability } from "../../runtime/host.ts";
import { defineFunction } from "../../runtime/primitives.ts";
import { boundary } from "../js/boundary.ts";
import { findLock, InstallError, readLock, releaseName, storeFolder, systemName } from "./store.ts";

function store(...parts: string[]): string {
  return join(storeFolder(homeDirectory()), ...parts);
}

function lockedPath(lock: string, name: string): string | undefined {
  try {
    for (const release of Object.values(readLock(lock).releases)) {
      const file = release.systemFiles.find((each) => systemName(each) === name);
      if (file !== undefined) return store("releases", releaseName(release), file);
    }
    return undefined;
  } catch (thrown) {
    if (!(thrown instanceof InstallError)) throw thrown;
    return simpleError("~a", thrown.message);
  }
}

defineFunction("script-pathname", "", () =>
  boundary.script === undefined ? null : pathnameFromNative(boundary.script),
);

defineFunction("nearest-lock-file", "file", (file: Value) => {
  requireCapability("files");
  const found = findLock(nativePath(file));
  return found === undefined ? null : pathnameFromNative(found);
});

// The .asd file of a primary system; T if LOCK names one that is not installed; or else NIL.
defineFunction("installed-definition", "name lock", (system: Value, lock: Value) => {
  requireCapability("files");
  const name = checkString(system);
  const locked = lock === null ? undefined : lockedPath(nativePath(lock), name);
  if (locked !== undefined) return existsSync(locked) ? pathnameFromNative(locked) : T;
  const note = store("systems", `${encodeURIComponent(name)}.txt`);
  const path = existsSync(note) ? store("releases", readFileSync(note, "utf8")) : undefined;
  return path !== undefined && existsSync(path) ? pathnameFromNative(path) : null;
});

// The program and its first arguments.
defineFunction("installer-command", "", () => {
  requireCapability("files");
  requireCapability("network");
  if (host.distribution.packaging !== "folder")
    simpleError("A bundle or a standalone program cannot install systems. Use cleat --install.");
  const words = [process.execPath, host.distribution.file("installer.js"), store()];
  return arrayToList(words.map((word) => makeString(word)));
});
