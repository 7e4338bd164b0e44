/** What ASDF and UIOP need of the file system, beyond the standard's functions. */
import {
  accessSync,
  constants,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmdirSync,
  rmSync,
  statSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { STAMP_PREFIX, stampLine } from "../../compiler/linking/file-format.ts";
import { arrayToList } from "../../objects/cons.ts";
import { makeString } from "../../objects/string.ts";
import type { Value } from "../../objects/value.ts";
import { checkString, listToArray } from "../../runtime/checks.ts";
import { host, onShutdown } from "../../runtime/host.ts";
import { checkInterrupts } from "../../runtime/interrupts.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { attempt, onFile } from "../../primitives/pathnames/file-errors.ts";
import { accessiblePath } from "../../primitives/pathnames/files.ts";
import { mergedPathname, pathnameFromNative } from "../../primitives/pathnames/index.ts";
import { canBorrowFile, choosesByLisp } from "../../reader/borrowing.ts";
import { nodeModule } from "../../runtime/node-modules.ts";

defineFunction("build-stamp", "", () => makeString(stampLine().slice(STAMP_PREFIX.length)));

defineFunction("unique-token", "", () =>
  makeString(nodeModule("node:crypto").randomBytes(8).toString("hex")),
);

function digest(data: string | Buffer): Value {
  return makeString(nodeModule("node:crypto").createHash("sha1").update(data).digest("hex"));
}

defineFunction("strings-digest", "strings", (strings: Value) =>
  digest(listToArray(strings).map(checkString).join("\0")),
);

// NIL if there is nothing to read. A directory's digest is that of the names in it.
defineFunction("file-digest", "file", (file: Value) => {
  const path = accessiblePath(file);
  const data = attempt(() => {
    const status = statSync(path);
    if (status.isDirectory()) return readdirSync(path).join("\0");
    return status.isFile() ? readFileSync(path) : undefined;
  });
  return data === undefined ? null : digest(data);
});

// In whole milliseconds, or NIL.
defineFunction("file-modification-time", "file", (file: Value) => {
  const path = accessiblePath(file);
  return attempt(() => Math.floor(statSync(path).mtimeMs)) ?? null;
});

// The files whose names end in SUFFIX, shallowest first. Links are followed, but never in a circle.
defineFunction(
  "files-in-tree",
  "directory suffix excluded",
  (directory: Value, suffix: Value, excluded: Value) => {
    const ending = checkString(suffix);
    const skipped = new Set(listToArray(excluded).map(checkString));
    const root = accessiblePath(directory);
    const folders = new Set([attempt(() => realpathSync.native(root)) ?? root]);
    const found: Value[] = [];
    for (const folder of folders) {
      checkInterrupts();
      for (const entry of attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
        const path = join(folder, entry.name);
        const target = entry.isSymbolicLink() ? attempt(() => statSync(path)) : entry;
        if (target?.isFile() === true && entry.name.endsWith(ending)) {
          found.push(pathnameFromNative(path));
        } else if (target?.isDirectory() === true && !skipped.has(entry.name)) {
          folders.add(target === entry ? path : (attempt(() => realpathSync.native(path)) ?? path));
        }
      }
    }
    return arrayToList(found);
  },
);

// DIRECTORY if it can be created and written, or else a temporary one that goes at exit.
defineFunction("writable-directory", "directory", (directory: Value) => {
  const path = accessiblePath(directory);
  const writable = attempt(() => {
    mkdirSync(path, { recursive: true });
    accessSync(path, constants.W_OK);
    return directory;
  });
  if (writable !== undefined) return writable;
  const prefix = join(nodeModule("node:os").tmpdir(), "cleat-cache-");
  const temporary = onFile("create", mergedPathname(directory), () => mkdtempSync(prefix));
  onShutdown(() => rmSync(temporary, { recursive: true, force: true }));
  return pathnameFromNative(temporary, true);
});

defineFunction("remove-directory", "directory recursive", (directory: Value, recursive: Value) => {
  const path = resolve(accessiblePath(directory));
  onFile("delete", mergedPathname(directory), () =>
    recursive === null ? rmdirSync(path) : rmSync(path, { recursive: true }),
  );
  return null;
});

defineFunction("process-directory", "", () => pathnameFromNative(process.cwd(), true));

defineFunction("distributed-file", "name", (name: Value) =>
  pathnameFromNative(host.distribution.file(checkString(name))),
);

// Whether Cleat has all the names of ECL's that the file uses.
definePredicate("chooses-by-lisp-p", "file", (file: Value) => {
  const path = accessiblePath(file);
  return attempt(() => choosesByLisp(path)) === true;
});

definePredicate("borrowable-file-p", "file", (file: Value) => {
  const path = accessiblePath(file);
  return attempt(() => canBorrowFile(path, "ecl")) === true;
});
