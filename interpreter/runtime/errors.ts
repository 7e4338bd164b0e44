/**
 * Signalling from TypeScript. The condition system is in Lisp, so each of these calls it where the
 * fault is, before anything unwinds. Messages are FORMAT control strings, and JavaScript strings
 * among their arguments become Lisp strings: pass a user's text as an argument, never as the control.
 */
import { arrayToList, Cons } from "../objects/cons.ts";
import { keyword, lispSymbol } from "../objects/package.ts";
import { LispString, makeString } from "../objects/string.ts";
import { emptyFunctionCell, LispSymbol } from "../objects/symbol.ts";
import { parseForm } from "../objects/template.ts";
import type { Value } from "../objects/value.ts";
import { autoload } from "./autoload.ts";
import type { ArgumentsOf, LispName } from "./lisp-names.ts";

export type Argument = Value | string;
/** Initargs by name, in either case: `{ pathname: file, "expected-type": type }`. */
export type Initargs = Readonly<Record<string, Argument>>;

function toValue(argument: Argument): Value {
  return typeof argument === "string" ? makeString(argument) : argument;
}

function initargList(initargs: Initargs): Value[] {
  return Object.entries(initargs).flatMap(([name, value]) => [
    keyword(name.toUpperCase()),
    toValue(value),
  ]);
}

function sketch(value: Value, depth = 0): string {
  if (value === null) return "NIL";
  if (value instanceof LispSymbol) return value.name;
  if (value instanceof LispString) return JSON.stringify(value.toString());
  if (!(value instanceof Cons)) return typeof value === "object" ? "#<object>" : String(value);
  const items: string[] = [];
  let rest: Value = value;
  for (; rest instanceof Cons && items.length < 12 && depth < 6; rest = rest.cdr) {
    items.push(sketch(rest.car, depth + 1));
  }
  return `(${items.join(" ")}${rest === null ? "" : " ..."})`;
}

/** A call of a library function that the build has not compiled yet. */
export class BootstrapError extends Error {
  constructor(name: LispSymbol, args: Value[]) {
    super([name, ...args].map((value) => sketch(value)).join(" "));
  }
}

/** Calls a function that `lisp-names.ts` lists. It looks the name up each time. */
export function callLisp<Name extends LispName>(
  name: Name,
  ...args: ArgumentsOf<Name, Argument>
): Value {
  const symbol = lispSymbol(name);
  const values = (args as Argument[]).map(toValue);
  if (symbol.fn === emptyFunctionCell && symbol.primitive === undefined) {
    autoload(symbol, "FUNCTION");
    if (symbol.fn === emptyFunctionCell) throw new BootstrapError(symbol, values);
  }
  return symbol.fn(...values);
}

/** Signals an error whose class knows how to report it. */
export function signalError(type: string, initargs: Initargs = {}): never {
  return callLisp("error", lispSymbol(type), ...initargList(initargs)) as never;
}

/** Signals an error of the given type that is also a SIMPLE-CONDITION, with this message. */
export function errorOfType(
  type: string,
  initargs: Initargs,
  control: string,
  ...args: Argument[]
): never {
  const properties = arrayToList(initargList(initargs));
  return callLisp("error-of-type", lispSymbol(type), properties, control, ...args) as never;
}

export function simpleError(control: string, ...args: Argument[]): never {
  return callLisp("error", control, ...args) as never;
}

export function programError(control: string, ...args: Argument[]): never {
  return errorOfType("program-error", {}, control, ...args);
}

export function controlError(control: string, ...args: Argument[]): never {
  return errorOfType("control-error", {}, control, ...args);
}

/** The expected type is a type specifier or its source text. The datum must not be of it. */
export function typeError(datum: Value, expected: Value | string): never {
  const type = typeof expected === "string" ? parseForm(expected) : expected;
  return signalError("type-error", { datum, "expected-type": type });
}

/** Like `errorOfType`, with a CONTINUE restart described by `remedy`. It returns if that is taken. */
export function continuableError(
  remedy: string,
  type: string,
  initargs: Initargs,
  control: string,
  ...args: Argument[]
): void {
  const properties = arrayToList(initargList(initargs));
  callLisp("cerror-of-type", remedy, lispSymbol(type), properties, control, ...args);
}

export function warn(control: string, ...args: Argument[]): void {
  callLisp("warn", control, ...args);
}
