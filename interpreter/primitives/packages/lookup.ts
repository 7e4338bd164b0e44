/** Finding, interning and listing the symbols of packages. */
import { arrayToList, list } from "../../objects/cons.ts";
import { keyword, type Package, packageRegistry } from "../../objects/package.ts";
import { type AnySymbol, type LispSymbol, recordToSymbol } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { checkString, listToArray, stringDesignator } from "../../runtime/checks.ts";
import { checkPackageLock } from "../../runtime/packages.ts";
import { defineFunction, defineValuesFunction } from "../../runtime/primitives.ts";
import { twoValues } from "../../runtime/values.ts";
import { designatedList, optionalPackage, toPackage } from "./designators.ts";

const INTERNAL = keyword("INTERNAL");
const EXTERNAL = keyword("EXTERNAL");
const INHERITED = keyword("INHERITED");

export function allPackages(): Package[] {
  return [...new Set(packageRegistry.values())];
}

/** The symbol of that name that is in the package itself, and not merely inherited. */
export function presentSymbol(home: Package, name: string): LispSymbol | undefined {
  return home.internal.get(name) ?? home.external.get(name);
}

/** INTERN, which heeds the package's lock. */
export function internSymbol(home: Package, name: string): AnySymbol {
  if (home.locked && home.find(name) === undefined) checkPackageLock(home, `interning ${name}`);
  return recordToSymbol(home.intern(name));
}

/** The two values of FIND-SYMBOL, or `undefined` where there is no such symbol. */
function findWithStatus(home: Package, name: string): Value | undefined {
  const internal = home.internal.get(name);
  if (internal !== undefined) return twoValues(recordToSymbol(internal), INTERNAL);
  const external = home.external.get(name);
  if (external !== undefined) return twoValues(recordToSymbol(external), EXTERNAL);
  const inherited = home.find(name);
  return inherited && twoValues(recordToSymbol(inherited), INHERITED);
}

defineValuesFunction("find-symbol", "name &optional package", (name: Value, home: Optional) => {
  const found = findWithStatus(optionalPackage(home), checkString(name));
  return found === undefined ? twoValues(null, null) : found;
});

defineValuesFunction("intern", "name &optional package", (name: Value, designator: Optional) => {
  const text = checkString(name);
  const home = optionalPackage(designator);
  const found = findWithStatus(home, text);
  return found === undefined ? twoValues(internSymbol(home, text), null) : found;
});

defineFunction(
  "find-all-symbols",
  "name",
  (designator: Value) => {
    const name = stringDesignator(designator);
    const found = new Set(allPackages().flatMap((home) => presentSymbol(home, name) ?? []));
    return arrayToList([...found].map(recordToSymbol));
  },
  { returns: "list" },
);

function symbolsWithStatus(home: Package, status: Value): LispSymbol[] {
  if (status === INTERNAL) return [...home.internal.values()];
  if (status === EXTERNAL) return [...home.external.values()];
  const offered = new Set(home.uses.flatMap((used) => [...used.external.values()]));
  return [...offered].filter(({ name }) => presentSymbol(home, name) === undefined);
}

function collect(
  packages: Value,
  statuses: Value,
  entry: (symbol: AnySymbol, status: Value, home: Package) => Value,
): Value {
  const entries: Value[] = [];
  for (const home of designatedList(packages).map(toPackage)) {
    for (const status of new Set(listToArray(statuses))) {
      for (const symbol of symbolsWithStatus(home, status)) {
        entries.push(entry(recordToSymbol(symbol), status, home));
      }
    }
  }
  return arrayToList(entries);
}

defineFunction(
  "package-symbols",
  "packages statuses",
  (packages: Value, statuses: Value) => collect(packages, statuses, (symbol) => symbol),
  { returns: "list", documentation: "A fresh list of the symbols that have one of STATUSES." },
);

defineFunction(
  "package-symbol-entries",
  "packages statuses",
  (packages: Value, statuses: Value) => collect(packages, statuses, list),
  { returns: "list", documentation: "Like PACKAGE-SYMBOLS, with lists (symbol status package)." },
);
