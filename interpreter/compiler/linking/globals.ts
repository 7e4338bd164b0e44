/**
 * A script is a function of its support. V8 builds a parameter into optimised code only outside loops,
 * and only in a function that has one closure. A global constant it builds in everywhere, so where
 * Lisp has the global scope to itself, the objects that nearly all code reads are such constants.
 *
 * The rest stay parameters: in a branch that has never run, V8 keeps the reading of a global as a
 * call, which costs the loop around it its registers.
 */
import { runInThisContext } from "node:vm";
import { host } from "../../runtime/host.ts";
import { supportTable } from "./support.ts";

const GLOBALS = ["interruptFlag", "registers", "specials", "elementKinds"];
/** Ends these names in a script, so that none clashes with a global of a program's JavaScript. */
const MARK = "$";

/** Each is only ever read from, which tells it from a word in a comment. */
const USE = new RegExp(`(?<![\\w$])(?:${GLOBALS.join("|")})(?=[.[])`, "g");
const PARAMETER = new RegExp(`(?:${GLOBALS.join("|")})\\${MARK},`, "g");

export function markGlobals(code: string): string {
  return code.replace(USE, `$&${MARK}${MARK}`);
}

/** The names in the order in which a script takes them, and its list of parameters. */
export function supportParameters(names: readonly string[]): [support: string[], list: string] {
  const [others, globals] = [false, true].map((wanted) =>
    names.filter((name) => GLOBALS.includes(name) === wanted),
  );
  const list = [...others, ...globals.map((name) => name + MARK)].map((name) => `${name},`);
  return [[...others, ...globals], list.join(" ")];
}

let declared = false;

function declareGlobals(): void {
  const holder = "cleat globals";
  Reflect.set(
    globalThis,
    holder,
    GLOBALS.map((name) => supportTable().get(name)),
  );
  runInThisContext(`const [${GLOBALS.map((name) => name + MARK)}] = globalThis["${holder}"];`);
  declared = Reflect.deleteProperty(globalThis, holder);
}

/** The script with those parameters blanked out, which leaves every position as it is. */
export function withGlobalSupport(script: string): string {
  if (!host.ownsGlobalScope) return script;
  if (!declared) declareGlobals();
  const end = script.indexOf(")");
  const head = script.slice(0, end).replace(PARAMETER, (name) => " ".repeat(name.length));
  return head + script.slice(end);
}
