/** Names, lambda lists and documentation of functions, for the printer, DESCRIBE and the REPL. */
import type { Primitive } from "../objects/primitive.ts";
import { makeString } from "../objects/string.ts";
import { parseForm } from "../objects/template.ts";
import type { LispFunction, Value } from "../objects/value.ts";
import { demangleFunctionName } from "./mangling.ts";

export interface FunctionInfo {
  name: Value;
  lambdaList?: Value;
  documentation?: Value;
  primitive?: Primitive;
}

/** Only global definitions have an entry: making a closure records nothing. */
const infos = new WeakMap<LispFunction, FunctionInfo>();

export function setFunctionInfo(fn: LispFunction, info: FunctionInfo): void {
  infos.set(fn, info);
}

/** A symbol or `(setf symbol)` for a global definition, and otherwise a description as a string. */
export function functionName(fn: LispFunction): Value {
  const info = infos.get(fn);
  return info === undefined ? makeString(demangleFunctionName(fn.name) ?? "LAMBDA") : info.name;
}

/** `undefined` for a closure, whose lambda list is not kept. */
export function functionLambdaList(fn: LispFunction): Value | undefined {
  const info = infos.get(fn);
  return info?.primitive ? parseForm(`(${info.primitive.lambdaList})`) : info?.lambdaList;
}

export function functionDocumentation(fn: LispFunction): Value {
  const info = infos.get(fn);
  if (info?.documentation !== undefined) return info.documentation;
  const text = info?.primitive?.options?.documentation;
  return text === undefined ? null : makeString(text);
}

export function setFunctionDocumentation(fn: LispFunction, documentation: Value): void {
  infos.set(fn, { name: functionName(fn), ...infos.get(fn), documentation });
}

/** How many arguments a function takes, as its entry point checks it. `most` may be infinite. */
export function functionArity(fn: LispFunction): { least: number; most: number } {
  const check =
    /^function [\w$]*\([^)]*\) \{\s*if \([^)]*\) argumentCountError\([\w$]+, (\d+), (-?\d+)/;
  const [, least = "0", most = "-1"] = check.exec(Function.prototype.toString.call(fn)) ?? [];
  return { least: Number(least), most: most === "-1" ? Infinity : Number(most) };
}
