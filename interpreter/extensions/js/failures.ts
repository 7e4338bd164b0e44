/** Running Lisp for a host, so that an unhandled condition comes back as plain data. */
import {
  backtrace,
  blamedFrames,
  frameLocation,
  type Place,
  type StackFrame,
} from "../../compiler/linking/backtrace.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { DEBUGGER } from "../../primitives/control/calling.ts";
import { typeOf } from "../../primitives/types/index.ts";
import { printToText } from "../../printer/index.ts";
import { Unwind } from "../../runtime/exits.ts";
import { signalHostException } from "../../runtime/guard.ts";
import { type ReportedCalls, reportedCalls } from "../debugging/backtraces.ts";
import { boundedText } from "../debugging/printing.ts";
import { placeInText } from "./text-places.ts";

/** A condition that nothing handled, as it was before the stack unwound. */
export interface Failure extends Partial<ReportedCalls> {
  /** The name of its class, such as `"DIVISION-BY-ZERO"`. */
  readonly type: string;
  readonly report: string;
  /** `FILE:LINE:COLUMN`, where that is known. */
  readonly location: string | undefined;
  /** The same place, in parts. */
  readonly place?: Place;
  readonly frames: StackFrame[];
  readonly condition: Value;
}

export type Outcome<Result> = { readonly result: Result } | { readonly failure: Failure };

const FRAMES = 100;

/** Carries a condition to the innermost `attempt`. */
class Abandonment extends Unwind {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super();
    this.failure = failure;
  }
}

/** In characters. The printer's variables do not bound a string or an integer. */
const LONGEST_REPORT = 4000;

function abridged(report: string): string {
  if (report.length <= LONGEST_REPORT) return report;
  const kept = LONGEST_REPORT / 2;
  return `${report.slice(0, kept)} [...] ${report.slice(-kept)}`.toWellFormed();
}

function reportOf(condition: Value, type: string): string {
  const report = boundedText(condition, false, { length: 100, level: 20 });
  return abridged(report ?? `A condition of type ${type} was signalled, and its report failed.`);
}

/** Call it where the condition is signalled, while its frames are on the stack. */
export function describeFailure(condition: Value, depth = FRAMES): Failure {
  const frames = backtrace(depth);
  const name = typeOf(condition);
  const type = name instanceof LispSymbol ? name.name : printToText(name, true);
  const place = placeInText(condition) ?? blamedFrames(frames).find(frameLocation);
  const location = place && frameLocation(place);
  return { type, report: reportOf(condition, type), location, place, frames, condition };
}

function abandon(condition: Value): never {
  throw new Abandonment(describeFailure(condition));
}

function abandonWithCalls(condition: Value): never {
  const failure = describeFailure(condition);
  throw new Abandonment({ ...failure, ...reportedCalls(failure.type, failure.frames) });
}

/** Cleanups have run by the time it returns. A failure that will be shown should have `calls`. */
export function attempt<Result>(body: () => Result, calls = true): Outcome<Result> {
  const outer = DEBUGGER.value;
  DEBUGGER.value = calls ? abandonWithCalls : abandon;
  try {
    try {
      return { result: body() };
    } catch (thrown) {
      return signalHostException(thrown);
    }
  } catch (thrown) {
    if (thrown instanceof Abandonment) return { failure: thrown.failure };
    throw thrown;
  } finally {
    DEBUGGER.value = outer;
  }
}
