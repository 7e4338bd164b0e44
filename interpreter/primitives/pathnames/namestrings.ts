/** The standard functions between pathnames and namestrings, and on whole pathnames. */
import { isString, stringText } from "../../objects/array.ts";
import { makeString } from "../../objects/string.ts";
import { isTrue, type Optional, type Value } from "../../objects/value.ts";
import { checkRange, checkString } from "../../runtime/checks.ts";
import { errorOfType, simpleError } from "../../runtime/errors.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues } from "../../runtime/values.ts";
import { checkHost, checkVersion } from "./components.ts";
import { checkParsed, defaultsOf, mergePathnames, toPathname, tryParsing } from "./designators.ts";
import { pathnameMatches, translateLogicalPathname, translatePathname } from "./matching.ts";
import { nativeNamestring } from "./native.ts";
import { pathnameFromNative } from "./parsing.ts";
import { type Directory, isSameComponent, NEWEST, Pathname, RELATIVE } from "./pathname.ts";

const STRING = { returns: "simple-string" };

function checkNamestring(text: string | undefined, pathname: Pathname): Value {
  if (text !== undefined) return makeString(text);
  const message = "~s has a type but no name, so it has no namestring.";
  return errorOfType("file-error", { pathname }, message, pathname);
}

defineFunction("pathname", "pathspec", (given: Value) => toPathname(given));
definePredicate("pathnamep", "object", (object: Value) => object instanceof Pathname);

function defineNamestring(name: string, write: (pathname: Pathname) => string | undefined): void {
  const implementation = (given: Value): Value => {
    const pathname = toPathname(given);
    return checkNamestring(write(pathname), pathname);
  };
  defineFunction(name, "pathname", implementation, STRING);
}

defineNamestring("namestring", (pathname) => pathname.namestring());
defineNamestring("file-namestring", (pathname) => pathname.fileNamestring());
defineNamestring("directory-namestring", (pathname) => pathname.directoryNamestring());
defineNamestring("host-namestring", (pathname) => pathname.host ?? "");

function relativeDirectory(directory: Directory, base: Directory): Directory {
  if (directory === null || base === null || directory[0] === RELATIVE) return directory;
  const inside = base.every(
    (word, place) => place < directory.length && isSameComponent(word, directory[place]),
  );
  return inside ? [RELATIVE, ...directory.slice(base.length)] : directory;
}

defineFunction(
  "enough-namestring",
  "pathname &optional defaults",
  (given: Value, defaults: Optional) => {
    const pathname = toPathname(given);
    const base = defaultsOf(defaults);
    if (pathname.host !== null || base.host !== null || pathname.device !== base.device) {
      return checkNamestring(pathname.namestring(), pathname);
    }
    const same = (field: "name" | "type"): boolean =>
      pathname[field] === null || isSameComponent(pathname[field], base[field]);
    const short = pathname.with({
      device: null,
      directory: relativeDirectory(pathname.directory, base.directory),
      name: same("name") && pathname.type === null ? null : pathname.name,
    });
    return checkNamestring(short.namestring(), pathname);
  },
  STRING,
);

defineValuesFunction(
  "parse-namestring",
  "thing &optional host default-pathname &key start end junk-allowed",
  (
    thing: Value,
    hostName: Optional,
    defaults: Optional,
    start: Optional,
    end: Optional,
    junkAllowed: Optional,
  ) => {
    const host = hostName === undefined || hostName === null ? undefined : checkHost(hostName);
    const onHost = (pathname: Pathname): Pathname =>
      host === undefined || host === pathname.host
        ? pathname
        : simpleError("~s is not on the host ~s.", pathname, hostName ?? null);
    if (!isString(thing)) return twoValues(onHost(toPathname(thing)), start ?? 0);
    const string = makeString(stringText(thing));
    const to = checkRange(end ?? string.length, 0, string.length);
    const from = start === undefined ? 0 : checkRange(start, 0, to);
    const text = string.slice(from, to);
    const defaultHost = host === undefined ? defaultsOf(defaults ?? undefined).host : host;
    const parsed = tryParsing(text, defaultHost);
    if (parsed instanceof Pathname || !isTrue(junkAllowed)) {
      return twoValues(onHost(checkParsed(parsed, text)), to);
    }
    return twoValues(null, from + [...text.slice(0, parsed.offset)].length);
  },
);

defineFunction(
  "merge-pathnames",
  "pathname &optional default-pathname default-version",
  (given: Value, defaults: Optional, version: Optional) => {
    const base = defaultsOf(defaults);
    const defaultVersion = version === undefined ? NEWEST : checkVersion(version);
    return mergePathnames(toPathname(given, base), base, defaultVersion);
  },
);

definePredicate("pathname-match-p", "pathname wildcard", (given: Value, wildcard: Value) =>
  pathnameMatches(toPathname(given), toPathname(wildcard)),
);

defineFunction(
  "translate-pathname",
  "source from-wildcard to-wildcard &key",
  (source: Value, from: Value, to: Value) =>
    translatePathname(toPathname(source), toPathname(from), toPathname(to)),
);

defineFunction(
  "ext:native-namestring",
  "pathname",
  (given: Value) => makeString(nativeNamestring(translateLogicalPathname(toPathname(given)))),
  { ...STRING, documentation: "The path as the operating system writes it, with nothing escaped." },
);

defineFunction(
  "ext:parse-native-namestring",
  "string &key as-directory",
  (text: Value, asDirectory: Optional) =>
    pathnameFromNative(checkString(text), isTrue(asDirectory)),
  { documentation: "The pathname of an operating system path, in which nothing is a wildcard." },
);
