/** The syntax of `#` (section 2.4.8), apart from arrays and labels. */
import { isString } from "../objects/array.ts";
import { Character, character } from "../objects/character.ts";
import { arrayToList, Cons, list, properLength } from "../objects/cons.ts";
import { type Integer, isRational, isReal } from "../objects/number.ts";
import { KEYWORD, keyword, lispSymbol } from "../objects/package.ts";
import { END_OF_FILE, type Stream } from "../objects/stream.ts";
import { isSymbol, LispSymbol, symbolRecord, T } from "../objects/symbol.ts";
import type { Value } from "../objects/value.ts";
import { nameToCode } from "../primitives/characters/index.ts";
import { listToArray, stringDesignator } from "../runtime/checks.ts";
import { definitionOf } from "../runtime/definitions.ts";
import { callLisp } from "../runtime/errors.ts";
import { toFunction } from "../runtime/functions.ts";
import { pollInterrupts } from "../runtime/interrupts.ts";
import { PACKAGE } from "../runtime/packages.ts";
import { registers } from "../runtime/values.ts";
import { symbolValue, withBinding, withBindings } from "../runtime/variables.ts";
import { borrowedFeatures } from "./borrowing.ts";
import { reading, markOpaque, withBackquoteDepth } from "./context.ts";
import { positionBefore, readerError, unfinishedError } from "./errors.ts";
import { readObject } from "./read.ts";
import { currentReadtable, type SubReader } from "./readtable.ts";
import { gatherToken, type Token } from "./tokens.ts";
import { isSuppressed, READ_BASE, READ_EVAL, READ_SUPPRESS } from "./variables.ts";

const FUNCTION = lispSymbol("function");
const FEATURES = lispSymbol("*features*");
const SHARPSIGN = 0x23;
const BAR = 0x7c;

/** The token that begins with the next character, which may be empty. */
export function readToken(stream: Stream): Token {
  return gatherToken(stream, currentReadtable(), stream.readChar());
}

/** An object that is used while reading, and so cannot hold an outer backquote's commas. */
export function readLiteral(stream: Stream): Value {
  return withBackquoteDepth(0, () => readObject(stream));
}

export function readFunction(stream: Stream): Value {
  const { positions, stream: source } = reading.context;
  const start = positions && stream === source ? positionBefore(stream, 2) : undefined;
  const form = new Cons(FUNCTION, list(readObject(stream)));
  if (start !== undefined) positions?.set(form, start);
  return form;
}

export function readCharacter(stream: Stream): Value {
  const first = stream.readChar();
  if (first === END_OF_FILE) unfinishedError(stream, 2, "after #\\");
  const rest = readToken(stream);
  if (isSuppressed()) return null;
  if (rest.text === "") return character(first);
  const name = character(first).text + rest.text;
  const code = nameToCode(name);
  if (typeof code === "number") return character(code);
  const message = "There is no character named ~:@(~a~). A string takes double quotes.";
  return readerError(stream, rest.width + 3, message, name);
}

export function readUninterned(stream: Stream): Value {
  const token = readToken(stream);
  if (isSuppressed()) return null;
  if (token.colons > 0) {
    readerError(stream, token.width + 2, "The name in #:~a has a package marker.", token.text);
  }
  return new LispSymbol(token.text);
}

export function readEvaluated(stream: Stream): Value | undefined {
  const start = positionBefore(stream, 2);
  const form = readLiteral(stream);
  if (isSuppressed()) return null;
  if (READ_EVAL.value === null) readerError(stream, start, "#. is refused: *READ-EVAL* is false.");
  const value = callLisp("eval", form);
  if (registers.count === 0) return undefined;
  markOpaque(value);
  return value;
}

export function readInRadix(stream: Stream, _code: number, radix: Integer | null): Value {
  if (isSuppressed()) {
    readToken(stream);
    return null;
  }
  const start = positionBefore(stream, 2);
  if (radix === null || radix < 2 || radix > 36) {
    readerError(stream, start, "#R needs a radix from 2 to 36, as in #3R12.");
  }
  const number = withBinding(READ_BASE, radix, () => readLiteral(stream));
  if (isRational(number)) return number;
  return readerError(stream, start, "~a is not a rational number in radix ~d.", number, radix);
}

export function fixedRadixReader(radix: number): SubReader {
  return (stream, code) => readInRadix(stream, code, radix);
}

