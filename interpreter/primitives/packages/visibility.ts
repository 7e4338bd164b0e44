/** Changing which symbols a package sees, and the name conflicts that arise (section 11.1.1.2). */
import { KEYWORD, type Package } from "../../objects/package.ts";
import { LispSymbol, recordToSymbol, T } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkSymbol, stringDesignator } from "../../runtime/checks.ts";
import { checkPackageLock } from "../../runtime/packages.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import {
  correctablePackageError,
  designatedList,
  nameOf,
  optionalPackage,
  packageError,
  toPackage,
} from "./designators.ts";
import { presentSymbol } from "./lookup.ts";

function qualifiedName({ home, name }: LispSymbol): string {
  if (home === undefined) return `#:${name}`;
  return `${nameOf(home)}${home.external.has(name) ? ":" : "::"}${name}`;
}

/** Signals a name conflict. To continue is to make `winner` a shadowing symbol of the package. */
function resolveConflict(
  target: Package,
  action: string,
  winner: LispSymbol,
  loser: LispSymbol,
): void {
  correctablePackageError(
    `Let ${qualifiedName(winner).replaceAll("~", "~~")} shadow the other symbol.`,
    target,
    "~a causes a name conflict in the package ~a, between ~a and ~a.",
    action,
    nameOf(target),
    qualifiedName(winner),
    qualifiedName(loser),
  );
  shadowingImport(winner, target);
}

function addPresent(symbol: LispSymbol, target: Package): void {
  if (presentSymbol(target, symbol.name) !== symbol) {
    checkPackageLock(target, `importing ${symbol.name}`);
    (target === KEYWORD ? target.external : target.internal).set(symbol.name, symbol);
  }
  symbol.home ??= target;
}

function removePresent(symbol: LispSymbol, target: Package): void {
  target.internal.delete(symbol.name);
  target.external.delete(symbol.name);
  target.shadowing.delete(symbol);
  if (symbol.home === target) symbol.home = undefined;
}

function shadowingImport(symbol: LispSymbol, target: Package): void {
  const present = presentSymbol(target, symbol.name);
  if (present !== undefined && present !== symbol) {
    checkPackageLock(target, `uninterning ${symbol.name}`);
    removePresent(present, target);
  }
  addPresent(symbol, target);
  target.shadowing.add(symbol);
}

function shadow(name: string, target: Package): void {
  const symbol = presentSymbol(target, name) ?? new LispSymbol(name);
  if (!target.shadowing.has(symbol)) checkPackageLock(target, `shadowing ${name}`);
  shadowingImport(symbol, target);
}

function importSymbol(symbol: LispSymbol, target: Package): void {
  const visible = target.find(symbol.name) ?? symbol;
  if (visible === symbol) addPresent(symbol, target);
  else resolveConflict(target, "IMPORT", symbol, visible);
}

/** Before `user` inherits the symbol. */
function checkInheritance(symbol: LispSymbol, user: Package, action: string): void {
  const visible = user.find(symbol.name) ?? symbol;
  if (visible !== symbol && !user.shadowing.has(visible)) {
    resolveConflict(user, action, symbol, visible);
  }
}

function exportSymbol(symbol: LispSymbol, target: Package): void {
  const { name } = symbol;
  if (target.external.get(name) === symbol) return;
  checkPackageLock(target, `exporting ${name}`);
  if (target.find(name) !== symbol) {
    const message = "~s cannot be exported from ~a, where it is not accessible.";
    correctablePackageError("Import it.", target, message, recordToSymbol(symbol), nameOf(target));
    importSymbol(symbol, target);
  }
  for (const user of target.usedBy) checkInheritance(symbol, user, `EXPORT from ${nameOf(target)}`);
  target.internal.delete(name);
  target.external.set(name, symbol);
  symbol.home ??= target;
}

function unexportSymbol(symbol: LispSymbol, target: Package): void {
  const { name } = symbol;
  if (target.find(name) !== symbol) {
    const message = "~s cannot be unexported from ~a, where it is not accessible.";
    packageError(target, message, recordToSymbol(symbol), nameOf(target));
  }
  if (!target.external.has(name)) return;
  if (target === KEYWORD) packageError(target, "A keyword cannot be unexported.");
  checkPackageLock(target, `unexporting ${name}`);
  target.external.delete(name);
  target.internal.set(name, symbol);
}

export function usePackage(used: Package, user: Package): void {
  if (used === user || user.uses.includes(used)) return;
  if (user === KEYWORD) packageError(user, "The package KEYWORD cannot use another.");
  checkPackageLock(user, `making it use ${nameOf(used)}`);
  const action = `Using ${nameOf(used)}`;
  for (const symbol of used.external.values()) checkInheritance(symbol, user, action);
  user.uses.push(used);
  used.usedBy.push(user);
}

export function unusePackage(used: Package, user: Package): void {
  if (!user.uses.includes(used)) return;
  checkPackageLock(user, `ending its use of ${nameOf(used)}`);
  user.uses = user.uses.filter((other) => other !== used);
  used.usedBy = used.usedBy.filter((other) => other !== user);
}

definePredicate("unintern", "symbol &optional package", (object: Value, designator: Optional) => {
  const symbol = checkSymbol(object);
  const target = optionalPackage(designator);
  if (presentSymbol(target, symbol.name) !== symbol) return false;
  checkPackageLock(target, `uninterning ${symbol.name}`);
  const [first, second] = new Set(
    target.uses.flatMap((used) => used.external.get(symbol.name) ?? []),
  );
  if (second === undefined) removePresent(symbol, target);
  else if (first === symbol) resolveConflict(target, "UNINTERN", second, first);
  else resolveConflict(target, "UNINTERN", first, second);
  return true;
});

/** Defines a function of a designator for a list, and a package. */
function defineChange<Item>(
  name: string,
  parameter: string,
  check: (item: Value) => Item,
  change: (item: Item, target: Package) => void,
): void {
  defineFunction(name, `${parameter} &optional package`, (items: Value, designator: Optional) => {
    const target = optionalPackage(designator);
    for (const item of designatedList(items).map(check)) change(item, target);
    return T;
  });
}

defineChange("import", "symbols", checkSymbol, importSymbol);
defineChange("shadowing-import", "symbols", checkSymbol, shadowingImport);
defineChange("shadow", "symbol-names", stringDesignator, shadow);
defineChange("export", "symbols", checkSymbol, exportSymbol);
defineChange("unexport", "symbols", checkSymbol, unexportSymbol);
defineChange("use-package", "packages-to-use", toPackage, usePackage);
defineChange("unuse-package", "packages-to-unuse", toPackage, unusePackage);
