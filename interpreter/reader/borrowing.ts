/**
 * Borrowed branches. A chain of conditionals leaves Cleat out if it has branches for several other
 * Lisps and none for the rest, or only one that refuses them. Such a chain is read as ECL or else
 * as SBCL would read it, provided that Cleat has every name of that Lisp's which the branch uses.
 * The other chains of the file then follow where they can, as a file's branches rely on each other.
 * A branch that both of those Lisps take is borrowed too, and so is one whose default merely does
 * without what that Lisp has.
 */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { keyword, lispSymbol, packageRegistry } from "../objects/package.ts";
import type { Stream } from "../objects/stream.ts";
import { LispSymbol, T } from "../objects/symbol.ts";
import { autoloadPackage, isLoadingModule } from "../runtime/autoload.ts";
import { listToArray } from "../runtime/checks.ts";
import { definitionOf } from "../runtime/definitions.ts";
import { defineVariable, symbolValue } from "../runtime/variables.ts";
import {
  type Chain,
  type Conditional,
  isSelected,
  namesIn,
  type Part,
  scanConditionals,
  selectedTokens,
} from "./conditionals.ts";

/** NIL never borrows, T only code that uses the other Lisp's packages, and :ALL any branch. */
const BORROW = defineVariable("ext:*borrow-branches*", T);
const FEATURES = lispSymbol("*features*");

/** The features of a Lisp that lends its branches, its own name first. */
type Lender = readonly string[];

const LENDERS: readonly Lender[] = [
  ["ecl", "threads"],
  ["sbcl", "sb-thread", "sb-unicode"],
];

const LISPS = new Set(
  `abcl allegro armedbear ccl clasp clisp clozure cmu cmucl corman cormanlisp digitool ecl excl gcl
   genera lispworks mcl mezzano mkcl openmcl sbcl scl`.split(/\s+/),
);

