/** The stack as a programmer sees it: calls with their arguments and variables, in Lisp's terms. */
import { isFormOf } from "../../compiler/expand/syntax.ts";
import type { StackFrame } from "../../compiler/linking/backtrace.ts";
import { isLispScript, locate } from "../../compiler/linking/positions.ts";
import { type Storage, variablesInScope } from "../../compiler/linking/scopes.ts";
import type { PrimitiveCall } from "../../compiler/tree.ts";
import { boxedDouble, boxedSingle } from "../../objects/bare-floats.ts";
import { arrayToList, list } from "../../objects/cons.ts";
import { Complex, DoubleFloat, SingleFloat } from "../../objects/number.ts";
import { CORE, lispSymbol, packageRegistry } from "../../objects/package.ts";
import type { Primitive } from "../../objects/primitive.ts";
import { LispSymbol, T, toLispBoolean } from "../../objects/symbol.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { definitionOf } from "../../runtime/definitions.ts";
import { functionNameToLisp } from "../../runtime/functions.ts";
import { serviceInterrupt } from "../../runtime/interrupts.ts";
import { demangleFunctionName } from "../../runtime/mangling.ts";
import { signatureOf } from "../../runtime/primitives.ts";
import { functionOfLabel } from "./backtrace-lines.ts";
import { type LiveFrame, liveFrames, variableIn } from "./inspector.ts";
import { Secrets } from "./secrets.ts";

export interface Frame extends StackFrame {
  /** The function's name as a Lisp object. `name` has it without packages. */
  readonly lispName?: Value;
  /** Absent where V8 cannot give them. */
  readonly arguments?: readonly Value[];
  readonly variables?: readonly (readonly [LispSymbol, Value])[];
  /** The JavaScript of the function. */
  readonly code?: () => string;
}

export interface Stack {
  readonly frames: Frame[];
  /** What must not be shown of them. */
  readonly secrets: Secrets;
}

/** The values of the parameters whose list begins the text, with those of a rest parameter spread. */
function parameterValues(text: string, { own }: LiveFrame): unknown[] | undefined {
  const plain = text.replace(/ = [\w$.]+(?=[,)])/g, "").replace(/\.\.\.\[([\w$,\s]*)\]/, "$1");
  const names = /^[^(=]*\(([\w$.,\s]*)\)/.exec(plain)?.[1];
  return names?.match(/[\w$.]+/g)?.flatMap((name) => {
    const value = variableIn(own, name.replace("...", ""));
    return name.startsWith("...") && Array.isArray(value) ? value : [value];
  });
}

function present(values: readonly unknown[]): Value[] {
  return values.filter((value) => value !== undefined) as Value[];
}

const LITERALS: Record<string, unknown> = { null: null, true: true, false: false, T };

function pairedValue([first, second]: readonly Optional[], kind: string): Optional {
  if (typeof first !== "number" || typeof second !== "number") return undefined;
  if (kind === "double") return new Complex(new DoubleFloat(first), new DoubleFloat(second));
  if (kind === "single") return new Complex(new SingleFloat(first), new SingleFloat(second));
  const word = (BigInt(kind === "signed" ? first | 0 : first >>> 0) << 32n) + BigInt(second >>> 0);
  return Number.isSafeInteger(Number(word)) ? Number(word) : word;
}

function storedValue([code, representation]: Storage, scopes: readonly object[]): Optional {
  if (representation.startsWith("pair ")) {
    const parts = code.split(" ").map((part) => storedValue([part, ""], scopes));
    return pairedValue(parts, representation.slice("pair ".length));
  }
  const number = /^\(?(-?[\d.][\d.e+-]*)(n?)\)?$/.exec(code);
  const literal = number ? (number[2] ? BigInt : Number)(number[1]) : undefined;
  const found = Object.hasOwn(LITERALS, code) ? LITERALS[code] : variableIn(scopes, code);
  const value = (literal ?? found) as Optional | boolean;
  if (value === undefined) return undefined;
  if (typeof value === "boolean") return toLispBoolean(value);
  if (representation === "array") return arrayToList(value as Value[]);
  if (representation.endsWith("double")) return boxedDouble(value);
  return representation.endsWith("single") ? boxedSingle(value) : value;
}

