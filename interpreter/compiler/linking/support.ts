/** Everything that generated code may name, other than its constants and JavaScript's globals. */
import { runInThisContext } from "node:vm";
import { elementKinds, LispArray } from "../../objects/array.ts";
import { bareDouble, bareSingle, boxedDouble, boxedSingle } from "../../objects/bare-floats.ts";
import { Character, character } from "../../objects/character.ts";
import { arrayToList, Cons } from "../../objects/cons.ts";
import { eql } from "../../objects/eql.ts";
import { Instance, Structure } from "../../objects/instance.ts";
import { BoxedNumber, Complex, DoubleFloat, Ratio, SingleFloat } from "../../objects/number.ts";
import { LispString } from "../../objects/string.ts";
import { emptyFunctionCell, LispSymbol, T } from "../../objects/symbol.ts";
import * as words from "../../objects/words.ts";
import { makeSimpleVector } from "../../primitives/arrays/creation.ts";
import { hypotenuse } from "../../primitives/numbers/operators.ts";
import { toDouble, toSingle } from "../../primitives/numbers/index.ts";
import { argumentCountError, checkKeywordArguments } from "../../runtime/arguments.ts";
import { bindSpecial, specials, unbindTo } from "../../runtime/bindings.ts";
import {
  arrayOf,
  bindDynamically,
  listOfValues,
  spreadArguments,
} from "../../runtime/dynamic-calls.ts";
import {
  matrixElement,
  storeMatrixElement,
  storeVectorElement,
  vectorElement,
} from "../../runtime/elements.ts";
import { typeError } from "../../runtime/errors.ts";
import {
  blockExit,
  catchExit,
  enterCatch,
  ExitPoint,
  finishExit,
  tagbodyExit,
  Unwind,
  unwinding,
} from "../../runtime/exits.ts";
import { functionOf, toFunction } from "../../runtime/functions.ts";
import { signalHostException } from "../../runtime/guard.ts";
import { host } from "../../runtime/host.ts";
import { interruptFlag, pollInterrupts, serviceInterrupt } from "../../runtime/interrupts.ts";
import {
  collectValues,
  extraValues,
  registers,
  restoreValues,
  saveValues,
} from "../../runtime/values.ts";
import { invitation } from "../../runtime/invitation.ts";
import { multiplyModulo } from "../../runtime/modular.ts";
import { symbolValue, valueIfBound } from "../../runtime/variables.ts";

let table: Map<string, unknown> | undefined;

/** Made on first use, when every module of the kernel has run. */
export function supportTable(): Map<string, unknown> {
  return (table ??= new Map(
    Object.entries({
      ...{ BoxedNumber, Character, Complex, Cons, DoubleFloat, Instance, LispArray, LispString },
      ...{ LispSymbol, Ratio, SingleFloat, Structure, T, character, elementKinds, eql },
      ...{ argumentCountError, arrayOf, arrayToList, checkKeywordArguments, spreadArguments },
      ...{ emptyFunctionCell, functionOf, toFunction },
      ...{ collectValues, extraValues, registers, restoreValues, saveValues },
      ...{ bindDynamically, bindSpecial, specials, unbindTo, symbolValue, valueIfBound },
      ...{
        ExitPoint,
        Unwind,
        blockExit,
        catchExit,
        enterCatch,
        finishExit,
        invitation,
        tagbodyExit,
        unwinding,
      },
      ...{ interruptFlag, pollInterrupts, serviceInterrupt, signalHostException, typeError },
      ...{ matrixElement, storeMatrixElement, storeVectorElement, vectorElement },
      ...{ bareDouble, bareSingle, boxedDouble, boxedSingle, multiplyModulo, toDouble, toSingle },
      ...{ ...words, hypotenuse, listOfValues, makeSimpleVector },
    }),
  ));
}

/** Ends each of these names in a script, so that none clashes with a global of JavaScript's. */
export const SUPPORT_MARK = "$";

let pattern: RegExp | undefined;

/** Marks the names of the table in generated code, apart from its comments, and lists them. */
export function markSupport(code: string): { marked: string; support: string[] } {
  const names = (): string => [...supportTable().keys()].join("|");
  pattern ??= new RegExp(`/\\*.*?\\*/|(?<![$\\w]|[^.]\\.)(?:${names()})(?![$\\w])`, "g");
  const found = new Set<string>();
  const marked = code.replace(pattern, (match) => {
    if (match.startsWith("/")) return match;
    found.add(match);
    return match + SUPPORT_MARK;
  });
  return { marked, support: [...found] };
}

let declared = false;

/**
 * A script is a function of its support. V8 builds a global constant into optimised code, but a
 * parameter only into a function that has no other closure, and not into its loops. So where Lisp has
 * the global scope to itself, this declares the table there and blanks the parameters out.
 */
export function withGlobalSupport(script: string): string {
  if (!host.ownsGlobalScope) return script;
  if (!declared) {
    const names = [...supportTable().keys()].map((name) => name + SUPPORT_MARK);
    const holder = "cleat support";
    Reflect.set(globalThis, holder, [...supportTable().values()]);
    runInThisContext(`const [${names.join()}] = globalThis["${holder}"];`);
    declared = Reflect.deleteProperty(globalThis, holder);
  }
  const [start, end] = [script.indexOf("(", 1) + 1, script.indexOf(")")];
  return script.slice(0, start) + " ".repeat(end - start) + script.slice(end);
}
