import { BuiltInObject } from "./built-in.ts";
import { EXTENSION_NAMES } from "./extension-names.ts";
import { INTERNAL_NAMES } from "./internal-names.ts";
import { STANDARD_NAMES } from "./standard-names.ts";
import { LispSymbol, NIL_RECORD, T } from "./symbol.ts";
import type { Value } from "./value.ts";

/** The tables hold symbol records, so NIL appears in them as `NIL_RECORD`. */
export class Package extends BuiltInObject {
  /** `undefined` once the package is deleted. */
  name: string | undefined;
  nicknames: string[];
  readonly internal = new Map<string, LispSymbol>();
  readonly external = new Map<string, LispSymbol>();
  readonly shadowing = new Set<LispSymbol>();
  readonly localNicknames = new Map<string, Package>();
  uses: Package[] = [];
  usedBy: Package[] = [];
  locked = false;
  documentation: Value = null;

  constructor(name: string, nicknames: string[]) {
    super();
    this.name = name;
    this.nicknames = nicknames;
  }

  get className(): string {
    return "PACKAGE";
  }

  override describe(): string {
    return this.name === undefined ? "(deleted)" : JSON.stringify(this.name);
  }

  /** The symbol of that name that is accessible here. */
  find(name: string): LispSymbol | undefined {
    const present = this.internal.get(name) ?? this.external.get(name);
    if (present !== undefined) return present;
    for (const used of this.uses) {
      const inherited = used.external.get(name);
      if (inherited !== undefined) return inherited;
    }
    return undefined;
  }

  /** Finds or makes the symbol, heeding no lock. */
  intern(name: string): LispSymbol {
    const found = this.find(name);
    if (found !== undefined) return found;
    const symbol = new LispSymbol(name);
    symbol.home = this;
    if (this === KEYWORD) {
      symbol.value = symbol;
      symbol.kind = "constant";
      this.external.set(name, symbol);
    } else this.internal.set(name, symbol);
    return symbol;
  }
}

/** Every package that exists, under its name and each global nickname. */
export const packageRegistry = new Map<string, Package>();

/** Makes and registers a package. The caller has checked that the names are free. */
export function registerPackage(name: string, nicknames: string[], uses: Package[]): Package {
  const created = new Package(name, nicknames);
  for (const key of [name, ...nicknames]) packageRegistry.set(key, created);
  created.uses = uses;
  for (const used of uses) used.usedBy.push(created);
  return created;
}

function addExternal(home: Package, symbol: LispSymbol): void {
  symbol.home = home;
  home.external.set(symbol.name, symbol);
}

export const COMMON_LISP = registerPackage("COMMON-LISP", ["CL"], []);
export const KEYWORD = registerPackage("KEYWORD", [], []);
export const EXT = registerPackage("EXT", [], []);
/** The home of everything internal, in TypeScript and in `stdlib-lisp/`. It exports nothing. */
export const CORE = registerPackage("CLEAT-CORE", [], [COMMON_LISP]);
export const INTERNALS = registerPackage("CLEAT-INTERNALS", [], []);
export const CL_USER = registerPackage("COMMON-LISP-USER", ["CL-USER"], [COMMON_LISP]);

addExternal(COMMON_LISP, NIL_RECORD);
addExternal(COMMON_LISP, T);
for (const name of STANDARD_NAMES) addExternal(COMMON_LISP, new LispSymbol(name));
for (const name of EXTENSION_NAMES) addExternal(EXT, new LispSymbol(name));
for (const name of INTERNAL_NAMES) INTERNALS.external.set(name, CORE.intern(name));
COMMON_LISP.locked = true;

/** The keyword of exactly this name: `keyword("TEST")`. */
export function keyword(name: string): LispSymbol {
  return KEYWORD.intern(name);
}

export function isKeyword(value: Value): value is LispSymbol {
  return value instanceof LispSymbol && value.home === KEYWORD;
}

/** By their source, the symbols that `lispSymbol` has found in packages that always stay. */
const knownSymbols = new Map<string, LispSymbol>();

/**
 * The symbol that source in CLEAT-CORE would write this way: `"car"`, `"%internal"`, `":test"` or
 * `"ext:quit"`. Not for NIL, nor for a name that a user supplies.
 */
export function lispSymbol(source: string): LispSymbol {
  const known = knownSymbols.get(source);
  if (known?.home !== undefined) return known;
  const text = source.toUpperCase();
  const colon = text.indexOf(":");
  const home = colon < 0 ? CORE : colon === 0 ? KEYWORD : packageRegistry.get(text.slice(0, colon));
  if (home === undefined) throw new Error(`No package for the symbol ${source}`);
  const symbol = home.intern(text.slice(text.lastIndexOf(":") + 1));
  if (colon <= 0) knownSymbols.set(source, symbol);
  return symbol;
}
