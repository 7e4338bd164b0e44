/** The Lisp frames of V8's own stack. */
import type { SourcePosition } from "../../objects/stream.ts";
import { hostException } from "../../runtime/guard.ts";
import { demangleFunctionName } from "../../runtime/mangling.ts";
import { locate } from "./positions.ts";

export interface StackFrame {
  /** `undefined` for a top-level form. */
  readonly name: string | undefined;
  readonly file: string | undefined;
  readonly position: SourcePosition | undefined;
  /** Whether the function is Cleat's own. */
  readonly library: boolean;
}

function toFrame(site: NodeJS.CallSite): StackFrame[] {
  const name = demangleFunctionName(site.getFunctionName() ?? "");
  const place = locate(site.getScriptNameOrSourceURL() ?? "", site.getPosition());
  if (name === undefined && place?.position === undefined) return [];
  return [{ name, file: place?.file || undefined, position: place?.position, library: !place }];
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

/** Innermost first. While a JavaScript exception is being signalled, its own frames lead. */
export function backtrace(limit: number): StackFrame[] {
  const here = {};
  const original = Error.stackTraceLimit;
  Error.stackTraceLimit = limit * 3 + SLACK;
  Error.captureStackTrace(here);
  Error.stackTraceLimit = original;
  const unwound = hostException.current ? callSites(hostException.current) : [];
  return [...unwound, ...callSites(here)].flatMap(toFrame).slice(0, limit + SLACK);
}

/** `FILE:LINE:COLUMN`, where that is known. */
export function frameLocation({ file, position }: StackFrame): string | undefined {
  return file && position && `${file}:${position.line}:${position.column}`;
}
