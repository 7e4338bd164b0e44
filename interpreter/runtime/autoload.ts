/**
 * Most of the library is in modules that load on first use. The build records what each module
 * defines, and every look-up that finds nothing asks here before it gives up.
 */
import type { LispSymbol } from "../objects/symbol.ts";

/** Module names by namespace (`"MACRO"`), then by package name and then by symbol name. */
export type SymbolIndex = Record<
  string,
  Record<string, Record<string, string> | undefined> | undefined
>;

export interface ModuleIndex {
  readonly symbols: SymbolIndex;
  /** The module that makes the package of each name or nickname. */
  readonly packages: Record<string, string | undefined>;
  readonly modules: string[];
}

let index: ModuleIndex = { symbols: {}, packages: {}, modules: [] };
let runModule: (name: string) => void = () => undefined;
const started = new Set<string>();
let loading = 0;

export function installModules(modules: ModuleIndex, run: (name: string) => void): void {
  index = modules;
  runModule = run;
}

/** Whether the module has loaded, or is loading now. */
export function isModuleLoaded(name: string): boolean {
  return started.has(name);
}

export function isLoadingModule(): boolean {
  return loading > 0;
}

export function isLibraryPackage(name: string): boolean {
  return typeof index.packages[name] === "string";
}

/** Loads the module unless that has begun already, and says whether it did. */
export function requireModule(name: string): boolean {
  if (started.has(name)) return false;
  started.add(name);
  loading++;
  try {
    runModule(name);
  } catch (thrown) {
    started.delete(name);
    throw thrown;
  } finally {
    loading--;
  }
  return true;
}

/** The module that defines the symbol in that namespace, if any does. */
export function moduleDefining(symbol: LispSymbol, namespace: string): string | undefined {
  const home = symbol.home?.name;
  const name = home === undefined ? undefined : index.symbols[namespace]?.[home]?.[symbol.name];
  // The tables are plain objects, which inherit such names as "constructor".
  return typeof name === "string" && symbol.home?.find(symbol.name) === symbol ? name : undefined;
}

/** Says whether it loaded something, so that the look-up is worth repeating. */
export function autoload(symbol: LispSymbol, namespace: string): boolean {
  const name = moduleDefining(symbol, namespace);
  return name !== undefined && requireModule(name);
}

export function autoloadPackage(packageName: string): boolean {
  const name = index.packages[packageName];
  return typeof name === "string" && requireModule(name);
}

/** The build sets `record`, to learn what the module that it is compiling defines. */
export const definitionLog: { record?: (symbol: LispSymbol, namespace: string) => void } = {};
