/**
 * A program that pastes a key into its text makes a new statement of each look-up, and compiling
 * one takes better-sqlite3 several times as long as running it.
 *
 * A look-up takes plain columns from one table, where columns equal literals. Which rows those are
 * cannot depend on SQLite's plan; only their order can. So a kept statement with parameters may
 * answer in its place, provided that it finds one row or none.
 */
import type { Row } from "./driver.ts";

const NAME = String.raw`(?:[a-z_]\w*|"[\w ]+")`;
const PATH = String.raw`${NAME}(?:\.${NAME})?`;
const TARGET = String.raw`(?:\*|${PATH})`;
const HEAD = new RegExp(
  String.raw`^ *select +${TARGET}(?: *, *${TARGET})* +from +${PATH} +where +`,
  "i",
);
const TEST = new RegExp(
  String.raw`(${PATH}) *= *(?:(\d{1,15})|'([^']*)')( +and +(?=\S)| *$)`,
  "iy",
);
const LONGEST = 2000;

/** The statement that gives the first two rows of `text`, if that is a look-up. */
export function asLookUp(text: string): [text: string, parameters: Row] | undefined {
  let kept = text.length > LONGEST ? undefined : HEAD.exec(text)?.[0];
  if (kept === undefined) return undefined;
  const parameters: Row = [];
  TEST.lastIndex = kept.length;
  do {
    const found = TEST.exec(text);
    if (found === null) return undefined;
    const [, column, digits, string, after] = found;
    parameters.push(digits === undefined ? string : BigInt(digits));
    kept += `${column} = ?${after}`;
  } while (TEST.lastIndex < text.length);
  return [`${kept} LIMIT 2`, parameters];
}