export function readComplex(stream: Stream): Value {
  const start = positionBefore(stream, 2);
  const written = readLiteral(stream);
  if (isSuppressed()) return null;
  const parts = properLength(written) === 2 ? listToArray(written) : [null];
  if (!parts.every(isReal)) readerError(stream, start, "#C needs a list of two real numbers.");
  return callLisp("complex", parts[0], parts[1]);
}

export function readPathname(stream: Stream): Value {
  const start = positionBefore(stream, 2);
  const namestring = readLiteral(stream);
  if (isSuppressed()) return null;
  if (!isString(namestring) && callLisp("pathnamep", namestring) === null) {
    readerError(stream, start, "#P needs a string.");
  }
  return callLisp("parse-namestring", namestring);
}

export function readStructure(stream: Stream): Value {
  const start = positionBefore(stream, 2);
  const written = readLiteral(stream);
  if (isSuppressed()) return null;
  const [name, ...slots] = (properLength(written) ?? 0) % 2 === 1 ? listToArray(written) : [];
  if (!(name instanceof LispSymbol)) {
    return readerError(stream, start, "#S needs a list of a name, then slots and their values.");
  }
  const constructor = definitionOf(name, "STRUCTURE-CONSTRUCTOR");
  if (constructor === null) {
    const message =
      definitionOf(name, "STRUCTURE") === null
        ? "~s is not the name of a structure."
        : "The structure ~s has no keyword constructor for #S to call.";
    readerError(stream, start, message, name);
  }
  for (let index = 0; index < slots.length; index += 2) {
    const slot = slots[index];
    if (!isSymbol(slot) && !isString(slot) && !(slot instanceof Character)) {
      readerError(stream, start, "A slot of #S(~s ...) is not named by a symbol.", name);
    }
    slots[index] = keyword(stringDesignator(slot));
  }
  return toFunction(constructor)(...slots);
}

function featureHolds(stream: Stream, feature: Value, enclosing: readonly Value[]): boolean {
  if (isSymbol(feature)) return listToArray(symbolValue(FEATURES)).includes(feature);
  if (feature instanceof Cons && properLength(feature) && !enclosing.includes(feature)) {
    const holds = (operand: Value): boolean =>
      featureHolds(stream, operand, [...enclosing, feature]);
    const operator = isSymbol(feature.car) ? symbolRecord(feature.car).name : "";
    const operands = listToArray(feature.cdr);
    if (operator === "AND") return operands.every(holds);
    if (operator === "OR") return operands.some(holds);
    if (operator === "NOT" && operands.length === 1) return !holds(operands[0]);
  }
  const message = "A feature expression is a symbol, (NOT x), (AND x...) or (OR x...).";
  return readerError(stream, 1, message);
}

function readConditional(stream: Stream, wanted: boolean): Value | undefined {
  const bindings = [[PACKAGE, KEYWORD] as const, [READ_SUPPRESS, null] as const];
  const feature = withBindings(bindings, () => readLiteral(stream));
  const { context } = reading;
  context.conditionalDepth++;
  try {
    if (featureHolds(stream, feature, []) === wanted) return readObject(stream);
    withBinding(READ_SUPPRESS, T, () => readObject(stream));
    return undefined;
  } finally {
    context.conditionalDepth--;
  }
}

export function conditionalReader(wanted: boolean): SubReader {
  return (stream) => {
    const borrowed = borrowedFeatures(stream);
    if (borrowed.length === 0) return readConditional(stream, wanted);
    const features = arrayToList([...borrowed, ...listToArray(symbolValue(FEATURES))]);
    return withBinding(FEATURES, features, () => readConditional(stream, wanted));
  };
}

export function readBlockComment(stream: Stream): undefined {
  const start = positionBefore(stream, 2);
  for (let depth = 1, previous = 0; depth > 0; pollInterrupts()) {
    const code = stream.readChar();
    if (code === END_OF_FILE) unfinishedError(stream, start, "inside a comment that #| began");
    const change =
      previous === SHARPSIGN && code === BAR ? 1 : previous === BAR && code === SHARPSIGN ? -1 : 0;
    depth += change;
    previous = change === 0 ? code : 0;
  }
  return undefined;
}

/** For the sub-characters that are an error even while *READ-SUPPRESS* is true. */
export function readInvalid(stream: Stream, code: number): never {
  if (code === 0x3c) readerError(stream, 2, "An object printed as #<...> cannot be read back.");
  const advice = code === 0x20 ? " A comment begins with a semicolon." : "";
  return readerError(stream, 2, `# may not be followed by ~:c.${advice}`, character(code));
}
