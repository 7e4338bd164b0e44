/** `*features*`, `*modules*`, and which of the library's own modules have loaded. */
import { arrayToList } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import type { Value } from "../../objects/value.ts";
import { isModuleLoaded } from "../../runtime/autoload.ts";
import { checkString } from "../../runtime/checks.ts";
import { definePredicate } from "../../runtime/primitives.ts";
import { defineConstant, defineVariable } from "../../runtime/variables.ts";

const SYSTEMS: Partial<Record<NodeJS.Platform, string[]>> = {
  linux: ["UNIX", "LINUX"],
  darwin: ["UNIX", "BSD", "DARWIN"],
  freebsd: ["UNIX", "BSD", "FREEBSD"],
  openbsd: ["UNIX", "BSD", "OPENBSD"],
  win32: ["WINDOWS", "WIN32"],
};

const PROCESSORS: Partial<Record<NodeJS.Architecture, string[]>> = {
  x64: ["X86-64", "64-BIT", "LITTLE-ENDIAN"],
  arm64: ["ARM64", "64-BIT", "LITTLE-ENDIAN"],
  ia32: ["X86", "32-BIT", "LITTLE-ENDIAN"],
  arm: ["ARM", "32-BIT", "LITTLE-ENDIAN"],
};

const FEATURES = [
  ...[
    "CLEAT",
    "COMMON-LISP",
    "ANSI-CL",
    "IEEE-FLOATING-POINT",
    "UNICODE",
    "PACKAGE-LOCAL-NICKNAMES",
  ],
  ...(SYSTEMS[process.platform] ?? ["UNIX"]),
  ...(PROCESSORS[process.arch] ?? []),
];

defineVariable("*features*", arrayToList(FEATURES.map(keyword)));
defineVariable("*modules*", null);
// For a library that is read as ECL: the release whose manual MP follows.
defineConstant("ext:+ecl-version-number+", 230909);

definePredicate("module-loaded-p", "name", (name: Value) => isModuleLoaded(checkString(name)));
