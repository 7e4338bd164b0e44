/**
 * The identifiers of generated code.
 *
 *     total_3                     the Lisp variable or local function TOTAL
 *     h_4$high, h_4$low   the two parts of H, a 64-bit integer; or `$real` and `$imaginary`
 *     value$7                     a temporary or a label
 *     add, charCode               primitives
 *     $printBase, $string         a symbol, and other constants
 */
import { Character } from "../../objects/character.ts";
import { Cons } from "../../objects/cons.ts";
import { LispString } from "../../objects/string.ts";
import { LispSymbol } from "../../objects/symbol.ts";
import type { Value } from "../../objects/value.ts";
import { mangle } from "../../runtime/mangling.ts";
import { supportTable } from "../linking/support.ts";
import type { Constant } from "../linking/unit.ts";

const LONGEST_NAME = 64;

/** What stands before the number in a variable's identifier. */
export function variableStem(name: string): string {
  const stem = mangle(name.slice(0, LONGEST_NAME));
  return stem[0] <= "9" && stem[0] >= "0"
    ? `$${stem.charCodeAt(0).toString(16)}$${stem.slice(1)}`
    : stem;
}

const OPERATORS = new Map([
  ["+", "add"],
  ["-", "subtract"],
  ["*", "multiply"],
  ["/", "divide"],
  ["=", "equals"],
  ["/=", "differs"],
  ["<", "less"],
  [">", "greater"],
  ["<=", "atMost"],
  [">=", "atLeast"],
]);

/** JavaScript's words, and the fixed names of generated code. */
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield at excess key strange t thrown`.split(/\s+/),
);

function wordsOf(name: string): string[] {
  const bare = name
    .slice(0, LONGEST_NAME)
    .replace(/^([*+])(.+)\1$/, "$2")
    .replace(/(?<=.)\*$/, "-STAR");
  const words = bare.match(/[A-Za-z][A-Za-z0-9]*|[-+*/<=>]+$/g) ?? [];
  return words
    .map((word) => OPERATORS.get(word) ?? word.toLowerCase())
    .filter((word) => word >= "a");
}

function camelCase(words: string[]): string {
  return words
    .map((word, index) => (index ? word[0].toUpperCase() + word.slice(1) : word))
    .join("");
}

const primitiveNames = new Map<string, string>();

function primitiveName(lispName: string): string {
  let name = primitiveNames.get(lispName);
  if (name === undefined) {
    name = camelCase(wordsOf(lispName)) || "primitive";
    if (RESERVED.has(name) || supportTable().has(name)) name = camelCase(["lisp", name]);
    primitiveNames.set(lispName, name);
  }
  return name;
}

function objectName(value: Value): string {
  if (value instanceof LispSymbol) return `$${camelCase(wordsOf(value.name)) || "symbol"}`;
  if (value instanceof Cons)
    return value.car instanceof LispSymbol ? `${objectName(value.car)}Form` : "$list";
  if (value instanceof LispString) return "$string";
  return value instanceof Character ? `$char${value.code}` : "$object";
}

/** The name that a constant has, unless another has taken it. */
export function preferredName(constant: Constant): string {
  switch (constant.kind) {
    case "object":
      return objectName(constant.value);
    case "symbolRecord":
      return objectName(constant.symbol);
    case "primitive":
      return primitiveName(`${constant.setf ? "SET-" : ""}${constant.symbol.name}`);
    case "structure":
      return `${objectName(constant.layout.name)}Structure`;
    case "typePredicate":
      return `${objectName(constant.specifier)}Test`;
    case "loadTime":
      return "$loadTimeValue";
  }
}
