/** Backtraces with arguments: as text for reports, and as data for `environment/frames.lisp`. */
import { backtrace, type StackFrame } from "../../compiler/linking/backtrace.ts";
import { arrayToList, Cons, list } from "../../objects/cons.ts";
import { keyword } from "../../objects/package.ts";
import { makeString } from "../../objects/string.ts";
import { toLispBoolean } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { checkIndex, checkString } from "../../runtime/checks.ts";
import { defineValuesFunction } from "../../runtime/primitives.ts";
import { single, twoValues } from "../../runtime/values.ts";
import { type BacktraceLine, foldedLines } from "./backtrace-lines.ts";
import { type Frame, visibleStack } from "./frames.ts";
import { placeToLisp } from "./origins.ts";
import { callText } from "./printing.ts";
import { Ration } from "./ration.ts";
import type { Secrets } from "./secrets.ts";

export interface ReportedCalls {
  /** A line for each visible frame, innermost first, with recursion folded. */
  readonly calls: string[];
  readonly secrets: Secrets;
}

const ration = new Ration();
/** The ration's clock stands still meanwhile, or slow readings would earn the next. */
let timeReading = 0;

/** The frames must still be on the stack. `type` names the condition's class. */
export function reportedCalls(type: string, all: readonly StackFrame[]): ReportedCalls {
  const kind = [type, ...new Set(all.map(({ name }) => name))].join();
  const start = performance.now();
  const live = type !== "STACK-OVERFLOW" && ration.allows(kind, start - timeReading);
  const { frames, secrets } = visibleStack(all, live);
  if (live) timeReading += performance.now() - start;
  return { calls: linesOfCalls(frames, secrets).map(({ text }) => text), secrets };
}

/** Calls that differ in their arguments are worth more lines than bare names are. */
const FEWEST_FOLDED_ROUNDS = 7;

function linesOfCalls(frames: readonly Frame[], secrets: Secrets): BacktraceLine[] {
  return foldedLines(frames, (frame) => callText(frame, secrets), FEWEST_FOLDED_ROUNDS);
}

function frameToLisp(frame: Frame, secrets: Secrets): Value {
  const { name, lispName, variables = [], code } = frame;
  return list(
    name === undefined ? null : makeString(name),
    lispName ?? null,
    frame.arguments ? arrayToList([...frame.arguments]) : keyword("UNKNOWN"),
    arrayToList(variables.map(([symbol, value]) => new Cons(symbol, value))),
    placeToLisp(frame.file, frame.position),
    toLispBoolean(frame.library),
    () => single(makeString(callText(frame, secrets))),
    () => single(code ? makeString(code()) : null),
  );
}

/** The frames inside the innermost call of the library's function of that name. */
export function framesInside(frames: StackFrame[], boundary: string): StackFrame[] {
  const end = frames.findIndex(({ name, library }) => library && name === boundary);
  return end < 0 ? frames : frames.slice(0, end);
}

/**
 * The first value has a list for each visible frame inside BOUNDARY, which is a function's name as
 * a string, or NIL. The second is a function that gives their folded lines, as `(number . text)`.
 */
defineValuesFunction("capture-stack", "limit boundary", (limit: Value, boundary: Value) => {
  const all = backtrace(checkIndex(limit));
  const inside = boundary === null ? all : framesInside(all, checkString(boundary));
  const { frames: visible, secrets } = visibleStack(inside, true);
  // A form that was typed has nothing to show, unless it has variables.
  const frames = visible.filter(({ name, file, variables }) => name ?? file ?? variables?.length);
  const lines = (): Value => {
    const folded = linesOfCalls(frames, secrets);
    const pairs = folded.map(({ number, text }) => new Cons(number ?? null, makeString(text)));
    return single(arrayToList(pairs));
  };
  return twoValues(arrayToList(frames.map((frame) => frameToLisp(frame, secrets))), lines);
});
