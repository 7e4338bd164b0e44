/** What entry points call when a function's arguments do not fit its lambda list. */
import { arrayToList } from "../objects/cons.ts";
import { keyword } from "../objects/package.ts";
import { isSymbol } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { programError } from "./errors.ts";

const ALLOW_OTHER_KEYS = keyword("ALLOW-OTHER-KEYS");

/** `most` is -1 for no limit. `seen` are the parameters, with one more if there is a limit. */
export function argumentCountError(
  name: Value,
  least: number,
  most: number,
  ...seen: (Value | undefined)[]
): never {
  const given = seen.filter((argument) => argument !== undefined).length;
  const wanted =
    most < 0 ? `at least ${least}` : least === most ? `${least}` : `${least} to ${most}`;
  const noun = (most < 0 || least === most ? least : 0) === 1 ? "argument" : "arguments";
  const got = given < least ? `only ${given}` : "more";
  return programError(`~s takes ${wanted} ${noun}, but was given ${got}.`, name);
}

/** Checks keyword arguments in full. Entry points call it only on meeting something unexpected. */
export function checkKeywordArguments(
  name: Value,
  args: readonly Value[],
  keys: readonly Value[],
  allowOtherKeys: boolean,
): void {
  if (args.length % 2 !== 0) {
    programError("~s was given an odd number of keyword arguments: ~s", name, arrayToList(args));
  }
  const permission = args.findIndex((key, index) => index % 2 === 0 && key === ALLOW_OTHER_KEYS);
  const allowed = allowOtherKeys || (permission >= 0 && args[permission + 1] !== null);
  for (let index = 0; index < args.length; index += 2) {
    const key = args[index];
    if (key === ALLOW_OTHER_KEYS || keys.includes(key) || (allowed && isSymbol(key))) continue;
    const known = keys.length === 0 ? "." : "; it takes ~{~s~^, ~}.";
    programError(`~s does not take the keyword ~s${known}`, name, key, arrayToList(keys));
  }
}
