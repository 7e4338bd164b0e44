import { list, listWithTail } from "./cons.ts";
import { lispSymbol } from "./package.ts";
import { normalizeInteger } from "./number.ts";
import type { Value } from "./value.ts";

type Token = string | { readonly value: Value };

const TOKEN = /[()']|#'|@|[^\s()'@]+/g;
const tokenCache = new WeakMap<readonly string[], string[][]>();

/**
 * Builds a form, as backquote does: lisp`(if ${test} (progn @${forms}) nil)`. The text knows
 * lists, dots, `'`, `#'`, integers and the symbols of `lispSymbol`. `@` splices a JavaScript array.
 */
export function lisp(pieces: readonly string[], ...holes: Value[]): Value {
  let words = tokenCache.get(pieces);
  if (words === undefined) {
    words = pieces.map((piece) => piece.match(TOKEN) ?? []);
    tokenCache.set(pieces, words);
  }
  const tokens: Token[] = [];
  words.forEach((piece, index) => {
    tokens.push(...piece);
    if (index < holes.length) tokens.push({ value: holes[index] });
  });
  return parse(tokens.reverse());
}

/** Builds a form from text of the kind that `lisp` takes, such as a type specifier. */
export function parseForm(text: string): Value {
  return lisp([text]);
}

function parse(tokens: Token[]): Value {
  const token = tokens.pop();
  if (token === undefined) throw new Error("A Lisp template ends too soon");
  if (typeof token !== "string") return token.value;
  if (token === "(") return parseList(tokens);
  if (token === "'") return list(lispSymbol("quote"), parse(tokens));
  if (token === "#'") return list(lispSymbol("function"), parse(tokens));
  if (token === "nil") return null;
  return /^-?\d+$/.test(token) ? normalizeInteger(BigInt(token)) : lispSymbol(token);
}

function parseList(tokens: Token[]): Value {
  const items: Value[] = [];
  let tail: Value = null;
  for (let next = tokens.at(-1); next !== ")"; next = tokens.at(-1)) {
    if (next === "." || next === "@") tokens.pop();
    const item = parse(tokens);
    if (next === ".") tail = item;
    else if (next === "@" && Array.isArray(item)) for (const spliced of item) items.push(spliced);
    else items.push(item);
  }
  tokens.pop();
  return listWithTail(items, tail);
}
