/** What the editor adds to Lisp text: its colours, and the lambda list under it. */
import type { Style } from "../colour.ts";
import { type KnownParameters, operatorOf } from "./indentation.ts";
import { matchingParentheses, openLists, scan, type Token } from "./syntax.ts";

export interface StyledText {
  readonly text: string;
  /** The style of each UTF-16 unit, where it has one. */
  readonly styles: readonly (Style | undefined)[];
}

function styleOf(text: string, { kind, start, end }: Token): Style | undefined {
  if (kind === "string") return "green";
  if (kind === "comment") return "dim";
  if (kind !== "atom") return undefined;
  const atom = text.slice(start, end);
  if (/^[:&]/.test(atom)) return "magenta";
  return /^(#\\|[+-]?\.?\d[\d./]*([edfsl][+-]?\d+)?$)/i.test(atom) ? "cyan" : undefined;
}

/** Without a cursor, no parentheses are marked. */
export function highlight(text: string, cursor: number | undefined): StyledText {
  const tokens = scan(text);
  const styles = new Array<Style | undefined>(text.length);
  for (const token of tokens) styles.fill(styleOf(text, token), token.start, token.end);
  for (const place of cursor === undefined ? [] : matchingParentheses(tokens, cursor)) {
    styles[place] = "match";
  }
  return { text, styles };
}

/** The index among the parameters of the one that takes the last of the arguments. */
function currentParameter(parameters: readonly string[], args: readonly string[]): number {
  let left = args.length;
  for (let index = 0; left > 0 && index < parameters.length; index++) {
    const parameter = parameters[index];
    if (["&rest", "&body", "."].includes(parameter) && !parameters.includes("&key"))
      return index + 1;
    if (parameter === "&key" || parameter === "&rest") {
      const key = args[args.length - 1 - ((left + 1) % 2)].toLowerCase();
      const keyOf = (each: string): string => `:${/[^\s(:)]+/.exec(each)?.[0]}`;
      return parameters.findLastIndex((each, place) => place > index && keyOf(each) === key);
    }
    if (!parameter.startsWith("&") && --left === 0) return index;
  }
  return -1;
}

/** The lambda list of the innermost known operator around the cursor, with its parameter marked. */
export function lambdaListHint(
  text: string,
  cursor: number,
  known: KnownParameters,
): StyledText | undefined {
  const tokens = scan(text).filter(({ start }) => start < cursor);
  const lists = openLists(tokens).reverse();
  for (const list of lists) {
    const operator = operatorOf(text, list);
    const parameters = /^[^("'#:]/.test(operator) ? known(operator) : undefined;
    if (parameters === undefined) continue;
    const args = list.items.slice(1).map(({ start, end }) => text.slice(start, end));
    if (list === lists[0] && list.items[list.items.length - 1].end < cursor) args.push("");
    const current = currentParameter(parameters, args);
    const parts = [`(${operator}`, ...parameters.map((parameter) => ` ${parameter}`), ")"];
    const styles = parts.flatMap((part, index) =>
      new Array<Style>(part.length).fill(current >= 0 && index === current + 1 ? "bold" : "dim"),
    );
    return { text: parts.join(""), styles };
  }
  return undefined;
}
