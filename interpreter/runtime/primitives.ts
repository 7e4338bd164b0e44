/**
 * Declaring a function that is written in TypeScript. The name is as for `lispSymbol`, or
 * `"(setf name)"`. The implementation takes one argument for each parameter of the lambda list:
 *
 *     defineFunction("find", "item sequence &key from-end test", (item, sequence, fromEnd, test) => …)
 *
 * An absent optional or keyword argument is `undefined`, and a rest parameter is one fresh array.
 * The implementation checks types. Argument counts and keywords are checked for it: by the
 * compiler, which then calls it directly, or by an entry point made when something first needs one.
 */
import {
  keyword,
  lispSymbol,
  type Package,
  packageRegistry,
  registerPackage,
} from "../objects/package.ts";
import type { Implementation, Primitive, PrimitiveOptions } from "../objects/primitive.ts";
import type { LispSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { definitionLog } from "./autoload.ts";

let exporting: Package | undefined;

/** Runs a plug-in, and exports from the package `name` each primitive that it declares. */
export function exportingPrimitives(name: string, body: () => void): void {
  const outer = exporting;
  exporting = packageRegistry.get(name) ?? registerPackage(name, [], []);
  try {
    body();
  } finally {
    exporting = outer;
  }
}

function declare(
  name: string,
  lambdaList: string,
  result: Primitive["result"],
  implementation: Primitive["implementation"],
  options: PrimitiveOptions | undefined,
): void {
  const setf = name.startsWith("(setf ");
  const symbol = lispSymbol(setf ? name.slice("(setf ".length, -1) : name);
  const field = setf ? "setfPrimitive" : "primitive";
  if (symbol[field] !== undefined) throw new Error(`The primitive ${name} is declared twice`);
  definitionLog.record?.(symbol, setf ? "SETF-FUNCTION" : "FUNCTION");
  exporting?.external.set(symbol.name, symbol);
  symbol[field] = { symbol, setf, lambdaList, result, implementation, options };
}

/** A function of exactly one value. The implementation can ignore the value registers. */
export function defineFunction(
  name: string,
  lambdaList: string,
  implementation: Implementation<Value>,
  options?: PrimitiveOptions,
): void {
  declare(name, lambdaList, "single", implementation, options);
}

/** A function that returns T or NIL. The implementation returns a JavaScript boolean. */
export function definePredicate(
  name: string,
  lambdaList: string,
  implementation: Implementation<boolean>,
  options?: PrimitiveOptions,
): void {
  declare(name, lambdaList, "boolean", implementation, options);
}

/** Every path of the implementation returns through `values.ts`, or a call of a Lisp function. */
export function defineValuesFunction(
  name: string,
  lambdaList: string,
  implementation: Implementation<Value>,
  options?: PrimitiveOptions,
): void {
  declare(name, lambdaList, "values", implementation, options);
}

export interface Signature {
  readonly required: number;
  readonly optional: number;
  readonly rest: boolean;
  /** `undefined` without `&key`. */
  readonly keys: readonly LispSymbol[] | undefined;
  readonly allowOtherKeys: boolean;
}

const signatures = new Map<string, Signature>();

export function signatureOf({ lambdaList }: Primitive): Signature {
  let signature = signatures.get(lambdaList);
  if (signature === undefined) signatures.set(lambdaList, (signature = parseSignature(lambdaList)));
  return signature;
}

function parseSignature(lambdaList: string): Signature {
  let section: string[] = [];
  const sections = new Map([["", section]]);
  for (const word of lambdaList.match(/\S+/g) ?? []) {
    if (word.startsWith("&")) sections.set(word, (section = []));
    else section.push(word);
  }
  return {
    required: sections.get("")?.length ?? 0,
    optional: sections.get("&optional")?.length ?? 0,
    rest: sections.has("&rest"),
    keys: sections.get("&key")?.map((name) => keyword(name.toUpperCase())),
    allowOtherKeys: sections.has("&allow-other-keys"),
  };
}
