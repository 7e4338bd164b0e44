/** Answers to the editor's questions. What is typed is never interned. */
import { LIBRARY_FILE } from "../../interpreter/embedding/instance.ts";
import { readText } from "../../interpreter/runtime/distribution.ts";
import type { Library } from "../../interpreter/kernel.ts";
import type { Package } from "../../interpreter/objects/package.ts";
import type { Value } from "../../interpreter/objects/value.ts";
import type { Question } from "../protocol.ts";
import { api } from "./lisp.ts";
import { ifItWorks } from "./reports.ts";

interface Token {
  /** As it was typed, with its colons. */
  readonly qualifier: string;
  readonly name: string;
  readonly home: Package | undefined;
}

function parseToken(token: string): Token {
  const [, qualifier = "", name = ""] = /^([^:]*::?)?(.*)$/s.exec(token) ?? [];
  const packageName = qualifier.replace(/:+$/, "").toUpperCase() || "KEYWORD";
  const found = qualifier
    ? api.callLisp("find-package", packageName)
    : api.lispSymbol("*package*").value;
  const home = found instanceof api.Package ? found : undefined;
  return { qualifier, name: name.toUpperCase(), home };
}

function accessibleNames(home: Package): string[] {
  const tables = [home.internal, home.external, ...home.uses.map((used) => used.external)];
  return tables.flatMap((table) => [...table.keys()]);
}

/** Those of the built-in systems too, which load when they are first named. */
function packageNames(current: Package): string[] {
  const library: Library = JSON.parse(readText(api.host.distribution, LIBRARY_FILE));
  const names = [...api.packageRegistry.keys(), ...current.localNicknames.keys()];
  return [...names, ...Object.keys(library.packages)].map((name) => `${name}:`);
}

/** A primitive's keywords exist only once its lambda list has been parsed. */
function internPrimitiveKeywords(): void {
  for (const { primitive } of [
    ...api.COMMON_LISP.external.values(),
    ...api.EXT.external.values(),
  ]) {
    if (primitive !== undefined) api.signatureOf(primitive);
  }
}

/** Whether each word of `typed` begins the same word of `name`, as in M-V-B. */
function abbreviates(typed: string, name: string): boolean {
  const words = name.split("-");
  return typed.split("-").every((part, index) => words.at(index)?.startsWith(part));
}

function typedSymbol(token: string): Value {
  const { name, home } = parseToken(token);
  const symbol = home?.find(name);
  return symbol === undefined ? null : api.recordToSymbol(symbol);
}

/** The names of the keywords that the call around the cursor takes. */
function ownKeywords([operator = "", argument = "", outer = ""]: readonly string[]): string[] {
  const [first, second, third] = [operator, argument, outer].map(typedSymbol);
  return api.listToArray(api.callLisp("call-keywords", first, second, third)).map(api.checkString);
}

/**
 * The operator's own keywords that begin so; or else any names that do; or else those that it
 * abbreviates; or else other packages' exports.
 */
function completions(token: string, context: readonly string[]): string[] {
  const { qualifier, name, home } = parseToken(token);
  if (home === undefined) return [];
  if (home === api.KEYWORD) internPrimitiveKeywords();
  const begins = (candidate: string): boolean => candidate.startsWith(name);
  const exported = qualifier !== "" && !qualifier.endsWith("::");
  const names = exported ? [...home.external.keys()] : accessibleNames(home);
  let found = home === api.KEYWORD ? ownKeywords(context).filter(begins) : [];
  if (found.length === 0)
    found = [...names, ...(qualifier ? [] : packageNames(home))].filter(begins);
  if (found.length === 0) found = names.filter((candidate) => abbreviates(name, candidate));
  if (found.length === 0 && qualifier === "") {
    found = [...new Set(api.packageRegistry.values())]
      .filter((other) => other !== api.KEYWORD)
      .flatMap((other) =>
        [...other.external.keys()].filter(begins).map((each) => `${other.name}:${each}`),
      );
  }
  const shouts = token !== token.toLowerCase() && token === token.toUpperCase();
  return [...new Set(found)]
    .filter((each) => each === each.toUpperCase() && !/[\s()'"`,;|\\]/.test(each))
    .map((each) => qualifier + (shouts ? each : each.toLowerCase()))
    .sort();
}

function parameters(token: string): string[] | undefined {
  const texts = api.callLisp("operator-parameters", typedSymbol(token));
  return api.isKeyword(texts) ? undefined : api.listToArray(texts).map(api.checkString);
}

export function answer({ about, token, context = [] }: Question): string[] | undefined {
  return api.withoutInterrupts(() =>
    ifItWorks(() => (about === "completions" ? completions(token, context) : parameters(token))),
  );
}
