/** Making, naming, finding and deleting packages. */
import { arrayToList } from "../../objects/cons.ts";
import {
  COMMON_LISP,
  CORE,
  EXT,
  KEYWORD,
  Package,
  packageRegistry,
  registerPackage,
} from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import { recordToSymbol } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { listToArray, stringDesignator } from "../../runtime/checks.ts";
import { checkPackageLock, findPackage } from "../../runtime/packages.ts";
import { hooks } from "../../runtime/hooks.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import {
  correctablePackageError,
  designatedList,
  nameOf,
  packageError,
  toAnyPackage,
  toPackage,
} from "./designators.ts";
import { allPackages } from "./lookup.ts";
import { unusePackage, usePackage } from "./visibility.ts";

const NAME_TAKEN = "The name ~s already belongs to the package ~a.";

function distinctNicknames(name: string, nicknames: Optional): string[] {
  const names = listToArray(nicknames ?? null).map(stringDesignator);
  return [...new Set(names)].filter((nickname) => nickname !== name);
}

/** Those of the nicknames that no package but `owner` has. */
function freeNicknames(nicknames: string[], owner: Package | undefined): string[] {
  return nicknames.filter((nickname) => {
    const holder = packageRegistry.get(nickname);
    if (holder === undefined || holder === owner) return true;
    correctablePackageError("Omit the nickname.", holder, NAME_TAKEN, nickname, nameOf(holder));
    return false;
  });
}

function unregister(target: Package): void {
  for (const name of [nameOf(target), ...target.nicknames]) packageRegistry.delete(name);
}

function checkNotEssential(target: Package, action: string): void {
  if ([COMMON_LISP, KEYWORD, CORE, EXT].includes(target)) {
    packageError(
      target,
      "The package ~a cannot be ~a: the system needs it.",
      nameOf(target),
      action,
    );
  }
}

// A built-in system that has not loaded holds no names yet, so a program may have its own FFI or JS.
defineFunction(
  "make-package",
  "name &key nicknames use",
  (designator: Value, nicknames: Optional, use: Optional) => {
    const name = stringDesignator(designator);
    const wanted = distinctNicknames(name, nicknames);
    const used = designatedList(use ?? null).map(toPackage);
    const holder = packageRegistry.get(name);
    if (holder !== undefined) {
      correctablePackageError("Return that package.", holder, NAME_TAKEN, name, nameOf(holder));
      return holder;
    }
    const created = registerPackage(name, freeNicknames(wanted, undefined), []);
    hooks.noteDefinition(created, "PACKAGE");
    let complete = false;
    try {
      for (const other of used) usePackage(other, created);
      complete = true;
    } finally {
      if (!complete) deletePackage(created);
    }
    return created;
  },
);

defineFunction(
  "rename-package",
  "package new-name &optional new-nicknames",
  (designator: Value, newName: Value, newNicknames: Optional) => {
    const target = toPackage(designator);
    const name =
      newName instanceof Package ? nameOf(toPackage(newName)) : stringDesignator(newName);
    const holder = packageRegistry.get(name) ?? target;
    if (holder !== target) packageError(holder, NAME_TAKEN, name, nameOf(holder));
    const nicknames = freeNicknames(distinctNicknames(name, newNicknames), target);
    if (name !== target.name) checkNotEssential(target, "renamed");
    if (name !== target.name || nicknames.join("\0") !== target.nicknames.join("\0")) {
      checkPackageLock(target, "renaming it");
    }
    unregister(target);
    target.name = name;
    target.nicknames = nicknames;
    for (const key of [name, ...nicknames]) packageRegistry.set(key, target);
    return target;
  },
);

function deletePackage(target: Package): void {
  for (const user of [...target.usedBy]) unusePackage(target, user);
  for (const used of [...target.uses]) unusePackage(used, target);
  for (const { localNicknames } of allPackages()) {
    for (const [nickname, actual] of localNicknames) {
      if (actual === target) localNicknames.delete(nickname);
    }
  }
  for (const table of [target.internal, target.external]) {
    for (const symbol of table.values()) if (symbol.home === target) symbol.home = undefined;
    table.clear();
  }
  target.shadowing.clear();
  target.localNicknames.clear();
  unregister(target);
  target.name = undefined;
  target.nicknames = [];
}

function findDesignated(designator: Value): Package | undefined {
  return designator instanceof Package ? designator : findPackage(stringDesignator(designator));
}

definePredicate("delete-package", "package", (designator: Value) => {
  const target = findDesignated(designator);
  if (target === undefined) {
    const name = stringDesignator(designator);
    correctablePackageError("Return NIL.", designator, "There is no package named ~s.", name);
  }
  if (target?.name === undefined) return false;
  checkNotEssential(target, "deleted");
  checkPackageLock(target, "deleting it");
  if (target.usedBy.length > 0) {
    const users = arrayToList(target.usedBy.map((user) => makeString(nameOf(user))));
    const message = "The package ~a is used by ~{~a~^, ~}.";
    correctablePackageError("Stop its use, and delete it.", target, message, target.name, users);
  }
  deletePackage(target);
  return true;
});

definePredicate("packagep", "object", (object: Value) => object instanceof Package);
defineFunction("find-package", "name", (name: Value) => findDesignated(name) ?? null);
defineFunction("find-live-package", "package", toPackage);
defineFunction("list-all-packages", "", () => arrayToList(allPackages()), { returns: "list" });

defineFunction("find-loaded-package", "name", (name: Value) => {
  return packageRegistry.get(stringDesignator(name)) ?? null;
});

defineFunction("package-name", "package", (designator: Value) => {
  const { name } = toAnyPackage(designator);
  return name === undefined ? null : makeString(name);
});

function defineListReader(name: string, read: (target: Package) => Value[]): void {
  const implementation = (designator: Value): Value => arrayToList(read(toAnyPackage(designator)));
  defineFunction(name, "package", implementation, { returns: "list" });
}

defineListReader("package-nicknames", (target) => target.nicknames.map(makeString));
defineListReader("package-use-list", (target) => target.uses);
defineListReader("package-used-by-list", (target) => target.usedBy);
defineListReader("package-shadowing-symbols", ({ shadowing }) =>
  [...shadowing].map(recordToSymbol),
);

defineFunction("package-documentation", "package", (target: Value) => {
  return toAnyPackage(target).documentation;
});

defineFunction(
  "(setf package-documentation)",
  "documentation package",
  (documentation: Value, target: Value) => (toAnyPackage(target).documentation = documentation),
);
