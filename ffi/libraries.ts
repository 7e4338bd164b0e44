/** Loading shared libraries, and finding symbols in them. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { LibraryHandle } from "koffi";
import {
  checkString,
  checkWholeLibrary,
  continuableError,
  callLisp,
  defineFunction,
  definePredicate,
  host,
  isString,
  libraryFolders,
  requireCapability,
  nativePath,
  stringText,
  listToArray,
  makeString,
  arrayToList,
  type Value,
} from "../interpreter/api.ts";
import { isInNode, pathOfLibrary } from "./loader.ts";
import { native } from "./native.ts";

/** By the name that was asked for, oldest first. */
const libraries = new Map<string, LibraryHandle>();
/** The file that the loader was given for each. */
const loadedFiles = new WeakMap<LibraryHandle, string>();
/** The paths that were asked for, and do not exist. */
export const absentLibraries = new Set<string>();
/** The name of each module's library. */
const modules = new Map<string, string>();

/** Changes with the set of libraries, so that functions and variables are looked up anew. */
export const linkage: { generation: number } = { generation: 0 };

const SUFFIX = { darwin: ".dylib", win32: ".dll" }[String(process.platform)] ?? ".so";

/** Node exports its own copies of these. Such a library must call itself, and not that copy. */
const BUNDLED_WITH_NODE = /^lib(z|ssl|crypto|uv|brotli\w*|nghttp\d|cares|zstd|sqlite3)[.-]/;

