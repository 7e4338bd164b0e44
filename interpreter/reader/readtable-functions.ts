/** The functions on readtables, and the passage of reader macros between Lisp and TypeScript. */
import { character } from "../objects/character.ts";
import { keyword, lispSymbol } from "../objects/package.ts";
import { isSymbol, T, toLispBoolean } from "../objects/symbol.ts";
import { isTrue, type LispFunction, type Optional, type Value } from "../objects/value.ts";
import { upcaseCode } from "../primitives/characters/index.ts";
import { inputStream, streamObject } from "../primitives/streams/index.ts";
import { argumentCountError } from "../runtime/arguments.ts";
import { checkCharacter, checkInteger } from "../runtime/checks.ts";
import { continuableError, simpleError, typeError } from "../runtime/errors.ts";
import { toFunction } from "../runtime/functions.ts";
import { defineFunction, definePredicate, defineValuesFunction } from "../runtime/primitives.ts";
import { noValues, registers, single, twoValues } from "../runtime/values.ts";
import type { Stream } from "../objects/stream.ts";
import { withReadContext } from "./context.ts";
import { readDispatch } from "./read.ts";
import {
  CONSTITUENT,
  copyMacro,
  currentReadtable,
  type DispatchTable,
  type Macro,
  type MacroReader,
  NON_TERMINATING_MACRO,
  Readtable,
  type ReadtableCase,
  standardReadtable,
  type SubReader,
  TERMINATING_MACRO,
} from "./readtable.ts";

const CASES: readonly ReadtableCase[] = ["UPCASE", "DOWNCASE", "PRESERVE", "INVERT"];

/** The function designator that Lisp sees for each reader. */
const designators = new WeakMap<Macro | SubReader, Value>();
/** The way back, for the functions that stand for built-in macro characters. */
const builtInMacros = new WeakMap<LispFunction, Macro>();

function checkDesignator(designator: Value): void {
  if (typeof designator !== "function" && !isSymbol(designator)) {
    typeError(designator, "(or function symbol)");
  }
}

function callMacro(designator: Value, stream: Stream, ...args: Value[]): Value | undefined {
  const object = toFunction(designator)(streamObject(stream), ...args);
  return registers.count === 0 ? undefined : object;
}

function macroFromLisp(designator: Value): Macro {
  checkDesignator(designator);
  const builtIn = typeof designator === "function" ? builtInMacros.get(designator) : undefined;
  if (builtIn !== undefined) return copyMacro(builtIn);
  const macro: MacroReader = (stream, code) => callMacro(designator, stream, character(code));
  designators.set(macro, designator);
  return macro;
}

function subReaderFromLisp(designator: Value): SubReader {
  checkDesignator(designator);
  const read: SubReader = (stream, code, argument) =>
    callMacro(designator, stream, character(code), argument);
  designators.set(read, designator);
  return read;
}

function asLispFunction(arity: number, read: SubReader): LispFunction {
  return (...args) => {
    if (args.length !== arity)
      argumentCountError(lispSymbol("reader-macro"), arity, arity, ...args);
    const [designator, macroCharacter, number = null] = args;
    const { code } = checkCharacter(macroCharacter);
    const argument = number === null ? null : checkInteger(number);
    const stream = inputStream(designator);
    const object = withReadContext(stream, true, () => read(stream, code, argument));
    return object === undefined ? noValues() : single(object);
  };
}

const dispatchers = new Map<number, LispFunction>();

/**
 * A dispatching character has the same function in every readtable, as programs that merge
 * readtables compare the functions with EQ. It dispatches as the current readtable does. Where the
 * character does not dispatch there, it stands for the table for which it was last given out.
 */
function dispatcherToLisp(code: number, table: DispatchTable): LispFunction {
  const fn: LispFunction =
    dispatchers.get(code) ??
    asLispFunction(2, (stream, calledWith) => {
      const current = currentReadtable().macroOf(calledWith);
      const chosen = current instanceof Map ? current : builtInMacros.get(fn);
      return readDispatch(stream, calledWith, chosen instanceof Map ? chosen : table);
    });
  dispatchers.set(code, fn);
  builtInMacros.set(fn, table);
  return fn;
}

function macroToLisp(code: number, macro: Macro): Value {
  if (macro instanceof Map) return dispatcherToLisp(code, macro);
  const known = designators.get(macro);
  if (known !== undefined) return known;
  const fn = asLispFunction(2, macro);
  designators.set(macro, fn);
  builtInMacros.set(fn, macro);
  return fn;
}

function subReaderToLisp(read: SubReader): Value {
  if (!designators.has(read)) designators.set(read, asLispFunction(3, read));
  return designators.get(read) ?? null;
}

function checkReadtable(value: Value): Readtable {
  return value instanceof Readtable ? value : typeError(value, "readtable");
}

