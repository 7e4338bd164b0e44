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
import { boundary, enterLisp } from "../extensions/js/boundary.ts";
import { toJavaScript, toLisp } from "../extensions/js/conversion.ts";
import type { Lisp } from "./public.d.ts";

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

function evaluated<Result>(source: unknown, finish: (values: Value[]) => Result): Result {
  const text = requireText(source, "Lisp source");
  return enterLisp(true, () => finish(evaluateStream(stringInputStream(text), "")));
}

export const operations: Lisp = {
  eval: (source) => evaluated(source, ([first = null]) => toJavaScript(first)),

  evalValues: (source) => evaluated(source, (values) => values.map((value) => toJavaScript(value))),

  call: (callee, ...args) =>
    enterLisp(true, () => {
      const fn = toFunction(typeof callee === "string" ? symbolNamed(callee) : toLisp(callee));
      return toJavaScript(fn(...args.map((arg) => toLisp(arg))));
    }),

  define(name, fn) {
    const text = requireText(name, "A function's name");
    if (typeof fn !== "function") throw new TypeError("A definition must be a function");
    enterLisp(true, () =>
      callLisp(
        "install-function",
        symbolNamed(text),
        toLisp(fn),
        parseForm("(&rest arguments)"),
        null,
      ),
    );
  },

  load(path) {
    const text = requireText(path, "A path");
    enterLisp(true, () => load(pathnameFromNative(text)));
  },

  dispose() {
    if (boundary.disposed) return;
    try {
      enterLisp(true, shutDown);
    } finally {
      boundary.disposed = true;
    }
  },
};
