/** The arguments that package functions share, and their errors. */
import { isList } from "../../objects/cons.ts";
import { Package } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { listToArray, stringDesignator } from "../../runtime/checks.ts";
import { type Argument, continuableError, errorOfType } from "../../runtime/errors.ts";
import { currentPackage, findPackage } from "../../runtime/packages.ts";

export function packageError(culprit: Value, control: string, ...args: Argument[]): never {
  return errorOfType("package-error", { package: culprit }, control, ...args);
}

/** Returns if the CONTINUE restart, which `remedy` describes, is taken. */
export function correctablePackageError(
  remedy: string,
  culprit: Value,
  control: string,
  ...args: Argument[]
): void {
  continuableError(remedy, "package-error", { package: culprit }, control, ...args);
}

/** The package, which may be a deleted one. */
export function toAnyPackage(designator: Value): Package {
  if (designator instanceof Package) return designator;
  const name = stringDesignator(designator);
  return findPackage(name) ?? packageError(makeString(name), "There is no package named ~s.", name);
}

export function toPackage(designator: Value): Package {
  const found = toAnyPackage(designator);
  return found.name === undefined ? packageError(found, "The package has been deleted.") : found;
}

export function optionalPackage(designator: Optional): Package {
  return designator === undefined ? currentPackage() : toPackage(designator);
}

/** The elements of a designator for a list. */
export function designatedList(designator: Value): Value[] {
  return isList(designator) ? listToArray(designator) : [designator];
}

export function nameOf(target: Package): string {
  return target.name ?? "(deleted)";
}
