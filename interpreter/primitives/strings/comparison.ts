/** The twelve string comparisons. */
import { vectorLength } from "../../objects/array.ts";
import { LispString } from "../../objects/string.ts";
import { unitAt } from "../../objects/text.ts";
import type { Optional, Value } from "../../objects/value.ts";
import { defineFunction, definePredicate } from "../../runtime/primitives.ts";
import { plainText } from "../arrays/storage.ts";
import { downcaseCode } from "../characters/properties.ts";
import { equalStrings, sameLetters } from "../equality/equal.ts";
import { checkedEnd, startOf } from "../sequences/bounds.ts";
import { codeAt, toLispString } from "./conversion.ts";

const LESS = 1;
const SAME = 2;
const GREATER = 4;

/** The index in the first string at which the two part, if their order is among `accepted`. */
function compare(
  accepted: number,
  foldCase: boolean,
  designator1: Value,
  designator2: Value,
  start1: Optional,
  end1: Optional,
  start2: Optional,
  end2: Optional,
): number | null {
  const first = toLispString(designator1);
  const second = toLispString(designator2);
  const leftEnd = checkedEnd(start1, end1, vectorLength(first));
  const rightEnd = checkedEnd(start2, end2, vectorLength(second));
  let left = startOf(start1);
  let right = startOf(start2);
  const [ourText, theirText] = [plainText(first), plainText(second)];
  if (ourText !== undefined && theirText !== undefined) {
    const end = left + Math.min(leftEnd - left, rightEnd - right);
    for (; left < end && unitAt(ourText, left) === unitAt(theirText, right); left++) right++;
  }
  for (; left < leftEnd && right < rightEnd; left++, right++) {
    const ours = codeAt(first, left);
    const theirs = codeAt(second, right);
    if (ours === theirs) continue;
    const difference = foldCase ? downcaseCode(ours) - downcaseCode(theirs) : ours - theirs;
    if (difference !== 0) return accepted & (difference < 0 ? LESS : GREATER) ? left : null;
  }
  const order = left < leftEnd ? GREATER : right < rightEnd ? LESS : SAME;
  return accepted & order ? left : null;
}

const LAMBDA_LIST = "string1 string2 &key start1 end1 start2 end2";

function stringEqual(
  first: Value,
  second: Value,
  start1: Optional,
  end1: Optional,
  start2: Optional,
  end2: Optional,
): boolean {
  if (start1 === undefined && end1 === undefined && start2 === undefined && end2 === undefined) {
    return equalStrings(toLispString(first), toLispString(second));
  }
  return compare(SAME, false, first, second, start1, end1, start2, end2) !== null;
}

definePredicate("string=", LAMBDA_LIST, stringEqual);

function stringEqualFolding(
  first: Value,
  second: Value,
  start1: Optional,
  end1: Optional,
  start2: Optional,
  end2: Optional,
): boolean {
  if (start1 === undefined && end1 === undefined && start2 === undefined && end2 === undefined) {
    const left = toLispString(first);
    const right = toLispString(second);
    if (left instanceof LispString && right instanceof LispString) return sameLetters(left, right);
  }
  return compare(SAME, true, first, second, start1, end1, start2, end2) !== null;
}

definePredicate("string-equal", LAMBDA_LIST, stringEqualFolding);

for (const [exact, folding, accepted] of [
  ["string/=", "string-not-equal", LESS | GREATER],
  ["string<", "string-lessp", LESS],
  ["string>", "string-greaterp", GREATER],
  ["string<=", "string-not-greaterp", LESS | SAME],
  ["string>=", "string-not-lessp", GREATER | SAME],
] as const) {
  for (const name of [exact, folding]) {
    defineFunction(name, LAMBDA_LIST, compare.bind(undefined, accepted, name === folding), {
      returns: "(or null (integer 0 4294967295))",
    });
  }
}
