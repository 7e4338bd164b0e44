/**
 * The live JavaScript frames of this thread, with their variables. V8's debugger is switched on
 * only for the moment of one pause, so code that meets no error pays nothing.
 */
import type { Debugger, Session } from "node:inspector";
import { nodeModule } from "../../runtime/node-modules.ts";

export interface LiveFrame {
  readonly name: string;
  /** From 1, as a `CallSite` counts. */
  readonly line: number;
  readonly column: number;
  /** Copies of the variables of the function itself and its blocks, innermost first. */
  readonly own: readonly object[];
  /** Copies of those that it closes over. */
  readonly outer: readonly object[];
  /** The script, and the offset of the function's parameter list in it. Only Lisp code has them. */
  readonly code?: { readonly script: string; readonly start: number };
}

/** A pause copies every frame's variables, which takes too long on a deeper stack than this. */
const DEEPEST_STACK = 3000;
/** For each frame of the kernel's it copies all the kernel's own variables too, in milliseconds. */
const MOST_KERNEL_FRAMES = 400;

type LispTest = (name: string, url: string) => boolean;

function isTooDeep(isLispFunction: LispTest): boolean {
  const { stackTraceLimit, prepareStackTrace } = Error;
  const here: { stack?: unknown } = {};
  Error.stackTraceLimit = DEEPEST_STACK + 1;
  Error.prepareStackTrace = (_, sites): boolean =>
    sites.length > DEEPEST_STACK ||
    sites.filter(
      (site) =>
        !isLispFunction(site.getFunctionName() ?? "", site.getScriptNameOrSourceURL() ?? ""),
    ).length > MOST_KERNEL_FRAMES;
  try {
    Error.captureStackTrace(here);
    return here.stack === true;
  } finally {
    Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  }
}

/** In the same thread every reply is synchronous. */
function ask<Reply>(session: Session, method: string, parameters: object = {}): Reply | undefined {
  let reply: Reply | undefined;
  session.post(method, parameters, (error, result) => {
    if (!error) reply = result as Reply;
  });
  return reply;
}

function offsetOf(script: string, { lineNumber, columnNumber = 0 }: Debugger.Location): number {
  let start = 0;
  for (let line = 0; line < lineNumber; line++) start = script.indexOf("\n", start) + 1;
  return start + columnNumber;
}

const OWN_SCOPES = ["local", "block", "catch"];

/** `received` must be a variable of that name in the paused function, which is the first frame. */
function readFrames(
  session: Session,
  [paused, ...frames]: Debugger.CallFrame[],
  lispScripts: ReadonlySet<string>,
  received: object[],
): LiveFrame[] {
  const scopesOf = ({ scopeChain, location }: Debugger.CallFrame): Debugger.Scope[] =>
    scopeChain.filter(
      ({ type }) =>
        OWN_SCOPES.includes(type) || (type === "closure" && lispScripts.has(location.scriptId)),
    );
  // The protocol gives handles. A call in the paused function's scope turns them into objects.
  ask(session, "Runtime.callFunctionOn", {
    objectId: paused.scopeChain.find(({ type }) => type === "local")?.object.objectId,
    functionDeclaration: "function (...scopes) { for (const s of scopes) this.received.push(s); }",
    arguments: frames.flatMap(scopesOf).map(({ object }) => ({ objectId: object.objectId })),
  });
  const scripts = new Map<string, string>();
  const codeOf = ({ functionLocation: at }: Debugger.CallFrame): LiveFrame["code"] => {
    if (at === undefined || !lispScripts.has(at.scriptId)) return undefined;
    const script =
      scripts.get(at.scriptId) ??
      ask<{ scriptSource: string }>(session, "Debugger.getScriptSource", at)?.scriptSource ??
      "";
    scripts.set(at.scriptId, script);
    return { script, start: offsetOf(script, at) };
  };
  let next = 0;
  return frames.map((frame) => {
    const scopes = scopesOf(frame);
    const copies = received.slice(next, (next += scopes.length));
    const own = scopes.findIndex(({ type }) => type === "local") + 1;
    return {
      name: frame.functionName,
      line: frame.location.lineNumber + 1,
      column: (frame.location.columnNumber ?? 0) + 1,
      own: copies.slice(0, own),
      outer: copies.slice(own),
      code: codeOf(frame),
    };
  });
}

function pause(received: object[]): object[] {
  // eslint-disable-next-line no-debugger -- this is the pause that `liveFrames` listens for
  debugger;
  return received;
}

/** Innermost first. There are none if the stack is too deep, or V8's debugger is not to be had. */
export function liveFrames(isLispFunction: LispTest): LiveFrame[] {
  if (!process.features.inspector || isTooDeep(isLispFunction)) return [];
  let session: Session;
  try {
    const inspector = nodeModule("node:inspector");
    // Somebody's JavaScript debugger would stop at the pause too.
    if (inspector.url() !== undefined) return [];
    (session = new inspector.Session()).connect();
  } catch {
    // Node's permission model forbids it.
    return [];
  }
  const urls = new Map<string, string>();
  const received: object[] = [];
  let frames: LiveFrame[] = [];
  session.on("Debugger.scriptParsed", ({ params }) => urls.set(params.scriptId, params.url));
  session.once("Debugger.paused", ({ params: { callFrames } }) => {
    const lispScripts = callFrames
      .filter((each) => isLispFunction(each.functionName, urls.get(each.location.scriptId) ?? ""))
      .map(({ location }) => location.scriptId);
    frames = readFrames(session, callFrames, new Set(lispScripts), received);
    session.post("Debugger.resume");
  });
  try {
    session.post("Debugger.enable");
    pause(received);
  } finally {
    session.disconnect();
  }
  return frames;
}

/** The value of a variable, or `undefined` if it has none yet, or V8 has optimised it away. */
export function variableIn(scopes: readonly object[], name: string): unknown {
  const holder = scopes.find((scope) => Object.hasOwn(scope, name));
  try {
    return holder && Reflect.get(holder, name);
  } catch {
    // From Node 22 on, reading such a variable throws.
    return undefined;
  }
}
