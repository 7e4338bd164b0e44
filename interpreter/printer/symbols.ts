/** The printed form of symbols (section 22.1.3.3). */
import { KEYWORD, type Package } from "../objects/package.ts";
import type { LispSymbol } from "../objects/symbol.ts";
import { upcaseCode } from "../primitives/characters/index.ts";
import { downcaseText, inversionFor, upcaseText } from "../reader/letter-case.ts";
import { currentReadtable, type ReadtableCase } from "../reader/readtable.ts";
import { radixIn } from "../reader/variables.ts";
import { currentPackage } from "../runtime/packages.ts";
import {
  DOWNCASE,
  isEscaping,
  isReadably,
  PRINT_BASE,
  PRINT_GENSYM,
  printCase,
  UPCASE,
} from "./variables.ts";

/** Most names: they need no escapes in decimal, unless the reader converts to lower case. */
const ORDINARY_NAME = /^[A-Z*&%<>=][-A-Z0-9*&%<>=+/?!_.]*$/;
const SPECIAL_CHARACTER = /[^!-~\xa1-\uffff]|["#'(),:;\\`|\s]/;
const ALPHANUMERICS = /[\p{L}\p{Nd}]+/gu;

/** By the rules of section 2.3.1.1. */
function isPotentialNumber(name: string, radix: number): boolean {
  if (!/^[-+/.^_0-9a-z]*[/.^_0-9a-z]$/i.test(name)) return false;
  const digitLimit = name.includes(".") ? 10 : Math.max(radix, 10);
  const isDigit = (letter: string): boolean => parseInt(letter, 36) < digitLimit;
  const letters = [...name];
  return (
    (isDigit(name[0]) || "+-.^_".includes(name[0])) &&
    letters.some(isDigit) &&
    // A letter that is no digit is a number marker, and may not be next to another letter.
    (name.match(/[a-z]{2,}/gi) ?? []).every((run) => [...run].every(isDigit))
  );
}

function needsEscapes(name: string, letterCase: ReadtableCase): boolean {
  // What is printed readably must also read back under the standard readtable.
  if (letterCase !== "UPCASE" && isReadably()) return true;
  const radix = radixIn(PRINT_BASE);
  if (radix <= 10 && letterCase !== "DOWNCASE" && ORDINARY_NAME.test(name)) return false;
  return (
    SPECIAL_CHARACTER.test(name) ||
    /^\.*$/.test(name) ||
    (letterCase === "UPCASE" && upcaseText(name) !== name) ||
    (letterCase === "DOWNCASE" && downcaseText(name) !== name) ||
    isPotentialNumber(name, radix)
  );
}

function capitalizeWord(word: string, letterCase: ReadtableCase): string {
  const code = word.codePointAt(0) ?? 0;
  const first = String.fromCodePoint(code);
  const rest = word.slice(first.length);
  // Only letters in the readtable's own case are converted.
  if (letterCase === "UPCASE") return first + downcaseText(rest);
  return String.fromCodePoint(upcaseCode(code)) + rest;
}

function convertCase(name: string, letterCase: ReadtableCase): string {
  if (letterCase === "PRESERVE") return name;
  if (letterCase === "INVERT") return inversionFor(name)(name);
  const mode = printCase();
  if (mode === UPCASE) return letterCase === "UPCASE" ? name : upcaseText(name);
  if (mode === DOWNCASE) return letterCase === "DOWNCASE" ? name : downcaseText(name);
  return name.replace(ALPHANUMERICS, (word) => capitalizeWord(word, letterCase));
}

function betweenBars(name: string): string {
  return `|${name.replace(/[|\\]/g, "\\$&")}|`;
}

function nameText(name: string, letterCase: ReadtableCase): string {
  return needsEscapes(name, letterCase) ? betweenBars(name) : convertCase(name, letterCase);
}

/** A name by which the current package reaches `home`, preferring a local nickname. */
function reachingName(home: Package, { localNicknames }: Package): string {
  const name = home.name ?? "";
  if (localNicknames.size === 0) return name;
  for (const [nickname, actual] of localNicknames) if (actual === home) return nickname;
  return [name, ...home.nicknames].find((global) => !localNicknames.has(global)) ?? name;
}

function qualifiedText(symbol: LispSymbol, home: Package, letterCase: ReadtableCase): string {
  const prefix = reachingName(home, currentPackage());
  const marker = home.external.get(symbol.name) === symbol ? ":" : "::";
  if (letterCase !== "INVERT") {
    return nameText(prefix, letterCase) + marker + nameText(symbol.name, letterCase);
  }
  // Inversion looks at the unescaped letters of the whole token.
  const parts = [prefix, symbol.name];
  const invert = inversionFor(parts.filter((part) => !needsEscapes(part, letterCase)).join(""));
  return parts
    .map((part) => (needsEscapes(part, letterCase) ? betweenBars(part) : invert(part)))
    .join(marker);
}

export function symbolText(symbol: LispSymbol): string {
  const { name, home } = symbol;
  const { letterCase } = currentReadtable();
  if (!isEscaping()) return convertCase(name, letterCase);
  if (home === KEYWORD) return `:${nameText(name, letterCase)}`;
  if (home === undefined) {
    return (PRINT_GENSYM.value !== null || isReadably() ? "#:" : "") + nameText(name, letterCase);
  }
  const current = currentPackage();
  if (home === current || current.find(name) === symbol) return nameText(name, letterCase);
  return qualifiedText(symbol, home, letterCase);
}
