/** Package-local nicknames and package locks. */
import { arrayToList, Cons } from "../../objects/cons.ts";
import { Package } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import { T } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { stringDesignator } from "../../runtime/checks.ts";
import { checkPackageLock, findGlobalPackage } from "../../runtime/packages.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import {
  correctablePackageError,
  nameOf,
  optionalPackage,
  packageError,
  toPackage,
} from "./designators.ts";
import { allPackages } from "./lookup.ts";

const RESERVED_NAMES = ["CL", "COMMON-LISP", "KEYWORD"];

/** What a nickname stands for is named globally, so that nicknames may swap two packages. */
function actualPackage(designator: Value): Package {
  if (designator instanceof Package) return toPackage(designator);
  return findGlobalPackage(stringDesignator(designator)) ?? toPackage(designator);
}

defineFunction(
  "ext:add-package-local-nickname",
  "local-nickname actual-package &optional package",
  (name: Value, actualDesignator: Value, designator: Optional) => {
    const nickname = stringDesignator(name);
    const actual = actualPackage(actualDesignator);
    const target = optionalPackage(designator);
    const previous = target.localNicknames.get(nickname);
    if (previous === actual) return target;
    checkPackageLock(target, `adding the local nickname ${nickname}`);
    if (RESERVED_NAMES.includes(nickname)) {
      packageError(target, "~s cannot be a local nickname.", nickname);
    }
    if (nickname === target.name || target.nicknames.includes(nickname)) {
      const message = "The local nickname ~s would hide a name of the package ~a itself.";
      correctablePackageError("Add it anyway.", target, message, nickname, nameOf(target));
    }
    if (previous !== undefined) {
      const message = "In the package ~a, ~s is already a local nickname for ~a.";
      const names = [nameOf(target), nickname, nameOf(previous)];
      correctablePackageError("Replace the old nickname.", target, message, ...names);
    }
    target.localNicknames.set(nickname, actual);
    return target;
  },
  { documentation: "Makes LOCAL-NICKNAME name ACTUAL-PACKAGE while PACKAGE is current." },
);

definePredicate(
  "ext:remove-package-local-nickname",
  "old-nickname &optional package",
  (name: Value, designator: Optional) => {
    const nickname = stringDesignator(name);
    const target = optionalPackage(designator);
    if (!target.localNicknames.has(nickname)) return false;
    checkPackageLock(target, `removing the local nickname ${nickname}`);
    return target.localNicknames.delete(nickname);
  },
  { documentation: "Removes a local nickname from PACKAGE. Returns true if it was there." },
);

defineFunction(
  "ext:package-local-nicknames",
  "package",
  (designator: Value) => {
    const entries = [...toPackage(designator).localNicknames];
    return arrayToList(entries.map(([nickname, actual]) => new Cons(makeString(nickname), actual)));
  },
  { returns: "list", documentation: "An alist of (local-nickname . actual-package)." },
);

defineFunction(
  "ext:package-locally-nicknamed-by-list",
  "package",
  (designator: Value) => {
    const actual = toPackage(designator);
    return arrayToList(
      allPackages().filter(({ localNicknames }) => [...localNicknames.values()].includes(actual)),
    );
  },
  { returns: "list", documentation: "The packages that have a local nickname for PACKAGE." },
);

definePredicate("ext:package-locked-p", "package", (target: Value) => toPackage(target).locked, {
  documentation: "Whether PACKAGE is locked.",
});

function lockSetter(locked: boolean): (designator: Value) => Value {
  return (designator) => {
    toPackage(designator).locked = locked;
    return T;
  };
}

defineFunction("ext:lock-package", "package", lockSetter(true), {
  documentation: "Forbids changes to PACKAGE and its symbols' definitions, unless it is current.",
});

defineFunction("ext:unlock-package", "package", lockSetter(false), {
  documentation: "Allows changes to PACKAGE and its symbols' definitions.",
});