function variablesOf(site: NodeJS.CallSite, live: LiveFrame, script: string): Frame["variables"] {
  const offset = site.getPosition();
  const polling = script.startsWith(serviceInterrupt.name, offset);
  const scope = locate(site.getScriptNameOrSourceURL() ?? "", offset, polling)?.scope ?? 0;
  return variablesInScope(script, offset, scope).flatMap(({ home, name, storage }) => {
    const symbol = packageRegistry.get(home)?.find(name);
    const value = storedValue(storage, [...live.own, ...live.outer]);
    return symbol === undefined || value === undefined ? [] : [[symbol, value] as const];
  });
}

/** Generated code has no bracket in its literals. */
function functionText(script: string, start: number): string {
  let depth = 0;
  for (let at = script.indexOf("{", start); at < script.length; at++) {
    if (script[at] === "{") depth++;
    else if (script[at] === "}" && --depth === 0) {
      return script.slice(script.lastIndexOf("function", start), at + 1);
    }
  }
  return "";
}

function withValues(frame: StackFrame, site: NodeJS.CallSite, live: LiveFrame): Frame {
  if (live.code === undefined) return frame;
  const { script, start } = live.code;
  const variables = variablesOf(site, live, script);
  const code = (): string => functionText(script, start);
  if (frame.name === undefined) return { ...frame, variables, code };
  const body = script.indexOf("{", start);
  const values = parameterValues(script.slice(start, body), live);
  // The test of the argument count, which comes first, is the one place that names the function.
  const check = /^\{\s*if \([^)]*\) argumentCountError\(([\w$]+)/.exec(script.substr(body, 300));
  const lispName = check ? (variableIn(live.outer, check[1]) as Optional) : undefined;
  const args = values && present(values);
  return { ...frame, lispName: macroName(lispName, args), arguments: args, variables, code };
}

/** An expander has its macro's name, but is called with a form and an environment. */
function macroName(name: Optional, args: Value[] | undefined): Optional {
  const expands =
    name instanceof LispSymbol &&
    args?.length === 2 &&
    isFormOf(args[0], name) &&
    definitionOf(name, "MACRO") !== null;
  return expands ? list(lispSymbol("macro-function"), name) : name;
}

/** Where two names share an implementation, the code's own name for it may tell which is meant. */
function publicPrimitive(fn: unknown, identifier: string): Primitive | undefined {
  const found = [...new Set(packageRegistry.values())]
    .flatMap(({ external }) => [...external.values()])
    .concat([...CORE.internal.values()].filter(({ primitive }) => primitive?.options?.standsFor))
    .flatMap(({ primitive, setfPrimitive }) => [primitive ?? [], setfPrimitive ?? []].flat())
    .filter(({ implementation, options }) => implementation === fn || options?.binary === fn);
  const letters = (name: string): string => name.replace(/[^a-z]/gi, "").toLowerCase();
  return found.find(({ symbol }) => letters(symbol.name) === letters(identifier)) ?? found.at(0);
}

/** Undoes what the compiler did to the arguments of a direct call: see `runtime/primitives.ts`. */
function primitiveArguments(primitive: Primitive, values: unknown[]): Value[] | undefined {
  const { required, optional, rest, keys = [] } = signatureOf(primitive);
  if (values.length < required) return undefined;
  const positional = present(values.slice(0, required + optional));
  const [more] = values.slice(required + optional);
  if (rest) return Array.isArray(more) ? [...positional, ...present(more)] : undefined;
  const keyed = keys.flatMap((key, index) => {
    const value = values[required + optional + index];
    return value === undefined ? [] : [key, value];
  });
  return [...positional, ...present(keyed)];
}

/** Compiled code calls a primitive's implementation, which has no name to show in V8's stack. */
function primitiveCalled(site: NodeJS.CallSite, caller: LiveFrame, callee: LiveFrame): Frame[] {
  const text = caller.code?.script.substr(site.getPosition(), 200) ?? "";
  const identifier = /^[\w$]+(?=\()/.exec(text)?.[0] ?? "";
  const fn = variableIn([...caller.own, ...caller.outer], identifier);
  const primitive = typeof fn === "function" ? publicPrimitive(fn, identifier) : undefined;
  if (primitive === undefined) return [];
  const values = parameterValues(String(fn), callee);
  const binary = fn !== primitive.implementation;
  return [
    primitiveFrame(
      primitive,
      values && (binary ? present(values) : primitiveArguments(primitive, values)),
    ),
  ];
}

function primitiveFrame(primitive: Primitive, values: Value[] | undefined): Frame {
  const { setf, options } = primitive;
  const symbol = options?.standsFor ? lispSymbol(options.standsFor) : primitive.symbol;
  return {
    name: setf ? `(SETF ${symbol.name})` : symbol.name,
    lispName: functionNameToLisp(symbol, setf),
    arguments: values,
    file: undefined,
    position: undefined,
    library: true,
  };
}

/** The primitive that `compiler/direct.ts` is calling, if no code of the program's runs inside it. */
function primitiveRunDirectly(inner: readonly LiveFrame[]): Frame[] {
  const { name, own = [] } =
    inner.find(({ name }) => /^(callPrimitive|evaluateForm)$/.test(name)) ?? {};
  // The bundler may have added a number to a variable's name.
  const variable = (stem: string): unknown =>
    variableIn(own, own.flatMap(Object.keys).find((key) => key.replace(/\d+$/, "") === stem) ?? "");
  const [call, values] = [variable("call") as PrimitiveCall | undefined, variable("args")];
  const running = name === "callPrimitive" && call !== undefined && Array.isArray(values);
  return running ? [primitiveFrame(call.primitive, values)] : [];
}

/** Frames of these only say that a condition was signalled, or that a call was passed on. */
const CONDUITS = new Set(
  `ERROR CERROR SIGNAL WARN BREAK INVOKE-DEBUGGER INVOKE-RESTART INVOKE-RESTART-INTERACTIVELY
   LAMBDA CALL-NEXT-METHOD NO-APPLICABLE-METHOD SLOT-UNBOUND SLOT-MISSING FUNCALL APPLY`.split(
    /\s+/,
  ),
);

const UNPUBLISHED = /^KEYWORD$|^CLEAT-|-PRIMITIVES$/;

function isPublic({ name = "" }: StackFrame): boolean {
  const bare = functionOfLabel(name).replace(/^\(SETF (.*)\)$/, "$1");
  if (CONDUITS.has(bare)) return false;
  return [...packageRegistry.values()].some(
    ({ name: home = "", external }) => !UNPUBLISHED.test(home) && external.has(bare),
  );
}

/** Of a run of the library's frames, only the one that the program called is shown. */
function isShown(frame: StackFrame, caller: StackFrame | undefined): boolean {
  return !frame.library || (caller?.library !== true && isPublic(frame));
}

/** The frames that are shown. With `live` they have values, and must still be on the stack. */
export function visibleStack(all: readonly StackFrame[], live: boolean): Stack {
  const stack = live
    ? liveFrames((name, url) => isLispScript(url) || demangleFunctionName(name) !== undefined)
    : [];
  let innermostOwn = stack.length;
  const frames: Frame[] = [];
  let reached = 0;
  all.forEach((frame, index) => {
    const { site, gapFollows } = frame;
    const isSame = ({ name, line, column }: LiveFrame, at: number): boolean =>
      at >= reached &&
      line === site?.getLineNumber() &&
      column === site.getColumnNumber() &&
      demangleFunctionName(name) === frame.name;
    const at = stack.findIndex(isSame);
    if (at >= 0) reached = at + 1;
    if (at >= 0 && !frame.library) innermostOwn = Math.min(innermostOwn, at);
    if (!isShown(frame, all.at(index + 1))) {
      if (gapFollows) frames.push(...frames.splice(-1).map((last) => ({ ...last, gapFollows })));
    } else if (site === undefined || at < 0) frames.push(frame);
    else {
      const called =
        frame.library || at === 0 ? [] : primitiveCalled(site, stack[at], stack[at - 1]);
      frames.push(...called.filter(isPublic), withValues(frame, site, stack[at]));
    }
  });
  const own = frames.findIndex(({ library }) => !library);
  const direct = primitiveRunDirectly(stack.slice(0, innermostOwn)).filter(isPublic);
  frames.splice(own < 0 ? frames.length : own, 0, ...direct);
  return {
    frames,
    secrets: new Secrets(stack.filter(({ code }) => code).flatMap(({ own }) => own)),
  };
}
