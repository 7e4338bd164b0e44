/** Finding packages by name, and package locks. */
import { CL_USER, CORE, Package, packageRegistry } from "../objects/package.ts";
import type { LispSymbol } from "../objects/symbol.ts";
import { autoloadPackage } from "./autoload.ts";
import { continuableError, errorOfType } from "./errors.ts";
import { defineVariable } from "./variables.ts";

export const PACKAGE = defineVariable("*package*", CL_USER);

export function currentPackage(): Package {
  const current = PACKAGE.value ?? null;
  if (current instanceof Package && current.name !== undefined) return current;
  PACKAGE.value = CL_USER;
  const initargs = { datum: current, "expected-type": CORE.intern("PACKAGE") };
  const message = "*PACKAGE* was ~s, which is not a live package. It is now COMMON-LISP-USER.";
  return errorOfType("type-error", initargs, message, current);
}

/** By name or global nickname. A built-in system's package is loaded when it is first named. */
export function findGlobalPackage(name: string): Package | undefined {
  return (
    packageRegistry.get(name) ?? (autoloadPackage(name) ? packageRegistry.get(name) : undefined)
  );
}

/** As FIND-PACKAGE does, looking first among the current package's local nicknames. */
export function findPackage(name: string): Package | undefined {
  return currentPackage().localNicknames.get(name) ?? findGlobalPackage(name);
}

/** Locks are not heeded while this is true, as it is while a module of the library loads. */
export const IGNORE_PACKAGE_LOCKS = defineVariable("*ignore-package-locks*", null);

/** Signals a continuable PACKAGE-ERROR if the package is locked. `action` reads "interning X". */
export function checkPackageLock(target: Package, action: string): void {
  if (!target.locked || IGNORE_PACKAGE_LOCKS.value !== null || PACKAGE.value === target) return;
  const message = "The package ~a is locked, which forbids ~a.";
  const initargs = { package: target };
  continuableError(
    "Ignore the lock.",
    "package-error",
    initargs,
    message,
    target.name ?? "",
    action,
  );
}

/** For a new definition of the symbol. `what` reads "a function" or "a class". */
export function checkSymbolLock(symbol: LispSymbol, what: string): void {
  if (symbol.home?.locked !== true) return;
  checkPackageLock(symbol.home, `defining ${symbol.name} as ${what}`);
}
