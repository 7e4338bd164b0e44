/**
 * Most of the library is in modules that load on first use. The build records what each module
 * defines, and every look-up that finds nothing asks here before it gives up.
 */
import type { LispSymbol } from "../objects/symbol.ts";

/**
 * Lines of a symbol's name, a tab and a module's name. They are grouped by package, by namespace
 * (`"MACRO"`) and by the name's first letter, so that a program takes apart only those that it needs.
 */
export type SymbolIndex = Record<string, Record<string, Record<string, string>>>;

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

/** The names that the modules define in one package and namespace. */
class Names {
  private readonly unread: Map<string, string>;
  private readonly modules = new Map<string, string>();

  constructor(groups: Record<string, string>) {
    this.unread = new Map(Object.entries(groups));
  }

  moduleOf(name: string): string | undefined {
    const lines = this.unread.get(name[0]);
    if (lines !== undefined) {
      const fields = lines.split(/[\t\n]/);
      for (let at = 1; at < fields.length; at += 2) this.modules.set(fields[at - 1], fields[at]);
      this.unread.delete(name[0]);
    }
    return this.modules.get(name);
  }
}

/** By package, and then by namespace. */
const tables = new Map<string, Map<string, Names>>();

/** The last package asked about, as a program tests the same unbound names again and again. */
const recent: { home: string; tables: Map<string, Names> | undefined } = {
  home: "",
  tables: undefined,
};

function tablesOf(home: string): Map<string, Names> | undefined {
  if (home === recent.home) return recent.tables;
  let known = tables.get(home);
  if (known === undefined && Object.hasOwn(index.symbols, home)) {
    const namespaces = Object.entries(index.symbols[home]);
    tables.set(
      home,
      (known = new Map(namespaces.map(([key, groups]) => [key, new Names(groups)]))),
    );
  }
  recent.home = home;
  return (recent.tables = known);
}

export function installModules(modules: ModuleIndex, run: (name: string) => void): void {
  index = modules;
  recent.home = "";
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
  const name = home && tablesOf(home)?.get(namespace)?.moduleOf(symbol.name);
  return name && symbol.home?.find(symbol.name) === symbol ? name : undefined;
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
