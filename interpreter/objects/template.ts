import { Cons, list, listWithTail } from "./cons.ts";
import { lispSymbol } from "./package.ts";
import { normalizeInteger } from "./number.ts";
import type { Value } from "./value.ts";

/** A token of the text, or the number of a hole. */
type Token = string | number;
/** Makes one part of a form anew. */
type Builder = (holes: readonly Value[]) => Value;

const TOKEN = /[()']|#'|@|[^\s()'@]+/g;
const templates = new WeakMap<readonly string[], Builder>();
const forms = new Map<string, Builder>();

/**
 * Builds a form, as backquote does: lisp`(if ${test} (progn @${forms}) nil)`. The text knows
 * lists, dots, `'`, `#'`, integers and the symbols of `lispSymbol`. `@` splices a JavaScript array.
 */
export function lisp(pieces: readonly string[], ...holes: Value[]): Value {
  let builder = templates.get(pieces);
  if (builder === undefined) templates.set(pieces, (builder = builderOf(pieces)));
  return builder(holes);
}

/** Builds a form from the library's own text of the kind that `lisp` takes, such as a type. */
export function parseForm(text: string): Value {
  let builder = forms.get(text);
  if (builder === undefined) forms.set(text, (builder = builderOf([text])));
  return builder([]);
}

function builderOf(pieces: readonly string[]): Builder {
  const tokens = pieces.flatMap((piece, index): Token[] => [...(piece.match(TOKEN) ?? []), index]);
  return parse(tokens.slice(0, -1).reverse());
}

function parse(tokens: Token[]): Builder {
  const token = tokens.pop();
  if (token === undefined) throw new Error("A Lisp template ends too soon");
  if (typeof token === "number") return (holes) => holes[token];
  if (token === "(") return parseList(tokens);
  if (token === "'" || token === "#'") {
    const operator = lispSymbol(token === "'" ? "quote" : "function");
    const operand = parse(tokens);
    return (holes) => list(operator, operand(holes));
  }
  if (token === "nil") return () => null;
  if (!/^-?\d+$/.test(token)) return () => lispSymbol(token);
  const integer = normalizeInteger(BigInt(token));
  return () => integer;
}

/** The rest of a list, up to and with its closing parenthesis. */
function parseList(tokens: Token[]): Builder {
  const next = tokens.at(-1);
  if (next === ")" || next === "." || next === "@") tokens.pop();
  if (next === ")") return () => null;
  const first = parse(tokens);
  const rest = parseList(tokens);
  if (next === ".") return first;
  return (holes) => {
    const item = first(holes);
    const spliced = next === "@" && Array.isArray(item);
    return spliced ? listWithTail(item, rest(holes)) : new Cons(item, rest(holes));
  };
}
