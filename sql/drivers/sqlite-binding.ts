/**
 * Where in a program's own text a parameter means to SQLite just what a literal does: among the
 * values that a statement stores, and in a WHERE that only compares columns with values. Elsewhere
 * it could change the name of a column, or the plan and so the order of the rows.
 */
import { tokens } from "./lexer.ts";

// These are for text in lower case, with one space after each token and 0 for each literal.
const NAME = String.raw`[a-z_]\w* (?:\. [a-z_]\w* ){0,2}`;
const TEST = String.raw`${NAME}(?:(?:= |[<>!] = |< > |[<>] )(?:\? |0 |${NAME})|is (?:not )?null )`;
const CONDITION = new RegExp(String.raw`^${TEST}(?:and ${TEST})*$`);
const CLAUSES = /^(.*?)(?:\bwhere (.*?))?(\b(?:order|group|limit|returning|on conflict) .*)?$/;

function outline(text: string): string {
  let result = "";
  for (const { text: word } of tokens(text, "sqlite3")) {
    if (/^['\d]/.test(word)) result += "0 ";
    else result += /^["`[]/.test(word) ? "name " : `${word.toLowerCase()} `;
  }
  return result;
}

function judge(text: string): boolean {
  const whole = outline(text);
  if (/;|\b(indexed|is \?|is not \?|likelihood)|.\bselect\b/.test(whole)) return false;
  const [, head = "", condition = "", rest = ""] = CLAUSES.exec(whole) ?? [];
  if (rest.includes("?")) return false;
  if (condition.includes("?") && !CONDITION.test(condition)) return false;
  if (/^(select|delete) /.test(head)) return !head.includes("?");
  return /^(insert|replace|update) /.test(head) && !/\bfrom .*\?/.test(head);
}

const VERDICTS_KEPT = 500;
const LONGEST_KEPT = 2000;
const verdicts = new Map<string, boolean>();

/** `texts` is what stands around the placeholders. */
export function mayBind(texts: readonly string[]): boolean {
  const text = texts.join(" ? ");
  if (text.length > LONGEST_KEPT) return judge(text);
  let verdict = verdicts.get(text);
  if (verdict === undefined) {
    if (verdicts.size >= VERDICTS_KEPT) verdicts.clear();
    verdicts.set(text, (verdict = judge(text)));
  }
  return verdict;
}
