/** Readtables: the syntax type of each character, and the functions behind macro characters. */
import { BuiltInObject } from "../objects/built-in.ts";
import type { Stream } from "../objects/stream.ts";
import type { Integer } from "../objects/number.ts";
import type { Value } from "../objects/value.ts";
import { errorOfType } from "../runtime/errors.ts";
import { hooks } from "../runtime/hooks.ts";
import { lispSymbol } from "../objects/package.ts";
import { defineVariable } from "../runtime/variables.ts";

// The syntax types, ordered so that those which continue a token come first.
export const CONSTITUENT = 0;
export const NON_TERMINATING_MACRO = 1;
export const SINGLE_ESCAPE = 2;
export const MULTIPLE_ESCAPE = 3;
export const TERMINATING_MACRO = 4;
export const WHITESPACE = 5;

export type ReadtableCase = "UPCASE" | "DOWNCASE" | "PRESERVE" | "INVERT";

/** Gives `undefined` where the text stands for no object, as a comment does. */
export type MacroReader = (stream: Stream, code: number) => Value | undefined;

/** Reads what follows a dispatching character, its numeric argument and the sub-character. */
export type SubReader = (
  stream: Stream,
  code: number,
  argument: Integer | null,
) => Value | undefined;

/** By upper-case sub-character. */
export type DispatchTable = Map<number, SubReader>;

/** What a macro character does: a dispatching one has a table in place of a function. */
export type Macro = MacroReader | DispatchTable;

const ASCII = 128;

export function copyMacro(macro: Macro): Macro {
  return macro instanceof Map ? new Map(macro) : macro;
}

export class Readtable extends BuiltInObject {
  letterCase: ReadtableCase = "UPCASE";
  private readonly asciiSyntax = new Uint8Array(ASCII);
  private otherSyntax = new Map<number, number>();
  private macros = new Map<number, Macro>();

  get className(): string {
    return "READTABLE";
  }

  syntaxOf(code: number): number {
    return code < ASCII ? this.asciiSyntax[code] : (this.otherSyntax.get(code) ?? CONSTITUENT);
  }

  macroOf(code: number): Macro | undefined {
    return this.macros.get(code);
  }

  setSyntax(code: number, syntax: number, macro?: Macro): void {
    if (code < ASCII) this.asciiSyntax[code] = syntax;
    else this.otherSyntax.set(code, syntax);
    if (macro === undefined) this.macros.delete(code);
    else this.macros.set(code, macro);
  }

  copyFrom(source: Readtable): this {
    this.letterCase = source.letterCase;
    this.asciiSyntax.set(source.asciiSyntax);
    this.otherSyntax = new Map(source.otherSyntax);
    this.macros = new Map([...source.macros].map(([code, macro]) => [code, copyMacro(macro)]));
    return this;
  }
}

/** `standard-syntax.ts` fills in both of these. */
export const standardReadtable = new Readtable();
export const initialReadtable = new Readtable();

export const READTABLE = defineVariable("*readtable*", initialReadtable);
defineVariable("*standard-readtable*", standardReadtable);

export function currentReadtable(): Readtable {
  const current = READTABLE.value ?? null;
  if (current instanceof Readtable) return current;
  READTABLE.value = new Readtable().copyFrom(standardReadtable);
  const initargs = { datum: current, "expected-type": lispSymbol("readtable") };
  const message = "*READTABLE* was ~s, which is not a readtable. It now has the standard syntax.";
  return errorOfType("type-error", initargs, message, current);
}

hooks.isWhitespace = (code): boolean => currentReadtable().syntaxOf(code) === WHITESPACE;
