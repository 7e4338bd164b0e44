/**
 * Programs that paste values into their text make a new statement of each query, and compiling one
 * takes better-sqlite3 several times as long as running it. So where nothing could tell the two
 * apart, such a value becomes a parameter of a statement that is kept.
 */
import type { Row } from "./driver.ts";

/** Up to its own WHERE, by which point every column of the result has its name. */
const HEAD = /^\s*select\b(?:(?!\b(?:select|filter|by)\b)[\w\s,.*()=<>+]|"[\w ]+")*?\bwhere\b/i;
/** A comparison with a whole number or a string, or what ends the search for those. */
const COMPARISON =
  /([=<>]\s*)(?:(\d{1,15})|'((?:[^']|'')*)')(?=\s*(?:$|\))|\s+(?:and|or|order|group|limit)\b)|('(?:[^']|'')*'|"[\w ]+")|\b(?:by|select)\b|['"`[]|--|\/\*/gi;
const LONGEST = 2000;
const PLACEHOLDER = /[?$:@#]/;

export function withLiteralsBound(text: string): [text: string, parameters: Row] | undefined {
  const head = text.length > LONGEST ? undefined : HEAD.exec(text)?.[0];
  if (head === undefined) return undefined;
  const parameters: Row = [];
  let result = "";
  let from = 0;
  COMPARISON.lastIndex = head.length;
  for (let found = COMPARISON.exec(text); found !== null; found = COMPARISON.exec(text)) {
    const [whole, operator, digits, string, passedOver] = found;
    if (passedOver !== undefined) continue;
    if (operator === undefined) break;
    parameters.push(digits === undefined ? string.replaceAll("''", "'") : BigInt(digits));
    const before = text.slice(from, found.index);
    if (PLACEHOLDER.test(before)) return undefined;
    result += `${before}${operator}? `;
    from = found.index + whole.length;
  }
  const rest = text.slice(from);
  return from === 0 || PLACEHOLDER.test(rest) ? undefined : [result + rest, parameters];
}