/** NIL is the standard readtable, and an absent argument the current one. */
function readtableDesignator(designator: Optional): Readtable {
  if (designator === undefined) return currentReadtable();
  if (designator instanceof Readtable) return designator;
  return designator === null ? standardReadtable : typeError(designator, "(or readtable null)");
}

function readtableToChange(designator: Optional): Readtable {
  const readtable = readtableDesignator(designator);
  if (readtable === standardReadtable) {
    const message = "The standard readtable may not be changed. Change a (COPY-READTABLE NIL).";
    continuableError("Change it anyway.", "error", {}, message);
  }
  return readtable;
}

function macroSyntax(nonTerminating: Optional): number {
  return isTrue(nonTerminating) ? NON_TERMINATING_MACRO : TERMINATING_MACRO;
}

function dispatchTableOf(readtable: Readtable, dispatching: Value): DispatchTable {
  const macro = readtable.macroOf(checkCharacter(dispatching).code);
  if (macro instanceof Map) return macro;
  return simpleError("~s is not a dispatching macro character.", dispatching);
}

definePredicate("readtablep", "object", (object: Value) => object instanceof Readtable);

defineFunction(
  "copy-readtable",
  "&optional from-readtable to-readtable",
  (from: Optional, to: Optional) => {
    const source = readtableDesignator(from);
    return (isTrue(to) ? readtableToChange(to) : new Readtable()).copyFrom(source);
  },
);

defineFunction("readtable-case", "readtable", (readtable: Value) =>
  keyword(checkReadtable(readtable).letterCase),
);

defineFunction("(setf readtable-case)", "mode readtable", (mode: Value, readtable: Value) => {
  const letterCase =
    CASES.find((name) => keyword(name) === mode) ??
    typeError(mode, "(member :upcase :downcase :preserve :invert)");
  readtableToChange(checkReadtable(readtable)).letterCase = letterCase;
  return mode;
});

defineValuesFunction(
  "get-macro-character",
  "char &optional readtable",
  (char: Value, designator: Optional) => {
    const { code } = checkCharacter(char);
    const readtable = readtableDesignator(designator);
    const macro = readtable.macroOf(code);
    const nonTerminating = toLispBoolean(readtable.syntaxOf(code) === NON_TERMINATING_MACRO);
    return twoValues(macro === undefined ? null : macroToLisp(code, macro), nonTerminating);
  },
);

defineFunction(
  "set-macro-character",
  "char function &optional non-terminating-p readtable",
  (char: Value, fn: Value, nonTerminating: Optional, readtable: Optional) => {
    const { code } = checkCharacter(char);
    // NIL, which GET-MACRO-CHARACTER gives for an ordinary character, makes it one again.
    if (fn === null) readtableToChange(readtable).setSyntax(code, CONSTITUENT);
    else
      readtableToChange(readtable).setSyntax(code, macroSyntax(nonTerminating), macroFromLisp(fn));
    return T;
  },
);

defineFunction(
  "make-dispatch-macro-character",
  "char &optional non-terminating-p readtable",
  (char: Value, nonTerminating: Optional, readtable: Optional) => {
    const { code } = checkCharacter(char);
    readtableToChange(readtable).setSyntax(code, macroSyntax(nonTerminating), new Map());
    return T;
  },
);

defineFunction(
  "get-dispatch-macro-character",
  "disp-char sub-char &optional readtable",
  (dispatching: Value, sub: Value, readtable: Optional) => {
    const table = dispatchTableOf(readtableDesignator(readtable), dispatching);
    const read = table.get(upcaseCode(checkCharacter(sub).code));
    return read === undefined ? null : subReaderToLisp(read);
  },
);

defineFunction(
  "set-dispatch-macro-character",
  "disp-char sub-char function &optional readtable",
  (dispatching: Value, sub: Value, fn: Value, readtable: Optional) => {
    const code = upcaseCode(checkCharacter(sub).code);
    if (code >= 0x30 && code <= 0x39) simpleError("The digit ~s cannot be a sub-character.", sub);
    const table = dispatchTableOf(readtableToChange(readtable), dispatching);
    if (fn === null) table.delete(code);
    else table.set(code, subReaderFromLisp(fn));
    return T;
  },
);

defineFunction(
  "set-syntax-from-char",
  "to-char from-char &optional to-readtable from-readtable",
  (to: Value, from: Value, toReadtable: Optional, fromReadtable: Optional) => {
    const source = readtableDesignator(fromReadtable ?? null);
    const { code } = checkCharacter(from);
    const macro = source.macroOf(code);
    const target = readtableToChange(toReadtable);
    target.setSyntax(checkCharacter(to).code, source.syntaxOf(code), macro && copyMacro(macro));
    return T;
  },
);