const LENDER_NAME = /^(ext|si|sys|system|clos|mp|ffi|gray|c|walker|sb-[a-z0-9-]+)::?(.+)$/;
const LENDER_PACKAGE = /^(?:#?:|")?(clos|sb-[a-z0-9-]+)"?$/;
/** The C in these is written against ECL's own headers. */
const INLINE_C = /(^|:)(c-inline|clines|c-progn|defentry|defcbody)$/;
const UNSUPPORTED = /no-?t?-(support|implement)|un(supported|implemented)/;
const COMPLAINT = new RegExp(`(^|:)(c?error|warn)$|${UNSUPPORTED.source}`);
/** What is no symbol, or one that may be unknown and still needs no definition. */
const LITERAL = /^([(`',"\d:#&]|(nil|t|progn|locally|values|declare|ignore|ignorable)$)/;
const EXCUSE = /support|implement|port|lisp|sbcl|only|missing|know|need|require|cannot|can't/;

function lenderPackage(name: string): ReadonlyMap<string, unknown> | undefined {
  autoloadPackage(name.toUpperCase());
  return packageRegistry.get(name.toUpperCase())?.external;
}

/** A branch may name a package of its library's that exists only on the other Lisp. */
function isReadable(token: string): boolean {
  const [, home, colons, name] = /^([a-z][^:"|]*)(::?)([^|]+)$/.exec(token) ?? [];
  if (home === undefined) return true;
  const names = lenderPackage(home);
  return names !== undefined && (colons === "::" || names.has(name.toUpperCase()));
}

function isBuiltIn(token: string): boolean {
  const name = token.replace(/^#?:|"/g, "").toUpperCase();
  return definitionOf(keyword(name), "BUILT-IN-SYSTEM") !== null;
}

function isRefusal(tokens: readonly string[]): boolean {
  if (tokens.length > 30 || !tokens.some((token) => COMPLAINT.test(token))) return false;
  const operator = tokens.find((token) => /^[a-z%]/.test(token)) ?? "";
  return COMPLAINT.test(operator) || tokens.some((token) => EXCUSE.test(token));
}

function definedName({ parts: [, operator, name] }: Conditional): string | undefined {
  const defines = operator === "defun" || operator === "defmacro";
  return defines && typeof name === "string" && name !== "(" ? name : undefined;
}

function readScanned(path: string): ReturnType<typeof scanConditionals> & { text: string } {
  const text = statSync(path).isFile() ? readFileSync(path, "utf8") : "";
  return { text, ...scanConditionals(text) };
}

function currentFeatures(lender: Lender = []): Set<string> {
  const own = listToArray(symbolValue(FEATURES)).filter((item) => item instanceof LispSymbol);
  return new Set([...own.map(({ name }) => name.toLowerCase()), ...lender]);
}

function hasEveryName(tokens: readonly string[]): boolean {
  return tokens.every((token, index) => {
    if (/^:?require$/.test(token))
      return isBuiltIn(tokens[index + (tokens[index + 1] === "'" ? 2 : 1)] ?? "");
    const [, home, name] =
      LENDER_NAME.exec(token.replace(/^"(sb-\S+)"$/, "$1")) ?? LENDER_PACKAGE.exec(token) ?? [];
    if (INLINE_C.test(token)) return false;
    if (home === undefined) return true;
    const names = lenderPackage(home);
    return name === undefined ? names !== undefined : names?.has(name.toUpperCase()) === true;
  });
}

function isLenderName(token: string): boolean {
  return LENDER_NAME.test(token) || LENDER_PACKAGE.test(token);
}

/** Whether Cleat has all that the lender would read besides, none of it from another file. */
function isSelfContained(parts: readonly Part[], lender: Lender): boolean {
  const known = new Set(selectedTokens(parts, currentFeatures()));
  const tokens = selectedTokens(parts, currentFeatures(lender));
  const standard = lenderPackage("common-lisp");
  const isKnown = (token: string): boolean =>
    known.has(token) ||
    LITERAL.test(token) ||
    isLenderName(token) ||
    standard?.has(token.toUpperCase()) === true;
  const needsDefinition = (token: string, index: number): boolean =>
    tokens[index - 1] === "(" || /^[*+%]/.test(token);
  return (
    tokens.every((token, index) => isKnown(token) || !needsDefinition(token, index)) &&
    hasEveryName(tokens.filter((token) => !known.has(token)))
  );
}

function unusableOperators(branches: readonly Conditional[], lender: Lender): Set<string> {
  const [own, lent] = [currentFeatures(), currentFeatures(lender)];
  const definitions = branches.filter((branch) => definedName(branch) !== undefined);
  const usable = new Set(definitions.filter((branch) => isSelected(branch, own)).map(definedName));
  const lacking = definitions.filter(
    (branch) => isSelected(branch, lent) && !hasEveryName(selectedTokens(branch.parts, lent)),
  );
  const names = lacking.flatMap((branch) => definedName(branch) ?? []);
  return new Set(names.filter((name) => !usable.has(name)));
}

/** Whether Cleat has all that the file uses of the Lisp with that feature. */
export function canBorrowFile(path: string, lisp: string): boolean {
  const lender = LENDERS.find(([name]) => name === lisp);
  return hasEveryName(selectedTokens(readScanned(path).parts, currentFeatures(lender)));
}

/** Whether any conditional of the file names another Lisp. */
export function choosesByLisp(path: string): boolean {
  const conditionals = readScanned(path).chains.flat();
  return conditionals.some(({ feature }) => namesIn(feature).some((name) => LISPS.has(name)));
}

class SourceFile {
  private readonly path: string;
  /** By the line and column just after each `#+` or `#-`. */
  private readonly chains = new Map<string, Chain>();
  private readonly decided = new Map<Chain, Lender | undefined>();
  /** The Lisp that the file follows, if it must follow one. */
  private readonly lender: Lender | undefined;
  /** The operators that the file defines for each lender with names that Cleat lacks. */
  private readonly unusable = new Map<Lender, Set<string>>();

  constructor(path: string) {
    this.path = path;
    const { text, parts, chains } = readScanned(path);
    const open = chains.filter((chain) => {
      const names = chain.flatMap(({ feature }) => namesIn(feature));
      return names.some((name) => LISPS.has(name)) && !names.includes("cleat");
    });
    const places = open.flatMap((chain) => chain.map(({ offset }) => ({ offset, chain })));
    let [line, start] = [1, 0];
    for (const { offset, chain } of places.sort((a, b) => a.offset - b.offset)) {
      for (let end; (end = text.indexOf("\n", start)) >= 0 && end < offset; line++) start = end + 1;
      this.chains.set(`${line}:${[...text.slice(start, offset)].length + 1}`, chain);
    }
    for (const lender of LENDERS) this.unusable.set(lender, unusableOperators(open.flat(), lender));
    const words = basename(path).split(/[-_.]/);
    const leftOut = open.filter((chain) => this.leavesCleatOut(chain));
    this.lender =
      LENDERS.find(([name]) => symbolValue(BORROW) !== T && words.includes(name)) ??
      LENDERS.find((lender) => leftOut.some((chain) => this.commits(chain, lender))) ??
      LENDERS.find(
        (lender) =>
          open.some((chain) => this.doesWithout(chain, lender)) && isSelfContained(parts, lender),
      );
  }

  /** Whether the default is the lender's branch without its use of the lender, or just a value. */
  private doesWithout(chain: Chain, lender: Lender): boolean {
    const [own, lent] = [currentFeatures(), currentFeatures(lender)];
    const [mine, theirs] = [selectedTokens(chain, own), selectedTokens(chain, lent)];
    return (
      symbolValue(BORROW) !== T &&
      mine.length > 0 &&
      mine.every((token) => LITERAL.test(token) || theirs.includes(token)) &&
      theirs.some((token) => LENDER_NAME.test(token) && !mine.includes(token)) &&
      this.serves(chain, lender)
    );
  }

  /** How often the lender's branch, or a file that it names, gives up. */
  private excuses(chain: Chain, lender: Lender): number {
    const features = currentFeatures(lender);
    const tokens = selectedTokens(chain, features);
    const files = this.namedFiles(tokens).map((file) => readScanned(file).parts);
    const all = [...tokens, ...files.flatMap((parts) => selectedTokens(parts, features))];
    return all.filter((token) => !token.startsWith('"') && UNSUPPORTED.test(token)).length;
  }

  /** ECL is the nearer relative, but its branches are more often left unfinished. */
  private prefersSbcl(chain: Chain): boolean {
    const [ecl, sbcl] = LENDERS;
    return this.excuses(chain, ecl) > this.excuses(chain, sbcl) && this.serves(chain, sbcl);
  }

  /** SBCL's lone branches mostly tune for its insides, so a file follows it only if it says it must. */
  private commits(chain: Chain, lender: Lender): boolean {
    const fits = lender[0] === "ecl" ? !this.prefersSbcl(chain) : chain.length === 1;
    return fits && this.serves(chain, lender);
  }

  private branches(chain: Chain, features: ReadonlySet<string>): Chain {
    return chain.filter(
      (branch) =>
        namesIn(branch.feature).some((name) => LISPS.has(name)) && isSelected(branch, features),
    );
  }

  private isRefused(chain: Chain, features: ReadonlySet<string>): boolean {
    return this.branches(chain, features).some(({ parts }) =>
      isRefusal(selectedTokens(parts, features)),
    );
  }

  private leavesCleatOut(chain: Chain): boolean {
    const features = currentFeatures();
    const defined = chain.filter((branch) => isSelected(branch, features)).map(definedName);
    const missing = chain.map(definedName).filter((name) => name && !defined.includes(name));
    if (new Set(missing).size < missing.length) return true;
    if (this.branches(chain, features).length > 0) return this.isRefused(chain, features);
    // A neighbour that names no Lisp is no alternative. Nor is :SHADOW, which another file completes.
    const alternatives = chain
      .filter(({ parts }) => parts[1] !== ":shadow")
      .map(({ feature }) => namesIn(feature).filter((name) => LISPS.has(name)))
      .filter((lisps) => lisps.length > 0);
    return alternatives.length > 1 && new Set(alternatives.flat()).size > 1;
  }

  /** In a system's definition, a branch is only as good as the files that it names. */
  private namedFiles(tokens: readonly string[]): string[] {
    const names = tokens.filter((token) => token.startsWith('"'));
    if (!this.path.endsWith(".asd") || names.length === 0) return [];
    const wanted = new Set(names.map((name) => `${basename(name.slice(1, -1))}.lisp`));
    const folder = dirname(this.path);
    const search = (directory: string, depth: number): string[] =>
      readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
        const path = join(directory, entry.name);
        if (!entry.isDirectory()) return wanted.has(entry.name.toLowerCase()) ? path : [];
        return depth > 0 && !/^(\.|node_modules$)/.test(entry.name) ? search(path, depth - 1) : [];
      });
    return search(folder, 3);
  }

  private serves(chain: Chain, lender: Lender): boolean {
    const features = currentFeatures(lender);
    const parts: readonly Part[] = this.branches(chain, features);
    const tokens = selectedTokens(parts, features);
    if (this.isRefused(chain, features)) return false;
    if (tokens.some((token) => this.unusable.get(lender)?.has(token))) return false;
    // A feature that only SBCL is given switches on code that cannot be checked from here.
    if (lender[0] === "sbcl" && tokens.some((token) => token.endsWith("*features*"))) return false;
    if (symbolValue(BORROW) === T) {
      if (!tokens.some(isLenderName)) return false;
    } else if (parts.length === 0) return this.isRefused(chain, currentFeatures());
    return (
      hasEveryName(tokens) &&
      this.namedFiles(tokens).every((file) => canBorrowFile(file, lender[0]))
    );
  }

  /** Some definitions of systems exist only for the Lisps that their author has tried. */
  private holdsDefinition(chain: Chain): boolean {
    const defines = (part: Part | undefined): boolean =>
      typeof part === "string" && /(^|:)defsystem$/.test(part);
    return (
      this.branches(chain, currentFeatures()).length === 0 &&
      chain.some(({ parts }) => defines(parts[1]))
    );
  }

  /** What both lenders take is no workaround for either, but what a capable Lisp does. */
  private lendersAgree(chain: Chain): boolean {
    const [first, second] = LENDERS.map((lender) => currentFeatures(lender));
    return chain.every((branch) => isSelected(branch, first) === isSelected(branch, second));
  }

  private choose(chain: Chain): Lender | undefined {
    const borrows = (lender: Lender): boolean =>
      chain.some(
        (branch) =>
          isSelected(branch, currentFeatures(lender)) !== isSelected(branch, currentFeatures()),
      );
    const needed = this.leavesCleatOut(chain) || this.holdsDefinition(chain);
    const ranked = needed && this.prefersSbcl(chain) ? [...LENDERS].reverse() : LENDERS;
    const others = needed ? ranked : this.lendersAgree(chain) ? [LENDERS[0]] : [];
    return [...(this.lender === undefined ? [] : [this.lender]), ...others].find(
      (lender) =>
        borrows(lender) &&
        this.serves(chain, lender) &&
        selectedTokens(chain, currentFeatures(lender)).every(isReadable),
    );
  }

  lenderAt(place: string): Lender | undefined {
    const chain = this.chains.get(place);
    if (chain === undefined) return undefined;
    if (!this.decided.has(chain)) this.decided.set(chain, this.choose(chain));
    return this.decided.get(chain);
  }
}

/** A path, until the file's first conditional is read. */
const sourceFiles = new WeakMap<Stream, string | SourceFile>();

/** Says that LOAD or COMPILE-FILE reads the file through this stream. */
export function noteSourceFile(stream: Stream, path: string): void {
  if (symbolValue(BORROW) !== null && !isLoadingModule()) sourceFiles.set(stream, path);
}

/** The features to add for the conditional whose `#+` or `#-` has just been read, and for its form. */
export function borrowedFeatures(stream: Stream): LispSymbol[] {
  let file = sourceFiles.get(stream);
  const position = stream.sourcePosition();
  if (file === undefined || position === undefined) return [];
  if (typeof file === "string") sourceFiles.set(stream, (file = new SourceFile(file)));
  const lender = file.lenderAt(`${position.line}:${position.column}`) ?? [];
  return lender.map((name) => keyword(name.toUpperCase()));
}
