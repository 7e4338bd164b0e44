/**
 * A review is the compiler's looking for mistakes in one file, one call of COMPILE or one entry of
 * the REPL. Without one, as under EVAL, nothing is looked for. What is found while a form expands
 * is held until it has expanded, and is then signalled in the order of the source.
 */
import { BuiltInObject } from "../../objects/built-in.ts";
import { arrayToList } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { type Argument, callLisp } from "../../runtime/errors.ts";
import { defineVariable } from "../../runtime/variables.ts";
import type { Environment } from "../environment.ts";
import type { Node, Variable } from "../tree.ts";
import { comparePlaces, currentPlace, type Place } from "./places.ts";
import { CompilationUnit } from "./unit.ts";

/** An ERROR is a form that could not be compiled. A WARNING is of code that fails if it runs. */
export type Severity = "ERROR" | "WARNING" | "STYLE-WARNING";

export interface Note {
  readonly severity: Severity;
  readonly place: Place | undefined;
  readonly control: string;
  readonly args: readonly Argument[];
}

/** What is gathered while one top-level form expands. */
export class Expansion {
  /** Each with what must be true of the finished tree for it to be signalled. */
  readonly notes: { note: Note; holds?: (tree: Node) => boolean }[] = [];
  failed = false;
  readonly initialValues = new Map<Variable, Node>();
  /** The variables declared IGNORE, and those that need not be used for that or another reason. */
  readonly ignored = new Set<Variable>();
  readonly excused = new Set<Variable>();
}

export class Review extends BuiltInObject {
  /** False for a script, which hears only of what would be an error when it runs. */
  readonly thorough: boolean;
  /** The unit that serves where no WITH-COMPILATION-UNIT is open. */
  readonly unit = new CompilationUnit();
  /** The places of the file's top-level definitions, for plain and SETF names. */
  readonly definitions = [0, 1].map(() => new Map<Value, Place | undefined>());
  expansion: Expansion | undefined = undefined;
  private readonly said = new Set<string>();

  constructor(thorough: boolean) {
    super();
    this.thorough = thorough;
  }

  get className(): string {
    return "COMPILER-REVIEW";
  }

  add(note: Note, holds?: (tree: Node) => boolean): void {
    if (this.expansion === undefined) this.report([note]);
    else this.expansion.notes.push({ note, holds });
  }

  /** A form may be expanded more than once, but each thing is said of it once. */
  report(notes: Note[]): void {
    for (const note of notes.sort((one, other) => comparePlaces(one.place, other.place))) {
      const key = JSON.stringify([note.place, note.control, note.args.map(brief)]);
      if (this.said.has(key)) continue;
      this.said.add(key);
      signalNote(note);
    }
  }
}

/** Enough of a message's argument to tell two messages at one place apart. */
function brief(arg: Argument): string | number {
  if (typeof arg === "string" || typeof arg === "number") return arg;
  return arg instanceof LispSymbol ? arg.name : "";
}

export const REVIEW = defineVariable("*review*", null);

export function currentReview(): Review | undefined {
  return REVIEW.value instanceof Review ? REVIEW.value : undefined;
}

/** The body of an inline function was reviewed where it was defined. */
export function reviewIn(env: Environment): Review | undefined {
  return env.isInlined ? undefined : currentReview();
}

export function signalNote({ severity, place, control, args }: Note): void {
  const values = args.map((arg) => (typeof arg === "string" ? makeString(arg) : arg));
  const where = place && [makeString(place.file), place.position.line, place.position.column];
  const [kind, list] = [keyword(severity), arrayToList(values)];
  callLisp("compiler-warn", kind, arrayToList(where ?? []), control, list);
}

/** Warns at the current form, if it is under review. */
export function warnHere(
  env: Environment,
  severity: Severity,
  control: string,
  ...args: Argument[]
): void {
  const review = reviewIn(env);
  if (review === undefined || (severity === "STYLE-WARNING" && !review.thorough)) return;
  review.add({ severity, place: currentPlace(), control, args });
}
