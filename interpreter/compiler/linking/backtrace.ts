/** The Lisp frames of V8's own stack. */
import type { SourcePosition } from "../../objects/stream.ts";
import { argumentCountError, checkKeywordArguments } from "../../runtime/arguments.ts";
import { hostException, signalHostException } from "../../runtime/guard.ts";
import { demangleFunctionName } from "../../runtime/mangling.ts";
import { compilation, directRuns } from "../compilation.ts";
import { locate } from "./positions.ts";

export interface Place {
  readonly file: string | undefined;
  readonly position: SourcePosition | undefined;
}

export interface StackFrame extends Place {
  /** `undefined` for a top-level form. */
  readonly name: string | undefined;
  /** Whether the function is Cleat's own. */
  readonly library: boolean;
  /** Whether an unknown number of frames is missing after this one. */
  readonly gapFollows?: boolean;
  /** Whether the function is refusing its arguments, which is its caller's fault. */
  readonly refusing?: boolean;
  /** V8's own record, if the frame was on the stack when the backtrace was taken. */
  readonly site?: NodeJS.CallSite;
}

/** The functions of `top-level.ts` that take a form from its source. */
const TOP_LEVEL = ["evaluateSource", "compileSource"];

const REFUSALS = [argumentCountError.name, checkKeywordArguments.name];

function toFrame(site: NodeJS.CallSite, callee: NodeJS.CallSite | undefined): StackFrame[] {
  const name = demangleFunctionName(site.getFunctionName() ?? "");
  const place = locate(site.getScriptNameOrSourceURL() ?? "", site.getPosition());
  if (name === undefined && place?.position === undefined) return [];
  const refusing = REFUSALS.includes(callee?.getFunctionName() ?? "");
  const [file, position] = [place?.file || undefined, place?.position];
  return [{ name, file, position, library: !place, refusing, site }];
}

/** V8 hands over an error's call sites only once: when its `stack` is first read. */
const sitesByError = new WeakMap<object, NodeJS.CallSite[]>();

function callSites(error: object): NodeJS.CallSite[] {
  const original = Error.prepareStackTrace;
  Error.prepareStackTrace = (_, sites): string => {
    sitesByError.set(error, sites);
    return String(error);
  };
  try {
    Reflect.get(error, "stack");
  } finally {
    Error.prepareStackTrace = original;
  }
  return sitesByError.get(error) ?? [];
}

/** The JavaScript frames that signalling and the kernel may add to those that are wanted. */
const SLACK = 60;

/** V8 keeps only so many call sites. If it kept as many as it could, more were probably lost. */
function framesOf(sites: NodeJS.CallSite[], kept: number, runs = directRuns()): StackFrame[] {
  const { source, position } = compilation;
  const frames: StackFrame[] = [];
  let placed = false;
  for (const [index, site] of sites.entries()) {
    // A form that is being expanded, or needs no code, has no frame of its own.
    const run = site.getFunctionName() === "runDirectly" ? runs.shift() : undefined;
    if (run?.position) {
      const file = run.source?.file || undefined;
      frames.push({ name: undefined, file, position: run.position, library: false });
    } else if (!placed && source && position && TOP_LEVEL.includes(site.getFunctionName() ?? "")) {
      frames.push({ name: undefined, file: source.file || undefined, position, library: false });
    } else frames.push(...toFrame(site, sites[index - 1]));
    placed ||= frames.length > 0 && frames[frames.length - 1].name === undefined;
  }
  const last = frames.pop();
  return last === undefined ? [] : [...frames, { ...last, gapFollows: sites.length >= kept }];
}

/** Innermost first. A JavaScript exception that is being signalled shows the frames that it left. */
export function backtrace(limit: number): StackFrame[] {
  const here = {};
  const original = Error.stackTraceLimit;
  const kept = (Error.stackTraceLimit = limit * 3 + SLACK);
  Error.captureStackTrace(here);
  Error.stackTraceLimit = original;
  const sites = callSites(here);
  const guard = sites.findIndex((site) => site.getFunctionName() === signalHostException.name);
  if (hostException.current === undefined || guard < 0) return framesOf(sites, kept);
  const unwound = callSites(hostException.current);
  const runs = directRuns();
  const inner = framesOf(sites.slice(0, guard), Infinity, runs);
  const outer =
    unwound.length < original ? [] : framesOf(sites.slice(guard), kept - guard, [...runs]);
  const left = framesOf(unwound, original, runs).map((frame) => ({ ...frame, site: undefined }));
  return [...inner, ...left, ...outer];
}

/** The frames in the order in which they may give an error its place. */
export function blamedFrames(frames: readonly StackFrame[]): StackFrame[] {
  return frames.toSorted((one, other) => Number(!!one.refusing) - Number(!!other.refusing));
}

/** `FILE:LINE:COLUMN`, where that is known. */
export function frameLocation({ file, position }: Place): string | undefined {
  return file && position && `${file}:${position.line}:${position.column}`;
}
