/**
 * A unit is the inline C of one LOAD, or of the REPL. It is built when something in it is first
 * called, with all that has arrived by then. What arrives later goes into a further library, which
 * repeats the CLINES. So that there is still only one of each of their variables and functions,
 * those get names that are unique in the process, and the loader binds all uses to the first.
 */
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { LibraryHandle } from "koffi";
import { lispSymbol, nativePath, simpleError, symbolValue } from "../../interpreter/api.ts";
import { HANDLE_DECLARATIONS } from "../handles.ts";
import type { Location } from "../libraries.ts";
import { native } from "../native.ts";
import { compile, digest, type Outcome } from "./compiler.ts";
import { FUNCTION_NAME, withoutStaticLinkage } from "./source.ts";

const PRELUDE = ["stddef", "stdint", "stdbool", "stdlib", "string", "stdio", "math"]
  .map((header) => `#include <${header}.h>\n`)
  .concat(HANDLE_DECLARATIONS)
  .join("");

const GLOBAL_SYMBOL =
  process.platform === "darwin" ? /^\s*\.globl\s+_(\w+)/gm : /^\s*\.globa?l\s+(\w+)\s*(#.*)?$/gm;

/** koffi closes a library that nothing holds, but C may keep pointers into these. */
const opened: LibraryHandle[] = [];

export class Unit {
  /** `undefined` at the REPL. */
  private readonly file: string | undefined;
  private lines: string[] = [];
  /** How many of `lines` are known to compile, and have their names in `names`. */
  private checkedLines = 0;
  /** The name in the process of each thing that the lines define. */
  private readonly names = new Map<string, string>();
  /** Where each of those is, once a library has it. */
  private readonly definitions = new Map<string, Location>();
  /** The texts of the functions that no library has yet. */
  private readonly waiting = new Set<string>();
  private readonly built = new Map<string, Location>();

  constructor(file: string | undefined) {
    this.file = file;
  }

  get hasLines(): boolean {
    return this.lines.length > 0;
  }

  addLines(text: string): void {
    if (this.file !== undefined || !this.lines.includes(text)) this.lines.push(text);
  }

  addFunction(text: string): void {
    if (!this.built.has(text)) this.waiting.add(text);
  }

  private compile(product: "s" | "so", before: string, after: string): Outcome {
    const lines = withoutStaticLinkage(this.lines.join("\n"));
    // The lines may set feature macros, which must precede every header.
    const features = lines.match(/^\s*#\s*define\s+_\w+_SOURCE\b.*$/gm) ?? [];
    const source = [before, ...features, PRELUDE, '#line 1 "clines"', lines, after].join("\n");
    return compile(`${source}\n`, product, this.file ? dirname(this.file) : process.cwd());
  }

  private complain(complaint: string): never {
    const message = "The inline C~@[ of ~a~] could not be built:~%~a";
    return simpleError(message, this.file ?? null, complaint.replace(/cleat_[\da-f]{32}_/g, ""));
  }

  /** Learns what the new lines define. */
  private checkLines(): void {
    if (this.checkedLines === this.lines.length) return;
    const outcome = this.compile("s", "", "");
    if ("complaint" in outcome) {
      // The REPL must be able to go on after a mistake.
      if (this.file === undefined) this.lines.length = this.checkedLines;
      return this.complain(outcome.complaint);
    }
    const assembly = readFileSync(outcome.file, "latin1");
    const prefix = `cleat_${digest(this.file ?? "", assembly)}_`;
    for (const [, name] of assembly.matchAll(GLOBAL_SYMBOL)) {
      if (!this.names.has(name)) this.names.set(name, prefix + name);
    }
    this.checkedLines = this.lines.length;
  }

  /** Builds and loads a library of the lines and these functions, or gives the complaint. */
  private build(functions: readonly string[]): string | undefined {
    const { koffi } = native();
    const symbols = functions.map((text) => `cleat_inline_${digest(text)}`);
    const outcome = this.compile(
      "so",
      [...this.names].map(([name, own]) => `#define ${name} ${own}`).join("\n"),
      functions
        .map((text, at) => `#line 1 "c-inline"\n${text.replace(FUNCTION_NAME, symbols[at])}`)
        .join("\n"),
    );
    if ("complaint" in outcome) return outcome.complaint;
    let library: LibraryHandle;
    try {
      library = koffi.load(outcome.file, { global: true });
    } catch (thrown) {
      return `${outcome.file}: ${thrown instanceof Error ? thrown.message : String(thrown)}`;
    }
    opened.push(library);
    for (const [name, symbol] of this.names) {
      if (!this.definitions.has(name)) this.definitions.set(name, { library, symbol });
    }
    functions.forEach((text, at) => {
      this.built.set(text, { library, symbol: symbols[at] });
      this.waiting.delete(text);
    });
    return undefined;
  }

  /** Builds all that waits. If that fails, only a fault in what is `needed` is an error. */
  private buildFor(needed: readonly string[]): void {
    this.checkLines();
    const all = [...new Set([...this.waiting, ...needed])];
    let complaint = this.build(all);
    if (complaint === undefined) return;
    this.waiting.clear();
    if (all.length > needed.length) complaint = this.build(needed);
    if (complaint !== undefined) this.complain(complaint);
  }

  locateFunction(text: string): Location {
    for (;;) {
      const location = this.built.get(text);
      if (location !== undefined) return location;
      this.buildFor([text]);
    }
  }

  /** Where a function or variable is, if the lines define it. */
  locateDefinition(name: string): Location | undefined {
    this.checkLines();
    if (this.names.has(name) && !this.definitions.has(name)) this.buildFor([]);
    return this.definitions.get(name);
  }
}

const LOAD_TRUENAME = lispSymbol("*load-truename*");
const sessionUnit = new Unit(undefined);
/** Each LOAD binds a pathname object of its own. */
const fileUnits = new WeakMap<object, Unit>();

export function currentUnit(): Unit {
  const truename = symbolValue(LOAD_TRUENAME);
  if (typeof truename !== "object" || truename === null) return sessionUnit;
  let unit = fileUnits.get(truename);
  if (unit === undefined) fileUnits.set(truename, (unit = new Unit(nativePath(truename))));
  return unit;
}