/** `libm.so` and `libc.so` are scripts for the linker, which name the real library. */
function linkerScriptTargets(file: string): string[] {
  const status = statSync(file, { throwIfNoEntry: false });
  if (!status?.isFile() || status.size > 4096) return [];
  const found = /\b(?:GROUP|INPUT)\s*\(\s*([^\s()]+\.so[.\d]*)/.exec(readFileSync(file, "latin1"));
  return found === null ? [] : [found[1]];
}

/** Without a development package there is only `libz.so.1`, and no `libz.so`. */
function numberedVersions(folder: string, name: string): string[] {
  const number = (file: string): number => Number(file.slice(name.length + 1));
  return readdirSync(folder)
    .filter((file) => file.startsWith(`${name}.`) && Number.isInteger(number(file)))
    .sort((left, right) => number(right) - number(left))
    .map((file) => join(folder, file));
}

function* candidates(name: string): Generator<string> {
  yield name;
  const typed = basename(name).includes(SUFFIX) ? name : name + SUFFIX;
  if (typed !== name) yield typed;
  const folders = basename(name) === name ? libraryFolders() : [dirname(name)];
  for (const folder of folders) {
    try {
      yield* linkerScriptTargets(join(folder, basename(typed)));
      yield* numberedVersions(folder, basename(typed));
    } catch {
      // A folder that cannot be read offers nothing.
    }
  }
}

/** The first candidate that loads. Each that does not adds a line to `failures`. */
function open(name: string, failures: string[]): LibraryHandle | undefined {
  const { koffi } = native();
  if (basename(name) !== name) requireCapability("files");
  if (name === "" || name.includes("\0")) return void failures.push("That is no file name.");
  for (const file of candidates(name)) {
    try {
      checkWholeLibrary(file);
      const deep = BUNDLED_WITH_NODE.test(basename(file));
      const handle = koffi.load(file, { global: true, deep });
      loadedFiles.set(handle, file);
      return handle;
    } catch (thrown) {
      const answer = thrown instanceof Error ? thrown.message : String(thrown);
      failures.push(`${file}: ${answer.replace("Failed to load shared library: ", "")}`);
    }
  }
  return undefined;
}

function load(name: string, failures: string[]): boolean {
  if (libraries.has(name)) return true;
  const handle = open(name, failures);
  if (handle === undefined) return false;
  libraries.set(name, handle);
  absentLibraries.delete(name);
  linkage.generation++;
  return true;
}

function unload(name: string): void {
  libraries.get(name)?.unload();
  libraries.delete(name);
  linkage.generation++;
}

// A name without a directory is left to the system, unless there is such a file here.
defineFunction("shared-library-name", "designator system-p", (designator: Value, system: Value) => {
  native();
  const written = isString(designator) ? stringText(designator) : undefined;
  if (system !== null && written !== undefined) {
    return makeString(/^lib|[/.]/.test(written) ? written : `lib${written}`);
  }
  const hasFolder = callLisp("pathname-directory", designator) !== null;
  if (!hasFolder && !host.allow.files) return callLisp("file-namestring", designator);
  const path = nativePath(designator);
  return makeString(hasFolder || existsSync(path) ? path : basename(path));
});

/** The libraries that others need. Nothing looks symbols up in them but through the process. */
const supporting = new Map<string, LibraryHandle | undefined>();

definePredicate(
  "load-shared-library",
  "file module supporting-libraries force-load",
  (file: Value, module: Value, others: Value, force: Value) => {
    const name = checkString(file);
    const remarks: string[] = [];
    // A library mostly brings its own dependencies, so one that is absent is only worth a remark.
    for (const other of listToArray(others).map(checkString)) {
      if (supporting.get(other) !== undefined) continue;
      supporting.set(other, open(/^lib|[/.]/.test(other) ? other : `lib${other}`, remarks));
    }
    if (force !== null) unload(name);
    const failures: string[] = [];
    if (load(name, failures)) {
      if (module !== null) modules.set(checkString(module), name);
      return true;
    }
    if (basename(name) !== name && ![...candidates(name)].some((path) => existsSync(path))) {
      absentLibraries.add(name);
      return false;
    }
    const absent = [...supporting].some(([, handle]) => handle === undefined) ? remarks : [];
    continuableError(
      "Go on without the library.",
      "file-error",
      { pathname: file },
      "The foreign library ~s could not be loaded. The loader answered:~{~%  ~a~}",
      file,
      arrayToList([...failures, ...absent].map(makeString)),
    );
    return false;
  },
);

// Returns NIL, or the loader's answers if the library did not load.
defineFunction("try-shared-library", "file module", (file: Value, module: Value) => {
  const name = checkString(file);
  const failures: string[] = [];
  if (!load(name, failures)) return arrayToList(failures.map(makeString));
  if (module !== null) modules.set(checkString(module), name);
  return null;
});

defineFunction("unload-shared-library", "file", (file: Value) => {
  unload(checkString(file));
  return null;
});

defineFunction("loaded-shared-libraries", "", () =>
  arrayToList(
    [...libraries].map(([name, handle]) =>
      makeString(pathOfLibrary(loadedFiles.get(handle) ?? name)),
    ),
  ),
);

/** Where a symbol is, under the name that it has there. */
export interface Location {
  readonly library: LibraryHandle;
  readonly symbol: string;
}

export function addressOf({ library, symbol }: Location): number | undefined {
  try {
    return Number(library.symbol(symbol));
  } catch {
    return undefined;
  }
}

/** Looks in the module, then in the loaded libraries from the newest, then in the process. */
export function findSymbol(symbol: string, module: string | undefined): Location | undefined {
  const named = module === undefined ? undefined : libraries.get(modules.get(module) ?? module);
  return [...(named ? [named] : []), ...[...libraries.values()].reverse(), native().process]
    .map((library) => ({ library, symbol }))
    .find((location) => addressOf(location) !== undefined);
}

let cLibrary: LibraryHandle | undefined;

/**
 * Node has its own copies of some of the C library's variables, such as `environ`. Those are the
 * ones in use, although every library that depends on the C library finds the originals.
 */
export function findVariable(symbol: string, module: string | undefined): Location | undefined {
  const found = findSymbol(symbol, module);
  const library = process.platform === "linux" ? (cLibrary ??= open("libc.so.6", [])) : undefined;
  const isOriginal = found && library && addressOf({ library, symbol }) === addressOf(found);
  return isOriginal ? { library: native().process, symbol } : found;
}

/**
 * For a program that asks whether a library is there, or which version. The copies that Node
 * bundles must not answer for the system's.
 */
export function probeSymbol(symbol: string, module: string | undefined): number | undefined {
  const library = module === undefined ? undefined : libraries.get(module);
  if (library !== undefined && addressOf({ library, symbol }) === undefined) return undefined;
  const found = findVariable(symbol, module);
  const address = found && addressOf(found);
  if (address === undefined || !isInNode(address)) return address;
  return cLibrary && addressOf({ library: cLibrary, symbol }) !== undefined ? address : undefined;
}
