/** The methods of an embedded instance. */
import type { Package } from "../objects/package.ts";
import { isSymbol } from "../objects/symbol.ts";
import { parseForm } from "../objects/template.ts";
import type { Value } from "../objects/value.ts";
import { evaluateStream, load } from "../primitives/evaluation/index.ts";
import { pathnameFromNative } from "../primitives/pathnames/index.ts";
import { stringInputStream } from "../primitives/streams/index.ts";
import { readFromText } from "../reader/index.ts";
import { callLisp, programError } from "../runtime/errors.ts";
import { toFunction } from "../runtime/functions.ts";
import { shutDown } from "../runtime/host.ts";
import { currentPackage } from "../runtime/packages.ts";
import {
  boundary,
  enterLisp,
  enterLispAsThread,
  EVALUATED_TEXT,
} from "../extensions/js/boundary.ts";
import type { Conversion } from "../extensions/js/conversion.ts";
import { JsonConversion } from "../extensions/js/json-conversion.ts";
import { ListConversion } from "../extensions/js/list-conversion.ts";
import { sourceNames } from "../extensions/js/text-places.ts";
import { checkLimits } from "./options.ts";
import type { Limits, Lisp, LispOptions } from "./public.d.ts";

const MOST_REMEMBERED_NAMES = 1000;
const names = new Map<string, { symbol: Value; readIn: Package }>();

/** The symbol that the reader makes of the text. */
function symbolNamed(text: string): Value {
  const readIn = currentPackage();
  const known = names.get(text);
  if (known?.readIn === readIn) return known.symbol;
  // A name is data, so nothing in it may be evaluated.
  const symbol = /^[^\s()'"`,;#][^\s()'"`,;]*$|^\|[^|\\]*\|$/.test(text)
    ? readFromText(text)
    : undefined;
  if (symbol === undefined || !isSymbol(symbol))
    return programError("~s is not the name of a function.", text);
  if (names.size >= MOST_REMEMBERED_NAMES) names.clear();
  names.set(text, { symbol, readIn });
  return symbol;
}

function requireText(value: unknown, what: string): string {
  if (typeof value !== "string") throw new TypeError(`${what} must be a string`);
  return value;
}

/** The tasks check their arguments at once, and give what must run inside Lisp. */
function evaluation<Result>(source: unknown, finish: (values: Value[]) => Result): () => Result {
  const text = requireText(source, "Lisp source");
  return () => {
    const stream = stringInputStream(text);
    sourceNames.set(stream, EVALUATED_TEXT);
    return finish(evaluateStream(stream, ""));
  };
}

function loading(path: unknown): () => void {
  const text = requireText(path, "A path");
  return () => void load(pathnameFromNative(text));
}

function dispose(): void {
  if (boundary.disposed) return;
  try {
    enterLisp(true, shutDown);
  } finally {
    boundary.disposed = true;
  }
}

function operations(conversion: Conversion, limits: Limits): Lisp {
  // What Lisp returns is known only to the caller.
  const toHost = <Result>(value: Value): Result => conversion.toHost(value) as Result;
  const first = <Result>([value = null]: Value[]): Result => toHost(value);
  const now = <Result>(task: () => Result): Result => enterLisp(true, task, limits);
  const later = <Result>(task: () => Result): Promise<Result> => enterLispAsThread(task, limits);
  const application = <Result>(callee: unknown, args: unknown[]): (() => Result) => {
    const designator = typeof callee === "string" ? symbolNamed(callee) : conversion.toLisp(callee);
    const values = args.map((arg) => conversion.toLisp(arg));
    return () => toHost(toFunction(designator)(...values));
  };
  return {
    eval: <Result>(source: string) => now(evaluation(source, first<Result>)),
    evalValues: <Results>(source: string) =>
      now(evaluation(source, (values) => values.map(toHost) as Results)),
    call: <Result>(callee: unknown, ...args: unknown[]) =>
      now(() => application<Result>(callee, args)()),
    load: (path) => now(loading(path)),

    evalAsync: async <Result>(source: string) => later(evaluation(source, first<Result>)),
    // The arguments are copied at once, as the caller may go on to change them.
    callAsync: async <Result>(callee: unknown, ...args: unknown[]) =>
      later(now(() => application<Result>(callee, args))),
    loadAsync: async (path) => later(loading(path)),

    with(others) {
      checkLimits(others);
      const { timeoutMs = limits.timeoutMs, signal = limits.signal } = others;
      return operations(conversion, { timeoutMs, signal });
    },

    define(name, fn) {
      const text = requireText(name, "A function's name");
      if (typeof fn !== "function") throw new TypeError("A definition must be a function");
      const lambdaList = parseForm("(&rest arguments)");
      enterLisp(true, () =>
        callLisp("install-function", symbolNamed(text), conversion.toLisp(fn), lambdaList, null),
      );
    },

    dispose,
    [Symbol.dispose]: dispose,
  };
}

export function makeOperations({ convert, dates = false }: LispOptions): Lisp {
  return operations(convert === "json" ? new JsonConversion(dates) : new ListConversion(dates), {});
}
